"""The times at which an exact method works, and integrals over the mission."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from redalloc.model.plant import FailureMode, PlantBlock
from redalloc.model.probability import Floats, quantile

NODES_IN_A_PANEL = 12
_NODES, _WEIGHTS = legendre.leggauss(NODES_IN_A_PANEL)
# From a panel's values to its two highest Legendre coefficients, which bound its error.
_TO_ROUGHNESS = (legendre.legvander(_NODES, NODES_IN_A_PANEL - 1) * _WEIGHTS[:, None])[
    :, -2:
] * NODES_IN_A_PANEL
_TOLERANCE = 1e-7
_JUST_BEFORE = 1 - 1e-14
_MOST_HALVINGS = 60
_PANELS_FOR_AGEING = 12


class Grid:
    """Gauss-Legendre panels over the mission.

    `times` holds their nodes, the mission's end, a curve's `marks`, and the moment before each.
    """

    def __init__(self, edges: Floats, marks: Floats, force: float) -> None:
        self.edges = edges
        self.marks = marks
        self.force = force
        self.mission = float(edges[-1])
        half = np.diff(edges)[:, None] / 2
        nodes = (edges[:-1, None] + half * (1 + _NODES)).ravel()
        self.end = len(nodes)
        # Nothing happens at the mission's last instant.
        last = self.mission * _JUST_BEFORE
        self.times = np.concatenate([nodes, [last], np.minimum(marks, last), marks * _JUST_BEFORE])
        self.at_marks = slice(self.end + 1, self.end + 1 + len(marks))
        self.before_marks = slice(self.at_marks.stop, None)
        self.weights = np.zeros(len(self.times))
        self.weights[: self.end] = (half * _WEIGHTS).ravel() / self.mission
        self.discounted = self.weights * np.exp(-force * self.times)
        self._finer: dict[bytes, Grid] = {}

    def running_mean(self, values: Floats) -> Floats:
        """Return the mean of `values` from time 0 up to each mark."""
        panels = (values * self.weights)[: self.end].reshape(-1, NODES_IN_A_PANEL).sum(axis=1)
        totals = np.append(0.0, np.cumsum(panels))[np.searchsorted(self.edges, self.marks)]
        start = values[self.at_marks].copy()
        return np.divide(totals * self.mission, self.marks, out=start, where=self.marks > 0)

    def refined_for(self, *curves: Floats, tolerance: float = _TOLERANCE) -> "Grid | None":
        """Return a grid with the panels halved in which a curve is rough, or None if none is."""
        widths = np.diff(self.edges) / self.mission
        rough = np.zeros(len(widths), bool)
        for values in curves:
            error = np.abs(values[: self.end].reshape(-1, NODES_IN_A_PANEL) @ _TO_ROUGHNESS).sum(
                axis=1
            )
            rough |= error * widths > tolerance * (values @ self.weights) + 1e-300
        rough &= widths > 1e-12
        if not rough.any() or len(widths) > 20_000:
            return None
        key = rough.tobytes()
        if key not in self._finer:
            middles = (self.edges[:-1] + self.edges[1:])[rough] / 2
            self._finer[key] = Grid(np.union1d(self.edges, middles), self.marks, self.force)
        return self._finer[key]


class _Needs(NamedTuple):
    """What some blocks ask of a grid."""

    # How many times the panels halve towards time 0.
    depth: int
    # Whether some life has a hazard that may change quickly near time 0.
    ages: bool
    # The times at which some life has a step or a kink.
    breaks: frozenset[float]


def mission_grid(
    blocks: Iterable[PlantBlock], mission: float, force: float, marks: tuple[float, ...] = ()
) -> Grid:
    """Return panels that shrink towards time 0 and break wherever a life has a step or a kink."""
    each = {_needs(block, mission) for block in blocks}
    needs = _Needs(
        depth=max(one.depth for one in each),
        ages=any(one.ages for one in each),
        breaks=frozenset().union(*(one.breaks for one in each)),
    )
    return _grid(needs, mission, force, marks)


@lru_cache(maxsize=256)
def _grid(needs: _Needs, mission: float, force: float, marks: tuple[float, ...]) -> Grid:
    """Plants with the same needs share one grid, and so their blocks' solutions."""
    edges = [0.0, *needs.breaks, *(mission * 2.0**-step for step in range(needs.depth + 1))]
    if needs.ages:
        edges += [mission * 4.0**-step for step in range(_PANELS_FOR_AGEING)]
    ordered = np.array(sorted(marks), dtype=float)
    return Grid(np.union1d(edges, ordered), ordered, force)


@lru_cache(maxsize=20_000)
def shortest_time(block: PlantBlock, mission: float) -> float:
    """Return the shortest mean time that is not 0. A unit's modes count as one life."""
    means = [block.standby.start_time] if block.standby else []
    for group in block.equipment:
        means += [law.mean for mode in group.modes for law in (mode.repair, mode.delay) if law]
        lives = [mode.life.mean for mode in group.modes]
        means.append(min(lives) / len(lives))
    return min((mean for mean in means if mean > 0), default=mission)


@lru_cache(maxsize=20_000)
def _needs(block: PlantBlock, mission: float) -> _Needs:
    modes = [(mode, group.initial_age) for group in block.equipment for mode in group.modes]
    breaks = (time - age for mode, age in modes for time in _breaks(mode))
    halvings = math.log2(max(8 * mission / shortest_time(block, mission), 2))
    return _Needs(
        depth=min(math.ceil(halvings), _MOST_HALVINGS),
        ages=any(mode.life.simplest().family != "exponential" for mode, _ in modes),
        breaks=frozenset(time for time in breaks if 0 < time < mission),
    )


def _breaks(part: FailureMode) -> list[float]:
    life = part.life.simplest()
    if life.family == "exponential" or part.beta_factor >= 1:
        return []
    if life.family in ("fixed", "uniform", "triangular", "empirical"):
        times = list(life.standard())
    else:
        times = [life.standard()[2]] if life.family == "weibull" else []
        # A narrow distribution could hide between a panel's last node and its edge.
        early, middle, late = quantile(life, [1e-13, 0.5, 1 - 1e-13])
        if late < 10 * early:
            times += [early, middle, late]
    return [time / (1 - part.beta_factor) for time in times]
