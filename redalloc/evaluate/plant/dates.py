"""A plant's calendar: its years, and the times that show its planned stops and tests on a curve."""

import itertools
import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from redalloc.model.distributions import Distribution
from redalloc.model.plant import Plant, PlantBlock
from redalloc.model.probability import quantile
from redalloc.model.time_units import HOURS

MOST_YEARS = 200
_STEPS = 50
# How many more times shutdowns may add, and PM and tests together. Only plain Monte Carlo takes
# shutdowns, and a time costs it far less than it costs the other methods.
_MOST_FOR_SHUTDOWNS = 1_000
_MOST_FOR_BLOCKS = 250
# A stop of random length is followed to these quantiles of it.
_QUANTILES = (0.2, 0.5, 0.8, 0.99)
# What a test finds is taken to be repaired after so many of the mean times that it takes.
_REPAIRS_TO_SETTLE = 5
# Shares of the mission: how far a time beside a date is from it, and the least gap between two.
_BESIDE = 1e-7
_SAME = 1e-10


class _Cycle(NamedTuple):
    """Something that falls due at `first`, and every `interval` after."""

    first: float
    interval: float
    # The times after each date, ascending, by which more and more of its effect has ended.
    ends: tuple[float, ...]
    # Whether it ends in one step.
    is_sharp: bool = False
    is_test: bool = False

    def count(self, mission: float) -> int:
        return max(math.ceil((mission * (1 - _SAME) - self.first) / self.interval), 0)

    def dates(self, mission: float) -> list[float]:
        return [self.first + self.interval * turn for turn in range(self.count(mission))]

    def offsets(self, beside: float) -> list[float]:
        """Return the times, from a date, that trace its effect."""
        if self.is_sharp:
            return [edge + side for edge in (0, *self.ends) for side in (-beside, beside)]
        return [-beside, beside, *self.ends]


def year_length(plant: Plant) -> float:
    return HOURS["year"] / HOURS[plant.time_unit]


def year_ends(plant: Plant) -> tuple[float, ...]:
    """Return the end of each year, the last of which may be short. None if they are too many."""
    year = year_length(plant)
    years = plant.mission / year * (1 - _SAME)
    if years > MOST_YEARS:
        return ()
    return (*(year * number for number in range(1, math.ceil(years))), plant.mission)


@lru_cache(maxsize=16)
def step_ends(plant: Plant) -> tuple[float, ...]:
    """Return the ends of equal steps through the mission, cut where planned stops begin and end."""
    cuts = [
        date + offset
        for cycle in _shown_cycles(plant)
        if not cycle.is_test
        for date in cycle.dates(plant.mission)
        for offset in (0, *cycle.ends)
    ]
    return _distinct([*_even_times(plant), *cuts], plant.mission)[1:]


@lru_cache(maxsize=16)
def period_ends(plant: Plant) -> tuple[float, ...]:
    """Return the ends of the periods in which the kernel counts. They make up steps and years."""
    return tuple(sorted({*step_ends(plant), *year_ends(plant)}))


def curve_times(plant: Plant) -> tuple[float, ...]:
    """Return even times, and more on both sides of each planned stop and test.

    Where those would be too many, the even times keep clear of the dates instead.
    """
    mission = plant.mission
    beside = _BESIDE * mission
    shown = _shown_cycles(plant)
    passed_over = [cycle for cycle in _cycles(plant) if cycle not in shown]
    passed_over += _first_age_pms(plant)
    inner = [_clear_of(passed_over, time, mission) for time in _even_times(plant)[1:-1]]
    added = [
        date + offset
        for cycle in shown
        for date in cycle.dates(mission)
        for offset in cycle.offsets(beside)
    ]
    return _distinct([*inner, *added], mission)


def _even_times(plant: Plant) -> list[float]:
    return [*(plant.mission * step / _STEPS for step in range(_STEPS)), plant.mission]


def _distinct(times: Iterable[float], mission: float) -> tuple[float, ...]:
    """Return 0, the times within the mission that differ by more than rounding, and its end."""
    kept = [0.0]
    for time in sorted(times):
        if kept[-1] + _SAME * mission < time < mission * (1 - _SAME):
            kept.append(time)
    return (*kept, mission)


def _clear_of(cycles: list[_Cycle], time: float, mission: float) -> float:
    """Move a time to where it is typical: between frequent tests, and out of a planned stop."""
    beside = _BESIDE * mission
    for cycle in sorted(cycles, key=lambda each: (not each.is_test, -each.interval)):
        if time + beside < cycle.first:
            continue
        since = (time + beside - cycle.first) % cycle.interval
        date = time + beside - since
        is_inside = since <= cycle.ends[-1] + 2 * beside
        if cycle.is_test and (is_inside or cycle.interval <= mission / _STEPS):
            time = date + cycle.interval / 2
        elif is_inside:
            time = date - beside
    return time


def _shown_cycles(plant: Plant) -> list[_Cycle]:
    """Return the cycles whose every date a curve has room for, longest stops first."""
    shown = []
    for cycles, room in (
        (_shutdowns(plant), _MOST_FOR_SHUTDOWNS),
        (_of_blocks(plant), _MOST_FOR_BLOCKS),
    ):
        for cycle in sorted(cycles, key=lambda each: -each.ends[-1]):
            times = cycle.count(plant.mission) * len(cycle.offsets(0.0))
            if times <= room:
                shown.append(cycle)
                room -= times
    return shown


def _cycles(plant: Plant) -> list[_Cycle]:
    return [*_shutdowns(plant), *_of_blocks(plant)]


def _shutdowns(plant: Plant) -> list[_Cycle]:
    stops = [each for each in plant.shutdowns if each.duration.mean]
    return [_stop(each.first, each.interval, each.duration) for each in stops]


def _of_blocks(plant: Plant) -> list[_Cycle]:
    each = (itertools.chain(_calendar_pms(plant, x), _tests(x)) for x in plant.blocks)
    return list(dict.fromkeys(itertools.chain(*each)))


def _stop(first: float, interval: float, duration: Distribution, turns: int = 1) -> _Cycle:
    """`turns` is how many such stops may follow one another."""
    is_fixed = duration.simplest().family == "fixed"
    ends = [duration.mean] if is_fixed else [float(quantile(duration, x)) for x in _QUANTILES]
    if turns > 1:
        ends.append(ends[-1] + (turns - 1) * duration.mean)
    return _Cycle(first, interval, tuple(ends), is_fixed)


def _longest_pm(block: PlantBlock) -> Distribution | None:
    laws = [x.pm_duration for x in block.equipment if x.pm_duration and x.pm_duration.mean]
    return max(laws, key=lambda law: law.mean, default=None)


def _calendar_pms(plant: Plant, block: PlantBlock) -> Iterator[_Cycle]:
    pm = block.pm
    duration = _longest_pm(block)
    if not (pm and duration and pm.clock == "calendar"):
        return
    if pm.stagger:
        yield _stop(pm.first_due(0, block.size), pm.interval / block.size, duration)
    else:
        at_once = 1 if pm.only_if_redundant else max(plant.most_jobs, 1)
        turns = math.ceil(block.size / at_once)
        yield _stop(pm.first_due(0, block.size), pm.interval, duration, turns)


def _first_age_pms(plant: Plant) -> list[_Cycle]:
    """Units that last until their first PM by age go into it together. Later ones drift apart."""
    return [
        _stop(block.pm.interval, 2 * plant.mission, duration)
        for block in plant.blocks
        if block.pm and block.pm.clock == "age" and (duration := _longest_pm(block))
    ]


def _tests(block: PlantBlock) -> Iterator[_Cycle]:
    hidden = [mode for group in block.equipment for mode in group.modes if mode.hidden]
    if not (block.test and hidden):
        return
    interval = block.test.interval / (block.size if block.test.stagger else 1)
    repair = max(sum(law.mean for law in (x.delay, x.repair) if law) for x in hidden)
    settled = min(_REPAIRS_TO_SETTLE * repair, interval / 2)
    yield _Cycle(interval, interval, (settled,), is_test=True)
