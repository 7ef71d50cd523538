"""A design: every decision of a study fixed."""

from typing import NamedTuple


class Choice(NamedTuple):
    """One block's decisions: a count for each of its components, and its PM interval."""

    units: tuple[int, ...]
    interval: float | None = None


class Design(NamedTuple):
    """`crews` is always a number: `unlimited` has become one crew a unit."""

    blocks: tuple[Choice, ...]
    crews: int

    @property
    def unit_count(self) -> int:
        return sum(sum(choice.units) for choice in self.blocks)
