"""Repairs and PM: queueing for a crew, starting and finishing."""

import math

from redalloc.evaluate.kernel.layout import (
    BUSY,
    FINISH,
    GAMMA,
    NEVER,
    PM,
    PM_DUE,
    PM_TIME,
    PURPOSES,
    REPAIR,
    REPAIR_TIME,
    STANDBY,
    Sim,
)
from redalloc.evaluate.kernel.rules.ageing import read_clocks, renew, working_event
from redalloc.evaluate.kernel.rules.system import change_state, restore, stop
from redalloc.evaluate.kernel.runtime.agenda import (
    PMS,
    REPAIRS,
    event,
    first_in,
    join,
    leave,
    next_tick,
    schedule,
)
from redalloc.evaluate.kernel.runtime.compiling import called, inlined
from redalloc.evaluate.kernel.runtime.variates import bits_for_tail, draw, next_bits, share, time_of
from redalloc.evaluate.kernel.tally import is_probed, job_weight, present_value


@inlined
def start_repair(sim: Sim, index: int) -> int:
    """Put a crew on a unit that is already in the state REPAIR, and return its next event."""
    unit, stream = sim.units[index], index * PURPOSES + REPAIR_TIME
    if (
        sim.full
        and sim.state[0].stretch > 1
        and is_probed(sim, unit)
        and sim.laws[stream].family <= GAMMA
    ):
        duration = time_of(sim, sim.laws[stream], _stretched(sim, next_bits(sim, stream)))
    else:
        duration = draw(sim, stream)
    sim.row[unit.repair_column] += job_weight(sim, unit) * present_value(sim)
    return _occupy_crew(sim, index, duration)


@inlined
def start_pm(sim: Sim, index: int) -> int:
    unit, stream = sim.units[index], index * PURPOSES + PM_TIME
    duration = draw(sim, stream)
    sim.row[unit.pm_column] += job_weight(sim, unit) * present_value(sim)
    sim.row[unit.count_column + 1] += job_weight(sim, unit)
    read_clocks(sim, index)
    if duration == 0:
        renew(sim, index, unit.kept_by_pm)
        return working_event(sim, index)
    stop(sim, index, PM)
    return _occupy_crew(sim, index, duration)


@inlined
def finish_job(sim: Sim, index: int) -> int:
    state, unit = sim.state[0], sim.units[index]
    kept = unit.kept_by_pm if unit.state == PM else unit.kept_by_repair
    state.free_crews += 1
    if sim.full and unit.mark:
        unit.mark = 0
        state.marked -= 1
        sim.nodes[unit.zone].marked -= 1
    restore(sim, index)
    renew(sim, index, kept)
    return working_event(sim, index)


@inlined
def age_pm_due(sim: Sim, index: int) -> int:
    state, unit = sim.state[0], sim.units[index]
    if not sim.full and state.free_crews > 0 and state.queued == 0:
        # This instant's failures are behind us and its other PMs are later in the file.
        return start_pm(sim, index)
    unit.pm_at = NEVER
    unit.pm_left = NEVER
    join(sim, PMS, index)
    return working_event(sim, index)


@inlined
def calendar_pm_due(sim: Sim, slot: int) -> int:
    index = slot - sim.plan[0].units - sim.plan[0].shocks
    unit = sim.units[index]
    if unit.state <= STANDBY and not unit.in_queue:
        join(sim, PMS, index)
    return event(sim.state[0].now + unit.interval, PM_DUE, slot)


@inlined
def assign_crews(sim: Sim) -> None:
    state, units = sim.state[0], sim.plan[0].units
    while state.free_crews > 0 and first_in(sim, REPAIRS) < units:
        index = first_in(sim, REPAIRS)
        leave(sim, index)
        change_state(sim, index, REPAIR)
        schedule(sim, index, start_repair(sim, index))
    if next_tick(sim) == state.now:
        # A repair that takes no time ends first, so that it is not blamed for PM's outage.
        return
    index = first_in(sim, PMS)
    while state.free_crews > 0 and index < units:
        unit = sim.units[index]
        behind = unit.next
        if not (sim.full and unit.only_if_redundant and sim.nodes[unit.block].margin <= 0):
            leave(sim, index)
            schedule(sim, index, start_pm(sim, index))
        index = behind


@inlined
def _occupy_crew(sim: Sim, index: int, duration: int) -> int:
    state = sim.state[0]
    state.free_crews -= 1
    sim.row[BUSY] += job_weight(sim, sim.units[index]) * min(
        duration, sim.plan[0].mission - state.now
    )
    return event(state.now + duration, FINISH, index)


@called
def _stretched(sim: Sim, bits: int) -> int:
    """Favour a long repair, once, and correct the path's weight: outages come in long repairs."""
    state = sim.state[0]
    rarity = -state.stretch * math.log(share(bits))
    state.path_weight *= state.stretch * math.exp(rarity / state.stretch - rarity)
    state.stretch = 1.0
    return bits_for_tail(math.exp(-rarity))
