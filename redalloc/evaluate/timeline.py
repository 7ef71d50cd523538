"""One history, unit by unit, so that a person can check the logic by eye."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.plant.assembly import Assembly
from redalloc.evaluate.plant.memory import Memory
from redalloc.evaluate.sampling import play
from redalloc.model.measures import CAUSES
from redalloc.model.plant import Equipment, Plant

_STATES = ("running", "starting", "standby", *CAUSES[: layout.STARTING_CAUSE])
# The stages of one failure, in order. A step back is another failure.
_STAGES = (
    layout.HIDDEN,
    layout.UNREPAIRED,
    layout.DELAY,
    layout.SPARE,
    layout.WAITING,
    layout.REPAIR,
)
_MOST_INSTANTS = 400
_MOST_CELLS = 200_000


def first_history(assembly: Assembly, seed: int) -> dict[str, Any]:
    """Return the spells of the first history, cut short where they would be too many to draw.

    `kernel/trace.py` describes the rows that this reads.
    """
    plant = assembly.plant
    width = 2 + len(assembly.names) + len(plant.buffers)
    most = min(_MOST_INSTANTS, _MOST_CELLS // width)
    memory = assembly.lay_out(seed, trace_rows=most + 1)
    play(assembly, "monte-carlo", memory, 0, 1)
    trace = memory["trace"]
    rows = trace[1 : 1 + trace[0] * width].reshape(-1, width)
    times = np.append(rows[:, 0] / assembly.compiler.ticks_per_time, plant.mission)[: most + 1]
    system, *cells = rows[:most, 1 : 2 + len(assembly.names)].T
    timeline = {
        "end": float(times[-1]),
        "units": [
            {"name": name, "block": block, **_unit(group, times, column)}
            for (name, block, group), column in zip(_units(plant), cells, strict=True)
        ],
        "outages": [[start, end] for start, end, down in _spells(times, system % 2) if down],
    }
    if plant.shutdowns:
        stops = [spell for spell in _spells(times, system // 2) if spell[2]]
        timeline["shutdowns"] = [[a, b, plant.shutdowns[n - 1].name] for a, b, n in stops]
    if plant.buffers:
        traced = rows[:, -len(plant.buffers) :] / layout.LEVEL_PARTS
        levels = np.vstack([traced, _last_levels(memory)])[: most + 1].clip(0.0, 1.0)
        timeline["buffers"] = [
            {"name": buffer.name, "levels": np.column_stack([times, column]).tolist()}
            for buffer, column in zip(plant.buffers, levels.T, strict=True)
        ]
    return timeline


def _units(plant: Plant) -> Iterator[tuple[str, str, Equipment]]:
    """Yield each unit's name, block and equipment."""
    for block in plant.blocks:
        copies = [group for group in block.equipment for _ in range(group.count)]
        for number, group in enumerate(copies, 1):
            yield (f"{block.name}#{number}" if block.size > 1 else block.name), block.name, group


def _unit(group: Equipment, times: Any, cells: Any) -> dict[str, Any]:
    spells = _spells(times, cells % layout.STATES)
    unit = {"component": group.component, "spells": [[a, b, _STATES[x]] for a, b, x in spells]}
    if group.further_modes:
        unit["failures"] = list(_failures(group, times, cells))
    return unit


def _failures(group: Equipment, times: Any, cells: Any) -> Iterator[list[Any]]:
    """Yield the time at which each stop by failure began, and its mode."""
    last_mode = last_stage = -1
    for start, _, cell in _spells(times, cells):
        mode, state = divmod(cell, layout.STATES)
        if state not in _STAGES:
            last_mode = -1
            continue
        if mode != last_mode or _STAGES.index(state) < last_stage:
            yield [start, group.path(group.modes[mode])]
        last_mode = mode
        last_stage = _STAGES.index(state)


def _last_levels(memory: Memory) -> Any:
    buffers = memory["buffers"]
    elapsed = memory["plan"]["mission"][0] - buffers["since"]
    return (buffers["level"] + buffers["speed"] * elapsed) / buffers["holds"]


def _spells(times: Any, states: Any) -> list[tuple[float, float, int]]:
    starts = np.flatnonzero(np.append(True, states[1:] != states[:-1]))
    edges = times[np.append(starts, len(states))].tolist()
    return list(zip(edges[:-1], edges[1:], states[starts].tolist(), strict=True))
