"""What the search, the tables and the pages ask of a decision.

A new kind gives its names, its `options`, its `words` and `fix`. The rest has defaults that suit
any short, ordered list of JSON values.

No two decisions may change the same key of the study file, and what `fix` changes must not depend
on another decision: the explorer writes a design's study by making each option's changes in turn.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self

from redalloc.model.blocks import Block
from redalloc.model.design import Counts
from redalloc.model.errors import Key
from redalloc.model.study import Study

if TYPE_CHECKING:
    from numpy.random import Generator


class Decision(ABC):
    # Its header in tables, such as `pumps.pm_interval`.
    name: str
    # Its label on the pages, such as `PM interval of pumps`.
    title: str
    # Where the study file leaves it open.
    key: Key
    # Where its value stands in a design's JSON: for a block's decision, below that block.
    path: tuple[str, ...]
    # Its values, in order. The first is taken where the decision makes no difference.
    options: Sequence[Any]
    # Whether tables give it a column.
    is_tabled: bool = True
    # What the pages call its `parts`, if it has any.
    parts_title: str = ""

    @abstractmethod
    def words(self, value: Any) -> str:
        """Return a value as part of a design's description, or nothing if it goes unsaid."""

    @property
    def is_open(self) -> bool:
        return len(self.options) > 1

    @property
    def kind_title(self) -> str:
        """What the pages call all the decisions of its kind, such as `PM intervals`."""
        return self.path[0].replace("_", " ").capitalize()

    def options_with(self, crews: int) -> Sequence[Any]:
        """Return the first few options, or all: those that differ with so many crews."""
        return self.options

    def promising_options(self) -> Sequence[Any]:
        """Return the options that the warm start should score."""
        return self.options

    def neighbours(self, value: Any) -> list[Any]:
        """Return the values that are one small step away."""
        place = self.options.index(value)
        return [self.options[near] for near in (place - 1, place + 1) if self._has(near)]

    def gene_ranges(self) -> list[range]:
        """Return the values that each of its genes can take. A fixed decision needs none."""
        return [range(len(self.options))] if self.is_open else []

    def encode(self, value: Any) -> Sequence[int]:
        return [self.options.index(value)] if self.is_open else []

    def decode(self, genes: Sequence[int]) -> Any:
        """Return a valid value for any genes within their ranges."""
        return self.options[genes[0] if genes else 0]

    def random_genes(self, random: "Generator", richness: float | None) -> list[int]:
        """Draw genes. A decision that buys more or less aims `richness` of the way up its range."""
        return [int(random.integers(len(self.options)))] if self.is_open else []

    def brief_words(self, value: Any) -> list[str]:
        """Return `words` in short pieces, for a narrow column."""
        words = self.words(value)
        return [words] if words else []

    def label(self, value: Any) -> str:
        """Return a value as it stands under its `title`: in a list to pick from, or on an axis."""
        return self.words(value) or "none"

    def change_words(self, before: Any, after: Any) -> str:
        """Describe the step between two different values."""
        return self.words(after) or f"no {self.name}"

    def cell(self, value: Any) -> str | float | None:
        """Return a value as it stands in a table."""
        return value

    def amount(self, value: Any) -> float | None:
        """Return a value as a count for the pages to plot and filter.

        None means that its values are not counts, so the pages go by their order and words.
        """
        return None

    def parts(self, value: Any) -> Mapping[str, int]:
        """Return what a value's `amount` is made of, by name, where that is of several things."""
        return {}

    def to_json(self, value: Any) -> Any:
        return value

    def from_json(self, written: Any) -> Any:
        return written

    def _has(self, place: int) -> bool:
        return 0 <= place < len(self.options)


class BlockDecision(Decision):
    """A decision within one block. A child takes all of a block's from the same parent."""

    @classmethod
    @abstractmethod
    def in_block(cls, study: Study, block: Block) -> Iterable[Self]:
        """Return the decisions of this kind that the block has, open or fixed."""

    @abstractmethod
    def fix(self, block: Block, value: Any) -> Block:
        """Return the block with this decision settled. A design acts through this alone."""


class SharedDecision(Decision):
    """A decision that belongs to no block."""

    @classmethod
    @abstractmethod
    def in_study(cls, study: Study) -> Iterable[Self]:
        """Return the decisions of this kind that the study has, open or fixed."""

    @abstractmethod
    def fix(self, study: Study, value: Any) -> Study:
        """Return the study with this decision settled. A design acts through this alone."""

    def json_beside(self, value: Any, units: Sequence[Counts]) -> Any:
        """Return `to_json` for a design that has these units in its blocks."""
        return self.to_json(value)


def random_count(random: "Generator", counts: range, richness: float | None) -> int:
    """Draw evenly over a range, or about `richness` of the way up it."""
    if richness is None:
        return int(random.integers(counts.start, counts.stop))
    return counts.start + int(random.binomial(len(counts) - 1, richness))
