"""The edits that the page makes to a study's tree. Each names its `action` and its `path`.

set     gives the key a `value`. A new key may go `instead` of another, or `after` one.
remove  takes the key or the element away.
rename  gives the key a new `name`, wherever the study refers to it too.
move    puts the key at a new `place` among its neighbours.
"""

from collections.abc import Callable, Sequence
from typing import Any

from redalloc.files.problems import shown
from redalloc.files.study.scalars import is_none
from redalloc.files.study.spec import StudySpec
from redalloc.files.study.tree import clean
from redalloc.model.errors import Key, StudyError, dotted
from redalloc.workbench.study.references import with_references_renamed
from redalloc.workbench.study.trees import unpacked

Edit = dict[str, Any]
Tree = dict[str, Any]


def edited(tree: Tree, edits: Sequence[Edit]) -> Tree:
    """Return a new tree, which shares with the old one every branch that is unchanged."""
    for edit in edits:
        path = tuple(clean(step) if isinstance(step, str) else step for step in edit["path"])
        tree = _ACTIONS[edit["action"]](tree, path, edit)
    return tree


def _set(tree: Tree, path: Key, edit: Edit) -> Tree:
    def change(parent: Any) -> Any:
        step = path[-1]
        value = unpacked(edit["value"])
        if isinstance(parent, list) or step in parent:
            return _with(parent, step, value)
        _check_name(str(step))
        if edit.get("instead") in parent:
            return _renamed(parent, edit["instead"], str(step)) | {step: value}
        pairs = list(parent.items())
        pairs.insert(_place_for(list(parent), path, edit.get("after")), (step, value))
        return dict(pairs)

    return _changed(tree, path, change)


def _remove(tree: Tree, path: Key, _: Edit) -> Tree:
    def change(parent: Any) -> Any:
        if isinstance(parent, list):
            return [each for place, each in enumerate(parent) if place != path[-1]]
        return {name: each for name, each in parent.items() if name != path[-1]}

    return _changed(tree, path, change) if _has(tree, path[:-1]) else tree


def _rename(tree: Tree, path: Key, edit: Edit) -> Tree:
    old = str(path[-1])
    new = clean(edit["name"])

    def change(parent: dict[str, Any]) -> Any:
        _check_name(new)
        if new != old and new in parent:
            raise StudyError(f"The name {shown(new)} is taken. Choose another.")
        return _renamed(parent, old, new)

    return with_references_renamed(_changed(tree, path, change), path, new)


def _move(tree: Tree, path: Key, edit: Edit) -> Tree:
    def change(parent: dict[str, Any]) -> Any:
        names = [name for name in parent if name != path[-1]]
        names.insert(edit["place"], str(path[-1]))
        return {name: parent[name] for name in names}

    return _changed(tree, path, change)


_ACTIONS = {"set": _set, "remove": _remove, "rename": _rename, "move": _move}


def _changed(node: Any, path: Key, change: Callable[[Any], Any], key: Key = ()) -> Any:
    """Return a copy of the node, in which `change` has replaced the parent of the key at `path`."""
    step = path[0]
    node = _opened(node, key, step)
    if len(path) == 1:
        return change(node)
    if isinstance(node, dict) and step not in node:
        pairs = list(node.items())
        pairs.insert(_place_for(list(node), (*key, step), None), (step, {}))
        node = dict(pairs)
    return _with(node, step, _changed(node[step], path[1:], change, (*key, step)))


def _opened(node: Any, key: Key, step: str | int) -> Any:
    """Return the node in a form that can hold the next step."""
    if isinstance(node, list if isinstance(step, int) else dict):
        return node
    if node == "" or is_none(node):
        return {}
    if len(key) == 2 and key[0] == "blocks" and isinstance(node, str):
        return {"units": {node: "1"}}
    cause = f"{dotted(key)} is {shown(node)}, which holds no keys."
    raise StudyError(f"{cause} Correct it in the YAML view.")


def _with(parent: Any, step: Any, value: Any) -> Any:
    copy = parent.copy()
    copy[step] = value
    return copy


def _has(node: Any, path: Key) -> bool:
    for step in path:
        if not isinstance(node, dict | list) or (isinstance(node, dict) and step not in node):
            return False
        node = node[step]  # type: ignore[index]
    return True


def _renamed(parent: dict[str, Any], old: str, new: str) -> dict[str, Any]:
    return {new if name == old else name: each for name, each in parent.items()}


def _place_for(names: list[str], path: Key, after: str | None) -> int:
    """A new section goes where the manual has it, and any other key last."""
    if after in names:
        return names.index(after) + 1
    order = list(StudySpec.model_fields)
    if len(path) > 1 or path[0] not in order:
        return len(names)
    earlier = order[: order.index(str(path[0]))]
    return max((place + 1 for place, name in enumerate(names) if name in earlier), default=0)


def _check_name(name: str) -> None:
    if not name:
        raise StudyError("A name cannot be empty.")
