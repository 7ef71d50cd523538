"""Backups: blocks whose units run only while the logic that they back up is down."""

from redalloc.evaluate.kernel.layout import STANDBY, Sim
from redalloc.evaluate.kernel.rules.standby import is_short_of_units, start_standby, switch
from redalloc.evaluate.kernel.rules.system import update_block
from redalloc.evaluate.kernel.runtime.compiling import extension, inlined


@extension
def answer_calls(sim: Sim) -> None:
    """Begin and end each backup's call, and start the units that a called one lacks."""
    for place in range(sim.plan[0].backups):
        node = sim.backups[place].block
        block = sim.nodes[node]
        is_called = sim.nodes[sim.backups[place].caller].down
        if is_called != block.called:
            block.called = is_called
            update_block(sim, node)
        if is_called and is_short_of_units(sim, node):
            start_standby(sim, node)
        elif block.running and not is_called:
            _stand_down(sim, node)


@inlined
def _stand_down(sim: Sim, node: int) -> None:
    block = sim.nodes[node]
    for index in range(block.first, block.first + block.size):
        if sim.units[index].state < STANDBY:
            switch(sim, index, STANDBY)
