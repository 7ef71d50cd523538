"""The sheet of inputs: a row for each value of a study's document, so that none can be missed."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from redalloc.files.results.workbook import Cell, Column, Figure, TableSheet
from redalloc.files.study.changes import NAMED_SECTIONS
from redalloc.files.study.laws import parameter_kind, parameter_names
from redalloc.files.study.scalars import Dimension
from redalloc.files.study.spec import COMPONENT_NUMBERS
from redalloc.files.study.typed import leaves, read_quantity, typed_text
from redalloc.files.study.writer import plain_document
from redalloc.model.distributions import FORMS
from redalloc.model.errors import Key
from redalloc.model.study import Study
from redalloc.report.inputs.blocks import gate_words

# The summary has these, or the rows of further cases do.
_ELSEWHERE = (
    *("format", "name", "project", "revision", "author", "currency", "assumptions"),
    *("acknowledged", "alternatives"),
)
_TIMES = (
    *("mission", "life", "repair", "delay", "pm_duration", "initial_age", "start_time"),
    *("interval", "first", "duration", "holds", "lead_time", "call_out"),
)
_SHARES = (
    *("dormancy", "start_failure", "coverage", "restoration", "refill", "discount_rate"),
    *("spacing", "rel_error"),
)
_DIMENSIONS: dict[str, Dimension] = {
    **{name: kind.dimension for name, kind in COMPONENT_NUMBERS.items()},
    **dict.fromkeys(_TIMES, "time"),
    **dict.fromkeys(_SHARES, "share"),
}
_MONEY = ("price", "cost", "repair_cost", "pm_cost", "holding_cost", "crew", "downtime")
# The money that is paid for each time unit, by section and key.
_RUNNING = (
    *(("costs", "crew"), ("costs", "downtime"), ("trades", "cost")),
    *(("spares", "holding_cost"), ("buffers", "price")),
)
_OWN_UNITS = {"time_limit": "seconds", "from": "o'clock", "to": "o'clock"}
_PARAMETERS = {name for family in FORMS for name in parameter_names(family)}
_LARGEST_EXACT = 10**15


class _Input(NamedTuple):
    section: str
    item: str
    name: str
    # As it was typed.
    value: Cell
    unit: str = ""
    # A time or a rate in the study's unit, as the JSON has it.
    resolved: Cell = None
    resolved_unit: str = ""


class _Place(NamedTuple):
    section: str
    item: str
    # The keys below the item.
    steps: tuple[str, ...]


def inputs_sheet(studies: Sequence[tuple[str, Study]]) -> TableSheet:
    """Each study comes with its name. Those after the first list only how they differ from it."""
    (first_name, first), *others = studies
    known = dict(_inputs(first))
    rows = [(first_name, each) for each in known.values()]
    for name, study in others:
        own = dict(_inputs(study))
        rows += [(name, each) for key, each in own.items() if known.get(key) != each]
        lacking = (each for key, each in known.items() if key not in own)
        rows += [
            (name, _Input(each.section, each.item, each.name, "not in this case"))
            for each in lacking
        ]
    headers = ("Section", "Item", "Input", "Value", "Unit", "In the study's unit", "Study's unit")
    columns = [Column(x, [row[place] for _, row in rows]) for place, x in enumerate(headers)]
    if others:
        columns.insert(0, Column("Case", [name for name, _ in rows]))
    return TableSheet("Inputs", columns, frozen_columns=0)


def _inputs(study: Study) -> Iterator[tuple[Key, _Input]]:
    for key, value in leaves(_with_logic_in_words(plain_document(study))):
        if key[0] not in _ELSEWHERE:
            place = _place(key)
            name = " ".join(place.steps).replace("_", " ")
            labels = (place.section.replace("_", " ").capitalize(), place.item, name)
            if isinstance(value, bool) or not isinstance(value, int | float):
                yield key, _Input(*labels, "none" if value is None else value)
            else:
                typed, unit, resolved, resolved_unit = _number(study, key, place, value)
                yield key, _Input(*labels, typed, unit, resolved, resolved_unit)


def _with_logic_in_words(document: dict[str, Any]) -> dict[str, Any]:
    if "structure" in document:
        document["structure"] = gate_words(document["structure"])
    gates = document.get("fault_tree", {}).get("gates", {})
    gates.update({name: gate_words(gate) for name, gate in gates.items()})
    for block in document["blocks"].values():
        standby: dict[str, Any] = block.get("standby", {})
        if "backs_up" in standby:
            standby["backs_up"] = gate_words(standby["backs_up"])
    return document


def _place(key: Key) -> _Place:
    section, *steps = (step for step in key if isinstance(step, str))
    if not steps:
        return _Place("study", "", (section,))
    if section not in (*NAMED_SECTIONS, "limits"):
        return _Place(section, "", tuple(steps))
    if steps[1] == "modes":
        return _Place(section, f"{steps[0]}/{steps[2]}", tuple(steps[3:]))
    return _Place(section, steps[0], tuple(steps[1:]))


def _number(study: Study, key: Key, place: _Place, value: float) -> tuple[Cell, str, Cell, str]:
    """Return the last four fields of an `_Input`."""
    if abs(value) >= _LARGEST_EXACT and isinstance(value, int):
        return str(value), "", None, ""
    dimension, is_money = _measure(place)
    if dimension == "share":
        return Figure(value, "0%" if round(value * 100, 9) % 1 == 0 else "0.0#####%"), "", None, ""
    money = study.basis.currency * is_money
    if dimension == "plain":
        is_key = place.steps[0] in ("hours", "time_limit")
        return _plain(value), _OWN_UNITS.get(place.steps[-1], "") if is_key else money, None, ""
    unit = f"{study.time_unit}s" if dimension == "time" else f"{money} /{study.time_unit}".strip()
    text = typed_text(study, key, value)
    if typed := text and read_quantity(text, study.time_unit):
        return _plain(typed.amount), f"{money} {typed.unit}".strip(), _plain(value), unit
    return _plain(value), unit, _plain(value), unit


def _measure(place: _Place) -> tuple[Dimension, bool]:
    """Return what a number measures, and whether that is money."""
    steps = place.steps
    if steps[0] in ("attributes", "parts", "units"):
        return "plain", False
    if (place.section, steps[0]) in _RUNNING:
        return "rate", True
    # A block's rules have keys of their own.
    name, *parameters = steps[1:] if steps[0] in ("standby", "pm", "test") else steps
    dimension = _DIMENSIONS.get(name, "plain")
    for parameter in parameters:
        if parameter in _PARAMETERS:
            dimension = parameter_kind("", parameter, dimension).dimension
    is_amount = all(parameter_kind("", each, "time").dimension == "time" for each in parameters)
    return dimension, name in _MONEY and is_amount


def _plain(value: float) -> Cell:
    return Figure(value, "#,##0") if value % 1 == 0 else value
