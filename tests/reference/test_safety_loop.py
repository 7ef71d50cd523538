"""PFDavg against table B.3 of IEC 61508-6, whose two-digit values are first-order formulas."""

import csv

import pytest

from redalloc import simulate
from tests.helpers import CASES, case

with (CASES / "safety_loop_tables.csv").open() as file:
    ROWS = list(csv.DictReader(file))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['vote']}-{row['table']}")
def test_within_8_percent_of_the_table(row):
    study = case("safety_loop", *row["set"].split(" ; "))
    found = simulate(study, rel_error=0.015, max_histories=50_000_000).unavailability
    assert found.mean == pytest.approx(float(row["table"]), rel=0.08)
