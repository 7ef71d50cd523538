"""A plant's gates as the kernel's nodes and links: those that call backups, then the system's."""

import graphlib
import itertools
import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.model import rules
from redalloc.model.logic import Gate, Logic
from redalloc.model.plant import Plant, Structure

# For each backup, its block and the logic that it backs up.
_Calls = tuple[tuple[int, Structure], ...]


class Wiring(NamedTuple):
    gates: bytes
    # The gates' inputs, then each node's parents.
    links: bytes
    # Where each node's parents start in `links`, and where the last one's end.
    parents: Any
    # The node of the first of the system's own gates.
    first_gate: int
    backups: list[layout.Backup]
    most_inputs: int


def wiring_of(plant: Plant) -> Wiring:
    calls: _Calls = ()
    if rules.BACKUPS in plant.rules:
        calls = tuple((n, each.backs_up) for n, each in enumerate(plant.blocks) if each.backs_up)
    return _wiring(plant.logic, calls, tuple(buffer.gate for buffer in plant.buffers))


def rated_flows(plant: Plant) -> list[float]:
    """Return what each node of the plant's logic delivers with every unit running."""
    demand = plant.demand or 0.0
    flows = []
    for block in plant.blocks:
        groups = block.equipment
        total = sum(math.inf if x.capacity is None else x.capacity * x.count for x in groups)
        flows.append(min(total, demand))
    for gate in plant.logic.gates:
        inputs = [flows[node] for node in gate.inputs]
        flows.append(min(min(inputs) if gate.need == len(inputs) else sum(inputs), demand))
    return flows


@lru_cache(maxsize=8)
def _wiring(logic: Logic, calls: _Calls, buffered: tuple[int, ...]) -> Wiring:
    blocks = logic.blocks
    gates: list[Gate] = []
    backups = []
    for block, backed in _in_starting_order(calls, blocks):
        gates += _shifted(backed, len(gates))
        backups.append(layout.Backup(block, caller=blocks + len(gates) - 1))
    calling = len(gates)
    gates += _shifted(logic, calling)

    records = np.zeros(len(gates), layout.NODE)
    links: list[int] = []
    parents: list[list[int]] = [[] for _ in range(blocks + len(gates))]
    for index, gate in enumerate(gates):
        record = records[index]
        record["size"] = len(gate.inputs)
        record["need"] = gate.need
        record["first"] = len(links)
        links += gate.inputs
        for node in gate.inputs:
            parents[node].append(blocks + index)
    for number, place in enumerate(buffered, 1):
        records["buffer"][calling + place] = number
    bounds = np.cumsum([len(links), *map(len, parents)])
    links += itertools.chain(*parents)
    return Wiring(
        gates=records.tobytes(),
        links=np.array(links, np.int64).tobytes(),
        parents=bounds,
        first_gate=blocks + calling,
        backups=backups,
        most_inputs=max(len(gate.inputs) for gate in gates),
    )


def _in_starting_order(calls: _Calls, blocks: int) -> list[tuple[int, Logic]]:
    """A backup starts before those that back it up."""
    backed = {block: structure.logic(blocks) for block, structure in calls}
    after = {block: sorted(logic.named_blocks & backed.keys()) for block, logic in backed.items()}
    return [(block, backed[block]) for block in graphlib.TopologicalSorter(after).static_order()]


def _shifted(logic: Logic, by: int) -> list[Gate]:
    """Return its gates as they stand after so many others."""
    return [
        Gate(gate.need, tuple(node if node < logic.blocks else node + by for node in gate.inputs))
        for gate in logic.gates
    ]
