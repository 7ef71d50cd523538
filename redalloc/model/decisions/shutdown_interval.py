"""How often the whole plant is shut down."""

import dataclasses
from typing import Self

from redalloc.model.decisions.base import SharedDecision
from redalloc.model.decisions.intervals import Interval, IntervalDecision
from redalloc.model.study import Study


class ShutdownInterval(IntervalDecision, SharedDecision):
    kind_title = "Shutdown intervals"

    def __init__(self, study: Study, shutdown: str) -> None:
        self.name = f"shutdowns.{shutdown}"
        self.title = f"Interval of {shutdown}"
        self.key = ("shutdowns", shutdown, "interval")
        self.path = ("shutdowns", shutdown)
        self.options = study.shutdowns[shutdown].intervals
        self.event = shutdown
        self.time_unit = study.time_unit
        self.typed = study.typed

    @classmethod
    def in_study(cls, study: Study) -> list[Self]:
        return [cls(study, name) for name in study.shutdowns]

    def brief_words(self, value: Interval) -> list[str]:
        return [self.label(value) if value else "none"]

    def fix(self, study: Study, value: Interval) -> Study:
        settled = dataclasses.replace(study.shutdowns[self.event], intervals=(value,))
        return dataclasses.replace(study, shutdowns={**study.shutdowns, self.event: settled})
