"""A plant's outcome by renewal equations, refined until two tolerances agree."""

import dataclasses
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from redalloc.evaluate.exact.renewal.blocks import Block, units_of
from redalloc.evaluate.exact.renewal.effort import Allowance, Effort, OutOfReach
from redalloc.evaluate.exact.renewal.outcomes import TOLERANCE, UnitJobs, outcome_of
from redalloc.evaluate.exact.renewal.plants import clock_of, system_of
from redalloc.evaluate.exact.renewal.system import System, combine
from redalloc.evaluate.exact.renewal.together import Solutions, Together
from redalloc.evaluate.exact.renewal.unit import Clock, Unit, UnitSolution, solve_unit
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.statistics.outcome import Detail, Outcome, columns_of
from redalloc.model.plant import Plant, PlantBlock
from redalloc.model.probability import Floats

# The tolerance on each panel, for each solution in turn. A figure's error is mostly 100 times less.
_PANEL_TOLERANCES = (1e-3, 3e-5, 1e-6, 3e-8)
# A point of a curve may differ this many times more, since no integral averages its error out.
_CURVE_LEEWAY = 10
# Figures closer together than this agree, whatever their size.
_NEGLIGIBLE = 1e-50
_UNITS_KEPT = 8_000


class RenewalSolver:
    """It keeps each unit's solution, so a component with a PM interval is solved only once."""

    def __init__(self) -> None:
        self._unit = lru_cache(_UNITS_KEPT)(_solve_or_refuse)

    def solve(
        self,
        plant: Plant,
        times: tuple[float, ...] | None,
        allowance: Allowance,
        is_rough: bool = False,
    ) -> Outcome:
        """Return the outcome of a plant of independent units, or raise `OutOfReach`.

        Its unreliability is NaN, and so is the blame in large logic that shares blocks. A rough
        outcome is the first solution, unchecked: it may steer a search, but is never reported.
        """
        clock = clock_of(plant)
        system = system_of(plant, clock, times or ())
        on_units = Effort(allowance.units)
        on_combining = Effort(allowance.combining)
        rougher = None
        for tolerance in _PANEL_TOLERANCES:
            solutions = self._solutions(system.blocks, clock, tolerance, on_units)
            outcome = _outcome(plant, system, solutions, tolerance, on_combining)
            if is_rough or (rougher and _agree(rougher, outcome, columns_of(plant).blame)):
                return outcome if times is not None else dataclasses.replace(outcome, detail=None)
            rougher = outcome
        raise OutOfReach(f"renewal equations that do not settle to {TOLERANCE:g} of each figure")

    def together(
        self, like: Plant, plants: Sequence[Sequence[PlantBlock]], most_work: float
    ) -> Together:
        """Solve plants in series all at once. `most_work` is for each block."""

        def solve_units(blocks: Sequence[Block], clock: Clock, tolerance: float) -> Solutions:
            solutions: Solutions = {}
            for block in blocks:
                solutions |= self._solutions([block], clock, tolerance, Effort(most_work))
            return solutions

        return Together(like, plants, solve_units, _PANEL_TOLERANCES)

    def _solutions(
        self, blocks: Sequence[Block], clock: Clock, tolerance: float, effort: Effort
    ) -> dict[Unit, UnitSolution]:
        solutions = {}
        for unit, component in units_of(blocks).items():
            solution = self._unit(unit, clock, tolerance, effort.limit)
            if isinstance(solution, str):
                raise OutOfReach(solution, component)
            # A solution that was kept counts too, so that nothing depends on what came before.
            effort.spend(solution.work, "so many units with so many PM dates")
            solutions[unit] = solution
        return solutions


def _solve_or_refuse(
    unit: Unit, clock: Clock, tolerance: float, most_work: float
) -> UnitSolution | str:
    try:
        return solve_unit(unit, clock, tolerance, most_work)
    except OutOfReach as refusal:
        return refusal.words


def _outcome(
    plant: Plant,
    system: System,
    solutions: dict[Unit, UnitSolution],
    tolerance: float,
    effort: Effort,
) -> Outcome:
    figures = combine(system, solutions, tolerance, effort)
    jobs = {
        unit: UnitJobs.of(unit, solution, system.mission, system.discount_per_tick)
        for unit, solution in solutions.items()
    }
    outcome = outcome_of(plant, system.blocks, figures, jobs)
    unreliability = np.full(len(system.marks), outcome.mean[layout.FAILED])
    curves = np.array([figures.down_at_marks, figures.mean_down_at_marks, unreliability])
    detail = Detail(
        curves, np.zeros_like(curves), figures.causes, np.zeros(0), figures.failures_by_marks
    )
    return dataclasses.replace(outcome, detail=detail)


def _agree(rougher: Outcome, finer: Outcome, blame_column: int) -> bool:
    """Parts of the unavailability, by block or by time, are judged against the whole at least."""
    assert rougher.detail and finer.detail
    downtime = finer.mean[layout.DOWNTIME]
    size = np.abs(finer.mean)
    size[blame_column:] = downtime
    curve_size = _CURVE_LEEWAY * np.maximum(finer.detail.curves, downtime)
    return not (
        _differ(rougher.mean, finer.mean, size)
        or _differ(rougher.detail.curves, finer.detail.curves, curve_size)
    )


def _differ(first: Floats, second: Floats, size: Floats) -> bool:
    """NaN, which stands for a figure that is not given, differs from nothing."""
    return bool((np.abs(first - second) > TOLERANCE * size + _NEGLIGIBLE).any())
