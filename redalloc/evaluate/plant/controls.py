"""Which streams of random times serve as control variates, and their exact means.

A control is a history's sum of (draw less its mean) over the streams of one purpose in one group of
units. Whether a time is drawn never depends on that time, so the sum has mean 0 under any rule.
"""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.plant.workload import Workload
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
    """Return each control's streams, most telling first, given each block's units and controls."""
    found = []
    first = 0
    for units, controls in blocks:
        found += [(control, first) for control in controls]
        first += units * layout.PURPOSES
    found.sort(key=lambda each: (each[0].margin, -each[0].stopped))
    return [[first + n for n in control.streams] for control, first in found[:_MOST_CONTROLS]]


def stream_table(controls: Sequence[Sequence[int]]) -> bytes:
    """Return the kernel's table `controlled`."""
    pairs = [(stream, place) for place, streams in enumerate(controls) for stream in streams]
    return np.array(pairs, np.int64).tobytes()


def block_controls(
    block: PlantBlock, works: Sequence[Workload], mission: float
) -> Iterator[Control]:
    """Yield a block's controls, given the workload of one unit of each group."""
    firsts = itertools.accumulate((group.count for group in block.equipment), initial=0)
    for group, work, first in zip(block.equipment, works, firsts, strict=False):
        draws = {
            layout.LIFE: (group.life, work.failures),
            layout.REPAIR_TIME: (group.repair, work.failures),
            layout.DELAY_TIME: (group.delay, work.failures),
            layout.PM_TIME: (group.pm_duration, work.pms),
        }
        for purpose, (law, count) in draws.items():
            varies = law and law.simplest().family != "fixed" and law.mean > _SHORTEST * mission
            if varies and count * group.count >= _FEWEST_DRAWS:
                start = first * layout.PURPOSES + purpose
                streams = range(start, start + group.count * layout.PURPOSES, layout.PURPOSES)
                yield Control(block.size - block.need, work.load * group.count, streams)
