"""Writing a study back out, resolved and self-contained, so that it reads as the same study."""

import dataclasses
import io
from collections.abc import Sequence
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.representer import RoundTripRepresenter

from redalloc.files.study.components import (
    DEFAULTS,
    DURATIONS,
    LABELS,
    NUMBERS,
    SETTINGS,
    SHORTHANDS,
)
from redalloc.files.study.differences import changes_between
from redalloc.files.study.gates import GATE_WORDS
from redalloc.files.study.scalars import is_none
from redalloc.files.study.spec import FORMAT
from redalloc.files.study.typed import AS_TYPED, texts_in, with_texts
from redalloc.model.basis import Basis
from redalloc.model.blocks import Block, Maintenance, ProofTest, Standby
from redalloc.model.components import Component, Mode, ModeKeys, Uncertain
from redalloc.model.distributions import Distribution
from redalloc.model.logic import Logic
from redalloc.model.resources import Spare, Trade
from redalloc.model.study import Buffer, Shutdown, Study, each_alternative

# How many levels of a section get a line for each key. Deeper ones are written on one line.
_OPEN_LEVELS = {
    "components": 2,
    "blocks": 2,
    "fault_tree": 2,
    "buffers": 1,
    "shutdowns": 1,
    "spares": 1,
    "trades": 1,
    "limits": 1,
    "assumptions": 1,
    "acknowledged": 1,
    "alternatives": 2,
}


class _Representer(RoundTripRepresenter):
    """It spells out `null`, which removes something, where an empty value would be a mistake."""


_Representer.add_representer(
    type(None), lambda self, _: self.represent_scalar("tag:yaml.org,2002:null", "null")
)


def study_document(study: Study) -> dict[str, Any]:
    """Return JSON-safe data with every time in the study's unit, and no catalogue.

    The first alternative is written out, and the others as changes to it. The texts of the
    numbers that were typed with a unit stand beside them.
    """
    sections = _each_written(study)
    texts = texts_in(sections, study)
    return _joined(study, sections) | ({AS_TYPED: texts} if texts else {})


def plain_document(study: Study) -> dict[str, Any]:
    """Return `study_document` without the texts."""
    return _joined(study, _each_written(study))


def typed_document(study: Study) -> dict[str, Any]:
    """Return the document with the texts in place of their numbers, for people to read."""
    return _joined(study, [with_texts(each, study) for each in _each_written(study)])


def _each_written(study: Study) -> list[dict[str, Any]]:
    """One alternative may lack a warning that the whole study acknowledges."""
    alike = (dataclasses.replace(each, basis=study.basis) for each in study.alternatives[1:])
    return [_sections(each) for each in (study, *alike)]


def _joined(study: Study, sections: list[dict[str, Any]]) -> dict[str, Any]:
    first = sections[0]
    changes = {
        each.alternative: changes_between(first, written)
        for each, written in zip(each_alternative(study), sections, strict=True)
        if each.alternative
    }
    return first | {"alternatives": changes} if changes else first


def _sections(study: Study) -> dict[str, Any]:
    names = [block.name for block in study.blocks]
    document = {
        "format": FORMAT,
        "name": study.name or None,
        **_basis(study.basis),
        "time_unit": study.time_unit,
        "mission": study.mission,
        "age_while_down": study.age_while_down,
        "demand": study.demand,
        "components": {name: _component(part) for name, part in study.components.items()},
        "blocks": {block.name: written_block(block, names) for block in study.blocks},
        **written_logic(study.logic, names),
        "buffers": {name: _buffer(each) for name, each in study.buffers.items()} or None,
        "shutdowns": {name: _shutdown(each) for name, each in study.shutdowns.items()} or None,
        "spares": {name: _spare(each) for name, each in study.spares.items()} or None,
        "trades": {name: _trade(each) for name, each in study.trades.items()} or None,
        "crews": _crews(study.crews),
        "costs": dataclasses.asdict(study.costs),
        "objectives": list(study.objectives),
        "limits": {x.name: _given({"min": x.min, "max": x.max}) for x in study.limits} or None,
        "simulation": dataclasses.asdict(study.simulation),
        "search": _given(dataclasses.asdict(study.search)),
    }
    return _given(document)


def _basis(basis: Basis) -> dict[str, Any]:
    written = vars(basis) | {
        "assumptions": list(basis.assumptions),
        "acknowledged": {
            each.code: {"reason": each.reason, "warning": each.warning}
            for each in basis.acknowledged
            if each.warning
        },
    }
    return {key: value for key, value in written.items() if value}


def study_yaml(study: Study) -> str:
    document = typed_document(study)
    if "acknowledged" in document:
        document["acknowledged"] = _as_codes(document)
    return sections_yaml(document)


def _as_codes(document: dict[str, Any]) -> dict[str, Any]:
    """Drop the text of each warning that the written study gives itself: an edit may end it."""
    from redalloc.files.study.acknowledging import warning_codes
    from redalloc.files.study.loading import load_study

    given = warning_codes(load_study(document | {"acknowledged": {}}))
    entries = document["acknowledged"].items()
    return {code: entry["reason"] if code in given else entry for code, entry in entries}


def sections_yaml(document: dict[str, Any]) -> str:
    """Return some or all of a study's document as YAML."""
    styled = {key: _styled(value, _OPEN_LEVELS.get(key, 0)) for key, value in document.items()}
    for name, part in document.get("components", {}).items():
        if "modes" in part:
            styled["components"][name]["modes"] = _styled(part["modes"], 1)
    yaml, text = YAML(pure=True), io.StringIO()
    yaml.Representer = _Representer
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


def _crews(crews: tuple[int, int] | None) -> Any:
    return _span(*crews) if crews else "unlimited"


def _law(law: Distribution) -> dict[str, Any]:
    values = {n: list(v) if isinstance(v, tuple) else v for n, v in law.parameters}
    return {"distribution": law.family, **values}


def _component(part: Component) -> dict[str, Any]:
    doubts = [each for each in part.uncertain if each.mode is None]
    doubted = {each.field for each in doubts}
    written: dict[str, Any] = {}
    for field in (*DURATIONS, *NUMBERS, *SETTINGS):
        if field in doubted or getattr(part, field) != getattr(Component, field, None):
            written |= _field(part, field, doubts)
    sections = {
        "attributes": dict(part.attributes),
        "modes": {mode.name: _mode(mode, part) for mode in part.modes},
        "parts": dict(part.parts),
    }
    return written | _labels(part) | {key: section for key, section in sections.items() if section}


def _mode(mode: Mode, part: Component) -> dict[str, Any]:
    doubts = [each for each in part.uncertain if each.mode == mode.name]
    written: dict[str, Any] = {}
    for field in ("life", *DEFAULTS):
        if field not in mode.inherited:
            written |= _field(mode, field, doubts)
    return written | _labels(mode)


def _labels(keys: ModeKeys) -> dict[str, str]:
    return {label: text for label in LABELS if (text := getattr(keys, label))}


def _field(keys: ModeKeys, field: str, doubts: list[Uncertain]) -> dict[str, Any]:
    """Return a field's key and value, in the short form where only that can say it."""
    value = getattr(keys, field)
    doubts = [each for each in doubts if each.field == field]
    if field not in DURATIONS:
        return {field: _law(doubts[0].law) if doubts else value}
    if value is None:
        return {field: "none"}
    law = _law(value)
    for doubt in doubts:
        key = doubt.label.rpartition(".")[2]
        if key in SHORTHANDS:
            return {key: _law(doubt.law)}
        law[str(doubt.parameter)] = _law(doubt.law)
    return {key: each for key, each in law.items() if key in SHORTHANDS} or {field: law}


def _choices(times: Sequence[float | None]) -> Any:
    written = ["none" if each is None else each for each in times]
    return written if len(written) > 1 else written[0]


def _schedule(record: Maintenance | ProofTest | Shutdown) -> dict[str, Any]:
    written = _given(dict(vars(record)))
    return {"interval": _choices(written.pop("intervals")), **written}


def _shutdown(shutdown: Shutdown) -> dict[str, Any]:
    return _schedule(shutdown) | {"duration": _law(shutdown.duration)}


def _buffer(buffer: Buffer) -> dict[str, Any]:
    return dataclasses.asdict(buffer) | {"holds": _choices(buffer.holds)}


def _spare(spare: Spare) -> dict[str, Any]:
    return vars(spare) | {"stock": _span(*spare.stock), "lead_time": _law(spare.lead_time)}


def _trade(trade: Trade) -> dict[str, Any]:
    written = {"crews": _crews(trade.crews), "cost": trade.cost}
    if trade.call_out:
        written["call_out"] = _law(trade.call_out)
    if hours := trade.hours:
        written["hours"] = {"days": hours.days, "from": hours.start, "to": hours.end}
    return written


def _standby(standby: Standby, names: Sequence[str]) -> dict[str, Any]:
    written: dict[str, Any] = {
        "running": "demand" if standby.to_demand else standby.running,
        "dormancy": standby.dormancy,
        "start_failure": standby.start_failure,
    }
    if standby.start_time:
        written["start_time"] = standby.start_time
    if standby.backs_up:
        written["backs_up"] = _backed_up(standby.backs_up, names)
    return written


def _backed_up(logic: Logic, names: Sequence[str]) -> Any:
    first, *others = logic.gates
    name = names[first.inputs[0]]
    is_one_block = not others and len(first.inputs) == 1
    return name if is_one_block and not is_none(name) else written_logic(logic, names)["structure"]


def written_block(block: Block, names: Sequence[str]) -> dict[str, Any]:
    """`names` are those of all the study's blocks, which a backup refers to by their places."""
    written: dict[str, Any]
    if block.units is not None:
        written = {"units": dict(zip(block.components, block.units, strict=True))}
    else:
        count = _span(block.min_count, block.max_count)
        written = {"choose": list(block.components), "count": count, "mix": block.mix}
    written["need"] = block.need
    if block.standby:
        written["standby"] = _standby(block.standby, names)
    if block.pm != Maintenance():
        written["pm"] = _schedule(block.pm)
    if block.test:
        written["test"] = _schedule(block.test)
    if block.area:
        written["area"] = block.area
    if block.description:
        written["description"] = block.description
    return written


def written_logic(logic: Logic, names: Sequence[str]) -> dict[str, Any]:
    form = logic.written_as
    if form == "series":
        return {}
    every, any_one = GATE_WORDS[form]
    nodes: list[Any] = list(names)
    named = {}
    for gate in logic.gates:
        inputs = [nodes[node] for node in gate.inputs]
        written: dict[str, Any] = {every if gate.need == len(inputs) else any_one: inputs}
        if 1 < gate.need < len(inputs):
            least = gate.need if form == "structure" else len(inputs) - gate.need + 1
            written = {"at_least": least, "of": inputs}
        if gate.buffer:
            written = {"buffer": gate.buffer, "of": inputs[0]}
        if gate.name:
            named[gate.name] = written
        nodes.append(gate.name or written)
    if form == "structure":
        return {form: nodes[-1]}
    # Only a tree that is a single block has a top without a name.
    top = nodes[-1] if named else nodes[0]
    return {form: {"top": top, "gates": dict(reversed(named.items()))}}
