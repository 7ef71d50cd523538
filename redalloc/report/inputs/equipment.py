"""The tables of a study's components and their failure modes."""

from collections.abc import Iterator

from redalloc.files.study.laws import parameter_kind
from redalloc.files.study.scalars import Dimension
from redalloc.files.study.spec import COMPONENT_NUMBERS
from redalloc.model.components import OTHERS, Component, Mode, ModeKeys, Uncertain
from redalloc.model.errors import Key
from redalloc.model.study import Study
from redalloc.model.time_units import describe_duration
from redalloc.model.trains import mode_key, mode_source, own_modes, unit_capacity, unit_price
from redalloc.report.inputs.table import InputTable, Layout, Row
from redalloc.report.inputs.words import (
    duration_words,
    law_words,
    number_words,
    share_words,
    value_words,
)

_TIMES = "\N{MULTIPLICATION SIGN}"
_MODES = Layout(
    "catalogue",
    "Failure and repair",
    ("Component", "Trade", "Spare", "Life", "Repair", "Delay", "Remarks"),
    ("Mean life",),
    ("Repair cost",),
)
_COMPONENTS = Layout(
    "equipment",
    "Equipment",
    ("Component", "Parts", "Attributes", "PM by", "PM duration"),
    ("PM restoration", "Initial age", "Most units", "Capacity"),
    ("Price", "Price with parts", "PM cost"),
)
_UNCERTAIN = Layout("uncertain", "Uncertain inputs", ("Component", "Input", "Distribution"))
_SOURCES = Layout("sources", "Sources and notes", ("Component", "Source", "Note"))


def equipment_tables(study: Study) -> list[InputTable]:
    components = study.components.values()
    modes = [
        _mode(study, component, name, mode)
        for component in components
        for name, mode in own_modes(component).items()
    ]
    return [
        _MODES.filled(study, modes),
        _COMPONENTS.filled(
            study, (row for x in components if len(row := _component(study, x)) > 1)
        ),
        _UNCERTAIN.filled(study, (_doubt(study, x, y) for x in components for y in x.uncertain)),
        _SOURCES.filled(study, (row for each in components for row in _labels(each))),
    ]


def _mode(study: Study, component: Component, name: str, mode: ModeKeys) -> Row:
    def key(field: str) -> Key:
        is_inherited = isinstance(mode, Mode) and field in mode.inherited
        return (*mode_key(component.name, "" if is_inherited else name), field)

    assert mode.life is not None
    has_crews = study.trades and mode.repair and mode.trade != OTHERS
    return {
        "Component": mode_source(component.name, name),
        "Trade": (mode.trade or "general crews") if has_crews else "",
        "Spare": mode.spare or "",
        "Life": law_words(study, key("life"), mode.life, "time"),
        "Repair": duration_words(study, key("repair"), mode.repair) if mode.repair else "none",
        "Delay": duration_words(study, key("delay"), mode.delay) if mode.delay else "",
        "Remarks": ", ".join(_remarks(mode)),
        "Mean life": describe_duration(mode.life.mean, study.time_unit),
        "Repair cost": number_words(mode.repair_cost) if mode.repair_cost else "",
    }


def _remarks(mode: ModeKeys) -> Iterator[str]:
    if mode.hidden:
        yield "hidden"
    if mode.trade == OTHERS:
        yield "repaired by others"
    if mode.repair_restoration != 1:
        yield f"repair restores {share_words(mode.repair_restoration)}"
    if mode.beta_factor:
        yield f"common cause {share_words(mode.beta_factor)} in the {mode.beta_scope}"


def _component(study: Study, component: Component) -> Row:
    """Return the name, and the cells that are not at their defaults."""
    name = component.name
    key = ("components", name)
    row = {"Component": name}
    if component.parts:
        parts = (f"{count} {_TIMES} " * (count > 1) + part for part, count in component.parts)
        row["Parts"] = ", ".join(parts)
        row["Price with parts"] = number_words(unit_price(study.components, name))
    if component.attributes:
        row["Attributes"] = ", ".join(f"{x} {number_words(y)}" for x, y in component.attributes)
    # With one mode, the table of modes has its trade already.
    if component.trade and (component.modes or component.parts):
        row["PM by"] = "others" if component.trade == OTHERS else component.trade
    if component.pm_duration:
        row["PM duration"] = duration_words(study, (*key, "pm_duration"), component.pm_duration)
    if component.pm_restoration != 1:
        row["PM restoration"] = share_words(component.pm_restoration)
    if age := component.initial_age:
        row["Initial age"] = value_words(study, (*key, "initial_age"), age, "time")
    if component.max_units is not None:
        row["Most units"] = number_words(component.max_units)
    if (capacity := unit_capacity(study.components, name)) is not None:
        row["Capacity"] = number_words(capacity)
    if component.price:
        row["Price"] = number_words(component.price)
    if component.pm_cost:
        row["PM cost"] = number_words(component.pm_cost)
    return row


def _doubt(study: Study, component: Component, doubt: Uncertain) -> Row:
    mode = doubt.mode or ""
    steps = doubt.label.removeprefix(f"modes.{mode}." if mode else "").split(".")
    dimension: Dimension
    if steps[-1] in COMPONENT_NUMBERS:
        dimension = COMPONENT_NUMBERS[steps[-1]].dimension
    else:
        family = getattr(own_modes(component)[mode] if mode else component, doubt.field).family
        dimension = parameter_kind(family, steps[-1], "time").dimension
    key = (*mode_key(component.name, mode), *steps)
    return {
        "Component": mode_source(component.name, mode),
        "Input": " ".join(steps).replace("_", " "),
        "Distribution": law_words(study, key, doubt.law, dimension),
    }


def _labels(component: Component) -> Iterator[Row]:
    for mode, keys in [("", component), *((each.name, each) for each in component.modes)]:
        if keys.source or keys.note:
            name = mode_source(component.name, mode)
            yield {"Component": name, "Source": keys.source, "Note": keys.note}
