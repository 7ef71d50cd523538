"""How often a block's units get preventive maintenance."""

import dataclasses
from collections.abc import Sequence
from typing import Self

from redalloc.model.blocks import Block, Maintenance
from redalloc.model.decisions.base import BlockDecision
from redalloc.model.decisions.intervals import Interval, IntervalDecision
from redalloc.model.study import Study
from redalloc.model.time_units import describe_interval
from redalloc.model.trains import unit_modes


class PmInterval(IntervalDecision, BlockDecision):
    path = ("pm_interval",)
    kind_title = "PM intervals"
    event = "PM"
    _describe = staticmethod(describe_interval)

    def __init__(self, study: Study, block: Block) -> None:
        self.name = f"{block.name}.pm_interval"
        self.title = f"PM of {block.name}"
        self.key = ("blocks", block.name, "pm", "interval")
        self.options = block.pm.intervals
        self.is_tabled = block.pm != Maintenance()
        self.time_unit = study.time_unit
        self.typed = study.typed
        components = study.components
        self._modes = [mode for name in block.components for mode in unit_modes(components, name)]
        self._by_a_trade = any(components[name].trade for name in block.components)

    @classmethod
    def in_block(cls, study: Study, block: Block) -> list[Self]:
        return [cls(study, block)]

    def fix(self, block: Block, value: Interval) -> Block:
        return dataclasses.replace(block, pm=dataclasses.replace(block.pm, intervals=(value,)))

    def options_with(self, crews: int) -> Sequence[Interval]:
        """With nobody to do it there is no PM, so the interval makes no difference."""
        return self.options if crews or self._by_a_trade else self.options[:1]

    def promising_options(self) -> Sequence[Interval]:
        """PM gains nothing for units that do not age, unless it finds hidden failures."""
        ageless = all(mode.life.simplest().family == "exponential" for mode in self._modes)
        is_useless = ageless and not any(mode.keys.hidden for mode in self._modes)
        return [None] if is_useless and None in self.options else self.options
