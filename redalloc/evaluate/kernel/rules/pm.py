"""Preventive maintenance: falling due by age or by the calendar, and starting."""

from redalloc.evaluate.kernel.layout import (
    CALENDAR_PM_DUE,
    NEVER,
    PM,
    PM_QUEUE,
    PM_TIME,
    PURPOSES,
    STANDBY,
    Sim,
)
from redalloc.evaluate.kernel.rules.ageing import read_clocks, renew, working_event
from redalloc.evaluate.kernel.rules.repairs import occupy_crew
from redalloc.evaluate.kernel.rules.system import stop
from redalloc.evaluate.kernel.runtime.agenda import event, join, schedule_first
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
    if unit.state <= STANDBY and not unit.in_queue:
        join(sim, PM_QUEUE, index)
    return event(sim.state[0].now + unit.interval, CALENDAR_PM_DUE, index)


@inlined
def age_pm_due(sim: Sim, index: int) -> int:
    state = sim.state[0]
    unit = sim.units[index]
    if not sim.full and state.free_crews > 0 and state.queued == 0:
        # This instant's failures are behind us and its other PMs are later in the file.
        return start_pm(sim, index)
    unit.pm_at = NEVER
    unit.pm_left = NEVER
    join(sim, PM_QUEUE, index)
    return working_event(sim, index)


@inlined
def start_pm(sim: Sim, index: int) -> int:
    unit = sim.units[index]
    stream = index * PURPOSES + PM_TIME
    duration = draw(sim, stream)
    sim.row[unit.pm_column] += job_weight(sim, unit) * present_value(sim)
    sim.row[unit.count_column + 1] += job_weight(sim, unit)
    read_clocks(sim, index)
    if duration == 0:
        renew(sim, index, unit.kept_by_pm)
        return working_event(sim, index)
    stop(sim, index, PM)
    return occupy_crew(sim, index, duration)
