"""Discrete pymoo operators. Rounded real ones almost never move a gene that runs from 0 to 3."""

from collections.abc import Container
from typing import Any

import numpy as np
from pymoo.core.crossover import Crossover
from pymoo.core.duplicate import DuplicateElimination
from pymoo.core.mutation import Mutation
from pymoo.core.repair import Repair
from pymoo.core.sampling import Sampling

from redalloc.model.design import Design
from redalloc.search.genetic.genes import Genes
from redalloc.search.genetic.moves import Moves

_ANOTHER_STEP = 0.35


class RandomDesigns(Sampling):
    def __init__(self, moves: Moves) -> None:
        super().__init__()
        self._moves = moves

    def _do(
        self, problem: Any, n_samples: int, *_: Any, random_state: Any = None, **__: Any
    ) -> Any:
        return self._moves.genes.encode([self._moves.drawn(random_state) for _ in range(n_samples)])


class BlockCrossover(Crossover):
    """Each block, with all its decisions, comes whole from one parent or the other."""

    def __init__(self, genes: Genes) -> None:
        super().__init__(n_parents=2, n_offsprings=2)
        self._genes = genes

    def _do(self, problem: Any, X: Any, *_: Any, random_state: Any = None, **__: Any) -> Any:
        swapped = random_state.random((X.shape[1], self._genes.group_count)) < 0.5
        return np.where(swapped[:, self._genes.groups], X[::-1], X)


class StepMutation(Mutation):
    """Take one small step, and sometimes more."""

    def __init__(self, moves: Moves) -> None:
        super().__init__()
        self._moves = moves

    def _do(self, problem: Any, X: Any, *_: Any, random_state: Any = None, **__: Any) -> Any:
        designs = self._moves.genes.decode(X)
        for place, steps in enumerate(random_state.geometric(1 - _ANOTHER_STEP, len(designs))):
            for _step in range(steps):
                designs[place] = self._moves.one_step(designs[place], random_state)
        return self._moves.genes.encode(designs)


class Canonical(Repair):
    def __init__(self, genes: Genes) -> None:
        super().__init__()
        self._genes = genes

    def _do(self, problem: Any, X: Any, **_: Any) -> Any:
        return self._genes.encode(self._genes.decode(X))


class Unseen(DuplicateElimination):
    """Drop the designs in `seen` too. pymoo's own test forgets earlier generations."""

    def __init__(self, genes: Genes, seen: Container[Design]) -> None:
        super().__init__()
        self._genes = genes
        self._seen = seen

    def _do(self, pop: Any, other: Any, is_duplicate: Any) -> Any:
        chromosomes = [each.X.tobytes() for each in pop]
        if other is not None:
            taken = {each.X.tobytes() for each in other}
            return np.array([chromosome in taken for chromosome in chromosomes])
        first = {chromosome: place for place, chromosome in reversed(list(enumerate(chromosomes)))}
        designs = self._genes.decode(pop.get("X"))
        return np.array(
            [
                first[c] != place or designs[place] in self._seen
                for place, c in enumerate(chromosomes)
            ]
        )
