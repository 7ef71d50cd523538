"""The outcomes of many plants in series, which a search needs. See `series.py` for the method."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.exact.renewal.blocks import Block
from redalloc.evaluate.exact.renewal.effort import Effort
from redalloc.evaluate.exact.renewal.outcomes import TOLERANCE, UnitJobs, outcome_of
from redalloc.evaluate.exact.renewal.plants import clock_of, renewal_block
from redalloc.evaluate.exact.renewal.series import SeriesFigures, SeriesPlants, SeriesSolution
from redalloc.evaluate.exact.renewal.system import SystemFigures
from redalloc.evaluate.exact.renewal.unit import Clock, Unit, UnitSolution
from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.model.plant import Plant, PlantBlock
from redalloc.model.probability import Floats

Solutions = dict[Unit, UnitSolution]
UnitSolver = Callable[[Sequence[Block], Clock, float], Solutions]

_NEGLIGIBLE = 1e-50


class _Level(NamedTuple):
    """The plants, solved to one tolerance."""

    solution: SeriesSolution
    jobs: dict[Unit, UnitJobs]


class Together:
    """Plants that differ from `like` only in their blocks. Their demand is left out.

    Each method raises `OutOfReach` if a unit cannot be solved.
    """

    def __init__(
        self,
        like: Plant,
        plants: Sequence[Sequence[PlantBlock]],
        solve_units: UnitSolver,
        tolerances: Sequence[float],
    ) -> None:
        self._clock = clock_of(like)
        self._solve_units = solve_units
        self._tolerances = tolerances
        places: dict[PlantBlock, int] = {}
        self._places = [[places.setdefault(x, len(places)) for x in each] for each in plants]
        has = np.zeros((len(plants), len(places)))
        np.put_along_axis(has, np.array(self._places), 1.0, axis=1)
        self._plants = SeriesPlants(
            [renewal_block(block, self._clock) for block in places],
            has,
            self._clock.mission,
            like.discount_force / self._clock.ticks_per_time,
        )

    @cached_property
    def _rough(self) -> _Level:
        return self._level(self._tolerances[0], refines=False)

    @property
    def rough_figures(self) -> SeriesFigures:
        """Unchecked: they may steer a search, but are never reported."""
        return self._rough.solution.figures

    def planned_downtime(self) -> list[float]:
        """Return about how much of each plant's downtime is that of PM."""
        return (self._plants.has @ self.rough_figures.planned).tolist()

    def rough_outcomes(self, plants: Sequence[Plant]) -> list[Outcome]:
        """`plants` are the same ones, whole."""
        shares = self._shares_of_blame(self._rough)
        return [self._outcome(self._rough, row, x, shares[row]) for row, x in enumerate(plants)]

    def outcomes(self, plants: Sequence[Plant]) -> list[Outcome | None]:
        """Return each outcome once two tolerances in a row agree on it, or None if none do."""
        first = self._level(self._tolerances[0])
        shares = self._shares_of_blame(first)
        rougher = [self._outcome(first, row, x, shares[row]) for row, x in enumerate(plants)]
        found: list[Outcome | None] = [None] * len(plants)
        for tolerance in self._tolerances[1:]:
            level = self._level(tolerance)
            for row, plant in enumerate(plants):
                if found[row] is None:
                    finer = self._outcome(level, row, plant, shares[row])
                    found[row] = finer if _agree(rougher[row].mean, finer.mean) else None
                    rougher[row] = finer
            if all(found):
                break
        return found

    def _level(self, tolerance: float, refines: bool = True) -> _Level:
        plants = self._plants
        solutions = self._solve_units(plants.blocks, self._clock, tolerance)
        jobs = {
            unit: UnitJobs.of(unit, solution, plants.mission, plants.discount_per_tick)
            for unit, solution in solutions.items()
        }
        refined_to = tolerance if refines else None
        return _Level(SeriesSolution(plants, solutions, refined_to, Effort(math.inf)), jobs)

    def _shares_of_blame(self, level: _Level) -> Floats:
        places = np.array(self._places)
        if places.shape[1] == 1:
            return np.ones(places.shape)
        blame = np.take_along_axis(level.solution.blame(), places, axis=1)
        return blame / np.maximum(blame.sum(axis=1, keepdims=True), 1e-300)

    def _outcome(self, level: _Level, row: int, plant: Plant, shares: Floats) -> Outcome:
        solved = level.solution.figures
        downtime = float(solved.downtime[row])
        no_marks = np.zeros(0)
        figures = SystemFigures(
            downtime=downtime,
            lost=downtime,
            lost_value=float(solved.lost_value[row]),
            short=downtime,
            outages=float(solved.outages[row]),
            failures=float(solved.failures[row]),
            causes=downtime * shares[:, None],
            down_at_marks=no_marks,
            mean_down_at_marks=no_marks,
            failures_by_marks=no_marks,
        )
        blocks = [self._plants.blocks[place] for place in self._places[row]]
        return outcome_of(plant, blocks, figures, level.jobs)


def _agree(rougher: Floats, finer: Floats) -> bool:
    """NaN, which stands for a figure that is not given, differs from nothing."""
    return not (np.abs(rougher - finer) > TOLERANCE * np.abs(finer) + _NEGLIGIBLE).any()
