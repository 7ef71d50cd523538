"""A design: a value for every decision of a study."""

from collections.abc import Hashable
from typing import Any, NamedTuple

# A count for each of a block's components, in file order.
Counts = tuple[int, ...]


class Choice(tuple[Any, ...]):
    """A value for each of one block's decisions, in the order of their list: the units first."""

    __slots__ = ()

    @property
    def units(self) -> Counts:
        return self[0]

    @property
    def settings(self) -> tuple[Hashable, ...]:
        """The values of all its decisions but the units."""
        return self[1:]

    def with_value(self, place: int, value: Hashable) -> "Choice":
        return Choice((*self[:place], value, *self[place + 1 :]))


class Design(NamedTuple):
    """`shared` has a value for each decision that belongs to no block: the crews first."""

    blocks: tuple[Choice, ...]
    shared: tuple[Any, ...]

    @property
    def crews(self) -> int:
        """Always a number: `unlimited` has become one crew for each unit."""
        return self.shared[0]

    @property
    def settings(self) -> tuple[Hashable, ...]:
        """The values of all the shared decisions but the crews."""
        return self.shared[1:]

    @property
    def units(self) -> list[Counts]:
        return [choice.units for choice in self.blocks]

    @property
    def unit_count(self) -> int:
        return sum([sum(choice.units) for choice in self.blocks])
