"""Chromosomes: the genes of each block's decisions, and then those of each shared decision.

Any vector of numbers decodes to one valid design, and a design encodes to one chromosome.
"""

import itertools
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from redalloc.model.decisions.base import Decision
from redalloc.model.design import Choice, Design
from redalloc.model.space import DesignSpace

_CHOICES_KEPT = 100_000


class _Stretch:
    """The genes of some decisions that stand side by side."""

    def __init__(self, decisions: Sequence[Decision]) -> None:
        self._decisions = decisions
        ranges = [decision.gene_ranges() for decision in decisions]
        self.ranges = list(itertools.chain(*ranges))
        self.spans = _spans(list(map(len, ranges)))
        self.decode = lru_cache(_CHOICES_KEPT)(self._decode)
        self.encode = lru_cache(_CHOICES_KEPT)(self._encode)

    def _decode(self, genes: tuple[int, ...]) -> Choice:
        pairs = zip(self._decisions, self.spans, strict=True)
        return Choice(decision.decode(genes[span]) for decision, span in pairs)

    def _encode(self, values: tuple[Any, ...]) -> list[int]:
        pairs = zip(self._decisions, values, strict=True)
        return [gene for decision, value in pairs for gene in decision.encode(value)]


class Genes:
    """`groups` numbers the genes that are inherited together: a block's, or a shared decision's."""

    def __init__(self, space: DesignSpace) -> None:
        self.space = space
        self._stretches = [_Stretch(block.decisions) for block in space.blocks]
        self._stretches.append(_Stretch(space.shared))
        self._spans = _spans([len(stretch.ranges) for stretch in self._stretches])
        ranges = [each for stretch in self._stretches for each in stretch.ranges]
        self.lower = np.array([each.start for each in ranges])
        self.upper = np.array([each.stop - 1 for each in ranges])
        *blocks, shared = self._stretches
        sizes = [len(block.ranges) for block in blocks]
        sizes += [span.stop - span.start for span in shared.spans]
        self.group_count = len(sizes)
        self.groups = np.repeat(np.arange(len(sizes)), sizes)

    def decode(self, chromosomes: ArrayLike) -> list[Design]:
        genes = np.nan_to_num(np.atleast_2d(np.asarray(chromosomes, dtype=float)))
        designs = []
        for row in np.clip(np.rint(genes), self.lower, self.upper).astype(int).tolist():
            *choices, shared = [
                stretch.decode(tuple(row[span]))
                for stretch, span in zip(self._stretches, self._spans, strict=True)
            ]
            designs.append(self.space.nearest_design(choices, shared))
        return designs

    def encode(self, designs: Sequence[Design]) -> NDArray[np.int64]:
        rows = []
        for design in designs:
            pairs = zip(self._stretches, (*design.blocks, design.shared), strict=True)
            rows.append([gene for stretch, values in pairs for gene in stretch.encode(values)])
        table = np.array(rows, dtype=np.int64).reshape(-1, len(self.upper))
        return np.clip(table, self.lower, self.upper)


def _spans(sizes: list[int]) -> list[slice]:
    edges = itertools.accumulate(sizes, initial=0)
    return [slice(start, stop) for start, stop in itertools.pairwise(edges)]
