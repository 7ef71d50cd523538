"""The distribution of what a system does, from those of its independent blocks.

Gates take their inputs one at a time. A block or a gate that is named again later stays in a joint
distribution with all that it has influenced, so shared blocks are exact.
"""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

from redalloc.evaluate.exact.profile import DOWN, level
from redalloc.evaluate.exact.renewal.effort import Effort
from redalloc.model.logic import Gate

# The chance of each value, at each of some times.
Chances = dict[Any, Any]

# What a gate's count of up inputs becomes once it can no longer reach its need.
LOST = -1
_TOO_MANY = "so many combinations of stopped units, shared blocks or levels of output"


class Change(NamedTuple):
    """Whether something is up just before an instant, and just after."""

    before: bool
    after: bool


STAYS_UP = Change(True, True)
FALLS = Change(True, False)
RISES = Change(False, True)
STAYS_DOWN = Change(False, False)


class GateRule(Protocol):
    """How a gate makes its value. A tally holds what matters of the inputs so far."""

    def start(self, gate: Gate) -> Hashable: ...

    def add(self, gate: Gate, tally: Any, value: Any, inputs_left: int) -> Hashable: ...

    def finish(self, gate: Gate, tally: Any) -> Hashable: ...


class Changes:
    """Values are `Change`s."""

    def start(self, gate: Gate) -> tuple[int, int]:
        return 0, 0

    def add(
        self, gate: Gate, tally: tuple[int, int], value: Change, inputs_left: int
    ) -> tuple[int, int]:
        before = counted(tally[0], value.before, gate.need, inputs_left)
        after = counted(tally[1], value.after, gate.need, inputs_left)
        return before, after

    def finish(self, gate: Gate, tally: tuple[int, int]) -> Change:
        return Change(tally[0] != LOST, tally[1] != LOST)


@dataclass(frozen=True)
class Deliveries:
    """Values are outputs, or DOWN."""

    demand: float

    def start(self, gate: Gate) -> tuple[int, float]:
        return 0, self.demand if gate.need == len(gate.inputs) else 0.0

    def add(
        self, gate: Gate, tally: tuple[int, float], value: float, inputs_left: int
    ) -> tuple[int, float]:
        count, output = tally
        count = counted(count, value != DOWN, gate.need, inputs_left)
        if count == LOST:
            return count, DOWN
        if gate.need == len(gate.inputs):
            return count, min(output, value)
        return count, level(output + max(value, 0.0), self.demand)

    def finish(self, gate: Gate, tally: tuple[int, float]) -> float:
        return tally[1]


def counted(count: int, is_up: bool, need: int, inputs_left: int) -> int:
    """Return a gate's count of up inputs after one more: at most `need`, or LOST."""
    if count == LOST or count + is_up + inputs_left < need:
        return LOST
    return min(count + is_up, need)


class _Joint(NamedTuple):
    """The joint distribution of some nodes: the chance of each tuple of their values."""

    nodes: tuple[int, ...]
    chances: Chances


def through_gates(
    gates: Sequence[Gate], blocks: Sequence[Chances], rule: GateRule, effort: Effort
) -> Chances:
    """Return the chance of each value of the last gate. Nodes are numbered as in `Logic`."""
    uses = Counter(node for gate in gates for node in gate.inputs)
    joints = {
        node: _Joint((node,), {(value,): chance for value, chance in chances.items()})
        for node, chances in enumerate(blocks)
    }
    times = max(np.size(chance) for chances in blocks for chance in chances.values())
    for number, gate in enumerate(gates, len(blocks)):
        # The gate's own tally comes first in each tuple.
        joint = _Joint((number,), {(rule.start(gate),): 1.0})
        for taken, node in enumerate(gate.inputs, 1):
            uses[node] -= 1
            other = _Joint((), {(): 1.0}) if node in joint.nodes else joints[node]
            effort.spend_on_curves(len(joint.chances) * len(other.chances), times, _TOO_MANY)
            nodes = joint.nodes + other.nodes
            place = nodes.index(node)
            kept = [i for i in range(1, len(nodes)) if i != place or uses[node]]
            grown: Chances = {}
            for values, chance in joint.chances.items():
                for more, other_chance in other.chances.items():
                    both = values + more
                    tally = rule.add(gate, both[0], both[place], len(gate.inputs) - taken)
                    _accumulate(grown, (tally, *(both[i] for i in kept)), chance * other_chance)
            joint = _Joint((number, *(nodes[i] for i in kept)), grown)
        finished: Chances = {}
        for (tally, *others), chance in joint.chances.items():
            _accumulate(finished, (rule.finish(gate, tally), *others), chance)
        joint = _Joint(joint.nodes, finished)
        joints.update(dict.fromkeys(joint.nodes, joint))
    top: Chances = {}
    for values, chance in joint.chances.items():
        _accumulate(top, values[0], chance)
    return top


def _accumulate(chances: Chances, key: Hashable, chance: Any) -> None:
    chances[key] = chances[key] + chance if key in chances else chance
