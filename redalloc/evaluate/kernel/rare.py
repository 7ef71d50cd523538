"""Importance sampling: an unbiased history supplies states, and probes from them force failures.

Blocks in series are each a zone, and any other system is one. Each forceable failure marks its
units until they are restored. A zone's share of an outage belongs to the history while the zone has
no mark, and the history tallies it as usual. Otherwise it belongs to the failure behind the zone's
oldest mark, and only probes tally it. A probe starts with a failure drawn from the hazard along the
history, so together they estimate every figure without bias. docs/rare-events.md has the argument.
"""

import math

from redalloc.evaluate.kernel.ageing import read_clocks, start_clocks, working_event
from redalloc.evaluate.kernel.agenda import event, next_tick, schedule
from redalloc.evaluate.kernel.compiling import called, inlined
from redalloc.evaluate.kernel.forcing import (
    choose_source,
    force,
    others_survive,
    tick_of,
    uniform,
    weigh_sources,
    zone_of,
)
from redalloc.evaluate.kernel.history import begin, history_luck, play_instant
from redalloc.evaluate.kernel.layout import FAILURE, MAX_EVENTS, NEVER, PURPOSES, STANDBY, Sim
from redalloc.evaluate.kernel.risk import exposed_risk, system_risk
from redalloc.evaluate.kernel.system import settle_all_blame, settle_blame
from redalloc.evaluate.kernel.tally import count_outage, count_time
from redalloc.evaluate.kernel.variates import mix, next_bits, wrapped_sum

# `sim.saved` starts with the sampler's stream, the sources' place in scratch, and that stream's
# counter. Two copies of the state follow.
SAVED_HEAD = 3
_HISTORY, _BRANCH = range(2)
_BIASED_STARTS = 4


@inlined
def play_with_probes(sim: Sim, history: int) -> None:
    state, plan = sim.state[0], sim.plan[0]
    begin(sim, history)
    sim.counters[sim.saved[0]] = mix(~history_luck(sim, history))
    resting_risk = system_risk(sim)
    while state.events < MAX_EVENTS:
        until = min(next_tick(sim), plan.mission)
        if until > state.now:
            _claim(sim)
            count_outage(sim)
            if plan.split or not (state.marked and plan.whole_busy_period):
                _send_probes(sim, until, resting_risk)
            _count_time(sim, until)
        if until == plan.mission:
            break
        _play_instant(sim)
    settle_all_blame(sim)


@inlined
def _claim(sim: Sim) -> None:
    state = sim.state[0]
    if state.down or state.shortfall > 0:
        _share_out(sim)


@called
def _share_out(sim: Sim) -> None:
    """Set the share of the present outage or shortfall that this history or probe answers for.

    In series it is split equally among the blocks that are down, or else that deliver the least.
    """
    state, plan = sim.state[0], sim.plan[0]
    least = math.inf
    for node in range(plan.blocks):
        least = min(least, sim.nodes[node].output)
    ours = every = 0
    for node in range(plan.blocks):
        block, zone = sim.nodes[node], node if plan.split else 0
        if block.blamed:
            settle_blame(sim, node)
        block.uncounted = zone != state.zone if state.probing else sim.nodes[zone].marked > 0
        if block.blamed if state.down else block.output == least:
            ours, every = ours + 1 - block.uncounted, every + 1
    state.share = ours / every


@called
def _play_instant(sim: Sim) -> None:
    play_instant(sim)


@called
def _count_time(sim: Sim, until: int) -> None:
    count_time(sim, until)


@inlined
def _send_probes(sim: Sim, until: int, resting_risk: float) -> None:
    """Probe a quiet spell a random number of times: more if it is long or units are stopped."""
    state, plan = sim.state[0], sim.plan[0]
    expected = plan.probes * (until - state.now) / plan.mission
    if state.stopped > state.marked:
        expected += min(expected * exposed_risk(sim) / resting_risk, 1.0)
    # With no floor, a young unit's high hazard in a short spell would get an unbounded weight.
    expected = max(expected, plan.probes / (20.0 * (state.events + 10)))
    count = int(expected + uniform(sim))
    if count:
        settle_all_blame(sim)
        _save(sim, _HISTORY)
        for _ in range(count):
            _probe(sim, until, 1 / expected)
            stuck = state.events >= MAX_EVENTS
            _load(sim, _HISTORY)
            if stuck:
                state.events = MAX_EVENTS
                return


@called
def _probe(sim: Sim, until: int, weight: float) -> None:
    state = sim.state[0]
    scores, _ = weigh_sources(sim, until)
    if not scores > 0:
        return
    source, gathered, ratio = choose_source(sim, scores)
    _forget_future(sim, zone_of(sim, source))
    state.now = tick_of(sim, source, gathered * uniform(sim), until)
    state.path_weight, state.biased_starts = weight * ratio, _BIASED_STARTS
    spare = sim.nodes[sim.units[source].block].spare if source < sim.plan[0].units else 0
    state.stretch = min(2 + 0.5 * max(spare - 1, 0), 4.0)
    force(sim, source)
    mark = sim.nodes[state.zone].mark
    _play_instant(sim)
    # A branch worth less than this survives by Russian roulette. It rises at the first outage.
    worthwhile = 1e-6 * state.path_weight * system_risk(sim)
    while state.events < MAX_EVENTS:
        source, gathered, ratio, until, worth, outage = _walk(sim, mark)
        worthwhile = max(worthwhile, 0.3 * outage)
        if not worth > worthwhile * uniform(sim):
            return
        _load(sim, _BRANCH)
        tick = tick_of(sim, source, -math.log1p(uniform(sim) * math.expm1(-gathered)), until)
        state.path_weight *= ratio * others_survive(sim, source, tick) * max(worthwhile / worth, 1)
        state.weight = state.path_weight if _oldest_mark(sim, mark) == mark else 0.0
        _count_time(sim, tick)
        force(sim, source)
        _play_instant(sim)


@inlined
def _walk(sim: Sim, mark: int) -> tuple[int, float, float, int, float, float]:
    """Follow the path on which nothing more fails, and pick one failure that branches off it.

    Return the branch's source, hazard, weight factor and end of spell; the worth of all the
    branches; and the greatest weight with which the path itself met an outage.
    """
    state, plan = sim.state[0], sim.plan[0]
    source, gathered, ratio, branch_end = 0, 0.0, 0.0, 0
    worth = chosen_worth = outage = 0.0
    while state.path_weight > 0 and state.events < MAX_EVENTS:
        oldest = _oldest_mark(sim, mark)
        if not oldest:
            break
        until = min(next_tick(sim), plan.mission)
        state.weight = state.path_weight if oldest == mark else 0.0
        _claim(sim)
        count_outage(sim)
        outage = max(outage, state.weight * state.share * state.down)
        scores, hazards = weigh_sources(sim, until)
        worth += state.path_weight * scores
        if state.path_weight * scores > worth * uniform(sim):
            source, gathered, ratio = choose_source(sim, scores)
            branch_end, chosen_worth = until, state.path_weight * scores
            settle_all_blame(sim)
            _save(sim, _BRANCH)
        state.path_weight *= math.exp(-hazards)
        state.weight *= math.exp(-hazards)
        _count_time(sim, until)
        if until == plan.mission:
            break
        _play_instant(sim)
    settle_all_blame(sim)
    return source, gathered, ratio * worth / chosen_worth, branch_end, worth, outage


@called
def _oldest_mark(sim: Sim, own: int) -> int:
    """Return the oldest mark in the probe's zone, or 0 once the probe's `own` is gone."""
    oldest, found = own, False
    first = sim.state[0].first_source
    for index in range(first, first + sim.state[0].unit_sources):
        mark = sim.units[index].mark
        if mark:
            oldest, found = min(oldest, mark), found or mark == own
    return oldest if found else 0


@inlined
def _forget_future(sim: Sim, zone: int) -> None:
    """Drop the failures that the history has drawn ahead in a zone, and give it fresh luck."""
    state, plan, luck = sim.state[0], sim.plan[0], next_bits(sim, sim.saved[0])
    state.probing, state.zone, state.blame = 1, zone, 0.0
    if plan.split:
        state.first_source, state.unit_sources = sim.nodes[zone].first, sim.nodes[zone].size
    for node in range(plan.blocks):
        sim.nodes[node].blame_from = 0.0
    for index in range(state.first_source, state.first_source + state.unit_sources):
        for stream in range(index * PURPOSES, (index + 1) * PURPOSES):
            sim.counters[stream] = wrapped_sum(sim.laws[stream].key, luck)
        if sim.units[index].state <= STANDBY and sim.units[index].has_hazard:
            read_clocks(sim, index)
            sim.units[index].life = 4.0 * NEVER
            start_clocks(sim, index)
            schedule(sim, index, working_event(sim, index))
    for slot in range(plan.units, plan.units + plan.shocks):
        if zone_of(sim, slot) == zone:
            schedule(sim, slot, event(NEVER, FAILURE, slot))


@called
def _save(sim: Sim, copy: int) -> None:
    words = sim.plan[0].state_words
    for word in range(words):
        sim.saved[SAVED_HEAD + copy * words + word] = sim.words[word]


@called
def _load(sim: Sim, copy: int) -> None:
    words = sim.plan[0].state_words
    for word in range(words):
        sim.words[word] = sim.saved[SAVED_HEAD + copy * words + word]
