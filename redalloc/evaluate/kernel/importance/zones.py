"""What a probe does to the state: whose outage it is, whose future is open, and saved copies."""

import math

from redalloc.evaluate.kernel.history import play_instant
from redalloc.evaluate.kernel.importance.forcing import zone_of
from redalloc.evaluate.kernel.layout import NEVER, PURPOSES, SHOCK, STANDBY, Sim
from redalloc.evaluate.kernel.rules.ageing import (
    read_clocks,
    renew_life,
    start_clocks,
    working_event,
)
from redalloc.evaluate.kernel.rules.shocks import next_shock
from redalloc.evaluate.kernel.rules.system import settle_blame
from redalloc.evaluate.kernel.runtime.agenda import event, schedule
from redalloc.evaluate.kernel.runtime.compiling import called, inlined
from redalloc.evaluate.kernel.runtime.variates import next_bits, wrapped_sum
from redalloc.evaluate.kernel.tally import count_time

# `sim.saved` starts with the sampler's stream, the sources' place in scratch, and that stream's
# counter. Two copies of the state follow.
SAVED_HEAD = 3
HISTORY, BRANCH = range(2)


@inlined
def claim(sim: Sim) -> None:
    state = sim.state[0]
    if state.down or state.shortfall > 0:
        _share_out(sim)


@called
def _share_out(sim: Sim) -> None:
    """Set the share of the present outage or shortfall that this history or probe answers for.

    In series it is split equally among the blocks that are down, or else that deliver the least.
    """
    state = sim.state[0]
    plan = sim.plan[0]
    least = math.inf
    for node in range(plan.blocks):
        least = min(least, sim.nodes[node].output)
    ours = every = 0
    for node in range(plan.blocks):
        block = sim.nodes[node]
        zone = node if plan.split else 0
        if block.blamed:
            settle_blame(sim, node)
        block.uncounted = zone != state.zone if state.probing else sim.nodes[zone].marked > 0
        if block.blamed if state.down else block.output == least:
            ours = ours + 1 - block.uncounted
            every = every + 1
    state.share = ours / every


@called
def play_once(sim: Sim) -> None:
    play_instant(sim)


@called
def tally_until(sim: Sim, until: int) -> None:
    count_time(sim, until)


@called
def oldest_mark(sim: Sim, own: int) -> int:
    """Return the oldest mark in the probe's zone, or 0 once the probe's `own` is gone."""
    oldest = own
    found = False
    first = sim.state[0].first_source
    for index in range(first, first + sim.state[0].unit_sources):
        mark = sim.units[index].mark
        if mark:
            oldest = min(oldest, mark)
            found = found or mark == own
    return oldest if found else 0


@inlined
def enter_zone(sim: Sim, zone: int) -> None:
    """Start a probe: give the zone fresh luck, and drop the failures drawn ahead in it."""
    state = sim.state[0]
    plan = sim.plan[0]
    luck = next_bits(sim, sim.saved[0])
    state.probing = 1
    state.zone = zone
    state.blame = 0.0
    if plan.split:
        state.first_source = sim.nodes[zone].first
        state.unit_sources = sim.nodes[zone].size
    for node in range(plan.blocks):
        sim.nodes[node].blame_from = 0.0
    for stream in range(
        state.first_source * PURPOSES, (state.first_source + state.unit_sources) * PURPOSES
    ):
        sim.counters[stream] = wrapped_sum(sim.laws[stream].key, luck)
    for stream in range(plan.units * PURPOSES, plan.units * PURPOSES + plan.shocks):
        sim.counters[stream] = wrapped_sum(sim.laws[stream].key, luck)
    set_forcing(sim, 1)


@called
def set_forcing(sim: Sim, forcing: int) -> None:
    """Have the zone's sources fail only when forced, or draw their failures as usual again."""
    state = sim.state[0]
    plan = sim.plan[0]
    state.forcing = forcing
    for index in range(state.first_source, state.first_source + state.unit_sources):
        if sim.units[index].state <= STANDBY and sim.units[index].has_hazard:
            read_clocks(sim, index)
            renew_life(sim, index)
            start_clocks(sim, index)
            schedule(sim, index, working_event(sim, index))
    for shock in range(plan.shocks):
        if zone_of(sim, plan.units + shock) == state.zone:
            following = event(NEVER, SHOCK, shock) if forcing else next_shock(sim, shock)
            schedule(sim, plan.shock_slots + shock, following)


@called
def save(sim: Sim, copy: int) -> None:
    words = sim.plan[0].state_words
    for word in range(words):
        sim.saved[SAVED_HEAD + copy * words + word] = sim.words[word]


@called
def load(sim: Sim, copy: int) -> None:
    words = sim.plan[0].state_words
    for word in range(words):
        sim.words[word] = sim.saved[SAVED_HEAD + copy * words + word]
