"""How often a life ends within a mission, when repairs, PM and shutdowns all renew it."""

import math
from typing import NamedTuple

import numpy as np

from redalloc.faulttree.causes import Hazard
from redalloc.model.probability import Floats

_STEPS = 512
# With more lives than this in a span, the grid is too coarse, and the long-run rate is right.
_MANY_LIVES = 40


class Renewals(NamedTuple):
    """Expected numbers in a span of running time."""

    failures: float
    # Those at the age limit.
    pms: float


def renewals(hazard: Hazard, span: float, age_limit: float, every: float) -> Renewals:
    """It is also renewed at `age_limit`, and at each multiple of `every`. Either may be inf."""
    if every >= span:
        return _in_span(hazard, span, age_limit)
    new = hazard._replace(initial_age=0.0)
    whole, rest = divmod(span, every)
    first = _in_span(hazard, every, age_limit)
    later = _in_span(new, every, age_limit)
    last = _in_span(new, rest, age_limit) if rest else Renewals(0.0, 0.0)
    return Renewals(
        first.failures + (whole - 1) * later.failures + last.failures,
        first.pms + (whole - 1) * later.pms + last.pms,
    )


def mean_failed(hazard: Hazard, span: float) -> float:
    """Return the share of a span for which a life that is never renewed has ended."""
    return float(hazard.tails(_middles(span))[0].mean())


def _middles(span: float) -> Floats:
    return (np.arange(_STEPS) + 0.5) * (span / _STEPS)


def _in_span(hazard: Hazard, span: float, age_limit: float) -> Renewals:
    """Solve the renewal equation, with each life rounded to the nearest step of a grid."""
    new = hazard._replace(initial_age=0.0)
    longest = min(age_limit, span)
    mean_life = longest * (1 - mean_failed(new, longest))
    if span > _MANY_LIVES * mean_life:
        return _in_the_long_run(new, span, age_limit)
    step = span / _STEPS
    starts = step * np.arange(_STEPS + 1)
    first = _lengths(hazard, starts + step / 2, age_limit)
    later = _lengths(new, starts + step / 2, age_limit)
    renewed = np.zeros(_STEPS + 1)
    for at in range(_STEPS + 1):
        renewed[at] = (first[at] + renewed[:at] @ later[at:0:-1]) / (1 - later[0])
    left = span - starts
    failures = _failed(hazard, longest) + renewed @ new.tails(np.minimum(left, age_limit))[0]
    if age_limit >= span:
        return Renewals(float(failures), 0.0)
    # Half a step to spare, so that PM at the very end of the span is not counted by rounding.
    in_time = renewed[left > age_limit + step / 2].sum()
    pms = 1 - _failed(hazard, age_limit) + in_time * (1 - _failed(new, age_limit))
    return Renewals(float(failures), float(pms))


def _in_the_long_run(hazard: Hazard, span: float, age_limit: float) -> Renewals:
    whole_life = hazard.life.mean / (1 - hazard.beta_factor)
    if age_limit > _MANY_LIVES * whole_life or math.isinf(age_limit):
        return Renewals(span / whole_life, 0.0)
    lives = span / (age_limit * (1 - mean_failed(hazard, age_limit)))
    failed = _failed(hazard, age_limit)
    return Renewals(lives * failed, lives * (1 - failed))


def _lengths(hazard: Hazard, ends: Floats, age_limit: float) -> Floats:
    """Return the chance that a life ends, by failure or by PM, in each step up to these ends."""
    ended = np.where(ends < age_limit, hazard.tails(ends)[0], 1.0)
    return np.diff(ended, prepend=0.0)


def _failed(hazard: Hazard, time: float) -> float:
    return float(hazard.tails(np.array([time]))[0][0])
