"""The value that each design of an archive gives to each decision."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from redalloc.files.results.designs import archived_choices, archived_values
from redalloc.files.results.documents import ArchiveJson
from redalloc.model.space import DesignSpace
from redalloc.report.explorer.packing import Integers, integers


@dataclass(frozen=True)
class Distinct:
    """A long column that holds few values: row `r` holds `values[index[r]]`."""

    values: list[Any]
    index: Integers


class Settled:
    def __init__(self, space: DesignSpace, archive: ArchiveJson) -> None:
        # For each shared decision, its value in each design.
        self.shared = [distinct(archived_values(archive, each)) for each in space.shared]
        # For each block, its choice in each design.
        self.blocks = [
            Distinct(
                archived_choices(archive, block),
                integers(archive["blocks"][block.block.name]["choice"]),
            )
            for block in space.blocks
        ]


def distinct(column: Iterable[Any]) -> Distinct:
    places: dict[Any, int] = {}
    index = [places.setdefault(value, len(places)) for value in column]
    return Distinct(list(places), integers(index))


def combined(columns: Sequence[Distinct], rows: int) -> Distinct:
    """Return the column that holds, in each row, a tuple of the values of these columns."""
    tuples: list[tuple[Any, ...]] = [()]
    index = np.zeros(rows, dtype=np.int64)
    for column in columns:
        count = len(column.values)
        codes, index = np.unique(index * count + column.index, return_inverse=True)
        pairs = (divmod(code, count) for code in codes.tolist())
        tuples = [(*tuples[earlier], column.values[place]) for earlier, place in pairs]
    return Distinct(tuples, integers(index))
