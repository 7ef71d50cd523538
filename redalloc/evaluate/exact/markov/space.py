"""What a Markov chain needs to know of its states, however they are written down."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from redalloc.evaluate.exact.proof_tests import Turn
from redalloc.model.plant import PlantBlock


class Move(NamedTuple):
    """All that one event sets off: the faults that occur, and those whose repair starts.

    A fault is one way in which the units of one component in one block fail.
    """

    rate: float
    state: Any
    failed: tuple[int, ...]
    started: tuple[int, ...]


class Tested(NamedTuple):
    """What a proof test leaves, how many units it tests, and the faults whose repair starts."""

    state: Any
    units: int
    started: tuple[int, ...]


class Space(Protocol):
    """The states of some blocks of a plant, which have the crews to themselves."""

    blocks: Sequence[PlantBlock]
    # For each fault, the component that it stops and the mode that its repair is tallied under.
    components: list[str]
    sources: list[str]
    turns: Sequence[Turn]

    def first(self) -> Any: ...

    def moves(self, state: Any, ageing: bool) -> Iterator[Move]: ...

    def after_test(self, state: Any, turn: Turn) -> Tested: ...

    def fewest_states(self) -> int:
        """Return a quick, low estimate of how many states can be reached."""

    def down_blocks(self, state: Any) -> list[int]: ...

    def stopped(self, state: Any, block: int) -> dict[str, int]:
        """Return how many of a block's units are stopped, by cause."""

    def capacity(self, state: Any, block: int) -> float:
        """Return the summed capacity of a block's units that deliver."""

    def busy_crews(self, state: Any) -> int: ...
