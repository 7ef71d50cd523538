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
    """Return the least weight with which a lasting failure of this path began, or infinity."""
    state = sim.state[0]
    plan = sim.plan[0]
    zone = sim.nodes[state.zone]
    first = zone.first if plan.split else 0
    heaviest = math.inf
    for index in range(first, first + zone.size if plan.split else plan.units):
        unit = sim.units[index]
        escapes_tests = sim.extended and unit.state == HIDDEN and not unit.findable
        if unit.mark and (escapes_tests or sim.modes[failing_mode(sim, index)].lasts):
            if unit.entry_weight == 0:
                unit.entry_weight = state.path_weight
            heaviest = min(heaviest, unit.entry_weight)
    return heaviest
