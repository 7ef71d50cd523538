"""When proof tests fall, and the panels that follow a plant through them."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.exact.grid import NODES_IN_A_PANEL, Grid, shortest_time
from redalloc.evaluate.exact.obstacle import TooLarge
from redalloc.model.plant import PlantBlock
from redalloc.model.probability import Floats

# Times closer than this share of the mission are one instant: three months are a quarter.
SAME_INSTANT = 1e-12
_MOST_PANELS = 15_000
# After a test, each panel ends this many times later than the last.
_PANEL_GROWTH = 3.0


class Turn(NamedTuple):
    """The units of a block that are tested together. Both are counted from 0."""

    block: int
    units: range
    first: float
    interval: float


class Schedule(NamedTuple):
    """Every test in the mission, by time and then in the order of the study file."""

    dates: Floats
    # For each date, the places of its turns in their list.
    turns: list[list[int]]


def turns_of(blocks: Sequence[PlantBlock]) -> list[Turn]:
    turns = []
    for place, block in enumerate(blocks):
        test = block.test
        if test is None:
            continue
        size = block.size
        together = [range(n, n + 1) for n in range(size)] if test.stagger else [range(size)]
        turns += [
            Turn(place, each, test.first_due(each[0], size), test.interval) for each in together
        ]
    return turns


def schedule_of(turns: Sequence[Turn], mission: float) -> Schedule:
    slack = SAME_INSTANT * mission
    tests = sorted(
        (turn.first + count * turn.interval, place)
        for place, turn in enumerate(turns)
        for count in range(_tests_in(turn, mission))
    )
    dates: list[float] = []
    due: list[list[int]] = []
    for date, place in tests:
        if not dates or date > dates[-1] + slack:
            dates.append(date)
            due.append([])
        due[-1].append(place)
    return Schedule(np.array(dates), [sorted(each) for each in due])


def times_needed(blocks: Sequence[PlantBlock], mission: float) -> int:
    """Return about how many times the tests add to a grid, or raise `TooLarge`."""
    calendars = _calendars(blocks)
    tests = sum(_tests_in(turn, mission) for turn in calendars)
    if not tests:
        return 0
    panels = tests * (1 + len(_offsets(_first_offset(blocks, mission), mission / tests)))
    if panels > _MOST_PANELS:
        raise TooLarge(f"{tests:,} proof tests")
    return panels * NODES_IN_A_PANEL


def through_tests(grid: Grid, blocks: Sequence[PlantBlock]) -> Grid:
    """Add panels that break at each test, and grow from it as the repairs that it starts end."""
    return _through_tests(grid, _calendars(blocks), _first_offset(blocks, grid.mission))


@lru_cache(maxsize=16)
def _through_tests(grid: Grid, calendars: tuple[Turn, ...], first_offset: float) -> Grid:
    dates = schedule_of(calendars, grid.mission).dates
    gaps = np.diff(dates, append=grid.mission)
    offsets = np.append(0.0, _offsets(first_offset, gaps.max(initial=0.0)))
    edges = (dates[:, None] + offsets)[offsets < gaps[:, None]]
    return Grid(np.union1d(grid.edges, edges), grid.marks, grid.force)


def _calendars(blocks: Sequence[PlantBlock]) -> tuple[Turn, ...]:
    """Return a turn for each distinct row of dates."""
    distinct = sorted({(turn.first, turn.interval) for turn in turns_of(blocks)})
    return tuple(Turn(0, range(0), *each) for each in distinct)


def _tests_in(turn: Turn, mission: float) -> int:
    """Nothing happens at the mission's last instant."""
    return max(math.ceil((mission * (1 - SAME_INSTANT) - turn.first) / turn.interval), 0)


def _first_offset(blocks: Iterable[PlantBlock], mission: float) -> float:
    """Return about the shortest mean time. It is rounded down, so that plants share grids."""
    shortest = max(min(shortest_time(block, mission) for block in blocks), SAME_INSTANT * mission)
    return mission * 2.0 ** math.floor(math.log2(min(shortest / mission, 1.0)))


def _offsets(first: float, gap: float) -> Floats:
    count = math.ceil(math.log(gap / first, _PANEL_GROWTH)) if gap > first else 0
    return first * _PANEL_GROWTH ** np.arange(count)
