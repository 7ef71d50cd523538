"""What a plant delivers with nothing stopped."""

import math

from redalloc.model.plant import Plant, PlantBlock

# Three units of 0.1 meet a demand of 0.3, whatever their floats add up to.
_ROUNDING = 1e-12


def design_shortfall(plant: Plant) -> float:
    """Return the share of the demand that the plant lacks with nothing stopped."""
    if not plant.demand:
        return 0.0
    flows = list(map(_running_capacity, plant.blocks))
    for gate in plant.logic.gates:
        inputs = [flows[node] for node in gate.inputs]
        flows.append(min(inputs) if gate.need == len(inputs) else sum(inputs))
    shortfall = 1 - flows[-1] / plant.demand
    return shortfall if shortfall > _ROUNDING else 0.0


def _running_capacity(block: PlantBlock) -> float:
    """Nothing calls a backup, so it delivers nothing."""
    if block.backs_up:
        return 0.0
    capacities = [
        math.inf if group.capacity is None else group.capacity
        for group in block.equipment
        for _ in range(group.count)
    ]
    return sum(capacities[: block.running])
