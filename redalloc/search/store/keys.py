"""Cache keys: a digest of all that decides an outcome, and of nothing else."""

import dataclasses
import hashlib
import json
from functools import lru_cache
from typing import Any

from redalloc.evaluate.evaluator import Request
from redalloc.evaluate.rules import active_interval
from redalloc.model.components import Component
from redalloc.model.distributions import Distribution
from redalloc.model.study import Study

# Raise this with any change to an evaluator that alters an outcome. Older entries stay unused.
KERNEL_VERSION = 1

_NOT_PHYSICS = ("price", "repair_cost", "pm_cost", "max_units", "attributes", "uncertain")


class Keys:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._block = lru_cache(maxsize=50_000)(self._block_digest)
        self._common = _digest(
            KERNEL_VERSION,
            study.time_unit,
            float(study.mission),
            study.age_while_down,
            study.demand,
            float(study.costs.discount_rate),
            [(gate.need, gate.inputs) for gate in study.logic.gates],
        )

    def of(self, job: Request) -> bytes:
        design = job.design
        blocks = [
            self._block(index, choice.units, active_interval(self._study, design, index))
            for index, choice in enumerate(design.blocks)
        ]
        run = (
            "exact"
            if job.method == "exact"
            else f"{job.method} {job.seed} {job.first} {job.histories}"
        )
        text = f"{min(design.crews, design.unit_count)} {run}".encode()
        return hashlib.blake2b(b"".join([self._common, *blocks, text]), digest_size=20).digest()

    def _block_digest(self, index: int, counts: tuple[int, ...], interval: float | None) -> bytes:
        block, parts = self._study.blocks[index], self._study.components
        units = [
            (_physics(parts[n]), c) for n, c in zip(block.components, counts, strict=True) if c
        ]
        standby = block.standby and dataclasses.astuple(block.standby)
        pm = interval and (
            float(interval),
            block.pm.clock,
            block.pm.stagger,
            block.pm.only_if_redundant,
        )
        return _digest(block.name, units, block.need, standby, pm)


def _physics(part: Component) -> dict[str, Any]:
    values = {name: value for name, value in vars(part).items() if name not in _NOT_PHYSICS}
    return {
        name: (value.family, value.standard()) if isinstance(value, Distribution) else value
        for name, value in values.items()
    }


def _digest(*values: Any) -> bytes:
    return hashlib.blake2b(json.dumps(values).encode(), digest_size=20).digest()
