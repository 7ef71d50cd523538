"""Every figure of a random tree, against a count over all states of its events."""

import itertools
import math
import random
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from redalloc.faulttree import unions
from redalloc.faulttree.cut_sets import CutSets
from redalloc.faulttree.importance import importance
from redalloc.faulttree.listing import most_probable
from redalloc.faulttree.solution import Solution
from redalloc.model.fault_tree import FaultTree, Formula

COHERENT = ["and", "or"] * 3 + ["atleast", "atleast", "null"]
ANY = [*COHERENT, *COHERENT, "not", "not", "xor", "xor", "nand", "nor", "true", "false"]
RULES = {
    "and": lambda count, gate: count == len(gate.inputs),
    "nand": lambda count, gate: count < len(gate.inputs),
    "atleast": lambda count, gate: count >= gate.least,
    "xor": lambda count, gate: count % 2 == 1,
    **dict.fromkeys(("or", "null", "false"), lambda count, gate: count > 0),
    **dict.fromkeys(("nor", "not", "true"), lambda count, gate: count == 0),
}


def random_tree(rng, kinds):
    """Mostly take nodes that are not yet used, so that there are modules as well as repeats."""
    size, sharing = rng.randint(2, 10), rng.choice([0, 0.15, 0.3, 0.6])
    unused, gates = list(range(size)), []
    while (len(unused) > 1 or not gates) and len(gates) < 16:
        kind = rng.choice(kinds)
        count = {"not": 1, "null": 1, "true": 0, "false": 0}.get(kind, rng.choice([2, 2, 3, 4]))
        inputs = tuple(
            unused.pop(rng.randrange(len(unused)))
            if unused and rng.random() >= sharing
            else rng.randrange(size + len(gates))
            for _ in range(count)
        )
        unused.append(size + len(gates))
        gates.append(Formula(kind, inputs, least=rng.randint(min(1, count), count)))
    return FaultTree(tuple(map(str, range(size))), tuple(gates))


class Table:
    def __init__(self, tree):
        self.states = np.array(list(itertools.product([False, True], repeat=len(tree.events))))
        values = list(self.states.T)
        for gate in tree.gates:
            count = sum((values[node] for node in gate.inputs), np.zeros(len(self.states), int))
            values.append(RULES[gate.kind](count, gate))
        self.top, self.sets = values[-1], []
        for state in sorted(self.states[self.top], key=sum):
            if not any(state[each].all() for each in self.sets):
                self.sets.append(np.flatnonzero(state).tolist())

    def chance(self, where, failed):
        return np.where(self.states, failed, 1 - failed).prod(axis=1)[where].sum()

    def given(self, event, value, failed):
        return self.chance(self.top, np.where(np.arange(len(failed)) == event, value, failed))

    def union(self, event, failed):
        hit = [self.states[:, each].all(axis=1) for each in self.sets if event in each]
        return self.chance(np.any(hit, axis=0), failed) if hit else 0.0


def case(seed, kinds):
    rng = random.Random(seed)
    tree = random_tree(rng, kinds)
    choices = [0.0, 1.0, 0.1, 0.1, *(10 ** rng.uniform(-4, 0) for _ in range(20))]
    return tree, np.array([rng.choice(choices) for _ in tree.events]), Table(tree), rng


def close(value, expected, floor=0.0):
    return value == pytest.approx(expected, rel=1e-9, abs=floor)


@pytest.mark.parametrize("kinds", [COHERENT, ANY], ids=["coherent", "with negations"])
@settings(max_examples=250, deadline=None, derandomize=True)
@given(seed=st.integers(0, 2**32))
def test_every_figure_matches_the_truth_table(kinds, seed):
    tree, failed, table, rng = case(seed, kinds)
    solution = Solution(tree)
    top, rest = (each[0] for each in solution.tails(failed[:, None], 1 - failed[:, None]))
    assert close(top, table.chance(table.top, failed))
    assert close(rest, table.chance(~table.top, failed))

    cut_sets = CutSets(solution)
    assert cut_sets.count() == len(table.sets)
    assert cut_sets.count_by_order() == Counter(map(len, table.sets))
    assert cut_sets.single_points() == sorted(each[0] for each in table.sets if len(each) == 1)
    assert sorted(each.events for each in most_probable(cut_sets, failed, 999)) == sorted(
        table.sets
    )

    most, order, floor = rng.randint(1, 6), rng.choice([None, 1, 2, 3]), rng.choice([0, 2e-4])
    chances = [math.prod(failed[each]) for each in table.sets if len(each) <= (order or 99)]
    listed = most_probable(cut_sets, failed, most, order, floor)
    expected = sorted((each for each in chances if each >= floor), reverse=True)[:most]
    assert close([each.probability for each in listed], expected)

    measures = importance(solution, cut_sets, failed, 1 - failed, seed=1)
    for event in range(len(failed)) if top else ():
        high, low = table.given(event, 1, failed), table.given(event, 0, failed)
        found = {name: values[event] for name, values in measures.items()}
        assert close(found["birnbaum"], high - low, 1e-13 * max(high, low, top))
        assert close(found["criticality"], (high - low) * failed[event] / top, 1e-9)
        assert close(found["raw"], high / top)
        assert close(found["rrw"], top / low if low else math.inf)
        assert close(found["fussell_vesely"], table.union(event, failed) / top)
        assert found["fussell_vesely_se"] == 0


def test_an_estimated_fussell_vesely_lies_within_its_error(monkeypatch):
    monkeypatch.setattr(unions.Unions, "_diagram", lambda self, family: None)
    scores = []
    for seed in range(150):
        tree, _, table, rng = case(seed, ANY if seed % 2 else COHERENT)
        failed, solution = np.array([rng.uniform(0.1, 0.5) for _ in tree.events]), Solution(tree)
        measures = importance(solution, CutSets(solution), failed, 1 - failed, seed)
        top = table.chance(table.top, failed)
        for event in np.flatnonzero(measures["fussell_vesely_se"] > 1e-12):
            miss = measures["fussell_vesely"][event] - table.union(event, failed) / top
            scores.append(miss / measures["fussell_vesely_se"][event])
    assert len(scores) > 50
    assert max(map(abs, scores)) < 4.5
    assert 0.6 < np.std(scores) < 1.25
