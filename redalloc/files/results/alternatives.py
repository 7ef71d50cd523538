"""An archive of several alternatives: joining their own archives into one, and taking it apart.

In the joint archive, a decision or a block that a design's alternative lacks is null.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, cast

from redalloc.files.results.documents import DesignJson
from redalloc.files.results.search_document import ArchivedBlock, ArchiveJson
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study, each_alternative


class Part(NamedTuple):
    """One alternative's designs."""

    space: DesignSpace
    # Their places in the joint archive.
    rows: list[int]
    # As a search of that alternative alone would have written it.
    archive: ArchiveJson


class Spaces:
    """The design space of each alternative. A study without alternatives has one."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.each = [DesignSpace(each) for each in each_alternative(study)]
        self._by_name = {space.study.alternative: space for space in self.each}

    def of(self, written: DesignJson) -> DesignSpace:
        return self._by_name[written["alternative"]] if self.study.alternatives else self.each[0]

    def split(self, archive: ArchiveJson) -> list[Part]:
        if not self.study.alternatives:
            return [Part(self.each[0], list(range(len(archive["id"]))), archive)]
        return [_part(space, archive) for space in self.each]


def joined(archives: Sequence[ArchiveJson], rows: Sequence[Sequence[int]]) -> ArchiveJson:
    """Return one archive, in which each of these has its designs at its `rows`."""
    if len(archives) == 1:
        return archives[0]
    options: dict[str, list[dict[str, Any]]] = {}
    renumbered = [_with_shared_options(archive, options) for archive in archives]
    columns = _interleaved(renumbered, rows, sum(map(len, rows)))
    columns["blocks"] = {
        name: {"options": options[name], **block} for name, block in columns["blocks"].items()
    }
    return cast(ArchiveJson, columns)


def _with_shared_options(
    archive: ArchiveJson, options: dict[str, list[dict[str, Any]]]
) -> dict[str, Any]:
    """Add each block's options to those of the same name, and point its choices there."""
    blocks = {}
    for name, block in archive["blocks"].items():
        first = len(options.setdefault(name, []))
        options[name] += block["options"]
        chosen = [first + option for option in block["choice"]]
        blocks[name] = {"choice": chosen, "downtime": block["downtime"]}
    return {**archive, "blocks": blocks}


def _interleaved(parts: Sequence[Any], rows: Sequence[Sequence[int]], size: int) -> Any:
    """Join columns, or mappings of them. A part that has no such column is None."""
    present = [part for part in parts if part is not None]
    if isinstance(present[0], dict):
        keys = dict.fromkeys(key for part in present for key in part)
        return {
            key: _interleaved([(part or {}).get(key) for part in parts], rows, size) for key in keys
        }
    column = [None] * size
    for part, places in zip(parts, rows, strict=True):
        for place, value in zip(places, part or (), strict=False):
            column[place] = value
    return column


def _part(space: DesignSpace, archive: ArchiveJson) -> Part:
    own = space.study.alternative
    rows = [row for row, name in enumerate(archive["alternative"]) if name == own]
    columns = _taken({key: each for key, each in archive.items() if key != "blocks"}, rows)
    columns["blocks"] = {
        block.name: _own_block(archive["blocks"][block.name], rows) for block in space.study.blocks
    }
    return Part(space, rows, cast(ArchiveJson, columns))


def _taken(columns: Any, rows: Sequence[int]) -> Any:
    if isinstance(columns, dict):
        return {key: _taken(each, rows) for key, each in columns.items()}
    return [columns[row] for row in rows]


def _own_block(block: ArchivedBlock, rows: Sequence[int]) -> ArchivedBlock:
    places: dict[int, int] = {}
    chosen = [places.setdefault(block["choice"][row], len(places)) for row in rows]
    return {
        "options": [block["options"][option] for option in places],
        "choice": chosen,
        "downtime": _taken(block["downtime"], rows),
    }
