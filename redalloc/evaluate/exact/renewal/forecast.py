"""Roughly how much work renewal equations will take, before any is solved.

It decides only whether they are tried. Work is in plain Monte Carlo events, as `Effort` counts it.
"""

import math
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from redalloc.model.plant import Plant, PlantBlock

# These are fitted to timings of the example studies, over the two solutions that most plants take.
_WORK_FOR_UNIT = 130_000
_WORK_FOR_PM_DATE = 45_000
_WORK_FOR_PLANT = 30_000
_WORK_FOR_GROUP = 12_000
_PANELS = 40
_PANELS_FOR_PM_DATE = 7
# On each panel of a plant: for each group of like units, and for each unit.
_PANEL_WORK_FOR_GROUP = 130
_PANEL_WORK_FOR_UNIT = 15
# For each level of output, and for it on each panel. Sums of round capacities often coincide.
_WORK_FOR_LEVEL = 300
_PANEL_WORK_FOR_LEVEL = 2
_USUAL_MOST_LEVELS = 3_000


class Forecast(NamedTuple):
    # Solving each kind of unit, once however many plants have it.
    units: float
    combining: float


def forecast(plants: Iterable[Plant]) -> Forecast:
    unit_work = {}
    combining = 0.0
    for plant in plants:
        groups = 0
        pm_dates = {}
        for block in plant.blocks:
            turns = _turns(block)
            dates = plant.mission / block.pm.interval if block.pm else 0.0
            groups += max(turns, len(block.equipment))
            pm_dates[block.pm] = turns * dates
            for group in block.equipment:
                work = turns * (_WORK_FOR_UNIT + _WORK_FOR_PM_DATE * dates)
                unit_work[group.component, block.pm, turns] = work
        panels = _PANELS + _PANELS_FOR_PM_DATE * sum(pm_dates.values())
        each_panel = _PANEL_WORK_FOR_GROUP * groups + _PANEL_WORK_FOR_UNIT * plant.size
        combining += _WORK_FOR_PLANT + _WORK_FOR_GROUP * groups + panels * each_panel
        if plant.demand:
            pools = [[block] for block in plant.blocks] if plant.is_series else [plant.blocks]
            each_level = _WORK_FOR_LEVEL + _PANEL_WORK_FOR_LEVEL * panels
            combining += each_level * sum(map(_sums_of_output, pools))
    return Forecast(sum(unit_work.values()), combining)


def _sums_of_output(blocks: Iterable[PlantBlock]) -> int:
    """Return about how many sums it takes to add up these blocks' capacities."""
    counts: Counter[float | None] = Counter()
    sums = 0
    for block in blocks:
        for group in block.equipment:
            levels = math.prod(count + 1 for count in counts.values())
            sums += min(levels, _USUAL_MOST_LEVELS) * (group.count + 1)
            counts[group.capacity] += group.count
    return sums


def _turns(block: PlantBlock) -> int:
    """Return how many different sets of PM dates the block's units have."""
    return block.size if block.pm and block.pm.stagger else 1
