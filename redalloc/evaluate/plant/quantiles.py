"""Distributions in the form that the kernel draws from: offset + scale x a standard variate."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.model.distributions import Distribution
from redalloc.model.probability import Floats, quantile

_HUGE = 1e200
# Chebyshev points of a cell, through which its cubic passes.
_PLACES = (1 - np.cos(np.pi * (np.arange(4) + 0.5) / 4)) / 2
_TO_COEFFICIENTS = np.linalg.inv(np.vander(_PLACES, increasing=True)).T


class Standard(NamedTuple):
    family: int
    offset: float = 0.0
    scale: float = 1.0
    shape: float = 0.0
    values: tuple[float, ...] = ()


def standardise(law: Distribution) -> Standard:
    law = law.simplest()
    v = law.standard()
    match law.family:
        case "exponential" if v[0] == 0:
            return Standard(layout.FIXED, _HUGE)
        case "exponential":
            return Standard(layout.EXPONENTIAL, 0.0, min(1 / v[0], _HUGE))
        case "weibull":
            return Standard(layout.WEIBULL, v[2], v[1], v[0])
        case "lognormal":
            return Standard(layout.LOGNORMAL, 0.0, math.exp(min(v[0], 400.0)), v[1])
        case "normal":
            return Standard(layout.NORMAL, 0.0, v[1], v[0] / v[1])
        case "gamma":
            return Standard(layout.GAMMA, 0.0, v[1], v[0])
        case "uniform":
            return Standard(layout.UNIFORM, v[0], v[1] - v[0])
        case "triangular":
            return Standard(layout.TRIANGULAR, v[0], v[2] - v[0], (v[1] - v[0]) / (v[2] - v[0]))
        case "empirical":
            return Standard(layout.EMPIRICAL, values=v)
    return Standard(layout.FIXED, v[0])


class QuantileTables:
    """The tables of a study's distributions, end to end. Those of one shape share a table."""

    def __init__(self, laws: Iterable[Distribution]) -> None:
        parts, size = [np.zeros(1)], 1
        self._starts: dict[Standard, int] = {}
        for law in [Distribution.of("exponential", rate=1.0), *laws]:
            shape = _shape_of(standardise(law))
            if shape not in self._starts:
                self._starts[shape] = size
                parts.append(_table(shape))
                size += len(parts[-1])
        self.values = np.concatenate(parts)

    def record(self, law: Distribution, ticks_per_time: float) -> tuple[float, ...]:
        """Return the distribution as the fields of `layout.LAW`, with 0 in a stream's own."""
        form = standardise(law)
        offset, scale = form.offset * ticks_per_time, form.scale * ticks_per_time
        start = self._starts[_shape_of(form)]
        return form.family, start, len(form.values), 0, 0, 0, offset, scale, form.shape


def _shape_of(form: Standard) -> Standard:
    return form._replace(offset=0.0, scale=1.0)


@lru_cache(maxsize=256)
def _table(form: Standard) -> Floats:
    """Fit a cubic to the quantiles in each cell of each tail. Cells halve towards the far end."""
    if form.family > layout.GAMMA:
        return np.array(form.values, dtype=float)
    law = {
        layout.EXPONENTIAL: Distribution.of("exponential", rate=1.0),
        layout.WEIBULL: Distribution.of("weibull", shape=form.shape, scale=1.0),
        layout.LOGNORMAL: Distribution.of("lognormal", log_mean=0.0, log_sd=form.shape),
        layout.NORMAL: Distribution.of("normal", mean=form.shape, sd=1.0),
        layout.GAMMA: Distribution.of("gamma", shape=form.shape, scale=1.0),
    }[form.family]
    cells = np.arange(layout.CELLS_PER_OCTAVE)[:, None] + _PLACES
    octaves = 2.0 ** np.arange(-layout.OCTAVES - 1, -1)[:, None, None]
    tail = octaves * (1 + cells / layout.CELLS_PER_OCTAVE)
    times = np.stack([quantile(law, tail, 1 - tail), quantile(law, 1 - tail, tail)])
    return (np.minimum(times, _HUGE) @ _TO_COEFFICIENTS).ravel()
