"""How much work a solution may take. It is counted, not timed, so every machine decides alike."""

from typing import NamedTuple

# In Monte Carlo events, as measured: one sum of products of curves, and each time in it.
_CURVE_WORK = 150
_TIME_WORK = 0.06
# The most numbers in one set of curves, which bounds the memory.
_MOST_NUMBERS = 40_000_000


class OutOfReach(Exception):
    """The renewal method cannot vouch for a result. The message says what is in the way."""

    def __init__(self, words: str, component: str | None = None) -> None:
        super().__init__(words, component)
        self.words = words
        self.component = component


class Allowance(NamedTuple):
    """The most work for solving a plant's units, and for combining them."""

    units: float
    combining: float


class Effort:
    """A running count of work, in units of about one plain Monte Carlo event."""

    def __init__(self, limit: float) -> None:
        self.limit = limit
        self.spent = 0.0

    def spend(self, work: float, cause: str) -> None:
        """Count some work, and raise `OutOfReach` with the cause if it passes the limit."""
        self.spent += work
        if self.spent > self.limit:
            raise OutOfReach(cause)

    def spend_on_curves(self, curves: int, times: int, cause: str, passes: int = 1) -> None:
        """Count the work of making so many curves, in so many passes over them."""
        if curves * times > _MOST_NUMBERS:
            raise OutOfReach(cause)
        self.spend(passes * curves * (_CURVE_WORK + _TIME_WORK * times), cause)
