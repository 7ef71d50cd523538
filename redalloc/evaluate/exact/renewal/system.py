"""A system of independent units: its figures over the mission, from each unit's solution."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.exact.grid import Grid
from redalloc.evaluate.exact.profile import chance_short, shortfall
from redalloc.evaluate.exact.renewal import gates
from redalloc.evaluate.exact.renewal.blame import blame_shares
from redalloc.evaluate.exact.renewal.blocks import Block, block_curves, block_outputs
from redalloc.evaluate.exact.renewal.edges import shared_edges
from redalloc.evaluate.exact.renewal.effort import Effort
from redalloc.evaluate.exact.renewal.ties import outages_at_instants
from redalloc.evaluate.exact.renewal.unit import Unit, UnitSolution
from redalloc.model.logic import Logic
from redalloc.model.probability import Floats

# A rate of going down passes through the gates as the chance of doing so in a moment of this many
# ticks. It is so short that two blocks never fall in it together, to any digit that a float holds.
_MOMENT = 1e-70
# Reading a unit's polynomials, or blaming a block, takes about as long as so many sums of curves.
_PASSES_FOR_EACH = 25
# Relative to the tolerance. A Gauss rule's error is about the square of a curve's roughness.
ROUGHNESS_ALLOWED = 30
# Bounds the memory.
_TIMES_AT_ONCE = 4096
_TOO_LARGE = "so many units with so many PM dates"


class System(NamedTuple):
    """Times are in ticks."""

    blocks: Sequence[Block]
    logic: Logic
    mission: int
    demand: float | None = None
    discount_per_tick: float = 0.0
    # The ascending times of the curves.
    marks: tuple[int, ...] = ()


class SystemFigures(NamedTuple):
    """Times are shares of the mission."""

    downtime: float
    lost: float
    lost_value: float
    # In which less than the demand is delivered.
    short: float
    outages: float
    failures: float
    # `downtime` by block and cause. NaN where `blame_shares` gives none.
    causes: Floats
    # The unavailability at each mark, and its mean up to there.
    down_at_marks: Floats
    mean_down_at_marks: Floats
    failures_by_marks: Floats


class _SystemCurves(NamedTuple):
    down: Floats
    lost: Floats
    short: Floats
    falling: Floats
    # Already integrated.
    causes: Floats


def combine(
    system: System, solutions: Mapping[Unit, UnitSolution], tolerance: float, effort: Effort
) -> SystemFigures:
    """Integrate over panels in which every unit is smooth, halving any in which products aren't."""
    marks = np.array(system.marks, dtype=float)
    edges = shared_edges(solutions.values(), marks, system.mission)
    grid = Grid(edges, marks, system.discount_per_tick)
    while True:
        curves = _system_curves(system, solutions, grid, effort)
        finer = grid.refined_for(
            curves.down, curves.lost, *curves.falling, tolerance=ROUGHNESS_ALLOWED * tolerance
        )
        if finer is None:
            break
        grid = finer
    by_failure, by_pm = (curves.falling @ grid.weights * system.mission).tolist()
    tied = outages_at_instants(system.blocks, system.logic.gates, solutions, marks, effort)
    return SystemFigures(
        downtime=float(curves.down @ grid.weights),
        lost=float(curves.lost @ grid.weights),
        lost_value=float(curves.lost @ grid.discounted),
        short=float(curves.short @ grid.weights),
        outages=by_failure + by_pm + tied.outages,
        failures=by_failure + tied.failures,
        causes=curves.causes,
        # Every unit starts new, which a polynomial shows only to within rounding.
        down_at_marks=curves.down[grid.at_marks] * (marks > 0),
        mean_down_at_marks=grid.running_mean(curves.down) * (marks > 0),
        failures_by_marks=grid.running_mean(curves.falling[0]) * marks + tied.failures_by_marks,
    )


def _system_curves(
    system: System, solutions: Mapping[Unit, UnitSolution], grid: Grid, effort: Effort
) -> _SystemCurves:
    stretches = [
        _stretch(system, solutions, grid.times[part], grid.weights[part], effort)
        for start in range(0, len(grid.times), _TIMES_AT_ONCE)
        for part in [slice(start, start + _TIMES_AT_ONCE)]
    ]
    return _SystemCurves(
        down=np.concatenate([each.down for each in stretches]),
        lost=np.concatenate([each.lost for each in stretches]),
        short=np.concatenate([each.short for each in stretches]),
        falling=np.concatenate([each.falling for each in stretches], axis=1),
        causes=np.sum([each.causes for each in stretches], axis=0),
    )


def _stretch(
    system: System,
    solutions: Mapping[Unit, UnitSolution],
    ticks: Floats,
    weights: Floats,
    effort: Effort,
) -> _SystemCurves:
    count = len(solutions) + len(system.blocks)
    effort.spend_on_curves(count, len(ticks), _TOO_LARGE, _PASSES_FOR_EACH)
    units = {unit: solution.curves(ticks) for unit, solution in solutions.items()}
    blocks = [block_curves(block, units, effort) for block in system.blocks]
    changes = [
        {gates.STAYS_UP: each.up, gates.STAYS_DOWN: each.down, gates.FALLS: each.falling * _MOMENT}
        for each in blocks
    ]
    top = gates.through_gates(system.logic.gates, changes, gates.Changes(), effort)
    down = np.minimum(np.atleast_2d(top[gates.STAYS_DOWN])[0], 1.0)
    outputs = {}
    if system.demand:
        each_block = [block_outputs(each, units, system.demand, effort) for each in system.blocks]
        rule = gates.Deliveries(system.demand)
        outputs = gates.through_gates(system.logic.gates, each_block, rule, effort)
    lost = shortfall(down, outputs, system.demand)
    short = chance_short(down, outputs, system.demand)
    ups = [each.up for each in blocks]
    shares = weights * blame_shares(system.logic, ups, [each.down for each in blocks], effort)
    causes = np.array([each.causes @ share for each, share in zip(blocks, shares, strict=True)])
    return _SystemCurves(down, lost, short, top[gates.FALLS] / _MOMENT, causes)
