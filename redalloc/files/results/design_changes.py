"""How one design of a result differs from another, in words."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from redalloc.files.results.alternatives import Spaces
from redalloc.files.results.designs import read_design
from redalloc.files.results.documents import DesignJson
from redalloc.model.decisions.base import Decision
from redalloc.model.decisions.units import Units
from redalloc.model.errors import Key
from redalloc.model.space import DesignSpace

# The decisions of one block, or the shared ones, with their values. By the decision's key.
_Group = dict[Key, tuple[Decision, Any]]


class BlockChange(NamedTuple):
    block: str
    area: str
    # The change in full, with the block's name.
    words: str
    # Its gist, which other blocks may share, such as `more units in`.
    gist: str


class Changes(NamedTuple):
    blocks: list[BlockChange]
    # The changes to the crews, the stocks and the other shared decisions, by their keys.
    shared: dict[Key, str]


def describe_changes(spaces: Spaces, before: DesignJson, after: DesignJson) -> str:
    return "; ".join(design_changes(spaces, before, after))


def design_changes(spaces: Spaces, before: DesignJson, after: DesignJson) -> Iterator[str]:
    """Yield the change of alternative, then each block's changes, then the shared ones."""
    if spaces.of(before) is not spaces.of(after):
        yield f"to {after['alternative']}"
    changes = changes_between(spaces.of(before), before, spaces.of(after), after)
    yield from (change.words for change in changes.blocks)
    yield from changes.shared.values()


def changes_between(
    old_space: DesignSpace, before: DesignJson, new_space: DesignSpace, after: DesignJson
) -> Changes:
    """The two spaces may be those of different studies. Blocks are matched by name."""
    old_blocks, old_shared = _groups(old_space, before)
    new_blocks, new_shared = _groups(new_space, after)
    blocks = []
    for block in new_space.study.blocks:
        old = old_blocks.get(block.name, {})
        new = new_blocks[block.name]
        if changed := dict(_changed(old, new)):
            words = f"{block.name}: {', '.join(changed.values())}"
            gist = _gist(old, new, next(iter(changed)))
            blocks.append(BlockChange(block.name, block.area, words, gist))
    for block in old_space.study.blocks:
        if block.name not in new_blocks:
            blocks.append(BlockChange(block.name, block.area, f"no {block.name}", "without"))
    return Changes(blocks, {each.key: words for each, words in _changed(old_shared, new_shared)})


def _groups(space: DesignSpace, written: DesignJson) -> tuple[dict[str, _Group], _Group]:
    design = read_design(space, written)
    blocks = {
        block.block.name: _group(block.decisions, choice)
        for block, choice in zip(space.blocks, design.blocks, strict=True)
    }
    return blocks, _group(space.shared, design.shared)


def _group(decisions: Sequence[Decision], values: Sequence[Any]) -> _Group:
    return {each.key: (each, value) for each, value in zip(decisions, values, strict=True)}


def _changed(before: _Group, after: _Group) -> Iterator[tuple[Decision, str]]:
    """Yield each decision that changes, with the words for that."""
    for key, (decision, new) in after.items():
        old_decision, old = before.get(key, (None, None))
        if old_decision is decision:
            if old != new:
                yield decision, decision.change_words(old, new)
        # Two studies may have typed one time in different units.
        elif isinstance(new, float) and old == new:
            continue
        # Between studies, the same value may stand for other components.
        elif words := decision.words(new):
            if old_decision is None or old_decision.words(old) != words:
                yield decision, words
        elif old_decision and (words := old_decision.words(old)):
            yield decision, f"without {words}"
    for key, (decision, old) in before.items():
        if key not in after and old and (words := decision.words(old)):
            yield decision, f"without {words}"


def _gist(before: _Group, after: _Group, first_changed: Decision) -> str:
    if not before:
        return "adds"
    if not isinstance(first_changed, Units):
        title = first_changed.kind_title
        return f"other {title if title[:2].isupper() else title.lower()} in"
    old_count = sum(before[first_changed.key][1])
    new_count = sum(after[first_changed.key][1])
    if new_count == old_count:
        return "other components in"
    return "more units in" if new_count > old_count else "fewer units in"
