"""Which streams of random times serve as control variates, and their exact means.

A control is a history's sum of (draw less its mean) over the streams of one purpose and mode in one
group of units. Whether a time is drawn never depends on that time, so the sum has mean 0 under any
rule.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.plant.workload import mode_failures, unit_workload
from redalloc.model.distributions import Distribution
from redalloc.model.errors import Origin
from redalloc.model.plant import PlantBlock

_MOST_CONTROLS = 32
# Each control needs so many histories in a chunk for its coefficient.
HISTORIES_FOR_A_CONTROL = 12
# A stream that a history draws from less often than this tells little.
_FEWEST_DRAWS = 0.5
# A mean is rounded to a tick. From this share of the mission on, that errs by a millionth at most.
_SHORTEST = 2e-7


class Control(NamedTuple):
    # The units that its block can lose. Blocks with none explain most of the downtime.
    margin: int
    # The share of the mission for which its units are stopped.
    stopped: float
    # Counted from its block's first.
    streams: range


def ranked_streams(blocks: Sequence[tuple[int, Sequence[Control]]]) -> list[list[int]]:
    """Return each control's streams, most telling first, given each block's modes and controls."""
    found = []
    first = 0
    for modes, controls in blocks:
        found += [(control, first) for control in controls]
        first += modes * layout.PURPOSES
    found.sort(key=lambda each: (each[0].margin, -each[0].stopped))
    return [[first + n for n in control.streams] for control, first in found[:_MOST_CONTROLS]]


def stream_table(controls: Sequence[Sequence[int]]) -> bytes:
    """Return the kernel's table `controlled`."""
    pairs = [(stream, place) for place, streams in enumerate(controls) for stream in streams]
    return np.array(pairs, np.int64).tobytes()


def block_controls(block: PlantBlock, mission: float, origin: Origin) -> Iterator[Control]:
    interval = block.pm.interval if block.pm else None
    first = 0
    for group in block.equipment:
        work = unit_workload(group, interval, mission, origin)
        failures = mode_failures(group, interval, mission, origin)
        step = len(group.modes) * layout.PURPOSES
        for place, (mode, count) in enumerate(zip(group.modes, failures, strict=True)):
            draws = {
                layout.LIFE: (mode.life, count),
                layout.REPAIR_TIME: (mode.repair, count),
                layout.DELAY_TIME: (mode.delay, count),
                layout.PM_TIME: (group.pm_duration, 0.0 if place else work.pms),
            }
            load = work.load
            if group.further_modes:
                load = count * mode.repair.mean / mission if mode.repair else 0.0
            for purpose, (law, times) in draws.items():
                if _varies(law, mission) and times * group.count >= _FEWEST_DRAWS:
                    start = first + place * layout.PURPOSES + purpose
                    streams = range(start, start + group.count * step, step)
                    yield Control(block.size - block.need, load * group.count, streams)
        first += group.count * step


def _varies(law: Distribution | None, mission: float) -> bool:
    return bool(law and law.simplest().family != "fixed" and law.mean > _SHORTEST * mission)
