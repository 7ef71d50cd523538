"""The fault tree of one design: every unit fails at most once, with no repair and no PM."""

from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from redalloc.faulttree.solution import Solution
from redalloc.model.components import Component
from redalloc.model.design import Design
from redalloc.model.distributions import Distribution
from redalloc.model.fault_tree import FaultTree, Formula, at_least
from redalloc.model.logic import Logic
from redalloc.model.probability import Floats, failed_by
from redalloc.model.study import Study, installed

Tails = tuple[Floats, Floats]


class Cause(NamedTuple):
    """What a basic event is: one unit's own failure, or a shock to a component's units."""

    component: str
    shock: bool = False


def top_tails(study: Study, design: Design, times: ArrayLike) -> Tails:
    """Return the probability that the system has failed by each time, and its complement.

    Standby units count as running. Raises `StudyError` if the logic is too large to solve.
    """
    times = np.asarray(times, dtype=float)
    bought = list(installed(study, design))
    shaken = Counter(p.name for _, p, _ in bought if p.beta_factor and p.beta_scope == "system")
    if max(shaken.values(), default=0) > 1:
        tree, causes = design_tree(study, design)
        failed, sound = Solution(tree).tails(*event_tails(study.components, causes, times.ravel()))
    else:
        blocks = _block_tails(study, bought, times.ravel())
        failed, sound = _logic_solution(study.logic, study.source).tails(*blocks)
    return failed.reshape(times.shape), sound.reshape(times.shape)


def design_tree(study: Study, design: Design) -> tuple[FaultTree, list[Cause]]:
    """Return the design's tree, and the cause of each of its basic events."""
    events = _Events()
    members: list[list[tuple[int, int | None]]] = [[] for _ in study.blocks]
    for index, part, count in installed(study, design):
        name, alone = study.blocks[index].name, sum(design.blocks[index].units) == 1
        first = len(members[index]) + 1
        names = [name if alone else f"{name}#{number}" for number in range(first, first + count)]
        units = [events.unit(each, part) for each in names]
        shock = events.shock(name, part) if part.beta_factor else None
        members[index] += [(unit, shock) for unit in units]
    gates: list[Formula] = []

    def add(gate: Formula) -> int:
        gates.append(gate)
        return len(events.names) + len(gates) - 1

    blocks = []
    for block, pairs in zip(study.blocks, members, strict=True):
        lost, (first_shock, *other_shocks) = len(pairs) - block.need + 1, {s for _, s in pairs}
        if first_shock is not None and not other_shocks:
            own = pairs[0][0] if len(pairs) == 1 else add(at_least(lost, tuple(dict(pairs))))
            blocks.append(add(Formula("or", (own, first_shock), block.name)))
        else:
            down = tuple(u if s is None else add(Formula("or", (u, s))) for u, s in pairs)
            blocks.append(down[0] if len(down) == 1 else add(at_least(lost, down, block.name)))
    gates += _failure_gates(study.logic, blocks, len(events.names) + len(gates))
    tree = FaultTree(tuple(events.names), tuple(gates), study.source, events.labels)
    return tree, events.causes


def event_tails(components: Mapping[str, Component], causes: list[Cause], times: Floats) -> Tails:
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

    def unit(self, name: str, part: Component) -> int:
        return self._add(name, Cause(part.name), part.name)

    def shock(self, block: str, part: Component) -> int:
        where = block if part.beta_scope == "block" else None
        if (part.name, where) not in self._shocks:
            name = f"{part.name} common cause" + (f" in {where}" if where else "")
            label = f"shock to every {part.name}"
            self._shocks[part.name, where] = self._add(name, Cause(part.name, True), label)
        return self._shocks[part.name, where]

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


def _unit_tails(part: Component, times: Floats) -> Tails:
    return failed_by(part.life, part.beta_factor, times)


def _shock_tails(part: Component, times: Floats) -> Tails:
    hazard = part.beta_factor / _mean(part.life) * times
    return -np.expm1(-hazard), np.exp(-hazard)


def _mean(life: Distribution) -> float | Floats:
    drawn = {name: value for name, value in life.parameters if isinstance(value, np.ndarray)}
    if not drawn:
        return life.mean
    rows = zip(*(values.tolist() for values in drawn.values()), strict=True)
    return np.array([life.replace(**dict(zip(drawn, row, strict=True))).mean for row in rows])


def _block_tails(study: Study, bought: list[tuple[int, Component, int]], times: Floats) -> Tails:
    """Return the tails of blocks that share no shock, by counting their working units."""
    parts = {part.name: part for _, part, _ in bought}
    lives = {name: _unit_tails(part, times) for name, part in parts.items()}
    # Row k is the probability of k working units, and the last row that of `need` or more.
    counts = [np.zeros((block.need + 1, len(times))) for block in study.blocks]
    for count in counts:
        count[0] = 1
    for index, part, units in bought:
        before = after = counts[index]
        failed, sound = lives[part.name]
        for _ in range(units):
            gained, enough = after[:-1] * sound, after[-1]
            after = after * failed
            after[-1] = enough
            after[1:] += gained
        if part.beta_factor:
            struck, spared = _shock_tails(part, times)
            after = struck * before + spared * after
        counts[index] = after
    return np.array([c[:-1].sum(axis=0) for c in counts]), np.array([c[-1] for c in counts])
