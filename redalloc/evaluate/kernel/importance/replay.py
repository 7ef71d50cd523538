"""Units that last until their first PM go into it together, and a history may seldom show it.

For such a zone a second, short history is played, in which more of them last so long. It alone
answers for the moments at which two or more have their first PM at hand, with the likelihood ratio
of those lives as its weight.
"""

import math

from redalloc.evaluate.kernel.importance.paths import uniform
from redalloc.evaluate.kernel.layout import LIFE, NEVER, PURPOSES, Sim
from redalloc.evaluate.kernel.rules.ageing import start_clocks, working_event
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
                if unit.zone == zone and unit.has_hazard and has_age_pm:
                    _favour_survival(sim, index, sim.nodes[zone].replay_survival)
            return True
    return False


@inlined
def _favour_survival(sim: Sim, index: int, favoured: float) -> None:
    unit = sim.units[index]
    law = sim.laws[index * PURPOSES + LIFE]
    at_pm = hazard(law, unit.interval)
    survival = math.exp(-at_pm)
    if not 0 < survival < favoured:
        return
    if uniform(sim) < favoured:
        sim.state[0].weight *= survival / favoured
        unit.life = age_at(law, at_pm - math.log(uniform(sim)), unit.interval, 2.0 * NEVER)
    else:
        sim.state[0].weight *= (1 - survival) / (1 - favoured)
        unit.life = age_at(law, -math.log1p(-uniform(sim) * (1 - survival)), 0.0, unit.interval)
    start_clocks(sim, index)
    schedule(sim, index, working_event(sim, index))
