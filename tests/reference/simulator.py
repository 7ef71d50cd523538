"""A slow, plain simulator of docs/model.md, to which the kernel is held.

It was written from the rules, and shares nothing with the kernel but the loaded study.
"""

import math
import statistics
from collections import Counter
from typing import NamedTuple

from redalloc.model.study import Study
from tests.reference.chance import Chance
from tests.reference.history import History


class Sample(NamedTuple):
    histories: list[Counter[str]]
    # How often each rule acted.
    seen: Counter[str]

    @property
    def figures(self) -> set[str]:
        return set().union(*self.histories)

    def mean(self, figure: str) -> float:
        return statistics.fmean(history[figure] for history in self.histories)

    def se(self, figure: str) -> float:
        count = len(self.histories)
        mean = self.mean(figure)
        spread = sum((history[figure] - mean) ** 2 for history in self.histories)
        return math.sqrt(spread / count / (count - 1)) if count > 1 else 0.0


def simulate_plainly(study: Study, histories: int = 1000, seed: int = 1) -> Sample:
    """Play a study whose decisions are fixed: only once, if all its times are."""
    chance = Chance(study, seed)
    sample = Sample([], Counter())
    for _ in range(1 if chance.exact else histories):
        history = History(study, chance)
        sample.histories.append(history.play())
        sample.seen.update(+history.seen)
    return sample
