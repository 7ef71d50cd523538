"""The probability that at least one of a family of cut sets has failed.

That needs a diagram of its own, which can be far larger than the tree's. Where it is too large,
the probability is estimated and comes with its standard error.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from oxidd.bdd import BDDFunction, BDDManager
from oxidd.zbdd import ZBDDFunction

from redalloc.faulttree.diagram import Rows, on_deep_stack, rows_of
from redalloc.faulttree.minimal import family_of, family_rows
from redalloc.model.probability import Floats

MAX_UNION_NODES = 1_500_000
MAX_ALL_UNION_NODES = 12_000_000
_TRIALS = 2_000
_ROWS_SEARCHED_A_STEP = 16
_STEPS_AN_ESTIMATED_ROW = 6
_CELLS_AT_ONCE = 4_000_000


class Chance(NamedTuple):
    value: float
    relative_error: float = 0.0


class Union(NamedTuple):
    """The rows of the union's diagram if `exact`, and otherwise those of the family."""

    rows: Rows
    exact: bool = True

    def chance(self, failed: Sequence[float], random: np.random.Generator) -> Chance:
        if not self.exact:
            return _estimate(self.rows, np.array(failed), random)
        return Chance(_probabilities(self.rows, failed)[-1])


class Unions:
    """The unions of one module's cut sets. They share their diagrams' nodes, and one budget."""

    def __init__(self, rows: Rows) -> None:
        self._width = rows[0][0]
        self._size = len(rows)
        self._family = family_of(rows)
        capacity = min(MAX_ALL_UNION_NODES + 2 * MAX_UNION_NODES, 16 * len(rows) ** 3)
        self._manager = manager = BDDManager(capacity, min(64 * len(rows), 1 << 21), 1)
        manager.add_vars(self._width)
        self._variables = [manager.var(level) for level in range(self._width)]
        sets = self._family.manager
        self._known = {sets.empty(): manager.false(), sets.base(): manager.true()}
        self._solved = self._abandoned = 0
        self._steps = 0

    @property
    def work(self) -> int:
        """A count of the steps taken so far, each of a few microseconds."""
        return self._steps + 3 * len(self._known)

    def of_all(self) -> Union:
        return on_deep_stack(self._union, None)

    def given(self, level: int) -> Union:
        """Return the union of the sets that hold a variable, given that it has failed."""
        self._steps += self._size // _ROWS_SEARCHED_A_STEP
        return on_deep_stack(self._union, level)

    def _union(self, level: int | None) -> Union:
        family = self._family if level is None else self._family.subset1(level)
        if family == family.manager.base():
            return Union([(self._width, 0, 0), (self._width, 1, 1)])
        # Where the first attempts fail the rest mostly do too, and each takes seconds.
        root = self._diagram(family) if self._abandoned <= self._solved // 8 else None
        if root is None:
            self._abandoned += 1
            rows = family_rows(family)
            self._steps += _STEPS_AN_ESTIMATED_ROW * len(rows)
            return Union(rows, exact=False)
        self._solved += 1
        rows = rows_of(root, self._manager.false(), self._manager.true(), self._width)
        self._steps += len(rows)
        return Union(rows)

    def _diagram(self, family: ZBDDFunction) -> BDDFunction | None:
        known = self._known
        made = self._manager.num_inner_nodes
        limit = min(made() + MAX_UNION_NODES, MAX_ALL_UNION_NODES)
        pending = [family]
        steps = 0
        try:
            while family not in known:
                node = pending[-1]
                children = node.cofactors() or ()
                if missing := [child for child in children if child not in known]:
                    pending.append(missing[0])
                    continue
                high, low = (known[child] for child in children)
                known[pending.pop()] = self._variables[node.node_var() or 0].ite(high | low, low)
                steps += 1
                if steps % 8 == 0 and made() > limit:
                    return None
        except MemoryError:
            return None
        return known[family]


def vote_unions(rows: Rows, failed: Sequence[float]) -> list[float]:
    """Return what `Unions.given` would lead to, for every variable of a k-out-of-n diagram.

    There, a set that holds a failed variable has failed whenever the gate has.
    """
    values = _probabilities(rows, failed)
    reach = [0.0] * len(rows)
    gains = [0.0] * len(failed)
    reach[-1] = 1.0
    for index in range(len(rows) - 1, 1, -1):
        level, high, low = rows[index]
        reach[high] += reach[index] * failed[level]
        reach[low] += reach[index] * (1 - failed[level])
        gains[level] += reach[index] * (values[high] - values[low])
    return [values[-1] + (1 - p) * gain for p, gain in zip(failed, gains, strict=True)]


def _probabilities(rows: Rows, failed: Sequence[float]) -> list[float]:
    values = [0.0, 1.0]
    for level, high, low in rows[2:]:
        values.append(failed[level] * values[high] + (1 - failed[level]) * values[low])
    return values


def _estimate(rows: Rows, failed: Floats, random: np.random.Generator) -> Chance:
    """Karp and Luby's estimator, whose relative error stays small however rare the union is.

    Pick a set in proportion to its probability, fail it, and let the other variables fall as they
    may. The union is the sum over the sets, times the mean of 1 / (the number that have failed).
    """
    sums = [0.0, 1.0]
    for level, high, low in rows[2:]:
        sums.append(float(failed[level]) * sums[high] + sums[low])
    if not sums[-1]:
        return Chance(0.0)
    step = max(1, _CELLS_AT_ONCE // len(rows))
    batches = (min(step, _TRIALS - start) for start in range(0, _TRIALS, step))
    table = np.array(rows)
    totals = np.array(sums)
    counts = [_failed_sets(table, _states(table, totals, failed, n, random)) for n in batches]
    weights = 1 / np.concatenate(counts)
    mean = float(weights.mean())
    return Chance(min(sums[-1] * mean, 1.0), float(weights.std()) / mean / math.sqrt(_TRIALS))


def _states(
    table: np.ndarray, sums: Floats, failed: Floats, trials: int, random: np.random.Generator
) -> np.ndarray:
    states = random.random((len(failed), trials)) < failed[:, None]
    walkers = np.arange(trials)
    at = np.full(trials, len(table) - 1)
    while len(walkers):
        level, high, low = table[at].T
        taken = random.random(len(at)) * sums[at] >= sums[low]
        states[level[taken], walkers[taken]] = True
        at = np.where(taken, high, low)
        walkers = walkers[at > 1]
        at = at[at > 1]
    return states


def _failed_sets(table: np.ndarray, states: np.ndarray) -> Floats:
    counts = np.empty((len(table), states.shape[1]))
    counts[0] = 0
    counts[1] = 1
    for level in np.unique(table[2:, 0])[::-1]:
        rows = np.flatnonzero(table[:, 0] == level)
        counts[rows] = states[level] * counts[table[rows, 1]] + counts[table[rows, 2]]
    return counts[-1].copy()
