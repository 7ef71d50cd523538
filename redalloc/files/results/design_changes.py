"""How one design of a result differs from another, in words."""

from collections.abc import Iterator, Sequence
from typing import Any

from redalloc.files.results.alternatives import Spaces
from redalloc.files.results.designs import read_design
from redalloc.files.results.documents import DesignJson
from redalloc.model.decisions.base import Decision
from redalloc.model.errors import Key

# The decisions of one block, or the shared ones, with their values. By the decision's key.
_Group = dict[Key, tuple[Decision, Any]]


def describe_changes(spaces: Spaces, before: DesignJson, after: DesignJson) -> str:
    return "; ".join(design_changes(spaces, before, after))


def design_changes(spaces: Spaces, before: DesignJson, after: DesignJson) -> Iterator[str]:
    """Yield the change of alternative, then each block's changes, then the shared ones."""
    old_blocks, old_shared = _groups(spaces, before)
    new_blocks, new_shared = _groups(spaces, after)
    if spaces.of(before) is not spaces.of(after):
        yield f"to {after['alternative']}"
    for name, group in new_blocks.items():
        if words := list(_change_words(old_blocks.get(name, {}), group)):
            yield f"{name}: {', '.join(words)}"
    yield from (f"no {name}" for name in old_blocks if name not in new_blocks)
    yield from _change_words(old_shared, new_shared)


def _groups(spaces: Spaces, written: DesignJson) -> tuple[dict[str, _Group], _Group]:
    space = spaces.of(written)
    design = read_design(space, written)
    blocks = {
        block.block.name: _group(block.decisions, choice)
        for block, choice in zip(space.blocks, design.blocks, strict=True)
    }
    return blocks, _group(space.shared, design.shared)


def _group(decisions: Sequence[Decision], values: Sequence[Any]) -> _Group:
    return {each.key: (each, value) for each, value in zip(decisions, values, strict=True)}


def _change_words(before: _Group, after: _Group) -> Iterator[str]:
    for key, (decision, new) in after.items():
        old_decision, old = before.get(key, (None, None))
        if old_decision is decision:
            if old != new:
                yield decision.change_words(old, new)
        # Between alternatives, the same value may stand for other components.
        elif words := decision.words(new):
            if old_decision is None or old_decision.words(old) != words:
                yield words
        elif old_decision and (words := old_decision.words(old)):
            yield f"without {words}"
