"""The timeline of one history.

A row holds the tick; `down` plus twice `shutdown`; for each unit its state, plus `STATES` times the
place among its modes of the one that has stopped it; and each buffer's level in `LEVEL_PARTS`.
"""

from redalloc.evaluate.kernel.layout import LEVEL_PARTS, PM, STANDBY, STATES, Sim
from redalloc.evaluate.kernel.runtime.compiling import called


@called
def trace(sim: Sim) -> None:
    """Add a row while there is room, unless nothing has changed since the last."""
    state = sim.state[0]
    plan = sim.plan[0]
    rows = sim.trace[0]
    if rows >= plan.trace_rows:
        return
    width = 2 + plan.units + plan.buffers
    start = 1 + rows * width
    sim.trace[start] = state.now
    sim.trace[start + 1] = state.down + 2 * state.shutdown
    for index in range(plan.units):
        unit = sim.units[index]
        has_failed = sim.extended and unit.state > STANDBY and unit.state != PM
        place = unit.mode - unit.first_mode if has_failed else 0
        sim.trace[start + 2 + index] = unit.state + STATES * place
    for number in range(plan.buffers):
        buffer = sim.buffers[number]
        level = buffer.level + buffer.speed * (state.now - buffer.since)
        sim.trace[start + 2 + plan.units + number] = int(level / buffer.holds * LEVEL_PARTS)
        if buffer.since == state.now:
            sim.trace[0] = rows + 1
    for cell in range(start + 1, start + width):
        if not rows or sim.trace[cell] != sim.trace[cell - width]:
            sim.trace[0] = rows + 1
