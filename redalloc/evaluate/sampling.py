"""Run histories in the kernel, plainly or by importance sampling, and read the outcome."""

import dataclasses
import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from redalloc.evaluate import methods
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.kernel.entries import (
    run_basic,
    run_extended,
    run_extended_importance,
    run_full,
    run_importance,
)
from redalloc.evaluate.kernel.runtime.compiling import compiled
from redalloc.evaluate.plant.assembly import Assembly
from redalloc.evaluate.plant.controls import HISTORIES_FOR_A_CONTROL
from redalloc.evaluate.plant.memory import Memory
from redalloc.evaluate.plant.probing import Probing, probing_for
from redalloc.evaluate.plant.workload import overrun
from redalloc.evaluate.statistics.control_variates import Sums, corrected
from redalloc.evaluate.statistics.outcome import (
    MEAN_DOWN,
    Batches,
    Detail,
    Outcome,
    correlate,
    pairs,
)

# Percentiles of single missions come from this many, so that memory stays bounded.
SAMPLE_SIZE = 200_000
_SHORTFALL_PILOT = 32
# Fewer histories than this get no control variates.
_FEWEST_CONTROLLED = 100
# A call of the kernel plays about this many events: some 10 ms.
CHUNK_EVENTS = 500_000
# It may play up to so many, where that gives its control variates enough histories.
_LONGEST_CHUNK = 4_000_000
# It plays at least so many for each pair of columns, whose correlation each call has to work out.
_EVENTS_FOR_A_PAIR = 100

# A pilot's histories are far from any that enter a result.
PILOT_START = 1 << 60
# Rough costs of the kernel's work, in events of its basic loop. They size chunks and budgets, and
# they are constants, not timings, so that a result never depends on the machine.
_EVENTS_TO_BEGIN = 4
_FULL_EVENT = 1.5
_EXTENDED_EVENT = 3.0
_PROBED_EVENT = 4.5
# Each path of a probe copies the state and weighs its zone's units, through any gates.
_PATH = 200
_PATH_UNIT_IN_SERIES = 4
_PATH_UNIT_WITH_PM = 12
_PATH_UNIT_IN_GATES = 30
_TIMES = [layout.LOST, layout.SHORT, layout.BUSY, layout.DOWNTIME, layout.LOST_VALUE]


def entry_for(assembly: Assembly, method: str) -> Callable[..., int]:
    if method == "importance":
        return run_extended_importance if assembly.extended else run_importance
    if assembly.extended:
        return run_extended
    return run_basic if assembly.basic else run_full


def effort(assembly: Assembly, method: str) -> float:
    """Return about how many plain events one history costs."""
    events = assembly.work.events + _EVENTS_TO_BEGIN
    if method == methods.IMPORTANCE:
        for_a_unit = _PATH_UNIT_WITH_PM if assembly.work.pms else _PATH_UNIT_IN_SERIES
        for_a_unit = for_a_unit if assembly.plant.is_series else _PATH_UNIT_IN_GATES
        path = _PATH + for_a_unit * len(assembly.sources)
        paths = assembly.probe_load.probes * assembly.probe_load.paths
        return _PROBED_EVENT * events + paths * path
    if assembly.extended:
        return _EXTENDED_EVENT * events
    return events if assembly.basic else _FULL_EVENT * events


def chunks(assembly: Assembly, method: str, first: int, count: int) -> range:
    """Return where the chunks start. They depend on the plant alone, never on the workers."""
    one = effort(assembly, method)
    set_up = _EVENTS_FOR_A_PAIR * assembly.columns.paired**2 / 2
    size = min(max(CHUNK_EVENTS, set_up), _LONGEST_CHUNK) / one
    if method == methods.MONTE_CARLO:
        for_controls = 2 * HISTORIES_FOR_A_CONTROL * len(assembly.controls)
        size = max(size, min(for_controls, _LONGEST_CHUNK / one))
    # They are of one size, since a short last one would go without control variates.
    number = math.ceil(count / max(int(size), 1))
    return range(first, first + count, math.ceil(count / number))


def run_chunk(
    assembly: Assembly,
    method: str,
    seed: int,
    first: int,
    count: int,
    times: tuple[float, ...] | None = None,
) -> Outcome:
    """Run `count` histories from number `first`. With `times`, ascending, keep the detail too."""
    compiler = assembly.compiler
    probed = method == "importance"
    points = tuple(min(compiler.ticks(time), compiler.mission - 1) for time in times or ())
    sample = 0 if times is None or probed else min(max(SAMPLE_SIZE - first, 0), count)
    controls = 0
    if not probed and count >= _FEWEST_CONTROLLED:
        controls = min(len(assembly.controls), count // HISTORIES_FOR_A_CONTROL)
    probing = _probing(assembly) if probed else None
    memory = assembly.lay_out(seed, probing, points, sample, controls=controls)
    play(assembly, method, memory, first, count)

    columns = memory["columns"]
    sums = Sums(columns["total"], columns["square"], memory["products"])
    if controls:
        folds = memory["folds"].reshape(layout.FOLDS, controls + 2, -1)
        sums = corrected(sums, columns["first"], folds, assembly.plant)
    scale = np.ones(len(columns))
    scale[_TIMES + assembly.columns.resource_times] = compiler.mission
    scale[assembly.columns.blame :] = compiler.mission
    spread = np.maximum(sums.square - sums.total * sums.total / count, 0.0)
    i, j = pairs(len(sums.products))
    outcome = Outcome(
        method,
        count,
        np.maximum(columns["first"] + sums.total / count, 0.0) / scale,
        spread / (scale * scale),
        correlate(sums.products - sums.total[i] * sums.total[j] / count, spread),
        float(columns["largest"][layout.DOWNTIME]) / compiler.mission,
    )
    if times is None:
        return outcome
    detail = _detail(memory, first, count, compiler.mission)
    if controls:
        # The mean up to the mission's end is the unavailability, which has been corrected.
        at_end = np.array(points) == compiler.mission - 1
        detail.curves[MEAN_DOWN, at_end] = outcome.mean[layout.DOWNTIME]
        detail.curve_spread[MEAN_DOWN, at_end] = outcome.spread[layout.DOWNTIME]
    return dataclasses.replace(outcome, detail=detail)


def play(assembly: Assembly, method: str, memory: Memory, first: int, count: int) -> int:
    """Call the kernel, and return the number of events played."""
    methods.require(method, assembly.plant)
    kernel = compiled(entry_for(assembly, method))
    events = kernel(memory.bytes, assembly.compiler.tables.values, first, count)
    if events < 0:
        raise overrun(assembly.plant, layout.MAX_EVENTS)
    return events


@lru_cache(maxsize=64)
def _probing(assembly: Assembly) -> Probing:
    return probing_for(assembly.plant, assembly.blocks, _shortfall_is_common(assembly))


def _shortfall_is_common(assembly: Assembly) -> bool:
    """Whether plain histories tell the lost production better than probes would."""
    if not assembly.plant.demand:
        return False
    memory = assembly.lay_out(seed=0)
    play(assembly, methods.MONTE_CARLO, memory, PILOT_START, _SHORTFALL_PILOT)
    lost = memory["columns"][layout.LOST]
    total = lost["total"] + _SHORTFALL_PILOT * lost["first"]
    down = memory["columns"][layout.DOWNTIME]
    return bool(total > max(2 * lost["largest"], down["total"] + _SHORTFALL_PILOT * down["first"]))


def _detail(memory: Memory, first: int, count: int, mission: int) -> Detail:
    points: Any = memory["points"][:-2]
    elapsed = np.maximum(points["tick"], 1.0)
    totals = np.array([points["down"], points["downtime"] / elapsed, points["failed"]])
    squares = np.array(
        [points["down_square"], points["downtime_square"] / elapsed**2, points["failed_square"]]
    )
    spread = squares - totals**2 / count
    # What is left of a difference of equal sums is rounding, not spread.
    spread[spread <= 1e-11 * squares] = 0.0
    causes = memory["causes"].reshape(-1, layout.CAUSE_COUNT) / (count * mission)
    sample = (memory["sample"].view(np.float64) / mission).view(layout.MISSION)
    batches = _batches(memory, first, count, mission)
    return Detail(totals / count, spread, causes, sample, batches=batches)


def _batches(memory: Memory, first: int, count: int, mission: int) -> Batches:
    turns = (np.arange(layout.BATCHES) - first % layout.BATCHES) % layout.BATCHES
    periods = memory["periods"].reshape(-1, layout.BATCHES).T
    return Batches(
        histories=np.ceil((count - turns) / layout.BATCHES),
        losses=memory["losses"].reshape(layout.BATCHES, -1, layout.LOSS_CAUSE_COUNT) / mission,
        down=periods["down"] / mission,
        lost=periods["lost"] / mission,
    )
