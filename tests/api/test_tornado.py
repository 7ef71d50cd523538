"""The tornado of `simulate`, against closed forms and against runs with the input changed."""

import json

import pytest
from pytest import approx

import redalloc
from redalloc.evaluate.comparing.inputs import stretched
from redalloc.model.distributions import Distribution
from redalloc.model.probability import quantile
from tests.helpers import agrees, case, one_block, run
from tests.paired_cases import plant


def bars_of(study, **options):
    found = redalloc.simulate(study, jobs=1, **{"tornado": "auto"} | options).to_dict()
    return {f"{bar['subject']}: {bar['input']}": bar for bar in found["tornado"]["bars"]}


def amount(bar, side, of="measure"):
    return redalloc.Estimate(**bar[side][of]["amount"])


@pytest.mark.parametrize(
    "law",
    [
        Distribution.of("exponential", reliability=0.9, mission=10),
        Distribution.of("weibull", shape=2, scale=5, location=1),
        Distribution.of("lognormal", median=3, error_factor=4),
        Distribution.of("normal", mean=3, sd=2),
        Distribution.of("gamma", shape=2, scale=3),
        Distribution.of("triangular", min=1, mode=2, max=5),
        Distribution.of("empirical", values=(1, 2, 7)),
    ],
    ids=lambda law: law.family,
)
def test_a_stretched_time_has_every_quantile_stretched(law):
    shares = [0.1, 0.5, 0.9]
    assert quantile(stretched(law, 1.5), shares) == approx(1.5 * quantile(law, shares))


def test_one_unit_has_its_closed_form():
    bars = bars_of(one_block({"mtbf": 1000, "mttr": 10}, mission=1e6))
    assert set(bars) == {"unit: failure rate", "unit: repair time"}
    for bar in bars.values():
        assert amount(bar, "lower").mean == approx(5 / 1005 - 10 / 1010, rel=1e-3)
        assert amount(bar, "higher").mean == approx(15 / 1015 - 10 / 1010, rel=1e-3)


def test_with_no_repair_it_is_of_the_unreliability():
    (bar,) = bars_of(one_block({"reliability": 0.9}, 2, crews=0)).values()
    assert amount(bar, "lower").mean == approx((1 - 0.9**0.5) ** 2 - 0.01)


def test_sampled_bars_agree_with_exact_ones_and_change_no_other_figure():
    exact = bars_of(plant(pumps=1))
    sampled = bars_of(plant(pumps=1), method="monte-carlo")
    assert sampled.keys() == exact.keys() and len(exact) == 4
    for name, bar in sampled.items():
        for side in ("lower", "higher"):
            for of in ("measure", "cost"):
                assert agrees(amount(bar, side, of), amount(exact[name], side, of).mean)
    plain, with_tornado = (
        redalloc.simulate(plant(), method="monte-carlo", tornado=n).to_dict() for n in (0, 2)
    )
    differing = {key for key in with_tornado if with_tornado[key] != plain.get(key)}
    assert differing == {"seconds", "tornado"}


def test_the_inputs_that_bear_on_the_most_loss_are_tried():
    bars = bars_of(case("gas_trains"), tornado=3, histories=40)
    assert next(iter(bars)) == "turnaround: duration"
    assert set(bars) - {"turnaround: duration"} == {
        "dehydration: failure rate",
        "dehydration: repair time",
    }
    # Six turnarounds are each 10.5 days longer.
    assert agrees(amount(bars["turnaround: duration"], "higher"), 63 / (25 * 365))


def test_a_bad_size_is_refused_and_no_loss_gets_a_note():
    with pytest.raises(redalloc.StudyError, match="tornado"):
        redalloc.simulate(plant(), tornado=-1)
    found = redalloc.simulate(one_block({"failure_rate": 0, "mttr": 1}), tornado=5).to_dict()
    assert "tornado" not in found
    assert "nothing was lost" in found["notes"][-1]


def test_the_command_has_one_by_default(tmp_path):
    (tmp_path / "plant.json").write_text(json.dumps(plant()))
    assert "drive: repair time" in run("simulate", "plant.json", cwd=tmp_path).stdout
