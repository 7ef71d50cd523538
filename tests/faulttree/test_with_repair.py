"""Fault trees on the basis of unavailability, against closed forms and exact methods."""

import itertools
import math

import pytest
from pytest import approx

import redalloc
from tests.faulttree.models import events, gate, model, tag
from tests.helpers import fixed, one_block, weibull

UNIT = {"mtbf": 1000, "mttr": 10}
Q = 10 / 1010
W = 1 / 1010


def tree(study, **options):
    study = study | {"simulation": {"histories": 200}}
    return redalloc.analyze_fault_tree(study, basis="unavailability", jobs=1, **options).to_dict()


def test_two_out_of_three():
    found = tree(one_block(UNIT, 3, 1e5, {"need": 2}))
    assert found["probability"] == found["unavailability"] == approx(3 * Q**2 - 2 * Q**3)
    assert found["frequency"] == approx(6 * W * Q * (1 - Q))
    assert found["cut_sets"][0]["probability"] == approx(Q**2)
    assert found["cut_sets"][0]["frequency"] == approx(2 * W * Q)
    assert found["importance"]["main#1"]["frequency_share"] == approx(1 / 3)
    assert found["simulated"]["unavailability"]["mean"] == approx(found["probability"], rel=1e-3)
    assert found["simulated"]["frequency"]["mean"] == approx(found["frequency"], rel=1e-3)
    assert found["warnings"] == []
    assert "independent" in found["notes"][0]


def test_the_most_frequent_cut_sets_are_not_the_most_unavailable():
    slow = {f"slow{n}": {"mtbf": 1e5 + n, "mttr": 500} for n in range(12)}
    modes = slow | {"trip": {"mtbf": 500, "mttr": 0.01}}
    study = one_block({"modes": modes}, 2, 1e5)
    every = tree(study, cut_sets=200, importance=False)["cut_sets"]
    assert len(every) == 13**2
    few = tree(study, cut_sets=3)
    best = sorted((each["frequency"] for each in every), reverse=True)[:3]
    assert [each["frequency"] for each in few["cut_sets_by_frequency"]] == approx(best)
    assert "trip" in str(few["cut_sets_by_frequency"][0]) and "trip" not in str(few["cut_sets"])


def test_a_common_cause_is_a_cut_set_of_its_own():
    own = 0.9 * 10 / (1000 + 0.9 * 10)
    shock = 1 / 1001
    found = tree(one_block(UNIT | {"beta_factor": 0.1}, 2, 1e5))
    assert found["probability"] == approx(shock + (1 - shock) * own**2)


def test_a_stop_holds_its_delay_its_spare_and_its_call_out():
    unit = {"mtbf": 1e4, "mttr": 10, "delay": fixed(4), "spare": "part", "trade": "vendor"}
    spares = {"part": {"stock": 1, "lead_time": 500}}
    study = one_block(unit, 1, 1e5, spares=spares, trades={"vendor": {"call_out": 6}})
    on_order = 500 / 1e4
    stop = 20 + (on_order - 1 + math.exp(-on_order)) * 1e4
    assert tree(study)["probability"] == approx(stop / (1e4 + stop))


def test_working_hours_stretch_a_repair():
    # From a time in the shift it takes 24 h. From any other, the wait and then 8 h.
    unit = {"mtbf": 1e6, "repair": fixed(8), "trade": "day"}
    study = one_block(unit, 1, 1e5, trades={"day": {"hours": {"days": 7, "from": 8, "to": 16}}})
    assert tree(study)["probability"] == approx((24 / 3 + 16 * 2 / 3) / 1e6, rel=1e-3)


@pytest.mark.parametrize("coverage", [1, 0.7])
def test_a_hidden_mode_gives_the_pfd(coverage):
    test = {"test": {"interval": 1000, "coverage": coverage}}
    found = tree(one_block({"failure_rate": 1e-7, "mttr": 8, "hidden": True}, 1, 1e4, test))
    pfd = 1e-7 * (8 + coverage * 500 + (1 - coverage) * 5000)
    assert found["probability"] == approx(pfd, rel=1e-3)


def test_with_no_repair_it_is_the_mean_over_the_mission():
    found = tree(one_block({"life": weibull(2, 1e5)}, crews=0))
    assert found["probability"] == approx(1e-4 / 3, rel=1e-3)
    assert found["frequency"] == approx(1e-4 / 1000, rel=1e-3)


@pytest.mark.parametrize(
    ("mission", "pm"), list(itertools.product([2300, 60_100], [None, {"interval": 600}]))
)
def test_wear_out_and_pm_agree_with_renewal_equations(mission, pm):
    unit = {"life": weibull(2.5, 1000), "mttr": 2, "pm_duration": 1}
    found = tree(one_block(unit, 1, mission, pm and {"pm": pm}))
    simulated = found["simulated"]
    assert found["probability"] == approx(simulated["unavailability"]["mean"], rel=0.02)
    assert found["frequency"] == approx(simulated["frequency"]["mean"], rel=0.02)
    assert ("main PM" in found["single_points_of_failure"]) == bool(pm)


def test_a_shutdown_is_a_single_point():
    shutdowns = {"turnaround": {"interval": 250, "duration": 5}}
    found = tree(one_block(UNIT, 2, shutdowns=shutdowns))
    assert found["cut_sets"][0] == {
        "events": ["turnaround"],
        "probability": approx(0.015),
        "frequency": approx(0.003),
    }


def test_a_warning_says_when_dependence_matters():
    found = tree(one_block(UNIT, 2, 1e5, crews=1))
    assert found["warnings"][0].startswith("The tree understates the unavailability")
    assert any("free crew" in note for note in found["notes"])


def test_uncertain_repair_times_are_drawn():
    unit = {"mtbf": 1e5, "mttr": {"distribution": "uniform", "min": 5, "max": 15}}
    spread = tree(one_block(unit, 1, 1e5), samples=100)["uncertainty"]["probability"]
    assert (spread["p05"], spread["p95"]) == approx((5.5e-5, 14.5e-5), rel=0.03)


def test_a_certain_failure_points_to_the_basis_only_if_the_plant_is_repaired():
    def warnings(**rest):
        return redalloc.analyze_fault_tree(one_block(UNIT, 2, 1e5, **rest)).to_dict()["warnings"]

    assert "--basis unavailability" in warnings()[0]
    assert not any("--basis" in each for each in warnings(crews=0))


def test_what_the_basis_cannot_do_is_refused(tmp_path):
    path = tmp_path / "model.xml"
    path.write_text(model(gate("top", tag("or", "a", "b")), events("ab")))
    with pytest.raises(redalloc.StudyError, match="is for a study"):
        redalloc.analyze_fault_tree(path, basis="unavailability")
    with pytest.raises(redalloc.StudyError, match='Did you mean "unavailability"'):
        redalloc.analyze_fault_tree(one_block(UNIT), basis="unavailabilty")
    with pytest.raises(redalloc.StudyError, match="means over the mission"):
        tree(one_block(UNIT), times=[5])
    with pytest.raises(redalloc.StudyError, match="one design is needed"):
        tree(one_block(UNIT, 2, crews={"min": 1, "max": 2}))
