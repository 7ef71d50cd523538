"""Failures that stop a unit for far longer than is usual: hidden ones, say, beside brief trips.

Levels go by how many units are stopped, not for how long. So a path behind a rare, lasting failure
looks too light for its level, though it may hold most of the downtime. While such a failure lasts,
a path is therefore never made much heavier than it was when that began.
"""

import math

from redalloc.evaluate.kernel.layout import HIDDEN, Sim
from redalloc.evaluate.kernel.rules.modes import failing_mode
from redalloc.evaluate.kernel.runtime.compiling import called


@called
def heaviest_weight(sim: Sim) -> float:
    """Return the weight with which this path came to have so many lasting failures, or infinity.

    The zone's nth unit keeps that weight for n failures. Were it kept with the failure, a path
    whose earlier failure has ended would stay light, and its branches would multiply without end.
    """
    state = sim.state[0]
    plan = sim.plan[0]
    zone = sim.nodes[state.zone]
    first = zone.first if plan.split else 0
    end = first + zone.size if plan.split else plan.units
    lasting = 0
    for index in range(first, end):
        unit = sim.units[index]
        escapes_tests = sim.extended and unit.state == HIDDEN and not unit.findable
        if unit.mark and (escapes_tests or sim.modes[failing_mode(sim, index)].lasts):
            lasting += 1
    heaviest = math.inf
    for index in range(first, end):
        keeper = sim.units[index]
        if index >= first + lasting:
            keeper.entry_weight = 0.0
            continue
        if keeper.entry_weight == 0:
            keeper.entry_weight = state.path_weight
        heaviest = min(heaviest, keeper.entry_weight)
    return heaviest
