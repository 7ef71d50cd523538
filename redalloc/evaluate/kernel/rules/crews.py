"""Free crews take repairs first and then PM, each in the order of its queue."""

from redalloc.evaluate.kernel.layout import PM_QUEUE, REPAIR, REPAIR_QUEUE, Sim
from redalloc.evaluate.kernel.rules.pm import start_pm
from redalloc.evaluate.kernel.rules.repairs import start_repair
from redalloc.evaluate.kernel.rules.system import change_state
from redalloc.evaluate.kernel.runtime.agenda import first_in, leave, next_tick, schedule
from redalloc.evaluate.kernel.runtime.compiling import inlined


@inlined
def assign_crews(sim: Sim) -> None:
    state = sim.state[0]
    units = sim.plan[0].units
    while state.free_crews > 0 and first_in(sim, REPAIR_QUEUE) < units:
        index = first_in(sim, REPAIR_QUEUE)
        leave(sim, index)
        change_state(sim, index, REPAIR)
        schedule(sim, index, start_repair(sim, index))
    if next_tick(sim) == state.now:
        # A repair that takes no time ends first, so that it is not blamed for PM's outage.
        return
    index = first_in(sim, PM_QUEUE)
    while state.free_crews > 0 and index < units:
        unit = sim.units[index]
        behind = unit.next
        if not (sim.full and unit.only_if_redundant and sim.nodes[unit.block].margin <= 0):
            leave(sim, index)
            schedule(sim, index, start_pm(sim, index))
        index = behind
