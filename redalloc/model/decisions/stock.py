"""How many of a spare the plant keeps."""

import dataclasses
from typing import Self

from redalloc.model.decisions.counts import CountDecision
from redalloc.model.study import Study


class Stock(CountDecision):
    kind_title = "Stocks"

    def __init__(self, study: Study, spare: str) -> None:
        self.name = f"stock.{spare}"
        self.title = f"Stock of {spare}"
        self.key = ("spares", spare, "stock")
        self.path = ("stock", spare)
        lowest, highest = study.spares[spare].stock
        self.options = range(lowest, highest + 1)
        self._spare = spare

    @classmethod
    def in_study(cls, study: Study) -> list[Self]:
        return [cls(study, name) for name in study.spares]

    def fix(self, study: Study, value: int) -> Study:
        settled = dataclasses.replace(study.spares[self._spare], stock=(value, value))
        return dataclasses.replace(study, spares={**study.spares, self._spare: settled})

    def words(self, value: int) -> str:
        return f"{value:,} spare {self._spare}" if value else f"no spare {self._spare}"

    def change_words(self, before: int, after: int) -> str:
        return f"spare {self._spare}: {after - before:+d}"
