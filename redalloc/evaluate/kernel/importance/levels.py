"""Weight windows: the weight that a probe's path should have at each level of risk.

A level is a halving of the estimated risk, counted down from 0 for an outage. The sampler adds up
the weight that arrives at each. A path should weigh what one probe brings, on average, to its level
or a worse one. Then about one path for each probe gets through every level, however wrong the size
of the estimate is. Only the past decides this, so it biases nothing.
"""

import math

from redalloc.evaluate.kernel.layout import LEVELS, Sim
from redalloc.evaluate.kernel.runtime.compiling import inlined


@inlined
def level_of(risk: float) -> int:
    return min(max(int(-math.log2(risk)), 0), LEVELS - 1)


@inlined
def note_arrival(sim: Sim, level: int, weight: float) -> None:
    sim.arrivals[sim.state[0].zone * LEVELS + level] += weight


@inlined
def due_weight(sim: Sim, level: int) -> float:
    zone = sim.state[0].zone
    arrived = 0.0
    for worse in range(level + 1):
        arrived += sim.arrivals[zone * LEVELS + worse]
    return arrived / (sim.probes_sent[zone] * sim.sampler[0].favour)
