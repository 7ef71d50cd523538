"""A module's logic without its names, and the orders in which its variables may be tried.

Modules of the same shape share one diagram. Every variable, and the module itself, is turned so
that it is false while nothing has failed, which lets cut sets be put together module by module.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from redalloc.faulttree.circuit import PARITY, Circuit, Vote
from redalloc.faulttree.modules import Module

_SETTLING_ROUNDS = 30


class Shape(NamedTuple):
    """Gates over nodes: `width` variables, then the gates. The last gate is the root."""

    width: int
    gates: tuple[Vote, ...]
    negated: bool
    # The variables that stand for a module whose logic contradicts itself.
    impossible: frozenset[int]


def true_at_rest(circuit: Circuit) -> set[int]:
    """Return the gates that are true while no event has happened."""
    true: set[int] = set()
    for node, (need, inputs) in circuit.gates.items():
        count = sum((literal >> 1 in true) ^ (literal & 1) for literal in inputs)
        if count % 2 if need == PARITY else count >= need:
            true.add(node)
    return true


def shape_of(module: Module, turned: set[int], impossible: set[int]) -> tuple[Shape, list[int]]:
    """Return the module's shape, and the circuit's node for each of its variables."""
    inputs = (literal >> 1 for gate in module.gates.values() for literal in gate.inputs)
    leaves = [node for node in dict.fromkeys(inputs) if node not in module.gates]
    local = {node: 2 * index + (node in turned) for index, node in enumerate(leaves)}
    local.update((node, 2 * index) for index, node in enumerate(module.gates, len(leaves)))
    gates = tuple(
        Vote(need, tuple(local[literal >> 1] ^ (literal & 1) for literal in literals))
        for need, literals in module.gates.values()
    )
    false = frozenset(index for index, node in enumerate(leaves) if node in impossible)
    return Shape(len(leaves), gates, module.root in turned, false), leaves


def is_monotone(shape: Shape) -> bool:
    """Whether no variable reaches the root through an odd number of negations."""
    reached = {2 * (shape.width + len(shape.gates) - 1) + shape.negated}
    for node, gate in reversed(list(enumerate(shape.gates, shape.width))):
        if gate.need == PARITY:
            return False
        for sign in (0, 1):
            if 2 * node + sign in reached:
                reached.update(literal ^ sign for literal in gate.inputs)
    return not any(2 * variable + 1 in reached for variable in range(shape.width))


def is_vote(shape: Shape) -> bool:
    """Whether the shape is one gate in which every variable counts once."""
    (_, inputs), *others = shape.gates
    return len(inputs) == shape.width and not others and not shape.impossible


def orders(shape: Shape) -> Iterator[tuple[int, ...]]:
    """Yield variable orders. None suits every tree, and the worst can be 1,000 times the best."""
    if is_vote(shape):
        yield tuple(range(shape.width))
        return
    uses = Counter(literal >> 1 for gate in shape.gates for literal in gate.inputs)
    weight = [1.0] * shape.width
    height = [0] * shape.width
    for gate in shape.gates:
        weight.append(sum(weight[literal >> 1] for literal in gate.inputs))
        height.append(1 + max(height[literal >> 1] for literal in gate.inputs))
    yield _depth_first(shape, lambda node: (weight[node], -uses[node]))
    yield _depth_first(shape, lambda node: -uses[node])
    deepest_first = _depth_first(shape, lambda node: (-height[node], -uses[node]))
    yield deepest_first
    yield _settled(shape, deepest_first)
    yield _depth_first(shape, lambda node: 0)


def _depth_first(shape: Shape, rank: Callable[[int], Any]) -> tuple[int, ...]:
    seen: dict[int, None] = {}
    pending = [shape.width + len(shape.gates) - 1]
    while pending:
        node = pending.pop()
        if node not in seen and node >= shape.width:
            inputs = (literal >> 1 for literal in shape.gates[node - shape.width].inputs)
            pending.extend(sorted(inputs, key=rank)[::-1])
        seen[node] = None
    return tuple(node for node in seen if node < shape.width)


def _settled(shape: Shape, start: tuple[int, ...]) -> tuple[int, ...]:
    """The FORCE heuristic: move each node to the centre of the gates that it takes part in."""
    places = np.argsort(start).tolist()
    members: list[int] = []
    for node, gate in enumerate(shape.gates, shape.width):
        inputs = [literal >> 1 for literal in gate.inputs]
        places.append(sum(places[each] for each in inputs) / len(inputs))
        members += [node, *inputs]
    sizes = np.array([len(gate.inputs) + 1 for gate in shape.gates])
    nodes = np.array(members)
    groups = np.repeat(np.arange(len(sizes)), sizes)
    place = np.array(places)
    for _ in range(_SETTLING_ROUNDS):
        centres = np.bincount(groups, place[nodes]) / sizes
        pulled = np.bincount(nodes, centres[groups]) / np.bincount(nodes)
        place = np.argsort(np.argsort(pulled, kind="stable"))
    return tuple(np.argsort(place[: shape.width]).tolist())
