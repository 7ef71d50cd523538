"""Blocks: the units that share one duty, with their decisions fixed or open."""

from dataclasses import dataclass
from typing import Literal

from redalloc.model.logic import Logic


@dataclass(frozen=True)
class Standby:
    """With `to_demand`, more than `running` run if that is what the study's demand takes."""

    running: int
    dormancy: float = 0.0
    start_failure: float = 0.0
    to_demand: bool = False
    start_time: float = 0.0
    # Logic over all the study's blocks. The block is called while that is down.
    backs_up: Logic | None = None


@dataclass(frozen=True)
class Maintenance:
    """`intervals` holds the distinct choices: None (no PM) first if it is one, then ascending."""

    intervals: tuple[float | None, ...] = (None,)
    clock: Literal["age", "calendar"] = "age"
    stagger: bool = False
    only_if_redundant: bool = False
    # When a calendar first falls due. None is after one interval.
    first: float | None = None
    # Whether a repair restarts the age-based clock. None is true for a unit with one mode.
    reset_by_repair: bool | None = None


@dataclass(frozen=True)
class ProofTest:
    """A periodic test for hidden failures. `intervals` is as in `Maintenance`."""

    intervals: tuple[float | None, ...]
    # For each unit tested.
    cost: float = 0.0
    stagger: bool = False
    coverage: float = 1.0


@dataclass(frozen=True)
class Block:
    """`components` is in file order. `units` gives a count for each, or is None while open.

    An open block holds `min_count` to `max_count` units, and `min_count` is never below `need`.
    In a fixed block both are its number of units.
    """

    name: str
    components: tuple[str, ...]
    units: tuple[int, ...] | None
    min_count: int
    max_count: int
    mix: bool = True
    need: int = 1
    standby: Standby | None = None
    pm: Maintenance = Maintenance()
    test: ProofTest | None = None
    # Labels for people to read. They change no result.
    area: str = ""
    description: str = ""
