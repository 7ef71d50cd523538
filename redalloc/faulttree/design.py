"""The fault tree of one design: every unit fails at most once, with no repair and no PM."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from redalloc.faulttree.solution import Solution
from redalloc.model.components import Component
from redalloc.model.distributions import Distribution
from redalloc.model.fault_tree import FaultTree, Formula, at_least
from redalloc.model.logic import Logic
from redalloc.model.plant import Equipment, Plant, PlantBlock
from redalloc.model.probability import Floats, failed_by

# A component, or a block's units of it. Only its life and its beta factor are read.
Failing = Component | Equipment
Tails = tuple[Floats, Floats]


class Cause(NamedTuple):
    """What a basic event is: one unit's own failure, or a shock to a component's units."""

    component: str
    shock: bool = False


def top_tails(plant: Plant, times: ArrayLike) -> Tails:
    """Return the probability that the system has failed by each time, and its complement.

    Standby units count as running. Raises `StudyError` if the logic is too large to solve.
    """
    times = np.asarray(times, dtype=float)
    if plant.shares_shocks:
        tree, causes = design_tree(plant.blocks, plant.logic, plant.origin.file)
        parts = {part.component: part for part in plant.equipment()}
        failed, sound = Solution(tree).tails(*event_tails(parts, causes, times.ravel()))
    else:
        blocks = _block_tails(plant, times.ravel())
        failed, sound = _logic_solution(plant.logic, plant.origin.file).tails(*blocks)
    return failed.reshape(times.shape), sound.reshape(times.shape)


def design_tree(
    plant_blocks: Sequence[PlantBlock], logic: Logic, source: str
) -> tuple[FaultTree, list[Cause]]:
    """Return the tree of these blocks, and the cause of each of its basic events."""
    events = _Events()
    members = [events.block(block) for block in plant_blocks]
    gates: list[Formula] = []

    def add(gate: Formula) -> int:
        gates.append(gate)
        return len(events.names) + len(gates) - 1

    blocks = []
    for block, pairs in zip(plant_blocks, members, strict=True):
        lost = len(pairs) - block.need + 1
        (first_shock, *other_shocks) = {s for _, s in pairs}
        if first_shock is not None and not other_shocks:
            own = pairs[0][0] if len(pairs) == 1 else add(at_least(lost, tuple(dict(pairs))))
            blocks.append(add(Formula("or", (own, first_shock), block.name)))
        else:
            down = tuple(u if s is None else add(Formula("or", (u, s))) for u, s in pairs)
            blocks.append(down[0] if len(down) == 1 else add(at_least(lost, down, block.name)))
    gates += _failure_gates(logic, blocks, len(events.names) + len(gates))
    tree = FaultTree(tuple(events.names), tuple(gates), source, events.labels)
    return tree, events.causes


def event_tails(components: Mapping[str, Failing], causes: list[Cause], times: Floats) -> Tails:
    """Return each event's probability by each time, and its complement, a row for each event.

    A component's numbers may be arrays as long as `times`.
    """
    kinds = {cause: row for row, cause in enumerate(dict.fromkeys(causes))}
    both = np.empty((2, len(kinds), len(times)))
    for (name, shock), row in kinds.items():
        both[:, row] = (_shock_tails if shock else _unit_tails)(components[name], times)
    failed, sound = both[:, [kinds[cause] for cause in causes]]
    return failed, sound


class _Events:
    """The basic events of a design. A name that is already taken gets a prime."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.causes: list[Cause] = []
        self.labels: dict[int, str] = {}
        self._taken: set[str] = set()
        self._shocks: dict[tuple[str, str | None], int] = {}

    def block(self, block: PlantBlock) -> list[tuple[int, int | None]]:
        """Add a block's events. Return each unit's own, and that of the shock that strikes it."""
        members: list[tuple[int, int | None]] = []
        for part in block.equipment:
            numbers = range(len(members) + 1, len(members) + 1 + part.count)
            names = [block.name if block.size == 1 else f"{block.name}#{n}" for n in numbers]
            units = [self._add(name, Cause(part.component), part.component) for name in names]
            shock = self._shock(block.name, part) if part.beta_factor else None
            members += [(unit, shock) for unit in units]
        return members

    def _shock(self, block: str, part: Equipment) -> int:
        where = block if part.beta_scope == "block" else None
        if (part.component, where) not in self._shocks:
            name = f"{part.component} common cause" + (f" in {where}" if where else "")
            label = f"shock to every {part.component}"
            self._shocks[part.component, where] = self._add(
                name, Cause(part.component, True), label
            )
        return self._shocks[part.component, where]

    def _add(self, name: str, cause: Cause, label: str) -> int:
        while name in self._taken:
            name += "'"
        self._taken.add(name)
        if label != name:
            self.labels[len(self.names)] = label
        self.names.append(name)
        self.causes.append(cause)
        return len(self.names) - 1


def _failure_gates(logic: Logic, blocks: list[int], first: int) -> list[Formula]:
    """Turn success logic into failure logic, given each block's node and the first gate's."""
    nodes = blocks + list(range(first, first + len(logic.gates)))
    return [
        at_least(len(gate.inputs) - gate.need + 1, tuple(nodes[n] for n in gate.inputs), gate.name)
        for gate in logic.gates
    ]


@lru_cache(maxsize=8)
def _logic_solution(logic: Logic, source: str) -> Solution:
    gates = _failure_gates(logic, list(range(logic.blocks)), logic.blocks)
    return Solution(FaultTree(("",) * logic.blocks, tuple(gates), source))


def _unit_tails(part: Failing, times: Floats) -> Tails:
    return failed_by(part.life, part.beta_factor, times)


def _shock_tails(part: Failing, times: Floats) -> Tails:
    hazard = part.beta_factor / _mean(part.life) * times
    return -np.expm1(-hazard), np.exp(-hazard)


def _mean(life: Distribution) -> float | Floats:
    drawn = {name: value for name, value in life.parameters if isinstance(value, np.ndarray)}
    if not drawn:
        return life.mean
    rows = zip(*(values.tolist() for values in drawn.values()), strict=True)
    return np.array([life.replace(**dict(zip(drawn, row, strict=True))).mean for row in rows])


def _block_tails(plant: Plant, times: Floats) -> Tails:
    """Return the tails of blocks that share no shock, by counting their working units."""
    parts = {part.component: part for part in plant.equipment()}
    lives = {name: _unit_tails(part, times) for name, part in parts.items()}
    # Row k is the probability of k working units, and the last row that of `need` or more.
    counts = [np.zeros((block.need + 1, len(times))) for block in plant.blocks]
    for count in counts:
        count[0] = 1
    bought = [(index, part) for index, block in enumerate(plant.blocks) for part in block.equipment]
    for index, part in bought:
        before = after = counts[index]
        failed, sound = lives[part.component]
        for _ in range(part.count):
            gained = after[:-1] * sound
            enough = after[-1]
            after = after * failed
            after[-1] = enough
            after[1:] += gained
        if part.beta_factor:
            struck, spared = _shock_tails(part, times)
            after = struck * before + spared * after
        counts[index] = after
    return np.array([c[:-1].sum(axis=0) for c in counts]), np.array([c[-1] for c in counts])
