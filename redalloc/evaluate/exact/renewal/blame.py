"""The share of the blame that each block can expect, given that it is down.

The K down blocks that reach the top through down gates get 1 / K each. Since that is the integral
of x^(K-1) from 0 to 1, a tree of gates needs only products, in which each down block weighs x.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from redalloc.evaluate.exact.profile import share_of_blame, unit_rule
from redalloc.evaluate.exact.renewal.effort import Effort
from redalloc.evaluate.exact.renewal.gates import LOST, counted, through_gates
from redalloc.model.logic import Gate, Logic
from redalloc.model.probability import Floats

# Where a block or a gate is named twice, every set of culprits is listed, so there must be few.
MOST_BLOCKS_WITH_SHARING = 10
_TOO_LARGE = "logic with so many blocks"
# The sums of curves that one input of a gate takes, about.
_PASSES_FOR_INPUT = 6


def blame_shares(
    logic: Logic, ups: Sequence[Floats], downs: Sequence[Floats], effort: Effort
) -> Floats:
    """Return a row for each block, which is NaN if the logic is out of reach."""
    if logic.is_series:
        return share_of_blame(ups, downs)
    inputs = [node for gate in logic.gates for node in gate.inputs]
    if len(inputs) == len(set(inputs)):
        passes = _PASSES_FOR_INPUT * math.ceil(logic.blocks / 2)
        effort.spend_on_curves(len(inputs), len(ups[0]), _TOO_LARGE, passes)
        return _in_tree(logic, ups, downs)
    if logic.blocks <= MOST_BLOCKS_WITH_SHARING:
        return _by_listing(logic, ups, downs, effort)
    return np.full((logic.blocks, len(ups[0])), np.nan)


def _in_tree(logic: Logic, ups: Sequence[Floats], downs: Sequence[Floats]) -> Floats:
    node_ups = list(ups)
    node_downs = list(downs)
    for gate in logic.gates:
        down, _ = _weigh(gate, node_ups, node_downs)
        node_ups.append(np.maximum(1 - down, 0.0))
        node_downs.append(down)
    shares = np.zeros((logic.blocks, len(ups[0])))
    for x, weight in zip(*unit_rule(math.ceil(logic.blocks / 2)), strict=True):
        weighted = [down * x for down in downs]
        slopes = []
        for gate in logic.gates:
            down, by_input = _weigh(gate, node_ups, weighted)
            weighted.append(down)
            slopes.append(by_input)
        # The weight of everything else, given that a node is down and reaches the top.
        reach = {len(weighted) - 1: weight}
        for index in reversed(range(len(logic.gates))):
            above = reach.pop(logic.blocks + index, 0.0)
            reach |= {node: above * slope for node, slope in slopes[index].items()}
        for block, share in reach.items():
            shares[block] += share
    return shares


def _weigh(
    gate: Gate, ups: Sequence[Floats], downs: Sequence[Floats]
) -> tuple[Floats, dict[int, Any]]:
    """Return the weight of the ways in which a gate is down, and its slope in each input's."""
    # The weight of each count of up inputs, before each input.
    reached: list[dict[int, Any]] = [{0: 1.0}]
    for taken, node in enumerate(gate.inputs, 1):
        grown: dict[int, Any] = {}
        for count, weight in reached[-1].items():
            for is_up, own in ((True, ups[node]), (False, downs[node])):
                after = counted(count, is_up, gate.need, len(gate.inputs) - taken)
                grown[after] = grown.get(after, 0.0) + weight * own
        reached.append(grown)
    down = reached.pop()[LOST]
    # The weight of going on from each count to end with the gate down.
    onward: dict[int, Any] = {LOST: 1.0}
    slopes = {}
    for left, node in enumerate(reversed(gate.inputs)):
        before = reached.pop()
        if_up = {n: onward.get(counted(n, True, gate.need, left), 0.0) for n in before}
        if_down = {n: onward.get(counted(n, False, gate.need, left), 0.0) for n in before}
        slopes[node] = sum(before[n] * if_down[n] for n in before)
        onward = {n: ups[node] * if_up[n] + downs[node] * if_down[n] for n in before}
    return down, slopes


class _Culprits:
    """A node's value is the set of down blocks that reach it. It is up if there are none."""

    def start(self, gate: Gate) -> tuple[int, frozenset[int]]:
        return 0, frozenset()

    def add(
        self, gate: Gate, tally: tuple[int, frozenset[int]], value: frozenset[int], inputs_left: int
    ) -> tuple[int, frozenset[int]]:
        count = counted(tally[0], not value, gate.need, inputs_left)
        return count, frozenset() if count == gate.need else tally[1] | value

    def finish(self, gate: Gate, tally: tuple[int, frozenset[int]]) -> frozenset[int]:
        return tally[1]


def _by_listing(
    logic: Logic, ups: Sequence[Floats], downs: Sequence[Floats], effort: Effort
) -> Floats:
    blocks = [
        {frozenset(): up, frozenset({block}): down}
        for block, (up, down) in enumerate(zip(ups, downs, strict=True))
    ]
    blame = np.zeros((logic.blocks, len(ups[0])))
    for culprits, chance in through_gates(logic.gates, blocks, _Culprits(), effort).items():
        for block in culprits:
            blame[block] += chance / len(culprits)
    return np.divide(blame, downs, out=np.zeros_like(blame), where=blame > 0)
