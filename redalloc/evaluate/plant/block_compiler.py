"""One block's records for the kernel. A search meets each choice many times, so they are kept."""

import hashlib
import json
import math
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.plant.quantiles import QuantileTables
from redalloc.evaluate.plant.workload import Workload, unit_workload
from redalloc.evaluate.rules import has_standby, is_repaired, running_units, shock_name
from redalloc.model.components import Component
from redalloc.model.distributions import Distribution
from redalloc.model.study import Study
from redalloc.model.time_units import HOURS

_NO_TIME = Distribution.of("fixed", value=0.0)
_COPY_STEP = 0xD1B54A32D192ED03


class BlockPart(NamedTuple):
    """`names` and `shocks` have an entry for each unit. `basic` says that `run_basic` will do."""

    units: bytes
    laws: bytes
    node: bytes
    names: list[str]
    shocks: list[tuple[str, ...] | None]
    calendar: bool
    basic: bool
    forceable: bool
    work: Workload


def address(*names: Any) -> int:
    """Hash the names of a stream of random numbers to 64 bits, as a signed integer."""
    digest = hashlib.blake2b(json.dumps(names).encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little", signed=True)


class BlockCompiler:
    """A study's clock and tables, and the records of its blocks."""

    def __init__(self, study: Study) -> None:
        self.study = study
        # A tick is a power of ten of a second, so that durations written in decimals are whole.
        seconds = HOURS[study.time_unit] * 3600
        power = math.floor(math.log10(layout.MAX_TICKS / seconds) - math.log10(study.mission))
        self.ticks_per_time = seconds * 10.0**power
        self.mission = min(self.ticks(study.mission), layout.MAX_TICKS)
        self._any_repair = any(part.repair for part in study.components.values())
        self.block = lru_cache(maxsize=20_000)(self._block)
        self.shock = lru_cache(maxsize=None)(self._shock)
        self._workload = lru_cache(maxsize=20_000)(self._unit_workload)
        self._laws = lru_cache(maxsize=None)(self._unit_laws)

    @cached_property
    def tables(self) -> QuantileTables:
        names = dict.fromkeys(name for block in self.study.blocks for name in block.components)
        return QuantileTables(law for n in names for law in _times(self.study.components[n]))

    def ticks(self, time: float) -> int:
        return int(min(time * self.ticks_per_time, layout.NEVER) + 0.5)

    def _block(
        self, index: int, counts: tuple[int, ...], interval: float | None, crewed: bool
    ) -> BlockPart:
        study, block = self.study, self.study.blocks[index]
        copies = [
            (study.components[name], copy)
            for name, count in zip(block.components, counts, strict=True)
            for copy in range(count)
        ]
        parts = [part for part, _ in copies]
        work = [self._workload(part.name, interval, crewed) for part in parts]
        laws = np.array(
            [
                (*law[:3], _signed(key + copy * _COPY_STEP), *law[4:])
                for part, copy in copies
                for law, key in self._laws(index, part.name)
            ],
            layout.LAW,
        )
        units = self._units(index, parts, interval, crewed)
        units["has_hazard"] = laws["family"][:: layout.PURPOSES] <= layout.TRIANGULAR
        if any(units["repairable"]) or (crewed and not study.logic.is_series and self._any_repair):
            # An unrepaired failure that is not rare would hide all later ones from the probes.
            units["has_hazard"][
                (units["repairable"] == 0) & [each.failures > 0.1 for each in work]
            ] = 0
        shocks = [shock_name(study, index, part) if part.shock_rate else None for part in parts]
        optional = ("delayed", "calendar", "only_if_redundant", "kept_by_repair", "kept_by_pm")
        return BlockPart(
            units.tobytes(),
            laws.tobytes(),
            self._node(index, parts, work, crewed).tobytes(),
            [part.name for part in parts],
            shocks,
            bool(units["calendar"][0]),
            not (
                has_standby(block, len(parts))
                or any(shocks)
                or any(np.count_nonzero(units[field]) for field in optional)
            ),
            any(shocks) or bool(units["has_hazard"].any()),
            Workload(*map(sum, zip(*work, strict=True))),
        )

    def _units(
        self, index: int, parts: list[Component], interval: float | None, crewed: bool
    ) -> Any:
        pm, size = self.study.blocks[index].pm, len(parts)
        units = np.zeros(size, layout.UNIT)
        repaired = [is_repaired(part, crewed) for part in parts]
        units["block"], units["shock"], units["repairable"] = index, -1, repaired
        units["delayed"] = [crewed and part.delay is not None for part in parts]
        units["capacity"] = [math.inf if p.capacity is None else p.capacity for p in parts]
        units["kept_by_repair"] = [1 - part.repair_restoration for part in parts]
        units["interval"] = layout.NEVER
        if interval is not None:
            units["interval"] = units["first_due"] = max(self.ticks(interval), 1)
            units["calendar"] = pm.clock == "calendar"
            units["only_if_redundant"] = pm.only_if_redundant
            units["kept_by_pm"] = [1 - part.pm_restoration for part in parts]
            if pm.stagger:
                units["first_due"] = [self.ticks(interval * (i + 1) / size) for i in range(size)]
        return units

    def _node(self, index: int, parts: list[Component], work: list[Workload], crewed: bool) -> Any:
        block, size = self.study.blocks[index], len(parts)
        node = np.zeros(1, layout.NODE)
        node["size"], node["need"], node["wanted"] = size, block.need, running_units(block, size)
        if block.standby and has_standby(block, size):
            node["on_standby"], node["dormancy"] = 1, block.standby.dormancy
            node["start_failure"] = block.standby.start_failure
        node["rate"] = sum(each.failures for each in work) / size / self.mission
        node["shock_rate"] = max(part.shock_rate for part in parts) / self.ticks_per_time
        stopped = [
            part.repair.mean + (part.delay or _NO_TIME).mean if crewed and part.repair else math.inf
            for part in parts
        ]
        node["window"] = sum(map(self.ticks, stopped)) / size
        # PM's length as a share of a repair's.
        serviced = sum(self.ticks((part.pm_time or _NO_TIME).mean) for part in parts)
        node["pm_window"] = (
            min(serviced / size / max(node["window"][0], 1.0), 1.0) if serviced else 1.0
        )
        if not self.study.logic.is_series:
            # PM that stops one path exposes the others.
            node["rate"] += node["pm_window"] * sum(each.pms for each in work) / size / self.mission
        return node

    def _unit_workload(self, name: str, interval: float | None, crewed: bool) -> Workload:
        return unit_workload(self.study, self.study.components[name], interval, crewed)

    def _unit_laws(self, index: int, name: str) -> list[tuple[tuple[float, ...], int]]:
        """Return the law and the key of the first copy's stream, for each purpose."""
        part, block = self.study.components[name], self.study.blocks[index].name
        stretch = 1 / (1 - part.beta_factor) if part.beta_factor < 1 else 1e100
        return [
            (
                self.tables.record(law, self.ticks_per_time * (1.0 if purpose else stretch)),
                address(block, name, purpose),
            )
            for purpose, law in enumerate(_times(part))
        ]

    def _shock(self, name: tuple[str, ...]) -> bytes:
        law = Distribution.of("exponential", rate=self.study.components[name[0]].shock_rate)
        record = np.array([self.tables.record(law, self.ticks_per_time)], layout.LAW)
        record["key"] = address("shock", *name)
        return record.tobytes()


def _times(part: Component) -> list[Distribution]:
    """Return a component's distributions in the order of the kernel's purposes."""
    return [law or _NO_TIME for law in (part.life, part.repair, part.pm_time, part.delay, None)]


def _signed(value: int) -> int:
    return (value + 2**63) % 2**64 - 2**63
