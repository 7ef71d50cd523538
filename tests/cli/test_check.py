import json
import subprocess
import sys

import pytest

from tests.helpers import CASES, ROOT

SMALL = CASES / "water_cooling_small.yaml"


def check(*arguments, options=()):
    command = [sys.executable, *options, "-m", "redalloc", "check", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_json_stands_alone_and_warnings_go_to_standard_error():
    done = check(SMALL, "--json", "--set", "components.tank-11001={failure_rate: 0, mttr: none}",
                 "--set", "crews=unlimited")  # fmt: skip
    document = json.loads(done.stdout)
    assert document["designs"] == 125
    assert document["components"]["tank-11001"]["mean_life"] is None
    assert document["components"]["tank-11002"]["mean_repair"] == pytest.approx(1 / 87.8)
    assert done.stderr.startswith("warning: ")


def test_the_summary_has_units_and_keeps_markup_as_text():
    text = check(SMALL, "--set", "components.[red]x:smile:={mtbf: 2, mttr: 36 h}").stdout
    row = next(line for line in text.splitlines() if line.startswith("[red]x:smile:"))
    assert row.split()[1:6] == ["exponential", "2", "years", "36", "h"]
    assert text.split()[-2:] == ["Designs", "600"]


def test_bad_input_exits_with_2_and_no_traceback():
    done = check(SMALL, "--json", "--set", "mission=0")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr == '--set: mission: must be above 0; found "0".\n'


def test_no_numerical_library_is_loaded():
    done = check(ROOT / "configs" / "compressed_air.yaml", options=("-X", "importtime"))
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "pydantic" in loaded
    assert not loaded & {"numpy", "scipy", "pandas", "numba", "plotly"}


def test_each_column_of_a_catalogue_is_shown():
    inputs = ROOT / "tests" / "files" / "inputs"
    arguments = (inputs / "study.yaml", "--set", "catalogue=tag-header.csv")
    rows = [line.split() for line in check(*arguments).stdout.splitlines()]
    assert ["C", "MTBF", "hrs", "mtbf", "hrs"] in rows
    columns = json.loads(check(*arguments, "--json").stdout)["columns"]
    assert [column["key"] for column in columns] == ["name", None, "mtbf", "mttr", "price"]


def test_modes_trains_and_what_they_call_for_are_shown():
    text = check(ROOT / "tests" / "files" / "every_plant_key.yaml").stdout
    rows = [" ".join(line.split()) for line in text.splitlines()]
    assert "wear weibull 3.058 years 5 days no crew" in rows
    assert "genset 1 x engine + 2 x cooler" in rows
    assert "backs up parallel(utility, generators)" in text
    assert "none, 7 days, 1 month (staggered)" in text
    assert "holds none, 5 min, 15 min; refills at 10%; 60,000 for 15 min" in text
    assert "turnaround: takes 23 days; interval none, 3 years, 4 years; first at 2 years" in text
