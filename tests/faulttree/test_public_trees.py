"""The public trees that take a moment. experiments/fault_tree_speed.py runs the heavy ones too."""

import csv

import pytest

import redalloc
from tests.helpers import ROOT

FOLDER = ROOT.parent / "shared" / "fault-trees"
HEAVY = ("cea9601", "edf9203", "edf9204", "edfpa14")


def rows():
    if not (FOLDER / "expected.csv").exists():
        return [
            pytest.param(None, marks=pytest.mark.skip(reason="../shared/fault-trees is absent"))
        ]
    with (FOLDER / "expected.csv").open(encoding="utf-8") as file:
        return [
            pytest.param(row, id=row["files"].split()[0])
            for row in csv.DictReader(file)
            if row["recomputed"] == "yes" and not any(name in row["files"] for name in HEAVY)
        ]


@pytest.mark.parametrize("row", rows())
def test_probability_and_count(row):
    files = [FOLDER / name for name in row["files"].split()]
    found = redalloc.analyze_fault_tree(*files, importance=False).to_dict()
    assert found["probability"] == pytest.approx(float(row["probability"]), rel=1e-5, abs=0)
    assert (
        found["cut_set_count"] == sum(found["cut_sets_by_order"].values()) == int(row["cut_sets"])
    )
