"""The front of independent blocks in series with any lives and PM, by renewal equations.

Dynamic programming over each block's mean downtime finds the candidates. It does not see how the
blocks' outages overlap in time, so they are then solved as whole plants, and a spread is kept.
"""

import itertools
import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.exact.renewal.effort import OutOfReach
from redalloc.evaluate.exact.renewal.forecast import forecast
from redalloc.evaluate.exact.renewal.plants import first_dependence
from redalloc.evaluate.methods import EXACT
from redalloc.model import unit_counts
from redalloc.model.design import Choice, Design
from redalloc.model.probability import Floats
from redalloc.model.space import first_settings
from redalloc.search.front import dominance
from redalloc.search.front.dominance import Rows
from redalloc.search.front.spacing import spaced, spacing_for
from redalloc.search.store.archive import Archive
from redalloc.search.timetable import Deadline
from redalloc.search.warm_start.dynamic_programming import combine, summed
from redalloc.search.warm_start.scores import extras_of, forgiving, shared_values
from redalloc.search.warm_start.trade_offs import best_trade_offs
from redalloc.search.warm_start.trials import BlockTrials, Option, Scores

MOST_OPTIONS = 30_000
# In events, as `forecast` counts them: a minute or so.
_MOST_UNIT_WORK = 8e9
_MOST_PARTIAL_DESIGNS = 4_000
_PARTIAL_DESIGNS_FOR_AN_INTERVAL = 600
# Candidates from the blocks' own scores, and from those that favour one PM interval.
_MOST_CANDIDATES = 800
_MOST_FOR_AN_INTERVAL = 100
_MOST_INTERVALS = 6
# With more blocks, the best trade-offs alone are dense enough for each interval.
_FEW_BLOCKS = 20
# Blocks that stop for PM together lose less than the sum of their stops. So the programme runs
# again for each interval, with this share of its PM's downtime forgiven.
_FORGIVEN = (0.4, 0.8)
# Overlap can bring a design within a limit that its blocks' sums miss by this share.
_NEAR_MISS = 0.5
_LAYERS = 3
_COUNTS = ("outages", "failures")


class SolvedFront(NamedTuple):
    # The spacing to which it was thinned, or 0.
    spacing: float
    # Whether the time limit left some PM intervals untried.
    is_cut_short: bool


class _Table(NamedTuple):
    """One block's options, and their scores."""

    choices: list[Choice]
    scores: Floats
    intervals: Floats


def solve_front(archive: Archive, most: int, deadline: Deadline) -> SolvedFront | None:
    """Put a front of at most so many designs in the archive, or return None if it cannot be had."""
    options = _options(archive)
    if options is None:
        return None
    trials = BlockTrials(archive)
    plants = map(trials.plant, options)
    if any(map(first_dependence, plants)):
        return None
    if forecast(map(trials.plant, options)).units > _MOST_UNIT_WORK:
        return None
    try:
        scores = trials.solve(options, deadline)
        tables = [_table(trials, scores, index) for index in range(len(archive.study.blocks))]
        designs, values = _Candidates(archive, tables).solved()
        rows, spacing = _spread(archive, values, most)
        if not len(rows) or not _record(archive, [designs[row] for row in rows]):
            return None
    except OutOfReach:
        return None
    return SolvedFront(spacing, trials.is_cut_short)


def _options(archive: Archive) -> list[Option] | None:
    """Return every option of every block, if the study is one whose blocks are independent."""
    study = archive.study
    space = archive.space
    criteria = archive.criteria
    needs_output = criteria.of_output or ("cost" in criteria.names and study.costs.downtime)
    is_floored = any(x.sign < 0 and criteria.logarithmic[x.column] for x in criteria.bounds)
    if (
        not study.logic.is_series
        or study.crews is not None
        or any(decision.is_open for decision in space.settings)
        or criteria.needs_reliability
        or (study.demand and needs_output)
        or is_floored
        or first_dependence(archive.resolver.plant(next(space.every_design())))
    ):
        return None
    every = (
        Option(index, Choice((units, *settings)), sum(units))
        for index, block in enumerate(space.blocks)
        for units in block.units.every_option()
        for settings in block.settings_with(1)
    )
    options = list(itertools.islice(every, MOST_OPTIONS + 1))
    if len(options) > MOST_OPTIONS:
        return None
    settings = first_settings(space.settings)
    blocks = (archive.resolver.block(settings, x.block, x.choice, True) for x in options)
    return None if any(block.backs_up for block in blocks) else options


def _table(trials: BlockTrials, scores: Scores, index: int) -> _Table:
    options = [option for option in scores if option.block == index]
    pms = [trials.plant(option).blocks[0].pm for option in options]
    return _Table(
        [option.choice for option in options],
        np.array([scores[option][0] for option in options]),
        np.array([pm.interval if pm else 0.0 for pm in pms]),
    )


class _Candidates:
    """The programme's columns: each criterion, without any cost of downtime; the sum of -log
    availability; the criteria that have a least value, negated; each scarce component's count."""

    def __init__(self, archive: Archive, tables: Sequence[_Table]) -> None:
        self._archive = archive
        self._tables = tables
        criteria = self._criteria = archive.criteria
        self._settings = first_settings(archive.space.settings)
        self._shared = shared_values(archive, (0, *self._settings))
        self._is_cost = np.array([name == "cost" for name in criteria.names])
        self._is_downtime = criteria.is_downtime
        self._supply = unit_counts.supply(archive.study)

    def solved(self) -> tuple[list[Design], Floats]:
        """Return the candidates, and their criteria as whole plants."""
        picks = [self._picks(0.0, 0.0, _MOST_CANDIDATES)]
        for interval, forgiven in itertools.product(self._common_intervals(), _FORGIVEN):
            picks.append(self._picks(interval, forgiven, _MOST_FOR_AN_INTERVAL))
        every = np.unique(np.concatenate(picks), axis=0)
        space = self._archive.space
        designs = [
            space.nearest_design(
                [table.choices[pick] for table, pick in zip(self._tables, row, strict=True)],
                (0, *self._settings),
            )
            for row in every.tolist()
        ]
        return designs, self._whole_values(designs, every) if designs else np.zeros((0, 0))

    def _common_intervals(self) -> list[float]:
        """Return the PM intervals that the most blocks can share."""
        each = np.concatenate([np.unique(table.intervals) for table in self._tables])
        intervals, counts = np.unique(each[each > 0], return_counts=True)
        order = np.lexsort((-intervals, -counts))[:_MOST_INTERVALS]
        return list(intervals[order[counts[order] > 1]].tolist())

    def _picks(self, interval: float, forgiven: float, most: int) -> Rows:
        """Return candidates, each as its row in every table."""
        scores = [self._forgiving(table, interval, forgiven) for table in self._tables]
        found = [] if self._supply else [best_trade_offs(scores, self._predicted, most)]
        if not (found and forgiven and len(scores) > _FEW_BLOCKS):
            columns = [self._columns(index, each) for index, each in enumerate(scores)]
            kept = _PARTIAL_DESIGNS_FOR_AN_INTERVAL if forgiven else _MOST_PARTIAL_DESIGNS
            ceilings = self._ceilings(columns[0].shape[1])
            found.append(combine(columns, ceilings, partial(self._thinned, kept))[0])
        picks = np.concatenate(found)
        return picks[self._best(self._predicted(summed(scores, picks)), most)]

    def _forgiving(self, table: _Table, interval: float, forgiven: float) -> Floats:
        """Return the scores, less a share of the downtime of PM that falls on these dates."""
        multiples = table.intervals / (interval or math.inf)
        on_dates = (multiples > 0.5) & np.isclose(multiples, multiples.round())
        return forgiving(self._criteria, table.scores, forgiven * on_dates)

    def _columns(self, index: int, scores: Floats) -> Floats:
        extras = extras_of(scores)
        values = scores[:, : len(self._is_cost)] - np.outer(extras.downtime_cost, self._is_cost)
        floored = [-values[:, bound.column] for bound in self._criteria.bounds if bound.sign < 0]
        names = self._archive.study.blocks[index].components
        counts = [dict(zip(names, x.units, strict=True)) for x in self._tables[index].choices]
        scarce = [[each.get(name, 0) for each in counts] for name in self._supply]
        matters = self._is_downtime.any() or extras.downtime_cost.any()
        others = values[:, ~self._is_downtime]
        return np.column_stack([extras.unavailability * matters, others, *floored, *scarce])

    def _ceilings(self, width: int) -> Floats:
        """Only sums of exact values rule a partial design out."""
        criteria = self._criteria
        places = np.cumsum(~self._is_downtime)
        ceilings = np.full(width, np.inf)
        for bound in criteria.bounds:
            name = criteria.names[bound.column]
            if bound.sign > 0 and not self._is_downtime[bound.column] and name not in _COUNTS:
                most = bound.value - self._shared[bound.column]
                ceilings[places[bound.column]] = most + 1e-9 * abs(bound.value)
        ceilings[width - len(self._supply) :] = list(self._supply.values())
        return ceilings

    def _thinned(self, most: int, sums: Floats) -> Rows:
        points = sums.copy()
        points[:, 0] = np.log(np.maximum(sums[:, 0], 1e-30))
        scarce = sums.shape[1] - len(self._supply)
        return dominance.thinned(points[:, :scarce], points[:, scarce:], most)

    def _predicted(self, sums: Floats) -> Floats:
        values = sums[:, : len(self._is_cost)] + self._shared
        return np.where(self._criteria.logarithmic, -np.expm1(-np.abs(values)), values)

    def _best(self, predicted: Floats, most: int) -> Rows:
        """Return rows on and behind the predicted front, and those that only just miss a limit."""
        criteria = self._criteria
        violation = criteria.violation(predicted)
        rows = np.flatnonzero(violation == 0)
        count = _LAYERS if criteria.objectives > 1 else most // 10
        rows = rows[dominance.layers(predicted[rows, : criteria.objectives], count)]
        if len(rows) > most:
            rows = rows[dominance.nondominated(predicted[rows, : criteria.objectives])]
            rows = rows[dominance.spread(criteria.searched(predicted[rows]), most)]
        near = np.flatnonzero((violation > 0) & ((violation < _NEAR_MISS) | (not len(rows))))
        return np.append(rows, near[np.argsort(violation[near], kind="stable")[: most // 2]])

    def _whole_values(self, designs: Sequence[Design], picks: Rows) -> Floats:
        archive = self._archive
        resolver = archive.resolver
        plants = [
            [resolver.block(self._settings, *each, True) for each in enumerate(design.blocks)]
            for design in designs
        ]
        like = resolver.plant(designs[0])
        figures = archive.evaluator.solver.together(like, plants).rough_figures
        sums = summed([table.scores for table in self._tables], picks)
        values = self._predicted(sums)
        lost_cost = archive.study.costs.downtime * like.mission * figures.lost_value
        values[:, self._is_cost] += (lost_cost - extras_of(sums).downtime_cost)[:, None]
        values[:, self._is_downtime] = figures.downtime[:, None]
        for column, name in enumerate(self._criteria.names):
            if name in _COUNTS:
                values[:, column] = getattr(figures, name)
        return values


def _spread(archive: Archive, values: Floats, most: int) -> tuple[Rows, float]:
    """Return the rows to report, cheapest in the first objective first, and their spacing."""
    criteria = archive.criteria
    if not len(values):
        return np.zeros(0, np.intp), 0.0
    violation = criteria.violation(values)
    rows = np.flatnonzero(violation == 0)
    if not len(rows):
        return np.argsort(violation, kind="stable")[:1], 0.0
    if criteria.objectives == 1:
        # The rough figures may put the best on the wrong side of a limit.
        return rows[np.argsort(values[rows, 0], kind="stable")[:_LAYERS]], 0.0
    rows = rows[dominance.nondominated(values[rows, : criteria.objectives])]
    rows = rows[np.argsort(-values[rows, 0], kind="stable")]
    spacing = archive.study.search.spacing
    spacing = spacing_for(criteria, values[rows], most) if spacing is None else spacing
    return rows[spaced(criteria, values[rows], spacing)], spacing


def _record(archive: Archive, designs: Sequence[Design]) -> bool:
    """Return False, with nothing recorded, if some design cannot be solved to the tolerance."""
    archive.progress.begin("Solving the front", len(designs))
    if archive.study.demand:
        archive.evaluate(designs, EXACT)
        return True
    plants = list(map(archive.resolver.plant, designs))
    together = archive.evaluator.solver.together(plants[0], [each.blocks for each in plants])
    outcomes = [outcome for outcome in together.outcomes(plants) if outcome]
    if len(outcomes) < len(plants):
        return False
    archive.add_solved(designs, plants, outcomes)
    return True
