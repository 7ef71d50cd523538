"""How many units of which components a block has."""

import dataclasses
import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Self

from redalloc.model import unit_counts
from redalloc.model.blocks import Block
from redalloc.model.decisions.base import BlockDecision, random_count
from redalloc.model.design import Counts
from redalloc.model.study import Study

if TYPE_CHECKING:
    from numpy.random import Generator

# Below 1, a random block tends to hold mostly one component, as good designs do.
_MIXING = 0.5
_TIMES = "\N{MULTIPLICATION SIGN}"


class Units(BlockDecision):
    """Its options can be too many to hold, so `every_option` yields them in place of `options`."""

    path = ("units",)
    parts_title = "Components"

    def __init__(self, study: Study, block: Block) -> None:
        self.name = block.name
        self.title = f"Units in {block.name}"
        self.key = ("blocks", block.name)
        self._block = block
        self._supply = unit_counts.supply(study, block.components)
        self._most = unit_counts.most_units(block, self._supply)

    @classmethod
    def in_block(cls, study: Study, block: Block) -> list[Self]:
        return [cls(study, block)]

    @property
    def is_open(self) -> bool:
        return self._block.units is None

    def every_option(self) -> Iterator[Counts]:
        """Yield each way to fill the block, fewest units first."""
        return unit_counts.unit_options(self._block, self._supply)

    def unmixed_options(self) -> Iterator[Counts]:
        return unit_counts.unit_options(dataclasses.replace(self._block, mix=False), self._supply)

    def fix(self, block: Block, value: Counts) -> Block:
        bought = self.to_json(value)
        return dataclasses.replace(
            block,
            components=tuple(bought),
            units=tuple(bought.values()),
            min_count=sum(value),
            max_count=sum(value),
            mix=True,
        )

    def neighbours(self, value: Counts) -> list[Counts]:
        """Add, drop or swap a unit, or swap all the units of one component."""
        if not self.is_open:
            return []
        places = range(len(value))
        changes = [{place: step} for place in places for step in (1, -1)]
        for source, target in itertools.permutations(places, 2):
            if value[source]:
                changes += [{source: -n, target: n} for n in sorted({1, value[source]})]
        changed = (
            tuple(count + change.get(place, 0) for place, count in enumerate(value))
            for change in changes
        )
        return [counts for counts in changed if self._allows(counts)]

    def gene_ranges(self) -> list[range]:
        return [range(most + 1) for most in self._most] if self.is_open else []

    def encode(self, value: Counts) -> Counts:
        return value if self.is_open else ()

    def decode(self, genes: Sequence[int]) -> Counts:
        return self._block.units or unit_counts.fitted(self._block, genes, self._most)

    def random_genes(self, random: "Generator", richness: float | None) -> list[int]:
        if not self.is_open:
            return []
        can_be_had = [most > 0 for most in self._most]
        shares = random.dirichlet([_MIXING] * len(can_be_had)) * can_be_had + 1e-12
        sizes = range(self._block.min_count, self._block.max_count + 1)
        total = random_count(random, sizes, richness)
        return random.multinomial(total, shares / shares.sum()).tolist()

    def words(self, value: Counts) -> str:
        return " + ".join(f"{n} {_TIMES} {name}" for name, n in self.to_json(value).items())

    def brief_words(self, value: Counts) -> list[str]:
        return [f"{count} x {name}" for name, count in self.to_json(value).items()]

    def change_words(self, before: Counts, after: Counts) -> str:
        old = self.to_json(before)
        new = self.to_json(after)
        steps = {name: new.get(name, 0) - old.get(name, 0) for name in old | new}
        return ", ".join(f"{step:+d} {name}" for name, step in steps.items() if step)

    def cell(self, value: Counts) -> str:
        return " + ".join(self.brief_words(value))

    def amount(self, value: Counts) -> int:
        return sum(value)

    def parts(self, value: Counts) -> dict[str, int]:
        return self.to_json(value)

    def to_json(self, value: Counts) -> dict[str, int]:
        counts = zip(self._block.components, value, strict=True)
        return {name: count for name, count in counts if count}

    def from_json(self, written: Mapping[str, int]) -> Counts:
        return tuple(written.get(name, 0) for name in self._block.components)

    def _allows(self, counts: Counts) -> bool:
        block = self._block
        return (
            all(0 <= count <= most for count, most in zip(counts, self._most, strict=True))
            and block.min_count <= sum(counts) <= block.max_count
            and (block.mix or max(counts) == sum(counts))
        )
