"""The diagram of a study whose decisions may still be open. Each block is drawn at its largest."""

from collections.abc import Sequence
from typing import Any

from redalloc.model.blocks import Block
from redalloc.model.study import Study
from redalloc.model.time_units import describe_span
from redalloc.report.drawings import plant_layout

_MOST_NAMED = 3


def diagram_of(study: Study) -> dict[str, Any]:
    """Return the plant for shell/diagram.js. An open block also has its `fewest` units."""
    plant = plant_layout(study)
    unit = study.time_unit
    for block, drawing in zip(study.blocks, plant["blocks"], strict=True):
        drawing["notes"] = _notes(block, unit)
        if block.units is None:
            drawing["units"] = [[_candidates(block.components), block.max_count]]
            drawing["fewest"] = block.min_count
    plant["shared"] += [
        {"kind": "buffer", "name": name, "text": _range(buffer.holds, unit)}
        for name, buffer in study.buffers.items()
        if len(buffer.holds) > 1
    ]
    return plant


def _candidates(names: Sequence[str]) -> str:
    return " or ".join(names) if len(names) <= _MOST_NAMED else f"one of {len(names)} components"


def _notes(block: Block, unit: str) -> list[str]:
    notes = []
    if block.min_count < block.max_count:
        notes.append(f"{block.min_count} to {block.max_count} units")
    schedules = {"PM": block.pm.intervals, "test": block.test.intervals if block.test else ()}
    for event, intervals in schedules.items():
        if len(intervals) > 1:
            notes.append(f"{event}: {len(intervals)} choices")
        elif any(intervals):
            notes.append(f"{event} every {_range(intervals, unit)}")
    return notes


def _range(times: Sequence[float | None], unit: str) -> str:
    ends = dict.fromkeys((times[0], times[-1]))
    return " to ".join(describe_span(time, unit) if time else "0" for time in ends)
