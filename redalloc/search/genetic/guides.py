"""Promising designs beside NSGA-II's own: the warm start's proposals, and local search."""

import itertools
import operator
from collections import Counter
from collections.abc import Iterator

import numpy as np

from redalloc.model.design import Design
from redalloc.model.probability import Floats
from redalloc.search.front import dominance
from redalloc.search.front.dominance import Rows
from redalloc.search.genetic.allowance import Allowance
from redalloc.search.genetic.moves import Moves
from redalloc.search.store.archive import Archive
from redalloc.search.warm_start.block_scores import MOST_CREWS
from redalloc.search.warm_start.surrogate import Surrogate

# What is predicted to lie further behind the front than this share of its extent is not tried.
_WORTH_TRYING = 0.01
_MOST_FRONT_POINTS = 400
_PER_PARENT = 2


def promise(archive: Archive, front: Rows, predicted: Floats) -> Floats:
    """Return how far each prediction is behind the front, as a share of it. Less is better."""
    criteria = archive.criteria
    known = criteria.searched(archive.values[front[:: len(front) // _MOST_FRONT_POINTS + 1]])
    # A design that saw no outage would stretch a logarithmic axis without end.
    real = known[(known > -29).all(axis=1)]
    scales = dominance.spans(real if len(real) else known)
    behind = dominance.shortfall_from(known, criteria.searched(predicted), scales)
    violation = criteria.violation(predicted)
    return np.where(violation > 0, np.maximum(behind, 0) + violation / 10, np.maximum(behind, -1.0))


class Proposals:
    """The warm start's designs. Each is corrected by the error of the nearest one yet evaluated."""

    def __init__(self, archive: Archive, surrogate: Surrogate) -> None:
        self._archive = archive
        self._proposals, self._predicted = surrogate.proposals()
        self._crews = np.array([x.shared[0] if archive.study.crews else 0 for x in self._proposals])
        points = archive.criteria.searched(self._predicted)
        self._points = points / dominance.spans(points)
        self._teacher = np.full(len(self._proposals), -1)
        self._distance = np.full(len(self._proposals), np.inf)
        self._open = np.ones(len(self._proposals), bool)
        self._rows = np.zeros(len(self._proposals), np.intp)
        self._taken: dict[int, Design] = {}

    def first(self, count: int) -> list[Design]:
        """Return a spread along the predicted front, and along that of each number of crews."""
        criteria = self._archive.criteria
        predicted = self._predicted
        rows = np.flatnonzero(criteria.violation(predicted) == 0)
        rows = rows[dominance.nondominated(predicted[rows, : criteria.objectives])]
        best = rows[dominance.spread(self._points[rows], count - count // 3)]
        rest = np.setdiff1d(np.arange(len(predicted)), best)
        across = np.column_stack([self._points[rest], np.log1p(self._crews[rest])])
        return self._take([*best, *rest[dominance.spread(across, count - len(best))]], [])

    def next(self, front: Rows, count: int, allowance: Allowance) -> list[Design]:
        """Return those that promise most, spread along the front."""
        archive = self._archive
        for place, design in self._taken.items():
            if design not in archive.rows:
                continue
            distance = np.abs(self._points - self._points[place]).sum(axis=1)
            nearer = (self._crews == self._crews[place]) & (distance < self._distance)
            self._teacher[nearer] = place
            self._distance[nearer] = distance[nearer]
            self._rows[place] = archive.rows[design]
        self._taken = {}
        places = np.flatnonzero(self._open)
        teachers = self._teacher[places]
        ratios = _ratio(archive.values[self._rows[teachers]], self._predicted[teachers])
        ratios[teachers < 0] = 1.0
        behind = promise(archive, front, self._predicted[places] * ratios)
        if len(front):
            self._open[places[behind > 10 * _WORTH_TRYING]] = False
            places = places[behind < _WORTH_TRYING]
            behind = behind[behind < _WORTH_TRYING]
        chosen: list[int] = []
        # Near neighbours promise alike, so one of them at a time is enough.
        crowded = np.zeros(len(self._proposals), bool)
        for place in places[np.argsort(behind, kind="stable")].tolist():
            if len(chosen) >= count:
                break
            if not crowded[place] and allowance.admits(self._rows[self._teacher[place]]):
                chosen.append(place)
                crowded |= np.abs(self._points - self._points[place]).sum(axis=1) < 0.25 / count
        has_settings = any(decision.is_open for decision in archive.space.settings)
        rows = front[: _MOST_FRONT_POINTS * has_settings].tolist()
        return self._take(chosen, [archive.entries[row].design for row in rows])

    def _take(self, places: list[int], known: list[Design]) -> list[Design]:
        """Scores know little of stocks and the like, so each takes those of the likest known."""
        self._open[places] = False
        for place in places:
            choices = self._proposals[place].choices
            crews, *settings = self._proposals[place].shared
            if known:
                likest = max(known, key=lambda other: sum(map(operator.eq, other.blocks, choices)))
                settings = list(likest.settings)
            self._taken[place] = self._archive.space.nearest_design(choices, (crews, *settings))
        return [self._taken[place] for place in places]


class LocalSearch:
    """Steps from the designs on the front, taken in turn. A surrogate, if any, ranks the steps."""

    def __init__(
        self,
        archive: Archive,
        moves: Moves,
        surrogate: Surrogate | None,
        random: np.random.Generator,
    ) -> None:
        self._archive = archive
        self._moves = moves
        self._surrogate = surrogate
        self._random = random
        self._visits: Counter[int] = Counter()
        self._spent: set[int] = set()

    def next(
        self, front: Rows, count: int, allowance: Allowance, taken: dict[Design, None]
    ) -> None:
        """Add up to `count` designs to `taken`."""
        parents = front if len(front) else self._archive.nearest(10)
        turns = [
            row for row in self._random.permutation(parents).tolist() if row not in self._spent
        ]
        turns.sort(key=self._visits.__getitem__)
        each = max(_PER_PARENT, -(-count // max(len(turns), 1)))
        goal = len(taken) + count
        for row in itertools.islice(
            itertools.filterfalse(allowance.is_spent_for, turns), 2 * count
        ):
            if len(taken) >= goal:
                return
            self._visits[row] += 1
            wanted = min(len(taken) + each, goal)
            for design in self._neighbours(row, front):
                if design not in self._archive.rows and allowance.admits(row):
                    taken[design] = None
                if len(taken) >= wanted or allowance.is_spent_for(row):
                    break
            else:
                self._spent.add(row)

    def _neighbours(self, row: int, front: Rows) -> Iterator[Design]:
        design = self._archive.entries[row].design
        moves = self._moves
        steps = [
            (i, other)
            for i, choice in enumerate(design.blocks)
            for other in moves.in_block(i, choice)
        ]
        others = moves.in_all_shared(design)
        # What cannot be predicted is tried in random order, after what is predicted to gain.
        behind = self._random.random(len(steps) + len(others)) * _WORTH_TRYING
        if self._surrogate:
            predicted = self._predict(self._surrogate, row, others)
            known = np.flatnonzero(np.isfinite(predicted).all(axis=1))
            behind[known] = promise(self._archive, front, predicted[known])
        for place in np.argsort(behind, kind="stable").tolist():
            if behind[place] > _WORTH_TRYING and len(front):
                return
            yield (
                moves.replaced(design, *steps[place])
                if place < len(steps)
                else others[place - len(steps)]
            )

    def _predict(self, surrogate: Surrogate, row: int, others: list[Design]) -> Floats:
        design = self._archive.entries[row].design
        sums = surrogate.sums(design)
        level = min(design.crews, MOST_CREWS)
        steps = [
            surrogate.steps(index, choice, level) for index, choice in enumerate(design.blocks)
        ]
        predicted = surrogate.predict(
            np.concatenate([[sums], sums + np.concatenate(steps)]), design.shared
        )
        # Of the shared decisions, the scores know only the crews.
        unknown = np.full_like(predicted[:1], np.nan)
        crewed = [
            surrogate.predict(surrogate.sums(other)[None], other.shared)
            if other.settings == design.settings
            else unknown
            for other in others
        ]
        return np.concatenate([predicted[1:], *crewed]) * _ratio(
            self._archive.values[row], predicted[0]
        )


def _ratio(measured: Floats, predicted: Floats) -> Floats:
    return np.divide(
        measured, predicted, out=np.ones_like(measured), where=(predicted != 0) & (measured != 0)
    )
