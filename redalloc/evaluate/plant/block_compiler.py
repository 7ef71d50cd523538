"""One block's records for the kernel. A search meets each block many times, so they are kept."""

import hashlib
import json
import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.plant.controls import Control, block_controls
from redalloc.evaluate.plant.quantiles import QuantileTables
from redalloc.evaluate.plant.stops import Stops, stopped_for, unit_stops
from redalloc.evaluate.plant.workload import Workload, total_workload, unit_workload
from redalloc.model.distributions import Distribution
from redalloc.model.errors import Origin
from redalloc.model.plant import Equipment, PlantBlock, Pm
from redalloc.model.probability import limited_mean
from redalloc.model.time_units import HOURS

_NO_TIME = Distribution.of("fixed", value=0.0)
# An odd number that sets apart the streams of a component's copies in one block.
_COPY_STEP = 0xD1B54A32D192ED03
_BLOCKS_KEPT = 20_000
# A unit that fails more often than this in a mission does not fail rarely.
_RARE_FAILURES = 0.1


class Shock(NamedTuple):
    name: tuple[str, ...]
    rate: float


class Surroundings(NamedTuple):
    """What a block's records need to know of the rest of the plant."""

    place: int
    in_series: bool
    plant_is_repaired: bool


class CompiledBlock(NamedTuple):
    units: bytes
    laws: bytes
    node: bytes
    # Each unit's component, and what can strike it.
    names: list[str]
    shocks: list[Shock | None]
    # Whether importance sampling can force any of its failures.
    forceable: bool
    work: Workload
    # Roughly what stops each unit.
    stops: list[Stops]
    controls: list[Control]


def address(*names: Any) -> int:
    """Hash the names of a stream of random numbers to 64 bits, as a signed integer."""
    digest = hashlib.blake2b(json.dumps(names).encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little", signed=True)


class BlockCompiler:
    """A mission's clock and tables of quantiles, and the records of the blocks met so far."""

    def __init__(self, mission: float, time_unit: str, origin: Origin) -> None:
        self._mission_time = mission
        self._origin = origin
        # A tick is a power of ten of a second, so that durations written in decimals are whole.
        seconds = HOURS[time_unit] * 3600
        power = math.floor(math.log10(layout.MAX_TICKS / seconds) - math.log10(mission))
        self.ticks_per_time = seconds * 10.0**power
        self.mission = min(self.ticks(mission), layout.MAX_TICKS)
        self.tables = QuantileTables()
        self.block = lru_cache(_BLOCKS_KEPT)(self._block)
        self.shock = lru_cache(_BLOCKS_KEPT)(self._shock)
        self._workload = lru_cache(_BLOCKS_KEPT)(self._unit_workload)
        self._stops = lru_cache(_BLOCKS_KEPT)(self._unit_stops)
        self._laws = lru_cache(_BLOCKS_KEPT)(self._unit_laws)

    def ticks(self, time: float) -> int:
        return int(min(time * self.ticks_per_time, layout.NEVER) + 0.5)

    def _block(self, block: PlantBlock, around: Surroundings) -> CompiledBlock:
        copies = [group for group in block.equipment for _ in range(group.count)]
        interval = block.pm.interval if block.pm else None
        work = [self._workload(group, interval) for group in copies]
        group_work = [self._workload(group, interval) for group in block.equipment]
        laws = np.array(
            [law for group in block.equipment for law in self._laws(block.name, group, interval)],
            layout.LAW,
        )
        units = self._units(block, copies, around.place)
        units["has_hazard"] = laws["family"][layout.LIFE :: layout.PURPOSES] <= layout.TRIANGULAR
        if block.repaired_units or (around.plant_is_repaired and not around.in_series):
            # An unrepaired failure that is not rare would hide all later ones from the probes.
            is_common = [each.failures > _RARE_FAILURES for each in work]
            units["has_hazard"][(units["repairable"] == 0) & is_common] = 0
        shocks = [
            Shock(block.shock_name(group), group.shock_rate) if group.shock_rate else None
            for group in copies
        ]
        return CompiledBlock(
            units=units.tobytes(),
            laws=laws.tobytes(),
            node=self._node(block, copies, work, around.in_series).tobytes(),
            names=[group.component for group in copies],
            shocks=shocks,
            forceable=any(shocks) or bool(units["has_hazard"].any()),
            work=total_workload(work),
            stops=[self._stops(group, block.pm) for group in copies],
            controls=list(block_controls(block, group_work, self._mission_time)),
        )

    def _units(self, block: PlantBlock, copies: list[Equipment], index: int) -> Any:
        units = np.zeros(block.size, layout.UNIT)
        units["block"] = index
        units["shock"] = -1
        units["repairable"] = [each.repair is not None for each in copies]
        units["delayed"] = [each.delay is not None for each in copies]
        units["capacity"] = [math.inf if x.capacity is None else x.capacity for x in copies]
        units["kept_by_repair"] = [1 - each.repair_restoration for each in copies]
        units["interval"] = layout.NEVER
        if pm := block.pm:
            units["interval"] = units["first_due"] = max(self.ticks(pm.interval), 1)
            units["calendar"] = pm.clock == "calendar"
            units["only_if_redundant"] = pm.only_if_redundant
            units["kept_by_pm"] = [1 - each.pm_restoration for each in copies]
            if pm.stagger:
                turns = range(1, block.size + 1)
                units["first_due"] = [self.ticks(pm.interval * n / block.size) for n in turns]
        return units

    def _node(
        self, block: PlantBlock, copies: list[Equipment], work: list[Workload], in_series: bool
    ) -> Any:
        size = block.size
        node = np.zeros(1, layout.NODE)
        node["size"] = size
        node["need"] = block.need
        node["wanted"] = block.running
        if block.standby:
            node["on_standby"] = 1
            node["dormancy"] = block.standby.dormancy
            node["start_failure"] = block.standby.start_failure
        node["rate"] = sum(each.failures for each in work) / size / self.mission
        node["shock_rate"] = max(each.shock_rate for each in copies) / self.ticks_per_time
        node["window"] = window = sum(self.ticks(stopped_for(each)) for each in copies) / size
        serviced = sum(self.ticks((each.pm_duration or _NO_TIME).mean) for each in copies)
        node["pm_window"] = min(serviced / size / max(window, 1.0), 1.0) if serviced else 1.0
        if not in_series:
            # PM that stops one path exposes the others.
            node["rate"] += node["pm_window"] * sum(each.pms for each in work) / size / self.mission
        return node

    def _unit_workload(self, group: Equipment, interval: float | None) -> Workload:
        return unit_workload(group, interval, self._mission_time, self._origin)

    def _unit_stops(self, group: Equipment, pm: Pm | None) -> Stops:
        work = self._workload(group, pm.interval if pm else None)
        return unit_stops(group, pm, work, self._mission_time)

    def _unit_laws(self, block: str, group: Equipment, interval: float | None) -> list[layout.Law]:
        """Return each copy's stream for each purpose."""
        # Common cause takes its share of the failures, so a unit's own life is longer.
        stretch = 1 / (1 - group.beta_factor) if group.beta_factor < 1 else 1e100
        times = {
            layout.LIFE: group.life,
            layout.REPAIR_TIME: group.repair,
            layout.PM_TIME: group.pm_duration,
            layout.DELAY_TIME: group.delay,
            layout.START: None,
        }
        first_copy = []
        for purpose in range(layout.PURPOSES):
            ticks_per_time = self.ticks_per_time * (stretch if purpose == layout.LIFE else 1.0)
            key = address(block, group.component, purpose)
            law = times[purpose] or _NO_TIME
            # What a life would have held beyond the next PM, or the mission, tells nothing.
            cap = self.mission
            if purpose == layout.LIFE and interval is not None:
                cap = min(cap, self.ticks(interval))
            centre = round(limited_mean(law, cap / ticks_per_time) * ticks_per_time)
            stream = self.tables.stream(law, ticks_per_time, key)
            first_copy.append(stream._replace(cap=cap, centre=centre))
        return [
            law._replace(key=_signed(law.key + copy * _COPY_STEP))
            for copy in range(group.count)
            for law in first_copy
        ]

    def _shock(self, shock: Shock) -> bytes:
        law = Distribution.of("exponential", rate=shock.rate)
        stream = self.tables.stream(law, self.ticks_per_time, address("shock", *shock.name))
        return np.array([stream], layout.LAW).tobytes()


def _signed(value: int) -> int:
    return (value + 2**63) % 2**64 - 2**63
