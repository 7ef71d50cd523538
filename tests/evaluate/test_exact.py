import math

import numpy as np
import pytest
from scipy import integrate, sparse, stats

from redalloc import simulate
from redalloc.evaluate.exact.markov import transient
from tests.helpers import agrees, one_block, weibull


@pytest.mark.parametrize("mission", [1e-3, 10, 1e4, 1e12])
def test_one_repairable_unit_at_any_stiffness(mission):
    rate, mend = 1e-7, 2.0
    both = rate + mend
    result = simulate(
        one_block({"failure_rate": rate, "mttr": 1 / mend}, mission=mission), method="exact"
    )
    expected = rate / both * (1 + math.expm1(-both * mission) / (both * mission))
    assert result.unavailability.mean == pytest.approx(expected, rel=1e-9)
    assert result.unreliability.mean == pytest.approx(-math.expm1(-rate * mission), rel=1e-9)


def test_a_tiny_unreliability_keeps_its_digits():
    result = simulate(one_block({"failure_probability": 1e-6}, 5, crews=0))
    assert result.unreliability.mean == pytest.approx(1e-30, rel=1e-9, abs=0)
    assert result.unavailability.mean == pytest.approx(1e-30 / 6, rel=1e-5, abs=0)


@pytest.mark.parametrize(("shape", "count", "need"), [(0.3, 2, 1), (40, 3, 2), (2, 400, 200)])
def test_k_out_of_n_without_repair(shape, count, need):
    study = one_block({"life": weibull(shape, 700)}, count, block={"need": need})

    def down(time):
        return stats.binom.cdf(need - 1, count, math.exp(-((time / 700) ** shape)))

    area = integrate.quad(
        down, 0, 1000, points=[1, 500, 580, 700], epsabs=0, epsrel=1e-11, limit=500
    )[0]
    result = simulate(study, method="exact")
    assert result.unavailability.mean == pytest.approx(area / 1000, rel=1e-8)
    assert result.unreliability.mean == pytest.approx(down(1000), rel=1e-9)


def test_cold_standby_without_repair_is_an_erlang_life():
    result = simulate(
        one_block({"mtbf": 400}, 3, block={"standby": {"dormancy": 0}}), method="exact"
    )
    assert result.reliability.mean == pytest.approx(stats.gamma.sf(1000, 3, scale=400), rel=1e-10)


def test_an_unrepaired_block_adds_its_outage_to_those_of_a_repaired_one():
    study = one_block({"mtbf": 100, "mttr": 10})
    study["components"]["once"] = {"mtbf": 2000}
    study["blocks"]["other"] = "once"
    sampled = simulate(study, method="monte-carlo", histories=50_000)
    assert agrees(sampled.outages, simulate(study, method="exact").outages.mean)


@pytest.mark.parametrize("absorbing", [False, True])
def test_stepping_and_squaring_agree(monkeypatch, absorbing):
    rates = sparse.diags_array(
        [[1e-2] * 5, [1.0] * 4 + [0.0 if absorbing else 1.0]], offsets=[1, -1]
    ).tocsr()
    rewards, times = sparse.csr_array(np.eye(6)), np.array([0, 0.01, 3, 80, 200, 1e6])
    squared = transient.expected_rewards(rates, rewards, times)
    monkeypatch.setattr(transient, "_MAX_DENSE_STATES", 0)
    np.testing.assert_allclose(
        transient.expected_rewards(rates, rewards, times), squared, rtol=1e-8
    )


def test_a_chain_of_thousands_of_states_agrees_with_monte_carlo():
    components = {f"c{n}": {"mtbf": 300 + 50 * n, "mttr": 10 + n} for n in range(4)}
    blocks = {name: {"units": {name: 2}} for name in components}
    study = {"mission": 2000, "components": components, "blocks": blocks, "crews": 1}
    true, found = (simulate(study, method=m, histories=20_000) for m in ("exact", "monte-carlo"))
    assert agrees(found.unavailability, true.unavailability.mean)
    assert agrees(found.unreliability, true.unreliability.mean)
