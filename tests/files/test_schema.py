import json

import pytest
from jsonschema import Draft202012Validator
from ruamel.yaml import YAML

from redalloc import load_study
from redalloc.files.study.schema import study_schema
from redalloc.files.study.writer import study_document
from tests.helpers import CASES, ROOT

VALIDATOR = Draft202012Validator(study_schema())
STUDIES = [*CASES.glob("*.yaml"), *ROOT.glob("configs/*.yaml"), *ROOT.glob("tests/files/*.yaml")]


def test_the_published_schema_is_current():
    published = json.loads((ROOT / "docs" / "study.schema.json").read_text())
    assert published == study_schema(), "Run: redalloc schema > docs/study.schema.json"
    Draft202012Validator.check_schema(published)


@pytest.mark.parametrize("path", sorted(STUDIES), ids=lambda path: path.stem)
def test_studies_meet_the_schema_as_written_and_as_resolved(path):
    VALIDATOR.validate(json.loads(json.dumps(YAML(typ="safe").load(path))))
    VALIDATOR.validate(study_document(load_study(path)))


@pytest.mark.parametrize(
    "wrong",
    [
        {"mission": 0},
        {"crew": 1},
        {"components": {"a": {"life": {"distribution": "weibull", "alpha": 1, "beta": 2}}}},
        {"blocks": {"a": {"units": {"a": 1.5}}}},
        {"structure": {"or": ["a"]}},
    ],
)
def test_mistakes_do_not(wrong):
    sound = {"mission": 1, "components": {"a": {"mtbf": 1}}, "blocks": {"a": "a"}}
    assert VALIDATOR.is_valid(sound)
    assert not VALIDATOR.is_valid(sound | wrong)
