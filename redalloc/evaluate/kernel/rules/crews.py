"""Free crews take repairs first and then PM, each in the order of its trade's queue."""

from redalloc.evaluate.kernel.layout import (
    HIDDEN,
    PM_QUEUE,
    QUEUES_OF_A_TRADE,
    REPAIR,
    REPAIR_QUEUE,
    Sim,
)
from redalloc.evaluate.kernel.rules.failures import reveal
from redalloc.evaluate.kernel.rules.pm import start_pm
from redalloc.evaluate.kernel.rules.repairs import start_repair
from redalloc.evaluate.kernel.rules.system import change_state, note_change
from redalloc.evaluate.kernel.rules.trades import is_at_work
from redalloc.evaluate.kernel.runtime.agenda import first_in, leave, next_tick, schedule
from redalloc.evaluate.kernel.runtime.compiling import inlined


@inlined
def has_work_to_assign(sim: Sim) -> bool:
    state = sim.state[0]
    if sim.extended and sim.plan[0].trades:
        return state.queued > 0
    return min(state.free_crews, state.queued) > 0


@inlined
def assign_crews(sim: Sim) -> None:
    trades = 1 + sim.plan[0].trades if sim.extended else 1
    for trade in range(trades):
        _start_repairs(sim, trade)
    # A repair that takes no time ends first, so that it is not blamed for PM's outage.
    if next_tick(sim) == sim.state[0].now or not sim.state[0].queued:
        return
    for trade in range(trades):
        if not _start_pms(sim, trade):
            return


@inlined
def _has_crew(sim: Sim, trade: int) -> bool:
    if sim.extended and trade:
        return sim.trades[trade - 1].free_crews > 0 and is_at_work(sim, trade) != 0
    return sim.state[0].free_crews > 0


@inlined
def _start_repairs(sim: Sim, trade: int) -> None:
    queue = trade * QUEUES_OF_A_TRADE + REPAIR_QUEUE
    while first_in(sim, queue) < sim.plan[0].units and _has_crew(sim, trade):
        index = first_in(sim, queue)
        leave(sim, index)
        change_state(sim, index, REPAIR)
        schedule(sim, index, start_repair(sim, index))


@inlined
def _start_pms(sim: Sim, trade: int) -> bool:
    """Return False if PM found a hidden failure, whose repair then goes before any more PM."""
    index = first_in(sim, trade * QUEUES_OF_A_TRADE + PM_QUEUE)
    while index < sim.plan[0].units and _has_crew(sim, trade):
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
