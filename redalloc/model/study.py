"""A study: a mission, components, blocks and costs, with decisions fixed or left open."""

import dataclasses
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

from redalloc.model.blocks import Block
from redalloc.model.components import Component
from redalloc.model.design import Design
from redalloc.model.errors import Problem
from redalloc.model.logic import Logic
from redalloc.model.time_units import years


@dataclass(frozen=True)
class Costs:
    """`crew` and `downtime` are per time unit; `discount_rate` is per year."""

    crew: float = 0.0
    downtime: float = 0.0
    discount_rate: float = 0.0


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
    costs: Costs = Costs()
    objectives: tuple[str, ...] = ("availability", "cost")
    limits: tuple[Limit, ...] = ()
    simulation: Simulation = Simulation()
    search: Search = Search()
    source: str = field(default="study", compare=False)
    # The line of each dotted key in the source, for the errors that come after reading.
    lines: Mapping[str, int] = field(default_factory=dict, compare=False, repr=False)
    # The warnings, each with its place.
    cautions: tuple[Problem, ...] = field(default=(), compare=False, repr=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)


def place(study: Study, key: str) -> str:
    """Return the start of a message about `key`, such as `plant.yaml:14: blocks.pumps`."""
    line = study.lines.get(key)
    return f"{study.source}:{line}: {key}" if line else f"{study.source}: {key}"


def attribute_names(study: Study) -> tuple[str, ...]:
    names = (name for part in study.components.values() for name, _ in part.attributes)
    return tuple(dict.fromkeys(names))


def installed(study: Study, design: Design) -> Iterator[tuple[int, Component, int]]:
    """Yield the block's index, the component and its count for what is bought, in file order."""
    for index, (block, choice) in enumerate(zip(study.blocks, design.blocks, strict=True)):
        for name, count in zip(block.components, choice.units, strict=True):
            if count:
                yield index, study.components[name], count


def discount_force(study: Study) -> float:
    """Return d such that a cost at time t counts exp(-d t)."""
    return math.log1p(study.costs.discount_rate) * years(1.0, study.time_unit)


def discounted_mission(study: Study) -> float:
    """Return the present value of paying 1 per time unit throughout the mission."""
    force = discount_force(study)
    return -math.expm1(-force * study.mission) / force if force else study.mission


def with_design(study: Study, design: Design) -> Study:
    """Return the study with every decision fixed as in `design`."""
    blocks = []
    for block, choice in zip(study.blocks, design.blocks, strict=True):
        bought = {n: c for n, c in zip(block.components, choice.units, strict=True) if c}
        blocks.append(
            dataclasses.replace(
                block,
                components=tuple(bought),
                units=tuple(bought.values()),
                min_count=sum(choice.units),
                max_count=sum(choice.units),
                mix=True,
                pm=dataclasses.replace(block.pm, intervals=(choice.interval,)),
            )
        )
    crews = None if study.crews is None else (design.crews, design.crews)
    return dataclasses.replace(
        study, blocks=tuple(blocks), crews=crews, lines={}, cautions=(), warnings=()
    )
