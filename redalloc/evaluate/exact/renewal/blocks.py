"""A k-out-of-n block of independent units, from the curves of each."""

import functools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.exact.profile import Outputs, binomial, outputs_when_up, with_units
from redalloc.evaluate.exact.renewal.effort import Effort
from redalloc.evaluate.exact.renewal.unit import Curves, Unit
from redalloc.model.measures import CAUSES
from redalloc.model.probability import Floats

_TOO_LARGE = "blocks with so many units or levels of output"


class Group(NamedTuple):
    """Units of one component that are alike in everything, their PM dates included."""

    component: str
    unit: Unit
    size: int
    # None meets any demand.
    capacity: float | None = None
    # What its repairs are tallied under.
    source: str = ""
    # Such work keeps none of the crews busy.
    repaired_by_others: bool = False
    pm_by_others: bool = False


class Block(NamedTuple):
    need: int
    groups: tuple[Group, ...]

    @property
    def size(self) -> int:
        return sum(group.size for group in self.groups)


class BlockCurves(NamedTuple):
    """Each is a sum of products of chances, so a small one keeps its digits."""

    down: Floats
    up: Floats
    # The rates per tick at which it goes down: by a failure in one row, by PM in a second.
    falling: Floats
    # `down`, with a row for each cause.
    causes: Floats


def block_curves(block: Block, curves: Mapping[Unit, Curves], effort: Effort) -> BlockCurves:
    groups = block.groups
    spare = block.size - block.need
    times = len(curves[groups[0].unit].down)
    passes = 1 + len(groups) * (1 + block.size - max(group.size for group in groups))
    effort.spend_on_curves(block.size + 1, times, _TOO_LARGE, passes)
    falling = np.zeros((2, times))
    causes = np.zeros((len(CAUSES), times))
    for group in groups:
        own = curves[group.unit]
        # The chance that 0, 1, ... of the other units are stopped, beside one of this group.
        others = functools.reduce(
            _add_counts,
            (_stopped(curves[each.unit], each.size - (each is group)) for each in groups),
        )
        critical = group.size * others[spare]
        falling[0] += own.failure_rate * critical
        falling[1] += own.pm_rate * critical
        # While the block is down, each stopped unit takes an equal share of the blame.
        blame = (group.size / np.arange(spare + 1, block.size + 1)) @ others[spare:]
        causes[CAUSES.index("repair" if group.unit.repair else "unrepaired")] += own.repair * blame
        causes[CAUSES.index("delay")] += own.delay * blame
        causes[CAUSES.index("pm")] += own.pm * blame
    down = others[spare + 1 :].sum(axis=0) + others[spare] * own.down
    up = others[:spare].sum(axis=0) + others[spare] * (1 - own.down)
    return BlockCurves(down, up, falling, causes)


def block_outputs(
    block: Block, curves: Mapping[Unit, Curves], demand: float, effort: Effort
) -> Outputs:
    chances: dict[tuple[int, float], Floats | float] = {(0, 0.0): 1.0}
    for group in block.groups:
        running = _stopped(curves[group.unit], group.size)[::-1]
        effort.spend_on_curves(len(chances) * len(running), running.shape[1], _TOO_LARGE)
        chances = with_units(chances, running, group.capacity, block.need, demand)
    return outputs_when_up(chances, block.need)


def units_of(blocks: Sequence[Block]) -> dict[Unit, str]:
    """Return each distinct unit, with the name of a component that it stands for."""
    return {group.unit: group.component for block in blocks for group in block.groups}


def _stopped(curves: Curves, count: int) -> Floats:
    return binomial(count, curves.down, 1 - curves.down)


def _add_counts(first: Floats, second: Floats) -> Floats:
    """Return the distribution of the sum of two independent counts, a row for each value."""
    shorter, longer = sorted((first, second), key=len)
    total = np.zeros((len(first) + len(second) - 1, first.shape[1]))
    for count, chance in enumerate(shorter):
        total[count : count + len(longer)] += chance * longer
    return total
