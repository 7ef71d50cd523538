"""A plant's blocks, gates and settings, laid out in the kernel's one block of memory."""

import itertools
import struct
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.kernel.importance.paths import STACK
from redalloc.evaluate.methods import BASIC_RULES
from redalloc.evaluate.plant.block_compiler import BlockCompiler, Surroundings, address
from redalloc.evaluate.plant.controls import ranked_streams, stream_table
from redalloc.evaluate.plant.memory import Memory, words_in
from redalloc.evaluate.plant.probing import NO_PROBING, BlockProbing, Probing
from redalloc.evaluate.plant.workload import too_many_events, total_workload
from redalloc.evaluate.statistics.outcome import columns_of
from redalloc.model import rules
from redalloc.model.limits import MAX_EXPECTED_EVENTS
from redalloc.model.logic import Logic
from redalloc.model.plant import Plant

# The event in a slot of the agenda that nothing uses.
_IDLE = (layout.NEVER - layout.TICK_BIAS) << layout.TICK_SHIFT
# Two more points end the curves, so that the kernel's searches need no other bound.
_END_POINTS = 2
# Points of the curves get extra probes for so many repair times before them.
_LEAD_IN_REPAIRS = 5


class Wiring(NamedTuple):
    gates: bytes
    # The gates' inputs, then each node's parents.
    links: bytes
    # Where each node's parents start in `links`, and where the last one's end.
    parents: Any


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
        self.work = total_workload(block.work for block in self.blocks)
        if self.work.events > MAX_EXPECTED_EVENTS:
            raise too_many_events(plant.origin, ("mission",), self.work.events)
        self.basic = plant.rules <= BASIC_RULES
        self.controls = ranked_streams([(len(each.names), each.controls) for each in self.blocks])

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
        struck = [shock for block in self.blocks for shock in block.shocks]
        shocks = {shock: i for i, shock in enumerate(dict.fromkeys(filter(None, struck)))}
        calendar = rules.CALENDAR_PM in plant.rules
        slots = units + len(shocks) + (units if calendar else 0)
        leaves = max(2, 1 << (slots - 1).bit_length())
        logic = plant.logic
        wiring = _wiring(logic)
        nodes = len(self.blocks) + len(logic.gates)
        anchors = bytes(layout.QUEUES * layout.UNIT.itemsize)
        laws = [*(block.laws for block in self.blocks), *map(self.compiler.shock, shocks)]
        contents: dict[str, bytes | int] = {
            "plan": 1,
            "state": 1,
            "units": b"".join([*(block.units for block in self.blocks), anchors]),
            "nodes": b"".join([*(block.node for block in self.blocks), wiring.gates]),
            "counts": len(self.blocks) * layout.STATES,
            "agenda": struct.pack("q", _IDLE) * (2 * leaves),
            "counters": units * layout.PURPOSES + len(shocks),
            "pending": len(self.blocks),
            "laws": b"".join(laws),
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
            "trace": 1 + trace_rows * (units + 2),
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
            contents["sources"] = units + len(shocks)
            contents["arrivals"] = zones * layout.LEVELS
            contents["probes_sent"] = zones
            contents["scratch"] = max(len(gate.inputs) for gate in logic.gates) + 1
            contents["saved"] = (STACK + probing.stack_places) * state_words
        memory = Memory(contents)
        self._number(memory, wiring)
        if shocks:
            memory["units"]["shock"][:units] = [shocks[each] if each else -1 for each in struck]
        if points:
            _place_points(memory, points, self.compiler.mission)
        if probing:
            _prepare_probes(memory, probing, len(shocks))
        settings = probing or NO_PROBING
        memory["plan"][0] = layout.Plan(
            mission=self.compiler.mission,
            units=units,
            blocks=len(self.blocks),
            nodes=nodes,
            shocks=len(shocks),
            leaves=leaves,
            shock_slots=units,
            calendar_slots=units + len(shocks),
            crews=plant.crews,
            seed=_seed_address(seed),
            series=plant.is_series,
            pauses=not plant.age_while_down,
            calendar=calendar,
            causes=bool(points),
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
            lead=_lead(memory, len(points), self.compiler.mission) if probing else 0,
            split=settings.split,
            has_pm=rules.PM in plant.rules,
            replays=any(block.replay_chance for block in settings.blocks),
            shortfall_is_common=settings.shortfall_is_common,
            stack_places=settings.stack_places,
            probes_count_jobs=settings.counts_jobs,
            probes=settings.probes,
        )
        return memory

    def _number(self, memory: Memory, wiring: Wiring) -> None:
        """Fill in what depends on the rest of the plant: units' columns and nodes' places."""
        units = memory["units"][: -layout.QUEUES]
        nodes = memory["nodes"]
        columns = self.columns
        # A unit whose component has no such jobs never uses the column that it is given here.
        units["repair_column"] = [columns.repairs.get(name, 0) for name in self.names]
        units["pm_column"] = [columns.pms.get(name, 0) for name in self.names]
        units["count_column"] = [columns.counts[name] for name in self.names]
        sizes = [len(block.names) for block in self.blocks[:-1]]
        nodes["first"][: len(self.blocks)] = [*itertools.accumulate(sizes, initial=0)]
        nodes["first_parent"] = wiring.parents[:-1]
        nodes["last_parent"] = wiring.parents[1:]


@lru_cache(maxsize=64)
def _seed_address(seed: int) -> int:
    return address("seed", seed)


@lru_cache(maxsize=8)
def _wiring(logic: Logic) -> Wiring:
    gates = np.zeros(len(logic.gates), layout.NODE)
    links: list[int] = []
    parents: list[list[int]] = [[] for _ in range(logic.blocks + len(logic.gates))]
    for index, gate in enumerate(logic.gates):
        record = gates[index]
        record["size"] = len(gate.inputs)
        record["need"] = gate.need
        record["first"] = len(links)
        links += gate.inputs
        for node in gate.inputs:
            parents[node].append(logic.blocks + index)
    bounds = np.cumsum([len(links), *map(len, parents)])
    links += itertools.chain(*parents)
    return Wiring(gates.tobytes(), np.array(links, np.int64).tobytes(), bounds)


def _prepare_probes(memory: Memory, probing: Probing, shocks: int) -> None:
    """Number the zones of importance sampling, and give each block its settings."""
    if probing.split:
        units = memory["units"][: -layout.QUEUES]
        units["zone"] = units["block"]
        struck = units["shock"].tolist()
        zones = [units["zone"][struck.index(shock)] for shock in range(shocks)]
        memory["laws"]["zone"][len(units) * layout.PURPOSES :] = zones
    blocks = memory["nodes"][: len(probing.blocks)]
    for field, values in zip(BlockProbing._fields, zip(*probing.blocks, strict=True), strict=True):
        blocks[field] = values
    windows = np.where(blocks["window"] < layout.MAX_TICKS, blocks["window"], 0)
    blocks["longest_window"] = windows if probing.split else windows.max()


def _lead(memory: Memory, points: int, mission: int) -> int:
    lead = int(_LEAD_IN_REPAIRS * memory["nodes"]["longest_window"].max())
    return lead if 0 < 2 * lead * points < mission else 0


def _place_points(memory: Memory, points: tuple[int, ...], mission: int) -> None:
    memory["points"]["tick"] = [*points, *[layout.NEVER] * _END_POINTS]
    # A little early, so that rounding can never put a bucket's first point after one of its ticks.
    starts = np.arange(layout.CURVE_BUCKETS + 1) * (mission / layout.CURVE_BUCKETS) - 2
    memory["buckets"][:] = np.searchsorted(points, starts)
