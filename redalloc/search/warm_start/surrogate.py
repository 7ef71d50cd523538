"""Predict a plant of blocks in series from their scores alone, and find its promising designs.

Predictions only decide what is tried next. No reported figure rests on them.
"""

from collections import defaultdict
from collections.abc import Hashable
from functools import lru_cache, partial
from typing import NamedTuple, cast

import numpy as np

from redalloc.model.design import Choice, Design
from redalloc.model.probability import Floats
from redalloc.model.space import middle_settings
from redalloc.search.front import dominance
from redalloc.search.front.dominance import Rows
from redalloc.search.genetic.moves import Moves
from redalloc.search.store.archive import Archive
from redalloc.search.warm_start.block_scores import (
    MOST_CREWS,
    crew_levels,
    own_crews,
)
from redalloc.search.warm_start.dynamic_programming import combine, summed
from redalloc.search.warm_start.scores import Extras, extras_of, shared_values
from redalloc.search.warm_start.trade_offs import best_trade_offs
from redalloc.search.warm_start.trials import Option, Scores

_MOST_PARTIAL_DESIGNS = 2_000
_MOST_CELLS = 1_500_000
_MOST_PROPOSALS = 3_000
_MOST_CREW_COUNTS = 12
_TRADE_OFFS = 600
_MOST_BLOCKS_FOR_THE_PROGRAMME = 40
_LOAD_CELLS = 6
# Good designs keep the crews about as busy as this quantile of each block's options would.
_USUAL_LOAD = 0.3
_MOST_DEPTH = 6
_TINY = 1e-300
_SLOWED = ("unavailability", "unreliability", "outages", "failures")


class Proposal(NamedTuple):
    """A design, not yet written out, since most are never tried."""

    options: list[list[Choice]]
    # Its place in each block's options.
    picks: Rows
    shared: tuple[Hashable, ...]

    @property
    def choices(self) -> list[Choice]:
        return [each[pick] for each, pick in zip(self.options, self.picks.tolist(), strict=True)]


class Surrogate:
    def __init__(self, archive: Archive, moves: Moves, scores: Scores) -> None:
        self._moves = moves
        self._study = moves.space.study
        criteria = self._criteria = archive.criteria
        self._shared_values = lru_cache(maxsize=10_000)(partial(shared_values, archive))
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

    def predict(self, sums: Floats, shared: tuple[Hashable, ...]) -> Floats:
        """Turn summed scores into criteria, allowing for the wait that other blocks' jobs cause.

        Of the `shared` decisions' values, only the crews' has more effect here than its price.
        """
        crews = cast(int, shared[0])
        values = self._slowed_by(sums, self._wait(sums, crews))[:, : len(self._criteria.names)]
        values = values + self._shared_values(shared)
        return np.where(self._criteria.logarithmic, -np.expm1(-np.abs(values)), values)

    def _wait(self, sums: Floats, crews: int) -> Floats:
        """Return the mean time for which other blocks' jobs keep a failed unit waiting."""
        if not (self._study.crews and crews):
            return np.zeros(len(sums))
        extras = extras_of(sums)
        load = np.minimum(extras.load * (1 - 1 / len(self._study.blocks)), 0.95 * crews)
        return _erlang_wait(load, crews) * extras.lasting_load / np.maximum(extras.load, _TINY)

    def _slowed_by(self, scores: Floats, wait: Floats) -> Floats:
        """Return scores, or sums of them, as they would be if each failed unit waited so long."""
        extras = extras_of(scores)
        depth = extras.depth / np.maximum(extras.unavailability, _TINY)
        longer = 1 + wait * extras.slope / np.maximum(extras.depth, _TINY)
        factor = longer ** np.clip(depth, 1, _MOST_DEPTH)
        slowed = scores.copy()
        values = slowed[:, : len(self._criteria.names)]
        values[:, self._slowed] *= factor[:, None]
        values[:, self._is_cost] += ((factor - 1) * extras.downtime_cost)[:, None]
        return slowed

    def _with_usual_wait(self, tables: list[Floats], crews: int) -> list[Floats]:
        """A wait does more harm to a block whose repairs are short, or that is more redundant."""
        light = sum(np.quantile(table, _USUAL_LOAD, axis=0) for table in tables)
        wait = self._wait(np.array([light]), crews)
        return [self._slowed_by(table, wait) for table in tables]

    def proposals(self) -> tuple[list[Proposal], Floats]:
        """Return the designs predicted best for each number of crews, and the predictions."""
        proposals: list[Proposal] = []
        predictions = [np.zeros((0, len(self._criteria.names)))]
        settings = middle_settings(self._moves.space.settings)
        for level in crew_levels(self._study):
            options = self._options(level)
            if not all(options):
                continue
            tables = [
                np.array([self.score(i, c, level) for c in each]) for i, each in enumerate(options)
            ]
            programme = self._by_programme(tables, level)
            for crews in self._crew_counts(level):
                shared = (crews, *settings)
                predict = partial(self.predict, shared=shared)
                picks = np.concatenate([programme, best_trade_offs(tables, predict, _TRADE_OFFS)])
                sums, places = np.unique(summed(tables, picks), axis=0, return_index=True)
                predicted = predict(sums)
                rows = self._best(predicted)
                proposals += [Proposal(options, each, shared) for each in picks[places[rows]]]
                predictions.append(predicted[rows])
        return proposals, np.concatenate(predictions)

    def _by_programme(self, tables: list[Floats], crews: int) -> Rows:
        """Its thinning blurs the more, the more blocks there are, and trade-offs then lie dense."""
        if len(tables) > _MOST_BLOCKS_FOR_THE_PROGRAMME:
            return np.zeros((0, len(tables)), np.intp)
        most = max(min(_MOST_PARTIAL_DESIGNS, _MOST_CELLS // sum(map(len, tables))), 50)
        waiting = self._with_usual_wait(tables, crews)
        return combine(waiting, self._ceilings(), partial(self._thinned, most))[0]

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


def _erlang_wait(load: Floats, crews: int) -> Floats:
    """Return the mean wait for a crew, in mean job lengths, by Erlang's formulas."""
    blocking = np.ones_like(load)
    for count in range(1, crews + 1):
        blocking = load * blocking / (count + load * blocking)
    return crews * blocking / (crews - load * (1 - blocking)) / (crews - load)
