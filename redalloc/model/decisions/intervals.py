"""What all decisions on how often something is done have in common."""

import math

from redalloc.model.decisions.base import Decision
from redalloc.model.time_units import describe_span
from redalloc.model.typed import TypedTexts

# None is never.
Interval = float | None

_STEPS_FROM_NEVER = 4


class IntervalDecision(Decision):
    # What is done, such as `PM`.
    event: str
    time_unit: str
    typed: TypedTexts = TypedTexts()
    _describe = staticmethod(describe_span)

    def neighbours(self, value: Interval) -> list[Interval]:
        """Never stands next to the longest interval, and is one step from every other."""
        ascending = sorted(self.options, key=lambda interval: interval or math.inf)
        place = ascending.index(value)
        steps = ascending[max(place - 1, 0) : place + 2]
        if None in ascending:
            steps.append(None)
        if value is None:
            steps += ascending[:: max(len(ascending) // _STEPS_FROM_NEVER, 1)]
        return [step for step in dict.fromkeys(steps) if step != value]

    def words(self, value: Interval) -> str:
        return f"{self.event} every {self.label(value)}" if value else ""

    def brief_words(self, value: Interval) -> list[str]:
        return [f"{self.event} {self.label(value)}"] if value else []

    def label(self, value: Interval) -> str:
        if not value:
            return f"no {self.event}"
        return self.typed.find(self.key, value) or self._describe(value, self.time_unit)

    def change_words(self, before: Interval, after: Interval) -> str:
        return self.words(after) or self.label(after)
