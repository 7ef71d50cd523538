"""The geometry of fronts. Each row is a design, and every column is minimised."""

import moocore
import numpy as np
from numpy.typing import NDArray

from redalloc.model.probability import Floats

Rows = NDArray[np.intp]

_CELLS_AT_ONCE = 1_000_000


def nondominated(points: Floats) -> Rows:
    """Return the rows that nothing dominates. Of equal rows, only the first."""
    if len(points) < 2:
        return np.arange(len(points))
    if points.shape[1] == 1:
        return np.array([points.argmin()])
    rows = np.flatnonzero(moocore.is_nondominated(points, keep_weakly=True))
    return np.sort(rows[np.unique(points[rows], axis=0, return_index=True)[1]])


def layers(points: Floats, count: int) -> Rows:
    """Return the rows on the first `count` fronts."""
    left = np.arange(len(points))
    kept = []
    for _ in range(count):
        front = nondominated(points[left])
        kept.append(left[front])
        left = np.delete(left, front)
    return np.sort(np.concatenate(kept))


def cells_of(points: Floats, count: float) -> Floats:
    """Return the cell of each value, with so many cells across each column's range."""
    return np.floor((points - points.min(axis=0, initial=np.inf)) / spans(points) * count)


def thinned(points: Floats, classes: Floats, most: int) -> Rows:
    """Return at most so many non-dominated rows, with `classes` as further, coarse columns.

    Where there are more, a grid over all columns but the first keeps the best row of each cell.
    """
    rows = np.arange(len(points))
    cells = 2 * most ** (1 / max(points.shape[1] - 1, 1))
    if len(rows) <= 20 * most:
        rows = nondominated(np.column_stack([points, classes]))
    while len(rows) > most:
        grid = np.column_stack([cells_of(points[rows, 1:], cells), classes[rows]])
        codes = grid @ (grid.max() + 1) ** np.arange(grid.shape[1])
        order = np.lexsort((points[rows, 0], codes))
        rows = rows[order[np.append(True, np.diff(codes[order]) != 0)]]
        rows = rows[nondominated(np.column_stack([points[rows], classes[rows]]))]
        cells *= 0.8
    return np.sort(rows)


def shortfall_from(front: Floats, points: Floats, scales: Floats) -> Floats:
    """Return how many `scales` each point must improve by to reach the front; negative if ahead."""
    result = np.full(len(points), -np.inf)
    scales = np.maximum(np.broadcast_to(scales, points.shape), 1e-200)
    step = max(_CELLS_AT_ONCE // max(len(front), 1), 1)
    for start in range(0, len(points) if len(front) else 0, step):
        rows = slice(start, start + step)
        least = np.full((1, 1), np.inf)
        for column in range(points.shape[1]):
            gap = points[rows, column, None] - front[:, column]
            # A point that equals the front where it has no error must get past it elsewhere.
            behind = gap / scales[rows, column, None]
            least = np.minimum(
                least, np.where((gap == 0) & (scales[rows, column, None] == 1e-200), np.inf, behind)
            )
        result[rows] = np.max(least, axis=1)
    return result


def spans(points: Floats) -> Floats:
    """Return each column's range, or its size where it has none."""
    if not len(points):
        return np.ones(points.shape[1])
    width = np.ptp(points, axis=0)
    return np.where(width > 0, width, np.maximum(np.abs(points[0]), 1.0))


def hypervolumes(fronts: list[Floats]) -> list[float]:
    """Return the share of one common box that each front dominates. The box has a 10% margin."""
    every = np.concatenate(fronts)
    if not len(every):
        return [0.0] * len(fronts)
    best = every.min(axis=0)
    size = 1.1 * spans(every)
    if every.shape[1] == 1:
        return [float(1 - ((each - best) / size).min(initial=1.0)) for each in fronts]
    reference = np.ones(every.shape[1])
    return [
        float(moocore.hypervolume((each - best) / size, ref=reference)) if len(each) else 0.0
        for each in fronts
    ]


def knee(front: Floats) -> int:
    """Return the row with the least sum, once each column runs from 0 to 1."""
    return int(((front - front.min(axis=0)) / spans(front)).sum(axis=1).argmin())


def spread(points: Floats, count: int) -> Rows:
    """Pick rows far from one another: each column's best, then the farthest from those picked."""
    if len(points) <= count:
        return np.arange(len(points))
    scaled = points / spans(points)
    extremes = scaled.argmin(axis=0).tolist()
    picked = []
    distance = np.full(len(points), np.inf)
    for _ in range(count):
        extremes = [row for row in extremes if distance[row] >= 0]
        row = extremes[0] if extremes else int(distance.argmax())
        picked.append(row)
        distance = np.minimum(distance, np.abs(scaled - scaled[row]).sum(axis=1))
        distance[row] = -1.0
    return np.array(picked, dtype=np.intp)
