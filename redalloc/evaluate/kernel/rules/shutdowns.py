"""Shutdowns: planned stops of the whole system, which overhaul its working units."""

from redalloc.evaluate.kernel.layout import (
    HIDDEN,
    NEVER,
    PURPOSES,
    SHUTDOWN_DUE,
    SHUTDOWN_ENDS,
    STANDBY,
    Sim,
)
from redalloc.evaluate.kernel.rules.ageing import renew, set_paused, working_event
from redalloc.evaluate.kernel.rules.failures import drop_pm, reveal
from redalloc.evaluate.kernel.rules.pm import count_pm
from redalloc.evaluate.kernel.rules.system import note_change, set_shutdown
from redalloc.evaluate.kernel.runtime.agenda import event, schedule, schedule_first
from redalloc.evaluate.kernel.runtime.compiling import extension, inlined
from redalloc.evaluate.kernel.runtime.variates import draw
from redalloc.evaluate.kernel.tally import present_value


@inlined
def end_slot(sim: Sim) -> int:
    return sim.plan[0].shutdown_slots + sim.plan[0].shutdowns


@inlined
def begin_shutdowns(sim: Sim) -> None:
    plan = sim.plan[0]
    for number in range(plan.shutdowns):
        first = event(sim.shutdowns[number].first, SHUTDOWN_DUE, number)
        schedule_first(sim, plan.shutdown_slots + number, first)
    if plan.shutdowns:
        schedule_first(sim, end_slot(sim), event(NEVER, SHUTDOWN_ENDS, 0))


@extension
def shutdown_due(sim: Sim, number: int) -> int:
    state = sim.state[0]
    if not state.shutdown and state.shutdown_at != state.now:
        _shut_down(sim, number)
    return event(state.now + sim.shutdowns[number].interval, SHUTDOWN_DUE, number)


@extension
def shutdown_ends(sim: Sim, number: int) -> int:
    state = sim.state[0]
    plan = sim.plan[0]
    kept = sim.shutdowns[number].kept
    set_shutdown(sim, 0)
    state.paused = plan.pauses and state.down
    for index in range(plan.units):
        if sim.units[index].state <= STANDBY:
            if kept < 1:
                count_pm(sim, index)
            renew(sim, index, kept)
            schedule(sim, index, working_event(sim, index))
    # Starts and calls have waited for this.
    for node in range(plan.blocks):
        note_change(sim, node)
    return event(NEVER, SHUTDOWN_ENDS, number)


@inlined
def _shut_down(sim: Sim, number: int) -> None:
    state = sim.state[0]
    plan = sim.plan[0]
    state.shutdown_at = state.now
    set_shutdown(sim, number + 1)
    for index in range(plan.units):
        if sim.units[index].state == HIDDEN:
            reveal(sim, index)
        elif sim.units[index].state <= STANDBY:
            drop_pm(sim, index)
    set_paused(sim, 1)
    sim.row[sim.shutdowns[number].column] += present_value(sim)
    duration = draw(sim, plan.modes * PURPOSES + plan.shocks + number)
    schedule(sim, end_slot(sim), event(state.now + duration, SHUTDOWN_ENDS, number))
