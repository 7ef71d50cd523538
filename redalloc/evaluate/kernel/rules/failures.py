"""What follows a unit's failure: hiding, a delay, a spare, the queue for a crew, or nothing."""

from redalloc.evaluate.kernel.layout import (
    CHANCE,
    DELAY,
    DELAY_TIME,
    FAILURE,
    HIDDEN,
    NEVER,
    PURPOSES,
    REPAIR,
    REPAIR_QUEUE,
    STANDBY,
    UNREPAIRED,
    WAITING,
    Sim,
)
from redalloc.evaluate.kernel.rules.ageing import read_clocks, start_clocks, working_event
from redalloc.evaluate.kernel.rules.chances import luck_against
from redalloc.evaluate.kernel.rules.modes import failing_mode
from redalloc.evaluate.kernel.rules.repairs import start_repair
from redalloc.evaluate.kernel.rules.spares import take_spare
from redalloc.evaluate.kernel.rules.system import change_state, stop
from redalloc.evaluate.kernel.rules.trades import queue_for_repair
from redalloc.evaluate.kernel.runtime.agenda import event, first_in, leave, schedule
from redalloc.evaluate.kernel.runtime.compiling import called, extension, inlined
from redalloc.evaluate.kernel.runtime.variates import draw
from redalloc.evaluate.kernel.tally import job_weight


@inlined
def fail(sim: Sim, index: int, mark: int) -> int:
    """Fail a working unit, whose ages are up to date, in its `mode`. Return its next event.

    `mark` is 1 for a failure that importance sampling could force, and otherwise 0.
    """
    state = sim.state[0]
    unit = sim.units[index]
    mode = sim.modes[failing_mode(sim, index)]
    if sim.full:
        unit.first_life = 0
    if sim.full and mark:
        unit.mark = 1
        state.marked += 1
        sim.nodes[unit.zone].marked += 1
    sim.row[unit.count_column] += job_weight(sim, unit)
    if sim.extended and mode.hidden and _hide(sim, index):
        return working_event(sim, index)
    drop_pm(sim, index)
    if not sim.full and mode.repairable and _finds_crew_free(sim):
        # With no standby, nothing later in this instant can come before it in the queue.
        stop(sim, index, REPAIR)
        return start_repair(sim, index)
    stop(sim, index, _first_stage(sim, index))
    return _enter_stage(sim, index)


@inlined
def life_or_delay_ends(sim: Sim, index: int) -> int:
    unit = sim.units[index]
    if not sim.full:
        return fail(sim, index, 0)
    if unit.state == DELAY:
        change_state(sim, index, WAITING)
        _seek_repair(sim, index)
        return event(NEVER, FAILURE, index)
    mode = sim.modes[failing_mode(sim, index)]
    if sim.extended:
        read_clocks(sim, index)
    mode.age = mode.life
    following = fail(sim, index, mode.has_hazard)
    if sim.extended and unit.state == HIDDEN:
        draw_coverage(sim, index)
    return following


@called
def fail_now(sim: Sim, index: int, mode: int, mark: int) -> None:
    read_clocks(sim, index)
    if sim.extended:
        sim.units[index].mode = mode
    schedule(sim, index, fail(sim, index, mark))


@extension
def reveal(sim: Sim, index: int) -> None:
    """Make a hidden failure one like any other."""
    read_clocks(sim, index)
    drop_pm(sim, index)
    change_state(sim, index, _first_stage(sim, index))
    schedule(sim, index, _enter_stage(sim, index))


@extension
def draw_coverage(sim: Sim, index: int) -> None:
    """Settle whether any test can find the failure that a unit has just hidden."""
    unit = sim.units[index]
    missed = 1 - sim.duties[unit.block].coverage
    stream = unit.mode * PURPOSES + CHANCE
    unit.findable = missed == 0 or luck_against(sim, index, stream, missed) >= missed


@inlined
def drop_pm(sim: Sim, index: int) -> None:
    """Take a unit out of the queue for PM. By age, that stays due unless its clock restarts."""
    unit = sim.units[index]
    if unit.in_queue:
        leave(sim, index)
        if sim.extended and not unit.calendar:
            unit.pm_left = 0.0


@extension
def _hide(sim: Sim, index: int) -> int:
    """Stop a unit unseen, unless it runs in a block with standby. Return whether it did."""
    unit = sim.units[index]
    if sim.nodes[unit.block].on_standby and unit.state != STANDBY:
        return 0
    stop(sim, index, HIDDEN)
    start_clocks(sim, index)
    return 1


@inlined
def _finds_crew_free(sim: Sim) -> bool:
    return sim.state[0].free_crews > 0 and first_in(sim, REPAIR_QUEUE) >= sim.plan[0].units


@inlined
def _first_stage(sim: Sim, index: int) -> int:
    mode = sim.modes[failing_mode(sim, index)]
    if not mode.repairable:
        return UNREPAIRED
    return DELAY if sim.full and mode.delayed else WAITING


@inlined
def _enter_stage(sim: Sim, index: int) -> int:
    """Begin the stage in which a known failure has put the unit, and return its next event."""
    unit = sim.units[index]
    if sim.full and unit.state == DELAY:
        unit.since = sim.state[0].now
        delay = draw(sim, failing_mode(sim, index) * PURPOSES + DELAY_TIME)
        return event(unit.since + delay, FAILURE, index)
    if unit.state == WAITING:
        _seek_repair(sim, index)
    return event(NEVER, FAILURE, index)


@inlined
def _seek_repair(sim: Sim, index: int) -> None:
    spare = sim.modes[sim.units[index].mode].spare if sim.extended else 0
    if not spare or take_spare(sim, index, spare - 1):
        queue_for_repair(sim, index)
