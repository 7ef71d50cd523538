"""A fault tree reduced to three kinds of gate, with its constants and repeats taken out.

A literal is twice a node, plus one if negated. Node 0 is the constant false, event i is node
i + 1, and each gate comes after its inputs. AND is written as a negated OR of negated inputs.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from redalloc.model.fault_tree import FaultTree, Formula

FALSE = 0
TRUE = 1
PARITY = 0


class Vote(NamedTuple):
    """True when at least `need` inputs are, or when an odd number are if `need` is PARITY."""

    need: int
    inputs: tuple[int, ...]


class Circuit:
    """Each method returns a literal. Equal gates are made once."""

    def __init__(self, events: int) -> None:
        self.events = events
        self.gates: dict[int, Vote] = {}
        self.top = FALSE
        self._made: dict[Vote, int] = {}

    def any_of(self, inputs: Iterable[int]) -> int:
        kept = dict.fromkeys(inputs)
        kept.pop(FALSE, None)
        if TRUE in kept or any(literal ^ 1 in kept for literal in kept):
            return TRUE
        return self._gate(1, tuple(kept))

    def all_of(self, inputs: Iterable[int]) -> int:
        return self.any_of(literal ^ 1 for literal in inputs) ^ 1

    def vote(self, need: int, inputs: Sequence[int]) -> int:
        if need == PARITY:
            return self.parity(inputs)
        return self.at_least(need, inputs)

    def at_least(self, need: int, inputs: Sequence[int]) -> int:
        need -= inputs.count(TRUE)
        kept = tuple(literal for literal in inputs if literal > TRUE)
        if not 0 < need <= len(kept):
            return TRUE if need <= 0 else FALSE
        if need in (1, len(kept)):
            return self.any_of(kept) if need == 1 else self.all_of(kept)
        return self._gate(need, kept)

    def parity(self, inputs: Sequence[int]) -> int:
        counts = Counter(literal & ~1 for literal in inputs if literal > TRUE)
        odd = tuple(literal for literal, count in counts.items() if count % 2)
        return self._gate(PARITY, odd) ^ (sum(literal & 1 for literal in inputs) % 2)

    def live_gates(self) -> dict[int, Vote]:
        """Return the gates that the top depends on, each after its inputs."""
        needed = {self.top >> 1}
        for node in reversed(self.gates):
            if node in needed:
                needed.update(literal >> 1 for literal in self.gates[node].inputs)
        return {node: gate for node, gate in self.gates.items() if node in needed}

    def _gate(self, need: int, inputs: tuple[int, ...]) -> int:
        if len(inputs) < 2:
            return inputs[0] if inputs else FALSE
        key = Vote(need, tuple(sorted(inputs)))
        if key not in self._made:
            self._made[key] = node = self.events + 1 + len(self.gates)
            self.gates[node] = Vote(need, inputs)
        return 2 * self._made[key]


def circuit_of(tree: FaultTree) -> Circuit:
    circuit = Circuit(len(tree.events))
    literals = [2 * (event + 1) for event in range(len(tree.events))]
    for formula in tree.gates:
        literals.append(_translate(circuit, formula, [literals[node] for node in formula.inputs]))
    circuit.top = literals[-1]
    return circuit


def flattened(circuit: Circuit) -> Circuit:
    """Return the circuit with each OR that only feeds one other OR merged into it."""
    gates = circuit.live_gates()
    uses = Counter(literal >> 1 for gate in gates.values() for literal in gate.inputs)
    merged = {
        literal
        for gate in gates.values()
        for literal in gate.inputs
        if gate.need == 1 and not literal & 1 and uses[literal >> 1] == 1
        if literal >> 1 in gates and gates[literal >> 1].need == 1
    }

    def opened(inputs: Sequence[int]) -> Iterator[int]:
        pending = list(reversed(inputs))
        while pending:
            literal = pending.pop()
            if literal in merged:
                pending.extend(reversed(gates[literal >> 1].inputs))
            else:
                yield literal

    flat = Circuit(circuit.events)
    renamed = Renaming()
    for node, gate in gates.items():
        if 2 * node not in merged:
            renamed[node] = flat.vote(gate.need, renamed.all(opened(gate.inputs)))
    (flat.top,) = renamed.all([circuit.top])
    return flat


class Renaming(dict[int, int]):
    """The literal that each gate of one circuit has become in the next."""

    def all(self, literals: Iterable[int]) -> list[int]:
        return [self.get(literal >> 1, literal & ~1) ^ (literal & 1) for literal in literals]


def _translate(circuit: Circuit, formula: Formula, inputs: list[int]) -> int:
    kind = formula.kind
    if kind in ("true", "false"):
        return TRUE if kind == "true" else FALSE
    if kind in ("or", "null", "nor", "not"):
        return circuit.any_of(inputs) ^ (kind in ("nor", "not"))
    if kind in ("and", "nand"):
        return circuit.all_of(inputs) ^ (kind == "nand")
    return circuit.parity(inputs) if kind == "xor" else circuit.at_least(formula.least, inputs)
