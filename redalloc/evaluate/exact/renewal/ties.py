"""Outages that start at an instant with a probability of its own, such as a shared PM date.

Several units may stop at such an instant while others return, so a rate cannot count them. The
chance that the system is up just before and down just after is worked out directly.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.exact.renewal.blocks import Block, block_curves
from redalloc.evaluate.exact.renewal.collocation import NUDGE
from redalloc.evaluate.exact.renewal.effort import Effort
from redalloc.evaluate.exact.renewal.gates import (
    FALLS,
    RISES,
    STAYS_DOWN,
    STAYS_UP,
    Chances,
    Changes,
    through_gates,
)
from redalloc.evaluate.exact.renewal.instants import Step
from redalloc.evaluate.exact.renewal.unit import Unit, UnitSolution
from redalloc.model.logic import Gate
from redalloc.model.probability import Floats


class Outages(NamedTuple):
    """Expected numbers: of all outages, and of those that a failure starts."""

    outages: float
    failures: float
    # Those of the failures that come before each mark.
    failures_by_marks: Floats


def outages_at_instants(
    blocks: Sequence[Block],
    gates: Sequence[Gate],
    solutions: Mapping[Unit, UnitSolution],
    marks: Floats,
    effort: Effort,
) -> Outages:
    ticks, each_block = changes_at_instants(blocks, solutions, effort)
    system = through_gates(gates, each_block, Changes(), effort) if len(ticks) else {}
    if FALLS not in system:
        return Outages(0.0, 0.0, 0 * marks)
    failures, outages = system[FALLS].sum(axis=1).tolist()
    return Outages(outages, failures, (ticks < marks[:, None]) @ system[FALLS][0])


def changes_at_instants(
    blocks: Sequence[Block], solutions: Mapping[Unit, UnitSolution], effort: Effort
) -> tuple[Floats, list[Chances]]:
    """Return the ticks at which any unit has a step, and each block's changes at them."""
    ticks = np.unique([step.tick for each in solutions.values() for step in each.steps])
    if not len(ticks):
        return ticks, []
    before = {unit: solution.curves(ticks - NUDGE) for unit, solution in solutions.items()}
    units = {
        unit: _changes(each.steps, ticks, before[unit].down) for unit, each in solutions.items()
    }
    each_block = []
    for block in blocks:
        if not any(solutions[group.unit].steps for group in block.groups):
            steady = block_curves(block, before, effort)
            each_block.append({STAYS_UP: steady.up, STAYS_DOWN: steady.down})
            continue
        members = [units[group.unit] for group in block.groups for _ in range(group.size)]
        gate = Gate(block.need, tuple(range(len(members))))
        each_block.append(through_gates([gate], members, Changes(), effort))
    return ticks, each_block


def _changes(steps: list[Step], ticks: Floats, down: Floats) -> Chances:
    """Return the chance of each change at each tick, in two rows. `down` is from just before.

    Jobs end and units fail before PM starts. The first row stops there, and the second is after PM.
    """
    falls, rises = np.zeros((2, 2, len(ticks)))
    for step in steps:
        place = np.searchsorted(ticks, step.tick)
        falls[:, place] = step.fails, step.fails + step.pm
        rises[:, place] = step.returns, step.returns - step.pm_on_return
    chances = {STAYS_UP: 1 - down - falls, FALLS: falls, RISES: rises, STAYS_DOWN: down - rises}
    return {change: np.maximum(chance, 0.0) for change, chance in chances.items() if chance.any()}
