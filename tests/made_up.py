"""Decisions and a cost term that redalloc does not have, added through its lists alone."""

import dataclasses

import pytest

from redalloc.model.costs import COST_TERMS, Charge, CostTerm
from redalloc.model.decisions.base import BlockDecision, SharedDecision
from redalloc.model.decisions.kinds import BLOCK_DECISIONS, SHARED_DECISIONS
from redalloc.model.distributions import Distribution

STUDY = {
    "mission": 1000,
    "components": {
        "pump": {"mtbf": 200, "mttr": 10, "price": 100},
        "valve": {"mtbf": 900, "mttr": 4, "price": 20},
    },
    "blocks": {
        "pumps": {"choose": ["pump"], "count": {"min": 2, "max": 4}, "standby": {"dormancy": 1}},
        "valves": {"choose": ["valve"], "count": {"min": 1, "max": 3}},
    },
    "crews": {"min": 1, "max": 2},
    "costs": {"crew": 0.05},
    "search": {"population": 12, "generations": 6},
}
# What it costs to have parts delivered within each number of hours.
CONTRACTS = {48: 0, 12: 30, 2: 90}


class Delivery(SharedDecision):
    """The delay before every repair."""

    name = "delivery"
    title = "Delivery time"
    key = ("delivery",)
    path = ("contracts", "delivery")
    options = tuple(CONTRACTS)

    @classmethod
    def in_study(cls, study):
        return [cls()]

    def words(self, value):
        return f"parts within {value} h"

    def fix(self, study, value):
        delay = Distribution.of("exponential", mean=float(value))
        parts = {n: dataclasses.replace(p, delay=delay) for n, p in study.components.items()}
        return dataclasses.replace(study, components=parts)


class Readiness(BlockDecision):
    """Whether a block's waiting units are kept hot or cold."""

    path = ("readiness",)
    options = ("hot", "cold")

    def __init__(self, block):
        self.name = f"{block.name}.readiness"
        self.title = f"Readiness of {block.name}"
        self.key = ("blocks", block.name, "readiness")

    @classmethod
    def in_block(cls, study, block):
        return [cls(block)] if block.standby else []

    def words(self, value):
        return f"kept {value}"

    def fix(self, block, value):
        standby = dataclasses.replace(block.standby, dormancy=float(value == "hot"))
        return dataclasses.replace(block, standby=standby)


def contract_charges(study, crews):
    yield Charge(("contract",), CONTRACTS[study.components["pump"].delay.mean], 1)


@pytest.fixture(scope="module")
def made_up_decisions():
    additions = [
        (SHARED_DECISIONS, Delivery),
        (BLOCK_DECISIONS, Readiness),
        (COST_TERMS, CostTerm("contract", "Delivery contract", of_plant=contract_charges)),
    ]
    for members, addition in additions:
        members.append(addition)
    yield
    for members, addition in additions:
        members.remove(addition)
