"""One history, played straight from the rules of docs/model.md.

There is no agenda. Every clock is read to find the next instant, every clock is moved on to it,
and then each step of the instant looks at everything.
"""

from collections import Counter

from redalloc.model.study import Shutdown, Study
from tests.reference.chance import NEVER, Chance, Number
from tests.reference.diagram import Diagram, logic_is_up
from tests.reference.ledger import Figures, Ledger
from tests.reference.state import (
    DELAY,
    PM,
    REPAIR,
    RUNNING,
    STANDBY,
    STARTING,
    UNREPAIRED,
    WAITING,
    Calendar,
    Group,
    Job,
    Mode,
    Unit,
    crews_of,
    shock_streams,
)

MOST_ROUNDS = 1000


class EndlessInstant(Exception):
    """The rules never let time move on."""


class History:
    def __init__(self, study: Study, chance: Chance) -> None:
        self.study = study
        self.chance = chance
        self.now: Number = 0
        # How often the steps of this instant have been played.
        self.rounds = 0
        self.groups = [Group(study, block, chance) for block in study.blocks]
        self.units = [unit for group in self.groups for unit in group.units]
        self.crews = crews_of(study, self.units)
        self.queue: list[Job] = []
        self.under_way: list[Job] = []
        # How often each rule has acted, which shows what a study puts to the test.
        self.seen: Counter[str] = Counter()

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
        self.standby_groups = self._in_starting_order()
        for group in self.standby_groups:
            for unit in group.units:
                if group.wants_another(self.diagram.demand):
                    unit.state = RUNNING
        self.ledger = Ledger(study, self.diagram, self.crews[None])

    def _in_starting_order(self) -> list[Group]:
        """Return the ordinary standby blocks, and then each backup before those that back it up."""
        ordinary = [group for group in self.groups if group.block.standby and not group.backs_up]

        def depth(group: Group) -> int:
            if not group.backs_up:
                return 0
            return 1 + max(depth(self.groups[node]) for node in group.backs_up.named_blocks)

        return ordinary + sorted((group for group in self.groups if group.backs_up), key=depth)

    def play(self) -> Figures:
        mission = self.chance.number(self.study.mission)
        self.note_stops(planned=False)
        while not self.has_come(mission):
            self.rounds += 1
            if self.rounds > MOST_ROUNDS:
                raise EndlessInstant(self.now)
            self.play_instant()
            self.move_on(min(self.next_instant(), mission))
        return self.ledger.figures

    # Time

    def has_come(self, time: Number) -> bool:
        return time <= self.now + self.chance.tolerance

    def takes_turn(self, calendar: Calendar) -> bool:
        """Say whether it falls due now, and if so turn to its next date."""
        if not self.has_come(calendar.next):
            return False
        calendar.next += calendar.interval
        return True

    @property
    def ageing(self) -> bool:
        return not self.shutdown and (self.study.age_while_down or self.diagram.up[-1])

    def speed(self, unit: Unit, mode: Mode) -> Number:
        """Return how fast a mode of a working unit ages."""
        return unit.group.dormancy if unit.state == STANDBY and not mode.keys.hidden else 1

    def next_instant(self) -> Number:
        times = [self.shutdown_ends]
        times += [calendar.next for _, calendar in self.shutdown_calendars]
        times += [stream.next for stream in self.streams]
        if not self.shutdown:
            times.append(self.now + self.diagram.time_to_run_dry())
        for unit in self.units:
            times += [unit.until, unit.pm_calendar.next, unit.test_calendar.next]
            if self.ageing and unit.working:
                for mode in unit.modes:
                    if speed := self.speed(unit, mode):
                        times.append(self.now + self.chance.divide(mode.life - mode.age, speed))
            if self.ageing and unit.seems_running and not self.is_queued(unit):
                times.append(self.now + unit.pm_age - unit.pm_clock)
        return max(min(times), self.now)

    def move_on(self, then: Number) -> None:
        if self.has_come(then):
            return
        time = then - self.now
        self.ledger.pass_time(self.now, then, bool(self.shutdown))
        for unit in self.units if self.ageing else ():
            if unit.working:
                for mode in unit.modes:
                    mode.age += time * self.speed(unit, mode)
            if unit.seems_running:
                unit.pm_clock += time
        self.now = then
        self.rounds = 0
        if not self.shutdown:
            self.diagram.pass_time(time)

    def play_instant(self) -> None:
        """Play each step once. What then falls due at once is played in a further round."""
        self.end_jobs()
        self.end_shutdown()
        self.run_dry()
        self.fail_units()
        self.strike_shocks()
        self.start_shutdown()
        self.test_units()
        self.queue_pm()
        self.start_standby()
        self.note_stops(planned=False)
        while self.assign_crews():
            self.start_standby()
            self.note_stops(planned=True)

    def note_stops(self, planned: bool) -> None:
        self.ledger.note_stops(planned, bool(self.shutdown))

    def run_dry(self) -> None:
        diagram = self.diagram
        dry = [n for n, tank in diagram.tanks.items() if not tank.level and diagram.up[n]]
        dry = [n for n in dry if not diagram.up[diagram.gates[n].inputs[0]]]
        if dry:
            self.seen["a buffer runs dry"] += 1
            self.ledger.note_dry(dry, bool(self.shutdown))

    # Failures

    def fail_units(self) -> None:
        for unit in self.units:
            if unit.state == DELAY and self.has_come(unit.until):
                self.queue_repair(unit)
            for mode in unit.modes:
                worn_out = mode.life - mode.age <= self.chance.tolerance
                if worn_out and unit.working and not self.shutdown:
                    self.fail(unit, mode, self.chance.random.random())

    def strike_shocks(self) -> None:
        for stream in self.streams:
            if self.has_come(stream.next):
                stream.next += self.chance.random.expovariate(stream.rate)
                subtlety = self.chance.random.random()
                for unit, mode in stream.targets.items():
                    if unit.working and not self.shutdown:
                        self.seen[f"a shock strikes its {mode.keys.beta_scope}"] += 1
                        self.fail(unit, mode, subtlety)

    def fail(self, unit: Unit, mode: Mode, subtlety: float) -> None:
        """Fail a working unit. A test finds it if `subtlety`, 0 to 1, is below its coverage."""
        block = unit.group.block
        self.ledger.count(f"components/{unit.component.name}/failures")
        self.seen["a later mode fails"] += mode is not unit.modes[0]
        self.seen["a part fails"] += mode.way.component != unit.component.name
        self.seen["a waiting unit fails"] += unit.state == STANDBY
        unit.failed = mode
        if mode.keys.hidden and not (block.standby and unit.seems_running):
            unit.testable = bool(block.test) and subtlety < block.test.coverage
        else:
            self.find(unit)

    def find(self, unit: Unit) -> None:
        """Make a unit's failure known."""
        keys = unit.failed.keys
        self.seen["a failure drops PM"] += self.is_queued(unit)
        self.queue = [job for job in self.queue if job.unit is not unit]
        unit.until = NEVER
        if keys.repair is None or not self.crews[keys.trade]:
            self.seen["a unit stays failed"] += 1
            unit.state = UNREPAIRED
        elif keys.delay and (delay := self.chance.draw(keys.delay)):
            self.seen["a repair is delayed"] += 1
            unit.state = DELAY
            unit.until = self.now + delay
        else:
            self.queue_repair(unit)

    def test_units(self) -> None:
        for unit in self.units:
            if self.takes_turn(unit.test_calendar) and unit.seems_working and not self.shutdown:
                self.ledger.spend("tests", unit.group.block.test.cost, self.now)
                self.seen["a test misses a failure"] += unit.hidden and not unit.testable
                if unit.hidden and unit.testable:
                    self.seen["a test finds a failure"] += 1
                    self.find(unit)

    # Jobs

    def is_queued(self, unit: Unit) -> bool:
        return any(job.unit is unit for job in self.queue)

    def queue_repair(self, unit: Unit) -> None:
        unit.state = WAITING
        unit.until = NEVER
        self.queue.append(Job(unit, REPAIR, unit.failed.keys.trade))

    def queue_pm(self) -> None:
        for unit in self.units:
            by_date = self.takes_turn(unit.pm_calendar) and unit.seems_working
            by_age = unit.seems_running and unit.pm_age - unit.pm_clock <= self.chance.tolerance
            if (by_date or by_age) and not self.is_queued(unit) and not self.shutdown:
                self.seen["PM falls due by date" if by_date else "PM falls due by age"] += 1
                self.queue.append(Job(unit, PM, unit.component.trade))

    def can_begin(self, job: Job) -> bool:
        if sum(other.trade == job.trade for other in self.under_way) >= self.crews[job.trade]:
            self.seen["a job waits for a crew"] += 1
            return False
        group = job.unit.group
        if (
            job.kind == PM
            and group.block.pm.only_if_redundant
            and group.working <= group.block.need
        ):
            self.seen["PM waits for redundancy"] += 1
            return False
        return True

    def assign_crews(self) -> bool:
        """Begin every job that can begin, repairs first. Say whether there was any."""
        begun = False
        while job := next(filter(self.can_begin, self.in_priority()), None):
            begun = True
            self.queue.remove(job)
            self.seen["others do a job"] += job.trade is not None
            if job.kind == REPAIR:
                self.begin_repair(job)
            else:
                self.begin_pm(job)
        return begun

    def in_priority(self) -> list[Job]:
        return sorted(self.queue, key=lambda job: job.kind == PM)

    def begin_repair(self, job: Job) -> None:
        keys = job.unit.failed.keys
        self.ledger.spend("repairs", keys.repair_cost, self.now)
        self.occupy(job, self.chance.draw(keys.repair))

    def begin_pm(self, job: Job) -> None:
        unit = job.unit
        if unit.hidden:
            self.seen["PM finds a failure"] += 1
            self.find(unit)
            return
        self.pay_for_pm(unit)
        if duration := self.chance.draw(unit.pm_duration):
            self.occupy(job, duration)
        else:
            self.seen["PM takes no time"] += 1
            self.renew(unit, unit.component.pm_restoration)

    def occupy(self, job: Job, duration: Number) -> None:
        self.under_way.append(job)
        job.unit.state = job.kind
        job.unit.until = self.now + duration

    def pay_for_pm(self, unit: Unit) -> None:
        self.ledger.count(f"components/{unit.component.name}/pms")
        self.ledger.spend("pm", unit.component.pm_cost, self.now)

    def renew(self, unit: Unit, restoration: float) -> None:
        self.seen["PM is imperfect"] += restoration < 1
        unit.pm_clock = 0
        for mode in unit.modes:
            mode.restore(restoration)

    def end_jobs(self) -> None:
        for unit in self.units:
            if unit.state == STARTING and self.has_come(unit.until):
                unit.state = RUNNING
                unit.until = NEVER
        for job in [job for job in self.under_way if self.has_come(job.unit.until)]:
            self.under_way.remove(job)
            unit = job.unit
            if job.kind == PM:
                self.renew(unit, unit.component.pm_restoration)
            else:
                self.seen["a repair is imperfect"] += unit.failed.keys.repair_restoration < 1
                unit.failed.restore(unit.failed.keys.repair_restoration)
                unit.failed = None
                if unit.reset_by_repair:
                    unit.pm_clock = 0
                self.seen["PM is due again"] += unit.pm_clock >= unit.pm_age
            unit.state = STANDBY if unit.group.block.standby else RUNNING
            unit.until = NEVER

    # Standby

    def start_standby(self) -> None:
        for group in () if self.shutdown else self.standby_groups:
            if group.backs_up:
                group.called = not logic_is_up(group.backs_up, self.groups)
            for unit in group.units:
                if unit.seems_running and not group.called:
                    self.seen["a call ends"] += 1
                    unit.state = STANDBY
                    unit.until = NEVER
                elif unit.state == STANDBY and group.wants_another(self.diagram.demand):
                    self.start(unit)

    def start(self, unit: Unit) -> None:
        standby = unit.group.block.standby
        if unit.hidden:
            self.seen["a call finds a failure"] += 1
            self.find(unit)
            return
        running = sum(other.seems_running for other in unit.group.units)
        self.seen["a unit starts for demand"] += running >= standby.running
        unit.state = RUNNING
        if self.chance.random.random() < standby.start_failure:
            self.seen["a unit fails to start"] += 1
            self.fail(unit, unit.modes[0], 0)
        elif standby.start_time:
            self.seen["a start takes time"] += 1
            unit.state = STARTING
            unit.until = self.now + self.chance.number(standby.start_time)

    # Shutdowns

    def start_shutdown(self) -> None:
        for shutdown, calendar in self.shutdown_calendars:
            if not self.takes_turn(calendar):
                continue
            if self.shutdown:
                self.seen["a shutdown is missed"] += 1
                continue
            self.note_stops(planned=False)
            self.shutdown = shutdown
            self.shutdown_ends = self.now + self.chance.draw(shutdown.duration)
            self.note_stops(planned=True)
            self.ledger.spend("shutdowns", shutdown.cost, self.now)
            self.seen["a shutdown drops PM"] += any(job.kind == PM for job in self.queue)
            self.queue = [job for job in self.queue if job.kind != PM]
            for unit in self.units:
                if unit.hidden:
                    self.seen["a shutdown finds a failure"] += 1
                    self.find(unit)

    def end_shutdown(self) -> None:
        if not self.has_come(self.shutdown_ends):
            return
        for unit in self.units:
            if unit.working:
                self.renew(unit, self.shutdown.restoration)
                if self.shutdown.restoration:
                    self.pay_for_pm(unit)
        self.shutdown = None
        self.shutdown_ends = NEVER
