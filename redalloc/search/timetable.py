"""A search's time limit, shared out among its stages."""

import math
from typing import NamedTuple

from redalloc.evaluate.kernel.runtime.compiling import computing_clock

# The shares of the limit by which each stage ends. The rest is for starting up and writing.
SCORING = 0.35
SEARCHING = 0.58
RACING = 0.63
CONFIRMING = 0.9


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
    def __init__(self, limit: float | None) -> None:
        self._start = computing_clock()
        self._limit = limit or math.inf

    @property
    def elapsed(self) -> float:
        return computing_clock() - self._start

    def end_of(self, stage: float) -> Deadline:
        return Deadline(self._start + stage * self._limit)
