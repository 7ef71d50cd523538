"""Importance sampling: a plain history supplies states, and probes from them force failures.

Blocks in series are each a *zone*, and any other system is one. A failure that could be forced
*marks* its unit until that is restored. While a zone has more marked units than is usual, it is on
an *excursion*, and its share of any outage is tallied by *probes* alone: each starts an excursion
with a failure drawn from the hazard along the history. The history tallies the rest, so together
they estimate every figure without bias. docs/rare-events.md has the argument.
"""

from redalloc.evaluate.kernel.history import begin, history_luck
from redalloc.evaluate.kernel.importance.foresight import look_ahead
from redalloc.evaluate.kernel.importance.paths import HISTORY, load, play_once, save, uniform
from redalloc.evaluate.kernel.importance.probe import probe
from redalloc.evaluate.kernel.importance.replay import begin_replay
from redalloc.evaluate.kernel.importance.risk import exposed_risk, gauge_risks
from redalloc.evaluate.kernel.importance.zones import claim, history_owns
from redalloc.evaluate.kernel.layout import MAX_EVENTS, Sim
from redalloc.evaluate.kernel.rules.system import settle_all_blame
from redalloc.evaluate.kernel.runtime.agenda import next_tick
from redalloc.evaluate.kernel.runtime.compiling import called, inlined
from redalloc.evaluate.kernel.runtime.variates import mix
from redalloc.evaluate.kernel.tally import count_outage, count_time

_SECOND_HISTORY = 1 << 62
_MOST_EXTRA_PROBES = 16.0


@inlined
def play_with_probes(sim: Sim, history: int) -> None:
    state = sim.state[0]
    sampler = sim.sampler[0]
    sampler.counter = mix(~history_luck(sim, history))
    for replaying in range(2):
        begin(sim, history + replaying * _SECOND_HISTORY)
        if not (sampler.histories or replaying):
            gauge_risks(sim)
        if replaying and not begin_replay(sim):
            break
        _play(sim)
        if not sim.plan[0].replays or state.events >= MAX_EVENTS:
            break
    sampler.histories += 1


@called
def _play(sim: Sim) -> None:
    state = sim.state[0]
    plan = sim.plan[0]
    point = 0
    while state.events < MAX_EVENTS:
        until = min(next_tick(sim), plan.mission)
        if plan.has_pm:
            until = min(until, look_ahead(sim))
        if state.replaying and sim.nodes[state.zone].first_lives < 2:
            break
        favour = 1.0
        if plan.lead:
            # An outage at a point of the curves comes from a failure just before it.
            while sim.points[point].tick <= state.now:
                point += 1
            edge = sim.points[point].tick
            if point < plan.points and state.now >= edge - plan.lead:
                favour += plan.mission / (plan.lead * plan.points)
            elif point < plan.points:
                edge -= plan.lead
            until = min(until, edge)
        if until > state.now:
            claim(sim)
            count_outage(sim)
            if (plan.split and not state.replaying) or history_owns(sim, state.zone):
                _send_probes(sim, until, favour)
            count_time(sim, until)
        if until == plan.mission:
            break
        play_once(sim)
    settle_all_blame(sim)


@inlined
def _send_probes(sim: Sim, until: int, favour: float) -> None:
    """Probe a quiet spell a random number of times: more if it is long, or if PM is at hand."""
    state = sim.state[0]
    plan = sim.plan[0]
    expected = plan.probes * favour * (until - state.now) / plan.mission
    if state.stopped > state.marked or state.pm_is_near:
        expected += _probes_for_exposure(sim, until)
    # With no floor, a young unit's high hazard in a short spell would get an unbounded weight.
    expected = max(expected, plan.probes / (20.0 * (state.events + 10)))
    count = int(expected + uniform(sim))
    if count:
        settle_all_blame(sim)
        save(sim, HISTORY)
        for _ in range(count):
            probe(sim, until, state.weight / expected, favour)
            stuck = state.events >= MAX_EVENTS
            load(sim, HISTORY)
            if stuck:
                state.events = MAX_EVENTS
                return


@called
def _probes_for_exposure(sim: Sim, until: int) -> float:
    """Share out as many probes again among the spells of raised risk, in proportion to it."""
    state = sim.state[0]
    plan = sim.plan[0]
    sampler = sim.sampler[0]
    exposure = state.weight * exposed_risk(sim) * (until - state.now) / plan.mission
    sampler.exposure += exposure
    in_a_history = sampler.resting_risk + sampler.exposure / (sampler.histories + 1)
    return min(plan.probes * exposure / in_a_history, _MOST_EXTRA_PROBES)
