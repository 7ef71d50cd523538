"""A plant: all the physics of one design, with no money in it and nothing left open.

Evaluators see only this, and its digest is the cache key. `evaluate/plant/resolving.py` makes one
from a design, and leaves at its default whatever cannot act, such as a repair with no crew.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from redalloc.model import rules
from redalloc.model.distributions import Distribution
from redalloc.model.errors import Key, Origin, StudyError
from redalloc.model.logic import Gate, Logic
from redalloc.model.records import Record, parameter, switches_on
from redalloc.model.resources import WorkingHours
from redalloc.model.time_units import discount_force
from redalloc.model.trains import mode_key, mode_source


@dataclass(frozen=True, eq=False)
class Trade(Record):
    """A trade that has crews."""

    name: str
    # None is one for each unit.
    crews: int | None
    call_out: Distribution | None = parameter(None)
    hours: WorkingHours | None = parameter(None)


@dataclass(frozen=True, eq=False)
class Spare(Record):
    name: str
    stock: int
    lead_time: Distribution


@dataclass(frozen=True, eq=False, kw_only=True)
class FailureMode(Record):
    """One way in which a unit fails, and what its repair takes."""

    life: Distribution
    # The component that defines it, and its name there. Both are "" for a unit's own only mode.
    part: str = parameter("")
    name: str = parameter("")
    # The trains between the unit's component and that part.
    within: tuple[str, ...] = parameter(())
    # Which copy of that part it is in, from 0.
    copy: int = parameter(0)
    repair: Distribution | None = switches_on(rules.REPAIR, None)
    delay: Distribution | None = switches_on(rules.DELAY, None)
    repair_restoration: float = switches_on(rules.IMPERFECT_REPAIR, 1.0)
    repaired_by_others: bool = switches_on(rules.WORK_BY_OTHERS, False, key="trade")
    trade: Trade | None = switches_on(rules.TRADES, None)
    spare: Spare | None = switches_on(rules.SPARES, None)
    beta_factor: float = switches_on(rules.COMMON_CAUSE, 0.0)
    beta_scope: Literal["block", "system"] = switches_on(rules.SYSTEM_SHOCKS, "block")
    hidden: bool = switches_on(rules.HIDDEN, False)

    @property
    def shock_rate(self) -> float:
        return self.beta_factor / self.life.mean if self.beta_factor else 0.0

    def key_below(self, parent: Key) -> Key:
        return mode_key(self.part, self.name)


@dataclass(frozen=True, eq=False, kw_only=True)
class Equipment(FailureMode):
    """The units of one component in one block. As a `FailureMode`, it is their first."""

    component: str
    count: int
    further_modes: tuple[FailureMode, ...] = switches_on(rules.MODES, (), key="")
    initial_age: float = switches_on(rules.INITIAL_AGE, 0.0)
    pm_duration: Distribution | None = parameter(None)
    pm_restoration: float = switches_on(rules.IMPERFECT_PM, 1.0)
    pm_reset_by_repair: bool = switches_on(rules.PM_NOT_RESET, True, key="")
    pm_by_others: bool = switches_on(rules.WORK_BY_OTHERS, False, key="trade")
    pm_trade: Trade | None = switches_on(rules.TRADES, None, key="trade")
    # None meets any demand.
    capacity: float | None = parameter(None)

    @property
    def modes(self) -> tuple[FailureMode, ...]:
        return (self, *self.further_modes)

    @property
    def is_repaired(self) -> bool:
        return any(mode.repair for mode in self.modes)

    def source(self, mode: FailureMode) -> str:
        """Return what a mode is called whichever train it is in. Repairs are priced by this."""
        return mode_source(mode.part or self.component, mode.name)

    def path(self, mode: FailureMode) -> str:
        """Return a mode's name from this component down, such as `train/compressor/rotor`."""
        part = "" if mode.part == self.component else mode.part
        return "/".join(filter(None, (self.component, *mode.within, part, mode.name)))

    def key_below(self, parent: Key) -> Key:
        return ("components", self.component)


@dataclass(frozen=True, eq=False)
class Structure(Record):
    """The gates of `Logic`, each as how many inputs it needs and which they are."""

    gates: tuple[tuple[int, tuple[int, ...]], ...]

    def logic(self, blocks: int) -> Logic:
        return Logic(blocks, tuple(Gate(*gate) for gate in self.gates))


@dataclass(frozen=True, eq=False)
class Standby(Record):
    """How a block's units wait. Some unit does, or takes time to start, or can fail to."""

    # With `to_demand`, these run as the mission starts. Later, as many run as the demand takes.
    running: int
    dormancy: float = parameter(0.0)
    start_failure: float = parameter(0.0)
    to_demand: bool = switches_on(rules.RUNNING_TO_DEMAND, False, key="running")
    start_time: float = switches_on(rules.START_TIME, 0.0)
    # Logic over all the plant's blocks.
    backs_up: Structure | None = switches_on(rules.BACKUPS, None)


@dataclass(frozen=True, eq=False)
class Pm(Record):
    """Preventive maintenance that falls due within the mission."""

    interval: float
    clock: Literal["age", "calendar"] = switches_on(rules.CALENDAR_PM, "age")
    stagger: bool = parameter(False)
    only_if_redundant: bool = switches_on(rules.PM_ONLY_IF_REDUNDANT, False)
    first: float | None = switches_on(rules.PM_FIRST, None)

    def first_due(self, unit: int, size: int) -> float:
        """Return when PM first falls due for a unit, counted from 0, of a block of this size."""
        if self.first is None:
            return self.interval * (unit + 1) / size if self.stagger else self.interval
        return self.first + self.interval * unit / size if self.stagger else self.first


@dataclass(frozen=True, eq=False)
class ProofTest(Record):
    """A test that falls due within the mission."""

    interval: float
    stagger: bool = parameter(False)
    coverage: float = switches_on(rules.PARTIAL_TESTS, 1.0)

    def first_due(self, unit: int, size: int) -> float:
        return self.interval * (unit + 1) / size if self.stagger else self.interval


@dataclass(frozen=True, eq=False)
class PlantBlock(Record):
    """A k-out-of-n block. Its name addresses its units' random numbers."""

    name: str
    need: int
    standby: Standby | None = switches_on(rules.STANDBY, None)
    pm: Pm | None = switches_on(rules.PM, None)
    equipment: tuple[Equipment, ...] = parameter(())
    test: ProofTest | None = switches_on(rules.TESTS, None)

    @cached_property
    def size(self) -> int:
        return sum(group.count for group in self.equipment)

    @property
    def running(self) -> int:
        """How many units run while none is stopped, and a backup is called."""
        return self.standby.running if self.standby else self.size

    @property
    def backs_up(self) -> Structure | None:
        return self.standby.backs_up if self.standby else None

    @cached_property
    def repaired_units(self) -> int:
        return sum(group.count for group in self.equipment if group.is_repaired)

    def shock_name(self, group: Equipment, mode: FailureMode | None = None) -> tuple[str, ...]:
        """Return what identifies the common-cause shock of a mode, by default the group's first."""
        mode = mode or group
        source = group.source(mode)
        return (source,) if mode.beta_scope == "system" else (source, self.name)

    def key_below(self, parent: Key) -> Key:
        return ("blocks", self.name)


@dataclass(frozen=True, eq=False)
class Shutdown(Record):
    """A planned stop of the whole system that falls due within the mission."""

    name: str
    interval: float
    first: float
    duration: Distribution
    restoration: float = parameter(1.0)


@dataclass(frozen=True, eq=False)
class Buffer(Record):
    """A buffer that holds something."""

    name: str
    # Its place among the structure's gates. That gate has one input.
    gate: int
    holds: float
    refill: float


@dataclass(frozen=True, eq=False)
class Plant(Record):
    mission: float
    time_unit: str
    blocks: tuple[PlantBlock, ...]
    # The general ones. Never more than one for each unit.
    crews: int
    origin: Origin = field(compare=False, repr=False)
    # None puts the blocks in series.
    structure: Structure | None = switches_on(rules.STRUCTURE, None)
    age_while_down: bool = switches_on(rules.NO_AGEING_WHILE_DOWN, True)
    demand: float | None = switches_on(rules.DEMAND, None)
    # For a year. It belongs here because jobs and lost production are tallied at present value.
    discount_rate: float = switches_on(rules.DISCOUNTING, 0.0)
    shutdowns: tuple[Shutdown, ...] = switches_on(rules.SHUTDOWNS, ())
    # In the order of their gates.
    buffers: tuple[Buffer, ...] = switches_on(rules.BUFFERS, ())

    @property
    def is_series(self) -> bool:
        return self.structure is None

    @property
    def logic(self) -> Logic:
        if self.structure is None:
            return Logic.series(len(self.blocks))
        return self.structure.logic(len(self.blocks))

    @property
    def discount_force(self) -> float:
        return discount_force(self.discount_rate, self.time_unit)

    @property
    def size(self) -> int:
        return sum([block.size for block in self.blocks])

    @property
    def repaired_units(self) -> int:
        return sum([block.repaired_units for block in self.blocks])

    def equipment(self) -> Iterator[Equipment]:
        for block in self.blocks:
            yield from block.equipment

    @cached_property
    def trades(self) -> tuple[Trade, ...]:
        """Those that have work, in the order in which the units first name them."""
        if rules.TRADES not in self.rules:
            return ()
        named = (
            trade
            for group in self.equipment()
            for trade in (*(mode.trade for mode in group.modes), group.pm_trade)
        )
        return tuple(dict.fromkeys(filter(None, named)))

    @cached_property
    def spares(self) -> tuple[Spare, ...]:
        """Those that some repair takes, in the same order."""
        if rules.SPARES not in self.rules:
            return ()
        named = (mode.spare for group in self.equipment() for mode in group.modes)
        return tuple(dict.fromkeys(filter(None, named)))

    @property
    def most_jobs(self) -> int:
        """How many jobs can be under way at once, by all trades and by others."""
        if rules.WORK_BY_OTHERS in self.rules:
            return self.size
        return self.crews + sum(trade.crews or self.size for trade in self.trades)

    @property
    def shares_shocks(self) -> bool:
        """Whether one shock can strike several blocks."""
        if rules.SYSTEM_SHOCKS not in self.rules:
            return False
        struck = [name for block in self.blocks for name in _shock_names(block)]
        return len(struck) != len(set(struck))

    @property
    def is_random(self) -> bool:
        """Whether two histories can differ at all."""
        return any(map(_is_random, self.blocks)) or any(_varies(s.duration) for s in self.shutdowns)

    def mistake(self, key: Key, cause: str) -> StudyError:
        return StudyError(self.origin.problem(key, cause))


def _shock_names(block: PlantBlock) -> set[tuple[str, ...]]:
    modes = ((group, mode) for group in block.equipment for mode in group.modes)
    return {block.shock_name(group, mode) for group, mode in modes if mode.shock_rate}


def _is_random(block: PlantBlock) -> bool:
    if block.standby and 0 < block.standby.start_failure < 1:
        return True
    if block.test and 0 < block.test.coverage < 1:
        return True
    if block.pm and any(_varies(group.pm_duration) for group in block.equipment):
        return True
    return any(_mode_is_random(mode) for group in block.equipment for mode in group.modes)


def _mode_is_random(mode: FailureMode) -> bool:
    never_fails = mode.life.family == "exponential" and mode.life.mean == float("inf")
    laws = [mode.repair, mode.delay, None if never_fails else mode.life]
    laws.append(mode.trade.call_out if mode.trade else None)
    laws.append(mode.spare.lead_time if mode.spare else None)
    return bool(mode.shock_rate) or any(map(_varies, laws))


def _varies(law: Distribution | None) -> bool:
    return law is not None and law.simplest().family != "fixed"
