"""Closed forms for a block in which nothing is repaired and every unit runs."""

import itertools
import math
from typing import Any

import numpy as np
from scipy import special

from redalloc.evaluate.exact.grid import Grid
from redalloc.evaluate.exact.profile import DOWN, Profile, level, outputs_when_up
from redalloc.model.measures import CAUSES
from redalloc.model.plant import Equipment, PlantBlock
from redalloc.model.probability import Floats, failed_by


def block_profile(block: PlantBlock, demand: float | None, grid: Grid) -> Profile:
    chances: dict[tuple[int, float], Any] = {(0, 0.0): 1.0}
    failures = {}
    for part in block.equipment:
        survivors = _survivors(part, part.count, grid.times)
        failures[part.component] = float(survivors[::-1, grid.end] @ np.arange(part.count + 1))
        capacity = math.inf if part.capacity is None else part.capacity
        grown: dict[tuple[int, float], Any] = {}
        for ((working, output), p), (more, q) in itertools.product(
            chances.items(), enumerate(survivors)
        ):
            flow = level(output + more * capacity, demand) if more and demand else output
            key = (min(working + more, block.need), flow)
            grown[key] = grown.get(key, 0.0) + p * q
        chances = grown
    outputs = outputs_when_up(chances, block.need)
    down = outputs[DOWN]
    up = sum((chance for output, chance in outputs.items() if output != DOWN), np.zeros_like(down))
    causes = np.zeros((1, len(CAUSES), len(down)))
    causes[0, CAUSES.index("unrepaired")] = down
    return Profile(
        down, up, down, up, 0 * down, causes, outputs if demand else {}, failures, {}, 0.0
    )


def _survivors(part: Equipment, count: int, times: Floats) -> Floats:
    """Return the chance that 0, 1, ... `count` units still work, at each time."""
    dead, alive = failed_by(part.life, part.beta_factor, times)
    k = np.arange(count + 1)[:, None]
    if count <= 50:
        chances = special.comb(count, k).round() * alive**k * dead ** (count - k)
    else:
        ways = -special.betaln(k + 1, count - k + 1) - math.log(count + 1)
        chances = np.exp(ways + special.xlogy(k, alive) + special.xlogy(count - k, dead))
    if part.shock_rate:
        chances *= np.exp(-part.shock_rate * times)
        chances[0] -= np.expm1(-part.shock_rate * times)
    return chances
