"""Drawing uncertain parameters, and telling their spread from Monte Carlo noise."""

import math

import numpy as np
import pytest
from scipy import stats

import redalloc
from redalloc.evaluate.statistics import spread
from redalloc.evaluate.uncertainty import propagate
from redalloc.model.measures import MEASURES, Estimate


def law(family, **parameters):
    return {"distribution": family, **parameters}


def study(component, units=1, **more):
    blocks = {"b": {"units": {"x": units}}}
    return redalloc.load_study(
        {"mission": 1, "components": {"x": component}, "blocks": blocks} | more
    )


def sampled(component, units=1, samples=20_000):
    found = redalloc.analyze_fault_tree(study(component, units), samples=samples).to_dict()
    return found["uncertainty"]["probability"]


def propagated(noise, size=1.0, samples=4000):
    """Every measure is `size` times 3 price + repair cost, whose variances are 9 and 4."""
    costs = {"price": law("normal", mean=50, sd=1), "repair_cost": law("normal", mean=50, sd=2)}
    plant = study({"mtbf": 1} | costs)

    def measures(each):
        part, error = each.components["x"], np.random.default_rng(each.simulation.seed).normal()
        value = size * (3 * part.price + part.repair_cost + noise * error)
        estimate = Estimate(value, size * noise, value, value)
        return dict.fromkeys((*MEASURES, "lost_production"), estimate)

    return propagate(plant, samples, lambda many: list(map(measures, many)))


def test_an_error_factor_is_the_95th_percentile_over_the_median():
    found = sampled({"failure_probability": law("lognormal", median=1e-3, error_factor=3)})
    assert [found[key] for key in ("p05", "p50", "p95")] == pytest.approx(
        [1e-3 / 3, 1e-3, 3e-3], 1e-3
    )
    assert sum(found["histogram"]["counts"]) == 20_000


@pytest.mark.parametrize(
    ("written", "truncated", "cut"),
    [
        (law("normal", mean=0.5, sd=0.5), stats.truncnorm(-1, 1, 0.5, 0.5), 2 * stats.norm.cdf(-1)),
        (law("uniform", min=-0.2, max=0.6), stats.uniform(0, 0.6), 0.25),
        (law("exponential", mean=0.5), stats.truncexpon(2, scale=0.5), math.exp(-2)),
        (law("triangular", min=0.1, mode=0.2, max=0.5), stats.triang(0.25, 0.1, 0.4), 0),
        (
            law("empirical", values=[-0.1, 0.2, 0.4]),
            stats.rv_discrete(values=([0.2, 0.4], [0.5] * 2)),
            1 / 3,
        ),
    ],
)
def test_draws_are_truncated_to_the_valid_range(written, truncated, cut):
    found = sampled({"failure_probability": written})
    expected = [truncated.mean(), truncated.std(), truncated.ppf(0.95)]
    assert [found["mean"], found["sd"], found["p95"]] == pytest.approx(expected, 1e-3)
    assert found["drivers"][0]["truncated"] == pytest.approx(cut)


def test_the_units_of_a_component_share_a_draw():
    found = sampled({"failure_probability": law("uniform", min=0, max=1)}, units=2)
    assert found["mean"] == pytest.approx(1 / 3, 1e-4)


def test_a_drawn_life_changes_the_rate_of_shocks():
    life = law("weibull", shape=2, scale=law("empirical", values=[2, 4]))
    found = sampled({"life": life, "beta_factor": 0.5}, samples=100)
    each = [1 - math.exp(-((0.5 / s) ** 2) - 0.5 / (s * math.gamma(1.5))) for s in (2, 4)]
    assert found["mean"] == pytest.approx(np.mean(each))


@pytest.mark.parametrize("noise", [0, 3])
def test_noise_is_taken_out_of_the_spread(noise):
    found = propagated(noise)["cost"]
    assert abs(found["mean"] - 200) < 4 * found["se"]
    assert (found["sd"], found["noise_sd"]) == pytest.approx((13**0.5, noise), rel=0.05)
    assert found["p95"] - found["p05"] == pytest.approx(2 * 1.645 * 13**0.5, rel=0.06)
    shares = {each["parameter"]: each["share"] for each in found["drivers"]}
    assert list(shares) == ["x.price", "x.repair_cost"]
    assert list(shares.values()) == pytest.approx([9 / 13, 4 / 13], abs=0.06)


def test_availability_mirrors_unavailability_however_small_that_is():
    found = propagated(0, size=1e-200, samples=500)
    assert tuple(found) == MEASURES
    assert found["availability"]["sd"] == pytest.approx(13**0.5 * 1e-200, rel=0.1, abs=0)
    assert found["availability"]["drivers"][0]["correlation"] < -0.7
    found = propagated(0, size=1e-3, samples=500)
    assert found["availability"]["p05"] == 1 - found["unavailability"]["p95"]


def test_noise_that_drowns_the_spread_gets_a_warning():
    (warning,), _ = spread.uncertainty_remarks(propagated(30, samples=200))
    assert "Use more histories" in warning


def test_samples_of_nothing_uncertain_get_a_warning():
    found = redalloc.analyze_fault_tree(study({"mtbf": 1}), samples=10).to_dict()
    assert found["uncertainty"]["probability"]["sd"] == 0
    assert found["uncertainty"]["probability"]["p95"] == found["probability"]
    assert "no parameter" in found["warnings"][0]


def test_too_many_draws_are_refused():
    with pytest.raises(redalloc.StudyError, match="Ask for 30,000 or fewer"):
        spread.latin_hypercube(1000, 1_000_000, seed=1)


def test_simulate_finds_the_spread_that_the_exact_method_does():
    part = {"failure_rate": law("uniform", min=5, max=15), "mttr": 0.01}
    exact, noisy = (
        redalloc.simulate(study(part), method=method, histories=20, samples=300, jobs=1).to_dict()
        for method in ("exact", "monte-carlo")
    )
    exact, noisy = (each["uncertainty"]["unavailability"] for each in (exact, noisy))
    assert exact["noise_sd"] == 0 < noisy["noise_sd"]
    assert abs(noisy["mean"] - exact["mean"]) < 4 * noisy["noise_sd"] / 300**0.5
    assert noisy["sd"] == pytest.approx(exact["sd"], rel=0.1)
