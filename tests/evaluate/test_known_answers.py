"""Every row of cases/expected.csv that `simulate` answers."""

import csv

import pytest

from redalloc import simulate
from tests.helpers import CASES, agrees, case

with (CASES / "expected.csv").open() as file:
    ROWS = [
        row
        for row in csv.DictReader(file)
        if "probability" not in row["measure"] and "cut_set" not in row["measure"]
    ]
RARE = [row for row in ROWS if row["case"].startswith("rare")]
MARKOV = [row for row in ROWS if row["case"] == "pair_and_single"] + [RARE[0], RARE[2]]
NO_UNIT_WAITS = [
    row
    for row in ROWS
    if ("crews=unlimited" in row["set"] and "restoration" not in row["set"])
    or (row["case"] in ("fixed_pair", "power_supply") and not row["set"])
] + [RARE[1], RARE[3]]


def name(row):
    return f"{row['case']}-{row['measure']}-{ROWS.index(row)}"


def check(row, **settings):
    study = case(row["case"], *filter(None, row["set"].split(" ; ")))
    found = simulate(study, **settings)[row["measure"]]
    assert agrees(found, float(row["value"]), float(row["se"]))
    return found


@pytest.mark.parametrize("row", [row for row in ROWS if row not in RARE], ids=name)
def test_monte_carlo(row):
    check(row, method="monte-carlo", histories=10_000)


@pytest.mark.parametrize("row", MARKOV + NO_UNIT_WAITS, ids=name)
def test_exact(row):
    assert check(row, method="exact", histories=20).se == 0


@pytest.mark.parametrize("row", RARE, ids=name)
def test_importance(row):
    found = check(row, method="importance", histories=50_000)
    assert 0 < found.se < 0.03 * found.mean
