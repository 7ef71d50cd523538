"""How many crews a trade has."""

import dataclasses
import itertools
from collections.abc import Sequence
from typing import Any

from redalloc.model.decisions.base import SharedDecision
from redalloc.model.decisions.counts import CountDecision
from redalloc.model.design import Counts
from redalloc.model.study import Study
from redalloc.model.trains import takes_crews


class _OfATrade(SharedDecision):
    kind_title = "Trades"

    def __init__(self, trade: str) -> None:
        self.name = f"trades.{trade}"
        self.title = f"Crews of {trade}"
        self.key = ("trades", trade, "crews")
        self.path = ("trades", trade)
        self._trade = trade

    @classmethod
    def in_study(cls, study: Study) -> list[Any]:
        return [
            TradeCrews(name, *trade.crews) if trade.crews else UnlimitedCrews(study, name)
            for name, trade in study.trades.items()
        ]


class TradeCrews(_OfATrade, CountDecision):
    def __init__(self, trade: str, fewest: int, most: int) -> None:
        super().__init__(trade)
        self.options = range(fewest, most + 1)

    def fix(self, study: Study, value: int) -> Study:
        settled = dataclasses.replace(study.trades[self._trade], crews=(value, value))
        return dataclasses.replace(study, trades={**study.trades, self._trade: settled})

    def words(self, value: int) -> str:
        return f"{value or 'no'} {self._trade} crew" + "s" * (value > 1)

    def change_words(self, before: int, after: int) -> str:
        return f"{self._trade} crews: {after - before:+d}"


class UnlimitedCrews(_OfATrade):
    """There is nothing to decide. A design's JSON gives the number that its units come to."""

    options = (None,)
    is_tabled = False

    def __init__(self, study: Study, trade: str) -> None:
        super().__init__(trade)
        self._served = [
            [takes_crews(study.components, name, trade) for name in block.components]
            for block in study.blocks
        ]

    def fix(self, study: Study, value: None) -> Study:
        return study

    def words(self, value: None) -> str:
        return ""

    def label(self, value: None) -> str:
        return "unlimited"

    def json_beside(self, value: None, units: Sequence[Counts]) -> int:
        return sum(map(sum, map(itertools.compress, units, self._served)))

    def from_json(self, written: int) -> None:
        return None
