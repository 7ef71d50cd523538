"""A study's plant in the form that the pages draw and list."""

from collections.abc import Sequence
from typing import Any

from redalloc.files.results.designs import read_design
from redalloc.files.results.documents import DesignJson, Result
from redalloc.files.study.writer import study_yaml
from redalloc.model.blocks import Block, Standby
from redalloc.model.costs import bought
from redalloc.model.decisions.base import Decision
from redalloc.model.design import Design
from redalloc.model.distributions import Distribution
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study
from redalloc.model.time_units import describe_duration
from redalloc.report.numbers import format_percent, format_value
from redalloc.report.page import render_part


def plant_layout(study: Study) -> dict[str, Any]:
    """Return what shell/diagram.js needs, beside a design, to draw the block diagram."""
    return {
        "blocks": [block_drawing(block) for block in study.blocks],
        "gates": [
            {"need": gate.need, "inputs": gate.inputs, "name": gate.name}
            for gate in study.logic.gates
        ],
    }


def block_drawing(block: Block) -> dict[str, Any]:
    """Return what the diagram shows of a block. It has no units until they are settled."""
    units = bought(block) if block.units else ()
    return {
        "name": block.name,
        "need": block.need,
        "standby": _standby(block.standby),
        "units": [[name, count] for name, count in units if count],
    }


def design_drawings(space: DesignSpace, design: Design) -> list[dict[str, Any]]:
    """Return the drawing of each block as a design settles it, with the words of its settings."""
    blocks = zip(space.blocks, space.fix(design).blocks, design.blocks, strict=True)
    return [
        block_drawing(fixed) | {"notes": decision_words(block.settings, choice.settings)}
        for block, fixed, choice in blocks
    ]


def counted(count: float, noun: str) -> str:
    """Write a number with its noun: `1 crew`, `2.5 years`."""
    return f"{format_value(count)} {noun}{'' if count == 1 else 's'}"


def describe_design(space: DesignSpace, written: DesignJson) -> list[str]:
    """Return a document's design in plain words: a line for each block and shared decision."""
    design = read_design(space, written)
    lines = [
        f"{block.block.name}: {', '.join(decision_words(block.decisions, choice))}"
        for block, choice in zip(space.blocks, design.blocks, strict=True)
    ]
    return lines + decision_words(space.shared, design.shared)


def decision_words(decisions: Sequence[Decision], values: Sequence[Any]) -> list[str]:
    every = (decision.words(value) for decision, value in zip(decisions, values, strict=True))
    return [words for words in every if words]


def inputs_section(study: Study, document: Result) -> str:
    """Return the markup that lists a run's inputs, seed and version."""
    costs = study.costs
    unit = study.time_unit
    settings = [
        ("Mission", counted(study.mission, unit)),
        ("Cost of downtime", f"{format_value(costs.downtime)} per {unit}"),
        ("Cost of a crew", f"{format_value(costs.crew)} per {unit}"),
        ("Discount rate", f"{format_percent(costs.discount_rate)} a year"),
        *(_question(study) if document["kind"] == "optimize" else []),
        ("Seed", str(document["seed"])),
        ("Version", f"redalloc {document['version']}"),
        ("Computing time", f"{document['seconds']:,.2f} s"),
    ]
    components = [
        [
            part.name,
            _mean_time(part.life, unit),
            _mean_time(part.repair, unit) if part.repair else "not repaired",
            *map(format_value, (part.price, part.repair_cost, part.pm_cost)),
        ]
        for part in study.components.values()
    ]
    return render_part(
        "shell/inputs.html", settings=settings, components=components, text=study_yaml(study)
    )


def _question(study: Study) -> list[tuple[str, str]]:
    limits = [
        f"{limit.name} {words} {format_value(bound, digits=15)}"
        for limit in study.limits
        for words, bound in (("at least", limit.min), ("at most", limit.max))
        if bound is not None
    ]
    return [("Objectives", ", ".join(study.objectives)), ("Limits", ", ".join(limits) or "none")]


def _standby(standby: Standby | None) -> dict[str, Any] | None:
    if standby is None:
        return None
    kind = {0.0: "cold", 1.0: "hot"}.get(standby.dormancy, "warm")
    return {"running": standby.running, "kind": kind}


def _mean_time(time: Distribution, unit: str) -> str:
    return describe_duration(time.mean, unit)
