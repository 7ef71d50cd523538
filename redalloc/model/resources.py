"""What repairs draw on beside the general crews: stocks of spares, and trades."""

import math
from dataclasses import dataclass

from redalloc.model.distributions import Distribution
from redalloc.model.records import Record

HOURS_IN_A_DAY = 24
DAYS_IN_A_WEEK = 7


@dataclass(frozen=True)
class Spare:
    """A stock that every mode which names it shares."""

    # The lowest and the highest stock level.
    stock: tuple[int, int]
    lead_time: Distribution
    price: float = 0.0
    # For each part of the stock level, per time unit.
    holding_cost: float = 0.0


@dataclass(frozen=True, eq=False)
class WorkingHours(Record):
    """A shift on each of the first `days` of the week, which starts on Monday at 00:00."""

    days: int
    # Hours after midnight. A shift that does not end later than it starts ends on the next day.
    start: float
    end: float

    @property
    def shift(self) -> float:
        """Its length in hours."""
        return (self.end - self.start) % HOURS_IN_A_DAY or HOURS_IN_A_DAY

    @property
    def share(self) -> float:
        """The share of a week that is worked."""
        return self.days * self.shift / (DAYS_IN_A_WEEK * HOURS_IN_A_DAY)

    def worked_in(self, hours: float) -> float:
        """Return the working hours among the first so many of the mission."""
        return self._worked_since_a_shift(hours - self.start) - self._worked_since_a_shift(
            -self.start
        )

    def _worked_since_a_shift(self, hours: float) -> float:
        whole_days = math.floor(hours / HOURS_IN_A_DAY)
        weeks, day = divmod(whole_days, DAYS_IN_A_WEEK)
        today = min(hours - whole_days * HOURS_IN_A_DAY, self.shift) if day < self.days else 0.0
        return (weeks * self.days + min(day, self.days)) * self.shift + today


@dataclass(frozen=True)
class Trade:
    """Crews with a queue of their own."""

    # The fewest and the most, or None for one for each unit that the trade may work on.
    crews: tuple[int, int] | None = (1, 1)
    # For each crew, per time unit.
    cost: float = 0.0
    call_out: Distribution | None = None
    # None is round the clock.
    hours: WorkingHours | None = None
