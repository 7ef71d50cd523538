"""What shared decisions between whole numbers have in common."""

from typing import TYPE_CHECKING

from redalloc.model.decisions.base import SharedDecision, random_count

if TYPE_CHECKING:
    from numpy.random import Generator


class CountDecision(SharedDecision):
    """More of it buys availability."""

    options: range

    def random_genes(self, random: "Generator", richness: float | None) -> list[int]:
        return [random_count(random, range(len(self.options)), richness)] if self.is_open else []

    def brief_words(self, value: int) -> list[str]:
        return [str(value)]

    def label(self, value: int) -> str:
        return f"{value:,}"

    def amount(self, value: int) -> int:
        return value
