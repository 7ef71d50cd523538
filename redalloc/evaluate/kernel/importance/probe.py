"""One probe: force a failure, then follow what comes of it until its units are restored."""

import math
from typing import NamedTuple

from redalloc.evaluate.kernel.importance.forcing import (
    choose_source,
    force,
    others_survive,
    tick_of,
    uniform,
    weigh_sources,
    zone_of,
)
from redalloc.evaluate.kernel.importance.risk import system_risk
from redalloc.evaluate.kernel.importance.zones import (
    BRANCH,
    claim,
    enter_zone,
    load,
    oldest_mark,
    play_once,
    save,
    set_forcing,
    tally_until,
)
from redalloc.evaluate.kernel.layout import MAX_EVENTS, Sim
from redalloc.evaluate.kernel.rules.system import settle_all_blame
from redalloc.evaluate.kernel.runtime.agenda import next_tick
from redalloc.evaluate.kernel.runtime.compiling import called, inlined
from redalloc.evaluate.kernel.tally import count_outage

_BIASED_STARTS = 4
# Failures count as common on a walk that has less than this chance of seeing none.
_QUIET_CHANCE = 0.6
_LIKELY_OUTAGE = 0.05
# These three bound a weight however poorly the risk is estimated.
_BLINDLY = 0.1
_ANYWHERE = 0.25
_LEAST_SURVIVAL = 0.1


class Walk(NamedTuple):
    """What a walk found: the one branch that it picked, and its own path."""

    source: int  # What fails on the branch.
    hazard: float  # What that source gathers in the branch's quiet spell.
    ratio: float  # The factor on the weight for having picked this branch.
    until: int  # The end of that spell.
    worth: float  # The weighted risk of all the branches together.
    outage: float  # The greatest weight with which the path itself met an outage.
    quiet: float  # The path's chance: that of no further failure.


@called
def probe(sim: Sim, until: int, weight: float) -> None:
    state = sim.state[0]
    scores, _ = weigh_sources(sim, until)
    if not scores > 0:
        return
    source, gathered, ratio = choose_source(sim, scores)
    enter_zone(sim, zone_of(sim, source))
    state.now = tick_of(sim, source, gathered * uniform(sim), until)
    state.path_weight = weight * ratio
    state.biased_starts = _BIASED_STARTS
    margin = sim.nodes[sim.units[source].block].margin if source < sim.plan[0].units else 0
    state.stretch = min(2 + 0.5 * max(margin - 1, 0), 4.0)
    force(sim, source)
    mark = sim.nodes[state.zone].mark
    common = 0
    play_once(sim)
    # A branch worth less than this survives by Russian roulette. It rises at the first outage.
    worthwhile = 1e-6 * state.path_weight * system_risk(sim)
    while state.events < MAX_EVENTS:
        # Forcing what is common anyway would only spread the weights, more with every step.
        if state.forcing and common and (common > 2 + margin or system_risk(sim) > _LIKELY_OUTAGE):
            state.biased_starts = 0
            set_forcing(sim, 0)
        walk = _walk(sim, mark)
        worthwhile = max(worthwhile, 0.3 * walk.outage)
        common += walk.quiet < _QUIET_CHANCE
        survival = min(max(walk.worth / worthwhile, _LEAST_SURVIVAL), 1.0)
        if not (walk.worth > 0 and uniform(sim) < survival):
            return
        load(sim, BRANCH)
        source = walk.source
        place, density = _early_place(sim, source)
        tick = tick_of(sim, source, -math.log1p(place * math.expm1(-walk.hazard)), walk.until)
        state.path_weight *= walk.ratio / density * others_survive(sim, source, tick) / survival
        state.weight = state.path_weight if oldest_mark(sim, mark) == mark else 0.0
        tally_until(sim, tick)
        force(sim, source)
        play_once(sim)


@inlined
def _early_place(sim: Sim, source: int) -> tuple[float, float]:
    """Draw where in its spell a failure falls, from 0 to 1, and return the density there.

    The more failures an outage still needs, the earlier this one must come to leave them room.
    """
    needed = 1 - sim.plan[0].series
    if source < sim.plan[0].units:
        needed += min(max(sim.nodes[sim.units[source].block].margin, 0), 12)
    place = uniform(sim)
    if not needed:
        return place, 1.0
    if uniform(sim) > _ANYWHERE:
        place = 1 - place ** (1 / (needed + 1))
    return place, _ANYWHERE + (1 - _ANYWHERE) * (needed + 1) * (1 - place) ** needed


@inlined
def _walk(sim: Sim, mark: int) -> Walk:
    """Follow the path on which nothing more fails, and pick one failure that branches off it.

    Once forcing is off, failures come as usual and there is no branch.
    """
    state = sim.state[0]
    plan = sim.plan[0]
    source = 0
    gathered = 0.0
    ratio = 0.0
    branch_end = 0
    worth = chosen_worth = mass = chosen_mass = outage = 0.0
    quiet = 1.0
    blind = uniform(sim) < _BLINDLY
    while state.path_weight > 0 and state.events < MAX_EVENTS:
        oldest = oldest_mark(sim, mark)
        if not oldest:
            break
        until = min(next_tick(sim), plan.mission)
        state.weight = state.path_weight if oldest == mark else 0.0
        claim(sim)
        count_outage(sim)
        outage = max(outage, state.weight * state.share * state.down)
        scores, hazards = weigh_sources(sim, until) if state.forcing else (0.0, 0.0)
        survival = math.exp(-hazards)
        more_worth = state.path_weight * scores
        more_mass = state.path_weight * -math.expm1(-hazards) if scores > 0 else 0.0
        worth = worth + more_worth
        mass = mass + more_mass
        if scores > 0 and (more_mass / mass if blind else more_worth / worth) > uniform(sim):
            source, gathered, ratio = choose_source(sim, scores)
            branch_end = until
            chosen_worth = more_worth
            chosen_mass = more_mass
            settle_all_blame(sim)
            save(sim, BRANCH)
        quiet *= survival
        state.path_weight *= survival
        state.weight *= survival
        tally_until(sim, until)
        if until == plan.mission:
            break
        play_once(sim)
    settle_all_blame(sim)
    picked = (1 - _BLINDLY) * chosen_worth / worth + _BLINDLY * chosen_mass / mass
    return Walk(source, gathered, ratio / picked, branch_end, worth, outage, quiet)
