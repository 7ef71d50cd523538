"""Split a circuit into modules: gates that share nothing with the rest of it.

Each module gets a decision diagram of its own, and is a single variable to the one above it.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from redalloc.faulttree.circuit import Circuit, Renaming, Vote, flattened

_PASSES = 3
# Fussell-Vesely costs the square of a module's width, so a wide OR becomes a tree of narrow ones.
_WIDEST_GROUP = 16


class Module(NamedTuple):
    """`gates` ends with `root`. An input that is not among them is an event or another module."""

    root: int
    gates: dict[int, Vote]


def modular(circuit: Circuit) -> Circuit:
    """Return an equal circuit that has as many modules as simple rewriting can give it."""
    for _ in range(_PASSES):
        before = len(circuit.gates)
        circuit = _grouped(flattened(circuit))
        if len(circuit.gates) == before:
            break
    return circuit


def modules_of(circuit: Circuit) -> Iterator[Module]:
    """Yield the modules, each after those that it holds."""
    gates = circuit.live_gates()
    roots = _module_roots(gates, circuit.top >> 1)
    for root in sorted(roots):
        inside = {root}
        pending = [root]
        while pending:
            for literal in gates[pending.pop()].inputs:
                node = literal >> 1
                if node in gates and node not in roots and node not in inside:
                    inside.add(node)
                    pending.append(node)
        yield Module(root, {node: gates[node] for node in sorted(inside)})


def _module_roots(gates: dict[int, Vote], top: int) -> set[int]:
    """Dutuit and Rauzy's test: all below a module is visited while the walk is inside it."""
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    left: dict[int, int] = {}
    pending = [top]
    clock = 0
    while pending:
        node = pending.pop()
        clock = clock + 1
        if node < 0:
            left[~node] = last[~node] = clock
            continue
        last[node] = clock
        if first.setdefault(node, clock) == clock and node in gates:
            pending.append(~node)
            pending.extend(literal >> 1 for literal in gates[node].inputs)
    roots = set()
    for node, gate in gates.items():
        earliest = min(first[literal >> 1] for literal in gate.inputs)
        latest = max(last[literal >> 1] for literal in gate.inputs)
        if first[node] < earliest and latest < left[node]:
            roots.add(node)
        first[node] = min(first[node], earliest)
        last[node] = max(last[node], latest)
    return roots


def _grouped(circuit: Circuit) -> Circuit:
    """Make a module of the events and modules that are only ever met together, in ORs."""
    gates = circuit.live_gates()
    roots = _module_roots(gates, circuit.top >> 1)
    parents = defaultdict(list)
    for node, gate in gates.items():
        for literal in gate.inputs:
            parents[literal].append(node)
    company = {
        literal: tuple(users)
        for literal, users in parents.items()
        if (literal >> 1 in roots or literal >> 1 not in gates) and literal ^ 1 not in parents
        if all(gates[user].need == 1 for user in users)
    }
    grouped = Circuit(circuit.events)
    renamed = Renaming()
    for node, gate in gates.items():
        groups = defaultdict(list)
        for position, literal in enumerate(gate.inputs):
            groups[company.get(literal, position)].append(literal)
        inputs = [_narrow_or(grouped, renamed.all(sorted(group))) for group in groups.values()]
        renamed[node] = grouped.vote(gate.need, inputs)
    (grouped.top,) = renamed.all([circuit.top])
    return grouped


def _narrow_or(circuit: Circuit, inputs: list[int]) -> int:
    while len(inputs) > 1:
        starts = range(0, len(inputs), _WIDEST_GROUP)
        inputs = [circuit.any_of(inputs[start : start + _WIDEST_GROUP]) for start in starts]
    return inputs[0]
