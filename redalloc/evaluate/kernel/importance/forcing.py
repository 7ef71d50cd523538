"""Choosing and forcing the next failure of a probe, with its exact likelihood ratio.

A source is a failure mode whose life has a hazard, or after the modes, a common-cause shock.
"""

import math
from typing import Any, NamedTuple

from redalloc.evaluate.kernel.importance.levels import due_weight, level_of, note_arrival
from redalloc.evaluate.kernel.importance.paths import uniform
from redalloc.evaluate.kernel.importance.risk import (
    LEAST_RISK,
    risk_after,
    risk_after_shock,
    system_risk,
)
from redalloc.evaluate.kernel.importance.zones import history_owns, zone_of
from redalloc.evaluate.kernel.layout import HIDDEN, LIFE, PURPOSES, STANDBY, Sim
from redalloc.evaluate.kernel.rules.failures import draw_coverage, fail_now
from redalloc.evaluate.kernel.rules.modes import speed_of, unit_of
from redalloc.evaluate.kernel.rules.shocks import shock_stream, strike
from redalloc.evaluate.kernel.runtime.compiling import called, inlined
from redalloc.evaluate.kernel.runtime.hazards import age_at, hazard

# Shares of the choice that ignore the estimated risk, so that a poor estimate hides nothing.
_EVENLY = 0.1
_NATURALLY = 0.1
# A spell is cut short where it holds more hazard than this, but into no more than so many parts.
_MOST_HAZARD = 1.0
_MOST_PARTS = 16.0


class Spell(NamedTuple):
    """A stretch of a path in which nothing happens unless a source fails."""

    until: int
    hazard: float  # Of all the sources together.
    scores: float  # Times the path's weight, how many branches are due.


class Pick(NamedTuple):
    source: int
    hazard: float  # What it gathers in the spell.
    ratio: float  # Its chance of failing over that of picking it.
    risk: float  # The estimated risk once it has failed.


@inlined
def _sources(sim: Sim) -> int:
    return sim.state[0].mode_sources + sim.plan[0].shocks


@inlined
def _source_at(sim: Sim, place: int) -> int:
    """Count through all modes, or in a probe its zone's, and then through the shocks."""
    state = sim.state[0]
    if place < state.mode_sources:
        return state.first_source + place
    return sim.plan[0].modes + place - state.mode_sources


@called
def hazard_until(sim: Sim, source: int, until: int) -> float:
    """Return the hazard that a source gathers from now to `until`, or 0 if it cannot be forced."""
    state = sim.state[0]
    shock = source - sim.plan[0].modes
    zone = zone_of(sim, source)
    if not (zone == state.zone if state.probing else history_owns(sim, zone)):
        return 0.0
    if shock >= 0:
        # A shock that finds no working unit changes nothing.
        for each in range(state.first_source, state.first_source + state.mode_sources):
            if sim.modes[each].shock == shock and sim.units[unit_of(sim, each)].state <= STANDBY:
                return (until - state.now) / sim.laws[shock_stream(sim, shock)].scale
        return 0.0
    mode = sim.modes[source]
    unit = sim.units[unit_of(sim, source)]
    speed = speed_of(sim, unit, mode)
    if unit.state > STANDBY or not mode.has_hazard or speed == 0:
        return 0.0
    if sim.nodes[zone].marked < sim.nodes[zone].usually_marked:
        # One more failure starts no excursion.
        return 0.0
    law = sim.laws[source * PURPOSES + LIFE]
    age = mode.age + (state.now - unit.since) * speed
    return max(hazard(law, age + (until - state.now) * speed) - hazard(law, age), 0.0)


@called
def _gather(sim: Sim, until: int, present: float) -> float:
    """Note each source's hazard up to `until`, and the risk after it fails. Return the total."""
    modes = sim.plan[0].modes
    total = 0.0
    node = -1
    risk = 0.0
    for place in range(_sources(sim)):
        source = _source_at(sim, place)
        weighed = sim.sources[source]
        weighed.hazard = hazard_until(sim, source, until)
        total += weighed.hazard
        if weighed.hazard > 0 and source >= modes:
            weighed.risk = risk_after_shock(sim, source - modes, present)
        elif weighed.hazard > 0:
            if sim.units[unit_of(sim, source)].block != node:
                node = sim.units[unit_of(sim, source)].block
                risk = risk_after(sim, node, 1, present)
            weighed.risk = risk
    return total


@called
def weigh_first_failures(sim: Sim, until: int) -> float:
    """Score each source that could start an excursion by its hazard and risk. Return the total."""
    _gather(sim, until, system_risk(sim))
    scores = 0.0
    for place in range(_sources(sim)):
        source = _source_at(sim, place)
        weighed = sim.sources[source]
        weighed.chance = weighed.hazard
        weighed.score = weighed.hazard * weighed.risk
        weighed.even = 1.0
        if sim.plan[0].uneven:
            weighed.score *= _mode_of(sim, source).gravity
        scores += weighed.score
    return scores


@inlined
def _mode_of(sim: Sim, source: int) -> Any:
    """Return the mode that a source is, or for a shock, the first that it strikes."""
    shock = source - sim.plan[0].modes
    return sim.modes[source if shock < 0 else sim.laws[shock_stream(sim, shock)].struck]


@called
def weigh_branches(sim: Sim, until: int, present: float, heaviest: float) -> Spell:
    """Score each source by its chance of failing, over the weight that is due where it leads.

    While a failure lasts, no branch is due to weigh more than `heaviest`, and other lasting
    failures get branches however light they are.
    """
    state = sim.state[0]
    total = _gather(sim, until, present)
    if total > _MOST_HAZARD:
        until = state.now + 1 + int((until - state.now - 1) / min(total, _MOST_PARTS))
        total = _gather(sim, until, present)
    for place in range(_sources(sim)):
        weighed = sim.sources[_source_at(sim, place)]
        weighed.chance = -math.expm1(-weighed.hazard)
        if weighed.chance > 0:
            note_arrival(sim, level_of(weighed.risk), state.path_weight * weighed.chance)
    scores = 0.0
    risk = -1.0
    due = 1.0
    for place in range(_sources(sim)):
        weighed = sim.sources[_source_at(sim, place)]
        if weighed.chance > 0 and weighed.risk != risk:
            risk = weighed.risk
            due = max(due_weight(sim, level_of(risk)), LEAST_RISK)
        weighed.score = weighed.chance / due
        mode = _mode_of(sim, _source_at(sim, place))
        weighed.even = mode.thrift if sim.plan[0].uneven else 1.0
        if heaviest < math.inf and weighed.chance > 0:
            paced = 0.0 if state.down else mode.pace * (until - state.now) / sim.plan[0].mission
            weighed.score = max(weighed.score, max(weighed.chance, paced) / heaviest)
        scores += weighed.score
    return Spell(until, total, scores)


@called
def choose_source(sim: Sim, scores: float) -> Pick:
    """Pick one of the sources that have just been weighed."""
    chances = 0.0
    possible = 0.0
    for place in range(_sources(sim)):
        weighed = sim.sources[_source_at(sim, place)]
        chances += weighed.chance
        possible += weighed.even if weighed.chance > 0 else 0.0
    left = uniform(sim)
    chosen = 0
    picked = 1.0
    for place in range(_sources(sim)):
        source = _source_at(sim, place)
        weighed = sim.sources[source]
        if weighed.chance > 0 and left > 0:
            picked = (1 - _EVENLY - _NATURALLY) * weighed.score / scores
            picked += _EVENLY * weighed.even / possible + _NATURALLY * weighed.chance / chances
            left -= picked
            chosen = source
    weighed = sim.sources[chosen]
    return Pick(chosen, weighed.hazard, weighed.chance / picked, weighed.risk)


@called
def tick_of(sim: Sim, source: int, gathered: float, until: int) -> int:
    """Return the tick before `until` by which a source has gathered this much more hazard."""
    shock = source - sim.plan[0].modes
    now = sim.state[0].now
    if shock >= 0:
        wait = gathered * sim.laws[shock_stream(sim, shock)].scale
    else:
        unit = sim.units[unit_of(sim, source)]
        speed = speed_of(sim, unit, sim.modes[source])
        law = sim.laws[source * PURPOSES + LIFE]
        age = sim.modes[source].age + (now - unit.since) * speed
        oldest = age + (until - now) * speed
        wait = (age_at(law, hazard(law, age) + gathered, age, oldest) - age) / speed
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
    if source >= sim.plan[0].modes:
        strike(sim, source - sim.plan[0].modes)
        return
    index = unit_of(sim, source)
    fail_now(sim, index, source, 1)
    if sim.extended and sim.units[index].state == HIDDEN:
        draw_coverage(sim, index)
