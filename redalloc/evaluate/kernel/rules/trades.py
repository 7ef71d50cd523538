"""Trades: crews with queues, a call-out and working hours of their own.

They are counted from 1, since 0 stands for the general crews. Work that others do goes to a last
trade, which has a crew for each unit and is not reported.
"""

from typing import Any

from redalloc.evaluate.kernel.layout import (
    CREW_WAITS,
    FINISH,
    NEVER,
    PM,
    PM_QUEUE,
    QUEUES_OF_A_TRADE,
    REPAIR_QUEUE,
    REPAIRS_BEGUN,
    SHIFT_STARTS,
    TIME_WORKED,
    Sim,
)
from redalloc.evaluate.kernel.runtime.agenda import event, join, schedule, schedule_first
from redalloc.evaluate.kernel.runtime.compiling import extension, inlined
from redalloc.evaluate.kernel.tally import job_weight

_DAYS_IN_A_WEEK = 7


@inlined
def begin_trades(sim: Sim) -> None:
    for number in range(1, 1 + sim.plan[0].trades):
        trade = sim.trades[number - 1]
        trade.free_crews = trade.crews
        if trade.shift:
            schedule_first(sim, trade.slot, event(NEVER, SHIFT_STARTS, number))


@inlined
def queue_for_repair(sim: Sim, index: int) -> None:
    number = sim.modes[sim.units[index].mode].trade if sim.extended else 0
    join(sim, number * QUEUES_OF_A_TRADE + REPAIR_QUEUE, index)


@inlined
def queue_for_pm(sim: Sim, index: int) -> None:
    number = sim.units[index].pm_trade if sim.extended else 0
    join(sim, number * QUEUES_OF_A_TRADE + PM_QUEUE, index)


@inlined
def trade_at_work(sim: Sim, index: int) -> int:
    """Return the trade that has a unit in repair or in PM."""
    if not sim.extended:
        return 0
    unit = sim.units[index]
    return unit.pm_trade if unit.state == PM else sim.modes[unit.mode].trade


@extension
def is_at_work(sim: Sim, number: int) -> int:
    """Return whether a trade's crews take jobs now. If not, have the next shift look again."""
    trade = sim.trades[number - 1]
    if not trade.shift:
        return 1
    now = sim.state[0].now
    opening = _tick_when_worked(trade, _worked_by(trade, now) + 1) - 1
    if opening > now:
        schedule(sim, trade.slot, event(min(opening, now + NEVER), SHIFT_STARTS, number))
    return 1 if opening == now else 0


@extension
def occupy_trade(sim: Sim, index: int, number: int, duration: int) -> int:
    """Hold a crew for a job that takes so much working time, and return the job's end."""
    now = sim.state[0].now
    unit = sim.units[index]
    trade = sim.trades[number - 1]
    trade.free_crews -= 1
    if trade.column:
        weight = job_weight(sim, unit)
        left = working_time(trade, now, sim.plan[0].mission)
        sim.row[trade.column + TIME_WORKED] += weight * min(duration, left)
        if unit.state != PM:
            sim.row[trade.column + REPAIRS_BEGUN] += weight
            sim.row[trade.column + CREW_WAITS] += weight * (now - unit.queued_at)
    return event(end_of_work(trade, now, duration), FINISH, index)


@inlined
def working_time(trade: Any, since: int, until: int) -> int:
    return _worked_by(trade, until) - _worked_by(trade, since)


@inlined
def end_of_work(trade: Any, began: int, work: int) -> int:
    """Return the tick at which a job has had so much working time."""
    if trade.shift and work:
        work = _tick_when_worked(trade, _worked_by(trade, began) + work) - began
    return began + min(work, NEVER)


@inlined
def _worked_by(trade: Any, tick: int) -> int:
    """Return the working time up to a tick, counted from the first shift of the week before."""
    if not trade.shift:
        return tick
    elapsed = tick + trade.lead
    whole_days = elapsed // trade.day
    weeks = whole_days // _DAYS_IN_A_WEEK
    day = whole_days - weeks * _DAYS_IN_A_WEEK
    today = min(elapsed - whole_days * trade.day, trade.shift) if day < trade.days else 0
    return (weeks * trade.days + min(day, trade.days)) * trade.shift + today


@inlined
def _tick_when_worked(trade: Any, worked: int) -> int:
    """Return the first tick by which so much has been worked."""
    whole_shifts = (worked - 1) // trade.shift
    weeks = whole_shifts // trade.days
    whole_days = weeks * _DAYS_IN_A_WEEK + whole_shifts - weeks * trade.days
    return whole_days * trade.day + worked - whole_shifts * trade.shift - trade.lead
