"""A tree's minimal cut sets, held as diagrams: counted without being listed."""

from collections import Counter
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from redalloc.faulttree.diagram import Diagram, Rows
from redalloc.faulttree.minimal import minimal_sets
from redalloc.faulttree.solution import Solution


class Family(NamedTuple):
    """A module's cut sets over its own variables, whose slots `inputs` gives by level."""

    slot: int
    diagram: Diagram
    inputs: tuple[int, ...]
    rows: Rows


class _Counts(NamedTuple):
    """How many sets there are of each order, from the `lowest` up."""

    lowest: int
    numbers: NDArray


class CutSets:
    """`families` holds the modules that take part in a cut set, each after those that it holds.

    `top` is a slot of the solution: 0 for no cut set, 1 for the empty one, an event or a module.
    """

    def __init__(self, solution: Solution) -> None:
        self.events = solution.events
        self.top = 1 if solution.negated else solution.top
        self.families: list[Family] = []
        needed = {self.top}
        rows_for = cache(minimal_sets)
        for part in reversed(solution.parts):
            if part.slot in needed:
                rows = rows_for(part.diagram)
                needed.update(part.inputs[level] for level, _, _ in rows[2:])
                self.families.append(Family(*part, rows))
        self.families.reverse()

    def count(self) -> int:
        totals = {0: 0}
        for slot, _, inputs, rows in self.families:
            ways = [totals.pop(each, 1) for each in inputs]
            counts = [0, 1]
            for level, high, low in rows[2:]:
                counts.append(ways[level] * counts[high] + counts[low])
            totals[slot] = counts[-1]
        return totals.get(self.top, 1)

    def count_by_order(self) -> dict[int, int]:
        one = np.ones(1, dtype=np.int64 if self.count() < 2**63 else object)
        event = _Counts(1, one)
        nothing = _Counts(0, one[:0])
        totals = {0: nothing, 1: _Counts(0, one)}
        for slot, _, inputs, rows in self.families:
            ways = [totals.pop(each, event) for each in inputs]
            counts = {0: nothing, 1: totals[1]}
            uses = Counter(child for row in rows[2:] for child in row[1:])
            for index, (level, high, low) in enumerate(rows[2:], 2):
                counts[index] = _sum(_product(ways[level], counts[high]), counts[low])
                for child in (high, low):
                    uses[child] -= 1
                    if child > 1 and not uses[child]:
                        del counts[child]
            totals[slot] = counts[len(rows) - 1]
        lowest, numbers = totals.get(self.top, event)
        return {order: number for order, number in enumerate(numbers.tolist(), lowest) if number}

    def single_points(self) -> list[int]:
        """Return the events that are a cut set on their own."""
        alone = {self.top}
        for slot, _, inputs, rows in reversed(self.families):
            row = len(rows) - 1 if slot in alone else 0
            while row > 1:
                level, high, row = rows[row]
                if high == 1:
                    alone.add(inputs[level])
        return sorted(slot - 2 for slot in alone if 2 <= slot < self.events + 2)


def _product(first: _Counts, second: _Counts) -> _Counts:
    return _Counts(first.lowest + second.lowest, np.convolve(first.numbers, second.numbers))


def _sum(first: _Counts, second: _Counts) -> _Counts:
    if not len(second.numbers):
        return first
    lowest = min(first.lowest, second.lowest)
    end = max(each.lowest + len(each.numbers) for each in (first, second))
    numbers = np.zeros(end - lowest, dtype=first.numbers.dtype)
    for start, part in (first, second):
        numbers[start - lowest : start - lowest + len(part)] += part
    return _Counts(lowest, numbers)
