"""The rules of docs/model.md, as the steps of an instant.

Each step looks at the whole plant, does what is due, and says whether there was anything.
"""

from redalloc.model.components import OTHERS
from tests.reference.chance import NEVER, Number
from tests.reference.diagram import logic_is_up
from tests.reference.history import History
from tests.reference.resources import Store
from tests.reference.state import (
    DELAY,
    PM,
    REPAIR,
    RUNNING,
    SPARE,
    STANDBY,
    STARTING,
    UNREPAIRED,
    WAITING,
    Job,
    Mode,
    Unit,
)


def end_jobs(history: History) -> bool:
    ended = [job for job in history.under_way if job.unit.until <= history.horizon]
    for job in ended:
        history.under_way.remove(job)
        unit = job.unit
        if job.kind == PM:
            _renew(history, unit, unit.component.pm_restoration)
        else:
            history.seen["a repair is imperfect"] += unit.failed.keys.repair_restoration < 1
            unit.failed.restore(unit.failed.keys.repair_restoration)
            unit.failed = None
            if unit.reset_by_repair:
                unit.pm_clock = 0
            history.seen["PM is due again"] += unit.pm_clock >= unit.pm_age
        unit.enter(STANDBY if unit.group.switches else RUNNING)
    return bool(ended)


def deliver_spares(history: History) -> bool:
    acted = False
    for store in history.stores.values():
        for time in [time for time in store.deliveries if time <= history.horizon]:
            acted = True
            history.seen["an order overtakes another"] += store.deliveries.index(time) > 0
            store.deliveries.remove(time)
            if store.waiting:
                unit, since = store.waiting.pop(0)
                history.ledger.average(f"spares/{store.name}/mean_wait", history.now - since)
                _queue_repair(history, unit)
            else:
                store.on_the_shelf += 1
    return acted


def close_waits(history: History) -> None:
    """As the mission ends, count each open wait for a spare in full."""
    for store in history.stores.values():
        for (_, since), time in zip(store.waiting, sorted(store.deliveries), strict=False):
            history.seen["a wait for a spare outlasts the mission"] += 1
            history.ledger.average(f"spares/{store.name}/mean_wait", time - since)


def end_starts(history: History) -> bool:
    ready = [u for u in history.units if u.state == STARTING and u.until <= history.horizon]
    for unit in ready:
        unit.enter(RUNNING)
    return bool(ready)


def end_shutdown(history: History) -> bool:
    if history.shutdown_ends > history.horizon:
        return False
    for unit in history.units:
        if unit.working:
            _renew(history, unit, history.shutdown.restoration)
            if history.shutdown.restoration:
                _pay_for_pm(history, unit)
    history.shutdown = None
    history.shutdown_ends = NEVER
    pause_ageing(history)
    return True


def empty_a_buffer(history: History) -> bool:
    for node, tank in history.diagram.tanks.items():
        if tank.holding and not tank.level:
            history.seen["a buffer runs dry"] += 1
            tank.holding = False
            history.planned = history.ledger.input_planned.get(node, False)
            return True
    return False


def fail_units(history: History) -> bool:
    acted = False
    for unit in history.units:
        if unit.state == DELAY and unit.until <= history.horizon:
            acted = True
            _end_delay(history, unit)
        for mode in unit.modes if history.ageing and unit.working else ():
            if mode.life - mode.age <= history.chance.tolerance and history.speed(unit, mode):
                acted = True
                _fail(history, unit, mode, history.chance.random.random())
                break
    return acted


def strike_shocks(history: History) -> bool:
    due = [stream for stream in history.streams if stream.next <= history.horizon]
    for stream in due:
        stream.next += history.chance.random.expovariate(stream.rate)
        subtlety = history.chance.random.random()
        for unit, mode in stream.targets.items():
            if unit.working and not history.shutdown:
                history.seen[f"a shock strikes its {mode.keys.beta_scope}"] += 1
                _fail(history, unit, mode, subtlety)
    return bool(due)


def start_shutdown(history: History) -> bool:
    due = [each for each, calendar in history.shutdown_calendars if history.takes_turn(calendar)]
    if due and (history.shutdown or len(due) > 1):
        history.seen["a shutdown is missed"] += 1
    if history.shutdown or not due:
        return False
    history.shutdown = due[0]
    history.shutdown_ends = history.now + history.chance.draw(due[0].duration)
    history.ageing = False
    history.ledger.spend("shutdowns", due[0].cost, history.now)
    for unit in history.units:
        if unit.hidden:
            history.seen["a shutdown finds a failure"] += 1
            _find(history, unit)
        elif unit.working and history.queue.pop(unit, None):
            history.seen["a shutdown drops PM"] += 1
    return True


def run_tests(history: History) -> bool:
    found = False
    for unit in history.units:
        if history.takes_turn(unit.test_calendar) and unit.seems_working and not history.shutdown:
            history.ledger.spend("tests", unit.group.block.test.cost, history.now)
            history.seen["a test misses a failure"] += unit.hidden and not unit.testable
            if unit.hidden and unit.testable:
                history.seen["a test finds a failure"] += 1
                found = True
                _find(history, unit)
    return found


def queue_pm(history: History) -> bool:
    acted = False
    for unit in history.units:
        by_date = history.takes_turn(unit.pm_calendar) and unit.seems_working
        by_age = unit.pm_age - unit.pm_clock <= history.chance.tolerance
        by_age = by_age and unit.seems_running and history.ageing
        if (by_date or by_age) and unit not in history.queue and not history.shutdown:
            history.seen["PM falls due by date" if by_date else "PM falls due by age"] += 1
            history.queue[unit] = Job(unit, PM, unit.component.trade, history.now)
            acted = True
    return acted


def start_standby(history: History) -> bool:
    acted = False
    for group in () if history.shutdown else history.standby_groups:
        if group.backs_up and group.called == logic_is_up(group.backs_up, history.groups):
            acted = True
            group.called = not group.called
            history.note_stops()
        for unit in group.units:
            if unit.seems_running and not group.called:
                history.seen["a call ends"] += 1
                unit.enter(STANDBY)
            elif unit.state == STANDBY and group.wants_another(history.diagram.demand):
                acted = True
                _start(history, unit)
    return acted


def begin_repairs(history: History) -> bool:
    acted = False
    for job in _queued(history, REPAIR):
        if _has_crew(history, job):
            acted = True
            keys = job.unit.failed.keys
            del history.queue[job.unit]
            history.ledger.spend("repairs", keys.repair_cost, history.now)
            if job.trade in history.study.trades:
                history.ledger.average(f"trades/{job.trade}/mean_wait", history.now - job.since)
            work = history.chance.draw(keys.repair)
            if call_out := history.teams[job.trade].trade.call_out:
                history.seen["a crew is called out"] += 1
                work += history.chance.draw(call_out)
            _occupy(history, job, work)
    return acted


def begin_pm(history: History) -> bool:
    acted = False
    for job in _queued(history, PM):
        unit = job.unit
        block = unit.group.block
        if not _has_crew(history, job):
            continue
        if block.pm.only_if_redundant and unit.group.working <= block.need:
            history.seen["PM waits for redundancy"] += 1
            continue
        if unit.hidden:
            history.seen["PM finds a failure"] += 1
            _find(history, unit)
            # Its repair goes before any more PM.
            return True
        acted = True
        del history.queue[unit]
        history.seen["a trade does PM"] += job.trade in history.study.trades
        _pay_for_pm(history, unit)
        if duration := history.chance.draw(unit.pm_duration):
            history.planned = True
            _occupy(history, job, duration)
        else:
            history.seen["PM takes no time"] += 1
            _renew(history, unit, unit.component.pm_restoration)
    return acted


def pause_ageing(history: History) -> bool:
    """Stop or restart all ageing. An outage does that only if it outlasts the instant."""
    before = history.ageing
    is_up = history.diagram.up[-1]
    history.ageing = not history.shutdown and (is_up or history.study.age_while_down)
    return history.ageing != before


# The steps of one instant, in their order.
STEPS = [
    end_jobs,
    deliver_spares,
    end_starts,
    end_shutdown,
    empty_a_buffer,
    fail_units,
    strike_shocks,
    start_shutdown,
    run_tests,
    queue_pm,
    start_standby,
    begin_repairs,
    begin_pm,
    pause_ageing,
]


def _fail(history: History, unit: Unit, mode: Mode, subtlety: float) -> None:
    """Fail a working unit. A test finds it if `subtlety`, 0 to 1, is below its coverage."""
    block = unit.group.block
    history.ledger.count(f"components/{unit.component.name}/failures")
    history.seen["a later mode fails"] += mode is not unit.modes[0]
    history.seen["a part fails"] += mode.way.component != unit.component.name
    history.seen["a waiting unit fails"] += unit.state == STANDBY
    history.planned = False
    unit.failed = mode
    if mode.keys.hidden and not (block.standby and unit.seems_running):
        unit.testable = bool(block.test) and subtlety < block.test.coverage
    else:
        _find(history, unit)


def _find(history: History, unit: Unit) -> None:
    """Make a unit's failure known."""
    keys = unit.failed.keys
    if history.queue.pop(unit, None):
        history.seen["a failure drops PM"] += 1
    if keys.repair is None or not history.teams[keys.trade].crews:
        history.seen["a trade has no crews"] += bool(keys.repair and keys.trade)
        history.seen["a unit stays failed"] += 1
        unit.enter(UNREPAIRED)
    elif delay := keys.delay and history.chance.draw(keys.delay):
        history.seen["a repair is delayed"] += 1
        unit.enter(DELAY, history.now + delay)
    else:
        _end_delay(history, unit)


def _end_delay(history: History, unit: Unit) -> None:
    if spare := unit.failed.keys.spare:
        _draw_spare(history, unit, history.stores[spare])
    else:
        _queue_repair(history, unit)


def _draw_spare(history: History, unit: Unit, store: Store) -> None:
    store.deliveries.append(history.now + history.chance.draw(store.spare.lead_time))
    history.ledger.count(f"spares/{store.name}/used")
    history.ledger.average(f"spares/{store.name}/stock_outs", int(not store.on_the_shelf))
    if store.on_the_shelf:
        history.seen["a spare is in stock"] += 1
        store.on_the_shelf -= 1
        history.ledger.average(f"spares/{store.name}/mean_wait", 0)
        _queue_repair(history, unit)
    else:
        history.seen["a stock runs out" if store.level else "a spare is bought on failure"] += 1
        shared = any(other.group is not unit.group for other, _ in store.waiting)
        history.seen["two blocks wait for one spare"] += shared
        store.waiting.append((unit, history.now))
        # As in a queue for a crew, those of one instant are in file order.
        store.waiting.sort(key=lambda each: (each[1], history.units.index(each[0])))
        unit.enter(SPARE)


def _start(history: History, unit: Unit) -> None:
    standby = unit.group.block.standby
    if unit.hidden:
        history.seen["a call finds a failure"] += 1
        _find(history, unit)
        return
    running = sum(other.seems_running for other in unit.group.units)
    history.seen["a unit starts for demand"] += running >= standby.running
    unit.enter(RUNNING)
    if history.chance.random.random() < standby.start_failure:
        history.seen["a unit fails to start"] += 1
        _fail(history, unit, unit.modes[0], 0)
    elif standby.start_time:
        history.seen["a start takes time"] += 1
        unit.enter(STARTING, history.now + history.chance.number(standby.start_time))


def _queue_repair(history: History, unit: Unit) -> None:
    unit.enter(WAITING)
    history.queue[unit] = Job(unit, REPAIR, unit.failed.keys.trade, history.now)


def _queued(history: History, kind: str) -> list[Job]:
    """Return each trade's queue in turn. Jobs of one instant are in file order."""
    jobs = [job for job in history.queue.values() if job.kind == kind]
    jobs.sort(key=lambda job: (job.since, history.units.index(job.unit)))
    return [job for trade in history.teams for job in jobs if job.trade == trade]


def _has_crew(history: History, job: Job) -> bool:
    if not history.on_duty(job.trade):
        history.seen["a job waits for working hours"] += 1
        return False
    busy = sum(other.trade == job.trade for other in history.under_way)
    crews = history.teams[job.trade].crews
    history.seen["a job waits for its trade" if job.trade else "a job waits for a crew"] += (
        busy >= crews
    )
    return busy < crews


def _occupy(history: History, job: Job, duration: Number) -> None:
    history.seen["others do a job"] += job.trade == OTHERS
    history.under_way.append(job)
    end = history.teams[job.trade].finishes(history.now, duration)
    history.seen["a job pauses"] += end > history.horizon + duration
    job.unit.enter(job.kind, end)


def _pay_for_pm(history: History, unit: Unit) -> None:
    history.ledger.count(f"components/{unit.component.name}/pms")
    history.ledger.spend("pm", unit.component.pm_cost, history.now)


def _renew(history: History, unit: Unit, restoration: float) -> None:
    history.seen["PM is imperfect"] += restoration < 1
    unit.pm_clock = 0
    for mode in unit.modes:
        mode.restore(restoration)
