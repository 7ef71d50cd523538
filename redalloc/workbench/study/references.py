"""Carrying a new name to every place that refers to the old one."""

from typing import Any

from redalloc.model.errors import Key

_GATE_KEYS = ("series", "parallel", "or", "and", "of")


def with_references_renamed(tree: dict[str, Any], path: Key, new: str) -> dict[str, Any]:
    """`path` is the key that was renamed, such as ("components", "pump")."""
    renamer = _Renamer(path[:-1], str(path[-1]), new)
    return {
        name: renamer.alternatives(value) if name == "alternatives" else renamer.at((name,), value)
        for name, value in tree.items()
    }


class _Renamer:
    def __init__(self, home: Key, old: str, new: str) -> None:
        self._home = home
        self._old = old
        self._new = new

    def at(self, key: Key, value: Any) -> Any:
        if isinstance(value, list):
            return [self.at(key, each) for each in value]
        if not isinstance(value, dict):
            return self._name(value) if self._home in _homes_of_value(key) else value
        # A name that is taken there is left, since two keys cannot share one.
        is_renamed = self._home == _home_of_keys(key) and self._new not in value
        return {
            self._name(name) if is_renamed else name: self.at((*key, name), each)
            for name, each in value.items()
        }

    def alternatives(self, section: Any) -> Any:
        if not isinstance(section, dict):
            return section
        return {
            name: dict(map(self._change, changes.items())) if isinstance(changes, dict) else changes
            for name, changes in section.items()
        }

    def _change(self, change: tuple[str, Any]) -> tuple[str, Any]:
        """An alternative's change has a dotted path, in which the old name may have dots too."""
        path, value = change
        guarded = f".{path}.".replace(f".{self._old}.", ".\0.")[1:-1]
        steps = [self._old if step == "\0" else step for step in guarded.split(".")]
        renamed = [
            self._name(step) if self._is_home(tuple(steps[:place])) else step
            for place, step in enumerate(steps)
        ]
        key = tuple(step for place, step in enumerate(steps) if place < 2 or not step.isdigit())
        return ".".join(renamed), self.at(key, value)

    def _is_home(self, key: Key) -> bool:
        return self._home in (key, _home_of_keys(key))

    def _name(self, name: Any) -> Any:
        return self._new if name == self._old else name


def _home_of_keys(key: Key) -> Key | None:
    """Return where the things are defined that a mapping's keys name."""
    if len(key) == 3 and key[::2] in (("blocks", "units"), ("components", "parts")):
        return ("components",)
    return None


def _homes_of_value(key: Key) -> list[Key]:
    """Return where the thing may be defined that a value names. `key` has no list's indexes."""
    match key:
        case ("blocks", _) | ("blocks", _, "choose"):
            return [("components",)]
        case ("components", _, word) | ("components", _, "modes", _, word) if word in (
            "spare",
            "trade",
        ):
            return [(f"{word}s",)]
        case ("structure", *_, "buffer"):
            return [("buffers",)]
        case ("structure", *gates) | ("blocks", _, "standby", "backs_up", *gates):
            return [("blocks",)] if all(step in _GATE_KEYS for step in gates) else []
        case ("fault_tree", "top"):
            return [("blocks",), ("fault_tree", "gates")]
        case ("fault_tree", "gates", _, *gates) if "at_least" not in gates:
            return [("blocks",), ("fault_tree", "gates")]
    return []
