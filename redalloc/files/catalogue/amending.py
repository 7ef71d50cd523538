"""A study's own `components`, where they add to or change those of its catalogue."""

from collections.abc import Iterable, Iterator
from typing import Any

from redalloc.files.catalogue.columns import LIFE_KEYS, MODE_FIELDS, field_of
from redalloc.files.problems import Problems, Spot, advise, shown
from redalloc.files.study.components import LABELS
from redalloc.files.study.scalars import is_none
from redalloc.model.errors import Key

# What the life of a component with no modes is called once the study gives it some.
_FIRST_MODE = "main"


def is_amendment(entry: Any) -> bool:
    """Whether a study's component leaves the life to the catalogue's, if that has its name."""
    return isinstance(entry, dict) and all(is_none(entry.get(key)) for key in LIFE_KEYS)


def merged(listed: dict[str, Any], own: dict[str, Any], problems: Problems) -> dict[str, Any]:
    """Return the catalogue's components with the study's changes, and then the study's others."""
    components = listed | own
    for name in [name for name in own if name in listed]:
        key = ("components", name)
        if is_amendment(own[name]):
            components[name] = _amended(listed[name], own[name], key, problems)
        else:
            place = problems.forget(key)
            cause = f"duplicate name: the catalogue has it too, at {place}. Keep only one."
            advice = ' To change one of its failure modes, put that under "modes".'
            problems.error(key, cause + advice * ("modes" in listed[name]))
    return components


def _amended(
    component: dict[str, Any], changes: dict[str, Any], key: Key, problems: Problems
) -> dict[str, Any]:
    changes = dict(changes)
    if isinstance(changes.get("modes"), dict):
        component = _with_modes(component, key, problems)
        modes = changes.pop("modes")
        component["modes"] = _amended_modes(component["modes"], modes, (*key, "modes"), problems)
    if isinstance(changes.get("attributes"), dict) and "attributes" in component:
        attributes = changes.pop("attributes")
        _note_replaced((*key, "attributes"), component["attributes"], attributes, problems)
        component["attributes"] |= attributes
    _warn_of_idle_defaults(component, changes, key, problems)
    return _overridden(component, changes, key, problems)


def _with_modes(component: dict[str, Any], key: Key, problems: Problems) -> dict[str, Any]:
    """Return the component with any life of its own, and what goes with that, as a mode."""
    if is_amendment(component):
        return {"modes": {}} | component
    mode = {name: value for name, value in component.items() if field_of(name) in MODE_FIELDS}
    below = (*key, "modes", _FIRST_MODE)
    problems.origins[below] = problems.origins[key]
    for inner in _keys_in((), mode):
        if inner and (*key, *inner) in problems.origins:
            problems.origins[*below, *inner] = problems.origins.pop((*key, *inner))
    rest = {name: value for name, value in component.items() if name not in mode}
    if not is_none(mode.get("trade")):
        # It does the PM too.
        rest["trade"] = mode["trade"]
    return rest | {"modes": {_FIRST_MODE: mode}}


def _amended_modes(
    modes: dict[str, Any], changes: dict[str, Any], key: Key, problems: Problems
) -> dict[str, Any]:
    amended = dict(modes)
    for name, change in changes.items():
        if name in modes and isinstance(change, dict):
            amended[name] = _overridden(modes[name], change, (*key, name), problems)
            continue
        _note_replaced(key, modes, [name], problems)
        if name in modes and is_none(change):
            del amended[name]
        elif name not in modes and modes and (is_none(change) or is_amendment(change)):
            cause = f"the catalogue has no mode {shown(name)}, and a new one needs a life."
            problems.error((*key, name), cause + advise(str(name), modes))
        else:
            amended[name] = change
    return amended


def _overridden(
    keys: dict[str, Any], changes: dict[str, Any], key: Key, problems: Problems
) -> dict[str, Any]:
    """A change replaces whichever key gives the same thing, as `mtbf` does `failure_rate`."""
    fields = {field_of(name) for name in changes}
    replaced = [name for name in keys if field_of(name) in fields]
    _note_replaced(key, keys, [*replaced, *changes], problems)
    return {name: value for name, value in keys.items() if name not in replaced} | changes


def _note_replaced(key: Key, old: dict[str, Any], names: Iterable[str], problems: Problems) -> None:
    """Have a mistake in these keys point at the study, and no longer at the catalogue."""
    for name in names:
        for below in _keys_in((*key, name), old.get(name)):
            problems.origins.pop(below, None)
        if (*key, name) not in problems.lines:
            problems.origins[*key, name] = Spot(problems.source)


def _keys_in(key: Key, value: Any) -> Iterator[Key]:
    yield key
    for name, each in value.items() if isinstance(value, dict) else ():
        yield from _keys_in((*key, name), each)


def _warn_of_idle_defaults(
    component: dict[str, Any], changes: dict[str, Any], key: Key, problems: Problems
) -> None:
    modes = [each for each in component.get("modes", {}).values() if isinstance(each, dict)]
    given = [{field_of(name) for name in mode} for mode in modes]
    for name in changes:
        is_default = name not in ("trade", *LABELS)
        if given and is_default and all(field_of(name) in fields for fields in given):
            _note_replaced(key, component, [name], problems)
            cause = 'this changes nothing, since each mode has its own. Put it under "modes".'
            problems.warn((*key, name), cause)
