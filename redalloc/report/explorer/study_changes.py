"""What settling a decision changes in the study file, so that the page can write any design's."""

from collections.abc import Iterator, Mapping
from typing import Any

from redalloc.files.study.typed import leaves, typed_text
from redalloc.files.study.writer import written_block
from redalloc.model.blocks import Block
from redalloc.model.study import Study

_LARGEST_WHOLE_FLOAT = 2**53

# `[path]` removes a key, and `[path, place, value]` puts one at that place among its neighbours.
Change = list[Any]


def in_pairs(value: Any) -> Any:
    """Return a document with its keys kept in order, and a long seed kept to its last digit."""
    if isinstance(value, Mapping):
        return {"pairs": [[key, in_pairs(each)] for key, each in value.items()]}
    if isinstance(value, list | tuple):
        return [in_pairs(each) for each in value]
    if isinstance(value, int) and value > _LARGEST_WHOLE_FLOAT:
        return {"digits": str(value)}
    return value


def typed_numbers(study: Study, document: dict[str, Any]) -> list[list[Any]]:
    """Return `[path, number, text]` for each number of a document that was typed with a unit.

    A list's items have the list's path, since a design settles it to one of them.
    """
    return [
        [[step for step in key if isinstance(step, str)], value, text]
        for key, value in leaves(document)
        if isinstance(value, float) and (text := typed_text(study, key, value))
    ]


def block_document(block: Block, study: Study) -> dict[str, Any]:
    """Return the part of a study's document that holds this block, and spare writing the rest."""
    names = [each.name for each in study.blocks]
    return {"blocks": {block.name: written_block(block, names)}}


def changes(
    before: dict[str, Any], after: dict[str, Any], parent: tuple[str, ...] = ()
) -> Iterator[Change]:
    """Yield the smallest changes that, made in turn, turn one document into the other."""
    for key in before:
        if key not in after:
            yield [[*parent, key]]
    for place, (key, new) in enumerate(after.items()):
        old = before.get(key)
        if isinstance(old, dict) and isinstance(new, dict) and _in_same_order(old, new):
            yield from changes(old, new, (*parent, key))
        elif key not in before or isinstance(new, dict) or old != new:
            yield [[*parent, key], place, in_pairs(new)]


def _in_same_order(old: dict[str, Any], new: dict[str, Any]) -> bool:
    """Order has a meaning: it says which units run and which wait."""
    return [key for key in old if key in new] == [key for key in new if key in old]
