"""The state of a probe's path: starting it, giving it a future of its own, and saved copies."""

import math

from redalloc.evaluate.kernel.history import play_instant
from redalloc.evaluate.kernel.importance.zones import zone_of
from redalloc.evaluate.kernel.layout import (
    DELAY,
    DELAY_TIME,
    FAILURE,
    FINISH,
    GAMMA,
    NEVER,
    PM,
    PM_TIME,
    PURPOSES,
    REPAIR,
    REPAIR_TIME,
    SHOCK,
    STANDBY,
    TRIANGULAR,
    Sim,
)
from redalloc.evaluate.kernel.rules.ageing import (
    UNTIL_FORCED,
    read_clocks,
    start_clocks,
    working_event,
)
from redalloc.evaluate.kernel.rules.modes import end_mode, failing_mode, first_mode
from redalloc.evaluate.kernel.rules.shocks import shock_stream
from redalloc.evaluate.kernel.rules.trades import job_lasts_as_drawn
from redalloc.evaluate.kernel.runtime.agenda import event, schedule
from redalloc.evaluate.kernel.runtime.compiling import called, inlined
from redalloc.evaluate.kernel.runtime.hazards import hazard, life_beyond
from redalloc.evaluate.kernel.runtime.pointers import copy_words
from redalloc.evaluate.kernel.runtime.variates import (
    advanced,
    bits_for_tail,
    scrambled,
    share,
    ticks,
    time_of,
    wrapped_sum,
)
from redalloc.evaluate.kernel.tally import count_time

# The copies of the state in `sim.saved`. The branches that wait are from STACK on.
HISTORY, PATH, STACK = range(3)


@inlined
def uniform(sim: Sim) -> float:
    return share(_sampler_bits(sim))


@inlined
def _sampler_bits(sim: Sim) -> int:
    """Draw from the sampler's own stream, which lies outside the state that probes restore."""
    sampler = sim.sampler[0]
    sampler.counter = advanced(sampler.counter)
    return scrambled(sampler.counter)


@called
def play_once(sim: Sim) -> None:
    play_instant(sim)


@called
def tally_until(sim: Sim, until: int) -> None:
    count_time(sim, until)


@called
def enter_zone(sim: Sim, zone: int) -> None:
    """Start a probe. From here on, the zone's sources fail only when they are forced to."""
    state = sim.state[0]
    plan = sim.plan[0]
    state.probing = 1
    state.zone = zone
    state.blame = 0.0
    first = sim.nodes[zone].first if plan.split else 0
    end = first + sim.nodes[zone].size if plan.split else plan.units
    state.first_source = first_mode(sim, first)
    state.mode_sources = end_mode(sim, end - 1) - state.first_source
    for node in range(plan.blocks):
        sim.nodes[node].blame_from = 0.0
    for mode in range(state.first_source, state.first_source + state.mode_sources):
        if sim.modes[mode].has_hazard:
            sim.modes[mode].life = UNTIL_FORCED
    for index in range(first, end):
        if sim.units[index].state <= STANDBY:
            read_clocks(sim, index)
            start_clocks(sim, index)
            schedule(sim, index, working_event(sim, index))
    for shock in range(plan.shocks):
        if zone_of(sim, plan.modes + shock) == zone:
            schedule(sim, plan.shock_slots + shock, event(NEVER, SHOCK, shock))


@called
def redraw_futures(sim: Sim) -> None:
    """Give the zone fresh luck, and each job and delay a new end, given how long it has lasted.

    That leaves every distribution as it is, and keeps sister paths from sharing one fate.
    """
    state = sim.state[0]
    luck = _sampler_bits(sim)
    last_source = state.first_source + state.mode_sources
    for stream in range(state.first_source * PURPOSES, last_source * PURPOSES):
        sim.counters[stream] = wrapped_sum(sim.laws[stream].key, luck)
    for shock in range(sim.plan[0].shocks if sim.extended else 0):
        # Its stream also decides whether tests can find what it fails.
        stream = shock_stream(sim, shock)
        sim.counters[stream] = wrapped_sum(sim.laws[stream].key, luck)
    for index in range(sim.plan[0].units if state.stopped else 0):
        stage = sim.units[index].state
        if stage in (REPAIR, PM) and not job_lasts_as_drawn(sim, index):
            continue
        if stage == REPAIR:
            _redraw_end(sim, index, REPAIR_TIME, FINISH)
        elif stage == PM:
            _redraw_end(sim, index, PM_TIME, FINISH)
        elif stage == DELAY:
            _redraw_end(sim, index, DELAY_TIME, FAILURE)


@called
def _redraw_end(sim: Sim, index: int, purpose: int, kind: int) -> None:
    mode = first_mode(sim, index) if purpose == PM_TIME else failing_mode(sim, index)
    law = sim.laws[mode * PURPOSES + purpose]
    began = sim.units[index].since
    lasted = sim.state[0].now - began
    if law.family <= GAMMA:
        length = time_of(sim, law, bits_for_tail(uniform(sim) * math.exp(-hazard(law, lasted))))
    elif law.family <= TRIANGULAR:
        length = ticks(life_beyond(sim.quantiles, law, float(lasted), uniform(sim)))
    else:
        return
    schedule(sim, index, event(began + max(length, lasted + 1), kind, index))


@called
def save(sim: Sim, copy: int) -> None:
    words = sim.plan[0].state_words
    copy_words(sim.saved, copy * words, sim.words, 0, words)


@called
def load(sim: Sim, copy: int) -> None:
    words = sim.plan[0].state_words
    copy_words(sim.words, 0, sim.saved, copy * words, words)


@called
def swap(sim: Sim, copy: int) -> None:
    """Exchange the state with a saved copy."""
    words = sim.plan[0].state_words
    save(sim, PATH)
    load(sim, copy)
    copy_words(sim.saved, copy * words, sim.saved, PATH * words, words)
