"""The value that each design of an archive gives to each decision."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from redalloc.files.results.alternatives import Part
from redalloc.files.results.designs import archived_choices, archived_values
from redalloc.report.explorer.packing import Integers, integers


@dataclass(frozen=True)
class Distinct:
    """A long column that holds few values: row `r` holds `values[index[r]]`."""

    values: list[Any]
    index: Integers


class Settled:
    """The designs of one case: an alternative, a baseline, or a study that has no alternatives."""

    def __init__(self, part: Part, baseline: str | None = None) -> None:
        space, rows, archive = part
        self.space = space
        self.name = baseline or space.study.alternative or ""
        self.is_baseline = baseline is not None
        # Their places among all the designs.
        self.rows = integers(rows)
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


def block_names(cases: Sequence[Settled]) -> list[str]:
    """Return the blocks of all cases. Those of one name count as the same."""
    return list(dict.fromkeys(block.name for case in cases for block in case.space.study.blocks))


def merged(columns: Iterable[tuple[Settled, Distinct]], rows: int, missing: Any) -> Distinct:
    """Join some cases' columns into one of all the designs. The other cases' hold `missing`."""
    values: list[Any] = []
    index = np.full(rows, -1)
    for case, column in columns:
        index[case.rows] = column.index.astype(int) + len(values)
        values += column.values
    if (index < 0).any():
        index[index < 0] = len(values)
        values.append(missing)
    return Distinct(values, integers(index))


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
