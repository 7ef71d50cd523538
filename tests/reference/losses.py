"""Who is to blame for lost production, by the rules of docs/model.md."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from tests.reference.chance import Number
from tests.reference.diagram import Diagram, passed
from tests.reference.state import STARTING, Group, Unit


class Charge(NamedTuple):
    block: str
    mode: str
    cause: str
    # Of the demand.
    lost: Number


class Blame:
    """Made while nothing is stopped, which shows what the design lacks."""

    def __init__(self, diagram: Diagram, is_series: bool) -> None:
        self.diagram = diagram
        self.is_series = is_series
        self.top = len(diagram.up) - 1
        self.design: list[Charge] = []
        if diagram.demand is None:
            return
        self.rated = [min(flow, diagram.demand) for flow in diagram.rated]
        flows = diagram.flow[: len(diagram.groups)]
        for gate in diagram.gates.values():
            flows.append(passed(gate, flows))
        if flows[-1] < diagram.demand:
            self.design = list(self._by_design(self.top, 1 - flows[-1] / diagram.demand, flows))

    def charges(self, shut_down: bool) -> Iterator[Charge]:
        diagram = self.diagram
        if shut_down:
            for group in diagram.groups:
                yield Charge(group.block.name, "(shutdown)", "shutdown", 1 / len(diagram.groups))
        elif not diagram.up[-1]:
            culprits = diagram.culprits()
            for group in culprits:
                for unit in _stopped(group):
                    yield _to_unit(unit, 1 / len(culprits) / len(_stopped(group)))
        elif diagram.lost:
            lacking = sum(charge.lost for charge in self.design)
            for charge in self.design:
                yield charge._replace(lost=charge.lost * min(diagram.lost / lacking, 1))
            if diagram.lost > lacking + 1e-12:
                yield from self._down_from(self.top, diagram.lost - lacking)

    def _inputs(self, node: int) -> tuple[list[int], bool]:
        """Return a gate's inputs, and whether it needs them all. Blocks in series are one gate."""
        if self.is_series:
            return list(range(len(self.diagram.groups))), True
        gate = self.diagram.gates[node]
        return list(gate.inputs), gate.need == len(gate.inputs)

    def _by_design(self, node: int, lost: Number, flows: list[Number]) -> Iterator[Charge]:
        if node not in self.diagram.gates:
            yield Charge(self.diagram.groups[node].block.name, "(design)", "design", lost)
            return
        inputs, needs_all = self._inputs(node)
        weights = [flows[each] for each in inputs]
        if needs_all or not any(weights):
            weights = [flow == flows[node] for flow in weights]
        for each, weight in zip(inputs, weights, strict=True):
            if weight:
                yield from self._by_design(each, lost * weight / sum(weights), flows)

    def _lack(self, node: int) -> Number:
        return max(self.rated[node] - self.diagram.flow[node], 0)

    def _suspects(self, node: int) -> list[tuple[int, Number]]:
        """Return the inputs that a gate may blame, each with its weight."""
        inputs, needs_all = self._inputs(node)
        if not needs_all:
            return [(each, self._lack(each)) for each in inputs]
        least = min(self.diagram.flow[each] for each in inputs)
        return [(each, 1) for each in inputs if self.diagram.flow[each] == least]

    def _has_a_stop_to_show(self, node: int) -> bool:
        if not self._lack(node):
            return False
        if node in self.diagram.gates:
            return any(self._has_a_stop_to_show(each) for each, _ in self._suspects(node))
        group = self.diagram.groups[node]
        return group.called and bool(_stopped(group))

    def _down_from(self, node: int, lost: Number) -> Iterator[Charge]:
        is_explained = self._has_a_stop_to_show(node)
        if node in self.diagram.gates:
            suspects = self._suspects(node)
            if is_explained:
                suspects = [pair for pair in suspects if self._has_a_stop_to_show(pair[0])]
            for each, share in _shares(suspects):
                yield from self._down_from(each, lost * share)
        elif is_explained:
            units = _stopped(self.diagram.groups[node])
            capacities = [(unit, min(unit.capacity, self.diagram.demand)) for unit in units]
            for unit, share in _shares(capacities):
                yield _to_unit(unit, lost * share)
        else:
            yield Charge(self.diagram.groups[node].block.name, "(design)", "design", lost)


def _shares(weighted: list[tuple[Any, Number]]) -> list[tuple[Any, Number]]:
    total = math.fsum(weight for _, weight in weighted)
    return [(each, weight / total if total else 1 / len(weighted)) for each, weight in weighted]


def _stopped(group: Group) -> list[Unit]:
    return [unit for unit in group.units if not unit.working or unit.state == STARTING]


def _to_unit(unit: Unit, lost: Number) -> Charge:
    mode = unit.failed.way.path if unit.failed else unit.component.name
    return Charge(unit.group.block.name, mode, "hidden" if unit.hidden else unit.state, lost)
