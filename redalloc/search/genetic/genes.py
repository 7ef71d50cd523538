"""Chromosomes: a count for each component of an open block, each open PM interval, and the crews.

Any vector of numbers decodes to one valid design, and a design encodes to one chromosome.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from redalloc.model import space
from redalloc.model.blocks import Block
from redalloc.model.design import Choice, Design
from redalloc.model.space import Units
from redalloc.model.study import Study


class Genes:
    """`owners` gives each gene's block. The last gene, the crews, counts as a block of its own."""

    def __init__(self, study: Study) -> None:
        self.study, self._supply = study, space.supply(study)
        self._reserve = space.first_assignment(study)
        self._choice = lru_cache(maxsize=100_000)(self._decode_block)
        self._genes = lru_cache(maxsize=100_000)(self._encode_block)
        self._spans: list[slice] = []
        upper: list[int] = []
        for block in study.blocks:
            start = len(upper)
            if block.units is None:
                upper += space.most_units(block, self._supply)
            if len(block.pm.intervals) > 1:
                upper.append(len(block.pm.intervals) - 1)
            self._spans.append(slice(start, len(upper)))
        crews = study.crews or (0, 0)
        most_units = sum(block.max_count for block in study.blocks)
        self.upper = np.array([*upper, min(crews[1], most_units)])
        self.lower = np.array([0] * len(upper) + [min(crews[0], most_units)])
        sizes = [span.stop - span.start for span in self._spans]
        self.owners = np.repeat(np.arange(len(sizes) + 1), [*sizes, 1])

    def decode(self, chromosomes: ArrayLike) -> list[Design]:
        genes = np.nan_to_num(np.atleast_2d(np.asarray(chromosomes, dtype=float)))
        rows = np.clip(np.rint(genes), self.lower, self.upper).astype(int).tolist()
        return [
            self.repair(
                [self._choice(i, tuple(row[span])) for i, span in enumerate(self._spans)], row[-1]
            )
            for row in rows
        ]

    def encode(self, designs: Sequence[Design]) -> NDArray[np.int64]:
        rows = [
            [
                gene
                for index, choice in enumerate(design.blocks)
                for gene in self._genes(index, choice)
            ]
            + [design.crews]
            for design in designs
        ]
        return np.clip(
            np.array(rows, dtype=np.int64).reshape(-1, len(self.upper)), self.lower, self.upper
        )

    def repair(self, choices: Sequence[Choice], crews: int) -> Design:
        """Make valid blocks into a canonical design: within the supply, and with crews that fit."""
        if self._supply and not self._is_supplied(choices):
            choices = self._rationed(choices)
        options = space.crew_options(self.study, sum([sum(choice.units) for choice in choices]))
        crews = min(max(crews, options[0]), options[-1])
        if not crews:
            choices = [
                Choice(c.units, b.pm.intervals[0])
                for c, b in zip(choices, self.study.blocks, strict=True)
            ]
        return Design(tuple(choices), crews)

    def _decode_block(self, index: int, genes: tuple[int, ...]) -> Choice:
        block = self.study.blocks[index]
        interval = block.pm.intervals[genes[-1] if len(block.pm.intervals) > 1 else 0]
        most = space.most_units(block, self._supply)
        return Choice(block.units or _fitted(block, genes[: len(block.components)], most), interval)

    def _encode_block(self, index: int, choice: Choice) -> tuple[int, ...]:
        block = self.study.blocks[index]
        counts = choice.units if block.units is None else ()
        if len(block.pm.intervals) > 1:
            return (*counts, block.pm.intervals.index(choice.interval))
        return counts

    def _is_supplied(self, choices: Sequence[Choice]) -> bool:
        used = _usage(self.study.blocks, [choice.units for choice in choices])
        return all(used[name] <= most for name, most in self._supply.items())

    def _rationed(self, choices: Sequence[Choice]) -> list[Choice]:
        """Serve the blocks in file order, holding back enough for each later one to be built."""
        held = _usage(self.study.blocks, self._reserve)
        left: Mapping[str, int] = {name: most - held[name] for name, most in self._supply.items()}
        rationed = []
        for block, choice, reserve in zip(self.study.blocks, choices, self._reserve, strict=True):
            left = space.take(left, block, tuple(-count for count in reserve))
            units = block.units or _fitted(block, choice.units, space.most_units(block, left))
            left = space.take(left, block, units)
            rationed.append(Choice(units, choice.interval))
        return rationed


def _usage(blocks: Sequence[Block], units: Sequence[Units]) -> Counter[str]:
    used: Counter[str] = Counter()
    for block, counts in zip(blocks, units, strict=True):
        used.update(dict(zip(block.components, counts, strict=True)))
    return used


def _fitted(block: Block, wanted: Units, most: Units) -> Units:
    """Return the valid counts nearest to those wanted. Ties go to the earlier component."""
    places = range(len(wanted))
    if not block.mix:
        best = max((i for i in places if most[i] >= block.min_count), key=wanted.__getitem__)
        total = min(max(sum(wanted), block.min_count), block.max_count, most[best])
        return tuple(total * (place == best) for place in places)
    counts = list(map(min, wanted, most))
    total = sum(counts)
    if total > block.max_count:
        shares = [count * block.max_count / total for count in counts]
        counts = list(map(int, shares))
        for place in sorted(places, key=lambda i: counts[i] - shares[i])[
            : block.max_count - sum(counts)
        ]:
            counts[place] += 1
    for place in sorted(places, key=lambda i: -wanted[i]):
        counts[place] += min(max(block.min_count - sum(counts), 0), most[place] - counts[place])
    return tuple(counts)
