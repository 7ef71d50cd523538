"""A study: a mission, components, blocks and costs, with decisions fixed or left open."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from redalloc.model.basis import Basis
from redalloc.model.blocks import Block
from redalloc.model.components import Component
from redalloc.model.distributions import Distribution
from redalloc.model.errors import Key, Origin, Problem, StudyError
from redalloc.model.logic import Logic
from redalloc.model.resources import Spare, Trade
from redalloc.model.time_units import discount_force
from redalloc.model.typed import TypedTexts


@dataclass(frozen=True)
class Costs:
    """`crew` and `downtime` are per time unit; `discount_rate` is per year."""

    crew: float = 0.0
    downtime: float = 0.0
    discount_rate: float = 0.0


@dataclass(frozen=True)
class Shutdown:
    """A planned stop of the whole system. `intervals` is as in `Maintenance`."""

    intervals: tuple[float | None, ...]
    duration: Distribution
    # None is after one interval.
    first: float | None = None
    cost: float = 0.0
    restoration: float = 1.0


@dataclass(frozen=True)
class Buffer:
    """A tank or a battery. The gate of the study's logic that names it gives its input."""

    # The distinct choices, ascending, of how long it holds its rated flow. 0 is no buffer.
    holds: tuple[float, ...]
    # How fast it fills, as a share of the speed at which it drains with no input.
    refill: float
    # For each time unit held.
    price: float = 0.0


@dataclass(frozen=True)
class Limit:
    name: str
    min: float | None = None
    max: float | None = None


@dataclass(frozen=True)
class Simulation:
    histories: int = 1000
    seed: int = 1
    method: str = "auto"


@dataclass(frozen=True)
class Search:
    """`patience` is in generations without progress, and `time_limit` in seconds."""

    algorithm: Literal["nsga2", "exhaustive"] = "nsga2"
    population: int = 100
    generations: int = 50
    warm_start: bool = True
    patience: int | None = None
    time_limit: float | None = None
    # How far apart the designs of a front may be. None keeps it to a few hundred.
    spacing: float | None = None
    # The relative standard error that the front's figures should reach.
    rel_error: float | None = None


@dataclass(frozen=True)
class Study:
    """A checked study, with every time in `time_unit`. Get one from `load_study`.

    Public: `name`, `mission`, `time_unit` and `warnings`. The other fields may change.
    """

    mission: float
    components: Mapping[str, Component]
    blocks: tuple[Block, ...]
    logic: Logic
    name: str = ""
    time_unit: str = "hour"
    age_while_down: bool = True
    demand: float | None = None
    # The fewest and the most crews, or None for unlimited.
    crews: tuple[int, int] | None = None
    shutdowns: Mapping[str, Shutdown] = field(default_factory=dict)
    buffers: Mapping[str, Buffer] = field(default_factory=dict)
    spares: Mapping[str, Spare] = field(default_factory=dict)
    trades: Mapping[str, Trade] = field(default_factory=dict)
    costs: Costs = Costs()
    objectives: tuple[str, ...] = ("availability", "cost")
    limits: tuple[Limit, ...] = ()
    simulation: Simulation = Simulation()
    search: Search = Search()
    basis: Basis = field(default_factory=Basis)
    # The name of the one alternative that this study is, if it is one.
    alternative: str | None = None
    # Each as a study of its own, if there are several. The fields above are then the first one's.
    alternatives: tuple["Study", ...] = ()
    source: str = field(default="study", compare=False)
    # The line of each dotted key in the source, for the errors that come after reading.
    lines: Mapping[str, int] = field(default_factory=dict, compare=False, repr=False)
    typed: TypedTexts = field(default_factory=TypedTexts, compare=False, repr=False)
    # The warnings, each with its place.
    cautions: tuple[Problem, ...] = field(default=(), compare=False, repr=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)


def origin_of(study: Study) -> Origin:
    return Origin(study.source, study.lines, study.alternative or "")


def each_alternative(study: Study) -> tuple[Study, ...]:
    """Return the studies that have one architecture each: for most, only the study itself."""
    return study.alternatives or (study,)


def mistake(study: Study, key: Key, cause: str) -> StudyError:
    """Return the error for what is found wrong with a key after the study has been read."""
    return StudyError(origin_of(study).problem(key, cause))


def attribute_names(study: Study) -> tuple[str, ...]:
    parts = (part for each in each_alternative(study) for part in each.components.values())
    names = (name for part in parts for name, _ in part.attributes)
    return tuple(dict.fromkeys(names))


def discounted_mission(study: Study) -> float:
    """Return the present value of paying 1 per time unit throughout the mission."""
    force = discount_force(study.costs.discount_rate, study.time_unit)
    return -math.expm1(-force * study.mission) / force if force else study.mission
