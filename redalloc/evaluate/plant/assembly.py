"""A plant's blocks, gates and settings, laid out in the kernel's one block of memory."""

import itertools
import struct
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.kernel.importance.paths import STACK
from redalloc.evaluate.methods import BASIC_RULES, FULL_RULES
from redalloc.evaluate.plant.block_compiler import BlockCompiler, Surroundings, address
from redalloc.evaluate.plant.capacity import design_shortfall
from redalloc.evaluate.plant.controls import ranked_streams, stream_table
from redalloc.evaluate.plant.loss_layout import (
    NO_LOSS_TABLES,
    first_in_buckets,
    loss_cells,
    loss_tables,
)
from redalloc.evaluate.plant.memory import Memory, words_in
from redalloc.evaluate.plant.probe_layout import lead_of_points, prepare_probes
from redalloc.evaluate.plant.probing import (
    NO_PROBING,
    ProbeLoad,
    Probing,
    probe_load,
)
from redalloc.evaluate.plant.resource_layout import Resources
from redalloc.evaluate.plant.wiring import Wiring, rated_flows, wiring_of
from redalloc.evaluate.plant.workload import shutdown_events, too_many_events, total_workload
from redalloc.evaluate.statistics.outcome import columns_of
from redalloc.model import rules
from redalloc.model.limits import MAX_EXPECTED_EVENTS
from redalloc.model.plant import Plant

# The event in a slot of the agenda that nothing uses.
_IDLE = (layout.NEVER - layout.TICK_BIAS) << layout.TICK_SHIFT
# Two more points end the curves, so that the kernel's searches need no other bound.
_END_POINTS = 2
# An event holds the index of what it happens to.
_MOST_OF_A_KIND = 1 << layout.INDEX_BITS


class _Slots(NamedTuple):
    """Where each kind's slots of the agenda start. The units' come first."""

    shocks: int
    calendar: int
    tests: int
    shutdowns: int
    buffers: int
    spares: int
    shifts: int
    end: int


class Assembly:
    """A plant, ready to be laid out for any run."""

    def __init__(self, plant: Plant, compiler: BlockCompiler) -> None:
        self.plant = plant
        self.compiler = compiler
        self.columns = columns_of(plant)
        is_repaired = rules.REPAIR in plant.rules
        self.blocks = [
            compiler.block(block, Surroundings(index, plant.is_series, is_repaired))
            for index, block in enumerate(plant.blocks)
        ]
        self.names = [name for block in self.blocks for name in block.names]
        self.sources = [source for block in self.blocks for source in block.sources]
        work = total_workload(block.work for block in self.blocks)
        self.work = work._replace(events=work.events + shutdown_events(plant))
        if self.work.events > MAX_EXPECTED_EVENTS:
            raise too_many_events(plant.origin, ("mission",), self.work.events)
        self.basic = plant.rules <= BASIC_RULES
        self.extended = not plant.rules <= FULL_RULES
        self._resources = Resources(plant, compiler, self.columns)
        self.controls = ranked_streams([(len(x.sources), x.controls) for x in self.blocks])
        shocks = dict.fromkeys(shock for block in self.blocks for shock in block.shocks if shock)
        self._shocks = {shock: number for number, shock in enumerate(shocks)}
        for what, count in (("common-cause shocks", len(shocks)), ("buffers", len(plant.buffers))):
            if count > _MOST_OF_A_KIND:
                cause = f"there are {count:,} {what}; the limit is {_MOST_OF_A_KIND:,}."
                raise plant.mistake(("blocks",), cause)

    @cached_property
    def probe_load(self) -> ProbeLoad:
        return probe_load(self.plant, self.blocks)

    @cached_property
    def _loss_tables(self) -> dict[str, bytes | int]:
        return loss_tables(self.plant, self.compiler)

    def lay_out(
        self,
        seed: int,
        probing: Probing | None = None,
        points: tuple[int, ...] = (),
        sample: int = 0,
        trace_rows: int = 0,
        controls: int = 0,
    ) -> Memory:
        """Return fresh memory. `points` are the ascending ticks of the curves.

        `controls` is how many of the most telling control variates to gather.
        """
        plant = self.plant
        columns = self.columns
        units = len(self.names)
        modes = len(self.sources)
        shocks = self._shocks
        slots = self._slots()
        leaves = max(2, 1 << (slots.end - 1).bit_length())
        wiring = wiring_of(plant)
        nodes = len(wiring.parents) - 1
        resources = self._resources
        anchors = bytes(resources.queues * layout.UNIT.itemsize)
        laws = [*(block.laws for block in self.blocks), *map(self.compiler.shock, shocks)]
        laws += [self.compiler.stream(x.duration, "shutdown", x.name) for x in plant.shutdowns]
        laws += resources.laws()
        resource_streams = modes * layout.PURPOSES + len(shocks) + len(plant.shutdowns)
        streams = resource_streams + len(plant.trades) + len(plant.spares)
        contents: dict[str, bytes | int] = {
            "plan": 1,
            "state": 1,
            "units": b"".join([*(block.units for block in self.blocks), anchors]),
            "modes": b"".join([block.modes for block in self.blocks]),
            "nodes": b"".join([*(block.node for block in self.blocks), wiring.gates]),
            "counts": len(self.blocks) * layout.STATES,
            "agenda": struct.pack("q", _IDLE) * (2 * leaves),
            "counters": streams,
            "buffers": self._buffers(wiring) if self.extended else 0,
            "trades": resources.trades,
            "spares": len(plant.spares),
            "orders": resources.orders,
            "pending": len(self.blocks),
            "laws": b"".join(laws),
            "duties": b"".join([block.duty for block in self.blocks]),
            "backups": np.array(wiring.backups, np.int64).tobytes() if wiring.backups else 0,
            "shutdowns": self._shutdowns() if plant.shutdowns else 0,
            "links": wiring.links,
            "stack": nodes + 1,
            "row": columns.size,
            "columns": columns.size,
            "products": columns.paired * (columns.paired - 1) // 2,
            "controlled": stream_table(self.controls[:controls]) if controls else 0,
            "controls": 1 + controls,
            "folds": layout.FOLDS * (controls + 2) * (1 + controls + columns.size)
            if controls
            else 0,
            "causes": len(self.blocks) * layout.CAUSE_COUNT,
            "points": len(points) + _END_POINTS,
            "buckets": layout.CURVE_BUCKETS + 1 if points else 0,
            "sample": sample,
            **(self._loss_tables if points else NO_LOSS_TABLES),
            "trace": 1 + trace_rows * (2 + units + len(plant.buffers)),
            "sampler": 0,
            "sources": 0,
            "arrivals": 0,
            "probes_sent": 0,
            "scratch": 0,
            "saved": 0,
        }
        state_words = words_in(contents, "state", "laws")
        if probing:
            zones = len(self.blocks) if probing.split else 1
            contents["sampler"] = 1
            contents["sources"] = modes + len(shocks)
            contents["arrivals"] = zones * layout.LEVELS
            contents["probes_sent"] = zones
            contents["scratch"] = wiring.most_inputs + 1
            contents["saved"] = (STACK + probing.stack_places) * state_words
        memory = Memory(contents)
        self._number(memory, wiring)
        if shocks:
            self._number_shocks(memory)
        if resources.trades or plant.spares:
            resources.fill(memory, resource_streams, slots.shifts)
        if points:
            _place_points(memory, points, self.compiler.mission)
        if probing:
            prepare_probes(memory, probing)
        settings = probing or NO_PROBING
        memory["plan"][0] = layout.Plan(
            mission=self.compiler.mission,
            units=units,
            blocks=len(self.blocks),
            nodes=nodes,
            shocks=len(shocks),
            leaves=leaves,
            modes=modes,
            backups=len(wiring.backups),
            shutdowns=len(plant.shutdowns),
            buffers=len(plant.buffers),
            trades=resources.trades,
            spares=len(plant.spares),
            queues=resources.queues,
            streams=streams,
            spare_slots=slots.spares,
            shock_slots=slots.shocks,
            calendar_slots=slots.calendar,
            test_slots=slots.tests,
            shutdown_slots=slots.shutdowns,
            buffer_slots=slots.buffers,
            crews=plant.crews,
            seed=_seed_address(seed),
            series=plant.is_series and not wiring.backups,
            pauses=not plant.age_while_down,
            calendar=rules.CALENDAR_PM in plant.rules,
            tests=rules.TESTS in plant.rules,
            causes=bool(points),
            loss_cells=loss_cells(plant) if points else 0,
            design_shortfall=design_shortfall(plant) if points else 0.0,
            columns=columns.size,
            paired=columns.paired,
            blame_column=columns.blame,
            controls=controls,
            controlled=sum(map(len, self.controls[:controls])),
            points=len(points),
            sample_size=sample,
            trace_rows=trace_rows,
            stop_after=0,
            state_words=state_words,
            demand=plant.demand or 0.0,
            discount=plant.discount_force / self.compiler.ticks_per_time,
            lead=lead_of_points(memory, len(points), self.compiler.mission) if probing else 0,
            split=settings.split,
            has_pm=rules.PM in plant.rules,
            uneven=bool(settings.modes),
            replays=any(block.replay_chance for block in settings.blocks),
            shortfall_is_common=settings.shortfall_is_common,
            stack_places=settings.stack_places,
            probes_count_jobs=settings.counts_jobs,
            probes=settings.probes,
        )
        return memory

    def _number(self, memory: Memory, wiring: Wiring) -> None:
        """Fill in what depends on the rest of the plant: columns, and the places of records."""
        units = memory["units"][: len(self.names)]
        modes = memory["modes"]
        nodes = memory["nodes"]
        columns = self.columns
        # A unit or mode that has no such jobs never uses the column that it is given here.
        modes["repair_column"] = [columns.repairs.get(name, 0) for name in self.sources]
        units["pm_column"] = [columns.pms.get(name, 0) for name in self.names]
        units["count_column"] = [columns.counts[name] for name in self.names]
        if self.extended:
            counts = units["end_mode"].copy()
            units["end_mode"] = counts.cumsum()
            units["first_mode"] = units["end_mode"] - counts
            modes["unit"] = np.repeat(np.arange(len(units)), counts)
            tested = [columns.tests.get(block.name, 0) for block in self.plant.blocks]
            memory["duties"]["test_column"] = tested
        sizes = [len(block.names) for block in self.blocks[:-1]]
        nodes["first"][: len(self.blocks)] = [*itertools.accumulate(sizes, initial=0)]
        nodes["first_parent"] = wiring.parents[:-1]
        nodes["last_parent"] = wiring.parents[1:]

    def _number_shocks(self, memory: Memory) -> None:
        struck = [self._shocks[x] if x else -1 for block in self.blocks for x in block.shocks]
        memory["modes"]["shock"] = struck
        first = len(struck) * layout.PURPOSES
        laws = memory["laws"][first : first + len(self._shocks)]
        laws["struck"] = np.unique([-1, *struck], return_index=True)[1][1:] - 1

    def _slots(self) -> _Slots:
        plant = self.plant
        shocks = len(self.names)
        calendar = shocks + len(self._shocks)
        tests = calendar + len(self.names) * (rules.CALENDAR_PM in plant.rules)
        shutdowns = tests + len(self.blocks) * (rules.TESTS in plant.rules)
        buffers = shutdowns + len(plant.shutdowns) + bool(plant.shutdowns)
        spares = buffers + len(plant.buffers)
        shifts = spares + len(plant.spares)
        end = shifts + self._resources.shift_slots
        return _Slots(shocks, calendar, tests, shutdowns, buffers, spares, shifts, end)

    def _shutdowns(self) -> bytes:
        ticks = self.compiler.ticks
        records = [
            layout.Shutdown(
                first=ticks(each.first),
                interval=max(ticks(each.interval), 1),
                column=self.columns.shutdowns[each.name],
                kept=1 - each.restoration,
            )
            for each in self.plant.shutdowns
        ]
        return np.array(records, layout.SHUTDOWN).tobytes()

    def _buffers(self, wiring: Wiring) -> bytes:
        plant = self.plant
        records = np.zeros(len(plant.buffers), layout.BUFFER)
        if plant.buffers:
            rated = rated_flows(plant)
            records["node"] = [wiring.first_gate + each.gate for each in plant.buffers]
            records["holds"] = [max(self.compiler.ticks(x.holds), 1) for x in plant.buffers]
            records["refill"] = [each.refill for each in plant.buffers]
            records["rated"] = [rated[len(plant.blocks) + each.gate] for each in plant.buffers]
        return records.tobytes()


@lru_cache(maxsize=64)
def _seed_address(seed: int) -> int:
    return address("seed", seed)


def _place_points(memory: Memory, points: tuple[int, ...], mission: int) -> None:
    memory["points"]["tick"] = [*points, *[layout.NEVER] * _END_POINTS]
    memory["buckets"][:] = first_in_buckets(points, mission)
