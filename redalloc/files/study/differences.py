"""The changes that turn one study's document into another's, as an alternative writes them."""

from collections.abc import Mapping
from typing import Any

from redalloc.files.study.changes import NAMED_SECTIONS, dropped_keys


def changes_between(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, Any]:
    changes: dict[str, Any] = {section: None for section in before if section not in after}
    for section, new in after.items():
        old = before.get(section)
        if old and section in (*NAMED_SECTIONS, "costs"):
            changes |= _in_section(section, old, new)
        elif not _is_same(old, new):
            changes[section] = new
    return changes


def _in_section(section: str, old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    changes: dict[str, Any] = {f"{section}.{name}": None for name in old if name not in new}
    kept = [name for name in old if name in new]
    added = [name for name in new if name not in old]
    # A change adds a name at the end, and would take a dot in a new one for a step.
    if [*kept, *added] != list(new) or any("." in name for name in added):
        return changes | {section: new}
    for name in new:
        if not _is_same(old.get(name), new[name]):
            dropped = dropped_keys(section, old.get(name), new[name])
            # Saying that they go keeps the reader from warning of it.
            keys = (f"{name}.{key}" for key in dropped)
            changes |= {f"{section}.{key}": None for key in keys if key not in old}
            changes[f"{section}.{name}"] = new[name]
    return changes


def _is_same(old: Any, new: Any) -> bool:
    """The order of keys has a meaning: it says which units run and which wait."""
    return repr(old) == repr(new)
