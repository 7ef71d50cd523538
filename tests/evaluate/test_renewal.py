"""Renewal equations against the Markov chain, plain Monte Carlo and answers on paper."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from redalloc import StudyError, load_study, simulate
from redalloc.evaluate.exact.renewal import solver as renewal
from redalloc.evaluate.exact.renewal.effort import Allowance, OutOfReach
from redalloc.evaluate.exact.solver import Solver
from redalloc.evaluate.plant.resolving import only_plant
from redalloc.evaluate.statistics import repeats
from tests.helpers import agrees, case, fixed, one_block, weibull
from tests.studies import independent_study

AMPLE = Allowance(1e9, 1e9)
CLOSE = 1e-6
# Plain Monte Carlo's error says little about a figure that is this small.
TOO_RARE = 1e-5


def solved(study, **more):
    return simulate(study, method="exact", histories=20, **more)


def by_renewal(study, times=None, allowance=AMPLE):
    return renewal.RenewalSolver().solve(only_plant(load_study(study)), times, allowance)


def assert_same_as_chain(study, times=(0.0, 3.0, 437.0, 1000.0)):
    chain = Solver().solve(only_plant(load_study(study)), times)
    found = by_renewal(study, times)
    assert not chain.needs_sample
    for ours, theirs in (
        (found.mean, chain.mean),
        (found.detail.curves, chain.detail.curves),
        (found.detail.causes, chain.detail.causes),
    ):
        given = ~np.isnan(ours + theirs)
        np.testing.assert_allclose(ours[given], theirs[given], rtol=1e-5, atol=1e-60)
    assert not np.isnan(found.detail.causes).any()


@pytest.mark.parametrize("seed", range(12))
def test_exponential_plants_agree_with_the_markov_chain(seed):
    assert_same_as_chain(independent_study(seed, "markov"))


@pytest.mark.parametrize(
    "structure",
    [
        {"series": ["a", {"at_least": 2, "of": ["b", "c", {"series": ["d", "e"]}]}]},
        {"parallel": [{"series": ["a", {"parallel": ["b", "c"]}]}, {"series": ["d", "e"]}]},
        {"parallel": [{"series": list(path)} for path in ("ab", "cd", "aed", "ceb")]},
    ],
)
def test_nested_logic_and_a_bridge_agree_with_the_markov_chain(structure):
    components = {name: {"mtbf": 100 + 40 * n, "mttr": 30 - n} for n, name in enumerate("abcde")}
    blocks = {name: name for name in components}
    assert_same_as_chain(
        {"mission": 1000, "components": components, "blocks": blocks, "structure": structure}
    )


@pytest.mark.parametrize("mttr", [1, 1e-2, 1e-5])
def test_tiny_unavailabilities_and_short_repairs_keep_their_digits(mttr):
    assert_same_as_chain(one_block({"mtbf": 5000, "mttr": mttr}, 5, block={"need": 2}))


def test_a_fleet_loses_the_same_production_as_its_markov_chain():
    study = one_block({"mtbf": 450, "mttr": 50, "capacity": 20}, 6, demand=200)
    study["components"]["large"] = {"mtbf": 1200, "mttr": 80, "capacity": 60}
    study["blocks"]["main"]["units"]["large"] = 2
    assert_same_as_chain(study)


@pytest.mark.parametrize("kind", ["general", "ties"])
@pytest.mark.parametrize("seed", range(12))
def test_random_plants_agree_with_monte_carlo(seed, kind):
    study = independent_study(seed, kind)
    true = solved(study, times=[150, 437]).to_dict()
    found = simulate(study, method="monte-carlo", histories=10_000, times=[150, 437]).to_dict()
    names = ("unavailability", "lost_production", "outages", "failures", "cost", "crew_utilisation")
    pairs = [(true[name], found[name]) for name in names]
    for name, part in true["components"].items():
        pairs += [(part[key], found["components"][name][key]) for key in ("failures", "pms")]
    for name, block in true["downtime"].items():
        pairs.append((block["unavailability"], found["downtime"][name]["unavailability"]))
    for ours, theirs in zip(true["curve"], found["curve"], strict=True):
        pairs += [(ours[key], theirs[key]) for key in ("unavailability", "mean_availability")]
    for ours, theirs in pairs:
        error = math.hypot(ours["se"], theirs["se"])
        assert ours["mean"] == pytest.approx(theirs["mean"], rel=CLOSE, abs=4.5 * error + TOO_RARE)


@pytest.mark.parametrize(
    ("unit", "block"),
    [
        (
            {"life": weibull(2, 200), "mttr": 30},
            {"standby": {"dormancy": 1}, "pm": {"interval": 90, "clock": "calendar"}},
        ),
        (
            {"mtbf": 200, "repair": fixed(30), "repair_restoration": 0.3, "pm_restoration": 0},
            {"pm": {"interval": 90}},
        ),
    ],
    ids=["hot standby", "imperfect jobs on a life without memory"],
)
def test_rules_that_change_nothing_are_taken(unit, block):
    study = one_block(unit, 3, block=block)
    true = solved(study)
    found = simulate(study, method="monte-carlo", histories=20_000)
    for name in ("unavailability", "outages", "failures"):
        assert agrees(found[name], true[name].mean)


def test_a_weibull_repair_of_a_unit_that_fails_at_most_once():
    unit = {"failure_rate": 1e-12, "repair": weibull(0.6, 30)}
    still_down = stats.weibull_min(0.6, scale=30).sf
    area = integrate.quad(lambda age: (1000 - age) * still_down(age), 0, 1000, points=[30])[0]
    found = solved(one_block(unit, 1))
    assert found.unavailability.mean == pytest.approx(1e-12 * area / 1000, rel=CLOSE, abs=0)


def test_like_units_start_age_based_pm_together():
    """Each lives to its PM at 600 with the same chance, and nothing else can stop one."""
    unit = {"life": weibull(2, 900), "repair": fixed(0)}
    unit["pm_duration"] = {"distribution": "exponential", "mean": 0.01}
    found = solved(one_block(unit, 3, mission=601, block={"pm": {"interval": 600}}))
    all_due = math.exp(-3 * (600 / 900) ** 2)
    assert found.outages.mean == pytest.approx(all_due, rel=1e-4)
    assert found.unavailability.mean == pytest.approx(all_due * 0.01 / 3 / 601, rel=1e-4)
    assert (found.failures.mean, found.unreliability.high) == (0, 0)


@pytest.mark.parametrize(("stagger", "outages", "down"), [(False, 9, 0.045), (True, 0, 0)])
def test_staggered_pm_keeps_one_unit_running(stagger, outages, down):
    unit = {"life": weibull(2, 50, location=150), "repair": fixed(30), "pm_duration": 5}
    pm = {"interval": 100, "clock": "calendar", "stagger": stagger}
    found = solved(one_block(unit, 2, block={"pm": pm}))
    assert found.outages.mean == pytest.approx(outages, rel=1e-12)
    assert found.unavailability.mean == pytest.approx(down, rel=1e-12)


def test_an_outage_that_starts_as_another_ends_is_the_same_outage():
    study = one_block({"life": fixed(100), "repair": fixed(20)}, mission=200)
    study["components"]["other"] = {"life": fixed(120), "repair": fixed(10)}
    study["blocks"]["other"] = "other"
    found = solved(study)
    assert (found.outages.mean, found.failures.mean) == (1, 1)
    assert found.unavailability.mean == pytest.approx(30 / 200, rel=1e-12)


def test_a_unit_that_returns_as_its_partner_fails_prevents_the_outage():
    study = one_block({"life": fixed(100), "repair": fixed(20)}, mission=200)
    study["components"]["other"] = {"life": fixed(120), "repair": fixed(10)}
    study["blocks"]["main"]["units"]["other"] = 1
    assert solved(study).outages.mean == 0


def test_reliability_is_sampled_and_says_so(tmp_path):
    study = case("system1", "crews=unlimited", "mission=0.1")
    found = simulate(study, histories=4000)
    document = found.to_dict()
    assert (found.method, found.unavailability.se, found.cost.se) == ("exact", 0, 0)
    assert document["sampled"] == {
        "figures": ["reliability", "unreliability"],
        "method": "monte-carlo",
        "histories": 4000,
    }
    assert "Reliability and unreliability are sampled" in document["notes"][0]
    assert document["curve"][-1]["reliability"]["se"] > 0
    found.save(tmp_path)
    assert "reliability sampled from" in (tmp_path / "report.html").read_text("utf-8")
    plain = simulate(study, method="monte-carlo", histories=50_000, seed=2).unreliability
    assert found.unreliability.se > 0
    assert agrees(found.unreliability, plain.mean, plain.se)


@pytest.mark.parametrize("seed", range(4))
def test_a_rare_unreliability_is_never_above_the_expected_failures(seed):
    found = simulate(case("rare_triple"), seed=seed)
    assert found.to_dict()["sampled"]["method"] == "importance"
    chance = found.unreliability
    assert 0 < chance.low < chance.mean <= chance.high <= found.failures.mean
    assert agrees(chance, found.failures.mean)


def test_a_reliability_that_rests_on_few_weights_is_a_warning(monkeypatch):
    assert not solved(case("rare_triple")).to_dict()["warnings"]
    monkeypatch.setattr(repeats, "_MOST_REPEATS", 0)
    warnings = solved(case("rare_triple")).to_dict()["warnings"]
    assert "A few weights dominate the unrel" in warnings[0]


WEARING = {"life": weibull(2, 300), "mttr": 10}


@pytest.mark.parametrize(
    ("study", "words"),
    [
        (one_block(WEARING, 2, crews=1), r"waiting for a crew \(1 crew for 2 units\)"),
        (one_block(WEARING, 2, block={"standby": {"dormancy": 0}}), "together with standby"),
        (one_block(WEARING | {"beta_factor": 0.1}, 2), "together with common-cause failures"),
        (one_block(WEARING | {"repair_restoration": 0.5}), "together with imperfect repair"),
        (one_block(WEARING, age_while_down=False), "together with ageing that stops"),
        (one_block(WEARING | {"mttr": 1e-6}), "unit: no exact method can take a mean time below"),
        (
            one_block(WEARING, block={"pm": {"interval": 0.002, "clock": "calendar"}}),
            "so many distinct times",
        ),
    ],
)
def test_what_it_cannot_take_is_refused_by_name(study, words):
    with pytest.raises(StudyError, match=words):
        solved(study)


def test_auto_samples_what_renewal_equations_refuse():
    assert simulate(one_block(WEARING | {"mttr": 1e-6}), histories=50).method != "exact"


def test_figures_that_do_not_settle_are_refused(monkeypatch):
    monkeypatch.setattr(renewal, "TOLERANCE", 1e-15)
    with pytest.raises(OutOfReach, match="do not settle"):
        by_renewal(one_block(WEARING, 2))


def test_each_kind_of_unit_is_solved_once(monkeypatch):
    asked = []
    solve_unit = renewal.solve_unit
    monkeypatch.setattr(
        renewal, "solve_unit", lambda *given: asked.append(given) or solve_unit(*given)
    )
    solver = Solver()
    for count in (1, 2, 3):
        study = one_block(WEARING, count, block={"pm": {"interval": 200}})
        solver.solve(only_plant(load_study(study)))
    assert 2 <= len(asked) == len(set(asked)) <= 3


def test_an_attribute_named_sampled_keeps_its_key(tmp_path):
    unit = {"life": weibull(2, 300), "mttr": 5, "attributes": {"sampled": 3}}
    found = simulate(one_block(unit, 2))
    assert found.method == "exact"
    assert found["sampled"].mean == 6
    assert (found.save(tmp_path) / "report.html").exists()
