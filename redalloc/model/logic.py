"""System logic as one graph of at-least-k gates, whichever way the study wrote it."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Literal


@dataclass(frozen=True)
class Gate:
    """Up while at least `need` of its `inputs` are up. Only a fault tree's gates have names.

    A gate with a `buffer` has one input, and is up too while that buffer holds anything.
    """

    need: int
    inputs: tuple[int, ...]
    name: str | None = None
    buffer: str | None = None


@dataclass(frozen=True)
class Logic:
    """Success logic over nodes: the blocks in file order, then the gates.

    A gate comes after all of its inputs, and the last gate is the system.
    """

    blocks: int
    gates: tuple[Gate, ...]
    written_as: Literal["series", "structure", "fault_tree"] = "series"

    @classmethod
    def series(cls, blocks: int) -> "Logic":
        return cls(blocks, (Gate(blocks, tuple(range(blocks))),))

    @cached_property
    def is_series(self) -> bool:
        return all(gate.need == len(gate.inputs) and not gate.buffer for gate in self.gates)

    @property
    def named_blocks(self) -> set[int]:
        return {node for gate in self.gates for node in gate.inputs if node < self.blocks}

    def culprits(self, down_blocks: Collection[int]) -> list[int]:
        """Return the down blocks that reach the top through down gates: none while it is up."""
        up = [block not in down_blocks for block in range(self.blocks)]
        for gate in self.gates:
            up.append(sum(up[node] for node in gate.inputs) >= gate.need)
        reached = set() if up[-1] else {len(up) - 1}
        for index in reversed(range(len(self.gates))):
            if self.blocks + index in reached:
                reached.update(node for node in self.gates[index].inputs if not up[node])
        return sorted(node for node in reached if node < self.blocks)
