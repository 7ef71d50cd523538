"""One history: the state of the plant, and the passing of time.

There is no agenda. Every clock is read to find the next instant, and then moved on to it.
"""

from collections import Counter

from redalloc.model.study import Shutdown, Study
from tests.reference.chance import NEVER, Chance, Number
from tests.reference.diagram import Diagram
from tests.reference.ledger import Ledger
from tests.reference.resources import Store, teams_of
from tests.reference.state import (
    RUNNING,
    STANDBY,
    Calendar,
    Group,
    Job,
    Mode,
    Unit,
    in_starting_order,
    shock_streams,
)


class History:
    def __init__(self, study: Study, chance: Chance) -> None:
        self.study = study
        self.chance = chance
        self.now: Number = 0
        self.groups = [Group(study, block, chance) for block in study.blocks]
        self.units = [unit for group in self.groups for unit in group.units]
        self.ageing = True
        # How often each rule has acted, which shows what a study puts to the test.
        self.seen: Counter[str] = Counter()

        self.teams = teams_of(study, self.units, chance)
        self.stores = {name: Store(name, spare) for name, spare in study.spares.items()}
        self.queue: dict[Unit, Job] = {}
        self.under_way: list[Job] = []

        self.streams = shock_streams(self.units)
        for stream in self.streams:
            stream.next = chance.random.expovariate(stream.rate)

        self.shutdown: Shutdown | None = None
        self.shutdown_ends: Number = NEVER
        self.shutdown_calendars: list[tuple[Shutdown, Calendar]] = []
        for shutdown in study.shutdowns.values():
            (interval,) = shutdown.intervals
            if interval is not None:
                first = interval if shutdown.first is None else shutdown.first
                calendar = Calendar(chance.number(first), chance.number(interval))
                self.shutdown_calendars.append((shutdown, calendar))

        self.diagram = Diagram(study, self.groups, chance)
        self.standby_groups = in_starting_order(self.groups)
        for group in self.standby_groups:
            for unit in group.units:
                if group.wants_another(self.diagram.demand):
                    unit.state = RUNNING
        self.diagram.look()

        self.ledger = Ledger(study, self.diagram, self.teams, self.stores)
        # Whether the latest stop came of PM, and not of a failure.
        self.planned = False

    @property
    def horizon(self) -> Number:
        """The latest time that is still this instant."""
        return self.now + self.chance.tolerance

    def takes_turn(self, calendar: Calendar) -> bool:
        """Say whether it falls due now, and if so turn to its next date."""
        if calendar.next > self.horizon:
            return False
        calendar.next += calendar.interval
        return True

    def on_duty(self, trade: str | None) -> bool:
        return self.teams[trade].next_on_duty(self.now) <= self.horizon

    def note_stops(self) -> None:
        self.ledger.note_stops(self.planned, bool(self.shutdown))

    def speed(self, unit: Unit, mode: Mode) -> Number:
        """Return how fast a mode of a working unit ages."""
        return unit.group.dormancy if unit.state == STANDBY and not mode.keys.hidden else 1

    def next_instant(self) -> Number:
        times = [self.shutdown_ends]
        times += [calendar.next for _, calendar in self.shutdown_calendars]
        times += [stream.next for stream in self.streams]
        times += [time for store in self.stores.values() for time in store.deliveries]
        for trade in {job.trade for job in self.queue.values()}:
            if not self.on_duty(trade):
                times.append(self.teams[trade].next_on_duty(self.now))
        if not self.shutdown:
            times.append(self.now + self.diagram.time_to_run_dry())
        for unit in self.units:
            times += [unit.until, unit.pm_calendar.next, unit.test_calendar.next]
            if self.ageing and unit.working:
                for mode in unit.modes:
                    if speed := self.speed(unit, mode):
                        times.append(self.now + self.chance.divide(mode.life - mode.age, speed))
            if self.ageing and unit.seems_running and unit not in self.queue:
                times.append(self.now + unit.pm_age - unit.pm_clock)
        return min(times)

    def move_on(self, then: Number) -> None:
        time = then - self.now
        assert time > 0
        self.ledger.pass_time(self.now, then, bool(self.shutdown))
        for job in self.under_way:
            self.ledger.note_work(self.teams[job.trade], self.now, then)
        for unit in self.units if self.ageing else ():
            if unit.working:
                for mode in unit.modes:
                    mode.age += time * self.speed(unit, mode)
            if unit.seems_running:
                unit.pm_clock += time
        self.now = then
        if not self.shutdown:
            self.diagram.pass_time(time)
