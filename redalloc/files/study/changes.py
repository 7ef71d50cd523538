"""Replacing values in a study's tree before it is checked, as `--set` and alternatives do."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from redalloc.files.problems import Problems, Spot, listed, shown, suggest
from redalloc.files.study.descriptions import DESCRIPTIONS
from redalloc.files.study.spec import StudySpec
from redalloc.files.study.tree import clean, from_python, from_yaml
from redalloc.model.errors import Key, StudyError, dotted

Changes = Sequence[str] | Mapping[str, Any]

COMMAND_LINE = Spot("--set")
# The sections whose keys are names of the user's own.
NAMED_SECTIONS = (
    *("components", "blocks", "shutdowns", "buffers", "spares", "trades"),
    "alternatives",
)
# Those whose entries are data. A block is a design, which an alternative may well write anew.
_OF_DATA = ("components", "shutdowns", "buffers", "spares", "trades")
_SPANS = {"blocks": "count", "spares": "stock", "trades": "crews"}
_KEYS = {key for keys in DESCRIPTIONS.values() for key in keys}
_LOGIC = ("structure", "fault_tree")


class Change(NamedTuple):
    path: str
    value: Any


class InFile(NamedTuple):
    """A value that stands elsewhere in the study file, at `key`."""

    value: Any
    key: Key


class _Yaml(str):
    """A value that is still to be parsed."""


def split_changes(changes: Changes) -> list[Change]:
    if isinstance(changes, Mapping):
        return [Change(clean(str(path)), value) for path, value in changes.items()]
    pairs = []
    for change in [changes] if isinstance(changes, str) else changes:
        path, equals, value = str(change).partition("=")
        if not equals or not path.strip():
            raise StudyError(f"--set {shown(change)}: write key.path=value, such as crews=2.")
        pairs.append(Change(clean(path), _Yaml(value)))
    return pairs


def apply_change(tree: dict[str, Any], path: str, value: Any, problems: Problems) -> str | None:
    """Make a change, or return the error if a `--set` leads through a name that is not there."""
    node: Any = tree
    key: Key = ()
    parts = path.split(".")
    while True:
        step, parts = _next_step(node, key, parts)
        if step is None or (parts and _is_unknown_name(node, key, step)):
            cause = _no_such_key(node, key, parts[0] if step is None else step)
            return _missed(path, value, cause, problems)
        key = (*key, step)
        # A mistake in a component that is changed may be the change's own.
        problems.dispensable.discard(key)
        was_there = not isinstance(node, dict) or step in node
        if not was_there:
            _note_origin(key, value, problems)
            node[step] = None
        if not parts:
            break
        node[step] = _opened(node[step], key)
        node = node[step]
    old = node[step]
    node[step] = _read(value, key, old, problems)
    if isinstance(value, InFile):
        _warn_of_dropped_keys(key, old, value, problems)
    if node[step] is None and _is_removed_by_null(key):
        del node[step]
        if not was_there:
            cause = _no_such_key(node, key[:-1], step)
            return _missed(path, value, cause, problems)
    return None


def _missed(path: str, value: Any, cause: str, problems: Problems) -> str | None:
    if not isinstance(value, InFile):
        return f"--set {path}: {cause}"
    problems.error((path,), cause, problems.lines.get(value.key))
    return None


def _read(value: Any, key: Key, old: Any, problems: Problems) -> Any:
    """Return the new value, which takes the old one's place in messages too."""
    problems.forget(key)
    for below in _keys_in(old):
        problems.lines.pop((*key, *below), None)
    _note_origin(key, value, problems)
    if not isinstance(value, InFile):
        return (from_yaml if isinstance(value, _Yaml) else from_python)(value, problems, key)
    for below in _keys_in(value.value):
        if line := problems.lines.get((*value.key, *below)):
            problems.lines[(*key, *below)] = line
    return from_python(value.value, problems, key)


def _note_origin(key: Key, value: Any, problems: Problems) -> None:
    if not isinstance(value, InFile) or value.key in problems.origins:
        problems.origins[key] = COMMAND_LINE
    elif line := problems.lines.get(value.key):
        problems.lines[key] = line


def _keys_in(value: Any) -> Iterator[Key]:
    yield ()
    if isinstance(value, dict | list):
        for step, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from ((step, *below) for below in _keys_in(each))


def _warn_of_dropped_keys(key: Key, old: Any, new: InFile, problems: Problems) -> None:
    """`costs: {crew: 5}` looks like one change, but it replaces the whole section."""
    if not (isinstance(old, dict) and isinstance(new.value, dict) and new.value):
        return
    if len(key) == 1 and key[0] not in (*_LOGIC, "crews"):
        whole = "the whole section"
    elif len(key) == 2 and dropped_keys(str(key[0]), old, new.value):
        whole = f"all of {shown(key[1])}"
    else:
        return
    if dropped := [name for name in old if name not in new.value and old[name] is not None]:
        one = f"{dotted(key)}.{next(iter(new.value))}"
        cause = f"this replaces {whole}, and so drops {listed(dropped)}."
        problems.warn(key, f"{cause} To change only one key, write {shown(one)}.")


def dropped_keys(section: str, old: Any, new: Any) -> list[str]:
    """Return the keys whose loss would be warned of, if an entry were replaced by `new`."""
    is_patch = isinstance(old, dict) and isinstance(new, dict) and new.keys() < old.keys()
    return [key for key in old if key not in new] if is_patch and section in _OF_DATA else []


def _is_removed_by_null(key: Key) -> bool:
    """Whether the key is a name of the user's own, or a section that is not read."""
    if len(key) == 1:
        return key[0] not in StudySpec.model_fields
    return _holds_names(key[:-1])


def _holds_names(key: Key) -> bool:
    is_section = len(key) == 1 and key[0] in NAMED_SECTIONS
    return is_section or (key[:1] == ("components",) and key[2:] == ("modes",))


def _next_step(node: Any, key: Key, parts: list[str]) -> tuple[str | int | None, list[str]]:
    """Take the next key from the parts. A name may hold dots, so the longest that exists wins."""
    if isinstance(node, dict):
        if len(key) == 2 and key[0] == "alternatives":
            return ".".join(parts), []
        lengths = range(len(parts), 0, -1)
        length = next((n for n in lengths if ".".join(parts[:n]) in node), 0)
        if not length:
            length = len(parts) if _holds_names(key) and _is_one_name(parts) else 1
        return ".".join(parts[:length]), parts[length:]
    if isinstance(node, list) and parts[0] in map(str, range(len(node))):
        return int(parts[0]), parts[1:]
    return None, parts


def _is_one_name(parts: list[str]) -> bool:
    """Tell a new name such as `P-101.A` from a misspelt name with a key below it."""
    return not any(part in _KEYS or suggest(part, _KEYS) for part in parts[1:])


def _is_unknown_name(node: Any, key: Key, step: str | int) -> bool:
    """Whether the path leads through a name of the user's that is not there: a misspelling."""
    return _holds_names(key) and step not in node


def _no_such_key(node: Any, key: Key, step: str | int) -> str:
    if isinstance(node, dict):
        if not key:
            return f"unknown key.{suggest(str(step), StudySpec.model_fields)}"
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
