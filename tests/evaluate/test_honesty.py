"""Errors and intervals mean what they say."""

import tracemalloc

import numpy as np
import pytest

from redalloc import StudyError, load_study, simulate
from redalloc.evaluate.evaluator import Evaluator
from redalloc.evaluate.plant.resolving import Resolver, only_plant
from redalloc.evaluate.sampling import run_chunk
from redalloc.evaluate.statistics.figures import Figures
from redalloc.evaluate.statistics.outcome import merge
from redalloc.model.space import DesignSpace, only_design
from tests.helpers import case, fixed, one_block

PRICED = ("components.ab.repair_cost=3", "components.c.repair_cost=9", "costs.downtime=0.2")


def coverage(study, method, histories, seeds):
    resolver, design = Resolver(DesignSpace(study)), only_design(study)
    plant, bill, evaluator = resolver.plant(design), resolver.bill(design), Evaluator()
    true = Figures(plant, bill, evaluator.solver.solve(plant)).shortfalls()._asdict()
    outcomes = (run_chunk(evaluator.assembly(plant), method, s, 0, histories) for s in range(seeds))
    runs = [Figures(plant, bill, outcome).shortfalls()._asdict() for outcome in outcomes]
    return {
        name: np.mean([run[name].low <= true[name].mean <= run[name].high for run in runs])
        for name in true
    }


@pytest.mark.parametrize(("mission", "histories"), [(1000, 20), (1000, 500), (20, 1000)])
def test_plain_intervals_cover_95_times_in_100(mission, histories):
    study = case("pair_and_single", f"mission={mission}", *PRICED)
    for name, share in coverage(study, "monte-carlo", histories, 1000).items():
        assert (0.9 if histories < 100 else 0.92) <= share <= 0.98, name


@pytest.mark.parametrize("name", ["rare_series", "rare_busy"])
def test_importance_intervals_cover_at_least_90_times_in_100(name):
    assert min(coverage(case(name), "importance", 1000, 200).values()) >= 0.9


def test_the_error_of_importance_sampling_falls_as_the_root_of_the_histories():
    few, many = (
        simulate(case("rare_series"), method="importance", histories=n) for n in (3000, 300_000)
    )
    assert few.unavailability.se / many.unavailability.se == pytest.approx(10, rel=0.1)
    assert many.to_dict()["sampling"]["gain"] > 1000


def test_importance_sampling_gives_unavailability_over_time():
    true, found = (
        simulate(case("rare_busy"), method=m, histories=20_000, times=[500, 87_600]).curve
        for m in ("exact", "importance")
    )
    assert (abs(found.unavailability - true.unavailability) < 4 * found.unavailability_se).all()
    assert (found.unavailability_se < 0.15 * true.unavailability).all()


def test_a_few_dominant_weights_are_a_warning():
    found = simulate(case("rare_triple"), method="importance", histories=20)
    assert "few weights dominate" in found.to_dict()["warnings"][0]


def test_no_outage_gives_a_bound_and_says_so():
    result = simulate(case("rare_triple", "costs.downtime=1"), method="monte-carlo")
    assert result.unavailability.mean == 0
    assert result.unavailability.high == pytest.approx(3 / 1000, rel=0.01)
    assert result.availability.se > 0
    assert result.cost.high > 0
    assert "No outage was seen" in result.to_dict()["notes"][0]


def test_one_history_never_claims_to_be_exact():
    result = simulate(case("system1"), histories=1)
    assert result.availability.low < result.availability.mean < result.availability.high


def test_merged_chunks_equal_one_run():
    study = case("compressor_station")
    assembly = Evaluator().assembly(only_plant(study))
    whole, first, rest = (
        run_chunk(assembly, "monte-carlo", 1, *span, (900.0,))
        for span in ((0, 90), (0, 20), (20, 70))
    )
    merged = merge(first, rest)
    np.testing.assert_allclose(merged.mean, whole.mean)
    np.testing.assert_allclose(merged.spread, whole.spread)
    np.testing.assert_allclose(merged.correlation, whole.correlation, atol=1e-6)
    np.testing.assert_allclose(merged.detail.curve_spread, whole.detail.curve_spread)


def test_the_report_adds_up():
    document = simulate(case("compressor_station")).to_dict()
    assert sum(block["share"] for block in document["downtime"].values()) == pytest.approx(1)
    blamed = sum(block["unavailability"]["mean"] for block in document["downtime"].values())
    assert blamed == pytest.approx(document["unavailability"]["mean"])
    assert sum(p["mean"] for p in document["cost_split"].values()) == pytest.approx(
        document["cost"]["mean"]
    )
    assert document["curve"][-1]["mean_availability"] == pytest.approx(document["availability"])
    spread = document["mission_availability"]
    assert sum(spread["histogram"]["counts"]) == 1000
    assert spread["p10"] < document["availability"]["mean"] < spread["p90"]


def test_a_relative_error_is_reached_or_the_cap_is_named():
    reached = simulate(case("compressor_station"), rel_error=0.01)
    assert 0.007 < reached.unavailability.se / reached.unavailability.mean <= 0.01
    assert reached.to_dict()["precision"]["stopped_by"] == "precision"
    capped = simulate(case("compressor_station"), rel_error=1e-4, max_histories=3000)
    assert (capped.histories, capped.to_dict()["precision"]["stopped_by"]) == (3000, "cap")
    assert "cap of 3,000" in capped.to_dict()["warnings"][0]


def test_memory_does_not_grow_with_the_histories():
    def peak(histories):
        tracemalloc.start()
        simulate(case("pair_and_single"), method="monte-carlo", histories=histories, jobs=1)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(10)
    assert peak(3_000_000) < 1.2 * peak(300_000)


@pytest.mark.parametrize(
    ("unit", "mission", "cause"),
    [
        ({"mtbf": 100, "repair": 5}, 1e15, "too short to simulate|one mission would hold"),
        ({"mtbf": 1, "repair": 1}, 1e8, "one mission would hold about 1e\\+08"),
        ({"life": fixed(10), "repair": 0, "repair_restoration": 0}, 100, "one mission would hold"),
    ],
)
def test_no_study_spins_without_end(unit, mission, cause):
    with pytest.raises(StudyError, match=cause):
        simulate(load_study(one_block(unit, mission=mission)), jobs=1)


@pytest.mark.parametrize(
    "settings",
    [
        {"times": [-1]},
        {"times": [2000]},
        {"times": []},
        {"rel_error": 0},
        {"jobs": 0},
        {"max_histories": 5},
        {"method": "magic"},
    ],
)
def test_bad_settings_are_refused(settings):
    with pytest.raises(StudyError, match=next(iter(settings)).replace("_", ".")):
        simulate(case("pair_and_single"), **settings)
