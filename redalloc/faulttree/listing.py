"""The most probable cut sets, found in order without looking at the rest."""

import heapq
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from redalloc.faulttree.cut_sets import CutSets

# A cost is minus the logarithm of a probability. This one stands for 0, and can still be added.
_IMPOSSIBLE = 1e5
_ROUNDING = 1e-9
MAX_LISTED_EVENTS = 10_000_000

# What is left to choose and what has been chosen are linked lists, which the candidates share.
Chain = tuple[Any, Any] | None
Task = tuple[int, int]


class CutSet(NamedTuple):
    events: list[int]
    probability: float


def most_probable(
    cut_sets: CutSets,
    failed: Sequence[float],
    most: int,
    max_order: int | None = None,
    min_probability: float = 0.0,
) -> list[CutSet]:
    """Return up to `most` cut sets within the cut-offs, most probable first."""
    ceiling = _ROUNDING - math.log(min_probability) if min_probability else math.inf
    found = []
    size = 0
    for events in _Graph(cut_sets, failed, max_order).cheapest(most, ceiling) if most else ():
        probability = math.prod(sorted(failed[event] for event in events))
        if probability >= min_probability * (1 - 1e-12):
            found.append(CutSet(sorted(events), float(probability)))
        size += len(events)
        if size > MAX_LISTED_EVENTS:
            break
    return sorted(found, key=lambda each: (-each.probability, len(each.events), each.events))


class _Graph:
    """All the families as one graph. A task is a node and the order that it must contribute.

    Without a cut-off by order every event counts as order 0, so a node has one task.
    """

    def __init__(self, cut_sets: CutSets, failed: Sequence[float], max_order: int | None) -> None:
        weight, limit = (0, 0) if max_order is None else (1, max_order)
        costs = (-math.log(p) if p else _IMPOSSIBLE for p in failed)
        # For each node, the cost of its cheapest set of each order.
        self._best: list[dict[int, float]] = [{}, {0: 0.0}, *({weight: cost} for cost in costs)]
        self._leaves = len(self._best)
        self._nodes: dict[int, tuple[int, int, int]] = {}
        self._choices: dict[Task, list[tuple[float, tuple[Task, ...]]]] = {}
        roots: dict[int, int] = {}
        for slot, _, inputs, rows in cut_sets.families:
            places = [0, 1]
            for level, high, low in rows[2:]:
                variable = roots.get(inputs[level], inputs[level])
                places.append(self._add(variable, places[high], places[low], limit))
            roots[slot] = places[-1]
        self._top = roots.get(cut_sets.top, cut_sets.top)

    def cheapest(self, most: int, ceiling: float) -> Iterator[list[int]]:
        """Lawler's method: follow the best choices to the end, and queue each one passed over."""
        serial = itertools.count(step=-1)
        queue: list[tuple[float, int, Chain, Chain]] = [
            (cost, next(serial), ((self._top, order), None), None)
            for order, cost in self._best[self._top].items()
        ]
        heapq.heapify(queue)
        for left in range(most, 0, -1):
            if not queue or queue[0][0] > ceiling:
                return
            cost, _, tasks, chosen = heapq.heappop(queue)
            while tasks:
                task, tasks = tasks
                if task[0] < self._leaves:
                    chosen = (task[0] - 2, chosen) if task[0] > 1 else chosen
                    continue
                (_, best), *others = self._choices_for(task)
                for extra, more in others:
                    if cost + extra <= ceiling:
                        entry = (cost + extra, next(serial), _joined(more, tasks), chosen)
                        heapq.heappush(queue, entry)
                tasks = _joined(best, tasks)
            yield _listed(chosen)
            if len(queue) > 2 * left + 1000:
                queue = heapq.nsmallest(left, queue)
                ceiling = min(ceiling, queue[-1][0])

    def _add(self, variable: int, high: int, low: int, limit: int) -> int:
        best = dict(self._best[low])
        for own, cost in self._best[variable].items():
            for rest, more in self._best[high].items():
                if own + rest <= limit and cost + more < best.get(own + rest, math.inf):
                    best[own + rest] = cost + more
        self._nodes[len(self._best)] = (variable, high, low)
        self._best.append(best)
        return len(self._best) - 1

    def _choices_for(self, task: Task) -> list[tuple[float, tuple[Task, ...]]]:
        """Return the ways to do a task, best first, each with its cost above the best."""
        if task not in self._choices:
            (node, order) = task
            best = self._best
            variable, high, low = self._nodes[node]
            ways: list[tuple[float, tuple[Task, ...]]] = [
                (cost + best[high][order - own], ((variable, own), (high, order - own)))
                for own, cost in best[variable].items()
                if order - own in best[high]
            ]
            if order in best[low]:
                ways.append((best[low][order], ((low, order),)))
            self._choices[task] = sorted((cost - best[node][order], way) for cost, way in ways)
        return self._choices[task]


def _joined(items: Sequence[Task], chain: Chain) -> Chain:
    for item in items:
        chain = (item, chain)
    return chain


def _listed(chain: Chain) -> list[int]:
    items = []
    while chain:
        item, chain = chain
        items.append(item)
    return items
