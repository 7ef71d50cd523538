"""Spares and trades in the terminal, the tables and the simulation report."""

import csv
import io

import pytest
from rich.console import Console

import redalloc
from redalloc.model.resources import WorkingHours
from redalloc.report.plant_words import hours_words
from redalloc.report.simulation.page import simulation_html
from redalloc.report.terminal.check import print_check
from redalloc.report.terminal.simulation import print_simulation
from tests.helpers import case
from tests.report.studies import MARKUP

# It fails at 100, 210 and 410, and each repair holds a crew for 10 h. The first takes the part in
# stock, the second waits 90 h for the one ordered at 100, and the third's arrives as it fails.
SITE = {
    "mission": 500,
    "components": {
        "pump": {"life": 100, "repair": 8, "repair_cost": 1, "spare": MARKUP, "trade": "vendor"}
    },
    "blocks": {"main": "pump"},
    "spares": {
        "idle": {"lead_time": 5},
        MARKUP: {"stock": 1, "lead_time": 200, "price": 7, "holding_cost": 0.1},
    },
    "trades": {"vendor": {"crews": "unlimited", "call_out": 2}},
    "simulation": {"histories": 2},
}


@pytest.fixture(scope="module")
def result():
    return redalloc.simulate(SITE, jobs=1)


def lines_of(show, *arguments):
    console = Console(file=io.StringIO(), width=200, markup=False)
    show(console, *arguments)
    return [" ".join(line.split()) for line in console.file.getvalue().splitlines()]


def test_the_terminal_has_their_tables_and_no_word_of_idle_general_crews(result):
    lines = lines_of(print_simulation, redalloc.load_study(SITE), result.to_dict(), False)
    first = lines.index(f"{MARKUP} 1 3 66.67% 30 h")
    assert lines[first + 1] == "idle 0 0 n/a n/a"
    assert "vendor unlimited (1) 6% 0" in lines
    assert lines[1] == "main: 1 \N{MULTIPLICATION SIGN} pump"
    assert not any("Crew utilisation" in line for line in lines)


def test_the_tables_are_saved_and_are_data_frames(result, tmp_path):
    assert result.spares.loc[MARKUP, "mean_wait"] == pytest.approx(30)
    assert result.trades.loc["vendor", "utilisation"] == pytest.approx(0.06)
    with (result.save(tmp_path) / "spares.csv").open(encoding="utf-8-sig") as file:
        idle, used = csv.DictReader(file)
    assert (idle["spare"], idle["fill_rate"], used["stock"]) == ("idle", "", "1")
    assert (tmp_path / "trades.csv").exists()


def test_attributes_of_these_names_are_no_tables(tmp_path):
    pump = {"mtbf": 100, "mttr": 1, "attributes": {"spares": 2, "trades": 3}}
    study = {"mission": 500, "components": {"pump": pump}, "blocks": {"main": "pump"}}
    found = redalloc.simulate(study, histories=2, jobs=1)
    assert (found["spares"].mean, len(found.spares), len(found.trades)) == (2, 0, 0)
    assert not (found.save(tmp_path) / "spares.csv").exists()


def test_the_report_shows_them(result, open_page):
    page = open_page(simulation_html(result.to_dict()))

    def first_row(table):
        return page.locator(f"#{table} tbody tr").first.locator("td").all_inner_texts()

    assert first_row("spare-use") == [MARKUP, "1", "3", "66.67%", "30 h"]
    assert first_row("trade-use") == ["vendor", "unlimited (1)", "6%", "0"]
    assert first_row("trades") == ["vendor", "round the clock", "2 hours", "unlimited", "0"]
    assert first_row("catalogue")[:3] == ["pump", "vendor", MARKUP]
    assert f"{MARKUP}: 1" in page.locator(".rbd-counts").first.inner_text()
    for section in ("#timeline", "#downtime"):
        assert "Waiting for a spare" in page.text_content(section)
    assert "Holding spares" in page.text_content("#cost")


def test_check_shows_them_with_yearly_costs():
    lines = lines_of(print_check, case("gas_compression"), [432])
    assert "rotor 0 to 2 1 year 2,500,000 60,000" in lines
    assert "mechanics 1 to 2 400,000 every day, 07:00 to 19:00" in lines
    assert "seal weibull 2.662 years 60 h by mechanics, spare seal" in lines


@pytest.mark.parametrize(
    ("hours", "words"),
    [
        ((5, 7.5, 16), "Mon to Fri, 07:30 to 16:00"),
        ((1, 22, 6), "Mon, 22:00 to 06:00 the next day"),
        ((7, 0, 24), "round the clock"),
    ],
)
def test_working_hours_in_words(hours, words):
    assert hours_words(WorkingHours(*hours)) == words


def test_an_uncertain_repair_time_is_carried_through():
    repair = {"distribution": "fixed", "value": {"distribution": "uniform", "min": 4, "max": 12}}
    study = redalloc.load_study(SITE, {"components.pump.repair": repair, "mission": 200})
    spread = redalloc.simulate(study, samples=8, jobs=1).to_dict()["uncertainty"]["unavailability"]
    # One repair, after its call-out. The samples come from eight equal slices of the range.
    assert spread["mean"] == pytest.approx(10 / 200, abs=0.5 / 200)
    assert spread["sd"] > 0
