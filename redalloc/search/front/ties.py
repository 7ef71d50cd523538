"""Neighbours on a front that cannot be told apart."""

import numpy as np
from scipy.spatial import KDTree

from redalloc.evaluate.statistics.intervals import Z
from redalloc.model.probability import Floats
from redalloc.search.front import dominance


def tied_neighbours(values: Floats, errors: Floats, searched: Floats) -> list[list[int]]:
    """For each row of a front, list the neighbours with which it is tied.

    Two are apart only if each is surely better than the other in some objective. With more than
    two objectives, neighbours are the nearest rows of `searched`, each column scaled to its range.
    """
    ties: list[set[int]] = [set() for _ in values]
    if len(values) > 1 and errors.any():
        objectives = values.shape[1]
        if objectives <= 2:
            order = np.argsort(values[:, 0])
            first = order[:-1]
            second = order[1:]
        else:
            points = searched / dominance.spans(searched)
            _, nearest = KDTree(points).query(points, min(objectives + 1, len(points)))
            others = nearest[:, 1:]
            first = np.repeat(np.arange(len(points)), others.shape[1])
            second = others.ravel()
        gap = values[first] - values[second]
        noise = Z * np.hypot(errors[first], errors[second])
        apart = (gap > noise).any(axis=1) & (-gap > noise).any(axis=1)
        for a, b in zip(first[~apart], second[~apart], strict=True):
            ties[a].add(b)
            ties[b].add(a)
    return [sorted(places) for places in ties]
