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
from redalloc.evaluate.kernel.rules.trades import end_of_work, trade_at_work, working_time
from redalloc.evaluate.kernel.runtime.agenda import event, schedule
from redalloc.evaluate.kernel.runtime.compiling import called, extension, inlined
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
    for number in range(sim.plan[0].trades if sim.extended else 0):
        if sim.trades[number].calls_out:
            stream = sim.trades[number].stream
            sim.counters[stream] = wrapped_sum(sim.laws[stream].key, luck)
    for index in range(sim.plan[0].units if state.stopped else 0):
        stage = sim.units[index].state
        if stage in (REPAIR, PM) and trade_at_work(sim, index):
            _redraw_trades_job(sim, index)
        elif stage == REPAIR:
            _redraw_end(sim, index, REPAIR_TIME, FINISH)
        elif stage == PM:
            _redraw_end(sim, index, PM_TIME, FINISH)
        elif stage == DELAY:
            _redraw_end(sim, index, DELAY_TIME, FAILURE)


@called
def _redraw_end(sim: Sim, index: int, purpose: int, kind: int) -> None:
    stream = _stream_of(sim, index, purpose)
    began = sim.units[index].since
    if sim.laws[stream].family <= TRIANGULAR:
        length = _length_beyond(sim, stream, sim.state[0].now - began)
        schedule(sim, index, event(began + length, kind, index))


@extension
def _redraw_trades_job(sim: Sim, index: int) -> None:
    """Go by the working time so far. The call-out comes first, and the work itself after it."""
    unit = sim.units[index]
    trade = sim.trades[trade_at_work(sim, index) - 1]
    stream = _stream_of(sim, index, PM_TIME if unit.state == PM else REPAIR_TIME)
    call_out = 0 if unit.state == PM else unit.call_out
    worked = working_time(trade, unit.since, sim.state[0].now)
    if worked < call_out:
        if sim.laws[trade.stream].family <= TRIANGULAR:
            unit.call_out = call_out = _length_beyond(sim, trade.stream, worked)
        length = time_of(sim, sim.laws[stream], _sampler_bits(sim))
    elif sim.laws[stream].family <= TRIANGULAR:
        length = _length_beyond(sim, stream, worked - call_out)
    else:
        return
    schedule(sim, index, event(end_of_work(trade, unit.since, call_out + length), FINISH, index))


@inlined
def _stream_of(sim: Sim, index: int, purpose: int) -> int:
    mode = first_mode(sim, index) if purpose == PM_TIME else failing_mode(sim, index)
    return mode * PURPOSES + purpose


@called
def _length_beyond(sim: Sim, stream: int, lasted: int) -> int:
    """Draw from a stream's law, which has a hazard, given that it is longer than `lasted`."""
    law = sim.laws[stream]
    if law.family <= GAMMA:
        length = time_of(sim, law, bits_for_tail(uniform(sim) * math.exp(-hazard(law, lasted))))
    else:
        length = ticks(life_beyond(sim.quantiles, law, float(lasted), uniform(sim)))
    return max(length, lasted + 1)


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
