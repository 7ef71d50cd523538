"""Run histories in the kernel, plainly or by importance sampling, and read the outcome."""

from collections.abc import Callable
from typing import Any

import numpy as np

from redalloc.evaluate import methods
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.kernel.entries import run_basic, run_full, run_importance
from redalloc.evaluate.kernel.runtime.compiling import compiled
from redalloc.evaluate.plant.assembly import Assembly
from redalloc.evaluate.plant.memory import Memory
from redalloc.evaluate.plant.workload import too_many_events
from redalloc.evaluate.statistics.outcome import Detail, Outcome, correlate, pairs

# Percentiles of single missions come from this many, so that memory stays bounded.
SAMPLE_SIZE = 200_000
PILOT_HISTORIES = 250
PILOT_OUTAGES = 10
# A call of the kernel plays about this many events: some 10 ms.
CHUNK_EVENTS = 500_000

# The pilot's histories are far from any that enter a result, so its choice cannot bias one.
_PILOT_START = 1 << 60
# Rough costs of the kernel's work, in events of its basic loop. They size chunks and budgets, and
# they are constants, not timings, so that a result never depends on the machine.
_EVENTS_TO_BEGIN = 4
_FULL_EVENT = 1.5
_PROBED_EVENT = 2.5
# A probe copies the state, and weighs each unit of its zone: through the gates, if there are any.
_PROBE = 180
_PROBE_UNIT_IN_SERIES = 2
_PROBE_UNIT_IN_GATES = 30
_PROBES_FOR_A_PM = 0.25
_TIMES = [layout.LOST, layout.BUSY, layout.DOWNTIME, layout.LOST_VALUE]


def entry_for(assembly: Assembly, method: str) -> Callable[..., int]:
    if method == "importance":
        return run_importance
    return run_basic if assembly.basic else run_full


def effort(assembly: Assembly, method: str) -> float:
    """Return about how many plain events one history costs."""
    events = assembly.work.events + _EVENTS_TO_BEGIN
    if method == methods.IMPORTANCE:
        for_a_unit = _PROBE_UNIT_IN_SERIES if assembly.plant.is_series else _PROBE_UNIT_IN_GATES
        probe = _PROBE + for_a_unit * len(assembly.names)
        probes = assembly.probes + assembly.work.pms * _PROBES_FOR_A_PM
        return _PROBED_EVENT * events + probes * probe
    return events if assembly.basic else _FULL_EVENT * events


def chunks(assembly: Assembly, method: str, first: int, count: int) -> range:
    """Return where the chunks start. They depend on the plant alone, never on the workers."""
    return range(first, first + count, max(1, int(CHUNK_EVENTS / effort(assembly, method))))


def outages_are_rare(assembly: Assembly, seed: int) -> bool:
    """Whether a pilot run sees too few outages, in a plant with failures that can be forced."""
    if not methods.can_take(methods.IMPORTANCE, assembly.plant.rules):
        return False
    if not any(block.forceable for block in assembly.blocks):
        return False
    seen = 0
    starts = chunks(assembly, "monte-carlo", _PILOT_START, PILOT_HISTORIES)
    for start in starts:
        memory = assembly.lay_out(seed)
        memory["plan"]["stop_after"] = PILOT_OUTAGES - seen
        play(assembly, "monte-carlo", memory, start, min(starts.step, starts.stop - start))
        column = memory["columns"][layout.INTERRUPTED]
        seen += round(column["total"] + column["first"] * memory["plan"]["stop_after"][0])
        if seen >= PILOT_OUTAGES:
            return False
    return True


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
    memory = assembly.lay_out(seed, probed, points, sample)
    play(assembly, method, memory, first, count)

    start, total, square, largest = memory["columns"].view(np.float64).reshape(-1, 4).T
    scale = np.ones(len(total))
    scale[_TIMES] = scale[assembly.columns.blame :] = compiler.mission
    spread = np.maximum(square - total * total / count, 0.0)
    i, j = pairs(len(memory["products"]))
    return Outcome(
        method,
        count,
        np.maximum(start + total / count, 0.0) / scale,
        spread / (scale * scale),
        correlate(memory["products"] - total[i] * total[j] / count, spread),
        float(largest[layout.DOWNTIME]) / compiler.mission,
        None if times is None else _detail(memory, count, compiler.mission),
    )


def play(assembly: Assembly, method: str, memory: Memory, first: int, count: int) -> int:
    """Call the kernel, and return the number of events played."""
    methods.require(method, assembly.plant)
    kernel = compiled(entry_for(assembly, method))
    events = kernel(memory.bytes, assembly.compiler.tables.values, first, count)
    if events < 0:
        raise too_many_events(assembly.plant.origin, ("mission",), layout.MAX_EVENTS)
    return events


def _detail(memory: Memory, count: int, mission: int) -> Detail:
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
    return Detail(totals / count, spread, causes, memory["sample"] / mission)
