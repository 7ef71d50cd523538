"""Dynamic programming over blocks whose figures add up."""

from collections.abc import Callable, Sequence

import numpy as np

from redalloc.model.probability import Floats
from redalloc.search.front.dominance import Rows

_CELLS_AT_ONCE = 8_000_000


def combine(
    tables: Sequence[Floats], ceilings: Floats, keep: Callable[[Floats], Rows]
) -> tuple[Rows, Floats]:
    """Add one row from each table, keeping after each only the partial sums that `keep` picks.

    A partial sum is dropped once it cannot end under the `ceilings`. Return each survivor's row in
    every table, and its sums.
    """
    floors = np.cumsum(
        [np.zeros(len(ceilings)), *(table.min(axis=0) for table in tables[:0:-1])], axis=0
    )
    sums = np.zeros((1, len(ceilings)))
    picks = np.zeros((1, 0), np.intp)
    for table, floor in zip(tables, floors[::-1], strict=True):
        options = keep(table)
        step = max(_CELLS_AT_ONCE // (len(options) * len(ceilings)), 1)
        kept = np.zeros(0, np.intp)
        grown = sums[:0]
        for start in range(0, len(sums), step):
            more = (sums[start : start + step, None] + table[options]).reshape(-1, len(ceilings))
            fits = np.flatnonzero((more + floor <= ceilings).all(axis=1))
            kept = np.append(kept, fits + start * len(options))
            grown = np.concatenate([grown, more[fits]])
            best = keep(grown)
            kept = kept[best]
            grown = grown[best]
        sums = grown
        picks = np.column_stack([picks[kept // len(options)], options[kept % len(options)]])
    return picks, sums


def summed(tables: Sequence[Floats], picks: Rows) -> Floats:
    """Return, for each row of `picks`, the sum of the rows that it picks from the tables."""
    start = np.zeros((len(picks), tables[0].shape[1]))
    return sum((table[column] for table, column in zip(tables, picks.T, strict=True)), start)
