"""From the states of units to those of blocks and the system: up or down, and blame.

Downtime is shared equally among the blocks to blame, and in a block among its stopped units.
`state.blame` accumulates one such block's share, so a block settles up only when it changes.

A node is down while its `margin` is below 0. In the extended loop, a block is down too while it
waits for units to start, and a buffer is up while it holds anything. There it has a flag, `down`.
"""

from typing import Any

from redalloc.evaluate.kernel.layout import (
    CAUSE_COUNT,
    PM,
    REPAIR,
    RUNNING,
    SHUTDOWN_CAUSE,
    STANDBY,
    STARTING,
    STARTING_CAUSE,
    STATES,
    Sim,
)
from redalloc.evaluate.kernel.losses import blame_downtime
from redalloc.evaluate.kernel.runtime.compiling import called, extension, inlined


@inlined
def is_down(sim: Sim, node: Any) -> bool:
    return node.down != 0 if sim.extended else node.margin < 0


@inlined
def note_change(sim: Sim, node: int) -> None:
    """Have a block's standby units and output reviewed in this instant."""
    block = sim.nodes[node]
    if not block.pending:
        block.pending = 1
        sim.pending[sim.state[0].pending] = node
        sim.state[0].pending += 1


@inlined
def change_state(sim: Sim, index: int, new: int) -> None:
    """Move a unit between two working states, or between two stopped ones."""
    unit = sim.units[index]
    block = sim.nodes[unit.block]
    if block.blamed:
        settle_blame(sim, unit.block)
    if sim.full:
        block.next_look = 0
    if sim.full and min(new, unit.state) <= STANDBY:
        block.running += (new < STANDBY) - (unit.state < STANDBY)
        if block.on_standby or sim.plan[0].demand > 0:
            note_change(sim, unit.block)
        if sim.extended:
            block.starting += (new == STARTING) - (unit.state == STARTING)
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
    if sim.extended:
        sim.state[0].stop_was_failure = new != PM
        update_block(sim, node)
    elif sim.nodes[node].margin == -1:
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
    if sim.extended:
        update_block(sim, node)
    elif sim.nodes[node].margin == 0:
        _flip(sim, node, 1)


@inlined
def update_block(sim: Sim, node: int) -> None:
    """In the extended loop, find whether a block has just gone down or come up."""
    block = sim.nodes[node]
    down = block.margin < 0
    if sim.duties[node].start_time and block.called:
        down = block.running - block.starting < block.need
    if down != block.down:
        _turn(sim, node)


@inlined
def update_buffer_gate(sim: Sim, node: int) -> None:
    """Take the gate of a buffer that has run dry down with its input."""
    if sim.nodes[node].margin < 0:
        _turn(sim, node)


@extension
def _turn(sim: Sim, node: int) -> None:
    state = sim.state[0]
    turning = sim.nodes[node]
    turning.down = 1 - turning.down
    if not state.down:
        state.by_failure = state.stop_was_failure
    state.output_changed = 1
    if sim.plan[0].backups and node < sim.plan[0].blocks:
        note_change(sim, node)
    if not (state.shutdown and sim.plan[0].series):
        _flip(sim, node, -1 if turning.down else 1)


@extension
def set_shutdown(sim: Sim, shutdown: int) -> None:
    """Begin or end a shutdown's outage, for which all the blocks share the blame."""
    state = sim.state[0]
    plan = sim.plan[0]
    settle_all_blame(sim)
    if not state.down:
        state.by_failure = 0
    state.shutdown = shutdown
    state.output_changed = 1
    if not (shutdown or plan.series):
        _find_culprits(sim)
        state.down = sim.nodes[plan.nodes - 1].down
        return
    state.culprits = 0
    for node in range(plan.blocks):
        block = sim.nodes[node]
        block.blamed = shutdown != 0 or block.down != 0
        block.blame_from = state.blame
        state.culprits += block.blamed
    state.down = state.culprits > 0


@inlined
def settle_blame(sim: Sim, node: int) -> None:
    block = sim.nodes[node]
    blame = sim.state[0].blame
    share = 0.0 if sim.full and block.uncounted else blame - block.blame_from
    block.blame_from = blame
    sim.row[sim.plan[0].blame_column + node] += share
    if not sim.plan[0].causes or share == 0:
        return
    blame_downtime(sim, node, share)
    causes = node * CAUSE_COUNT
    if sim.extended and sim.state[0].shutdown:
        sim.causes[causes + SHUTDOWN_CAUSE] += share
        return
    # Within an instant, a block may be down with no unit to show for it. No time passes then.
    share /= max(block.size - block.need - block.margin + block.starting, 1)
    for stage in range(REPAIR, STATES):
        sim.causes[causes + stage - REPAIR] += share * sim.counts[node * STATES + stage]
    sim.causes[causes + STARTING_CAUSE] += share * block.starting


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
    settle_all_blame(sim)
    sim.stack[0] = node
    depth = 1
    while depth:
        depth -= 1
        child = sim.nodes[sim.stack[depth]]
        for link in range(child.first_parent, child.last_parent):
            gate = sim.nodes[sim.links[link]]
            gate.margin += step
            if gate.margin == min(step, 0) and (not sim.extended or _follows_inputs(sim, gate)):
                sim.stack[depth] = sim.links[link]
                depth += 1
    if sim.extended and state.shutdown:
        return
    down = is_down(sim, sim.nodes[plan.nodes - 1])
    if down or state.down:
        _find_culprits(sim)
    state.down = down


@inlined
def _follows_inputs(sim: Sim, gate: Any) -> bool:
    """Turn a gate whose inputs have just turned, unless a buffer keeps it up. Return if it did."""
    down = gate.margin < 0
    if gate.buffer:
        buffer = sim.buffers[gate.buffer - 1]
        buffer.by_failure = sim.state[0].stop_was_failure
        down = down and not buffer.holding
    turns = down != gate.down
    gate.down = down
    return turns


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
        node.blamed = reached and is_down(sim, node)
        node.blame_from = state.blame
        if index < plan.blocks:
            state.culprits += node.blamed
