"""The things that change during a history, as they are at its start."""

from dataclasses import dataclass

from redalloc.model.blocks import Block
from redalloc.model.components import ModeKeys
from redalloc.model.study import Study
from tests.reference import equipment
from tests.reference.chance import NEVER, Chance, Number

# What a unit is doing, as far as anyone knows. The stopped states are named as causes of downtime.
RUNNING = "running"
STARTING = "starting"
STANDBY = "standby"
DELAY = "delay"
SPARE = "spare"
WAITING = "waiting"
REPAIR = "repair"
PM = "pm"
UNREPAIRED = "unrepaired"


class Mode:
    """One failure mode of one unit. It fails when its `age` reaches its `life`."""

    def __init__(self, way: equipment.Way, age: float, chance: Chance) -> None:
        self.way = way
        self.keys: ModeKeys = way.keys
        self.chance = chance
        self.age = chance.number(age)
        self.restore(0)

    def restore(self, restoration: float) -> None:
        """Take a share off the age, and draw the life given what is left."""
        self.age *= 1 - self.chance.number(restoration)
        own_share = 1 - self.chance.number(self.keys.beta_factor)
        life = self.chance.beyond(self.keys.life, self.age * own_share)
        self.life = self.chance.divide(life, own_share)


@dataclass
class Calendar:
    """Something that falls due at `next`, and every `interval` after."""

    next: Number = NEVER
    interval: Number = NEVER


class Unit:
    def __init__(self, study: Study, group: "Group", name: str, place: int, chance: Chance) -> None:
        block = group.block
        self.group = group
        self.component = study.components[name]
        self.capacity = chance.number(equipment.capacity(study, name))
        ways = equipment.ways_to_fail(study, name)
        self.modes = [Mode(way, self.component.initial_age, chance) for way in ways]

        self.state = STANDBY if block.standby else RUNNING
        # When the present job, delay or start ends.
        self.until: Number = NEVER
        # The mode in which it has failed, whether that is known or not.
        self.failed: Mode | None = None
        # Whether a test can find its hidden failure.
        self.testable = True

        self.pm_duration = self.component.pm_duration or self.modes[0].keys.repair
        self.reset_by_repair = block.pm.reset_by_repair
        if self.reset_by_repair is None:
            self.reset_by_repair = len(self.modes) == 1
        # The running time that counts towards age-based PM, and how much of it makes PM due.
        self.pm_clock: Number = 0
        self.pm_age: Number = NEVER
        self.pm_calendar = Calendar()
        self.test_calendar = Calendar()

        def calendar(interval: float, stagger: bool, first: float | None = None) -> Calendar:
            every = chance.number(interval)
            step = chance.divide(every, sum(block.units))
            if first is None:
                return Calendar((place + 1) * step if stagger else every, every)
            return Calendar(chance.number(first) + (place * step if stagger else 0), every)

        (pm_interval,) = block.pm.intervals
        has_pm = bool(pm_interval and self.pm_duration)
        if has_pm and block.pm.clock == "age":
            self.pm_age = chance.number(pm_interval)
        elif has_pm:
            self.pm_calendar = calendar(pm_interval, block.pm.stagger, block.pm.first)
        if block.test and block.test.intervals != (None,):
            self.test_calendar = calendar(*block.test.intervals, block.test.stagger)

    def enter(self, state: str, until: Number = NEVER) -> None:
        self.state = state
        self.until = until

    @property
    def seems_working(self) -> bool:
        return self.state in (RUNNING, STARTING, STANDBY)

    @property
    def seems_running(self) -> bool:
        return self.state in (RUNNING, STARTING)

    @property
    def working(self) -> bool:
        return self.failed is None and self.seems_working

    @property
    def hidden(self) -> bool:
        return self.failed is not None and self.seems_working

    @property
    def delivering(self) -> bool:
        return self.failed is None and self.state == RUNNING


class Group:
    """The units of one block."""

    def __init__(self, study: Study, block: Block, chance: Chance) -> None:
        self.block = block
        self.backs_up = block.standby.backs_up if block.standby else None
        self.dormancy = chance.number(block.standby.dormancy) if block.standby else 0
        # Only a backup is ever not called.
        self.called = self.backs_up is None
        counts = zip(block.components, block.units, strict=True)
        names = [name for name, count in counts for _ in range(count)]
        self.units = [Unit(study, self, name, place, chance) for place, name in enumerate(names)]
        # Whether a unit that comes back from a job has to be started.
        self.switches = bool(block.standby) and not self._all_run_at_once(study.demand)

    def _all_run_at_once(self, demand: float | None) -> bool:
        standby = self.block.standby
        if standby.backs_up or standby.start_failure or standby.start_time:
            return False
        capacities = [unit.capacity for unit in self.units]
        if not standby.to_demand:
            return standby.running == len(capacities)
        all_needed = standby.running == len(capacities) or sum(capacities[1:]) < demand
        return all_needed and len(set(capacities)) == 1

    @property
    def working(self) -> int:
        return sum(unit.working for unit in self.units)

    @property
    def up(self) -> bool:
        if self.called and self.block.standby and self.block.standby.start_time:
            return sum(unit.delivering for unit in self.units) >= self.block.need
        # A waiting unit counts, since either it is not wanted or it starts within the instant.
        return self.working >= self.block.need

    def wants_another(self, demand: Number | None) -> bool:
        """Say whether a standby block is short of running units."""
        if not self.called:
            return False
        running = [unit for unit in self.units if unit.seems_running]
        if len(running) < self.block.standby.running:
            return True
        return self.block.standby.to_demand and sum(unit.capacity for unit in running) < demand


def in_starting_order(groups: list[Group]) -> list[Group]:
    """Return the ordinary standby blocks, and then each backup before those that back it up."""

    def depth(group: Group) -> int:
        if not group.backs_up:
            return 0
        return 1 + max(depth(groups[node]) for node in group.backs_up.named_blocks)

    return sorted((group for group in groups if group.block.standby), key=depth)


@dataclass(eq=False)
class Job:
    unit: Unit
    # REPAIR or PM.
    kind: str
    trade: str | None
    # When it joined the queue.
    since: Number


@dataclass
class Stream:
    """The common-cause shocks of one mode in one scope."""

    rate: float
    # Each unit that it strikes, with the first copy of the mode in it.
    targets: dict[Unit, Mode]
    next: Number = NEVER


def shock_streams(units: list[Unit]) -> list[Stream]:
    streams: dict[tuple[str, str, Group | None], Stream] = {}
    for unit in units:
        for mode in unit.modes:
            rate = mode.keys.beta_factor / mode.keys.life.mean if mode.keys.beta_factor else 0
            if rate:
                scope = unit.group if mode.keys.beta_scope == "block" else None
                key = (mode.way.component, mode.keys.name, scope)
                streams.setdefault(key, Stream(rate, {})).targets.setdefault(unit, mode)
    return list(streams.values())
