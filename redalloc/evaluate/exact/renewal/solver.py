"""A plant's outcome by renewal equations, refined until two tolerances agree."""

import dataclasses
from functools import lru_cache

import numpy as np

from redalloc.evaluate.exact.renewal.blocks import units_of
from redalloc.evaluate.exact.renewal.collocation import DELAY, PM, REPAIR
from redalloc.evaluate.exact.renewal.effort import Allowance, Effort, OutOfReach
from redalloc.evaluate.exact.renewal.plants import clock_of, system_of
from redalloc.evaluate.exact.renewal.system import System, combine
from redalloc.evaluate.exact.renewal.unit import Clock, Unit, UnitSolution, solve_unit
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.statistics.outcome import Detail, Outcome, columns_of
from redalloc.model.plant import Plant
from redalloc.model.probability import Floats

# Two solutions in a row must agree this closely in every figure, and the finer one is reported.
TOLERANCE = 1e-4
# The tolerance on each panel, for each solution in turn. A figure's error is mostly 100 times less.
_PANEL_TOLERANCES = (1e-3, 3e-5, 1e-6, 3e-8)
# A point of a curve may differ this many times more, since no integral averages its error out.
_CURVE_LEEWAY = 10
# Figures closer together than this agree, whatever their size.
_NEGLIGIBLE = 1e-50
_UNITS_KEPT = 4_000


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
            solutions = self._solutions(system, clock, tolerance, on_units)
            outcome = _outcome(plant, system, solutions, tolerance, on_combining)
            if is_rough or (rougher and _agree(rougher, outcome, columns_of(plant).blame)):
                return outcome if times is not None else dataclasses.replace(outcome, detail=None)
            rougher = outcome
        raise OutOfReach(f"renewal equations that do not settle to {TOLERANCE:g} of each figure")

    def _solutions(
        self, system: System, clock: Clock, tolerance: float, effort: Effort
    ) -> dict[Unit, UnitSolution]:
        solutions = {}
        for unit, component in units_of(system.blocks).items():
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
    columns = columns_of(plant)
    mean = np.zeros(columns.size)
    # The chance of at least one is unknown, unless the expected number is 0.
    mean[[layout.FAILED, layout.REPEATS]] = np.nan if figures.failures else 0.0
    mean[layout.INTERRUPTED] = np.nan if figures.outages else 0.0
    mean[layout.DOWNTIME] = figures.downtime
    mean[layout.LOST] = figures.lost
    mean[layout.SHORT] = figures.short
    mean[layout.LOST_VALUE] = figures.lost_value
    mean[layout.OUTAGES] = figures.outages
    mean[layout.FAILURES] = figures.failures
    mean[columns.blame :] = figures.causes.sum(axis=1)
    for group in (group for block in system.blocks for group in block.groups):
        name = group.component
        size = group.size
        solution = solutions[group.unit]
        mean[columns.counts[name]] += size * solution.entries(DELAY)
        if group.unit.repair:
            repairs = solution.entries(REPAIR, system.discount_per_tick)
            mean[columns.repairs[group.source]] += size * repairs
        if group.unit.repair and not group.repaired_by_others:
            mean[layout.BUSY] += size * solution.ticks_in(REPAIR) / system.mission
        if group.unit.interval:
            mean[columns.counts[name] + 1] += size * solution.entries(PM)
            mean[columns.pms[name]] += size * solution.entries(PM, system.discount_per_tick)
        if group.unit.interval and not group.pm_by_others:
            mean[layout.BUSY] += size * solution.ticks_in(PM) / system.mission
    unreliability = np.full(len(system.marks), mean[layout.FAILED])
    curves = np.array([figures.down_at_marks, figures.mean_down_at_marks, unreliability])
    detail = Detail(
        curves, np.zeros_like(curves), figures.causes, np.zeros(0), figures.failures_by_marks
    )
    return Outcome("exact", 0, mean, np.zeros(0), np.zeros(0, np.float32), 0.0, detail)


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
