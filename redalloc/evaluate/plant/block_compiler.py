"""One block's records for the kernel. A search meets each block many times, so they are kept."""

import hashlib
import json
import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.plant.controls import Control, block_controls
from redalloc.evaluate.plant.quantiles import QuantileTables
from redalloc.evaluate.plant.stops import ModeStops, Stops, mean_length, mode_stops, unit_stops
from redalloc.evaluate.plant.workload import (
    Workload,
    proof_test_events,
    total_workload,
    unit_workload,
)
from redalloc.model.distributions import Distribution
from redalloc.model.errors import Origin
from redalloc.model.plant import Equipment, FailureMode, PlantBlock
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
    modes: bytes
    laws: bytes
    node: bytes
    duty: bytes
    # Each unit's component.
    names: list[str]
    # For each mode of each unit: its `source`, and what can strike it.
    sources: list[str]
    shocks: list[Shock | None]
    # Whether importance sampling can force any of its failures.
    forceable: bool
    work: Workload
    # Roughly what stops each unit.
    stops: list[Stops]
    # And each mode of each unit, for no longer than the mission.
    mode_stops: list[ModeStops]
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
        self.stream = lru_cache(_BLOCKS_KEPT)(self._stream)
        self._workload = lru_cache(_BLOCKS_KEPT)(self._unit_workload)
        self._laws = lru_cache(_BLOCKS_KEPT)(self._unit_laws)

    def ticks(self, time: float) -> int:
        return int(min(time * self.ticks_per_time, layout.NEVER) + 0.5)

    def _stream(self, law: Distribution | None, *names: str) -> bytes:
        """Return a stream of durations that belongs to no unit."""
        stream = self.tables.stream(law or _NO_TIME, self.ticks_per_time, address(*names))
        return np.array([stream], layout.LAW).tobytes()

    def _block(self, block: PlantBlock, around: Surroundings) -> CompiledBlock:
        time, origin = self._mission_time, self._origin
        groups = block.equipment
        copies = [group for group in groups for _ in range(group.count)]
        modes = [(group, mode) for group in copies for mode in group.modes]
        interval = block.pm.interval if block.pm else None
        work = total_workload([self._workload(group, interval) for group in copies])
        tests = proof_test_events(block, time, origin)
        failing = {group: mode_stops(block, group, time, origin) for group in groups}
        stopping = {group: unit_stops(block, group, time, origin) for group in groups}
        failures = [failing[group] for group in copies]
        laws = [law for group in groups for law in self._laws(block.name, group, interval)]
        records = self._modes(copies)
        lives = laws[layout.LIFE :: layout.PURPOSES]
        records["has_hazard"] = [life.family <= layout.TRIANGULAR for life in lives]
        if block.repaired_units or (around.plant_is_repaired and not around.in_series):
            # An unrepaired failure that is not rare would hide all later ones from the probes.
            is_common = [mode.failures > _RARE_FAILURES for unit in failures for mode in unit]
            records["has_hazard"][(records["repairable"] == 0) & is_common] = 0
        shocks = [
            Shock(block.shock_name(group, mode), mode.shock_rate) if mode.shock_rate else None
            for group, mode in modes
        ]
        return CompiledBlock(
            units=self._units(block, copies, around.place).tobytes(),
            modes=records.tobytes(),
            laws=np.array(laws, layout.LAW).tobytes(),
            node=self._node(block, copies, failures, work, around.in_series).tobytes(),
            duty=self._duty(block).tobytes(),
            names=[group.component for group in copies],
            sources=[group.source(mode) for group, mode in modes],
            shocks=shocks,
            forceable=any(shocks) or bool(records["has_hazard"].any()),
            work=work._replace(events=work.events + tests),
            stops=[stopping[group] for group in copies],
            mode_stops=[self._within_mission(mode) for unit in failures for mode in unit],
            controls=list(block_controls(block, time, origin)),
        )

    def _units(self, block: PlantBlock, copies: list[Equipment], index: int) -> Any:
        """Here `end_mode` is the number of modes. `Assembly` numbers them through."""
        size = block.size
        units = np.zeros(size, layout.UNIT)
        units["block"] = index
        units["end_mode"] = [len(each.modes) for each in copies]
        units["has_hidden"] = [any(mode.hidden for mode in each.modes) for each in copies]
        units["capacity"] = [math.inf if x.capacity is None else x.capacity for x in copies]
        units["initial_age"] = [round(x.initial_age * self.ticks_per_time, 0) for x in copies]
        units["interval"] = layout.NEVER
        if pm := block.pm:
            units["interval"] = max(self.ticks(pm.interval), 1)
            units["first_due"] = [self.ticks(pm.first_due(n, size)) for n in range(size)]
            units["calendar"] = pm.clock == "calendar"
            units["only_if_redundant"] = pm.only_if_redundant
            units["kept_by_pm"] = [1 - each.pm_restoration for each in copies]
            units["pm_reset"] = [each.pm_reset_by_repair for each in copies]
            # In a mixed block, the trade of some units may have no crews.
            is_unserved = np.array([each.pm_duration is None for each in copies])
            units["interval"][is_unserved] = layout.NEVER
            units["calendar"][is_unserved] = 0
        if test := block.test:
            interval = max(self.ticks(test.interval), 1)
            dates = [self.ticks(test.first_due(n, size)) for n in range(size)]
            gaps = np.diff([*dates, dates[0] + interval])
            units["test_gap"] = gaps if test.stagger else interval
        return units

    def _modes(self, copies: list[Equipment]) -> Any:
        modes = [mode for group in copies for mode in group.modes]
        records = np.zeros(len(modes), layout.MODE)
        records["shock"] = -1
        records["repairable"] = [mode.repair is not None for mode in modes]
        records["delayed"] = [mode.delay is not None for mode in modes]
        records["hidden"] = [mode.hidden for mode in modes]
        records["kept_by_repair"] = [1 - mode.repair_restoration for mode in modes]
        return records

    def _within_mission(self, mode: ModeStops) -> ModeStops:
        return mode._replace(length=min(mode.length, self._mission_time))

    def _node(
        self,
        block: PlantBlock,
        copies: list[Equipment],
        failures: list[list[ModeStops]],
        work: Workload,
        in_series: bool,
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
        node["rate"] = (
            sum(mode.failures for unit in failures for mode in unit) / size / self.mission
        )
        shock_rate = max(sum(mode.shock_rate for mode in each.modes) for each in copies)
        node["shock_rate"] = shock_rate / self.ticks_per_time
        node["window"] = window = self._window([mode for unit in failures for mode in unit])
        serviced = sum(self.ticks((each.pm_duration or _NO_TIME).mean) for each in copies)
        node["pm_window"] = min(serviced / size / max(window, 1.0), 1.0) if serviced else 1.0
        if not in_series:
            # PM that stops one path exposes the others.
            node["rate"] += node["pm_window"] * work.pms / size / self.mission
        return node

    def _window(self, modes: list[ModeStops]) -> int:
        """Return the mean ticks for which a failure stops a unit: NEVER if none is repaired."""
        if all(mode.length == math.inf for mode in modes):
            return layout.NEVER
        return self.ticks(mean_length([self._within_mission(mode) for mode in modes]))

    def _duty(self, block: PlantBlock) -> Any:
        duty = np.zeros(1, layout.DUTY)
        duty["first_test"] = layout.NEVER
        duty["coverage"] = 1.0
        if standby := block.standby:
            duty["start_time"] = self.ticks(standby.start_time)
            duty["to_demand"] = standby.to_demand
            duty["is_backup"] = standby.backs_up is not None
        if test := block.test:
            duty["first_test"] = self.ticks(test.first_due(0, block.size))
            duty["staggered"] = test.stagger
            duty["coverage"] = test.coverage
        return duty

    def _unit_workload(self, group: Equipment, interval: float | None) -> Workload:
        return unit_workload(group, interval, self._mission_time, self._origin)

    def _unit_laws(self, block: str, group: Equipment, interval: float | None) -> list[layout.Law]:
        """Return each copy's stream for each mode and purpose."""
        first_copy = [
            law for mode in group.modes for law in self._mode_laws(block, group, mode, interval)
        ]
        return [
            law._replace(key=_signed(law.key + copy * _COPY_STEP))
            for copy in range(group.count)
            for law in first_copy
        ]

    def _mode_laws(
        self, block: str, group: Equipment, mode: FailureMode, interval: float | None
    ) -> Iterator[layout.Law]:
        # Common cause takes its share of the failures, so a unit's own life is longer.
        stretch = 1 / (1 - mode.beta_factor) if mode.beta_factor < 1 else 1e100
        times = {
            layout.LIFE: mode.life,
            layout.REPAIR_TIME: mode.repair,
            layout.PM_TIME: group.pm_duration if mode is group else None,
            layout.DELAY_TIME: mode.delay,
            layout.CHANCE: None,
        }
        within_unit = (*mode.within, mode.part, mode.name, mode.copy) if mode.part else ()
        for purpose in range(layout.PURPOSES):
            ticks_per_time = self.ticks_per_time * (stretch if purpose == layout.LIFE else 1.0)
            key = address(block, group.component, purpose, *within_unit)
            law = times[purpose] or _NO_TIME
            # What a life would have held beyond the next PM, or the mission, tells nothing.
            cap = self.mission
            if purpose == layout.LIFE and interval is not None:
                cap = min(cap, self.ticks(interval))
            centre = round(limited_mean(law, cap / ticks_per_time) * ticks_per_time)
            yield self.tables.stream(law, ticks_per_time, key)._replace(cap=cap, centre=centre)

    def _shock(self, shock: Shock) -> bytes:
        law = Distribution.of("exponential", rate=shock.rate)
        return self._stream(law, "shock", *shock.name)


def _signed(value: int) -> int:
    return (value + 2**63) % 2**64 - 2**63
