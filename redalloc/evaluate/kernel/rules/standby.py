"""Standby: starting waiting units, which may fail to start or take time to."""

from redalloc.evaluate.kernel.layout import (
    CHANCE,
    HIDDEN,
    PURPOSES,
    ROUNDING,
    RUNNING,
    STANDBY,
    STARTING,
    Sim,
)
from redalloc.evaluate.kernel.rules.ageing import read_clocks, start_clocks, working_event
from redalloc.evaluate.kernel.rules.chances import luck_against
from redalloc.evaluate.kernel.rules.failures import fail_now, reveal
from redalloc.evaluate.kernel.rules.modes import first_mode
from redalloc.evaluate.kernel.rules.system import change_state, update_block
from redalloc.evaluate.kernel.runtime.agenda import schedule
from redalloc.evaluate.kernel.runtime.compiling import called, extension, inlined


@inlined
def is_short_of_units(sim: Sim, node: int) -> bool:
    block = sim.nodes[node]
    if sim.extended and sim.duties[node].to_demand:
        return _runs_short(sim, node) != 0
    return block.running < block.wanted


@called
def start_standby(sim: Sim, node: int) -> None:
    block = sim.nodes[node]
    for index in range(block.first, block.first + block.size):
        unit = sim.units[index]
        if not is_short_of_units(sim, node):
            return
        if unit.state == STANDBY:
            _start(sim, index)
        if sim.extended and unit.state == HIDDEN:
            reveal(sim, index)


@inlined
def switch(sim: Sim, index: int, new: int) -> None:
    """Move a unit between waiting and running, which age it at different speeds."""
    read_clocks(sim, index)
    change_state(sim, index, new)
    start_clocks(sim, index)
    schedule(sim, index, working_event(sim, index))


@extension
def become_ready(sim: Sim, index: int) -> int:
    change_state(sim, index, RUNNING)
    update_block(sim, sim.units[index].block)
    return working_event(sim, index)


@inlined
def _start(sim: Sim, index: int) -> None:
    unit = sim.units[index]
    mode = first_mode(sim, index)
    chance = sim.nodes[unit.block].start_failure
    if chance > 0 and luck_against(sim, index, mode * PURPOSES + CHANCE, chance) < chance:
        fail_now(sim, index, mode, 0)
        return
    start_time = sim.duties[unit.block].start_time if sim.extended else 0
    if start_time:
        unit.ready_at = sim.state[0].now + start_time
    switch(sim, index, STARTING if start_time else RUNNING)


@extension
def _runs_short(sim: Sim, node: int) -> int:
    """Whether too few units run, or their capacity is below the demand."""
    block = sim.nodes[node]
    capacity = 0.0
    for index in range(block.first, block.first + block.size):
        if sim.units[index].state < STANDBY:
            capacity += sim.units[index].capacity
    return int(block.running < block.need or capacity < sim.plan[0].demand * (1 - ROUNDING))
