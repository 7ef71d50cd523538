"""What a study asks of its catalogue, read from its tree before that is checked."""

import contextlib
import copy
from collections.abc import Sequence
from typing import Any, NamedTuple

from redalloc.files.catalogue.amending import is_amendment
from redalloc.files.problems import Problems
from redalloc.files.study.changes import apply_change
from redalloc.model.errors import StudyError

# Each is a dotted key and its value, as `--set` gives them.
Changes = Sequence[tuple[str, Any]]


class Demands(NamedTuple):
    """Names of components. Some may be the study's own."""

    # Those in blocks, the parts of trains, and those that the study adds to.
    used: set[str]
    # Those to which the study gives modes.
    given_modes: set[str]
    # Those to which it gives a price, or parts that have one.
    priced: set[str]


def demands_of(tree: dict[str, Any], changes: Changes) -> Demands:
    used: set[str] = set()
    for block in _section(tree, "blocks").values():
        lists = [block.get("units"), block.get("choose")] if isinstance(block, dict) else [block]
        used.update(name for each in lists for name in names_in(each))
    for component in _components(_changed(tree, changes)).values():
        used.update(names_in(component.get("parts")))
    own = _components(tree)
    used.update(name for name in own if is_amendment(own[name]))
    given_modes = {name for name in own if "modes" in own[name] and is_amendment(own[name])}
    priced = {name for name in own if "price" in own[name] or "parts" in own[name]}
    return Demands(used, given_modes, priced)


def names_in(value: Any) -> list[str]:
    values = value if isinstance(value, dict | list) else [value]
    return [str(each) for each in values if isinstance(each, str | int) and each != ""]


def _changed(tree: dict[str, Any], changes: Changes) -> dict[str, Any]:
    """Return the study's own components as the changes will leave them."""
    changed = {"components": copy.deepcopy(_section(tree, "components"))}
    for path, value in changes:
        # A mistake is told when the change is truly made.
        with contextlib.suppress(StudyError):
            if path.startswith("components."):
                apply_change(changed, path, value, Problems("study"))
    return changed


def _components(tree: dict[str, Any]) -> dict[str, dict[str, Any]]:
    entries = _section(tree, "components").items()
    return {name: entry for name, entry in entries if isinstance(entry, dict)}


def _section(tree: dict[str, Any], key: str) -> dict[str, Any]:
    section = tree.get(key)
    return section if isinstance(section, dict) else {}
