"""Building a `Component` from what the file says."""

import functools
from typing import Any, NamedTuple

from redalloc.files.problems import Problems, listed
from redalloc.files.study.laws import Law, Number
from redalloc.files.study.spec import ComponentSpec, ModeSpec
from redalloc.model.components import Component, Mode, Uncertain
from redalloc.model.errors import Key
from redalloc.model.measures import RESERVED_NAMES
from redalloc.model.trains import mode_key

# The short ways to give an exponential time: the field that each fills, and its parameter.
SHORTHANDS = {
    "mtbf": ("life", "mean"),
    "mttf": ("life", "mean"),
    "failure_rate": ("life", "rate"),
    "reliability": ("life", "reliability"),
    "failure_probability": ("life", "failure_probability"),
    "mttr": ("repair", "mean"),
}
DURATIONS = ("life", "repair", "pm_duration", "delay")
NUMBERS = (
    *("price", "repair_cost", "pm_cost", "capacity"),
    *("repair_restoration", "pm_restoration", "beta_factor"),
)
# The fields that are never uncertain.
SETTINGS = ("beta_scope", "hidden", "trade", "spare", "initial_age", "max_units")
# Words for people to read.
LABELS = ("source", "note")
# The fields that a mode takes from its component, unless it gives them itself.
DEFAULTS = (
    *("repair", "delay", "repair_cost", "repair_restoration"),
    *("beta_factor", "beta_scope", "hidden", "trade", "spare"),
)


class _Fields(NamedTuple):
    """What a component or a mode gives itself."""

    values: dict[str, Any]
    uncertain: list[Uncertain]


def build_component(
    name: str, spec: ComponentSpec, mission: float, problems: Problems
) -> Component | None:
    """Return the component, or None if it or one of its modes has no life."""
    key = ("components", name)
    own = _read_fields(spec, name, "", mission, problems)
    given = {m: _read_fields(each, name, m, mission, problems) for m, each in spec.modes.items()}
    parts = tuple((part, count) for part, count in spec.parts.items() if count)
    for attribute in RESERVED_NAMES.intersection(spec.attributes):
        cause = "an attribute may not take the name of a measure or of a result's field. Rename it."
        problems.error((*key, "attributes", attribute), cause)
    if given and "life" in own.values:
        cause = '"modes" takes the place of the component\'s own life. Make this one of the modes.'
        problems.error((*key, _given_keys("life", spec)[0]), cause)
    lifeless = [mode for mode, fields in given.items() if "life" not in fields.values]
    if not (given or parts or "life" in own.values):
        lifeless.append("")
    for mode in lifeless:
        _report_no_life(mode_key(name, mode), problems)
    if lifeless:
        return None
    own.values.setdefault("life", None)
    return Component(
        name,
        **own.values,
        modes=tuple(_mode(mode, fields, own) for mode, fields in given.items()),
        parts=parts,
        attributes=tuple(spec.attributes.items()),
        uncertain=tuple(each for fields in (own, *given.values()) for each in fields.uncertain),
    )


@functools.cache
def keys_of(field: str) -> tuple[str, ...]:
    """Return the keys by which a file can give this field."""
    return (field, *(key for key, (target, _) in SHORTHANDS.items() if target == field))


def _mode(name: str, fields: _Fields, component: _Fields) -> Mode:
    inherited = frozenset(DEFAULTS).difference(fields.values)
    defaults = {field: each for field, each in component.values.items() if field in inherited}
    return Mode(name, **defaults, **fields.values, inherited=inherited)


def _read_fields(
    spec: ModeSpec, component: str, mode: str, mission: float, problems: Problems
) -> _Fields:
    fields = _Fields({}, [])
    written = spec.model_fields_set

    def note_doubt(label: str, field: str, parameter: str | None, number: Number) -> None:
        if number.law:
            label = f"modes.{mode}.{label}" if mode else label
            drawn = (number.law, number.low, number.high)
            fields.uncertain.append(Uncertain(label, field, parameter, *drawn, mode or None))

    for field in DURATIONS:
        if key := _only_key(field, mode_key(component, mode), spec, problems):
            law = _law(key, getattr(spec, key), mission)
            fields.values[field] = law.ordinary
            for parameter, number in law.parameters.items():
                label = key if key in SHORTHANDS else f"{key}.{parameter}"
                note_doubt(label, field, parameter, number)
        elif field != "life" and written.intersection(keys_of(field)):
            fields.values[field] = None
    for field in filter(written.__contains__, NUMBERS):
        if number := getattr(spec, field):
            fields.values[field] = number.value
            note_doubt(field, field, None, number)
    for field in filter(written.__contains__, (*SETTINGS, *LABELS)):
        fields.values[field] = getattr(spec, field)
    return fields


def _given_keys(field: str, spec: ModeSpec) -> list[str]:
    written = spec.model_fields_set
    return [key for key in keys_of(field) if key in written and getattr(spec, key) is not None]


def _only_key(field: str, parent: Key, spec: ModeSpec, problems: Problems) -> str | None:
    """Return the one key by which the file gives this duration."""
    given = _given_keys(field, spec)
    if len(given) > 1:
        cause = f"the {field} is given more than once, by {listed(given)}. Keep only one."
        problems.error((*parent, given[-1]), cause)
    return given[0] if given else None


def _report_no_life(parent: Key, problems: Problems) -> None:
    keys = keys_of("life")
    if not any(problems.is_faulty(*parent, key) for key in (*keys, "modes", "parts")):
        problems.error(parent, f"the life is missing. Add {listed(keys, 'or')}.")


def _law(key: str, given: Any, mission: float) -> Law:
    if key not in SHORTHANDS:
        return given
    parameter = SHORTHANDS[key][1]
    if parameter == "mean" and given.value == 0:
        return Law("fixed", {"value": Number(0.0)})
    if parameter in ("mean", "rate"):
        return Law("exponential", {parameter: given})
    return Law("exponential", {parameter: given, "mission": Number(mission)})
