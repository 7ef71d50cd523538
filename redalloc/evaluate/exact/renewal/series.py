"""Many plants of blocks in series at once. A block that several of them have is solved once.

A plant is up with the product of its blocks' chances. So with the logarithm of each block's chance
in a row, one product of matrices gives every plant's.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.exact.grid import Grid
from redalloc.evaluate.exact.profile import unit_rule
from redalloc.evaluate.exact.renewal.blocks import Block, BlockCurves, block_curves
from redalloc.evaluate.exact.renewal.edges import shared_edges
from redalloc.evaluate.exact.renewal.effort import Effort
from redalloc.evaluate.exact.renewal.gates import FALLS, STAYS_UP
from redalloc.evaluate.exact.renewal.system import ROUGHNESS_ALLOWED
from redalloc.evaluate.exact.renewal.ties import changes_at_instants
from redalloc.evaluate.exact.renewal.unit import Unit, UnitSolution
from redalloc.model.measures import CAUSES
from redalloc.model.probability import Floats

_TIMES_AT_ONCE = 2048
# The grid is refined for the curves of so many of the plants.
_PLANTS_WATCHED = 16
# The blame is an integral of a polynomial, whose degree is the number of blocks that are down.
_MOST_BLAME_NODES = 8
# Stands for a chance of 0, whose logarithm the sums could not take.
_LEAST_CHANCE = 1e-290


class SeriesPlants(NamedTuple):
    """Times are in ticks."""

    blocks: Sequence[Block]
    # A row for each plant, with 1 for each of the blocks that it has.
    has: Floats
    mission: int
    discount_per_tick: float


class SeriesFigures(NamedTuple):
    """Each but the last has an entry for each plant. Times are shares of the mission."""

    downtime: Floats
    lost_value: Floats
    outages: Floats
    failures: Floats
    # For each block: the time for which PM alone keeps it down.
    planned: Floats


class SeriesSolution:
    """Without a `tolerance`, the grid follows the units' curves but not their products."""

    def __init__(
        self,
        plants: SeriesPlants,
        solutions: Mapping[Unit, UnitSolution],
        tolerance: float | None,
        effort: Effort,
    ) -> None:
        self._plants = plants
        self._solutions = solutions
        self._effort = effort
        no_marks = np.zeros(0)
        edges = shared_edges(solutions.values(), no_marks, plants.mission)
        self._grid = Grid(edges, no_marks, plants.discount_per_tick)
        while True:
            self.figures, watched = self._integrate()
            if tolerance is None:
                break
            finer = self._grid.refined_for(*watched, tolerance=ROUGHNESS_ALLOWED * tolerance)
            if finer is None:
                break
            self._grid = finer
        failures, outages = self._at_instants()
        self.figures.failures[:] += failures
        self.figures.outages[:] += outages

    def blame(self) -> Floats:
        """Return each block's part of each plant's downtime. `blame.py` has the formula."""
        has = self._plants.has
        nodes = min(int(has.sum(axis=1).max() + 1) // 2, _MOST_BLAME_NODES)
        blame = np.zeros(has.shape)
        for part, curves in self._stretches():
            down = np.array([each.down for each in curves])
            up = np.array([each.up for each in curves])
            for x, weight in zip(*unit_rule(nodes), strict=True):
                weighted = up + x * down
                others = np.exp(has @ np.log(weighted))
                blame += weight * (others * self._grid.weights[part]) @ (down / weighted).T
        return blame * has

    def _integrate(self) -> tuple[SeriesFigures, Floats]:
        """Return the figures but for what happens at instants, and the curves of some plants."""
        plants = self._plants
        has = plants.has
        downtime, lost_value, outages, failures = np.zeros((4, len(has)))
        figures = SeriesFigures(downtime, lost_value, outages, failures, np.zeros(has.shape[1]))
        watched = slice(None, None, -(-len(has) // _PLANTS_WATCHED))
        kept = []
        for part, curves in self._stretches():
            weights = self._grid.weights[part]
            own_down = np.array([each.down for each in curves])
            own_up = np.maximum([each.up for each in curves], _LEAST_CHANCE)
            log_up = has @ _logarithm(own_up, own_down)
            down = -np.expm1(log_up)
            up = np.exp(log_up)
            # The rates at which a block goes down, given that it is up.
            by_failure = np.array([each.falling[0] for each in curves]) / own_up
            by_pm = np.array([each.falling[1] for each in curves]) / own_up
            spans = up * (weights * plants.mission)
            failures = ((spans @ by_failure.T) * has).sum(axis=1)
            figures.downtime[:] += down @ weights
            figures.lost_value[:] += down @ self._grid.discounted[part]
            figures.failures[:] += failures
            figures.outages[:] += failures + ((spans @ by_pm.T) * has).sum(axis=1)
            figures.planned[:] += [each.causes[CAUSES.index("pm")] @ weights for each in curves]
            falling = [up[watched] * (has[watched] @ rates) for rates in (by_failure, by_pm)]
            kept.append(np.concatenate([down[watched], *falling]))
        return figures, np.concatenate(kept, axis=1)

    def _stretches(self) -> Iterator[tuple[slice, list[BlockCurves]]]:
        times = self._grid.times
        for start in range(0, len(times), _TIMES_AT_ONCE):
            part = slice(start, start + _TIMES_AT_ONCE)
            units = {unit: each.curves(times[part]) for unit, each in self._solutions.items()}
            yield part, [block_curves(block, units, self._effort) for block in self._plants.blocks]

    def _at_instants(self) -> Floats:
        """Return each plant's failures at instants in one row, and all its outages in another."""
        has = self._plants.has
        ticks, blocks = changes_at_instants(self._plants.blocks, self._solutions, self._effort)
        if not len(ticks):
            return np.zeros((2, len(has)))
        nothing = np.zeros((2, len(ticks)))
        falls = np.array([each.get(FALLS, 0.0) + nothing for each in blocks])
        stays = np.array([each.get(STAYS_UP, 0.0) + nothing for each in blocks])
        stays = np.maximum(stays, _LEAST_CHANCE)
        was_up = stays + falls
        all_were_up = np.exp(np.tensordot(has, np.log(was_up), 1))
        some_falls = -np.expm1(np.tensordot(has, _logarithm(stays / was_up, falls / was_up), 1))
        return (all_were_up * some_falls).sum(axis=2).T


def _logarithm(chance: Floats, complement: Floats) -> Floats:
    """Return log(chance), from whichever of the two has the digits."""
    return np.where(complement < 0.5, np.log1p(-np.minimum(complement, 0.5)), np.log(chance))
