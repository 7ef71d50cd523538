"""The fault tree of one design, and its probability with no repair and no PM."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from redalloc.faulttree.causes import Cause, Hazard, Tails, event_tails
from redalloc.faulttree.events import Events, Source, UnitEvents, own_hazard, shock_hazard
from redalloc.faulttree.solution import Solution
from redalloc.model.fault_tree import FaultTree, Formula, at_least
from redalloc.model.logic import Logic
from redalloc.model.plant import Equipment, FailureMode, Plant, PlantBlock, Shutdown
from redalloc.model.probability import Floats


class DesignTree(NamedTuple):
    tree: FaultTree
    # One for each basic event.
    causes: list[Cause]
    hazards: dict[Cause, Hazard]
    # One for each basic event, too.
    sources: list[Source | Shutdown]


def top_tails(plant: Plant, times: ArrayLike) -> Tails:
    """Return the probability that the system has failed by each time, and its complement.

    It holds modes, shocks and initial ages. Standby units count as running, and buffers as empty.
    Raises `StudyError` if the logic is too large to solve.
    """
    times = np.asarray(times, dtype=float)
    if _groups_share_a_shock(plant):
        tree, causes, hazards, _ = design_tree(plant.blocks, plant.logic, plant.origin.file)
        failed, sound = Solution(tree).tails(*event_tails(hazards, causes, times.ravel()))
    else:
        blocks = _block_tails(plant, times.ravel())
        failed, sound = _logic_solution(plant.logic, plant.origin.file).tails(*blocks)
    return failed.reshape(times.shape), sound.reshape(times.shape)


def design_tree(
    plant_blocks: Sequence[PlantBlock],
    logic: Logic,
    source: str,
    planned: Sequence[Shutdown] | None = None,
) -> DesignTree:
    """With `planned`, those shutdowns and each unit's PM are events too."""
    events = Events(with_pm=planned is not None)
    members = [events.add_block(block) for block in plant_blocks]
    shutdowns = [events.add_shutdown(shutdown) for shutdown in planned or ()]
    gates = _Gates(events)
    blocks = [gates.add_block(*each) for each in zip(plant_blocks, members, strict=True)]
    formulas = (*gates.formulas, *_failure_gates(logic, blocks, gates.next_node))
    if shutdowns:
        otherwise = len(events.names) + len(formulas) - 1
        *below, top = formulas
        top = top._replace(name=top.name or "Equipment down")
        formulas = (*below, top, Formula("or", (otherwise, *shutdowns), "System down"))
    labels = events.labels | gates.labels
    tree = FaultTree(tuple(events.names), formulas, source, labels, events.short_names)
    return DesignTree(tree, events.causes, events.hazards, events.sources)


class _Gates:
    """The gates of the units and the blocks, whose nodes come after the basic events."""

    def __init__(self, events: Events) -> None:
        self.formulas: list[Formula] = []
        self.labels: dict[int, str] = {}
        self._events = events

    @property
    def next_node(self) -> int:
        return len(self._events.names) + len(self.formulas)

    def add_block(self, block: PlantBlock, units: list[UnitEvents]) -> int:
        """Return the block's node. A shock that fails all its units stands beside them."""
        if len(units) == 1:
            return self._unit(units[0], units[0].shocks, block.name)
        to_all = set.intersection(*(set(unit.shocks) for unit in units))
        down = []
        for unit in units:
            shocks = tuple(shock for shock in unit.shocks if shock not in to_all)
            down.append(self._unit(unit, shocks, None if self._is_plain(unit) else unit.name))
        lost = len(units) - block.need + 1
        if not to_all:
            return self._add(at_least(lost, tuple(down), block.name))
        one_by_one = self._add(at_least(lost, tuple(down)))
        return self._add(Formula("or", (one_by_one, *sorted(to_all)), block.name))

    def _unit(self, unit: UnitEvents, shocks: tuple[int, ...], name: str | None) -> int:
        is_plain = self._is_plain(unit)
        if is_plain and not shocks:
            return unit.modes[0]
        if not is_plain and unit.component != name:
            self.labels[self.next_node] = unit.component
        return self._add(at_least(1, (*unit.modes, *shocks), name))

    def _is_plain(self, unit: UnitEvents) -> bool:
        """Whether it is one event, which has its name."""
        first = self._events.causes[unit.modes[0]]
        return len(unit.modes) == 1 and first.component == unit.component and not first.mode

    def _add(self, gate: Formula) -> int:
        self.formulas.append(gate)
        return self.next_node - 1


def _failure_gates(logic: Logic, blocks: list[int], first: int) -> list[Formula]:
    """Turn success logic into failure logic, given each block's node and the first gate's."""
    nodes = blocks + list(range(first, first + len(logic.gates)))
    formulas = []
    for gate in logic.gates:
        inputs = tuple(nodes[node] for node in gate.inputs)
        is_inner_buffer = gate.buffer and gate is not logic.gates[-1]
        name = f"input of {gate.buffer}" if is_inner_buffer else gate.name
        formulas.append(at_least(len(inputs) - gate.need + 1, inputs, name))
    return formulas


@lru_cache(maxsize=8)
def _logic_solution(logic: Logic, source: str) -> Solution:
    gates = _failure_gates(logic, list(range(logic.blocks)), logic.blocks)
    return Solution(FaultTree(("",) * logic.blocks, tuple(gates), source))


def _shocks(block: PlantBlock, group: Equipment) -> dict[tuple[str, ...], FailureMode]:
    return {block.shock_name(group, mode): mode for mode in group.modes if mode.beta_factor}


def _groups_share_a_shock(plant: Plant) -> bool:
    """Whether a shock strikes several blocks, or two kinds of train in one."""
    groups = ((block, group) for block in plant.blocks for group in block.equipment)
    struck = [name for block, group in groups for name in _shocks(block, group)]
    return len(struck) != len(set(struck))


def _any_of(hazards: Iterable[Hazard], times: Floats) -> Tails:
    first, *others = hazards
    failed, sound = first.tails(times)
    for hazard in others:
        happened, spared = hazard.tails(times)
        failed = failed + sound * happened
        sound = sound * spared
    return failed, sound


def _block_tails(plant: Plant, times: Floats) -> Tails:
    """Return the tails of blocks whose groups share no shock, by counting their working units."""
    lives = {
        name: _any_of((own_hazard(group, mode) for mode in group.modes), times)
        for name, group in {group.component: group for group in plant.equipment()}.items()
    }
    # Row k is the probability of k working units, and the last row that of `need` or more.
    counts = [np.zeros((block.need + 1, len(times))) for block in plant.blocks]
    for count in counts:
        count[0] = 1
    bought = [(index, part) for index, block in enumerate(plant.blocks) for part in block.equipment]
    for index, group in bought:
        before = after = counts[index]
        failed, sound = lives[group.component]
        for _ in range(group.count):
            gained = after[:-1] * sound
            enough = after[-1]
            after = after * failed
            after[-1] = enough
            after[1:] += gained
        if shocks := _shocks(plant.blocks[index], group):
            struck, spared = _any_of(map(shock_hazard, shocks.values()), times)
            after = struck * before + spared * after
        counts[index] = after
    return np.array([c[:-1].sum(axis=0) for c in counts]), np.array([c[-1] for c in counts])
