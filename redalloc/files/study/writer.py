"""Writing a study back out, resolved and self-contained, so that it reads as the same study."""

import dataclasses
import io
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq

from redalloc.files.study.components import DURATIONS, NUMBERS, SHORTHANDS
from redalloc.files.study.logic import GATE_WORDS
from redalloc.files.study.spec import FORMAT
from redalloc.model.blocks import Block, Maintenance
from redalloc.model.components import Component
from redalloc.model.distributions import Distribution
from redalloc.model.study import Study

# How many levels of a section get a line for each key. Deeper ones are written on one line.
_OPEN_LEVELS = {"components": 2, "blocks": 2, "fault_tree": 2, "limits": 1}


def study_document(study: Study) -> dict[str, Any]:
    """Return JSON-safe data with every time in the study's unit, and no catalogue."""
    document = {
        "format": FORMAT,
        "name": study.name or None,
        "time_unit": study.time_unit,
        "mission": study.mission,
        "age_while_down": study.age_while_down,
        "demand": study.demand,
        "components": {name: _component(part) for name, part in study.components.items()},
        "blocks": {block.name: written_block(block) for block in study.blocks},
        **_logic(study),
        "crews": _span(*study.crews) if study.crews else "unlimited",
        "costs": dataclasses.asdict(study.costs),
        "objectives": list(study.objectives),
        "limits": {x.name: _given({"min": x.min, "max": x.max}) for x in study.limits} or None,
        "simulation": dataclasses.asdict(study.simulation),
        "search": _given(dataclasses.asdict(study.search)),
    }
    return _given(document)


def study_yaml(study: Study) -> str:
    return sections_yaml(study_document(study))


def sections_yaml(document: dict[str, Any]) -> str:
    """Return some or all of a study's document as YAML."""
    styled = {key: _styled(value, _OPEN_LEVELS.get(key, 0)) for key, value in document.items()}
    yaml, text = YAML(pure=True), io.StringIO()
    yaml.width = 10**9
    yaml.dump(styled, text)
    return text.getvalue()


def _styled(value: Any, open_levels: int) -> Any:
    styled: CommentedMap | CommentedSeq
    if isinstance(value, dict):
        styled = CommentedMap({key: _styled(each, open_levels - 1) for key, each in value.items()})
    elif isinstance(value, list):
        styled = CommentedSeq(_styled(each, open_levels - 1) for each in value)
    else:
        return (
            int(value)
            if isinstance(value, float) and value % 1 == 0 and abs(value) < 1e15
            else value
        )
    if open_levels <= 0:
        styled.fa.set_flow_style()
    return styled


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _span(fewest: int, most: int) -> int | dict[str, int]:
    return fewest if fewest == most else {"min": fewest, "max": most}


def _law(law: Distribution) -> dict[str, Any]:
    values = {n: list(v) if isinstance(v, tuple) else v for n, v in law.parameters}
    return {"distribution": law.family, **values}


def _component(part: Component) -> dict[str, Any]:
    written: dict[str, Any] = {}
    for field in DURATIONS:
        if getattr(part, field):
            written |= _duration(part, field)
    doubts = {each.field: _law(each.law) for each in part.uncertain}
    for field in (*NUMBERS, "beta_scope", "max_units"):
        if field in doubts or getattr(part, field) != getattr(Component, field):
            written[field] = doubts.get(field, getattr(part, field))
    return written | ({"attributes": dict(part.attributes)} if part.attributes else {})


def _duration(part: Component, field: str) -> dict[str, Any]:
    """Return the key and value of a duration, in the short form where only that can say it."""
    law = _law(getattr(part, field))
    for doubt in part.uncertain:
        if doubt.field == field and doubt.parameter:
            if doubt.label in SHORTHANDS:
                return {doubt.label: _law(doubt.law)}
            law[doubt.parameter] = _law(doubt.law)
    return {key: value for key, value in law.items() if key in SHORTHANDS} or {field: law}


def written_block(block: Block) -> dict[str, Any]:
    written: dict[str, Any]
    if block.units is not None:
        written = {"units": dict(zip(block.components, block.units, strict=True))}
    else:
        count = _span(block.min_count, block.max_count)
        written = {"choose": list(block.components), "count": count, "mix": block.mix}
    written["need"] = block.need
    if block.standby:
        written["standby"] = dataclasses.asdict(block.standby)
    if block.pm != Maintenance():
        pm = dataclasses.asdict(block.pm)
        intervals = [each or "none" for each in pm.pop("intervals")]
        written["pm"] = {"interval": intervals if len(intervals) > 1 else intervals[0], **pm}
    if block.area:
        written["area"] = block.area
    if block.description:
        written["description"] = block.description
    return written


def _logic(study: Study) -> dict[str, Any]:
    form = study.logic.written_as
    if form == "series":
        return {}
    every, any_one = GATE_WORDS[form]
    nodes: list[Any] = [block.name for block in study.blocks]
    named = {}
    for gate in study.logic.gates:
        inputs = [nodes[node] for node in gate.inputs]
        written: dict[str, Any] = {every if gate.need == len(inputs) else any_one: inputs}
        if 1 < gate.need < len(inputs):
            least = gate.need if form == "structure" else len(inputs) - gate.need + 1
            written = {"at_least": least, "of": inputs}
        if gate.name:
            named[gate.name] = written
        nodes.append(gate.name or written)
    if form == "structure":
        return {form: nodes[-1]}
    # Only a tree that is a single block has a top without a name.
    top = nodes[-1] if named else nodes[0]
    return {form: {"top": top, "gates": dict(reversed(named.items()))}}
