"""Panels over the mission in which every unit of a plant is smooth."""

from collections.abc import Collection

import numpy as np

from redalloc.evaluate.exact.renewal.unit import UnitSolution
from redalloc.model.probability import Floats

# A Gauss rule integrates twice the degree that a panel's polynomial has, so it can span more.
_MOST_SPAN = 1.5


def shared_edges(solutions: Collection[UnitSolution], marks: Floats, mission: int) -> Floats:
    """Keep every unit's instants and the marks, and enough other edges to follow the quickest unit.

    Keeping every edge of every unit would make the work grow with the square of their number.
    """
    fixed = np.concatenate([*(each.instants for each in solutions), marks])
    edges = np.unique(np.concatenate([*(each.panels["left"] for each in solutions), marks]))
    finest = np.full(len(edges), np.inf)
    for each in solutions:
        left = each.panels["left"]
        right = each.panels["right"]
        covered = np.diff(np.searchsorted(edges, left), append=len(edges))
        np.minimum(finest, np.repeat(right - left, covered), out=finest)
    kept: list[float] = []
    reach = 0.0
    for left, right, span, is_fixed in zip(
        edges.tolist(),
        [*edges[1:].tolist(), mission],
        (_MOST_SPAN * finest).tolist(),
        np.isin(edges, fixed).tolist(),
        strict=True,
    ):
        reach = min(reach, span)
        if is_fixed or right - kept[-1] > reach:
            kept.append(left)
            reach = span
    return np.array([*kept, mission], dtype=float)
