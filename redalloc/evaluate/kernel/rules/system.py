"""From the states of units to those of blocks and the system: up or down, and blame.

Downtime is shared equally among the blocks to blame, and in a block among its stopped units.
`state.blame` accumulates one such block's share, so a block settles up only when it changes.
"""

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
    block = sim.nodes[node]
    blame = sim.state[0].blame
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
    state = sim.state[0]
    block = sim.nodes[node]
    if sim.full and not sim.plan[0].series:
        _flip_through_gates(sim, node, step)
    else:
        block.blamed = step < 0
        block.blame_from = state.blame
        state.culprits -= step
        state.down = state.culprits > 0


@called
def _flip_through_gates(sim: Sim, node: int, step: int) -> None:
    state = sim.state[0]
    plan = sim.plan[0]
    sim.nodes[node].blamed = 0
    settle_all_blame(sim)
    sim.stack[0] = node
    depth = 1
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
    state = sim.state[0]
    plan = sim.plan[0]
    state.culprits = 0
    for index in range(plan.nodes - 1, -1, -1):
        node = sim.nodes[index]
        reached = index == plan.nodes - 1
        for link in range(node.first_parent, node.last_parent):
            reached = reached or sim.nodes[sim.links[link]].blamed != 0
        node.blamed = reached and node.margin < 0
        node.blame_from = state.blame
        if index < plan.blocks:
            state.culprits += node.blamed
