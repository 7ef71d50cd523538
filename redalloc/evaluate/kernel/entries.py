"""The kernel's entry points. `compiling.compiled` turns each into machine code.

Each takes a design's memory, the quantile tables, the first history's number and how many to run.
It returns the events played, or -1 if one history passed `MAX_EVENTS`.
"""

from typing import Any

from redalloc.evaluate.kernel.history import begin, play_event, play_instant
from redalloc.evaluate.kernel.importance.probed_history import play_with_probes
from redalloc.evaluate.kernel.layout import (
    DOWNTIME,
    FAILED,
    LOST,
    LOST_VALUE,
    MAX_EVENTS,
    SHORT,
    Sim,
)
from redalloc.evaluate.kernel.moments import add_curves, add_history
from redalloc.evaluate.kernel.rules.crews import assign_crews
from redalloc.evaluate.kernel.rules.spares import count_open_waits
from redalloc.evaluate.kernel.rules.system import settle_all_blame
from redalloc.evaluate.kernel.runtime.agenda import next_tick
from redalloc.evaluate.kernel.runtime.compiling import inlined
from redalloc.evaluate.kernel.runtime.pointers import open_extended_tables, open_tables
from redalloc.evaluate.kernel.tally import pass_time


def run_basic(memory: Any, quantiles: Any, first: int, count: int) -> int:
    """Blocks in series with crews and age-based PM: the same rules, less the unused branches."""
    return _run(open_tables(memory, quantiles, False), first, count)


def run_full(memory: Any, quantiles: Any, first: int, count: int) -> int:
    return _run(open_tables(memory, quantiles, True), first, count)


def run_extended(memory: Any, quantiles: Any, first: int, count: int) -> int:
    """Every rule: also modes, backups, hidden failures, shutdowns, buffers, spares and trades."""
    return _run(open_extended_tables(memory, quantiles, True), first, count)


def run_importance(memory: Any, quantiles: Any, first: int, count: int) -> int:
    return _run_with_probes(open_tables(memory, quantiles, True), first, count)


def run_extended_importance(memory: Any, quantiles: Any, first: int, count: int) -> int:
    return _run_with_probes(open_extended_tables(memory, quantiles, True), first, count)


@inlined
def _run_with_probes(sim: Sim, first: int, count: int) -> int:
    events = 0
    for number in range(count):
        play_with_probes(sim, first + number)
        if sim.state[0].events >= MAX_EVENTS:
            return -1
        events += sim.state[0].events
        add_history(sim, number)
        add_curves(sim, True)
    sim.plan[0].stop_after = count
    return events


@inlined
def _run(sim: Sim, first: int, count: int) -> int:
    """A pilot run sets `plan.stop_after` histories with a failure; it is left as the number run."""
    state = sim.state[0]
    plan = sim.plan[0]
    events = number = 0
    while number < count:
        begin(sim, first + number)
        while True:
            until = next_tick(sim)
            if until > state.now:
                if not sim.full and min(state.free_crews, state.queued) > 0:
                    assign_crews(sim)
                    continue
                pass_time(sim, min(until, plan.mission))
                if until >= plan.mission:
                    break
            # With no optional rule, an instant is only its events and then the crews, above.
            if sim.full:
                play_instant(sim)
            else:
                play_event(sim)
            if state.events >= MAX_EVENTS:
                return -1
        settle_all_blame(sim)
        if sim.extended and plan.spares:
            count_open_waits(sim)
        if not sim.full:
            sim.row[LOST] = sim.row[LOST_VALUE] = sim.row[SHORT] = sim.row[DOWNTIME]
        events += state.events
        add_history(sim, number)
        number += 1
        seen = sim.columns[FAILED]
        if plan.stop_after and seen.total + number * seen.first >= plan.stop_after:
            break
    add_curves(sim, False)
    plan.stop_after = number
    return events
