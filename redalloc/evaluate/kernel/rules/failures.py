"""What follows a unit's failure: a delay, the queue for a crew, or nothing."""

from redalloc.evaluate.kernel.layout import (
    DELAY,
    DELAY_TIME,
    FAILURE,
    NEVER,
    PURPOSES,
    REPAIR,
    REPAIR_QUEUE,
    UNREPAIRED,
    WAITING,
    Sim,
)
from redalloc.evaluate.kernel.rules.ageing import read_clocks
from redalloc.evaluate.kernel.rules.repairs import start_repair
from redalloc.evaluate.kernel.rules.system import change_state, stop
from redalloc.evaluate.kernel.runtime.agenda import event, first_in, join, leave, schedule
from redalloc.evaluate.kernel.runtime.compiling import called, inlined
from redalloc.evaluate.kernel.runtime.variates import draw
from redalloc.evaluate.kernel.tally import job_weight


@inlined
def fail(sim: Sim, index: int, mark: int) -> int:
    """Fail a working unit whose age is up to date, and return its next event.

    `mark` is 1 for a failure that importance sampling could force, and otherwise 0.
    """
    state = sim.state[0]
    unit = sim.units[index]
    if sim.full:
        unit.first_life = 0
    if sim.full and mark:
        unit.mark = 1
        state.marked += 1
        sim.nodes[unit.zone].marked += 1
    sim.row[unit.count_column] += job_weight(sim, unit)
    if unit.in_queue:
        leave(sim, index)
    if not unit.repairable:
        stop(sim, index, UNREPAIRED)
    elif sim.full and unit.delayed:
        stop(sim, index, DELAY)
        unit.since = state.now
        delay = draw(sim, index * PURPOSES + DELAY_TIME)
        return event(state.now + delay, FAILURE, index)
    elif not sim.full and state.free_crews > 0 and first_in(sim, REPAIR_QUEUE) >= sim.plan[0].units:
        # With no standby, nothing later in this instant can come before it in the queue.
        stop(sim, index, REPAIR)
        return start_repair(sim, index)
    else:
        stop(sim, index, WAITING)
        join(sim, REPAIR_QUEUE, index)
    return event(NEVER, FAILURE, index)


@inlined
def life_or_delay_ends(sim: Sim, index: int) -> int:
    unit = sim.units[index]
    if not sim.full:
        return fail(sim, index, 0)
    if unit.state == DELAY:
        change_state(sim, index, WAITING)
        join(sim, REPAIR_QUEUE, index)
        return event(NEVER, FAILURE, index)
    unit.age = unit.life
    return fail(sim, index, unit.has_hazard)


@called
def fail_now(sim: Sim, index: int, mark: int) -> None:
    read_clocks(sim, index)
    schedule(sim, index, fail(sim, index, mark))
