"""PM that is under way or at hand. A failure just before PM is as dangerous as one during it."""

from typing import Any

from redalloc.evaluate.kernel.layout import NEVER, PM, STANDBY, Sim
from redalloc.evaluate.kernel.runtime.agenda import tick_in
from redalloc.evaluate.kernel.runtime.compiling import called, inlined

# PM is near when it is due within so many of the zone's mean repair times. Further off, it counts
# for less, since few repairs last so long.
_NEAR = 2.5
_IN_SIGHT = 8.0
_WEIGHT_IN_SIGHT = 0.1


@called
def look_ahead(sim: Sim) -> int:
    """Note each block's PM, and return the next tick at which more comes near or into sight."""
    state = sim.state[0]
    plan = sim.plan[0]
    one_block = plan.split and (state.probing or state.replaying)
    first = state.zone if one_block else 0
    edge = NEVER
    state.pm_is_near = 0
    for node in range(first, first + 1 if one_block else plan.blocks):
        zone = sim.nodes[node if plan.split else 0]
        if plan.split or node == 0:
            zone.first_lives = 0
            zone.first_pms = 0
        block = sim.nodes[node]
        if block.next_look <= state.now:
            block.next_look = _look_in_block(sim, block)
        edge = min(edge, block.next_look)
        zone.first_lives += block.own_first_lives
        zone.first_pms += block.own_first_pms
        state.pm_is_near |= block.pm_due > 0
    return edge


@inlined
def _look_in_block(sim: Sim, block: Any) -> int:
    if not _has_pm(sim, block):
        return NEVER
    now = sim.state[0].now
    near = int(_NEAR * block.longest_window)
    in_sight = int(_IN_SIGHT * block.longest_window)
    edge = NEVER
    block.in_pm = 0
    block.pm_due = 0
    block.own_first_lives = 0
    block.own_first_pms = 0
    block.nearness = _WEIGHT_IN_SIGHT
    for index in range(block.first, block.first + block.size):
        unit = sim.units[index]
        due = _pm_tick(sim, index)
        is_in_sight = due - now <= in_sight
        if due - now <= near:
            block.nearness = 1.0
        elif due < sim.plan[0].mission:
            edge = min(edge, due - (near if is_in_sight else in_sight))
        block.in_pm += unit.state == PM
        block.pm_due += is_in_sight and unit.state != PM
        if unit.first_life and not unit.calendar:
            block.own_first_lives += 1
            block.own_first_pms += is_in_sight
    return edge


@inlined
def _has_pm(sim: Sim, block: Any) -> bool:
    shortest = sim.units[block.first].interval
    for index in range(block.first + 1, block.first + block.size if sim.extended else 0):
        shortest = min(shortest, sim.units[index].interval)
    return shortest < NEVER


@inlined
def _pm_tick(sim: Sim, index: int) -> int:
    """Return when a unit's next PM is due: now if it has begun, never if the unit has failed."""
    unit = sim.units[index]
    due = unit.pm_at
    if unit.state == PM or (unit.state <= STANDBY and unit.in_queue):
        due = sim.state[0].now
    elif unit.state > STANDBY:
        due = NEVER
    elif unit.calendar:
        due = tick_in(sim, sim.plan[0].calendar_slots + index)
    # Far beyond any look ahead.
    return due if due < sim.plan[0].mission else 16 * NEVER
