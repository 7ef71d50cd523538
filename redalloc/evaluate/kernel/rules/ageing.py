"""A working unit's clocks: its age, the age at which it will fail, and its age-based PM."""

from redalloc.evaluate.kernel.layout import (
    AGE_PM_DUE,
    FAILURE,
    LIFE,
    NEVER,
    PURPOSES,
    RUNNING,
    STANDBY,
    Sim,
)
from redalloc.evaluate.kernel.runtime.agenda import event, schedule
from redalloc.evaluate.kernel.runtime.compiling import called, inlined
from redalloc.evaluate.kernel.runtime.hazards import life_beyond
from redalloc.evaluate.kernel.runtime.variates import draw, next_bits, share, ticks
from redalloc.evaluate.kernel.tally import is_probed


@inlined
def renew(sim: Sim, index: int, kept: float) -> None:
    """Keep a share of the unit's age, draw its life from there, and start its clocks."""
    unit = sim.units[index]
    stream = index * PURPOSES + LIFE
    if not sim.full:
        unit.fail_at = sim.state[0].now + draw(sim, stream)
        unit.pm_at = sim.state[0].now + unit.interval
        return
    unit.age *= kept
    unit.first_life = sim.state[0].events == 0
    renew_life(sim, index)
    unit.pm_left = NEVER if unit.calendar else unit.interval
    start_clocks(sim, index)


@inlined
def renew_life(sim: Sim, index: int) -> None:
    """Draw the age at which the unit will fail, given the age that it has reached."""
    unit = sim.units[index]
    stream = index * PURPOSES + LIFE
    if unit.has_hazard and is_probed(sim, unit):
        unit.life = 4.0 * NEVER
    elif unit.age == 0:
        unit.life = draw(sim, stream)
    else:
        p = share(next_bits(sim, stream))
        unit.life = life_beyond(sim.quantiles, sim.laws[stream], unit.age, p)


@inlined
def start_clocks(sim: Sim, index: int) -> None:
    state = sim.state[0]
    unit = sim.units[index]
    unit.since = state.now
    unit.fail_at = unit.pm_at = NEVER
    if state.paused:
        unit.speed = 0.0
    elif unit.state == RUNNING:
        unit.speed = 1.0
        unit.fail_at = state.now + ticks(max(unit.life - unit.age, 0.0))
        if unit.pm_left < NEVER:
            unit.pm_at = state.now + int(unit.pm_left)
    else:
        unit.speed = sim.nodes[unit.block].dormancy
        if unit.speed > 0:
            unit.fail_at = state.now + ticks(max(unit.life - unit.age, 0.0) / unit.speed)


@inlined
def read_clocks(sim: Sim, index: int) -> None:
    """Bring a working unit's age and PM clock up to now."""
    if sim.full:
        unit = sim.units[index]
        now = sim.state[0].now
        unit.age += (now - unit.since) * unit.speed
        unit.since = now
        if unit.pm_at != NEVER:
            unit.pm_left = unit.pm_at - now


@inlined
def working_event(sim: Sim, index: int) -> int:
    unit = sim.units[index]
    return min(event(unit.fail_at, FAILURE, index), event(unit.pm_at, AGE_PM_DUE, index))


@called
def set_paused(sim: Sim, paused: int) -> None:
    """Stop or restart all ageing, for `age_while_down: false`."""
    sim.state[0].paused = paused
    for index in range(sim.plan[0].units):
        if sim.units[index].state <= STANDBY:
            read_clocks(sim, index)
            start_clocks(sim, index)
            schedule(sim, index, working_event(sim, index))
