"""A block's options as plants of their own, and solving or simulating those for their scores."""

import dataclasses
import itertools
import math
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from redalloc.evaluate.evaluator import STATES_IN_SIMULATE
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.methods import EXACT, IMPORTANCE, MONTE_CARLO, can_take
from redalloc.evaluate.statistics.figures import Figures
from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.model.design import Choice, Design
from redalloc.model.plant import Plant
from redalloc.model.probability import Floats
from redalloc.model.space import middle_settings
from redalloc.search.store.archive import Archive
from redalloc.search.timetable import Deadline
from redalloc.search.warm_start.scores import forgiving, score_of, shared_values

# The number of the first history, which no whole plant's run comes near.
_START = 1 << 50
# Under a time limit, so many options are sampled between looks at the clock.
_RUNS_AT_ONCE = 200
# An interval of at most this share of a life is short.
_SHORT_INTERVAL = 0.5
# Other blocks' PM may hide this share of a block's own.
_FORGIVEN = 0.6


class Option(NamedTuple):
    """One way to fill a block, and the crews that it is scored with."""

    block: int
    choice: Choice
    crews: int


Scores = dict[Option, Floats]


class BlockTrials:
    """Other shared decisions than the crews take their middle options.

    Each way of scoring starts with the options that have the least PM, which are the quickest. Once
    its deadline has passed, it leaves out those that have more than their block must.
    """

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        space = archive.space
        self._settings = middle_settings(space.settings)
        self._resolvers = [archive.resolver.alone(index) for index in range(len(space.blocks))]
        self._shared_values = cache(partial(shared_values, archive))
        self.plant = cache(self._plant)
        self.request = cache(self._request)
        # Whether a deadline has left options out.
        self.is_cut_short = False

    def solve(self, options: Sequence[Option], deadline: Deadline) -> Scores:
        """Score options by renewal equations, without the demand, or raise `OutOfReach`.

        Once more PM only makes a block worse, its shorter intervals are left out.
        """
        archive = self._archive
        archive.progress.begin("Solving each block's options", len(options))
        found: Scores = {}
        before: dict[int, list[Option]] = {}
        overdone = set()
        for (_, block), alike in itertools.groupby(sorted(options, key=self._turn), self._turn):
            group = list(alike)
            archive.progress.advance(len(group))
            if block in overdone:
                continue
            if deadline.has_passed and self._extra_dates(group[0]):
                self.is_cut_short = True
                break
            plants = [dataclasses.replace(self.plant(option), demand=None) for option in group]
            together = archive.evaluator.solver.together(plants[0], [x.blocks for x in plants])
            outcomes = together.rough_outcomes(plants)
            for each in zip(group, outcomes, together.planned_downtime(), strict=True):
                found[each[0]] = self._score(*each)
            if block in before and self._is_overdone(before[block], group, found):
                overdone.add(block)
            before[block] = group
        return found

    def run(
        self,
        options: Sequence[Option],
        request: Callable[[Option], Request],
        deadline: Deadline,
        is_needed: bool,
    ) -> Scores:
        """Score options by their requests. Unless they are needed, the deadline stops them all."""
        waiting = sorted(options, key=self._turn)
        size = len(waiting) if deadline.at == math.inf else _RUNS_AT_ONCE
        found: Scores = {}
        while waiting:
            if deadline.has_passed and (self._extra_dates(waiting[0]) or not is_needed):
                break
            lot = waiting[:size]
            del waiting[:size]
            for place, outcome, _ in self._archive.scorer.outcomes(list(map(request, lot))):
                found[lot[place]] = self._score(lot[place], outcome)
                self._archive.progress.advance(1)
        return found

    def _plant(self, option: Option) -> Plant:
        return self._resolvers[option.block].plant(self._design(option))

    def _request(self, option: Option) -> Request:
        """Return the request for one history, by the method that suits a block."""
        evaluator = self._archive.evaluator
        settings = self._archive.study.simulation
        plant = self.plant(option)
        (block,) = plant.blocks
        states = STATES_IN_SIMULATE if settings.method == EXACT else 0
        if evaluator.solver.applies(plant, states):
            method = EXACT
        elif block.size == block.need and evaluator.assembly(plant).work.failures > 0.5:
            method = MONTE_CARLO
        else:
            method = IMPORTANCE if can_take(IMPORTANCE, plant.rules) else MONTE_CARLO
        return Request(evaluator, plant, method, settings.seed, _START, 1)

    def _is_overdone(self, before: list[Option], after: list[Option], found: Scores) -> bool:
        """Whether a shorter PM interval is worse in every way, with any units.

        That is no sign while intervals are as long as lives: calendar PM is then mere waste.
        """
        if [each.choice.units for each in before] != [each.choice.units for each in after]:
            return False
        blocks = [self.plant(option).blocks[0] for option in before]
        life = min(group.life.mean for block in blocks for group in block.equipment)
        if not all(block.pm and block.pm.interval <= _SHORT_INTERVAL * life for block in blocks):
            return False
        criteria = self._archive.criteria
        old, new = (
            forgiving(criteria, np.array([found[option][0] for option in each]), _FORGIVEN)
            for each in (before, after)
        )
        return bool((new >= old)[:, : len(criteria.names)].all())

    def _design(self, option: Option) -> Design:
        return Design((option.choice,), (option.crews, *self._settings))

    def _extra_dates(self, option: Option) -> float:
        """Return how many more times PM falls due than at the block's longest interval."""
        study = self._archive.study
        intervals = study.blocks[option.block].pm.intervals
        fewest = min(study.mission / each if each else 0.0 for each in intervals)
        pm = self.plant(option).blocks[0].pm
        return max(study.mission / pm.interval - fewest, 0.0) if pm else 0.0

    def _turn(self, option: Option) -> tuple[float, int]:
        return self._extra_dates(option), option.block

    def _score(self, option: Option, outcome: Outcome, planned: float = 0.0) -> Floats:
        design = self._design(option)
        figures = Figures(self.plant(option), self._resolvers[option.block].bill(design), outcome)
        shared = self._shared_values(design.shared)
        return score_of(self._archive, figures, shared, planned)
