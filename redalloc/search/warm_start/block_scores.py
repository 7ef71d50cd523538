"""Score each block's promising options alone, by renewal equations or by short simulations.

Simulation starts from a coarse set of options, and goes on to the neighbours of those that do well.
"""

import contextlib
import itertools
import math
from collections.abc import Iterable, Sequence
from functools import partial
from typing import TypeVar

import numpy as np

from redalloc.evaluate.exact.renewal.effort import OutOfReach
from redalloc.evaluate.exact.renewal.forecast import forecast
from redalloc.evaluate.exact.renewal.plants import first_dependence
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.methods import AUTO, EXACT
from redalloc.model.design import Choice
from redalloc.model.space import BlockSpace
from redalloc.model.study import Study
from redalloc.search.front import dominance
from redalloc.search.store.archive import Archive
from redalloc.search.timetable import Deadline
from redalloc.search.warm_start.scores import with_few_crews
from redalloc.search.warm_start.trials import BlockTrials, Option, Scores

T = TypeVar("T")

# A block is scored with 1 crew, with 2, and with as many as it can use.
MOST_CREWS = 3

# The shares of the work for the coarse set, and for a second look at the best.
_COARSE_SHARE = 0.15
_SECOND_SHARE = 0.5
_FEWEST_HISTORIES = 16
_MOST_HISTORIES = 1024
_MOST_SECOND_LOOK = 8
_COARSE_UNITS = 16
_COARSE_SETTINGS = 3
_ROUNDS = 2
_OPTIONS_GAUGED = 200
# The most options of one block that are solved, and that a round adds for each level of crews.
_MOST_SOLVED = 300
_MOST_ADDED = 40
# How many standard errors behind its block's front an option may lie, and count as promising.
_REACH = 0.5
# Of the work that is forecast for checked renewal equations, rough ones take the first share. With
# a block's options solved together, combining its units takes the second.
_ROUGH_SHARE = 0.4
_TOGETHER_SHARE = 0.15
# What laying out and starting a sampled run costs, in events.
_RUN_WORK = 60_000
_SCORING = "Scoring each block's options"


def own_crews(choice: Choice, crews: int) -> int:
    """Return how many crews a block is scored with, in a plant that has `crews`."""
    size = sum(choice.units)
    return size if crews >= MOST_CREWS else min(crews, size)


def crew_levels(study: Study) -> list[int]:
    fewest, most = study.crews or (MOST_CREWS, MOST_CREWS)
    return list(range(min(fewest, MOST_CREWS), min(most, MOST_CREWS) + 1))


def score_blocks(archive: Archive, events: float, deadline: Deadline) -> Scores:
    """Return the scores of the options that about so many events allow."""
    return _Scoring(archive, deadline).run(events)


class _Scoring:
    def __init__(self, archive: Archive, deadline: Deadline) -> None:
        self._archive = archive
        self._deadline = deadline
        self._trials = BlockTrials(archive)
        self._blocks = archive.space.blocks
        self._levels = crew_levels(archive.study)
        self._found: Scores = {}
        self._tried: set[Option] = set()
        self._sampled: set[Option] = set()
        # Those that go to renewal equations one at a time, as they must under a demand.
        self._renewed: set[Option] = set()

    def run(self, events: float) -> Scores:
        archive = self._archive
        deadline = self._deadline
        events = min(events, archive.scorer.events_in(deadline.left) / 3)
        coarse = [
            option
            for index, block in enumerate(self._blocks)
            for option in self._options(index, _spread(block, _COARSE_UNITS, _COARSE_SETTINGS))
        ]
        histories = _doublings(_COARSE_SHARE * events / self._effort(coarse))
        histories = min(max(histories, _FEWEST_HISTORIES), _MOST_HISTORIES)
        self._solve(histories)
        # A block that has no score yet must get one, however short the time.
        scored = {option.block for option in self._found}
        needed = [option for option in coarse if option.block not in scored]
        self._sample(needed, histories, _SCORING, is_needed=True)
        self._sample(coarse, histories, _SCORING)
        for _ in range(_ROUNDS):
            if not deadline.has_passed:
                self._sample(self._neighbours(), histories, _SCORING)
        if not deadline.has_passed:
            self._look_again(events, histories)
        self._guess(list(self._found))
        return {option: self._found[option][0] for option in sorted(self._found, key=self._place)}

    def _look_again(self, events: float, histories: int) -> None:
        best = [x for group in self._promising() for x in group if x in self._sampled]
        more = _doublings(_SECOND_SHARE * events / self._effort(best))
        more = min(more, _MOST_SECOND_LOOK * histories)
        seconds = self._archive.scorer.seconds_for(more * self._effort(best))
        if more > histories and seconds < self._deadline.left:
            self._tried -= set(best)
            self._sample(list(dict.fromkeys(best)), more, "Scoring the best options again")

    def _guess(self, options: Sequence[Option]) -> None:
        """Score options without PM for fewer crews by a formula, where they have no score yet."""
        for option in options:
            (block,) = self._trials.plant(option).blocks
            for crews in filter(None, self._levels if option.crews == block.size else ()):
                fewer = option._replace(crews=own_crews(option.choice, crews))
                if fewer not in self._found and not block.pm:
                    score, errors = self._found[option]
                    cut = block.size - block.need + 1
                    guess = with_few_crews(self._archive.criteria, score, cut, crews)
                    self._found[fewer] = np.array([guess, errors])
                    self._tried.add(fewer)

    def _suits_the_formula(self, option: Option) -> bool:
        """Whether it has just one exponential repair time, and no criterion counts outages."""
        groups = self._trials.plant(option).blocks[0].equipment
        repair = groups[0].repair
        is_plain = all(group.repair == repair and not group.delay for group in groups)
        counts = {"outages", "failures"}.intersection(self._archive.criteria.names)
        return is_plain and not counts and bool(repair and repair.family == "exponential")

    def _place(self, option: Option) -> tuple[int, str]:
        """Options come back from the workers in any order, and nothing may depend on that."""
        return option.block, repr(option)

    def _options(self, index: int, choices: Iterable[Choice]) -> list[Option]:
        usable = {level: set(self._blocks[index].settings_with(level)) for level in self._levels}
        options = (
            Option(index, choice, own_crews(choice, level))
            for choice in choices
            for level in self._levels
            if choice.settings in usable[level]
        )
        return list(dict.fromkeys(options))

    def _effort(self, options: Sequence[Option]) -> float:
        """Return about that of one history of each."""
        some = _evenly(list(options), _OPTIONS_GAUGED)
        requests = map(self._trials.request, some)
        effort = sum(each.effort() for each in requests if each.method != EXACT)
        return effort * len(options) / len(some) if effort else 1.0

    def _solve(self, histories: int) -> None:
        study = self._archive.study
        if study.simulation.method not in (AUTO, EXACT) or self._archive.criteria.needs_reliability:
            return
        options = []
        for index, block in enumerate(self._blocks):
            settings = math.prod(len(each.promising_options()) for each in block.settings)
            settings = min(settings, int(math.sqrt(_MOST_SOLVED)))
            units = _MOST_SOLVED // settings if study.crews is None else _COARSE_UNITS
            choices = _spread(block, units, settings)
            options += self._worth_solving(self._options(index, choices), histories)
        if study.demand:
            self._renewed = set(options)
            return
        with contextlib.suppress(OutOfReach):
            self._found = self._trials.solve(options, self._deadline.part(0.5))
            # Those that were left out for too much PM are not worth simulating either.
            self._tried = set(options)
            self._guess(list(filter(self._suits_the_formula, self._found)))

    def _worth_solving(self, options: Sequence[Option], histories: int) -> list[Option]:
        """Return those of a block's options that renewal equations should score.

        They share their units' solutions, so they are judged together: all that apply, or else
        those without PM, which are far quicker.
        """
        plant = self._trials.plant
        able = [x for x in options if x.crews == sum(x.choice.units)]
        able = [x for x in able if not first_dependence(plant(x))]
        without_pm = [option for option in able if not plant(option).blocks[0].pm]
        for chosen in filter(None, (able, without_pm)):
            some = _evenly(chosen, 3)
            each = self._effort(some) / len(some) * histories / _COARSE_SHARE + _RUN_WORK
            work = forecast(map(plant, chosen))
            share = _ROUGH_SHARE if self._archive.study.demand else _TOGETHER_SHARE
            if _ROUGH_SHARE * work.units + share * work.combining <= each * len(chosen):
                return chosen
        return []

    def _sample(
        self, options: Sequence[Option], histories: int, stage: str, is_needed: bool = False
    ) -> None:
        new = [option for option in options if option not in self._tried]
        self._archive.progress.begin(stage, len(new))
        request = partial(self._request, histories=histories)
        found = self._trials.run(new, request, self._deadline, is_needed)
        self._found |= found
        self._tried |= set(new)
        self._sampled |= {x for x in found if request(x).method not in (AUTO, EXACT)}

    def _request(self, option: Option, histories: int) -> Request:
        request = self._trials.request(option)._replace(histories=histories)
        if option in self._renewed and request.method != EXACT:
            return request._replace(method=AUTO, renewal="rough")
        return request

    def _neighbours(self) -> list[Option]:
        """Return untried options that are one step from a promising one, with as many crews."""
        found: list[Option] = []
        places = itertools.product(range(len(self._blocks)), self._levels)
        for (index, level), group in zip(places, self._promising(), strict=True):
            block = self._blocks[index]
            usable = set(block.settings_with(level)) & set(_promising_settings(block))
            steps = (step for option in group for step in block.neighbours(option.choice))
            options = (Option(index, x, own_crews(x, level)) for x in steps if x.settings in usable)
            new = [option for option in dict.fromkeys(options) if option not in self._tried]
            found += new[:: len(new) // _MOST_ADDED + 1]
        return list(dict.fromkeys(found))

    def _promising(self) -> list[list[Option]]:
        """Return the options near their block's front, for each block and level of crews."""
        of_block: list[list[Option]] = [[] for _ in self._blocks]
        for option in sorted(self._found, key=self._place):
            of_block[option.block].append(option)
        return [
            self._near_front([x for x in options if x.crews == own_crews(x.choice, level)])
            for options in of_block
            for level in self._levels
        ]

    def _near_front(self, options: Sequence[Option]) -> list[Option]:
        if not options:
            return []
        table = np.array([self._found[x] for x in options])
        means, errors = table[:, :, : len(self._archive.criteria.names)].transpose(1, 0, 2)
        cautious = means + errors / 2
        behind = dominance.shortfall_from(cautious[dominance.nondominated(cautious)], means, errors)
        best = set(dominance.nondominated(means).tolist())
        return [x for place, x in enumerate(options) if place in best or behind[place] <= _REACH]


def _promising_settings(block: BlockSpace) -> list[tuple[object, ...]]:
    return list(itertools.product(*(each.promising_options() for each in block.settings)))


def _spread(block: BlockSpace, most_units: int, most_settings: int) -> list[Choice]:
    """Return choices from all over a block's options. Those that mix components come last."""
    units = list(itertools.islice(block.units.every_option(), most_units + 1))
    if len(units) > most_units:
        units = _evenly(list(itertools.islice(block.units.unmixed_options(), 100_000)), most_units)
    settings = _evenly(_promising_settings(block), most_settings)
    return [Choice((counts, *each)) for counts in units for each in settings]


def _evenly(items: list[T], most: int) -> list[T]:
    places = np.unique(np.linspace(0, len(items) - 1, min(most, len(items))).round().astype(int))
    return [items[place] for place in places]


def _doublings(histories: float) -> int:
    return 2 ** int(math.log2(max(histories, 1)))
