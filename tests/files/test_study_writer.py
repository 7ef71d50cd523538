import csv
import itertools
import json

import pytest

from redalloc import load_study
from redalloc.files.results.output import json_text
from redalloc.files.study.writer import study_document, study_yaml
from redalloc.model.space import all_designs, with_design
from tests.helpers import CASES, ROOT

EVERY_KEY = ROOT / "tests" / "files" / "every_key.yaml"

with (CASES / "expected.csv").open() as file:
    VARIANTS = {(row["case"], row["set"]) for row in csv.DictReader(file)}
VARIANTS |= {(path.stem, "") for path in CASES.glob("*.yaml")}


def assert_survives_writing(study, folder):
    assert load_study(json.loads(json_text(study_document(study)))) == study
    (folder / "again.yaml").write_text(study_yaml(study), encoding="utf-8")
    assert load_study(folder / "again.yaml") == study


@pytest.mark.parametrize(("case", "changes"), sorted(VARIANTS))
def test_every_case_reads_back_as_itself(case, changes, tmp_path):
    study = load_study(CASES / f"{case}.yaml", changes.split(" ; ") if changes else ())
    assert_survives_writing(study, tmp_path)


@pytest.mark.parametrize(
    "changes",
    [
        [],
        [
            "fault_tree=null",
            "structure={at_least: 2, of: [control, spares, {parallel: [main, last]}]}",
        ],
        ["blocks={one: no}", "fault_tree={top: one}"],
        ["blocks={one: no}", "fault_tree=null", "structure=one"],
    ],
)
def test_every_key_reads_back_as_itself(changes, tmp_path):
    assert_survives_writing(load_study(EVERY_KEY, changes), tmp_path)


@pytest.mark.parametrize(
    "name", ["null", "~", "<<", "true", "a: b", "#1", "*x", "a, b", "😀", "=", "1.0"]
)
def test_awkward_names_read_back(name, tmp_path):
    study = {"mission": 1, "components": {name: {"mtbf": 1}}, "blocks": {name: {"choose": [name]}}}
    assert_survives_writing(load_study(study | {"structure": name, "name": name}), tmp_path)


def test_a_chosen_design_reads_back(tmp_path):
    study = load_study(EVERY_KEY)
    for design in itertools.islice(all_designs(study), 0, None, 17):
        assert_survives_writing(with_design(study, design), tmp_path)
