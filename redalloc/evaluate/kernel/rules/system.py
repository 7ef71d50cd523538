"""From the states of units to those of blocks and the system: up or down, output, and blame.

Downtime is shared equally among the blocks to blame, and in a block among its stopped units.
`state.blame` accumulates one such block's share, so a block settles up only when it changes.
"""

import math

from redalloc.evaluate.kernel.layout import CAUSE_COUNT, PM, REPAIR, RUNNING, STANDBY, STATES, Sim
from redalloc.evaluate.kernel.runtime.compiling import called, inlined


@inlined
def change_state(sim: Sim, index: int, new: int) -> None:
    """Move a unit between two working states, or between two stopped ones."""
    unit = sim.units[index]
    block = sim.nodes[unit.block]
    if block.blamed:
        settle_blame(sim, unit.block)
    if sim.full:
        block.running += (new == RUNNING) - (unit.state == RUNNING)
        if not block.pending and (block.on_standby or sim.plan[0].demand > 0):
            block.pending = 1
            sim.pending[sim.state[0].pending] = unit.block
            sim.state[0].pending += 1
    if sim.plan[0].causes:
        sim.counts[unit.block * STATES + unit.state] -= 1
        sim.counts[unit.block * STATES + new] += 1
    unit.state = new


@inlined
def stop(sim: Sim, index: int, new: int) -> None:
    change_state(sim, index, new)
    node = sim.units[index].block
    if sim.full:
        sim.state[0].stopped += 1
    sim.nodes[node].margin -= 1
    if sim.nodes[node].margin == -1:
        state = sim.state[0]
        if not state.down:
            state.by_failure = new != PM
        _flip(sim, node, -1)


@inlined
def restore(sim: Sim, index: int) -> None:
    node = sim.units[index].block
    change_state(sim, index, STANDBY if sim.full and sim.nodes[node].on_standby else RUNNING)
    if sim.full:
        sim.state[0].stopped -= 1
    sim.nodes[node].margin += 1
    if sim.nodes[node].margin == 0:
        _flip(sim, node, 1)


@inlined
def settle_blame(sim: Sim, node: int) -> None:
    block, blame = sim.nodes[node], sim.state[0].blame
    share = 0.0 if sim.full and block.uncounted else blame - block.blame_from
    block.blame_from = blame
    sim.row[sim.plan[0].blame_column + node] += share
    if not sim.plan[0].causes:
        return
    share /= block.size - block.need - block.margin
    for cause in range(CAUSE_COUNT):
        sim.causes[node * CAUSE_COUNT + cause] += share * sim.counts[node * STATES + REPAIR + cause]


@inlined
def settle_all_blame(sim: Sim) -> None:
    if sim.state[0].down:
        for node in range(sim.plan[0].blocks):
            if sim.nodes[node].blamed:
                settle_blame(sim, node)


@inlined
def _flip(sim: Sim, node: int, step: int) -> None:
    """Record that a block came up (`step` 1) or went down (-1)."""
    state, block = sim.state[0], sim.nodes[node]
    if sim.full and not sim.plan[0].series:
        _flip_through_gates(sim, node, step)
    else:
        block.blamed, block.blame_from = step < 0, state.blame
        state.culprits -= step
        state.down = state.culprits > 0


@called
def _flip_through_gates(sim: Sim, node: int, step: int) -> None:
    state, plan = sim.state[0], sim.plan[0]
    sim.nodes[node].blamed = 0
    settle_all_blame(sim)
    sim.stack[0], depth = node, 1
    while depth:
        depth -= 1
        child = sim.nodes[sim.stack[depth]]
        for link in range(child.first_parent, child.last_parent):
            gate = sim.nodes[sim.links[link]]
            gate.margin += step
            if gate.margin == min(step, 0):
                sim.stack[depth] = sim.links[link]
                depth += 1
    down = sim.nodes[plan.nodes - 1].margin < 0
    if down or state.down:
        _find_culprits(sim)
    state.down = down


@inlined
def _find_culprits(sim: Sim) -> None:
    """Blame each down block that reaches the top through down gates."""
    state, plan = sim.state[0], sim.plan[0]
    state.culprits = 0
    for index in range(plan.nodes - 1, -1, -1):
        node = sim.nodes[index]
        reached = index == plan.nodes - 1
        for link in range(node.first_parent, node.last_parent):
            reached = reached or sim.nodes[sim.links[link]].blamed != 0
        node.blamed, node.blame_from = reached and node.margin < 0, state.blame
        if index < plan.blocks:
            state.culprits += node.blamed


@inlined
def update_block_output(sim: Sim, node: int) -> None:
    block, output = sim.nodes[node], 0.0
    if block.margin >= 0:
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
    plan, output = sim.plan[0], math.inf
    for index in range(plan.blocks, plan.nodes):
        gate = sim.nodes[index]
        least, total, up = math.inf, 0.0, 0
        for link in range(gate.first, gate.first + gate.size):
            source = sim.nodes[sim.links[link]]
            least, total = min(least, source.output), total + source.output
            up += source.margin >= 0
        output = 0.0 if up < gate.need else least if gate.need == gate.size else total
        gate.output = output
    shortfall = 1 - output / plan.demand
    # Three units of 0.1 meet a demand of 0.3, whatever their floats add up to.
    sim.state[0].shortfall = shortfall if shortfall > 1e-12 else 0.0
    sim.state[0].output_changed = 0
