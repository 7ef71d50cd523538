"""What a history counts as time passes: outages, downtime, lost production and the curves."""

import math
from typing import Any

from redalloc.evaluate.kernel.layout import (
    CURVE_BUCKETS,
    DOWNTIME,
    FAILED,
    FAILURES,
    LOST,
    LOST_VALUE,
    OUTAGES,
    SHORT,
    Sim,
)
from redalloc.evaluate.kernel.losses import blame_shortfall, count_in_periods
from redalloc.evaluate.kernel.runtime.compiling import inlined
from redalloc.evaluate.kernel.trace import trace


@inlined
def pass_time(sim: Sim, until: int) -> None:
    """Tally the time up to the next instant. A state that lasts no time is never seen here."""
    if sim.plan[0].trace_rows:
        trace(sim)
    count_outage(sim)
    count_time(sim, until)


@inlined
def count_outage(sim: Sim) -> None:
    state = sim.state[0]
    if state.down > state.was_down:
        weight = state.weight * state.share if sim.full else 1.0
        sim.row[OUTAGES] += weight
        sim.row[FAILURES] += weight * state.by_failure
        if state.by_failure > state.failed:
            state.failed = 1
            sim.row[FAILED] += weight
            if sim.plan[0].points:
                sim.points[_first_point(sim, state.now + 1)].failed_step += weight
                state.failed_at = state.now
    state.was_down = state.down


@inlined
def count_time(sim: Sim, until: int) -> None:
    state = sim.state[0]
    plan = sim.plan[0]
    weight = state.weight * state.share if sim.full else 1.0
    length = weight * (until - state.now)
    if state.down:
        if plan.points:
            _count_on_curves(sim, until, weight)
            count_in_periods(sim, until, weight, weight)
        sim.row[DOWNTIME] += length
        state.blame += (state.weight if sim.full else 1.0) * (until - state.now) / state.culprits
    if sim.full and (state.down or state.shortfall > 0):
        lost = length if state.down else length * state.shortfall
        sim.row[LOST] += lost
        sim.row[SHORT] += length
        if plan.points and lost > 0 and not state.down:
            blame_shortfall(sim, lost)
            count_in_periods(sim, until, 0.0, weight * state.shortfall)
        decay = plan.discount * (until - state.now)
        if decay != 0:
            lost *= math.exp(-plan.discount * state.now) * -math.expm1(-decay) / decay
        sim.row[LOST_VALUE] += lost
    state.now = until


@inlined
def job_weight(sim: Sim, unit: Any) -> float:
    """Return what a unit's failure or job counts for. Probes count only rare ones."""
    if not sim.full:
        return 1.0
    state = sim.state[0]
    if sim.plan[0].probes_count_jobs and sim.nodes[unit.zone].marked:
        return state.path_weight * is_probed(sim, unit)
    return 0.0 if state.probing or state.replaying else 1.0


@inlined
def is_probed(sim: Sim, unit: Any) -> bool:
    return sim.state[0].probing != 0 and unit.zone == sim.state[0].zone


@inlined
def present_value(sim: Sim) -> float:
    if sim.full and sim.plan[0].discount != 0:
        return math.exp(-sim.plan[0].discount * sim.state[0].now)
    return 1.0


@inlined
def _first_point(sim: Sim, tick: int) -> int:
    """Return the first point of the curves at or after `tick`. A last one stands at NEVER."""
    index = sim.buckets[int(tick * (CURVE_BUCKETS / sim.plan[0].mission))]
    while sim.points[index].tick < tick:
        index += 1
    return index


@inlined
def _count_on_curves(sim: Sim, until: int, weight: float) -> None:
    """Add a spell of downtime to the points inside it, and as one step to all that follow."""
    now = sim.state[0].now
    before = sim.row[DOWNTIME]
    index = _first_point(sim, now)
    while sim.points[index].tick < until:
        point = sim.points[index]
        part = weight * (point.tick - now)
        point.covered += weight
        point.partial += part
        point.square_step += part * (2 * before + part)
        sim.points[index + 1].square_step -= part * (2 * before + part)
        index += 1
    length = weight * (until - now)
    sim.points[index].downtime_step += length
    sim.points[index].square_step += length * (2 * before + length)
