"""Closed forms for a block in which nothing is repaired and every unit runs."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from redalloc.evaluate.exact.grid import Grid
from redalloc.evaluate.exact.profile import DOWN, Profile, binomial, outputs_when_up, with_units
from redalloc.model.measures import CAUSES
from redalloc.model.plant import Equipment, FailureMode, PlantBlock
from redalloc.model.probability import Floats, failed_by

# Every combination of the shocks that strike several of a block's components is worked out.
_MOST_SHARED_SHOCKS = 8
# Below this chance of reaching its initial age, a life's remainder loses its digits.
_LEAST_SURVIVAL = 1e-200

# The rate of the shocks that strike just these groups of a block, which are given by their places.
Shocks = dict[tuple[int, ...], float]


@lru_cache(maxsize=20_000)
def obstacle(block: PlantBlock) -> str | None:
    """Return what these forms cannot take of a block's lives and shocks, if anything."""
    for group in (group for group in block.equipment if group.initial_age):
        for mode in filter(_ages, group.modes):
            if failed_by(mode.life, mode.beta_factor, group.initial_age)[1] < _LEAST_SURVIVAL:
                return "an initial age that it all but never reaches"
    if sum(len(struck) > 1 for struck in _shocks(block)) > _MOST_SHARED_SHOCKS:
        return "so many common causes that strike different trains"
    return None


def block_profile(block: PlantBlock, demand: float | None, grid: Grid) -> Profile:
    shocks = _shocks(block)
    survivors = []
    failures = {}
    for place, group in enumerate(block.equipment):
        own = _survivors(group, grid.times)
        survivors.append(_shocked(own, shocks.get((place,), 0.0), grid.times))
        every_shock = sum(rate for struck, rate in shocks.items() if place in struck)
        at_end = _shocked(own[:, grid.end], every_shock, grid.times[grid.end])
        failures[group.component] = float(at_end[::-1] @ np.arange(group.count + 1))
    total: dict[tuple[int, float], Any] = {}
    for lost, chance in _shared_losses(shocks, grid.times):
        chances: dict[tuple[int, float], Any] = {(0, 0.0): chance}
        for place, group in enumerate(block.equipment):
            if place not in lost:
                chances = with_units(chances, survivors[place], group.capacity, block.need, demand)
        for key, part in chances.items():
            total[key] = total[key] + part if key in total else part
    outputs = outputs_when_up(total, block.need)
    down = outputs[DOWN]
    up = sum((chance for output, chance in outputs.items() if output != DOWN), np.zeros_like(down))
    causes = np.zeros((1, len(CAUSES), len(down)))
    causes[0, CAUSES.index("unrepaired")] = down
    return Profile(
        down, up, down, up, 0 * down, causes, outputs if demand else {}, failures, {}, 0.0
    )


def _shocks(block: PlantBlock) -> Shocks:
    struck: dict[str, set[int]] = defaultdict(set)
    rates = {}
    for place, group in enumerate(block.equipment):
        for mode in (mode for mode in group.modes if mode.beta_factor):
            struck[group.source(mode)].add(place)
            rates[group.source(mode)] = mode.shock_rate
    shocks: Shocks = defaultdict(float)
    for source, places in struck.items():
        shocks[tuple(sorted(places))] += rates[source]
    return shocks


def _shared_losses(shocks: Shocks, times: Floats) -> Iterator[tuple[set[int], Any]]:
    """Yield the groups that shared shocks may have struck by each time, with that chance."""
    shared = [
        [((), np.exp(-rate * times)), (struck, -np.expm1(-rate * times))]
        for struck, rate in shocks.items()
        if len(struck) > 1
    ]
    for case in itertools.product(*shared):
        lost = {place for struck, _ in case for place in struck}
        yield lost, math.prod(chance for _, chance in case)


def _survivors(group: Equipment, times: Floats) -> Floats:
    """Return the chance that 0, 1, ... of its units have outlived their own lives, at each time."""
    first, *further = (_ended(mode, group.initial_age, times) for mode in group.modes)
    dead, alive = first
    for ended, lasting in further:
        dead = dead + alive * ended
        alive = alive * lasting
    return binomial(group.count, alive, dead)


def _shocked(survivors: Floats, rate: float, times: Floats) -> Floats:
    if not rate:
        return survivors
    chances = survivors * np.exp(-rate * times)
    chances[0] -= np.expm1(-rate * times)
    return chances


def _ended(mode: FailureMode, age: float, times: Floats) -> tuple[Floats, Floats]:
    """Return the chance that a life which has reached `age` ends within each time, and not."""
    if not (age and _ages(mode)):
        return failed_by(mode.life, mode.beta_factor, times)
    dead_before, alive_before = failed_by(mode.life, mode.beta_factor, age)
    dead, alive = failed_by(mode.life, mode.beta_factor, age + times)
    ended = dead - dead_before if dead_before < alive_before else alive_before - alive
    return np.maximum(ended, 0.0) / alive_before, alive / alive_before


def _ages(mode: FailureMode) -> bool:
    return mode.life.simplest().family != "exponential"
