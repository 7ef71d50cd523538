"""Small steps from a design, and designs drawn at random."""

from functools import lru_cache

import numpy as np

from redalloc.model.design import Choice, Design
from redalloc.search.genetic.genes import Genes

_CHOICES_KEPT = 100_000


class Moves:
    def __init__(self, genes: Genes) -> None:
        self.genes = genes
        self.space = genes.space
        self.in_block = lru_cache(_CHOICES_KEPT)(self._in_block)

    def replaced(self, design: Design, index: int, choice: Choice) -> Design:
        choices = (*design.blocks[:index], choice, *design.blocks[index + 1 :])
        return self.space.nearest_design(choices, design.shared)

    def in_shared(self, design: Design, place: int) -> list[Design]:
        """Return the other designs that are one step away in a shared decision."""
        shared = list(design.shared)
        found = []
        for value in self.space.shared[place].neighbours(design.shared[place]):
            shared[place] = value
            found.append(self.space.nearest_design(design.blocks, shared))
        return [other for other in found if other != design]

    def in_all_shared(self, design: Design) -> list[Design]:
        places = range(len(design.shared))
        return [other for place in places for other in self.in_shared(design, place)]

    def one_step(self, design: Design, random: np.random.Generator) -> Design:
        """Change one block, or one shared decision, at random."""
        blocks = len(design.blocks)
        for index in random.permutation(blocks + len(design.shared)).tolist():
            if index >= blocks:
                if others := self.in_shared(design, index - blocks):
                    return others[random.integers(len(others))]
            elif choices := self.in_block(index, design.blocks[index]):
                return self.replaced(design, index, choices[random.integers(len(choices))])
        return design

    def cheap_to_rich(self, count: int, random: np.random.Generator) -> list[Design]:
        """Draw designs that run from the fewest units and crews to the most."""
        return [self.drawn(random, richness) for richness in np.linspace(0, 1, count)]

    def drawn(self, random: np.random.Generator, richness: float | None = None) -> Design:
        """Draw a design: evenly over each count's range, or about `richness` of the way up it."""
        in_blocks = (decision for block in self.space.blocks for decision in block.decisions)
        chromosome = [
            gene
            for decision in (*in_blocks, *self.space.shared)
            for gene in decision.random_genes(random, richness)
        ]
        (design,) = self.genes.decode(chromosome)
        return design

    def _in_block(self, index: int, choice: Choice) -> list[Choice]:
        return self.space.blocks[index].neighbours(choice)
