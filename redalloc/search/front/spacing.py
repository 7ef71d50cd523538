"""Thinning a front to a spacing: no design is left out that would be better by more than that."""

import math
from collections.abc import Sequence

import numpy as np

from redalloc.model.probability import Floats
from redalloc.search.front.criteria import Criteria
from redalloc.search.front.dominance import Rows

# A front of more designs than this is thinned, unless the study gives a spacing.
_MOST_CONFIRMED = 200
_FEWEST_FOR_AN_ALTERNATIVE = 40


def most_confirmed(share: float) -> int:
    """Return the most for an alternative that has this share of the search."""
    return max(int(share * _MOST_CONFIRMED), _FEWEST_FOR_AN_ALTERNATIVE)


def spaced(criteria: Criteria, values: Floats, spacing: float, kept: Floats | None = None) -> Rows:
    """Return the fewest rows that stand for all, beside any that are `kept` already.

    A row stands for another if it is worse by no more than `spacing` in any objective. Each
    objective's best row stands for itself.
    """
    points = values[:, : criteria.objectives]
    if not spacing or not len(points):
        return np.arange(len(points))
    leading = int(criteria.logarithmic[: criteria.objectives].argmax())
    reach = points + spacing * np.abs(points)
    left = np.argsort(points[:, leading], kind="stable")
    chosen = [] if kept is not None else np.unique(points.argmin(axis=0)).tolist()
    for point in points[chosen] if kept is None else kept[:, : criteria.objectives]:
        left = left[(point > reach[left]).any(axis=1)]
    while len(left):
        farthest = int(left[(points[left] <= reach[left[0]]).all(axis=1)][-1])
        chosen.append(farthest)
        left = left[(points[farthest] > reach[left]).any(axis=1)]
    return np.array(sorted(chosen), dtype=np.intp)


def spacing_for(criteria: Criteria, values: Floats, most: int) -> float:
    """Return the finest round spacing that leaves at most so many rows, or 0 if all fit."""
    if len(values) <= most:
        return 0.0
    ladder = [round(x * 10.0**power, 10) for power in range(-6, 3) for x in (1, 1.5, 2, 3, 5, 7)]
    low = 0
    high = len(ladder) - 1
    while low < high:
        middle = (low + high) // 2
        if len(spaced(criteria, values, ladder[middle])) <= most:
            high = middle
        else:
            low = middle + 1
    return ladder[low]


def coarse_to_fine(rows: Sequence[int]) -> list[int]:
    """Order the rows of a front so that the first few, however many, are spread along it."""
    last = len(rows) - 1
    steps = [2**power for power in range(math.ceil(math.log2(max(last, 1))), -1, -1)]
    places = [0, last, *(place for step in steps for place in range(0, last, step))]
    return [rows[place] for place in dict.fromkeys(places)] if rows else []
