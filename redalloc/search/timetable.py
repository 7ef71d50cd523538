"""A search's time limit, shared out among its stages."""

import math
from typing import NamedTuple

from redalloc.evaluate.kernel.runtime.compiling import computing_clock

# The shares of the search's time by which each stage ends.
SCORING = 0.35
SEARCHING = 0.62
RACING = 0.67
CONFIRMING = 0.98
# Starting up and writing the results take about so many seconds, and are given up to this share.
_SECONDS_AROUND = 1.5
_SECONDS_FOR_A_BLOCK = 0.02
_MOST_SHARE_AROUND = 0.25


class Deadline(NamedTuple):
    """A time on `computing_clock`."""

    at: float = math.inf

    @property
    def left(self) -> float:
        return max(self.at - computing_clock(), 0.0)

    @property
    def has_passed(self) -> bool:
        return not self.left

    def part(self, share: float) -> "Deadline":
        """Return the deadline of the first share of the time that is left."""
        return Deadline(computing_clock() + share * self.left) if self.at < math.inf else self


class Timetable:
    def __init__(self, limit: float | None, blocks: int) -> None:
        self._start = computing_clock()
        self._limit = limit or math.inf
        around = _SECONDS_AROUND + _SECONDS_FOR_A_BLOCK * blocks
        self._limit -= min(around, _MOST_SHARE_AROUND * self._limit)

    @property
    def elapsed(self) -> float:
        return computing_clock() - self._start

    def end_of(self, stage: float) -> Deadline:
        return Deadline(self._start + stage * self._limit)
