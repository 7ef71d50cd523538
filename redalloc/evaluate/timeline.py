"""One history, unit by unit, so that a person can check the logic by eye."""

from typing import Any

import numpy as np

from redalloc.evaluate.plant.assembly import Assembly
from redalloc.evaluate.sampling import play
from redalloc.model.measures import CAUSES

_STATES = ("running", "standby", *CAUSES)
_MOST_INSTANTS = 400
_MOST_CELLS = 200_000


def first_history(assembly: Assembly, seed: int) -> dict[str, Any]:
    """Return the spells of the first history, cut short where they would be too many to draw."""
    compiler = assembly.compiler
    width = len(assembly.names) + 2
    most = min(_MOST_INSTANTS, _MOST_CELLS // width)
    memory = assembly.lay_out(seed, trace_rows=most + 1)
    play(assembly, "monte-carlo", memory, 0, 1)
    trace = memory["trace"]
    rows = trace[1 : 1 + trace[0] * width].reshape(-1, width)
    times = np.append(rows[:, 0] / compiler.ticks_per_time, assembly.plant.mission)[: most + 1]
    columns = iter(rows[:most, 1:].T)
    outages = [[start, end] for start, end, down in _spells(times, next(columns)) if down]
    units = [
        {
            "name": block.name if len(compiled.names) == 1 else f"{block.name}#{number}",
            "block": block.name,
            "component": name,
            "spells": [[a, b, _STATES[state]] for a, b, state in _spells(times, next(columns))],
        }
        for block, compiled in zip(assembly.plant.blocks, assembly.blocks, strict=True)
        for number, name in enumerate(compiled.names, 1)
    ]
    return {"end": float(times[-1]), "units": units, "outages": outages}


def _spells(times: Any, states: Any) -> list[tuple[float, float, int]]:
    starts = np.flatnonzero(np.append(True, states[1:] != states[:-1]))
    edges = times[np.append(starts, len(states))].tolist()
    return list(zip(edges[:-1], edges[1:], states[starts].tolist(), strict=True))
