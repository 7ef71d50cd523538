"""Score each block's options alone, by a short simulation of that block."""

import itertools
import math
from collections.abc import Callable, Sequence

import numpy as np

from redalloc.evaluate.evaluator import STATES_IN_SIMULATE, Evaluator, Request
from redalloc.evaluate.kernel.layout import BUSY
from redalloc.evaluate.statistics.figures import Figures
from redalloc.model import space
from redalloc.model.blocks import Block
from redalloc.model.design import Choice, Design
from redalloc.model.probability import Floats
from redalloc.model.study import Study
from redalloc.search.front import dominance
from redalloc.search.store.archive import Archive

# After a score's column for each criterion: the cost of its downtime, the crews that it keeps busy,
# its unavailability, and that times the number of units that must stop for an outage.
DOWNTIME_COST, LOAD, DOWN, DEPTH = range(-4, 0)
# A block is scored with 1 crew, with 2, and with as many as it can use.
MOST_CREWS = 3

_START = 1 << 50
_FIRST_SHARE, _SECOND_LOOK = 0.3, 6
_FEWEST_HISTORIES, _MOST_HISTORIES = 8, 1024
_FEWEST_RUNS, _RUNS_PER_DESIGN, _MOST_RUNS = 2_000, 2, 40_000
_REACH = 1.5

Scores = dict[tuple[int, Choice, int], Floats]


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
    study, levels = archive.study, crew_levels(archive.study)
    runs = _RUNS_PER_DESIGN * study.search.population * study.search.generations
    most = max(min(max(runs, _FEWEST_RUNS), _MOST_RUNS) // (len(study.blocks) * len(levels)), 4)
    jobs: dict[tuple[int, Choice, int], Request] = {}
    groups = []
    for index, block in enumerate(study.blocks):
        alone, options = Evaluator(space.alone(study, block)), _options(study, block, most, random)
        for level in levels:
            usable = [
                choice for choice in options if level or choice.interval == block.pm.intervals[0]
            ]
            groups.append([(index, choice, own_crews(choice, level)) for choice in usable])
            jobs |= {key: _job(alone, key[1], key[2]) for key in groups[-1] if key not in jobs}
    one_each = sum(job.effort() for job in jobs.values() if job.method != "exact") or 1.0
    histories = 2 ** int(math.log2(max(_FIRST_SHARE * events / one_each, 1)))
    histories = min(max(histories, _FEWEST_HISTORIES), _MOST_HISTORIES)
    found = _run(archive, jobs, histories, "Scoring each block's options")
    promising = {key: jobs[key] for group in groups for key in _promising(archive, group, found)}
    if not out_of_time():
        found |= _run(
            archive, promising, histories * _SECOND_LOOK, "Scoring the best options again"
        )
    return {key: found[key][0] for key in jobs}


def _options(study: Study, block: Block, most: int, random: np.random.Generator) -> list[Choice]:
    """Return at most so many options. Where there are more, the less mixed ones are preferred."""
    intervals = list(block.pm.intervals)
    ageless = all(
        study.components[name].life.simplest().family == "exponential" for name in block.components
    )
    if ageless and intervals[0] is None:
        intervals = [None]
    supply = space.supply(study)
    units = list(itertools.islice(space.unit_options(block, supply), 20 * most))
    if len(units) == 20 * most:
        pure = space.unit_options(space.unmixed(block), supply)
        units = list(dict.fromkeys([*units, *itertools.islice(pure, 20 * most)]))
    steps = max(most // len(units), int(math.sqrt(most) / 2), 2)
    if len(intervals) > steps:
        intervals = [
            intervals[i] for i in np.linspace(0, len(intervals) - 1, steps).round().astype(int)
        ]
    order = np.argsort(np.count_nonzero(units, axis=1) + random.random(len(units)))
    kept = sorted(order[: max(most // len(intervals), 2)])
    return [Choice(units[place], interval) for place in kept for interval in intervals]


def _job(alone: Evaluator, choice: Choice, crews: int) -> Request:
    design, study = Design((choice,), crews), alone.study
    states = STATES_IN_SIMULATE if study.simulation.method == "exact" else 0
    if alone.solver.applies(design, states):
        method = "exact"
    elif sum(choice.units) == study.blocks[0].need and alone.assembly(design).work.failures > 0.5:
        method = "monte-carlo"
    else:
        method = "importance"
    return Request(alone, design, method, study.simulation.seed, _START, 1)


def _run(
    archive: Archive, jobs: dict[tuple[int, Choice, int], Request], histories: int, stage: str
) -> Scores:
    """Return each option's score, with its standard errors in a second row."""
    keys, asked = list(jobs), [job._replace(histories=histories) for job in jobs.values()]
    archive.progress.begin(stage, len(asked))
    found = {}
    for place, outcome, _ in archive.scorer.outcomes(asked):
        job = asked[place]
        found[keys[place]] = _score(archive, Figures(job.evaluator.study, job.design, outcome))
        archive.progress.advance(1)
    return found


def _score(archive: Archive, figures: Figures) -> Floats:
    study, measures, pricing = figures.study, figures.measures(), figures.pricing()
    means, errors = np.array(archive.criteria.read(measures))
    # Independent chances of surviving multiply, so their logarithms add.
    means = np.where(archive.criteria.logarithmic, -np.log1p(-np.clip(means, 0, 1 - 1e-6)), means)
    if "cost" in archive.criteria.names and study.crews is not None:
        means[archive.criteria.names.index("cost")] -= study.costs.crew * pricing["crew_time"]
    down, depth = (
        measures["unavailability"].mean,
        figures.design.unit_count - study.blocks[0].need + 1,
    )
    extras = [
        study.costs.downtime * pricing["lost_time"],
        figures.outcome.mean[BUSY],
        down,
        down * depth,
    ]
    return np.array([[*means, *extras], [*errors, *[0.0] * len(extras)]])


def _promising(
    archive: Archive, group: Sequence[tuple[int, Choice, int]], found: Scores
) -> list[tuple[int, Choice, int]]:
    table = np.array([found[key] for key in group])[:, :, : len(archive.criteria.names)]
    means, errors = table[:, 0], table[:, 1]
    cautious = means + errors / 2
    behind = dominance.shortfall_from(cautious[dominance.nondominated(cautious)], means, errors)
    return [key for key, gap in zip(group, behind, strict=True) if gap <= _REACH]
