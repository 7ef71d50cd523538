"""Open-PSA's arithmetic, laws and deviates, against closed forms and against SCRAM."""

import math
import re

import pytest
from scipy import stats

from redalloc import StudyError
from tests.faulttree.models import (
    analysed,
    event,
    gate,
    model,
    needs_scram,
    parameter,
    scram_probability,
    single,
    tag,
)

TIME = "<system-mission-time/>"
RATE = '<parameter name="rate"/>'
BINS = tag("histogram", 10, tag("bin", 11, 0.5), tag("bin", 14, 0.1))
KNOWN = [
    (tag("sub", 1, tag("exp", tag("mul", tag("neg", 1e-4), TIME))), -math.expm1(-0.876)),
    (tag("div", tag("add", 1, 2, 3), 4, 5), 0.3),
    (tag("sub", 1, 0.2, 0.3), 0.5),
    (tag("mean", tag("min", 0.1, 0.2), tag("max", 0.1, 0.5), 0.3), 0.3),
    (tag("pow", tag("sqrt", 0.25), tag("ceil", 2.1)), 0.125),
    (tag("div", tag("mod", '<int value="7"/>', '<int value="4"/>'), tag("floor", 10.5)), 0.3),
    (tag("abs", tag("sin", tag("div", "<pi/>", -6))), 0.5),
    (tag("div", tag("log10", 100), tag("log", 100)), 1 / math.log(10)),
    (tag("ite", tag("and", tag("lt", 1, 2), tag("not", '<bool value="false"/>')), 0.1, 0.2), 0.1),
    (tag("switch", *(tag("case", tag("geq", n, 2), n / 10) for n in (1, 2, 3)), 0.9), 0.2),
    (tag("switch", 0.9), 0.9),
    (tag("exponential", 1e-4, TIME), -math.expm1(-0.876)),
    (tag("Weibull", 100, 2, 10, 50), -math.expm1(-0.16)),
    (tag("Weibull", 100, 2, 60, 50), 0),
    (tag("GLM", 0.1, 0.001, 0.009, 50), 0.1),
    (tag("GLM", 0, 0.001, 0.009, 50), -0.1 * math.expm1(-0.5)),
    (tag("periodic-test", 1e-3, 720, 100, 50), -math.expm1(-0.05)),
    (tag("periodic-test", 1e-3, 720, 100, 830), -math.expm1(-0.01)),
    (tag("periodic-test", 1e-3, 720, 100, 820), -math.expm1(-0.72)),
    (tag("uniform-deviate", 0.1, 0.3), 0.2),
    (tag("normal-deviate", 0.1, 0.001), 0.1),
    (tag("lognormal-deviate", 1e-3, 3, 0.95), 1e-3),
    (tag("lognormal-deviate", -7, 0.5), math.exp(-6.875)),
    (tag("gamma-deviate", 2, 0.001), 0.002),
    (tag("beta-deviate", 2, 78), 0.025),
]
OURS_ALONE = [
    (BINS, 0.2),
    (tag("exponential", 0.1, '<system-mission-time unit="years"/>'), -math.expm1(-0.1)),
    (tag("exponential", 1e-20, 1), 1e-20),
    (tag("GLM", 0.25, 0, 0, TIME), 0.25),
    (tag("periodic-test", 1e-3, 1e12, 720, 100, 830), -math.expm1(-0.01)),
    # A test that finds nothing changes nothing, and one of sound units can only leave them failed.
    (tag("periodic-test", 1e-4, 1e-4, 0.1, 720, 9, 0, 5, 1, 0, 0, TIME), -math.expm1(-0.876)),
    (tag("periodic-test", 0, 0, 0.1, 720, 100, 0, 5, 1, 1, 0.03, 500), 0.03),
]
TESTED = [tag("periodic-test", 7e-4, repair, 720, 100, TIME) for repair in (4e-3, 7e-4)] + [
    tag("periodic-test", 7e-4, 6e-3, 4e-3, 720, 100, 0.01, 20, usable, 0.8, 0, time)
    for usable in (0, 1)
    for time in (105, 500, 825, 8000)
]


@pytest.mark.parametrize(("expression", "value"), KNOWN + OURS_ALONE)
def test_an_expression_has_its_closed_form(expression, value):
    assert analysed(single(expression))["probability"] == pytest.approx(value, rel=1e-9, abs=0)


@needs_scram
@pytest.mark.parametrize("expression", [each for each, _ in KNOWN] + TESTED)
def test_scram_gives_an_expression_the_same_value(expression, tmp_path):
    (path := tmp_path / "m.xml").write_text(single(expression))
    assert analysed(single(expression))["probability"] == pytest.approx(
        scram_probability(path), 1e-5
    )


def test_the_negation_of_a_near_certain_event_keeps_its_digits():
    text = model(gate("top", tag("not", "e")), event("e", tag("exponential", 1, 100)))
    assert analysed(text)["probability"] == pytest.approx(math.exp(-100), rel=1e-12, abs=0)


def test_the_curve_follows_the_mission_time():
    curve = analysed(single(tag("exponential", 1e-3, TIME)), mission=500.0)["curve"]
    assert (curve[0]["time"], curve[-1]["time"]) == (0, 500)
    assert all(p["probability"] == pytest.approx(-math.expm1(-1e-3 * p["time"])) for p in curve)
    assert "curve" not in analysed(single(0.1))


SIGMA = math.log(3) / stats.norm.ppf(0.9)
SAMPLED = [
    (tag("uniform-deviate", 0.1, 0.3), stats.uniform(0.1, 0.2), 0),
    (tag("uniform-deviate", -0.1, 0.3), stats.uniform(0, 0.3), 0.25),
    (tag("normal-deviate", 0.1, 0.1), stats.truncnorm(-1, 9, 0.1, 0.1), stats.norm.cdf(-1)),
    (
        tag("lognormal-deviate", 1e-3, 3, 0.9),
        stats.lognorm(SIGMA, scale=1e-3 / math.exp(SIGMA**2 / 2)),
        0,
    ),
    (tag("lognormal-deviate", -7, 0.5), stats.lognorm(0.5, scale=math.exp(-7)), 0),
    (tag("gamma-deviate", 2, 0.001), stats.gamma(2, scale=0.001), 0),
    (tag("beta-deviate", 2, 78), stats.beta(2, 78), 0),
    (BINS, stats.rv_discrete(values=([0.1, 0.5], [0.75, 0.25])), 0),
]


@pytest.mark.parametrize(("expression", "law", "cut"), SAMPLED)
def test_a_deviate_is_drawn_from_its_distribution(expression, law, cut):
    found = analysed(single(expression), samples=20_000)["uncertainty"]["probability"]
    expected = [law.mean(), *law.ppf([0.05, 0.5, 0.95])]
    assert [found[key] for key in ("mean", "p05", "p50", "p95")] == pytest.approx(expected, 3e-3)
    assert found["drivers"][0]["truncated"] == pytest.approx(cut, abs=1e-9)


def test_a_parameter_is_drawn_once_for_all_that_use_it():
    both = gate("top", tag("and", "a", "b"))
    spread = tag("uniform-deviate", 0, 1)
    shared = model(both, event("a", RATE), event("b", RATE), parameter("rate", spread))
    separate = model(both, event("a", spread), event("b", spread))
    for text, mean in ((shared, 1 / 3), (separate, 1 / 4)):
        found = analysed(text, samples=5000)["uncertainty"]["probability"]
        assert abs(found["mean"] - mean) < 4 * found["se"]


def test_a_normal_rate_is_truncated_through_a_product():
    law = tag("exponential", tag("mul", 2, RATE), TIME)
    found = analysed(single(law, parameter("rate", tag("normal-deviate", 1e-5, 1e-5))), samples=500)
    assert found["uncertainty"]["probability"]["samples"] == 500
    assert "rate was truncated to its valid range, which cut 16%" in found["notes"][-1]


def test_samples_that_no_truncation_can_keep_valid_are_left_out_and_counted():
    found = analysed(single(tag("add", 0.3, tag("uniform-deviate", 0, 1))), samples=1000)
    assert found["warnings"][0].startswith("300 of 1,000 samples were left out")
    assert found["uncertainty"]["probability"]["mean"] == pytest.approx(0.65, 1e-3)


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        (1.5, "the probability must be from 0 to 1; found 1.5"),
        (tag("div", 0, 0), "found nan"),
        (tag("exponential", -1e-3, TIME), "the failure rate must be at least 0; found -0.001"),
        (tag("Weibull", 0, 2, 0, TIME), "the scale must be above 0"),
        (tag("periodic-test", 1e-3, 0, 0, TIME), "the test interval must be above 0"),
        (tag("periodic-test", 1, 1, 1e-320, 0, TIME), "found nan"),
        (tag("lognormal-deviate", 1e-3, 0.5, 0.95), "the error factor must be at least 1"),
        (tag("lognormal-deviate", 1e-3, 3, 95), "the confidence level must be between 0.5 and 1"),
        (tag("uniform-deviate", 0.3, 0.1), "bounds must be numbers that rise"),
        (tag("histogram", 1, tag("bin", 0, 0.1)), "bounds must be numbers that rise"),
    ],
)
def test_a_value_out_of_range_is_refused_once_with_its_line(expression, message):
    with pytest.raises(StudyError, match=rf"^m\.xml:3: .*{re.escape(message)}") as caught:
        analysed(single(expression))
    assert len(caught.value.problems) == 1
