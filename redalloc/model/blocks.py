"""Blocks: the units that share one duty, with their decisions fixed or open."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Standby:
    running: int
    dormancy: float = 0.0
    start_failure: float = 0.0


@dataclass(frozen=True)
class Maintenance:
    """`intervals` holds the distinct choices: None (no PM) first if it is one, then ascending."""

    intervals: tuple[float | None, ...] = (None,)
    clock: Literal["age", "calendar"] = "age"
    stagger: bool = False
    only_if_redundant: bool = False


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
    # Labels for people to read. They change no result.
    area: str = ""
    description: str = ""
