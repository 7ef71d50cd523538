"""Designs that are best at some rate of exchange between the criteria.

At given rates, each block's best option does not depend on the others'. With many blocks, such
designs lie densely along the front, and no thinning has blurred them.
"""

from collections.abc import Callable, Sequence

import numpy as np

from redalloc.model.probability import Floats
from redalloc.search.front.dominance import Rows
from redalloc.search.warm_start.dynamic_programming import summed

# The rates reach this factor beyond those at which a criterion's ends count as much as any other's.
_MARGIN = 30.0
# Each column's rates step by one of these parts of their range, which no two columns share.
_STRIDES = np.sqrt([2.0, 3.0, 5.0, 7.0, 11.0, 13.0, 17.0, 19.0]) % 1
_REPEATS = 4
_NUDGE = 1e-6
# A block whose least is 0 could otherwise stretch the rates without end.
_WIDEST_RANGE = 1e-12


def best_trade_offs(
    tables: Sequence[Floats], criteria_of: Callable[[Floats], Floats], count: int
) -> Rows:
    """Return up to so many designs, each as its row in every table.

    `criteria_of` turns sums of rows into criteria. Where it is not linear, each design is chosen
    again by its slopes at the last choice.
    """
    least = criteria_of(np.array([sum(table.min(axis=0) for table in tables)]))[0]
    usual = np.array([sum(np.median(table, axis=0) for table in tables)])
    most = criteria_of(np.array([sum(table.max(axis=0) for table in tables)]))[0]
    rates = _rates(least, most, count)
    sums = np.repeat(usual, count, axis=0)
    found: list[Rows] = []
    for _ in range(_REPEATS):
        weights = np.einsum("dc,dcs->ds", rates, _slopes(criteria_of, sums))
        picks = np.column_stack([(weights @ table.T).argmin(axis=1) for table in tables])
        # Half-way, so that two choices which favour each other do not just take turns.
        sums = (sums + summed(tables, picks)) / 2 if found else summed(tables, picks)
        found.append(picks)
    picks = np.concatenate(found[1:])
    return picks[np.unique(summed(tables, picks), axis=0, return_index=True)[1]]


def _rates(least: Floats, most: Floats, count: int) -> Floats:
    """Return a row of weights for each design, spread evenly in their logarithms."""
    largest = np.maximum(np.maximum(np.abs(least), np.abs(most)), 1e-100)
    smallest = np.clip(least, _WIDEST_RANGE * largest, largest)
    low = -np.log(largest * _MARGIN)
    high = -np.log(smallest / _MARGIN)
    steps = np.arange(count)[:, None] * np.resize(_STRIDES, len(least)) % 1
    # Only their ratios matter, so the column with the narrowest range keeps one weight.
    steps[:, (high - low).argmin()] = 0.5
    return np.exp(low + steps * (high - low))


def _slopes(criteria_of: Callable[[Floats], Floats], sums: Floats) -> Floats:
    """Return the slope of each design's every criterion in each column of its sums."""
    base = criteria_of(sums)
    slopes = np.zeros((*base.shape, sums.shape[1]))
    for column in range(sums.shape[1]):
        nudged = sums.copy()
        step = _NUDGE * np.maximum(np.abs(sums[:, column]), 1e-100)
        nudged[:, column] += step
        slopes[:, :, column] = (criteria_of(nudged) - base) / step[:, None]
    return slopes
