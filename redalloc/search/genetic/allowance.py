"""Keep the rare end of a front from taking all the time.

A design that needs importance sampling costs several ordinary ones. Where a front has both kinds,
a decade of its rare stretch gets a share of an ordinary decade's time, and so fewer designs.
"""

import math

import numpy as np

from redalloc.search.front.dominance import Rows
from redalloc.search.store.archive import Archive

_TIME_FOR_RARE = 0.25
_FRONT_SAMPLE = 20


class Allowance:
    """Events that new rare designs may still take. It is renewed for each generation."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._left = 0.0

    def renew(self, front: Rows, size: float) -> None:
        entries = [self._archive.entries[row] for row in front.tolist()]
        ordinary = [entry for entry in entries if entry.method == "monte-carlo"]
        rare = [entry for entry in entries if entry.method == "importance"]
        ends = [
            [max(entry.unavailability.mean, 1e-30) for entry in kind] for kind in (ordinary, rare)
        ]
        if not (ordinary and rare) or max(ends[0]) <= min(ends[0]):
            self._left = math.inf
            return
        decades = [max(math.log10(max(each) / min(each)), 0.5) for each in ends]
        sample = ordinary[:: len(ordinary) // _FRONT_SAMPLE + 1]
        generation = size * float(np.mean([entry.first_effort for entry in sample]))
        self._left = min(self._left, 0.0) + _TIME_FOR_RARE * generation * decades[1] / decades[0]

    def admits(self, like: int) -> bool:
        """Whether to try a design that is much like the one in this row. If so, it is charged."""
        entry = self._archive.entries[like]
        if entry.method != "importance" or self._left == math.inf:
            return True
        if self._left <= 0:
            return False
        self._left -= entry.first_effort
        return True

    def is_spent_for(self, like: int) -> bool:
        return self._left <= 0 and self._archive.entries[like].method == "importance"
