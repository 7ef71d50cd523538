"""A study's plant in the form in which shell/diagram.js draws it."""

from dataclasses import replace
from typing import Any

from redalloc.evaluate.plant.block_resolving import resolve_block
from redalloc.model.blocks import Block, Maintenance
from redalloc.model.components import Component
from redalloc.model.costs import bought
from redalloc.model.design import Design
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study
from redalloc.model.time_units import describe_duration
from redalloc.report.inputs.words import time_words
from redalloc.report.plant_words import (
    crews_words,
    decision_words,
    logic_words,
    span_words,
    standby_kind,
)


def plant_layout(study: Study) -> dict[str, Any]:
    """Return what the diagram needs beside a design: all that the study itself settles."""
    parts = study.components.values()
    return {
        "blocks": [block_drawing(study, block) for block in study.blocks],
        "gates": [
            {"need": gate.need, "inputs": gate.inputs, "name": gate.name, "buffer": gate.buffer}
            for gate in study.logic.gates
        ],
        "makeUp": [_make_up(part) for part in parts if part.parts or part.modes or part.hidden],
        "shared": shared_drawings(study),
    }


def block_drawing(study: Study, block: Block) -> dict[str, Any]:
    """Return what the diagram shows of a block. It has no units until they are settled."""
    units = bought(block) if block.units else ()
    return {
        "name": block.name,
        "area": block.area,
        "need": block.need,
        "standby": _standby(study, block),
        "units": [[name, count] for name, count in units if count],
    }


def shared_drawings(study: Study) -> list[dict[str, str]]:
    """Return each buffer, shutdown, stock and trade that is settled and in the plant."""
    unit = study.time_unit
    drawings = []
    for name, buffer in study.buffers.items():
        if len(buffer.holds) == 1 and buffer.holds[0]:
            size = time_words(study, ("buffers", name, "holds"), buffer.holds[0])
            drawings.append({"kind": "buffer", "name": name, "text": size})
    for name, shutdown in study.shutdowns.items():
        if len(shutdown.intervals) == 1 and shutdown.intervals[0]:
            key = ("shutdowns", name)
            mean = shutdown.duration.mean
            length = study.typed.find((*key, "duration"), mean) or describe_duration(mean, unit)
            text = f"{length} every {time_words(study, (*key, 'interval'), shutdown.intervals[0])}"
            drawings.append({"kind": "shutdown", "name": name, "text": text})
    for name, spare in study.spares.items():
        if spare.stock[0] == spare.stock[1]:
            drawings.append({"kind": "spare", "name": name, "text": span_words(*spare.stock)})
    for name, trade in study.trades.items():
        if trade.crews is None or trade.crews[0] == trade.crews[1]:
            drawings.append({"kind": "trade", "name": name, "text": crews_words(trade.crews)})
    return drawings


def design_drawings(space: DesignSpace, design: Design) -> list[dict[str, Any]]:
    """Return the drawing of each block as a design settles it, with the words of its settings."""
    study = space.fix(design)
    return [
        block_drawing(study, fixed) | {"notes": decision_words(block.settings, choice.settings)}
        for block, fixed, choice in zip(space.blocks, study.blocks, design.blocks, strict=True)
    ]


def _make_up(component: Component) -> dict[str, Any]:
    modes = [mode.name + " (hidden)" * mode.hidden for mode in component.modes]
    return {
        "name": component.name,
        "parts": component.parts,
        "modes": modes,
        "isHidden": bool(component.hidden and component.life and not modes),
    }


def _standby(study: Study, block: Block) -> dict[str, Any] | None:
    standby = block.standby
    if standby is None:
        return None
    remarks = []
    if standby.backs_up:
        remarks.append(f"backs up {logic_words(study, standby.backs_up)}")
    if standby.to_demand:
        remarks.append("runs to meet the demand")
    if standby.start_time:
        key = ("blocks", block.name, "standby", "start_time")
        remarks.append(f"starts in {time_words(study, key, standby.start_time)}")
    return {"running": _running(study, block), "kind": standby_kind(standby), "remarks": remarks}


def _running(study: Study, block: Block) -> int:
    """Return how many units of a standby block run as the mission starts."""
    assert block.standby is not None
    if block.standby.backs_up:
        return 0
    if not (block.standby.to_demand and block.units):
        return block.standby.running
    # Its other decisions may still be open, and make no difference to this.
    resolved = resolve_block(study, replace(block, pm=Maintenance(), test=None), has_crews=True)
    return resolved.standby.running if resolved.standby else resolved.size
