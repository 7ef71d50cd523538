"""Closed forms for a block in which nothing is repaired and every unit runs."""

from typing import Any

import numpy as np

from redalloc.evaluate.exact.grid import Grid
from redalloc.evaluate.exact.profile import DOWN, Profile, binomial, outputs_when_up, with_units
from redalloc.model.measures import CAUSES
from redalloc.model.plant import Equipment, PlantBlock
from redalloc.model.probability import Floats, failed_by


def block_profile(block: PlantBlock, demand: float | None, grid: Grid) -> Profile:
    chances: dict[tuple[int, float], Any] = {(0, 0.0): 1.0}
    failures = {}
    for part in block.equipment:
        survivors = _survivors(part, part.count, grid.times)
        failures[part.component] = float(survivors[::-1, grid.end] @ np.arange(part.count + 1))
        chances = with_units(chances, survivors, part.capacity, block.need, demand)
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
    chances = binomial(count, alive, dead)
    if part.shock_rate:
        chances *= np.exp(-part.shock_rate * times)
        chances[0] -= np.expm1(-part.shock_rate * times)
    return chances
