"""Fixed times in a Markov chain, by Richardson's extrapolation.

A fixed time is taken as k steps of a Poisson clock. All of a chain's fixed times share that clock,
so jobs that start together still end together, and none overtakes a shorter one. Each figure is
then a power series in 1/k, and the limit comes from a few small k.
"""

import dataclasses
import math
from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from redalloc.evaluate.exact.obstacle import TooLarge
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.statistics.outcome import Detail, Outcome
from redalloc.model.probability import Floats

STEPS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)
FEWEST_SOLUTIONS = 3
_MOST_SOLUTIONS_USED = 5
# Of each figure. A job that ends just as a test falls leaves a part that is no power series, and
# whose error is up to 50 times what the check sees. So this is 1/50 of the stated tolerance.
_AGREEMENT = 2e-6
# A point of a curve may differ this many times more.
_CURVE_LEEWAY = 10
# Once the figures have settled, the curves get so many solutions in all to do so.
_TRIES_FOR_CURVES = 3
_NEGLIGIBLE = 1e-100
_SHARES = [layout.FAILED, layout.INTERRUPTED, layout.DOWNTIME, layout.LOST, layout.SHORT]


def extrapolate(solve: Callable[[int], Outcome], blame_column: int) -> Outcome | None:
    """Return the limit of the outcomes at ever more steps, or None if they do not settle.

    It must agree with the limit without the finest solution, and that without the roughest. A
    curve has a step where the repairs after a test end, and holds NaN at points too near one.
    """
    solutions: dict[int, Outcome] = {}
    settled: list[Outcome] = []
    for steps in STEPS:
        try:
            solutions[steps] = solve(steps)
        except TooLarge:
            if not settled:
                raise
            break
        used = list(solutions)[-_MOST_SOLUTIONS_USED:]
        if len(used) < FEWEST_SOLUTIONS:
            continue
        limit, *others = (_limit(solutions, each) for each in (used, used[1:], used[:-1]))
        if not all(_agree(limit, other, blame_column) for other in others):
            continue
        settled.append(_within_range(_with_settled_points(limit, others)))
        detail = settled[-1].detail
        if not (detail and np.isnan(detail.curves).any()) or len(settled) == _TRIES_FOR_CURVES:
            break
    return settled[-1] if settled else None


def _limit(solutions: Mapping[int, Outcome], used: list[int]) -> Outcome:
    """Return the value at 1/k = 0 of the polynomial through these solutions."""
    weights = np.array([math.prod(k / (k - other) for other in used if other != k) for k in used])

    def combined(values: list[Floats]) -> Floats:
        return values[-1] + np.tensordot(weights, np.array(values) - values[-1], 1)

    outcomes = [solutions[steps] for steps in used]
    detail = None
    if details := [outcome.detail for outcome in outcomes if outcome.detail]:
        curves = combined([each.curves for each in details])
        causes = combined([each.causes for each in details])
        detail = Detail(curves, 0 * curves, causes, np.zeros(0))
    mean = combined([outcome.mean for outcome in outcomes])
    return dataclasses.replace(outcomes[-1], mean=mean, detail=detail)


def _agree(limit: Outcome, other: Outcome, blame_column: int) -> bool:
    """A part of a figure, by block or by cause, is judged against the whole."""
    downtime = limit.mean[layout.DOWNTIME]
    size = np.abs(limit.mean)
    size[blame_column:] = downtime
    size[layout.REPEATS] = size[layout.FAILURES]
    agreed = _are_close(limit.mean, other.mean, size).all()
    if limit.detail and other.detail:
        agreed &= _are_close(limit.detail.causes, other.detail.causes, downtime).all()
    return bool(agreed)


def _with_settled_points(limit: Outcome, others: list[Outcome]) -> Outcome:
    if limit.detail is None:
        return limit
    curves = limit.detail.curves
    wholes = limit.mean[[layout.DOWNTIME, layout.DOWNTIME, layout.FAILED], None]
    size = _CURVE_LEEWAY * np.maximum(curves, wholes)
    for other in filter(None, (each.detail for each in others)):
        curves = np.where(_are_close(curves, other.curves, size), curves, np.nan)
    return dataclasses.replace(limit, detail=dataclasses.replace(limit.detail, curves=curves))


def _are_close(first: Floats, second: Floats, size: Floats) -> NDArray[np.bool_]:
    return np.abs(first - second) <= _AGREEMENT * size + _NEGLIGIBLE


def _within_range(outcome: Outcome) -> Outcome:
    mean = np.maximum(outcome.mean, 0.0)
    mean[_SHARES] = np.minimum(mean[_SHARES], 1.0)
    detail = outcome.detail
    if detail:
        curves = np.clip(detail.curves, 0.0, 1.0)
        detail = dataclasses.replace(detail, curves=curves, causes=np.maximum(detail.causes, 0.0))
    return dataclasses.replace(outcome, mean=mean, detail=detail)
