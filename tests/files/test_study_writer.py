import csv
import json

import pytest

from redalloc import load_study
from redalloc.files.output import json_text
from redalloc.files.study_writer import study_document, study_yaml
from tests.helpers import CASES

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
