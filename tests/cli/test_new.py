import json

import pytest
from typer.testing import CliRunner

from redalloc import StudyError, load_study
from redalloc.cli.main import app
from tests.helpers import ROOT

EXAMPLES = sorted(path.stem for path in ROOT.glob("configs/*.yaml"))


def printed(*arguments):
    return CliRunner().invoke(app, arguments, catch_exceptions=False).stdout_bytes


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_printed_example_stands_alone(name, tmp_path):
    (tmp_path / "study.yaml").write_bytes(printed("new", name))
    assert load_study(tmp_path / "study.yaml") == load_study(ROOT / "configs" / f"{name}.yaml")


def test_the_default_is_the_teaching_example():
    assert printed("new") == printed("new", "water-cooling")
    assert printed("new", "--list").decode().split() == EXAMPLES


def test_a_misspelt_example_gets_a_suggestion():
    with pytest.raises(StudyError, match='Did you mean "compressed_air"'):
        printed("new", "compresed_air")


def test_the_catalogue_template_reads_without_a_warning(tmp_path):
    (tmp_path / "parts.csv").write_bytes(printed("new", "--catalogue"))
    blocks = {"a": "given-by-rate"}
    study = load_study({"mission": 1, "catalogue": tmp_path / "parts.csv", "blocks": blocks})
    assert study.components["given-by-rate"].life.mean == pytest.approx(1e6 / 35.5)
    assert study.warnings == ()


def test_schema_prints_json():
    assert json.loads(printed("schema"))["title"] == "redalloc study"
