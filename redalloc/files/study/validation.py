"""Running pydantic over a study's tree, and putting its errors in plain words."""

import contextlib
import copy
import typing
from collections.abc import Iterator
from typing import Any, cast

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from redalloc.files.problems import Mistake, Problems, advise, listed, nearest, shown
from redalloc.files.study.fields import Section
from redalloc.files.study.spec import StudySpec, read_time_unit
from redalloc.model.errors import Key

# Words that people use for a key, and that no comparison of spellings would find.
_SYNONYMS = {
    "price": ("cost", "capex", "unit_cost"),
    "cost": ("price", "rate", "wage", "salary"),
    "note": ("notes", "comment", "remark", "remarks"),
    "source": ("reference", "data_source"),
    "revision": ("rev",),
    "acknowledged": ("accepted", "ignore", "suppress"),
    "need": ("k", "required", "at_least"),
    "failure_rate": ("rate", "lambda"),
    "mission": ("horizon", "duration", "mission_time"),
    "histories": ("runs", "samples", "iterations", "replications"),
    "limits": ("constraints",),
    "pm": ("maintenance",),
    "modes": ("failure_modes",),
    "test": ("proof_test", "inspection"),
    "hidden": ("dormant", "latent", "undetected", "unrevealed"),
    "initial_age": ("age",),
    "shutdowns": ("turnarounds", "turnaround"),
    "alternatives": ("architectures", "scenarios", "variants", "cases"),
    "buffers": ("tanks", "storage", "batteries"),
    "holds": ("size", "capacity", "autonomy"),
    "interval": ("every", "period", "frequency"),
    "choose": ("options", "component", "components"),
}


def validate(tree: dict[str, Any], problems: Problems) -> StudySpec:
    """Record every mistake, and return what is sound, so that the later checks can still run."""
    context = {"time_unit": time_unit_of(tree)}
    sound = tree
    while True:
        try:
            return StudySpec.model_validate(sound, context=context)
        except ValidationError as failure:
            errors = failure.errors(include_url=False)
        if sound is tree:
            for error in errors:
                _record(error, tree, problems)
            sound = copy.deepcopy(tree)
        for key in {_written_part(sound, error["loc"]) for error in errors}:
            _remove(sound, key)


def time_unit_of(tree: dict[str, Any]) -> str:
    with contextlib.suppress(Mistake):
        return read_time_unit(tree.get("time_unit"))
    return "hour"


def _record(error: ErrorDetails, tree: dict[str, Any], problems: Problems) -> None:
    key, found = _written_part(tree, error["loc"]), error["input"]
    mistake = error.get("ctx", {}).get("error")
    if isinstance(mistake, Mistake):
        for below, cause in mistake.causes.items():
            problems.error((*key, *below), cause)
    elif error["type"] == "extra_forbidden":
        cause, meant = _unknown_key(key, found)
        problems.error(key, cause)
        if meant:
            problems.excuse((*key[:-1], meant))
    elif error["type"] == "missing":
        name = str(error["loc"][-1])
        if not nearest(name, set(found) - set(_keys_at(key))):
            problems.error(key, f'the key "{name}" is missing. Add it.')
    elif error["type"] == "list_type":
        problems.error(key, f"expected a list, such as [a, b]; found {shown(found)}.")
    else:
        known = _keys_at(key)
        keys = f"keys such as {listed(known[:4], 'or')}" if known else '"name: value" pairs'
        problems.error(key, f"expected a mapping with {keys}; found {shown(found)}.")


def _unknown_key(key: Key, value: Any) -> tuple[str, str | None]:
    """Return the cause, and the key that was probably meant."""
    name, known = str(key[-1]), _keys_at(key[:-1])
    if value == "" and name[:1].isdigit():
        return "unknown key. Write decimals with a point, since a comma ends the value.", None
    if value == "" and ":" in name:
        return 'unknown key. Put a space after the ":".', name.partition(":")[0]
    synonyms = (each for each in known if name.lower() in _SYNONYMS.get(each, ()))
    if meant := next(synonyms, None) or nearest(name, known, 0.7):
        return f'unknown key. Did you mean "{meant}"?', meant
    homes = [home for home, section in _sections(StudySpec, "") if name in section.model_fields]
    if homes:
        home = f'under "{homes[0]}"' if homes[0] else "at the top level"
        return f"unknown key here. It belongs {home}: check the indentation.", None
    if key[0] == "components" and len(key) == 3:
        return (
            f'unknown key.{advise(name, known)} A quantity of your own goes in "attributes".',
            None,
        )
    return f"unknown key.{advise(name, known)}", None


def _section_in(annotation: Any) -> tuple[type[Section] | None, bool]:
    """Return the model inside an annotation, and whether it is a mapping of names to that."""
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return annotation, False
    for argument in typing.get_args(annotation):
        section, named = _section_in(argument)
        if section:
            return section, named or typing.get_origin(annotation) is dict
    return None, False


def _sections(section: type[Section], home: str) -> Iterator[tuple[str, type[Section]]]:
    yield home, section
    for name, field in section.model_fields.items():
        inner, named = _section_in(field.annotation)
        if inner:
            yield from _sections(inner, f"{home}.{name}{'.NAME' * named}".lstrip("."))


def _keys_at(key: Key) -> list[str]:
    for home, section in _sections(StudySpec, ""):
        parts = home.split(".") if home else []
        if len(parts) == len(key) and all(
            p in ("NAME", k) for p, k in zip(parts, key, strict=True)
        ):
            return [field.alias or name for name, field in section.model_fields.items()]
    return []


def _written_part(tree: Any, location: Key) -> Key:
    """Cut a location to what the user wrote: a short form has none of the long form's keys."""
    for length, step in enumerate(location):
        steps = range(len(tree)) if isinstance(tree, list) else tree
        if not isinstance(tree, dict | list) or step not in steps:
            return location[:length]
        tree = cast(Any, tree)[step]
    return location


def _remove(tree: Any, key: Key) -> None:
    """Remove the key or, for an item of a list, the whole list."""
    names = key[: next((i for i, step in enumerate(key) if isinstance(step, int)), len(key))]
    for name in names[:-1]:
        tree = tree.get(name, {})
    tree.pop(names[-1], None)
