"""Score each block's options alone, by renewal equations or a short simulation of that block."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from redalloc.evaluate.evaluator import STATES_IN_SIMULATE
from redalloc.evaluate.exact.renewal.forecast import forecast
from redalloc.evaluate.exact.renewal.plants import first_dependence
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.kernel.layout import BUSY, DOWNTIME
from redalloc.evaluate.methods import AUTO, EXACT, can_take
from redalloc.evaluate.plant.resolving import Bill, Resolver
from redalloc.evaluate.statistics.figures import Figures
from redalloc.model.costs import LOST_TIME
from redalloc.model.design import Choice, Design
from redalloc.model.plant import Plant
from redalloc.model.probability import Floats
from redalloc.model.space import BlockSpace, middle_settings
from redalloc.model.study import Study
from redalloc.search.front import dominance
from redalloc.search.store.archive import Archive


class Extras(NamedTuple):
    """What a score holds after its column for each criterion. Each adds up over the blocks."""

    downtime_cost: Any
    # The crews that the block keeps busy.
    load: Any
    unavailability: Any
    # Its unavailability times the number of units that must stop for an outage.
    depth: Any


def extras_of(scores: Floats) -> Extras:
    """Return the extra columns of some scores, or of sums of them."""
    return Extras(*scores[:, -len(Extras._fields) :].T)


# A block is scored with 1 crew, with 2, and with as many as it can use.
MOST_CREWS = 3

_START = 1 << 50
_FIRST_SHARE = 0.3
_SECOND_LOOK = 6
_FEWEST_HISTORIES = 8
_MOST_HISTORIES = 1024
_FEWEST_RUNS = 2_000
_RUNS_PER_DESIGN = 2
_MOST_RUNS = 40_000
_REACH = 1.5
_LISTED_FOR_EACH_KEPT = 20
# Rough renewal equations take this share of the work that is forecast for checked ones.
_ROUGH_SHARE = 0.4
# What laying out and starting a sampled run costs, in events.
_RUN_WORK = 30_000


class Option(NamedTuple):
    """One way to fill a block, and the crews that it is scored with."""

    block: int
    choice: Choice
    crews: int


class _Trial(NamedTuple):
    request: Request
    bill: Bill


Scores = dict[Option, Floats]


def own_crews(choice: Choice, crews: int) -> int:
    """Return how many crews a block is scored with, in a plant that has `crews`."""
    size = sum(choice.units)
    return size if crews >= MOST_CREWS else min(crews, size)


def crew_levels(study: Study) -> list[int]:
    fewest, most = study.crews or (MOST_CREWS, MOST_CREWS)
    return list(range(min(fewest, MOST_CREWS), min(most, MOST_CREWS) + 1))


def score_blocks(
    archive: Archive, events: float, random: np.random.Generator, out_of_time: Callable[[], bool]
) -> Scores:
    """Look briefly at every option, then longer at the promising ones, in about so many events."""
    study = archive.study
    levels = crew_levels(archive.study)
    runs = _RUNS_PER_DESIGN * study.search.population * study.search.generations
    most = max(min(max(runs, _FEWEST_RUNS), _MOST_RUNS) // (len(study.blocks) * len(levels)), 4)
    trials: dict[Option, _Trial] = {}
    groups = []
    # Other shared decisions than the crews are scored at their middle options.
    settings = middle_settings(archive.space.settings)
    for index, block in enumerate(archive.space.blocks):
        resolver = Resolver(archive.space.alone(index))
        choices = _choices(block, most, random)
        for level in levels:
            usable = set(block.settings_with(level))
            group = [
                Option(index, choice, own_crews(choice, level))
                for choice in choices
                if choice.settings in usable
            ]
            groups.append(group)
            for option in group:
                if option not in trials:
                    design = Design((option.choice,), (option.crews, *settings))
                    trials[option] = _Trial(
                        _request(archive, resolver.plant(design)), resolver.bill(design)
                    )
    requests = [trial.request for trial in trials.values()]
    one_each = sum(each.effort() for each in requests if each.method != "exact") or 1.0
    histories = 2 ** int(math.log2(max(_FIRST_SHARE * events / one_each, 1)))
    histories = min(max(histories, _FEWEST_HISTORIES), _MOST_HISTORIES)
    for index in range(len(study.blocks)):
        own = {option: trial for option, trial in trials.items() if option.block == index}
        trials |= _by_renewal(archive, own, histories)
    found = _run(archive, trials, histories, "Scoring each block's options")
    promising = {
        key: trials[key]
        for group in groups
        for key in _promising(archive, group, found)
        if not trials[key].request.renewal
    }
    if not out_of_time():
        found |= _run(
            archive, promising, histories * _SECOND_LOOK, "Scoring the best options again"
        )
    return {key: found[key][0] for key in trials}


def _choices(block: BlockSpace, most: int, random: np.random.Generator) -> list[Choice]:
    """Return at most so many. Where there are more, the less mixed ones are preferred."""
    settings = list(itertools.product(*(each.promising_options() for each in block.settings)))
    listed = _LISTED_FOR_EACH_KEPT * most
    units = list(itertools.islice(block.units.every_option(), listed))
    if len(units) == listed:
        pure = itertools.islice(block.units.unmixed_options(), listed)
        units = list(dict.fromkeys([*units, *pure]))
    steps = max(most // len(units), int(math.sqrt(most) / 2), 2)
    if len(settings) > steps:
        places = np.linspace(0, len(settings) - 1, steps).round().astype(int)
        settings = [settings[place] for place in places]
    order = np.argsort(np.count_nonzero(units, axis=1) + random.random(len(units)))
    kept = sorted(order[: max(most // len(settings), 2)])
    return [Choice((units[place], *each)) for place in kept for each in settings]


def _request(archive: Archive, plant: Plant) -> Request:
    evaluator = archive.evaluator
    settings = archive.study.simulation
    (block,) = plant.blocks
    states = STATES_IN_SIMULATE if settings.method == "exact" else 0
    if evaluator.solver.applies(plant, states):
        method = "exact"
    elif block.size == block.need and evaluator.assembly(plant).work.failures > 0.5:
        method = "monte-carlo"
    else:
        method = "importance" if can_take("importance", plant.rules) else "monte-carlo"
    return Request(evaluator, plant, method, settings.seed, _START, 1)


def _by_renewal(
    archive: Archive, trials: dict[Option, _Trial], histories: int
) -> dict[Option, _Trial]:
    """Return those of a block's trials that renewal equations should score, changed to ask for it.

    A block's options share their units' solutions, so they are judged together: all that apply, or
    else those without PM, which are far quicker.
    """
    if archive.study.simulation.method not in (AUTO, EXACT) or archive.criteria.needs_reliability:
        return {}
    able = {
        option: trial
        for option, trial in trials.items()
        if trial.request.method != EXACT and not first_dependence(trial.request.plant)
    }
    without_pm = {key: each for key, each in able.items() if not each.request.plant.blocks[0].pm}
    for chosen in (able, without_pm):
        requests = [trial.request for trial in chosen.values()]
        sampling = sum(each.effort() * histories / _FIRST_SHARE + _RUN_WORK for each in requests)
        if _ROUGH_SHARE * sum(forecast(each.plant for each in requests)) <= sampling:
            return {
                option: trial._replace(request=trial.request._replace(method=AUTO, renewal="rough"))
                for option, trial in chosen.items()
            }
    return {}


def _run(archive: Archive, trials: dict[Option, _Trial], histories: int, stage: str) -> Scores:
    """Return each option's score, with its standard errors in a second row."""
    options = list(trials)
    asked = [trial.request._replace(histories=histories) for trial in trials.values()]
    archive.progress.begin(stage, len(asked))
    found = {}
    for place, outcome, _ in archive.scorer.outcomes(asked):
        request, bill = trials[options[place]]
        found[options[place]] = _score(archive, Figures(request.plant, bill, outcome))
        archive.progress.advance(1)
    return found


def _score(archive: Archive, figures: Figures) -> Floats:
    study = archive.study
    measures = figures.measures()
    pricing = figures.pricing()
    means, errors = np.array(archive.criteria.read(measures))
    # Every block's run holds all the shutdowns, and the plant has them once.
    planned = _shutdowns(figures)
    others_part = 1 - 1 / len(study.blocks)
    means -= others_part * np.array([planned.get(name, 0.0) for name in archive.criteria.names])
    # Independent chances of surviving multiply, so their logarithms add.
    means = np.where(archive.criteria.logarithmic, -np.log1p(-np.clip(means, 0, 1 - 1e-6)), means)
    if "cost" in archive.criteria.names and study.crews is not None:
        means[archive.criteria.names.index("cost")] -= study.costs.crew * pricing.crew_time
    (block,) = figures.plant.blocks
    down = max(measures["unavailability"].mean - planned.get("unavailability", 0.0), 0.0)
    extras = Extras(
        downtime_cost=study.costs.downtime * pricing.lost_time,
        load=figures.outcome.mean[BUSY],
        unavailability=down,
        depth=down * (block.size - block.need + 1),
    )
    return np.array([[*means, *extras], [*errors, *[0.0] * len(extras)]])


def _shutdowns(figures: Figures) -> dict[str, float]:
    """Return about what the shutdowns alone add to each shortfall, and to the cost."""
    plant = figures.plant
    if not plant.shutdowns:
        return {}
    starts = [np.arange(each.first, plant.mission, each.interval) for each in plant.shutdowns]
    lengths = [
        np.minimum(each.duration.mean, plant.mission - times)
        for each, times in zip(plant.shutdowns, starts, strict=True)
    ]
    stopped = np.concatenate(lengths)
    lost_value = stopped @ np.exp(-plant.discount_force * np.concatenate(starts))
    lost_price = sum(rates.get(LOST_TIME, 0.0) for rates in figures.bill.rates.values())
    share = min(stopped.sum() / plant.mission, figures.outcome.mean[DOWNTIME])
    return {
        **dict.fromkeys(("unavailability", "lost_production", "time_short"), share),
        "outages": len(stopped),
        "cost": figures.cost_split()["shutdowns"].mean + lost_price * lost_value,
    }


def _promising(archive: Archive, group: Sequence[Option], found: Scores) -> list[Option]:
    table = np.array([found[key] for key in group])[:, :, : len(archive.criteria.names)]
    means = table[:, 0]
    errors = table[:, 1]
    cautious = means + errors / 2
    behind = dominance.shortfall_from(cautious[dominance.nondominated(cautious)], means, errors)
    return [key for key, gap in zip(group, behind, strict=True) if gap <= _REACH]
