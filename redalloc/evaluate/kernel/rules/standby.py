"""Standby: starting waiting units, which may fail to start."""

from redalloc.evaluate.kernel.layout import PURPOSES, RUNNING, STANDBY, START, Sim
from redalloc.evaluate.kernel.rules.ageing import read_clocks, start_clocks, working_event
from redalloc.evaluate.kernel.rules.failures import fail_now
from redalloc.evaluate.kernel.rules.system import change_state
from redalloc.evaluate.kernel.runtime.agenda import schedule
from redalloc.evaluate.kernel.runtime.compiling import called, inlined
from redalloc.evaluate.kernel.runtime.variates import next_bits, share
from redalloc.evaluate.kernel.tally import is_probed

_BIASED_START_FAILURE = 0.25


@called
def start_standby(sim: Sim, node: int) -> None:
    block = sim.nodes[node]
    for index in range(block.first, block.first + block.size):
        if block.running >= block.wanted:
            return
        if sim.units[index].state != STANDBY:
            continue
        if block.start_failure > 0 and _fails_to_start(sim, index, block.start_failure):
            fail_now(sim, index, 0)
        else:
            read_clocks(sim, index)
            change_state(sim, index, RUNNING)
            start_clocks(sim, index)
            schedule(sim, index, working_event(sim, index))


@inlined
def _fails_to_start(sim: Sim, index: int, chance: float) -> bool:
    state = sim.state[0]
    luck = share(next_bits(sim, index * PURPOSES + START))
    biased = state.biased_starts > 0 and is_probed(sim, sim.units[index])
    if not biased or chance >= _BIASED_START_FAILURE:
        return luck < chance
    state.biased_starts -= 1
    if luck < _BIASED_START_FAILURE:
        state.path_weight *= chance / _BIASED_START_FAILURE
        return True
    state.path_weight *= (1 - chance) / (1 - _BIASED_START_FAILURE)
    return False
