"""Small steps from a design, and designs drawn at random."""

import itertools
from functools import lru_cache

import numpy as np

from redalloc.model import space
from redalloc.model.design import Choice, Design
from redalloc.search.genetic.genes import Genes


class Moves:
    def __init__(self, genes: Genes) -> None:
        self.genes, self._study = genes, genes.study
        supply = space.supply(genes.study)
        self._most = [space.most_units(block, supply) for block in genes.study.blocks]
        self.in_block = lru_cache(maxsize=100_000)(self._in_block)

    def replaced(self, design: Design, index: int, choice: Choice) -> Design:
        return self.genes.repair(
            (*design.blocks[:index], choice, *design.blocks[index + 1 :]), design.crews
        )

    def in_crews(self, design: Design) -> list[Design]:
        options = space.crew_options(self._study, design.unit_count)
        return [
            self.genes.repair(design.blocks, n)
            for n in (design.crews - 1, design.crews + 1)
            if n in options
        ]

    def one_step(self, design: Design, random: np.random.Generator) -> Design:
        """Change one block, or the crews, at random."""
        for index in random.permutation(len(design.blocks) + 1).tolist():
            if index == len(design.blocks):
                if others := self.in_crews(design):
                    return others[random.integers(len(others))]
            elif choices := self.in_block(index, design.blocks[index]):
                return self.replaced(design, index, choices[random.integers(len(choices))])
        return design

    def cheap_to_rich(self, count: int, random: np.random.Generator) -> list[Design]:
        """Draw designs that run from the fewest units and crews to the most."""
        return [self.drawn(random, richness) for richness in np.linspace(0, 1, count)]

    def drawn(self, random: np.random.Generator, richness: float | None = None) -> Design:
        """Draw a design: evenly over each count's range, or about `richness` of the way up it."""

        def between(fewest: int, most: int) -> int:
            if richness is None:
                return int(random.integers(fewest, most + 1))
            return fewest + int(random.binomial(most - fewest, richness))

        chromosome: list[int] = []
        for block, most in zip(self._study.blocks, self._most, strict=True):
            if block.units is None:
                shares = random.dirichlet(np.full(len(most), 0.5)) * np.sign(most) + 1e-12
                total = between(block.min_count, block.max_count)
                chromosome += random.multinomial(total, shares / shares.sum()).tolist()
            if len(block.pm.intervals) > 1:
                chromosome.append(int(random.integers(len(block.pm.intervals))))
        return self.genes.decode(
            [*chromosome, between(self.genes.lower[-1], self.genes.upper[-1])]
        )[0]

    def _in_block(self, index: int, choice: Choice) -> list[Choice]:
        """Add, drop or swap a unit, swap all of one component, or take one step of PM."""
        block, most, units = self._study.blocks[index], self._most[index], choice.units
        places = range(len(units) if block.units is None else 0)
        changes = [{place: step} for place in places for step in (1, -1)]
        changes += [
            {source: -count, target: count}
            for source, target in itertools.permutations(places, 2)
            if units[source]
            for count in sorted({1, units[source]})
        ]
        found = []
        for change in changes:
            counts = tuple(count + change.get(place, 0) for place, count in enumerate(units))
            fits = all(0 <= count <= limit for count, limit in zip(counts, most, strict=True))
            if (
                fits
                and block.min_count <= sum(counts) <= block.max_count
                and (block.mix or max(counts) == sum(counts))
            ):
                found.append(Choice(counts, choice.interval))
        # No PM stands next to the longest interval, and is one step from every other.
        ladder = sorted(block.pm.intervals, key=lambda interval: interval or np.inf)
        at = ladder.index(choice.interval)
        steps = [*ladder[max(at - 1, 0) : at + 2], *ladder[-1:] * (ladder[-1] is None)]
        if choice.interval is None:
            steps += ladder[:: max(len(ladder) // 4, 1)]
        return found + [
            Choice(units, step) for step in dict.fromkeys(steps) if step != choice.interval
        ]
