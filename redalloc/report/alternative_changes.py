"""What sets one alternative apart from another, key by key as a resolved study file has them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from redalloc.files.study.writer import typed_document
from redalloc.model.study import Study

_MOST_CHANGES = 30
_LONGEST_VALUE = 400
_SAME = {"alternatives": None, "acknowledged": None}
# Each of these is one expression, which a change to a part would not explain.
_WHOLE = ("structure", "fault_tree", "backs_up", "units")


def change_lines(first: Study, other: Study) -> list[str]:
    """Return a line for each key that differs. Bare times and rates are in the study's unit."""
    # One time that two studies typed in different units is no change.
    typed = first.typed.joined(other.typed)
    before, after = (typed_document(replace(each, typed=typed)) | _SAME for each in (first, other))
    lines = list(_differences((), before, after))
    if len(lines) > _MOST_CHANGES:
        lines[_MOST_CHANGES - 1 :] = [f"and {len(lines) - _MOST_CHANGES + 1:,} more"]
    return lines


def _differences(key: tuple[str, ...], old: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
    for name in {**new, **old}:
        path = ".".join((*key, name))
        if name not in new:
            yield f"removes {path}"
        elif name not in old:
            yield f"adds {path}: {_written(new[name])}"
        elif _goes_key_by_key(name, old[name], new[name]):
            yield from _differences((*key, name), old[name], new[name])
        elif repr(old[name]) != repr(new[name]):
            was = "" if name in _WHOLE[:2] else f" (was {_written(old[name])})"
            yield f"sets {path}: {_written(new[name])}{was}"
    if key and [name for name in old if name in new] != [name for name in new if name in old]:
        yield f"reorders {'.'.join(key)}"


def _goes_key_by_key(name: str, old: Any, new: Any) -> bool:
    if name in _WHOLE or not (isinstance(old, dict) and isinstance(new, dict)):
        return False
    # Another distribution, or another form of it, has other parameters.
    is_law = isinstance(old.get("distribution"), str)
    return not is_law or (
        old["distribution"] == new.get("distribution") and old.keys() == new.keys()
    )


def _written(value: Any) -> str:
    text = _flow(value)
    return text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}..."


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_flow(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_flow, value))}]"
    if value is None or isinstance(value, bool):
        return str(value).lower()
    return f"{value:.10g}" if isinstance(value, float) else str(value)
