"""What a plant delivers with nothing stopped."""

import math

from redalloc.model.plant import Plant, PlantBlock

# Three units of 0.1 meet a demand of 0.3, whatever their floats add up to.
_ROUNDING = 1e-12


def design_shortfall(plant: Plant) -> float:
    """Return the share of the demand that the plant lacks with nothing stopped."""
    if not plant.demand:
        return 0.0
    shortfall = 1 - _flows(plant)[-1] / plant.demand
    return shortfall if shortfall > _ROUNDING else 0.0


def design_shares(plant: Plant) -> list[float]:
    """Return each block's share of that: the bottlenecks', and between parallel ones by flow."""
    blocks = len(plant.blocks)
    if not design_shortfall(plant):
        return [0.0] * blocks
    flows = _flows(plant)
    shares = [0.0] * (len(flows) - 1) + [1.0]
    for node, gate in reversed(list(enumerate(plant.logic.gates, blocks))):
        if not shares[node]:
            continue
        weights = [flows[source] for source in gate.inputs]
        if gate.need == len(weights) or not any(weights):
            weights = [float(flow <= flows[node] * (1 + _ROUNDING)) for flow in weights]
        total = sum(weights)
        for source, weight in zip(gate.inputs, weights, strict=True):
            shares[source] += shares[node] * weight / total
    return shares[:blocks]


def _flows(plant: Plant) -> list[float]:
    flows = list(map(_running_capacity, plant.blocks))
    for gate in plant.logic.gates:
        inputs = [flows[node] for node in gate.inputs]
        flows.append(min(inputs) if gate.need == len(inputs) else sum(inputs))
    return flows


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
