"""Distributions in the form that the kernel draws from: offset + scale x a standard variate."""

import math
import threading
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.model.distributions import Distribution, unknown_family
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
        case "fixed":
            return Standard(layout.FIXED, v[0])
    raise unknown_family(law.family)


class QuantileTables:
    """The tables of the distributions met so far, end to end. Those of one shape share a table.

    `values` is only ever added to, so a stream stays valid in each later one.
    """

    def __init__(self) -> None:
        self.values = np.zeros(1)
        self._used = len(self.values)
        self._starts: dict[Standard, int] = {}
        self._lock = threading.Lock()

    def stream(self, law: Distribution, ticks_per_time: float, key: int) -> layout.Law:
        form = standardise(law)
        return layout.Law(
            family=form.family,
            table=self._start_of(_shape_of(form)),
            length=len(form.values),
            key=key,
            struck=0,
            ahead=0,
            cap=0,
            centre=0,
            excess=0,
            offset=form.offset * ticks_per_time,
            scale=form.scale * ticks_per_time,
            shape=form.shape,
        )

    def _start_of(self, shape: Standard) -> int:
        with self._lock:
            if shape not in self._starts:
                table = _table(shape)
                end = self._used + len(table)
                if end > len(self.values):
                    self.values = np.concatenate([self.values, np.zeros(end)])
                self.values[self._used : end] = table
                self._starts[shape] = self._used
                self._used = end
            return self._starts[shape]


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
