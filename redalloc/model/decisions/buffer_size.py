"""How long a tank or a battery holds its rated flow."""

import dataclasses
from typing import TYPE_CHECKING, Self

from redalloc.model.decisions.base import SharedDecision, random_count
from redalloc.model.study import Study
from redalloc.model.time_units import describe_span

if TYPE_CHECKING:
    from numpy.random import Generator


class BufferSize(SharedDecision):
    kind_title = "Buffer sizes"

    def __init__(self, study: Study, buffer: str) -> None:
        self.name = f"buffers.{buffer}"
        self.title = f"Size of {buffer}"
        self.key = ("buffers", buffer, "holds")
        self.path = ("buffers", buffer)
        self.options = study.buffers[buffer].holds
        self._buffer = buffer
        self._time_unit = study.time_unit
        self._typed = study.typed

    @classmethod
    def in_study(cls, study: Study) -> list[Self]:
        return [cls(study, name) for name in study.buffers]

    def fix(self, study: Study, value: float) -> Study:
        settled = dataclasses.replace(study.buffers[self._buffer], holds=(value,))
        return dataclasses.replace(study, buffers={**study.buffers, self._buffer: settled})

    def random_genes(self, random: "Generator", richness: float | None) -> list[int]:
        return [random_count(random, range(len(self.options)), richness)] if self.is_open else []

    def words(self, value: float) -> str:
        return f"{self._buffer} of {self.label(value)}" if value else ""

    def brief_words(self, value: float) -> list[str]:
        return [self.label(value) if value else "none"]

    def label(self, value: float) -> str:
        if not value:
            return f"no {self._buffer}"
        return self._typed.find(self.key, value) or describe_span(value, self._time_unit)

    def change_words(self, before: float, after: float) -> str:
        return self.words(after) or self.label(after)
