"""Units that last until their first PM go into it together, and a history may seldom show it.

For such a zone a second, short history is played, in which more of them last so long. It alone
answers for the moments at which two or more have their first PM at hand, with the likelihood ratio
of those lives as its weight.
"""

import math

from redalloc.evaluate.kernel.importance.paths import uniform
from redalloc.evaluate.kernel.layout import LIFE, NEVER, PURPOSES, Sim
from redalloc.evaluate.kernel.rules.ageing import start_clocks, working_event
from redalloc.evaluate.kernel.rules.modes import end_mode, first_mode
from redalloc.evaluate.kernel.runtime.agenda import schedule
from redalloc.evaluate.kernel.runtime.compiling import called, inlined
from redalloc.evaluate.kernel.runtime.hazards import age_at, hazard


@called
def begin_replay(sim: Sim) -> bool:
    """Pick a zone of a history that has just begun, and redraw its first lives."""
    state = sim.state[0]
    left = uniform(sim)
    for zone in range(sim.plan[0].blocks):
        left -= sim.nodes[zone].replay_chance
        if left < 0:
            state.replaying = 1
            state.zone = zone
            state.weight = 1 / sim.nodes[zone].replay_chance
            for index in range(sim.plan[0].units):
                unit = sim.units[index]
                has_age_pm = unit.interval < NEVER and not unit.calendar
                if unit.zone == zone and has_age_pm:
                    _favour_survival(sim, index, sim.nodes[zone].replay_survival)
            return True
    return False


@inlined
def _favour_survival(sim: Sim, index: int, favoured: float) -> None:
    """Have a unit last until its first PM with about this chance, shared out among its modes."""
    first = first_mode(sim, index)
    end = end_mode(sim, index)
    for mode in range(first, end):
        if sim.modes[mode].has_hazard:
            _redraw_life(sim, mode, sim.units[index].interval, favoured ** (1 / (end - first)))
    start_clocks(sim, index)
    schedule(sim, index, working_event(sim, index))


@inlined
def _redraw_life(sim: Sim, number: int, interval: int, favoured: float) -> None:
    mode = sim.modes[number]
    law = sim.laws[number * PURPOSES + LIFE]
    age_at_pm = mode.age + interval
    at_start = hazard(law, mode.age)
    at_pm = hazard(law, age_at_pm)
    survival = math.exp(at_start - at_pm)
    if not 0 < survival < favoured:
        return
    if uniform(sim) < favoured:
        sim.state[0].weight *= survival / favoured
        mode.life = age_at(law, at_pm - math.log(uniform(sim)), age_at_pm, age_at_pm + NEVER)
    else:
        sim.state[0].weight *= (1 - survival) / (1 - favoured)
        gathered = -math.log1p(-uniform(sim) * (1 - survival))
        mode.life = age_at(law, at_start + gathered, mode.age, age_at_pm)
