"""A design's blocks, gates and settings, laid out in the kernel's one block of memory."""

import itertools
import struct
from functools import lru_cache
from typing import Any

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.kernel.importance.zones import SAVED_HEAD
from redalloc.evaluate.plant.block_compiler import BlockCompiler, address
from redalloc.evaluate.plant.workload import Workload, too_many_events
from redalloc.evaluate.rules import active_interval, shares_shocks
from redalloc.evaluate.statistics.outcome import columns_of
from redalloc.model.design import Design
from redalloc.model.limits import MAX_EXPECTED_EVENTS
from redalloc.model.logic import Logic
from redalloc.model.study import discount_force

_TYPES = {name: np.dtype(kind) for name, kind in layout.TABLES.items()}
_PLAN_FIELDS = layout.PLAN.names or ()
_IDLE = (layout.NEVER << layout.TICK_SHIFT) | (layout.FAILURE << layout.SLOT_BITS)
_CACHE_LINE = 64
_LIGHT_LOAD = 0.35


class Memory:
    """The tables of one run. Each is given as its bytes, or as a number of zeroed records."""

    def __init__(self, contents: dict[str, bytes | int]) -> None:
        pieces, self._places = [], {}
        start = 8 * len(_TYPES)
        for name, kind in _TYPES.items():
            content = contents[name]
            piece = bytes(content * kind.itemsize) if isinstance(content, int) else content
            self._places[name] = (len(piece) // kind.itemsize, start)
            pieces.append(piece)
            start += len(piece)
        offsets = struct.pack(f"{len(_TYPES)}q", *(start for _, start in self._places.values()))
        # The padding keeps two threads' runs out of one cache line.
        whole = bytearray().join([offsets, *pieces, bytes(2 * _CACHE_LINE)])
        self.bytes = np.frombuffer(whole, np.uint8)

    def __getitem__(self, name: str) -> Any:
        return np.frombuffer(self.bytes, _TYPES[name], *self._places[name])

    def words_between(self, first: str, last: str) -> int:
        return (self._places[last][1] - self._places[first][1]) // 8


class Assembly:
    """A design, ready to be laid out for any run."""

    def __init__(self, parts: BlockCompiler, design: Design) -> None:
        study = parts.study
        self.parts, self.design, self.columns = parts, design, columns_of(study, design)
        self.blocks = [
            parts.block(
                index, choice.units, active_interval(study, design, index), design.crews > 0
            )
            for index, choice in enumerate(design.blocks)
        ]
        self.names = [name for block in self.blocks for name in block.names]
        self.work = Workload(*map(sum, zip(*(block.work for block in self.blocks), strict=True)))
        if self.work.events > MAX_EXPECTED_EVENTS:
            raise too_many_events(study, "mission", self.work.events)
        self.series = study.logic.is_series
        self.basic = (
            self.series
            and all(block.basic for block in self.blocks)
            and study.age_while_down
            and not (study.demand or study.costs.discount_rate)
        )
        self.probes = min(max(self.work.events / (30 + len(self.names)), 1.0), 64.0)

    def lay_out(
        self,
        seed: int,
        probed: bool = False,
        points: tuple[int, ...] = (),
        sample: int = 0,
        trace_rows: int = 0,
    ) -> Memory:
        """Return fresh memory. `points` are the ascending ticks of the curves."""
        study, columns, units = self.parts.study, self.columns, len(self.names)
        struck = [shock for block in self.blocks for shock in block.shocks]
        shocks = {name: i for i, name in enumerate(dict.fromkeys(filter(None, struck)))}
        calendar = any(block.calendar for block in self.blocks)
        leaves = max(2, 1 << (units * (1 + calendar) + len(shocks) - 1).bit_length())
        gates, links, parents = _wiring(study.logic)
        nodes = len(self.blocks) + len(study.logic.gates)
        streams = units * layout.PURPOSES + len(shocks)
        contents: dict[str, bytes | int] = {
            "state": 1,
            "units": b"".join([*(b.units for b in self.blocks), bytes(2 * layout.UNIT.itemsize)]),
            "nodes": b"".join([*(block.node for block in self.blocks), gates]),
            "counts": len(self.blocks) * layout.STATES,
            "agenda": struct.pack("q", _IDLE) * (2 * leaves),
            "counters": streams,
            "pending": len(self.blocks),
            "plan": 1,
            "laws": b"".join([*(b.laws for b in self.blocks), *map(self.parts.shock, shocks)]),
            "links": links,
            "stack": nodes + 1,
            "row": columns.size,
            "columns": columns.size,
            "products": columns.paired * (columns.paired - 1) // 2,
            "causes": len(self.blocks) * layout.CAUSE_COUNT,
            "points": len(points) + 2,
            "buckets": layout.CURVE_BUCKETS + 1 if points else 0,
            "sample": sample,
            "trace": 1 + trace_rows * (units + 2),
            "saved": 0,
            "scratch": 0,
        }
        memory = Memory(contents)
        state_words = memory.words_between("state", "laws")
        if probed:
            gate_room = len(links) // 8 + 2
            contents["saved"] = SAVED_HEAD + 2 * state_words
            contents["scratch"] = gate_room + 3 * (units + len(shocks))
            memory = Memory(contents)
            memory["saved"][:2] = memory.words_between("counters", "saved") + 2, gate_room
        plan = {
            "mission": self.parts.mission,
            "units": units,
            "blocks": len(self.blocks),
            "nodes": nodes,
            "shocks": len(shocks),
            "leaves": leaves,
            "crews": min(self.design.crews, units),
            "seed": _seed_address(seed),
            "series": self.series,
            "pauses": not study.age_while_down,
            "calendar": calendar,
            "columns": columns.size,
            "paired": columns.paired,
            "blame_column": columns.blame,
            "points": len(points),
            "causes": bool(points),
            "sample_size": sample,
            "trace_rows": trace_rows,
            "state_words": state_words,
            "demand": study.demand or 0.0,
            "discount": discount_force(study) / self.parts.ticks_per_time,
            "probes": self.probes,
        }
        if probed:
            plan |= self._zone(memory, struck, shocks)
            # Points of the curves get extra probes for a few repair times before them.
            windows = memory["nodes"]["window"][: len(self.blocks)]
            lead = int(5 * windows[windows < layout.MAX_TICKS].max(initial=0))
            plan["lead"] = lead if 0 < 2 * lead * len(points) < self.parts.mission else 0
        memory["plan"][0] = tuple([plan.get(name, 0) for name in _PLAN_FIELDS])
        self._number(memory, parents)
        if shocks:
            memory["units"]["shock"][:units] = [shocks[name] if name else -1 for name in struck]
        if points:
            _place_points(memory, points, self.parts.mission)
        return memory

    def _zone(self, memory: Memory, struck: list[Any], shocks: dict[Any, int]) -> dict[str, bool]:
        """Number the zones of importance sampling, and return its settings."""
        split = self.series and not shares_shocks(self.parts.study, self.design)
        if split:
            units = memory["units"][:-2]
            units["zone"] = units["block"]
            zones = [units["zone"][struck.index(name)] for name in shocks]
            memory["laws"]["zone"][len(units) * layout.PURPOSES :] = zones
        # One probe follows a zone until all its units are back, unless that could take too long.
        load = max(block.work.load for block in self.blocks) if split else self.work.load
        whole = load < _LIGHT_LOAD and self.work.load < max(1, 0.8 * self.design.crews)
        jobs_are_rare = whole and self.work.failures < 0.1
        return {"split": split, "whole_busy_period": whole, "probes_count_jobs": jobs_are_rare}

    def _number(self, memory: Memory, parents: Any) -> None:
        """Fill in what depends on the rest of the design: units' columns and nodes' places."""
        units, nodes, columns = memory["units"][:-2], memory["nodes"], self.columns
        units["repair_column"] = [columns.repairs.get(name, 0) for name in self.names]
        units["pm_column"] = [columns.pms.get(name, 0) for name in self.names]
        units["count_column"] = [columns.counts[name] for name in self.names]
        sizes = [len(block.names) for block in self.blocks[:-1]]
        nodes["first"][: len(self.blocks)] = [*itertools.accumulate(sizes, initial=0)]
        nodes["first_parent"], nodes["last_parent"] = parents[:-1], parents[1:]


@lru_cache(maxsize=64)
def _seed_address(seed: int) -> int:
    return address("seed", seed)


@lru_cache(maxsize=8)
def _wiring(logic: Logic) -> tuple[bytes, bytes, Any]:
    """Return the gates, the links (inputs, then parents), and where each node's parents start."""
    gates = np.zeros(len(logic.gates), layout.NODE)
    links: list[int] = []
    parents: list[list[int]] = [[] for _ in range(logic.blocks + len(logic.gates))]
    for index, gate in enumerate(logic.gates):
        record = gates[index]
        record["size"], record["need"], record["first"] = len(gate.inputs), gate.need, len(links)
        links += gate.inputs
        for node in gate.inputs:
            parents[node].append(logic.blocks + index)
    bounds = np.cumsum([len(links), *map(len, parents)])
    links += itertools.chain(*parents)
    return gates.tobytes(), np.array(links, np.int64).tobytes(), bounds


def _place_points(memory: Memory, points: tuple[int, ...], mission: int) -> None:
    memory["points"]["tick"] = [*points, layout.NEVER, layout.NEVER]
    # A little early, so that rounding can never put a bucket's first point after one of its ticks.
    starts = np.arange(layout.CURVE_BUCKETS + 1) * (mission / layout.CURVE_BUCKETS) - 2
    memory["buckets"][:] = np.searchsorted(points, starts)
