"""The time that a unit spends in a state, as a table of polynomial cells over whole ticks."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from redalloc.evaluate.exact.renewal.collocation import (
    ATOM,
    CELL_WIDTH,
    DENSITY,
    FLAT,
    LEFT,
    RIGHT,
    TAIL,
    TERMS,
)
from redalloc.evaluate.exact.renewal.effort import OutOfReach
from redalloc.model.distributions import Distribution
from redalloc.model.probability import Floats, quantile, tails

_NODES = chebyshev.chebpts2(TERMS + 1)
_TO_COEFFICIENTS = np.linalg.inv(np.vander(_NODES, increasing=True)).T
_TO_ROUGHNESS = np.linalg.inv(chebyshev.chebvander(_NODES, TERMS))[-2:].T
# A table ends where this little probability is left.
_FAR_TAIL = 1e-17
# A cell is fitted relative to its own probability, or to this share of the table's if that is more.
_LEAST_SHARE = 1e-4
# Rounding leaves about this much noise in a probability, relative to its size.
_NOISE = 1e-14
# A cell this short has a constant density, which keeps an infinite one in bounds.
_SHORTEST_CELL = 16
_MOST_CELLS = 500
# The parameters that are times at which a density starts, ends or bends.
_CORNERS = ("location", "min", "mode", "max")


class Sojourn(NamedTuple):
    """Times are in ticks. A distribution has atoms or a density, never both."""

    cells: Floats
    # The times that have a probability of their own, each with that probability.
    atoms: tuple[tuple[int, float], ...] = ()
    # The times at which the density jumps or bends.
    corners: tuple[int, ...] = ()
    # The chance of leaving within the table, and of outlasting it.
    within: float = 0.0
    beyond: float = 0.0
    # The mean time in the state, counted up to the table's end.
    mean: float = 0.0

    @property
    def instant(self) -> float:
        """The chance that it takes no time."""
        return self.atoms[0][1] if self.atoms and self.atoms[0][0] == 0 else 0.0


NEVER_ENTERED = Sojourn(np.zeros((0, CELL_WIDTH)))


def jump(time: int, chance: float) -> Sojourn:
    """Return an exit that is taken at one time only, and in which no time is counted as spent."""
    cells = np.zeros((1, CELL_WIDTH))
    cells[0, [LEFT, RIGHT, ATOM, FLAT]] = time, time, chance, 1
    return Sojourn(cells, ((time, chance),), within=chance)


def endless(end: int) -> Sojourn:
    return _discrete([end + 1], end)


@lru_cache(maxsize=1024)
def tabulate(law: Distribution, ticks_per_time: float, end: int, tolerance: float) -> Sojourn:
    """Return a distribution up to the tick `end`. Each cell holds exactly its own probability."""
    law = law.simplest()
    if law.family in ("fixed", "empirical"):
        times = [int(min(time * ticks_per_time, end + 1) + 0.5) for time in law.standard()]
        return _discrete(times, end)
    corners = {
        name: math.floor(min(time * ticks_per_time, 1e300) + 0.5)
        for name, time in law.parameters
        if name in _CORNERS
    }
    law = law.replace(**{name: tick / ticks_per_time for name, tick in corners.items()})
    if law.simplest().family == "fixed":
        return tabulate(law, ticks_per_time, end, tolerance)
    within, beyond = map(float, tails(law, end / ticks_per_time))
    if not within:
        return endless(end)
    start = corners.get("location", corners.get("min", 0))
    last = math.ceil(min(float(quantile(law, 1.0, _FAR_TAIL)) * ticks_per_time, end))
    last = min(max(last, start + 1), corners.get("max", end))
    edges = sorted({0, last, *(tick for tick in corners.values() if tick < last)})
    cells = _fitted(law, ticks_per_time, np.array(edges, float), start, tolerance, within)
    if beyond <= _FAR_TAIL and "max" not in corners:
        edges.pop()
    mean_tails = cells[:, TAIL::2] @ (1 / np.arange(1, TERMS + 2, 2))
    mean = float(mean_tails @ (cells[:, RIGHT] - cells[:, LEFT]))
    return Sojourn(cells, (), tuple(e for e in edges if e >= start), within, beyond, mean)


def _discrete(times: list[int], end: int) -> Sojourn:
    """Return the distribution in which each of the times is equally likely."""
    ticks, counts = np.unique(np.minimum(times, end + 1), return_counts=True)
    chances = counts / len(times)
    inside = ticks <= end
    cells = np.zeros((len(ticks), CELL_WIDTH))
    cells[:, RIGHT] = np.minimum(ticks, end)
    cells[1:, LEFT] = cells[:-1, RIGHT]
    cells[:, ATOM] = chances * inside
    cells[:, FLAT] = 1
    cells[:, TAIL] = np.cumsum(counts[::-1])[::-1] / len(times)
    return Sojourn(
        cells,
        tuple(zip(ticks[inside].tolist(), chances[inside].tolist(), strict=True)),
        within=float(chances[inside].sum()),
        beyond=float(chances[~inside].sum()),
        mean=float(chances @ cells[:, RIGHT]),
    )


def _fitted(
    law: Distribution,
    ticks_per_time: float,
    edges: Floats,
    start: int,
    tolerance: float,
    within: float,
) -> Floats:
    """Split cells until a polynomial fits the distribution function in each."""
    left = edges[:-1]
    right = edges[1:]
    done = []
    while len(left):
        width = right - left
        below, above = tails(
            law, (left[:, None] + width[:, None] * (_NODES + 1) / 2) / ticks_per_time
        )
        # The probability gained since the cell's start, from whichever tail has the digits.
        gained = np.where(below[:, -1:] < 0.5, below - below[:, :1], above[:, :1] - above)
        short = width <= _SHORTEST_CELL
        gained[short] = gained[short, -1:] * (_NODES + 1) / 2
        allowed = tolerance * np.maximum(gained[:, -1], _LEAST_SHARE * within)
        allowed += _NOISE * np.minimum(below[:, -1], above[:, 0])
        fits = short | (np.abs(gained @ _TO_ROUGHNESS).sum(axis=1) <= allowed)
        done.append(_cells(left[fits], right[fits], gained[fits], above[fits, 0]))
        # A density is often singular where it starts, so cells shrink faster towards there.
        middle = np.floor(left + width / np.where(left == start, 3, 2))[~fits]
        left, right = np.append(left[~fits], middle), np.append(middle, right[~fits])
        if len(left) > _MOST_CELLS:
            raise OutOfReach(f"a {law.family} distribution with such extreme parameters")
    cells = np.concatenate(done)
    return cells[np.argsort(cells[:, LEFT])]


def _cells(left: Floats, right: Floats, gained: Floats, tail_at_left: Floats) -> Floats:
    coefficients = gained @ _TO_COEFFICIENTS
    cells = np.zeros((len(left), CELL_WIDTH))
    cells[:, LEFT] = left
    cells[:, RIGHT] = right
    cells[:, FLAT] = gained[:, -1] == 0
    slopes = coefficients[:, 1:] * np.arange(1, TERMS + 1)
    cells[:, DENSITY:TAIL] = slopes * (2 / (right - left))[:, None]
    cells[:, TAIL:] = -coefficients
    cells[:, TAIL] += tail_at_left
    return cells
