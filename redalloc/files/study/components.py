"""Building a `Component` from what the file says."""

from typing import Any

from redalloc.files.problems import Problems, listed
from redalloc.files.study.laws import Law, Number
from redalloc.files.study.spec import ComponentSpec
from redalloc.model.components import Component, Uncertain
from redalloc.model.measures import RESERVED_NAMES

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


def build_component(
    name: str, spec: ComponentSpec, mission: float, problems: Problems
) -> Component | None:
    """Return the component, or None if it has no life."""
    values: dict[str, Any] = {}
    doubts: list[tuple[str, str, str | None, Number]] = []
    for field in DURATIONS:
        if key := _key_of(field, name, spec, problems):
            law = _law(key, getattr(spec, key), mission)
            values[field] = law.ordinary
            for parameter, number in law.parameters.items():
                label = key if key in SHORTHANDS else f"{key}.{parameter}"
                doubts.append((label, field, parameter, number))
    for field in NUMBERS:
        if number := getattr(spec, field):
            values[field] = number.value
            doubts.append((field, field, None, number))
    for attribute in RESERVED_NAMES.intersection(spec.attributes):
        cause = "an attribute may not take the name of a measure or of a result's field. Rename it."
        problems.error(("components", name, "attributes", attribute), cause)
    if "life" not in values:
        return None
    return Component(
        name,
        **values,
        beta_scope=spec.beta_scope,
        max_units=spec.max_units,
        attributes=tuple(spec.attributes.items()),
        uncertain=tuple(
            Uncertain(label, field, parameter, number.law, number.low, number.high)
            for label, field, parameter, number in doubts
            if number.law
        ),
    )


def _key_of(field: str, name: str, spec: ComponentSpec, problems: Problems) -> str | None:
    """Return the one key by which the file gives this duration."""
    keys = [field, *(key for key, (target, _) in SHORTHANDS.items() if target == field)]
    given = [key for key in keys if getattr(spec, key) is not None]
    if len(given) > 1:
        cause = f"the {field} is given more than once, by {listed(given)}. Keep only one."
        problems.error(("components", name, given[-1]), cause)
    excused = any(problems.is_faulty("components", name, key) for key in keys)
    if field == "life" and not given and not excused:
        problems.error(("components", name), f"the life is missing. Add {listed(keys, 'or')}.")
    return given[0] if given else None


def _law(key: str, given: Any, mission: float) -> Law:
    if key not in SHORTHANDS:
        return given
    parameter = SHORTHANDS[key][1]
    if parameter == "mean" and given.value == 0:
        return Law("fixed", {"value": Number(0.0)})
    if parameter in ("mean", "rate"):
        return Law("exponential", {parameter: given})
    return Law("exponential", {parameter: given, "mission": Number(mission)})
