"""Choosing and forcing the next failure of a probe, with its exact likelihood ratio.

A source is a unit whose life has a hazard, or after the units, a common-cause shock.
"""

import math

from redalloc.evaluate.kernel.importance.risk import risk_after, system_risk
from redalloc.evaluate.kernel.layout import LIFE, PURPOSES, STANDBY, Sim
from redalloc.evaluate.kernel.rules.failures import fail_now, new_mark
from redalloc.evaluate.kernel.rules.shocks import strike
from redalloc.evaluate.kernel.runtime.compiling import called, inlined
from redalloc.evaluate.kernel.runtime.hazards import age_at, hazard
from redalloc.evaluate.kernel.runtime.variates import next_bits, share

# Shares of the choice that ignore the estimated risk, so that a poor estimate hides nothing.
_EVENLY = 0.1
_NATURALLY = 0.1


@inlined
def uniform(sim: Sim) -> float:
    """Draw from the sampler's own stream, which lies outside the state that probes restore."""
    return share(next_bits(sim, sim.saved[0]))


@inlined
def _slot(sim: Sim, source: int) -> int:
    """Return where a source's hazard, chance and score stand in the scratch table."""
    return sim.saved[1] + 3 * source


@inlined
def _sources(sim: Sim) -> int:
    return sim.state[0].unit_sources + sim.plan[0].shocks


@inlined
def _source_at(sim: Sim, place: int) -> int:
    """Count through all units, or in a probe its zone's, and then through the shocks."""
    state = sim.state[0]
    if place < state.unit_sources:
        return state.first_source + place
    return sim.plan[0].units + place - state.unit_sources


@inlined
def zone_of(sim: Sim, source: int) -> int:
    units = sim.plan[0].units
    return (
        sim.units[source].zone
        if source < units
        else sim.laws[units * PURPOSES + source - units].zone
    )


@called
def hazard_until(sim: Sim, source: int, until: int) -> float:
    """Return the hazard that a source gathers from now to `until`, or 0 if it cannot be forced."""
    state = sim.state[0]
    units = sim.plan[0].units
    zone = zone_of(sim, source)
    if (
        zone != state.zone
        if state.probing
        else sim.plan[0].whole_busy_period and sim.nodes[zone].marked
    ):
        return 0.0
    if source >= units:
        # A shock that finds no working unit changes nothing.
        for index in range(state.first_source, state.first_source + state.unit_sources):
            if sim.units[index].shock == source - units and sim.units[index].state <= STANDBY:
                return (until - state.now) / sim.laws[units * PURPOSES + source - units].scale
        return 0.0
    unit = sim.units[source]
    if unit.state > STANDBY or not unit.has_hazard or unit.speed == 0:
        return 0.0
    law = sim.laws[source * PURPOSES + LIFE]
    age = unit.age + (state.now - unit.since) * unit.speed
    return max(hazard(law, age + (until - state.now) * unit.speed) - hazard(law, age), 0.0)


@called
def weigh_sources(sim: Sim, until: int) -> tuple[float, float]:
    """Score each source for the quiet spell up to `until`. Return the total score and hazard.

    The first failure of a probe is weighed by its hazard, and later ones by their probability.
    """
    plan = sim.plan[0]
    present = system_risk(sim)
    scores = hazards = 0.0
    node = -1
    risk = 0.0
    for place in range(_sources(sim)):
        source = _source_at(sim, place)
        at = _slot(sim, source)
        gathered = hazard_until(sim, source, until)
        chance = -math.expm1(-gathered) if sim.state[0].probing else gathered
        score = 0.0
        if chance > 0 and source >= plan.units:
            score = chance * _risk_of_shock(sim, source - plan.units, present)
        elif chance > 0:
            if sim.units[source].block != node:
                node = sim.units[source].block
                risk = risk_after(sim, node, 1, present)
            score = chance * risk
        sim.scratch[at] = gathered
        sim.scratch[at + 1] = chance
        sim.scratch[at + 2] = score
        scores += score
        hazards += gathered
    return scores, hazards


@inlined
def _risk_of_shock(sim: Sim, shock: int, present: float) -> float:
    risk = 0.0
    node = -1
    lost = 0
    blocks = 0
    for index in range(sim.plan[0].units):
        unit = sim.units[index]
        if unit.shock == shock and unit.state <= STANDBY:
            if unit.block != node:
                node = unit.block
                lost = 0
                blocks = blocks + 1
            lost += 1
            risk = max(risk, risk_after(sim, node, lost, present))
    return 1.0 if blocks > 1 and not sim.plan[0].series else max(risk, 1e-200)


@called
def choose_source(sim: Sim, scores: float) -> tuple[int, float, float]:
    """Pick a weighed source. Return it, its hazard, and its chance over that of picking it."""
    chances = 0.0
    possible = 0
    for place in range(_sources(sim)):
        source = _source_at(sim, place)
        chances += sim.scratch[_slot(sim, source) + 1]
        possible += sim.scratch[_slot(sim, source) + 1] > 0
    left = uniform(sim)
    chosen = 0
    picked = 1.0
    for place in range(_sources(sim)):
        source = _source_at(sim, place)
        at = _slot(sim, source)
        if sim.scratch[at + 1] > 0 and left > 0:
            picked = (1 - _EVENLY - _NATURALLY) * sim.scratch[at + 2] / scores
            picked += _EVENLY / possible + _NATURALLY * sim.scratch[at + 1] / chances
            left = left - picked
            chosen = source
    at = _slot(sim, chosen)
    return chosen, sim.scratch[at], sim.scratch[at + 1] / picked


@called
def tick_of(sim: Sim, source: int, gathered: float, until: int) -> int:
    """Return the tick before `until` by which a source has gathered this much more hazard."""
    units = sim.plan[0].units
    now = sim.state[0].now
    if source >= units:
        wait = gathered * sim.laws[units * PURPOSES + source - units].scale
    else:
        unit = sim.units[source]
        law = sim.laws[source * PURPOSES + LIFE]
        age = unit.age + (now - unit.since) * unit.speed
        oldest = age + (until - now) * unit.speed
        wait = (age_at(law, hazard(law, age) + gathered, age, oldest) - age) / unit.speed
    return min(now + int(wait), until - 1)


@called
def others_survive(sim: Sim, source: int, until: int) -> float:
    gathered = 0.0
    for place in range(_sources(sim)):
        other = _source_at(sim, place)
        if other != source:
            gathered += hazard_until(sim, other, until)
    return math.exp(-gathered)


@inlined
def force(sim: Sim, source: int) -> None:
    if source < sim.plan[0].units:
        fail_now(sim, source, new_mark(sim, sim.units[source].zone))
    else:
        strike(sim, source - sim.plan[0].units)
