"""Preventive maintenance: falling due by age or by the calendar, and starting."""

from redalloc.evaluate.kernel.layout import (
    CALENDAR_PM_DUE,
    NEVER,
    PM,
    PM_TIME,
    PURPOSES,
    Sim,
)
from redalloc.evaluate.kernel.rules.ageing import read_clocks, renew, seems_to_work, working_event
from redalloc.evaluate.kernel.rules.modes import first_mode
from redalloc.evaluate.kernel.rules.repairs import occupy_crew
from redalloc.evaluate.kernel.rules.system import stop
from redalloc.evaluate.kernel.rules.trades import queue_for_pm
from redalloc.evaluate.kernel.runtime.agenda import event, schedule_first
from redalloc.evaluate.kernel.runtime.compiling import inlined
from redalloc.evaluate.kernel.runtime.variates import draw
from redalloc.evaluate.kernel.tally import job_weight, present_value


@inlined
def begin_calendar(sim: Sim) -> None:
    plan = sim.plan[0]
    if plan.calendar:
        for index in range(plan.units):
            unit = sim.units[index]
            due = unit.first_due if unit.calendar else NEVER
            schedule_first(sim, plan.calendar_slots + index, event(due, CALENDAR_PM_DUE, index))


@inlined
def calendar_pm_due(sim: Sim, index: int) -> int:
    unit = sim.units[index]
    sim.nodes[unit.block].next_look = 0
    is_shut_down = sim.extended and sim.state[0].shutdown != 0
    if seems_to_work(sim, index) and not unit.in_queue and not is_shut_down:
        queue_for_pm(sim, index)
    return event(sim.state[0].now + unit.interval, CALENDAR_PM_DUE, index)


@inlined
def age_pm_due(sim: Sim, index: int) -> int:
    state = sim.state[0]
    unit = sim.units[index]
    if not sim.full and state.free_crews > 0 and state.queued == 0:
        # This instant's failures are behind us and its other PMs are later in the file.
        return start_pm(sim, index)
    sim.nodes[unit.block].next_look = 0
    unit.pm_at = NEVER
    unit.pm_left = NEVER
    queue_for_pm(sim, index)
    return working_event(sim, index)


@inlined
def start_pm(sim: Sim, index: int) -> int:
    unit = sim.units[index]
    duration = draw(sim, first_mode(sim, index) * PURPOSES + PM_TIME)
    count_pm(sim, index)
    read_clocks(sim, index)
    if duration == 0:
        renew(sim, index, unit.kept_by_pm)
        return working_event(sim, index)
    stop(sim, index, PM)
    return occupy_crew(sim, index, duration)


@inlined
def count_pm(sim: Sim, index: int) -> None:
    unit = sim.units[index]
    sim.row[unit.pm_column] += job_weight(sim, unit) * present_value(sim)
    sim.row[unit.count_column + 1] += job_weight(sim, unit)
