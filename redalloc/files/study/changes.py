"""`--set key.path=value`: replacing values in a study's tree before it is checked."""

from collections.abc import Mapping, Sequence
from typing import Any

from redalloc.files.problems import Problems, Spot, shown, suggest
from redalloc.files.study.spec import StudySpec
from redalloc.files.study.tree import clean, from_python, from_yaml
from redalloc.model.errors import Key, StudyError, dotted

Changes = Sequence[str] | Mapping[str, Any]

COMMAND_LINE = Spot("--set")
_OPTIONAL_NAMES = (("shutdowns",), ("buffers",), ("spares",), ("trades",))
_SPANS = {"blocks": "count", "spares": "stock", "trades": "crews"}


class _Yaml(str):
    """A value that is still to be parsed."""


def split_changes(changes: Changes) -> list[tuple[str, Any]]:
    if isinstance(changes, Mapping):
        return [(clean(str(path)), value) for path, value in changes.items()]
    pairs: list[tuple[str, Any]] = []
    for change in [changes] if isinstance(changes, str) else changes:
        path, equals, value = str(change).partition("=")
        if not equals or not path.strip():
            raise StudyError(f"--set {shown(change)}: write key.path=value, such as crews=2.")
        pairs.append((clean(path), _Yaml(value)))
    return pairs


def apply_change(tree: dict[str, Any], path: str, value: Any, problems: Problems) -> None:
    node: Any = tree
    key: Key = ()
    parts = path.split(".")
    while True:
        step, parts = _next_step(node, parts)
        if step is None or (parts and _is_unknown_name(node, key, step)):
            problems.add(
                f"--set {path}: {_no_such_key(node, key, parts[0] if step is None else step)}"
            )
            return
        key = (*key, step)
        # A mistake in a component that is changed may be the change's own.
        problems.dispensable.discard(key)
        was_there = not isinstance(node, dict) or step in node
        if not was_there:
            problems.origins[key] = COMMAND_LINE
            node[step] = None
        if not parts:
            break
        node[step] = _opened(node[step], key)
        node = node[step]
    problems.forget(key)
    problems.origins[key] = COMMAND_LINE
    problems.lines = {k: line for k, line in problems.lines.items() if k[: len(key)] != key}
    read = from_yaml if isinstance(value, _Yaml) else from_python
    node[step] = read(value, problems, key)
    if node[step] is None and was_there and _is_removed_by_null(key):
        del node[step]


def _is_removed_by_null(key: Key) -> bool:
    """Whether the key is a mode, one of `_OPTIONAL_NAMES`, or a section that is not read."""
    if len(key) == 1:
        return key[0] not in StudySpec.model_fields
    return key[:-1] in _OPTIONAL_NAMES or _holds_modes(key[:-1])


def _holds_modes(key: Key) -> bool:
    return key[:1] == ("components",) and key[2:] == ("modes",)


def _next_step(node: Any, parts: list[str]) -> tuple[str | int | None, list[str]]:
    """Take the next key from the parts. A name may hold dots, so the longest that exists wins."""
    if isinstance(node, dict):
        lengths = range(len(parts), 0, -1)
        length = next((n for n in lengths if ".".join(parts[:n]) in node), 1)
        return ".".join(parts[:length]), parts[length:]
    if isinstance(node, list) and parts[0] in map(str, range(len(node))):
        return int(parts[0]), parts[1:]
    return None, parts


def _is_unknown_name(node: Any, key: Key, step: str | int) -> bool:
    """Whether the path leads through a name of the user's that is not there: a misspelling."""
    holds_names = key in (("components",), ("blocks",), *_OPTIONAL_NAMES)
    return (holds_names or _holds_modes(key)) and step not in node


def _no_such_key(node: Any, key: Key, step: str | int) -> str:
    if isinstance(node, dict):
        return f"{dotted(key)} has no {shown(step)}.{suggest(str(step), node)}"
    return f"{dotted(key)} is {shown(node)}, which has no {shown(step)}. Set it as a whole."


def _opened(value: Any, key: Key) -> Any:
    """Return the long form of a short one, so that a key can be set inside it."""
    if value in (None, "", "none"):
        return {}
    if isinstance(value, dict | list):
        return value
    if key[0] == "blocks" and len(key) == 2:
        return {"units": {str(value): 1}}
    if key == ("crews",) or key[2:] == (_SPANS.get(str(key[0])),):
        return {} if value == "unlimited" else {"min": value, "max": value}
    return value
