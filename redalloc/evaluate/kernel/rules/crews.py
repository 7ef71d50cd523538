"""Free crews take repairs first and then PM, each in the order of its queue."""

from redalloc.evaluate.kernel.layout import (
    HIDDEN,
    OTHERS_PM_QUEUE,
    OTHERS_REPAIR_QUEUE,
    PM_QUEUE,
    REPAIR,
    REPAIR_QUEUE,
    Sim,
)
from redalloc.evaluate.kernel.rules.failures import reveal
from redalloc.evaluate.kernel.rules.pm import start_pm
from redalloc.evaluate.kernel.rules.repairs import start_repair
from redalloc.evaluate.kernel.rules.system import change_state, note_change
from redalloc.evaluate.kernel.runtime.agenda import first_in, leave, next_tick, schedule
from redalloc.evaluate.kernel.runtime.compiling import extension, inlined


@inlined
def has_work_to_assign(sim: Sim) -> bool:
    state = sim.state[0]
    if sim.extended and sim.plan[0].others:
        return state.queued > 0
    return min(state.free_crews, state.queued) > 0


@inlined
def assign_crews(sim: Sim) -> None:
    has_others = sim.extended and sim.plan[0].others != 0
    _start_repairs(sim, REPAIR_QUEUE)
    if has_others:
        _start_others_repairs(sim)
    if next_tick(sim) == sim.state[0].now:
        # A repair that takes no time ends first, so that it is not blamed for PM's outage.
        return
    if _start_pms(sim, PM_QUEUE) and has_others:
        _start_others_pms(sim)


@inlined
def _has_crew(sim: Sim, queue: int) -> bool:
    return (sim.extended and queue >= OTHERS_REPAIR_QUEUE) or sim.state[0].free_crews > 0


@inlined
def _start_repairs(sim: Sim, queue: int) -> None:
    while _has_crew(sim, queue) and first_in(sim, queue) < sim.plan[0].units:
        index = first_in(sim, queue)
        leave(sim, index)
        change_state(sim, index, REPAIR)
        schedule(sim, index, start_repair(sim, index))


@inlined
def _start_pms(sim: Sim, queue: int) -> bool:
    """Return False if PM found a hidden failure, whose repair then goes before any more PM."""
    index = first_in(sim, queue)
    while _has_crew(sim, queue) and index < sim.plan[0].units:
        unit = sim.units[index]
        behind = unit.next
        if not (sim.full and unit.only_if_redundant and sim.nodes[unit.block].margin <= 0):
            if sim.extended and unit.state == HIDDEN:
                reveal(sim, index)
                note_change(sim, unit.block)
                return False
            leave(sim, index)
            schedule(sim, index, start_pm(sim, index))
        index = behind
    return True


@extension
def _start_others_repairs(sim: Sim) -> None:
    _start_repairs(sim, OTHERS_REPAIR_QUEUE)


@extension
def _start_others_pms(sim: Sim) -> None:
    _start_pms(sim, OTHERS_PM_QUEUE)
