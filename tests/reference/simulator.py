"""A slow, plain simulator of docs/model.md, to which the kernel is held.

It was written from the rules, and shares nothing with the kernel but the loaded study.
"""

import math
from collections import Counter
from typing import NamedTuple

from redalloc.model.study import Study
from tests.reference.chance import Chance
from tests.reference.history import History
from tests.reference.ledger import Figures
from tests.reference.rules import STEPS, close_waits

MOST_STEPS_IN_AN_INSTANT = 1000


class EndlessInstant(Exception):
    """The rules never let time move on."""


class Sample(NamedTuple):
    histories: list[Figures]
    # For each figure that is a mean over some events, how many each history had.
    events: list[Figures]
    # How often each rule acted.
    seen: Counter[str]

    @property
    def figures(self) -> set[str]:
        return set().union(*self.histories)

    def weights(self, figure: str) -> list[float]:
        """Return what each history adds to the divisor of a figure."""
        counts = [events[figure] for events in self.events]
        return counts if any(counts) else [1] * len(counts)

    def mean(self, figure: str) -> float:
        return math.fsum(history[figure] for history in self.histories) / sum(self.weights(figure))

    def se(self, figure: str) -> float:
        count = len(self.histories)
        mean = self.mean(figure)
        weights = self.weights(figure)
        pairs = zip(self.histories, weights, strict=True)
        spread = sum((history[figure] - mean * weight) ** 2 for history, weight in pairs)
        return math.sqrt(spread * count / (count - 1)) / sum(weights) if count > 1 else 0.0


def simulate_plainly(study: Study, histories: int = 1000, seed: int = 1) -> Sample:
    """Play a study whose decisions are fixed: only once, if all its times are."""
    chance = Chance(study, seed)
    sample = Sample([], [], Counter())
    for _ in range(1 if chance.exact else histories):
        history = History(study, chance)
        sample.histories.append(_play(history))
        sample.events.append(history.ledger.events)
        sample.seen.update(+history.seen)
    return sample


def _play(history: History) -> Figures:
    mission = history.chance.number(history.study.mission)
    while history.horizon < mission:
        _play_instant(history)
        history.move_on(min(history.next_instant(), mission))
    close_waits(history)
    return history.ledger.figures


def _play_instant(history: History) -> None:
    """Take the first step that has anything to do, until none has."""
    for _ in range(MOST_STEPS_IN_AN_INSTANT):
        if not any(step(history) for step in STEPS):
            return
        history.note_stops()
    raise EndlessInstant(history.now)
