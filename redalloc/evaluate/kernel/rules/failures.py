"""How units fail: by their own life, by a common-cause shock, or on a call to start."""

from redalloc.evaluate.kernel.layout import (
    DELAY,
    DELAY_TIME,
    FAILURE,
    NEVER,
    PURPOSES,
    REPAIR,
    RUNNING,
    STANDBY,
    START,
    UNREPAIRED,
    WAITING,
    Sim,
)
from redalloc.evaluate.kernel.rules.ageing import read_clocks, start_clocks, working_event
from redalloc.evaluate.kernel.rules.jobs import start_repair
from redalloc.evaluate.kernel.rules.system import change_state, stop
from redalloc.evaluate.kernel.runtime.agenda import REPAIRS, event, first_in, join, leave, schedule
from redalloc.evaluate.kernel.runtime.compiling import called, inlined
from redalloc.evaluate.kernel.runtime.variates import draw, next_bits, share
from redalloc.evaluate.kernel.tally import is_probed, job_weight

_BIASED_START_FAILURE = 0.25


@inlined
def fail(sim: Sim, index: int, mark: int) -> int:
    """Fail a working unit whose age is up to date, and return its next event.

    `mark` is 0, or the number that importance sampling gives to a failure that it could force.
    """
    state, unit = sim.state[0], sim.units[index]
    if sim.full and mark:
        unit.mark = mark
        state.marked += 1
        sim.nodes[unit.zone].marked += 1
    sim.row[unit.count_column] += job_weight(sim, unit)
    if unit.in_queue:
        leave(sim, index)
    if not unit.repairable:
        stop(sim, index, UNREPAIRED)
    elif sim.full and unit.delayed:
        stop(sim, index, DELAY)
        delay = draw(sim, index * PURPOSES + DELAY_TIME)
        return event(state.now + delay, FAILURE, index)
    elif not sim.full and state.free_crews > 0 and first_in(sim, REPAIRS) >= sim.plan[0].units:
        # With no standby, nothing later in this instant can come before it in the queue.
        stop(sim, index, REPAIR)
        return start_repair(sim, index)
    else:
        stop(sim, index, WAITING)
        join(sim, REPAIRS, index)
    return event(NEVER, FAILURE, index)


@inlined
def life_or_delay_ends(sim: Sim, index: int) -> int:
    unit = sim.units[index]
    if not sim.full:
        return fail(sim, index, 0)
    if unit.state == DELAY:
        change_state(sim, index, WAITING)
        join(sim, REPAIRS, index)
        return event(NEVER, FAILURE, index)
    unit.age = unit.life
    return fail(sim, index, new_mark(sim, unit.zone) if unit.has_hazard else 0)


@inlined
def new_mark(sim: Sim, zone: int) -> int:
    state, keeper = sim.state[0], sim.nodes[zone]
    if not (sim.plan[0].whole_busy_period and keeper.marked):
        state.marks += 1
        keeper.mark = state.marks
    return keeper.mark


@called
def fail_now(sim: Sim, index: int, mark: int) -> None:
    read_clocks(sim, index)
    schedule(sim, index, fail(sim, index, mark))


@called
def strike(sim: Sim, shock: int) -> None:
    mark = new_mark(sim, sim.laws[sim.plan[0].units * PURPOSES + shock].zone)
    for index in range(sim.plan[0].units):
        if sim.units[index].shock == shock and sim.units[index].state <= STANDBY:
            fail_now(sim, index, mark)


@inlined
def next_shock(sim: Sim, shock: int) -> int:
    units = sim.plan[0].units
    tick = sim.state[0].now + draw(sim, units * PURPOSES + shock)
    return event(tick, FAILURE, units + shock)


@called
def start_standby(sim: Sim, node: int) -> None:
    block = sim.nodes[node]
    for index in range(block.first, block.first + block.size):
        if block.running >= block.wanted:
            return
        if sim.units[index].state != STANDBY:
            continue
        if block.start_failure > 0 and _fails_to_start(sim, index, block.start_failure):
            fail_now(sim, index, 0)
        else:
            read_clocks(sim, index)
            change_state(sim, index, RUNNING)
            start_clocks(sim, index)
            schedule(sim, index, working_event(sim, index))


@inlined
def _fails_to_start(sim: Sim, index: int, chance: float) -> bool:
    state, luck = sim.state[0], share(next_bits(sim, index * PURPOSES + START))
    biased = state.biased_starts > 0 and is_probed(sim, sim.units[index])
    if not biased or chance >= _BIASED_START_FAILURE:
        return luck < chance
    state.biased_starts -= 1
    if luck < _BIASED_START_FAILURE:
        state.path_weight *= chance / _BIASED_START_FAILURE
        return True
    state.path_weight *= (1 - chance) / (1 - _BIASED_START_FAILURE)
    return False
