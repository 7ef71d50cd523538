"""The share of the mission in which less than the demand is delivered."""

import math

import pandas as pd
import pytest

import redalloc
from redalloc import StudyError, load_result, load_study, optimize, simulate
from tests.helpers import ROOT, agrees

HALVES = {
    "mission": 1000,
    "demand": 100,
    "components": {"half": {"mtbf": 90, "mttr": 10, "capacity": 50, "price": 10}},
    "blocks": {"pumps": {"units": {"half": 2}}},
}
OPEN = ("blocks.pumps={choose: [half], count: {min: 1, max: 5}}", "objectives=[time_short, cost]")
ATTRIBUTE = "components.half.attributes={time_short: 3}"


def short_of_two():
    """The mean over the mission of 1 - a(t)^2, where a(t) = 0.9 + 0.1 exp(-t / 9)."""
    decay = [-math.expm1(-rate * 1000) / (rate * 1000) for rate in (1 / 9, 2 / 9)]
    return 1 - (0.81 + 0.18 * decay[0] + 0.01 * decay[1])


@pytest.fixture(scope="module")
def search():
    return optimize(load_study(HALVES, OPEN), method="exact", jobs=1)


@pytest.mark.parametrize("method", ["exact", "monte-carlo"])
def test_two_halves_are_short_while_either_is_down(method):
    found = simulate(HALVES, method=method, jobs=1).time_short
    assert agrees(found, short_of_two())
    assert found.se < 0.01 * found.mean


def test_importance_sampling_finds_a_rare_shortfall():
    rare = load_study(HALVES, ["components.half.mtbf=1e5", "blocks.pumps.units.half=3"])
    true = simulate(rare, method="exact", jobs=1)
    found = simulate(rare, method="importance", histories=4000, jobs=1).time_short
    assert true.time_short.mean > 1000 * true.unavailability.mean
    assert agrees(found, true.time_short.mean)
    assert found.se < 0.1 * found.mean


def test_without_a_demand_it_is_the_unavailability():
    found = simulate(load_study(HALVES, ["demand=null"]), method="monte-carlo", jobs=1)
    assert found.time_short == found.unavailability


def test_it_is_minimised_and_chosen_by(search):
    front = search.front
    assert list(front.pumps) == [f"{count} x half" for count in range(1, 6)]
    assert list(front.time_short[:2]) == pytest.approx([1, short_of_two()])
    assert search.cheapest_meeting(0.05, "time_short") == front.index[2]
    assert search.cheapest_meeting(0, "time_short") is None
    assert search.best_within(45) == front.index[3]
    assert search.steps().gain[0] == pytest.approx(1 - short_of_two())
    assert search.figure().layout.yaxis.type == "log"
    assert search.figure().layout.yaxis.title.text == "Time short"


def test_it_can_be_limited():
    limited = load_study(HALVES, [OPEN[0], "limits={time_short: {max: 5%}}"])
    assert optimize(limited, method="exact", jobs=1).front.pumps.iloc[0] == "3 x half"


def test_dynamic_programming_takes_it_only_without_a_demand():
    small = (*OPEN, "search={population: 4, generations: 1}")
    assert optimize(load_study(HALVES, small), jobs=1).to_dict()["stopped_by"] != "exact"
    found = optimize(load_study(HALVES, [*small, "demand=null"]), jobs=1)
    assert found.to_dict()["stopped_by"] == "exact"
    assert len(found.front) == 5


def test_its_columns_and_rows_come_last(search, tmp_path):
    own = ["time_short", "time_short_se", "time_short_low", "time_short_high"]
    assert list(search.front.columns[-8:-1]) == ["knee", "tied", "marginal", *own]
    assert list(search.designs.columns[-6:]) == ["knee", *own, "meets_demand"]
    simulate(HALVES, method="exact", jobs=1).save(tmp_path)
    rows = list(pd.read_csv(tmp_path / "measures.csv").measure)
    assert rows[-2:] == ["cost_downtime", "time_short"]
    causes = list(pd.read_csv(tmp_path / "downtime.csv").columns[2:8])
    assert causes == ["repair", "pm", "delay", "waiting", "unrepaired", "unavailability"]


def test_a_block_of_that_name_keeps_its_column():
    study = HALVES | {"blocks": {"time_short": {"units": {"half": 2}}}}
    row = optimize(study, method="exact", jobs=1).front.iloc[0]
    assert (row["time_short"], row["time_short_"]) == ("2 x half", pytest.approx(short_of_two()))


def test_an_attribute_of_that_name_keeps_the_key():
    changes = (OPEN[0], ATTRIBUTE, "objectives=[time_short, availability]")
    found = optimize(load_study(HALVES, changes), method="exact", jobs=1)
    assert list(found.front.time_short) == [3, 6, 9, 12, 15]
    assert "time_short_se" not in found.front
    assert found.figure().layout.xaxis.title.text == "time_short"
    assert found.figure().layout.xaxis.type == "linear"
    assert found.best_within(45) == found.front.index[3]
    with pytest.raises(StudyError, match="an attribute of that name"):
        found.cheapest_meeting(0.1, "time_short")
    one = simulate(load_study(HALVES, [ATTRIBUTE]), method="exact", samples=10, jobs=1)
    assert one.time_short == redalloc.Estimate(6, 0, 6, 6)
    assert "time_short" not in one.to_dict()["uncertainty"]


def test_uncertain_parameters_spread_it():
    uncertain = "components.half.mtbf={distribution: uniform, min: 5, max: 15}"
    doubted = load_study(HALVES, [uncertain, "components.half.mttr=1"])
    spreads = simulate(doubted, method="exact", samples=20, jobs=1).to_dict()["uncertainty"]
    # At the median life of 10, each half is up 10/11 of the time.
    assert spreads["time_short"]["p50"] == pytest.approx(1 - (10 / 11) ** 2, rel=0.05)


def test_a_result_from_before_it_says_so():
    with pytest.raises(StudyError, match="earlier version"):
        load_result(ROOT / "tests" / "fixtures" / "format-1").cheapest_meeting(0.1, "time_short")
