"""How many general crews the plant has."""

import dataclasses
import itertools
from collections.abc import Sequence
from typing import TYPE_CHECKING, Self

from redalloc.model.decisions.base import SharedDecision, random_count
from redalloc.model.design import Counts
from redalloc.model.study import Study
from redalloc.model.trains import takes_crews

if TYPE_CHECKING:
    from numpy.random import Generator


class Crews(SharedDecision):
    """It always has one gene, the count itself. Unlimited crews follow the units, not that gene."""

    name = "crews"
    title = "Crews"
    key = ("crews",)
    path = ("crews",)
    options: range

    def __init__(self, study: Study) -> None:
        self._asked = study.crews
        fewest, most = study.crews or (0, 0)
        most_units = sum(block.max_count for block in study.blocks)
        # For each block's components, whether the general crews may work on their units.
        self._served = [
            [takes_crews(study.components, name) for name in block.components]
            for block in study.blocks
        ]
        self._serves_all = all(map(all, self._served))
        self.options = range(min(fewest, most_units), min(most, most_units) + 1)

    @classmethod
    def in_study(cls, study: Study) -> list[Self]:
        return [cls(study)]

    def options_for(self, units: int) -> range:
        """Return the counts that a search tries with so many units: never more than one each."""
        fewest, most = self._asked or (units, units)
        return range(min(fewest, units), min(most, units) + 1)

    def options_with_units(self, units: Sequence[Counts]) -> range:
        """Like `options_for`, but unlimited crews leave out the units that they never work on."""
        if self._asked or self._serves_all:
            return self.options_for(sum(map(sum, units)))
        served = map(itertools.compress, units, self._served)
        return self.options_for(sum(map(sum, served)))

    def fix(self, study: Study, value: int) -> Study:
        return study if study.crews is None else dataclasses.replace(study, crews=(value, value))

    def neighbours(self, value: int) -> list[int]:
        return [near for near in (value - 1, value + 1) if near in self.options]

    def gene_ranges(self) -> list[range]:
        return [self.options]

    def encode(self, value: int) -> list[int]:
        return [value]

    def decode(self, genes: Sequence[int]) -> int:
        return genes[0]

    def random_genes(self, random: "Generator", richness: float | None) -> list[int]:
        return [random_count(random, self.options, richness)]

    def words(self, value: int) -> str:
        if not value:
            return "no repair crew"
        return "1 crew" if value == 1 else f"{value:,} crews"

    def brief_words(self, value: int) -> list[str]:
        return [str(value)]

    def label(self, value: int) -> str:
        return f"{value:,}"

    def change_words(self, before: int, after: int) -> str:
        return f"crews: {after - before:+d}"

    def amount(self, value: int) -> int:
        return value
