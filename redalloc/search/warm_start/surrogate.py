"""Predict a plant of blocks in series from their scores alone, and find its promising designs.

Predictions only decide what is tried next. No reported figure rests on them.
"""

from collections import defaultdict
from functools import lru_cache, partial

import numpy as np

from redalloc.model.design import Choice, Design
from redalloc.model.probability import Floats
from redalloc.model.space import middle_settings
from redalloc.model.study import discounted_mission
from redalloc.search.front import dominance
from redalloc.search.front.criteria import Criteria
from redalloc.search.front.dominance import Rows
from redalloc.search.genetic.moves import Moves
from redalloc.search.warm_start.block_scores import (
    MOST_CREWS,
    Extras,
    Option,
    Scores,
    crew_levels,
    extras_of,
    own_crews,
)
from redalloc.search.warm_start.dynamic_programming import combine

_MOST_PARTIAL_DESIGNS = 2_000
_MOST_CELLS = 1_500_000
_MOST_PROPOSALS = 3_000
_MOST_CREW_COUNTS = 12
_LOAD_CELLS = 6
_SLOWED = ("unavailability", "unreliability", "outages", "failures")


class Surrogate:
    def __init__(self, moves: Moves, criteria: Criteria, scores: Scores) -> None:
        self._moves = moves
        self._study = moves.space.study
        self._criteria = criteria
        self._scores = scores
        self._width = len(criteria.names) + len(Extras._fields)
        slowed = {*_SLOWED, *criteria.of_output}
        self._slowed = np.array([name in slowed for name in criteria.names])
        self._is_cost = np.array([name == "cost" for name in criteria.names])
        self.steps = lru_cache(maxsize=50_000)(self._steps)

    def score(self, index: int, choice: Choice, crews: int) -> Floats:
        """Return a block's score, or NaN if that option was not scored."""
        key = Option(index, choice, own_crews(choice, crews if self._study.crews else MOST_CREWS))
        return self._scores[key] if key in self._scores else np.full(self._width, np.nan)

    def sums(self, design: Design) -> Floats:
        return sum(
            (self.score(i, c, design.crews) for i, c in enumerate(design.blocks)),
            np.zeros(self._width),
        )

    def predict(self, sums: Floats, crews: int) -> Floats:
        """Turn summed scores into criteria, allowing for the wait that other blocks' jobs cause."""
        study = self._study
        values = sums[:, : len(self._criteria.names)]
        if study.crews and crews:
            extras = extras_of(sums)
            load = np.minimum(extras.load * (1 - 1 / len(study.blocks)), 0.95 * crews)
            depth = extras.depth / np.maximum(extras.unavailability, 1e-300)
            factor = ((1 + _wait(load, crews)) ** np.clip(depth, 1, 6))[:, None]
            more = (factor - 1) * extras.downtime_cost[
                :, None
            ] + study.costs.crew * discounted_mission(study) * crews
            values = np.where(self._slowed, values * factor, values + more * self._is_cost)
        return np.where(self._criteria.logarithmic, -np.expm1(-np.abs(values)), values)

    def proposals(self) -> tuple[list[Design], Floats]:
        """Return the designs predicted best for each number of crews, and the predictions."""
        designs: dict[Design, Floats] = {}
        space = self._moves.space
        settings = middle_settings(space.settings)
        for level in crew_levels(self._study):
            options = self._options(level)
            tables = [
                np.array([self.score(i, c, level) for c in each]) for i, each in enumerate(options)
            ]
            most = max(min(_MOST_PARTIAL_DESIGNS, _MOST_CELLS // sum(map(len, tables))), 50)
            picks, sums = combine(tables, self._ceilings(), partial(self._thinned, most))
            for crews in self._crew_counts(level) if len(sums) else ():
                predicted = self.predict(sums, crews)
                for row in self._best(predicted).tolist():
                    choices = [
                        options[index][pick] for index, pick in enumerate(picks[row].tolist())
                    ]
                    design = space.nearest_design(choices, (crews, *settings))
                    designs.setdefault(design, predicted[row])
        return list(designs), np.array(list(designs.values())).reshape(
            -1, len(self._criteria.names)
        )

    def _steps(self, index: int, choice: Choice, level: int) -> Floats:
        """Return how each of `Moves.in_block` changes the sums."""
        scores = [self.score(index, other, level) for other in self._moves.in_block(index, choice)]
        return np.array(scores).reshape(-1, self._width) - self.score(index, choice, level)

    def _options(self, level: int) -> list[list[Choice]]:
        options = defaultdict(list)
        for index, choice, crews in self._scores:
            if crews == own_crews(choice, level):
                options[index].append(choice)
        return [options[index] for index in range(len(self._study.blocks))]

    def _crew_counts(self, level: int) -> list[int]:
        options = self._moves.space.crews.options
        if level < MOST_CREWS or self._study.crews is None:
            return [level]
        fewest = max(options.start, MOST_CREWS)
        most = max(options.stop - 1, MOST_CREWS)
        return sorted({round(crews) for crews in np.geomspace(fewest, most, _MOST_CREW_COUNTS)})

    def _ceilings(self) -> Floats:
        """Only sums of exact values can rule a partial design out."""
        ceilings = np.full(self._width, np.inf)
        for bound in self._criteria.bounds:
            if bound.sign > 0 and not self._slowed[bound.column]:
                slack = 0.05 if self._is_cost[bound.column] else 1e-9
                ceilings[bound.column] = bound.value + slack * abs(bound.value)
        return ceilings

    def _thinned(self, most: int, sums: Floats) -> Rows:
        """Keep at most so many partial designs, judged also by the crews that they keep busy."""
        values = sums[:, : len(self._criteria.names)]
        values = np.where(self._slowed, np.log(np.maximum(values, 1e-30)), values)
        floored = [-values[:, bound.column] for bound in self._criteria.bounds if bound.sign < 0]
        # Thinning leaves the first column exact, and that matters most for a rare figure.
        points = np.column_stack([values[:, np.argsort(~self._slowed, kind="stable")], *floored])
        load = extras_of(sums).load[:, None] * bool(self._study.crews)
        return dominance.thinned(points, dominance.cells_of(load, _LOAD_CELLS), most)

    def _best(self, predicted: Floats) -> Rows:
        criteria = self._criteria
        violation = criteria.violation(predicted)
        rows = np.flatnonzero(violation == 0)
        rows = rows[
            dominance.layers(
                predicted[rows, : criteria.objectives], 2 if criteria.objectives > 1 else 50
            )
        ]
        near = np.flatnonzero(violation > 0)
        near = near[np.argsort(violation[near], kind="stable")[: len(rows) // 10 + 20]]
        rows = rows[
            np.linspace(0, len(rows) - 1, min(len(rows), _MOST_PROPOSALS // 2)).round().astype(int)
        ]
        return np.append(rows, near)


def _wait(load: Floats, crews: int) -> Floats:
    """Return the mean wait for a crew, in mean job lengths, by Erlang's formulas."""
    blocking = np.ones_like(load)
    for count in range(1, crews + 1):
        blocking = load * blocking / (count + load * blocking)
    return crews * blocking / (crews - load * (1 - blocking)) / (crews - load)
