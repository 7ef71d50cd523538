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
from redalloc.model.time_units import discount_force


@dataclass(frozen=True, eq=False)
class Equipment(Record):
    """The units of one component in one block."""

    component: str
    count: int
    life: Distribution
    repair: Distribution | None = switches_on(rules.REPAIR, None)
    delay: Distribution | None = switches_on(rules.DELAY, None)
    repair_restoration: float = switches_on(rules.IMPERFECT_REPAIR, 1.0)
    pm_duration: Distribution | None = parameter(None)
    pm_restoration: float = switches_on(rules.IMPERFECT_PM, 1.0)
    beta_factor: float = switches_on(rules.COMMON_CAUSE, 0.0)
    beta_scope: Literal["block", "system"] = switches_on(rules.SYSTEM_SHOCKS, "block")
    # None meets any demand.
    capacity: float | None = parameter(None)

    @property
    def shock_rate(self) -> float:
        return self.beta_factor / self.life.mean if self.beta_factor else 0.0

    def key_below(self, parent: Key) -> Key:
        return ("components", self.component)


@dataclass(frozen=True, eq=False)
class Standby(Record):
    """How a block's units wait. Some unit does, or can fail to start."""

    running: int
    dormancy: float = parameter(0.0)
    start_failure: float = parameter(0.0)


@dataclass(frozen=True, eq=False)
class Pm(Record):
    """Preventive maintenance that falls due within the mission."""

    interval: float
    clock: Literal["age", "calendar"] = switches_on(rules.CALENDAR_PM, "age")
    stagger: bool = parameter(False)
    only_if_redundant: bool = switches_on(rules.PM_ONLY_IF_REDUNDANT, False)


@dataclass(frozen=True, eq=False)
class PlantBlock(Record):
    """A k-out-of-n block. Its name addresses its units' random numbers."""

    name: str
    need: int
    standby: Standby | None = switches_on(rules.STANDBY, None)
    pm: Pm | None = switches_on(rules.PM, None)
    equipment: tuple[Equipment, ...] = parameter(())

    @cached_property
    def size(self) -> int:
        return sum(group.count for group in self.equipment)

    @property
    def running(self) -> int:
        """How many units run while none is stopped."""
        return self.standby.running if self.standby else self.size

    @cached_property
    def repaired_units(self) -> int:
        return sum(group.count for group in self.equipment if group.repair)

    def shock_name(self, group: Equipment) -> tuple[str, ...]:
        """Return what identifies the common-cause shock that strikes some of its equipment."""
        return (group.component,) if group.beta_scope == "system" else (group.component, self.name)

    def key_below(self, parent: Key) -> Key:
        return ("blocks", self.name)


@dataclass(frozen=True, eq=False)
class Structure(Record):
    """The gates of `Logic`, each as how many inputs it needs and which they are."""

    gates: tuple[tuple[int, tuple[int, ...]], ...]


@dataclass(frozen=True, eq=False)
class Plant(Record):
    mission: float
    time_unit: str
    blocks: tuple[PlantBlock, ...]
    # Never more than one for each unit.
    crews: int
    origin: Origin = field(compare=False, repr=False)
    # None puts the blocks in series.
    structure: Structure | None = switches_on(rules.STRUCTURE, None)
    age_while_down: bool = switches_on(rules.NO_AGEING_WHILE_DOWN, True)
    demand: float | None = switches_on(rules.DEMAND, None)
    # For a year. It belongs here because jobs and lost production are tallied at present value.
    discount_rate: float = switches_on(rules.DISCOUNTING, 0.0)

    @property
    def is_series(self) -> bool:
        return self.structure is None

    @property
    def logic(self) -> Logic:
        if self.structure is None:
            return Logic.series(len(self.blocks))
        return Logic(len(self.blocks), tuple(Gate(*gate) for gate in self.structure.gates))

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

    @property
    def shares_shocks(self) -> bool:
        """Whether one shock can strike several blocks."""
        if rules.SYSTEM_SHOCKS not in self.rules:
            return False
        shared = (each for each in self.equipment() if each.beta_scope == "system")
        struck = [each.component for each in shared if each.shock_rate]
        return len(struck) != len(set(struck))

    @property
    def is_random(self) -> bool:
        """Whether two histories can differ at all."""
        return any(map(_is_random, self.blocks))

    def mistake(self, key: Key, cause: str) -> StudyError:
        return StudyError(self.origin.problem(key, cause))


def _is_random(block: PlantBlock) -> bool:
    if block.standby and 0 < block.standby.start_failure < 1:
        return True
    for group in block.equipment:
        never_fails = group.life.family == "exponential" and group.life.mean == float("inf")
        laws = [group.repair, group.delay]
        if not never_fails:
            laws.append(group.life)
        if block.pm:
            laws.append(group.pm_duration)
        if group.shock_rate or any(law and law.simplest().family != "fixed" for law in laws):
            return True
    return False
