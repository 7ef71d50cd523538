"""Importance sampling: an unbiased history supplies states, and probes from them force failures.

Blocks in series are each a zone, and any other system is one. Each forceable failure marks its
units until they are restored. A zone's share of an outage belongs to the history while the zone has
no mark, and the history tallies it as usual. Otherwise it belongs to the failure behind the zone's
oldest mark, and only probes tally it. A probe starts with a failure drawn from the hazard along the
history, so together they estimate every figure without bias. docs/rare-events.md has the argument.
"""

from redalloc.evaluate.kernel.history import begin, history_luck
from redalloc.evaluate.kernel.importance.forcing import uniform
from redalloc.evaluate.kernel.importance.probe import probe
from redalloc.evaluate.kernel.importance.risk import exposed_risk, system_risk
from redalloc.evaluate.kernel.importance.zones import (
    HISTORY,
    claim,
    load,
    play_once,
    save,
    tally_until,
)
from redalloc.evaluate.kernel.layout import MAX_EVENTS, Sim
from redalloc.evaluate.kernel.rules.system import settle_all_blame
from redalloc.evaluate.kernel.runtime.agenda import next_tick
from redalloc.evaluate.kernel.runtime.compiling import inlined
from redalloc.evaluate.kernel.runtime.variates import mix
from redalloc.evaluate.kernel.tally import count_outage


@inlined
def play_with_probes(sim: Sim, history: int) -> None:
    state = sim.state[0]
    plan = sim.plan[0]
    begin(sim, history)
    sim.counters[sim.saved[0]] = mix(~history_luck(sim, history))
    resting_risk = system_risk(sim)
    point = 0
    while state.events < MAX_EVENTS:
        until = min(next_tick(sim), plan.mission)
        density = 1 / plan.mission
        if plan.lead:
            # An outage at a point of the curves comes from a failure just before it.
            while sim.points[point].tick <= state.now:
                point += 1
            edge = sim.points[point].tick
            if point < plan.points and state.now >= edge - plan.lead:
                density += 1 / (plan.lead * plan.points)
            elif point < plan.points:
                edge -= plan.lead
            until = min(until, edge)
        if until > state.now:
            claim(sim)
            count_outage(sim)
            if plan.split or not (state.marked and plan.whole_busy_period):
                _send_probes(sim, until, density, resting_risk)
            tally_until(sim, until)
        if until == plan.mission:
            break
        play_once(sim)
    settle_all_blame(sim)


@inlined
def _send_probes(sim: Sim, until: int, density: float, resting_risk: float) -> None:
    """Probe a quiet spell a random number of times: more if it is long or units are stopped."""
    state = sim.state[0]
    plan = sim.plan[0]
    expected = plan.probes * (until - state.now) * density
    if state.stopped > state.marked * plan.whole_busy_period:
        most = 0.5 if state.stopped > state.marked else 0.25
        expected += min(expected * exposed_risk(sim) / resting_risk, most)
    # With no floor, a young unit's high hazard in a short spell would get an unbounded weight.
    expected = max(expected, plan.probes / (20.0 * (state.events + 10)))
    count = int(expected + uniform(sim))
    if count:
        settle_all_blame(sim)
        save(sim, HISTORY)
        for _ in range(count):
            probe(sim, until, 1 / expected)
            stuck = state.events >= MAX_EVENTS
            load(sim, HISTORY)
            if stuck:
                state.events = MAX_EVENTS
                return
