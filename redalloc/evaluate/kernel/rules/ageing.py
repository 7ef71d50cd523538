"""A working unit's clocks: each mode's age and the age at which it fails, and age-based PM."""

import math
from typing import Any

from redalloc.evaluate.kernel.layout import (
    AGE_PM_DUE,
    FAILURE,
    HIDDEN,
    LIFE,
    NEVER,
    PURPOSES,
    READY,
    STANDBY,
    STARTING,
    Sim,
)
from redalloc.evaluate.kernel.rules.modes import end_mode, first_mode, speed_of, unit_of
from redalloc.evaluate.kernel.runtime.agenda import event, schedule
from redalloc.evaluate.kernel.runtime.compiling import called, extension, inlined
from redalloc.evaluate.kernel.runtime.hazards import life_beyond
from redalloc.evaluate.kernel.runtime.variates import draw, next_bits, share, ticks
from redalloc.evaluate.kernel.tally import is_probed

# The life of a mode that fails only when a probe forces it to.
UNTIL_FORCED = 4.0 * NEVER
# A life that is used up has this much left, in ticks: it ends at once, unless it stands still.
_INSTANT = 1e-100


@inlined
def renew(sim: Sim, index: int, kept: float) -> None:
    """Keep a share of each mode's age, draw its life from there, and start the unit's clocks."""
    unit = sim.units[index]
    if not sim.full:
        unit.fail_at = sim.state[0].now + draw(sim, index * PURPOSES + LIFE)
        unit.pm_at = sim.state[0].now + unit.interval
        return
    for mode in range(first_mode(sim, index), end_mode(sim, index)):
        renew_mode(sim, mode, kept)
    unit.first_life = sim.state[0].events == 0
    unit.pm_left = NEVER if unit.calendar else unit.interval
    start_clocks(sim, index)


@extension
def renew_repaired(sim: Sim, index: int) -> None:
    """Renew the mode that has been repaired. The unit's others go on from their ages."""
    unit = sim.units[index]
    renew_mode(sim, unit.mode, sim.modes[unit.mode].kept_by_repair)
    if unit.pm_reset and not unit.calendar:
        unit.pm_left = unit.interval
    start_clocks(sim, index)


@inlined
def renew_mode(sim: Sim, number: int, kept: float) -> None:
    """Keep a share of a mode's age, and draw the age at which it will fail, given that."""
    mode = sim.modes[number]
    stream = number * PURPOSES + LIFE
    mode.age *= kept
    if mode.has_hazard and is_probed(sim, sim.units[unit_of(sim, number)]):
        mode.life = UNTIL_FORCED
    elif mode.age == 0:
        mode.life = draw(sim, stream)
    else:
        p = share(next_bits(sim, stream))
        mode.life = life_beyond(sim.quantiles, sim.laws[stream], mode.age, p)


@inlined
def start_clocks(sim: Sim, index: int) -> None:
    sim.nodes[sim.units[index].block].next_look = 0
    if sim.extended:
        _start_clocks_of_modes(sim, index)
        return
    state = sim.state[0]
    unit = sim.units[index]
    left = max(sim.modes[index].life - sim.modes[index].age, 0.0)
    unit.since = state.now
    unit.fail_at = unit.pm_at = NEVER
    if state.paused:
        unit.speed = 0.0
    elif unit.state < STANDBY:
        unit.speed = 1.0
        unit.fail_at = state.now + ticks(left)
        if unit.pm_left < NEVER:
            unit.pm_at = state.now + int(unit.pm_left)
    else:
        unit.speed = sim.nodes[unit.block].dormancy
        if unit.speed > 0:
            unit.fail_at = state.now + ticks(left / unit.speed)


@extension
def _start_clocks_of_modes(sim: Sim, index: int) -> None:
    """Also for a unit whose failure is hidden: it does not age, but its PM clock goes on."""
    state = sim.state[0]
    unit = sim.units[index]
    block = sim.nodes[unit.block]
    unit.since = state.now
    unit.fail_at = unit.pm_at = NEVER
    unit.speed = unit.hidden_speed = 0.0
    if state.paused:
        return
    seems_to_run = unit.state < STANDBY or (unit.state == HIDDEN and not block.on_standby)
    if seems_to_run and unit.pm_left < NEVER:
        unit.pm_at = state.now + int(unit.pm_left)
    if unit.state == HIDDEN:
        return
    unit.hidden_speed = unit.has_hidden
    unit.speed = 1.0 if unit.state < STANDBY else block.dormancy
    if not _is_ageing(unit):
        return
    slowness = 1 / unit.speed if unit.speed > 0 else math.inf
    least = math.inf
    soonest = unit.first_mode
    for number in range(unit.first_mode, unit.end_mode):
        mode = sim.modes[number]
        wait = max(mode.life - mode.age, _INSTANT) * (1.0 if mode.hidden else slowness)
        # Of modes that end in one tick, the first fails.
        soonest = number if wait + 0.5 < least else soonest
        least = wait if wait < least else least
    unit.mode = soonest
    unit.fail_at = state.now + ticks(least)


@inlined
def _is_ageing(unit: Any) -> bool:
    return unit.speed > 0 or unit.hidden_speed > 0


@inlined
def read_clocks(sim: Sim, index: int) -> None:
    """Bring the ages and the PM clock of a unit that seems to work up to now."""
    if sim.full:
        unit = sim.units[index]
        now = sim.state[0].now
        elapsed = now - unit.since
        if not sim.extended or (elapsed and _is_ageing(unit)):
            for number in range(first_mode(sim, index), end_mode(sim, index)):
                mode = sim.modes[number]
                mode.age += elapsed * speed_of(sim, unit, mode)
        unit.since = now
        if unit.pm_at != NEVER:
            unit.pm_left = unit.pm_at - now


@inlined
def seems_to_work(sim: Sim, index: int) -> bool:
    state = sim.units[index].state
    return state <= STANDBY or (sim.extended and state == HIDDEN)


@inlined
def working_event(sim: Sim, index: int) -> int:
    unit = sim.units[index]
    following = min(event(unit.fail_at, FAILURE, index), event(unit.pm_at, AGE_PM_DUE, index))
    if sim.extended and unit.state == STARTING:
        return min(following, event(unit.ready_at, READY, index))
    return following


@called
def set_paused(sim: Sim, paused: int) -> None:
    """Stop or restart all ageing, for a shutdown or `age_while_down: false`."""
    sim.state[0].paused = paused
    for index in range(sim.plan[0].units):
        if seems_to_work(sim, index):
            read_clocks(sim, index)
            start_clocks(sim, index)
            schedule(sim, index, working_event(sim, index))
