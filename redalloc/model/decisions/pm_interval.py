"""How often a block's units get preventive maintenance."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Self

from redalloc.model.blocks import Block, Maintenance
from redalloc.model.decisions.base import BlockDecision
from redalloc.model.study import Study
from redalloc.model.time_units import describe_interval

# None is no PM.
Interval = float | None

_STEPS_FROM_NO_PM = 4


class PmInterval(BlockDecision):
    path = ("pm_interval",)
    kind_title = "PM intervals"

    def __init__(self, study: Study, block: Block) -> None:
        self.name = f"{block.name}.pm_interval"
        self.title = f"PM of {block.name}"
        self.key = ("blocks", block.name, "pm", "interval")
        self.options = block.pm.intervals
        self.is_tabled = block.pm != Maintenance()
        self._time_unit = study.time_unit
        self._lives = [study.components[name].life for name in block.components]

    @classmethod
    def in_block(cls, study: Study, block: Block) -> list[Self]:
        return [cls(study, block)]

    def fix(self, block: Block, value: Interval) -> Block:
        return dataclasses.replace(block, pm=dataclasses.replace(block.pm, intervals=(value,)))

    def options_with(self, crews: int) -> Sequence[Interval]:
        """With no crew there is no PM, so the interval makes no difference."""
        return self.options if crews else self.options[:1]

    def promising_options(self) -> Sequence[Interval]:
        """PM gains nothing for units that do not age."""
        ageless = all(life.simplest().family == "exponential" for life in self._lives)
        return [None] if ageless and None in self.options else self.options

    def neighbours(self, value: Interval) -> list[Interval]:
        """No PM stands next to the longest interval, and is one step from every other."""
        ascending = sorted(self.options, key=lambda interval: interval or math.inf)
        place = ascending.index(value)
        steps = ascending[max(place - 1, 0) : place + 2]
        if None in ascending:
            steps.append(None)
        if value is None:
            steps += ascending[:: max(len(ascending) // _STEPS_FROM_NO_PM, 1)]
        return [step for step in dict.fromkeys(steps) if step != value]

    def words(self, value: Interval) -> str:
        return f"PM every {describe_interval(value, self._time_unit)}" if value else ""

    def brief_words(self, value: Interval) -> list[str]:
        return [f"PM {describe_interval(value, self._time_unit)}"] if value else []

    def label(self, value: Interval) -> str:
        return describe_interval(value, self._time_unit) if value else "no PM"

    def change_words(self, before: Interval, after: Interval) -> str:
        return self.words(after) or "no PM"
