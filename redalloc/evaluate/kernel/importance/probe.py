"""One probe: force a failure, then follow every path that comes of it until the excursion ends.

A path goes on as if nothing more failed in its zone, at the exact chance of that. Failures branch
off it as new paths, as many as keep their weights at what `levels` asks for. They wait on a stack.
"""

import math

from redalloc.evaluate.kernel.importance.forcing import (
    Spell,
    choose_source,
    force,
    others_survive,
    tick_of,
    weigh_branches,
    weigh_first_failures,
)
from redalloc.evaluate.kernel.importance.foresight import look_ahead
from redalloc.evaluate.kernel.importance.lasting import heaviest_weight
from redalloc.evaluate.kernel.importance.levels import due_weight, level_of, note_arrival
from redalloc.evaluate.kernel.importance.paths import (
    PATH,
    STACK,
    enter_zone,
    load,
    play_once,
    redraw_futures,
    save,
    swap,
    tally_until,
    uniform,
)
from redalloc.evaluate.kernel.importance.risk import system_risk
from redalloc.evaluate.kernel.importance.zones import claim, on_excursion, zone_of
from redalloc.evaluate.kernel.layout import MAX_EVENTS, OVERRUN, Sim
from redalloc.evaluate.kernel.rules.modes import unit_of
from redalloc.evaluate.kernel.rules.system import settle_all_blame
from redalloc.evaluate.kernel.runtime.agenda import next_tick
from redalloc.evaluate.kernel.runtime.compiling import called, inlined
from redalloc.evaluate.kernel.tally import count_outage

_BIASED_CHANCES = 4
# The first repair is drawn long, since outages come in long repairs.
_STRETCH = 2.0
# A path that weighs less than this share of its level's due plays Russian roulette.
_LIGHTEST = 0.2
_MOST_BRANCHES_IN_A_SPELL = 8.0
# After so many paths for each place on the stack, a probe's paths no longer multiply.
_PATHS_FOR_A_PLACE = 50
# The share of failures that are placed evenly in their spell, where early ones are favoured.
_ANYWHERE = 0.25


@called
def probe(sim: Sim, until: int, weight: float, favour: float) -> None:
    state = sim.state[0]
    sampler = sim.sampler[0]
    scores = weigh_first_failures(sim, until)
    if not scores > 0:
        return
    pick = choose_source(sim, scores)
    enter_zone(sim, zone_of(sim, pick.source))
    state.now = tick_of(sim, pick.source, pick.hazard * uniform(sim), until)
    state.path_weight = weight * pick.ratio
    state.biased_chances = _BIASED_CHANCES
    sampler.favour = favour
    sim.probes_sent[state.zone] += 1 / favour
    note_arrival(sim, level_of(pick.risk), state.path_weight)
    redraw_futures(sim)
    state.stretch = _STRETCH
    force(sim, pick.source)
    play_once(sim)
    sampler.waiting = 0
    sampler.paths = 0
    while state.events < MAX_EVENTS:
        first_branch = sampler.waiting
        goes_on = _follow(sim)
        settle_all_blame(sim)
        if goes_on:
            # A long path would fill the stack. So it waits under its branches, and they go first.
            if sampler.waiting > first_branch:
                swap(sim, STACK + first_branch)
        elif sampler.waiting and state.events < MAX_EVENTS:
            sampler.waiting -= 1
            load(sim, STACK + sampler.waiting)
        else:
            return


@inlined
def _follow(sim: Sim) -> bool:
    """Tally a path, and put its branches on the stack. Return whether it has further to go.

    It stops short once about half the room is taken. That goes by the number of branches expected,
    since the number made would bias them.
    """
    state = sim.state[0]
    plan = sim.plan[0]
    room = _room(sim)
    # Branches are due at even steps of their expected number, from a random start.
    credit = uniform(sim)
    so_far = 0.0
    while state.path_weight > 0 and state.events < MAX_EVENTS and on_excursion(sim, state.zone):
        if 2 * so_far > room:
            return True
        until = min(next_tick(sim), plan.mission)
        if plan.has_pm:
            until = min(until, look_ahead(sim))
        present = system_risk(sim)
        heaviest = heaviest_weight(sim) if plan.uneven else math.inf
        if not (state.down or state.shortfall > 0 or _survives_roulette(sim, present, heaviest)):
            break
        state.weight = state.path_weight
        claim(sim)
        count_outage(sim)
        spell = weigh_branches(sim, until, present, heaviest)
        expected = min(state.path_weight * spell.scores, _MOST_BRANCHES_IN_A_SPELL)
        if room:
            expected = min(expected, room - so_far)
            so_far += expected
            credit += expected
            for _ in range(int(credit)):
                _stack_branch(sim, spell, expected)
            credit -= int(credit)
        else:
            # With no room for both, the path either turns into a branch or stays as it is.
            expected = min(expected, 0.5)
            if heaviest < math.inf and _has_had_all_paths(sim):
                sim.row[OVERRUN] = 1.0
            if uniform(sim) < expected:
                _branch(sim, spell, expected)
                continue
            state.path_weight /= 1 - expected
        state.path_weight *= math.exp(-spell.hazard)
        state.weight = state.path_weight
        tally_until(sim, spell.until)
        if spell.until == plan.mission:
            break
        play_once(sim)
    return False


@inlined
def _survives_roulette(sim: Sim, present: float, heaviest: float) -> bool:
    state = sim.state[0]
    lightest = _LIGHTEST * min(due_weight(sim, level_of(present)), heaviest)
    if state.path_weight >= lightest:
        return True
    survives = uniform(sim) * lightest < state.path_weight
    state.path_weight = lightest
    return survives


@inlined
def _room(sim: Sim) -> int:
    return 0 if _has_had_all_paths(sim) else sim.plan[0].stack_places - sim.sampler[0].waiting


@inlined
def _has_had_all_paths(sim: Sim) -> bool:
    return sim.sampler[0].paths >= _PATHS_FOR_A_PLACE * sim.plan[0].stack_places


@called
def _stack_branch(sim: Sim, spell: Spell, expected: float) -> None:
    sampler = sim.sampler[0]
    settle_all_blame(sim)
    save(sim, PATH)
    _branch(sim, spell, expected)
    settle_all_blame(sim)
    save(sim, STACK + sampler.waiting)
    sampler.waiting += 1
    sampler.paths += 1
    load(sim, PATH)


@called
def _branch(sim: Sim, spell: Spell, expected: float) -> None:
    """Turn the path into one of the `expected` on which something fails within the spell."""
    state = sim.state[0]
    pick = choose_source(sim, spell.scores)
    place, density = _place_in_spell(sim, pick.source)
    tick = tick_of(sim, pick.source, -math.log1p(place * math.expm1(-pick.hazard)), spell.until)
    state.path_weight *= pick.ratio / (density * expected) * others_survive(sim, pick.source, tick)
    state.weight = state.path_weight
    tally_until(sim, tick)
    redraw_futures(sim)
    force(sim, pick.source)
    play_once(sim)


@inlined
def _place_in_spell(sim: Sim, source: int) -> tuple[float, float]:
    """Draw where in its spell a failure falls, from 0 to 1, and return the density there.

    Where time runs out, the more failures an outage still needs, the earlier this one must come.
    """
    place = uniform(sim)
    if source >= sim.plan[0].modes:
        return place, 1.0
    block = sim.nodes[sim.units[unit_of(sim, source)].block]
    needed = block.time_runs_out * (min(max(block.margin, 0), 12) + 1 - sim.plan[0].series)
    if not needed:
        return place, 1.0
    if uniform(sim) > _ANYWHERE:
        place = 1 - place ** (1 / (needed + 1))
    return place, _ANYWHERE + (1 - _ANYWHERE) * (needed + 1) * (1 - place) ** needed
