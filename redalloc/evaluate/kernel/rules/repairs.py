"""Corrective maintenance, and what it shares with PM: holding a crew, and restoring the unit."""

import math

from redalloc.evaluate.kernel.layout import BUSY, FINISH, GAMMA, PM, PURPOSES, REPAIR_TIME, Sim
from redalloc.evaluate.kernel.rules.ageing import renew, renew_repaired, working_event
from redalloc.evaluate.kernel.rules.modes import failing_mode
from redalloc.evaluate.kernel.rules.system import restore
from redalloc.evaluate.kernel.rules.trades import occupy_trade, trade_at_work
from redalloc.evaluate.kernel.runtime.agenda import event
from redalloc.evaluate.kernel.runtime.compiling import called, extension, inlined
from redalloc.evaluate.kernel.runtime.variates import bits_for_tail, draw, next_bits, share, time_of
from redalloc.evaluate.kernel.tally import is_probed, job_weight, present_value


@inlined
def start_repair(sim: Sim, index: int) -> int:
    """Put a crew on a unit that is already in the state REPAIR, and return its next event."""
    unit = sim.units[index]
    mode = failing_mode(sim, index)
    stream = mode * PURPOSES + REPAIR_TIME
    is_stretched = sim.full and sim.state[0].stretch > 1 and is_probed(sim, unit)
    stretch = sim.state[0].stretch if is_stretched else 1.0
    duration = _stage_length(sim, stream, stretch)
    if sim.extended and sim.modes[mode].trade:
        duration += _call_out(sim, index, stretch)
    sim.row[sim.modes[mode].repair_column] += job_weight(sim, unit) * present_value(sim)
    return occupy_crew(sim, index, duration)


@inlined
def _stage_length(sim: Sim, stream: int, stretch: float) -> int:
    if stretch > 1 and sim.laws[stream].family <= GAMMA:
        return time_of(sim, sim.laws[stream], _stretched(sim, next_bits(sim, stream), stretch))
    return draw(sim, stream)


@extension
def _call_out(sim: Sim, index: int, stretch: float) -> int:
    unit = sim.units[index]
    trade = sim.trades[sim.modes[unit.mode].trade - 1]
    unit.call_out = _stage_length(sim, trade.stream, stretch) if trade.calls_out else 0
    return unit.call_out


@inlined
def finish_job(sim: Sim, index: int) -> int:
    state = sim.state[0]
    unit = sim.units[index]
    was_pm = unit.state == PM
    trade = trade_at_work(sim, index)
    if sim.extended and trade:
        sim.trades[trade - 1].free_crews += 1
    else:
        state.free_crews += 1
    if sim.full and unit.mark:
        unit.mark = 0
        state.marked -= 1
        sim.nodes[unit.zone].marked -= 1
    restore(sim, index)
    if sim.extended and not was_pm:
        renew_repaired(sim, index)
    else:
        renew(sim, index, unit.kept_by_pm if was_pm else sim.modes[index].kept_by_repair)
    return working_event(sim, index)


@inlined
def occupy_crew(sim: Sim, index: int, duration: int) -> int:
    state = sim.state[0]
    unit = sim.units[index]
    if sim.full:
        unit.since = state.now
    trade = trade_at_work(sim, index)
    if sim.extended and trade:
        return occupy_trade(sim, index, trade, duration)
    state.free_crews -= 1
    sim.row[BUSY] += job_weight(sim, unit) * min(duration, sim.plan[0].mission - state.now)
    return event(state.now + duration, FINISH, index)


@called
def _stretched(sim: Sim, bits: int, stretch: float) -> int:
    """Favour a long repair, once, and correct the path's weight: outages come in long repairs."""
    state = sim.state[0]
    rarity = -stretch * math.log(share(bits))
    state.path_weight *= stretch * math.exp(rarity / stretch - rarity)
    state.stretch = 1.0
    return bits_for_tail(math.exp(-rarity))
