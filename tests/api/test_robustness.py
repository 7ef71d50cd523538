"""How often a chosen design stays the best, where the answer has a closed form."""

import json
import math

import pytest

import redalloc
from tests.helpers import run

UNCERTAIN = {"distribution": "uniform", "min": 0.02, "max": 0.18}


def search(probability=UNCERTAIN, **rest):
    """Any number of like units in parallel, of which n fail with the probability p to the n."""
    study = {
        "mission": 1,
        "crews": 0,
        "components": {"unit": {"failure_probability": probability, "price": 10}},
        "blocks": {"main": {"choose": ["unit"], "count": {"min": 1, "max": 7}}},
        "objectives": ["reliability", "cost"],
    }
    return redalloc.optimize(study | rest, jobs=1)


@pytest.fixture(scope="module")
def result():
    return search()


def test_a_target_is_met_most_cheaply_by_the_units_that_the_draw_needs(result):
    found = result.robustness(200, target=0.998, measure="reliability", jobs=1)
    assert found["chosen"] == result.cheapest_meeting(0.998, "reliability")
    # Two units do for p up to the root of 0.002, and three up to its cube root.
    two, three = ((0.002 ** (1 / n) - 0.02) / 0.16 for n in (2, 3))
    shares = [each["best"]["mean"] for each in found["designs"]]
    assert shares == pytest.approx([0, two, three - two, 1 - three, 0], abs=0.01)
    assert found["stays_best"] == found["designs"][2]["best"]
    assert found["designs"][2]["qualifies"] == pytest.approx(three, abs=0.01)
    assert found["unsettled"] == found["none_qualifies"] == 0


def test_a_budget_that_no_draw_moves_keeps_its_choice(result):
    assert result.robustness(20, budget=35, jobs=1)["stays_best"]["mean"] == 1


def test_the_knee_keeps_the_rate_of_exchange_of_the_front(result):
    # A second unit pays while p - p^2 is above its price, in shares of the two ranges, and a
    # third while p^2 - p^3 is.
    price = (0.1 - 0.1**7) / 6
    draws = [0.02 + 0.16 * (n + 0.5) / 1000 for n in range(1000)]
    two = sum(p - p**2 > price > p**2 - p**3 for p in draws) / 1000
    assert result.robustness(100, jobs=1)["stays_best"]["mean"] == pytest.approx(two, abs=0.02)


def test_noise_that_decides_the_winner_is_warned_of():
    unit = {"mtbf": {"distribution": "uniform", "min": 99, "max": 101}, "mttr": 10, "price": 10}
    noisy = search(
        mission=100,
        crews=1,
        components={"unit": unit},
        objectives=["availability", "cost"],
        simulation={"method": "monte-carlo", "histories": 200},
    )
    target = float(noisy.front["availability"].iloc[1])
    found = noisy.robustness(30, target=target - 1e-2, histories=4, jobs=1)
    assert found["unsettled"] > 0.2
    assert "Monte Carlo noise" in found["warnings"][0]


def test_it_needs_an_uncertain_parameter_and_a_design(result):
    with pytest.raises(redalloc.StudyError, match="no uncertain parameter"):
        search(0.1).robustness(10)
    with pytest.raises(redalloc.StudyError, match="no design on the front"):
        result.robustness(10, budget=1)


def test_the_command_adds_the_check_to_the_design(result, tmp_path):
    result.save(tmp_path)
    done = run("choose", tmp_path, "--reliability", "99.8%", "--samples", 20, "--json")
    found = json.loads(done.stdout)
    assert found["robustness"]["chosen"] == found["id"]
    assert math.isclose(found["robustness"]["stays_best"]["mean"], 0.5, abs_tol=0.06)
