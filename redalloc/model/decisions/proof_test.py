"""How often a block's units are tested for hidden failures."""

import dataclasses
from typing import Self

from redalloc.model.blocks import Block, ProofTest
from redalloc.model.decisions.base import BlockDecision
from redalloc.model.decisions.intervals import Interval, IntervalDecision
from redalloc.model.study import Study


class ProofTestInterval(IntervalDecision, BlockDecision):
    path = ("test_interval",)
    kind_title = "Test intervals"
    event = "test"

    def __init__(self, study: Study, block: Block, test: ProofTest) -> None:
        self.name = f"{block.name}.test_interval"
        self.title = f"Test of {block.name}"
        self.key = ("blocks", block.name, "test", "interval")
        self.options = test.intervals
        self.time_unit = study.time_unit
        self.typed = study.typed

    @classmethod
    def in_block(cls, study: Study, block: Block) -> list[Self]:
        return [cls(study, block, block.test)] if block.test else []

    def fix(self, block: Block, value: Interval) -> Block:
        assert block.test is not None
        return dataclasses.replace(block, test=dataclasses.replace(block.test, intervals=(value,)))
