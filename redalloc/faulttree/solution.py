"""A whole tree as decision diagrams, one for each module, and its exact probability."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from redalloc.faulttree import diagram as diagrams
from redalloc.faulttree.circuit import circuit_of
from redalloc.faulttree.diagram import Diagram, TooLarge, diagram_of
from redalloc.faulttree.modules import modular, modules_of
from redalloc.faulttree.shapes import Shape, shape_of, true_at_rest
from redalloc.model.errors import StudyError
from redalloc.model.fault_tree import FaultTree
from redalloc.model.probability import Floats

_CELLS_AT_ONCE = 4_000_000
_SMALL_SHAPE = 12

# A search meets the same small shapes in design after design.
_remembered_diagram = lru_cache(maxsize=1024)(diagram_of)


class Part(NamedTuple):
    """A module. `inputs` gives the slot of the variable at each level of its diagram."""

    slot: int
    diagram: Diagram
    inputs: tuple[int, ...]


class Solution:
    """The diagrams of a tree, joined into one table so that numpy can sweep it layer by layer.

    A slot is a place in that table: 0 is false, 1 is true, event i is i + 2, and the nodes follow.
    `top` is the slot of the top event, or of its negation where `negated`: such a tree is true
    while nothing has failed. `parts` come after those that they hold.
    """

    def __init__(self, tree: FaultTree) -> None:
        self.events = len(tree.events)
        self.parts: list[Part] = []
        self._tables = [np.zeros((self.events + 2, 4), dtype=np.int32)]
        self._layer_of: dict[int, int] = {}
        self.size = self.events + 2
        try:
            self._solve(tree)
        except (TooLarge, MemoryError):
            raise StudyError(
                f"{tree.source}: the tree is too large to solve exactly: its decision diagram "
                f"passes the limit of {diagrams.MAX_NODES:,} nodes while it is built, or "
                f"{diagrams.MAX_KEPT_NODES:,} once finished. Analyse its branches one by one."
            ) from None
        table = np.concatenate(self._tables)
        del self._tables, self._layer_of
        slots = np.argsort(table[:, 3], kind="stable")
        ends = np.cumsum(np.bincount(table[:, 3])).tolist()
        columns = np.vstack([slots, table[slots, :3].T])
        self._layers = [tuple(columns[:, start:end]) for start, end in pairwise(ends)]

    def sweep(self, failed: Floats, sound: Floats) -> tuple[Floats, Floats]:
        """Return the probability that each slot is true, and that it is false.

        The arguments have a row for each event. Nothing is subtracted, so both keep their digits.
        """
        true, false = np.empty((2, self.size, *failed.shape[1:]))
        true[0] = 0
        true[1] = 1
        true[2 : self.events + 2] = failed
        false[0] = 1
        false[1] = 0
        false[2 : self.events + 2] = sound
        for slots, tested, high, low in self._layers:
            p = true[tested]
            q = false[tested]
            true[slots] = p * true[high] + q * true[low]
            false[slots] = p * false[high] + q * false[low]
        return true, false

    def tails(self, failed: Floats, sound: Floats) -> tuple[Floats, Floats]:
        """Return the top event's probability and its complement, for each column."""
        both = np.empty((2, failed.shape[1]))
        for columns in self.batches(failed.shape[1]):
            true, false = self.sweep(failed[:, columns], sound[:, columns])
            both[:, columns] = true[self.top], false[self.top]
        np.minimum(both, 1.0, out=both)
        return both[int(self.negated)], both[1 - self.negated]

    def batches(self, columns: int) -> Iterator[slice]:
        """Split columns into as many as can be swept at once in little memory."""
        step = max(1, _CELLS_AT_ONCE // self.size)
        return (slice(start, min(start + step, columns)) for start in range(0, columns, step))

    def slopes(self, failed: Floats, sound: Floats) -> Floats:
        """Return the derivative of the top probability by each event's probability."""
        true, false = self.sweep(failed, sound)
        slope = np.zeros(self.size)
        slope[self.top] = -1.0 if self.negated else 1.0
        for slots, tested, high, low in reversed(self._layers):
            gain = np.where(true[low] < 0.5, true[high] - true[low], false[low] - false[high])
            weight = slope[slots]
            np.add.at(slope, high, weight * true[tested])
            np.add.at(slope, low, weight * false[tested])
            np.add.at(slope, tested, weight * gain)
        return slope[2 : self.events + 2]

    def _solve(self, tree: FaultTree) -> None:
        circuit = modular(circuit_of(tree))
        turned = true_at_rest(circuit)
        slots = {0: 0} | {event + 1: event + 2 for event in range(self.events)}
        known: dict[Shape, Diagram] = {}
        impossible: set[int] = set()
        for module in modules_of(circuit):
            shape, leaves = shape_of(module, turned, impossible)
            if shape not in known:
                small = shape.width + len(shape.gates) <= _SMALL_SHAPE
                known[shape] = _remembered_diagram(shape) if small else diagram_of(shape)
            diagram = known[shape]
            inputs = tuple(slots[leaves[variable]] for variable in diagram.order)
            slots[module.root] = self._add(diagram, inputs)
            if not slots[module.root]:
                impossible.add(module.root)
        self.top = slots[circuit.top >> 1]
        self.negated = (circuit.top >> 1 in turned) != bool(circuit.top & 1)

    def _add(self, diagram: Diagram, inputs: tuple[int, ...]) -> int:
        """Put a module's nodes in the table, and return the slot of its root."""
        rows = diagram.rows
        if len(rows) == 2:
            return 0
        if self.size + len(rows) > diagrams.MAX_KEPT_NODES:
            raise TooLarge
        ready = [self._layer_of.get(slot, 0) for slot in inputs]
        layers = [0, 0]
        for level, high, low in rows[2:]:
            layers.append(1 + max(ready[level], layers[high], layers[low]))
        table = np.column_stack([np.array(rows[2:], dtype=np.int32), layers[2:]]).astype(np.int32)
        table[:, 0] = np.array(inputs)[table[:, 0]]
        table[:, 1:3] += (self.size - 2) * (table[:, 1:3] > 1)
        self._tables.append(table)
        self.size += len(table)
        self._layer_of[self.size - 1] = layers[-1]
        self.parts.append(Part(self.size - 1, diagram, inputs))
        return self.size - 1
