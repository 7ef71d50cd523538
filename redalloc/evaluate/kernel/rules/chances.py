"""Mishaps that have a chance and no time: a start that fails, and a failure that no test finds."""

from redalloc.evaluate.kernel.layout import Sim
from redalloc.evaluate.kernel.runtime.compiling import inlined
from redalloc.evaluate.kernel.runtime.variates import next_bits, share
from redalloc.evaluate.kernel.tally import is_probed

_BIASED_CHANCE = 0.25


@inlined
def luck_against(sim: Sim, index: int, stream: int, chance: float) -> float:
    """Return a uniform number. The unit's mishap comes about if that is below `chance`.

    A probe makes it likelier, and corrects its path's weight.
    """
    state = sim.state[0]
    luck = share(next_bits(sim, stream))
    biased = state.biased_chances > 0 and is_probed(sim, sim.units[index])
    if not biased or chance >= _BIASED_CHANCE:
        return luck
    state.biased_chances -= 1
    if luck < _BIASED_CHANCE:
        state.path_weight *= chance / _BIASED_CHANCE
        return luck * chance / _BIASED_CHANCE
    stretch = (1 - chance) / (1 - _BIASED_CHANCE)
    state.path_weight *= stretch
    return chance + (luck - _BIASED_CHANCE) * stretch
