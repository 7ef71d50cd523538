"""Each method against another on random studies, and limiting cases."""

import dataclasses
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from redalloc import StudyError, load_study, simulate
from redalloc.evaluate.evaluator import Evaluator
from redalloc.evaluate.plant.resolving import only_plant
from redalloc.evaluate.sampling import run_chunk
from tests.helpers import agrees, case, one_block, weibull
from tests.studies import random_study, redundant_study

MEASURES = ("unavailability", "unreliability", "lost_production", "outages", "failures", "cost")
SEEDS = st.integers(0, 10_000)


def estimates(result):
    document = result.to_dict()
    found = {name: document[name] for name in MEASURES}
    found |= {f"blame {name}": b["unavailability"] for name, b in document["downtime"].items()}
    found |= {f"failures {name}": p["failures"] for name, p in document["components"].items()}
    return found


def assert_alike(first, second):
    """Twice the 95% interval is about four errors, and keeps the lean of a rare figure."""
    others = estimates(second)
    for name, a in estimates(first).items():
        low, high = sorted([a, others[name]], key=lambda each: each["mean"])
        reach = 2.3 * math.hypot(low["high"] - low["mean"], high["mean"] - high["low"])
        assert high["mean"] - low["mean"] <= reach + 1e-9 * high["mean"], name


@pytest.mark.parametrize("kind", ["markov", "unrepaired"])
@pytest.mark.parametrize("seed", range(30))
def test_monte_carlo_agrees_with_the_exact_methods(kind, seed):
    study = random_study(seed, kind)
    assert_alike(
        simulate(study, method="exact"),
        simulate(study, method="monte-carlo", histories=5000, seed=seed + 2),
    )


@pytest.mark.parametrize("seed", [*range(40), 50, 166, 271, 280])
def test_importance_sampling_agrees_with_monte_carlo_on_every_feature(seed):
    study = random_study(seed, "general")
    plain = simulate(study, method="monte-carlo", histories=5000, seed=seed + 2)
    assert_alike(plain, simulate(study, method="importance", histories=3000))


@settings(max_examples=12)
@given(SEEDS)
def test_importance_sampling_agrees_with_the_chain_on_redundant_systems(seed):
    study = redundant_study(seed)
    true, found = (
        simulate(study, method="exact"),
        simulate(study, method="importance", histories=10_000),
    )
    for name in ("unavailability", "unreliability", "failures"):
        assert agrees(found[name], true[name].mean)
        assert found[name].se < 0.15 * found[name].mean


def test_the_three_loops_play_the_same_histories():
    study = case("system1")
    assembly = Evaluator().assembly(only_plant(study))
    assert assembly.basic
    basic = run_chunk(assembly, "monte-carlo", 1, 0, 200)
    assembly.basic = False
    np.testing.assert_array_equal(run_chunk(assembly, "monte-carlo", 1, 0, 200).mean, basic.mean)
    assembly.extended = True
    np.testing.assert_array_equal(run_chunk(assembly, "monte-carlo", 1, 0, 200).mean, basic.mean)


WORN = {"life": weibull(2, 200), "mttr": 40}


def same(first, second):
    a, b = (simulate(each, method="monte-carlo") for each in (first, second))
    return (
        dataclasses.astuple(a.unavailability)
        == pytest.approx(dataclasses.astuple(b.unavailability))
        and a.outages == b.outages
    )


def test_hot_standby_that_always_starts_matches_active_units():
    assert same(one_block(WORN, 3, block={"standby": {"dormancy": 1}}), one_block(WORN, 3))


def test_a_beta_factor_of_zero_matches_independence():
    assert same(one_block(WORN | {"beta_factor": 0}, 2), one_block(WORN, 2))


def test_a_weibull_of_shape_one_matches_the_exponential():
    assert same(
        one_block({"life": weibull(1, 200), "mttr": 40}, 2), one_block({"mtbf": 200, "mttr": 40}, 2)
    )


def test_a_second_crew_cannot_help_a_single_unit():
    assert same(one_block(WORN, crews=2), one_block(WORN, crews=1))


def test_a_fault_tree_matches_its_block_diagram():
    study = one_block(WORN) | {"blocks": dict.fromkeys("abc", "unit"), "crews": 1}
    gates = {"top": {"or": ["a", "both"]}, "both": {"and": ["b", "c"]}}
    diagram = {"series": ["a", {"parallel": ["b", "c"]}]}
    assert same(
        study | {"fault_tree": {"top": "top", "gates": gates}}, study | {"structure": diagram}
    )


def test_a_unit_meets_the_same_luck_in_any_design():
    def failures(blocks):
        study = one_block(WORN) | {"blocks": blocks}
        study["components"]["other"] = {"mtbf": 50, "mttr": 5}
        return simulate(study).to_dict()["components"]["unit"]["failures"]["mean"]

    assert failures({"main": "unit"}) == failures(
        {"before": {"units": {"other": 2}}, "main": "unit"}
    )


@pytest.mark.parametrize("method", ["monte-carlo", "importance"])
def test_results_do_not_depend_on_the_workers(method):
    one, two = (
        simulate(case("compressor_station"), method=method, histories=6000, jobs=jobs).to_dict()
        for jobs in (1, 2)
    )
    assert one | {"seconds": 0} == two | {"seconds": 0}


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        (
            {"blocks.main.pm.interval": 50, "age_while_down": False},
            "blocks.main.pm: no exact method can take preventive maintenance together with ageing",
        ),
        (
            {"components.unit": WORN, "blocks.other": "unit", "crews": 1},
            "unit.life: no exact method can take a Weibull life together with waiting for a crew",
        ),
        (
            {"components.unit.delay": WORN["life"], "components.unit.beta_factor": 0.1},
            "unit.delay: no exact method can take a Weibull delay together with common-cause",
        ),
        ({"blocks": {f"b{n}": "unit" for n in range(20)}, "crews": 1}, "more than 50,000 states"),
    ],
)
def test_the_exact_method_names_what_is_in_its_way(changes, named):
    study = load_study(one_block({"mtbf": 200, "mttr": 40}), changes)
    with pytest.raises(StudyError, match=named):
        simulate(study, method="exact")
    assert simulate(study).method == "monte-carlo"


def test_auto_names_the_method_that_suits():
    studies = [case("pair_and_single"), case("rare_triple"), case("system1")]
    studies.append(case("rare_triple", "crews=1"))
    chosen = [simulate(study).method for study in studies]
    assert chosen == ["exact", "exact", "monte-carlo", "importance"]
