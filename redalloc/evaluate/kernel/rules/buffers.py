"""Buffers: tanks and batteries, which drain while their input falls short."""

from typing import Any

from redalloc.evaluate.kernel.layout import BUFFER_TURNS, NEVER, ROUNDING, Sim
from redalloc.evaluate.kernel.rules.system import update_buffer_gate
from redalloc.evaluate.kernel.runtime.agenda import event, schedule, schedule_first
from redalloc.evaluate.kernel.runtime.compiling import extension, inlined
from redalloc.evaluate.kernel.runtime.variates import ticks


@inlined
def begin_buffers(sim: Sim) -> None:
    """Fill them. One whose input falls short from the start gets its speed at the first instant."""
    plan = sim.plan[0]
    for number in range(plan.buffers):
        buffer = sim.buffers[number]
        buffer.level = buffer.holds
        buffer.holding = 1
        buffer.since = 0
        buffer.speed = 0.0
        schedule_first(sim, plan.buffer_slots + number, event(0, BUFFER_TURNS, number))


@extension
def buffer_turns(sim: Sim, number: int) -> int:
    """Stop a buffer that has run dry or is full."""
    state = sim.state[0]
    buffer = sim.buffers[number]
    has_run_dry = buffer.speed < 0
    buffer.level = 0.0 if has_run_dry else buffer.holds
    buffer.speed = 0.0
    buffer.since = state.now
    state.output_changed = 1
    if has_run_dry:
        buffer.holding = 0
        state.stop_was_failure = buffer.by_failure
        update_buffer_gate(sim, buffer.node)
    return event(NEVER, BUFFER_TURNS, number)


@extension
def update_buffers(sim: Sim) -> None:
    """Set each one draining, filling or still, by what its input now delivers."""
    state = sim.state[0]
    plan = sim.plan[0]
    for number in range(plan.buffers):
        buffer = sim.buffers[number]
        speed = _speed(sim, buffer)
        if speed == buffer.speed:
            continue
        level = buffer.level + buffer.speed * (state.now - buffer.since)
        buffer.level = min(max(level, 0.0), buffer.holds)
        buffer.since = state.now
        buffer.speed = speed
        wait = NEVER
        if speed > 0:
            buffer.holding = 1
            wait = ticks((buffer.holds - buffer.level) / speed)
        elif speed < 0:
            wait = ticks(buffer.level / -speed)
        schedule(sim, plan.buffer_slots + number, event(state.now + wait, BUFFER_TURNS, number))


@inlined
def _speed(sim: Sim, buffer: Any) -> float:
    if sim.state[0].shutdown:
        return 0.0
    source = sim.nodes[sim.links[sim.nodes[buffer.node].first]]
    lacking = 0.0
    if source.down:
        lacking = 1.0
    elif buffer.rated > 0:
        lacking = 1 - source.output / buffer.rated
    if lacking > ROUNDING:
        return -lacking if buffer.holding else 0.0
    is_full = buffer.speed == 0 and buffer.level == buffer.holds
    return 0.0 if is_full else buffer.refill
