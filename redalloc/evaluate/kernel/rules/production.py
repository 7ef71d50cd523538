"""Capacity and demand: what each block and the system deliver."""

import math

from redalloc.evaluate.kernel.layout import ROUNDING, RUNNING, Sim
from redalloc.evaluate.kernel.rules.system import is_down
from redalloc.evaluate.kernel.runtime.compiling import called, inlined


@inlined
def begin_production(sim: Sim) -> None:
    if sim.plan[0].demand > 0:
        for node in range(sim.plan[0].blocks):
            update_block_output(sim, node)
        update_shortfall(sim)
        sim.state[0].output_changed = 0


@inlined
def update_block_output(sim: Sim, node: int) -> None:
    block = sim.nodes[node]
    output = 0.0
    if not is_down(sim, block):
        for index in range(block.first, block.first + block.size):
            if sim.units[index].state == RUNNING:
                output += sim.units[index].capacity
    output = min(output, sim.plan[0].demand)
    if output != block.output:
        block.output = output
        sim.state[0].output_changed = 1


@called
def update_shortfall(sim: Sim) -> None:
    """Work out the share of demand that is not delivered."""
    plan = sim.plan[0]
    output = math.inf
    for index in range(plan.blocks, plan.nodes):
        gate = sim.nodes[index]
        least = math.inf
        total = 0.0
        up = 0
        for link in range(gate.first, gate.first + gate.size):
            source = sim.nodes[sim.links[link]]
            least = min(least, source.output)
            total = total + source.output
            up += not is_down(sim, source)
        output = 0.0 if up < gate.need else least if gate.need == gate.size else total
        if sim.extended and gate.buffer and sim.buffers[gate.buffer - 1].holding:
            output = sim.buffers[gate.buffer - 1].rated
        gate.output = output
    shortfall = 1 - output / plan.demand
    sim.state[0].shortfall = shortfall if shortfall > ROUNDING else 0.0
