"""Whether a chosen design stays the best of its neighbours when the uncertain parameters vary."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from redalloc.evaluate.comparing.shared_draws import Measures, evaluate_samples
from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.statistics import intervals
from redalloc.evaluate.statistics.spread import check_samples
from redalloc.evaluate.uncertainty import draw_shared_parameters
from redalloc.files.results.documents import estimate_in
from redalloc.files.results.search_document import FrontEntry
from redalloc.files.results.sensitivity_documents import Contender, Percentiles, RobustnessJson
from redalloc.files.study.loading import with_settings
from redalloc.model.errors import StudyError
from redalloc.model.measures import SHORTFALLS
from redalloc.model.study import Study
from redalloc.report.quantities import title
from redalloc.search.front import choosing, dominance
from redalloc.search.front.criteria import Criteria

if TYPE_CHECKING:
    from redalloc.api.search_result import OptimizationResult

# So many cheaper designs, and so many dearer ones.
_EACH_SIDE = 2
_MOST_UNSETTLED = 0.2
_ROUNDING = 1e-12

Means = Mapping[str, float]


class Question(NamedTuple):
    """With neither a target nor a budget, it is about the knee."""

    samples: int
    # A measure, and the share that it must meet.
    target: tuple[str, float] | None = None
    budget: float | None = None
    # For each design in each sample. None is the study's.
    histories: int | None = None
    jobs: int | None = None


class Rule(NamedTuple):
    """What makes a design the best in one sample, among those that meet the study's limits."""

    words: str
    qualifies: Callable[[Means], bool]
    # The least is the best.
    score: Callable[[Means], tuple[float, ...]]
    # Those that it judges by.
    measures: tuple[str, ...]


def _by_target(study: Study, measure: str, target: float) -> Rule:
    paid = choosing.paid_measure(study.objectives)
    shortfall = SHORTFALLS.get(measure, measure)
    most = (1 - target if measure in SHORTFALLS else target) * (1 + _ROUNDING)
    bound = "at least" if measure in SHORTFALLS else "at most"
    return Rule(
        f"the cheapest whose {title(measure).lower()} is {bound} {target:.12g} in that sample",
        lambda means: means[shortfall] <= most,
        lambda means: (means[paid], means[shortfall]),
        (measure, paid),
    )


def _by_budget(study: Study, budget: float) -> Rule:
    paid = choosing.paid_measure(study.objectives)
    bought = choosing.bought_measure(study)
    return Rule(
        f"the one with the best {title(bought).lower()} that costs {budget:,.12g} or less in that "
        "sample",
        lambda means: means[paid] <= budget,
        lambda means: (means[SHORTFALLS.get(bought, bought)], means[paid]),
        (bought, paid),
    )


def _by_knee(study: Study, front: Sequence[FrontEntry]) -> Rule:
    names = _objectives(study)
    spans = dominance.spans(_values(front, names))
    return Rule(
        "the one with the least sum of its objectives in that sample, each over its range on the "
        "front, as for the knee",
        lambda means: True,
        lambda means: (float((np.array([means[name] for name in names]) / spans).sum()),),
        study.objectives,
    )


def check_question(result: "OptimizationResult", question: Question) -> RobustnessJson:
    """Choose a design as the question says, and check it."""
    chosen = result.knee
    if question.target and question.budget is not None:
        raise StudyError("robustness: give a target or a budget, and not both.")
    if question.target:
        measure, share = question.target
        chosen = result.cheapest_meeting(share, measure)
    elif question.budget is not None:
        chosen = result.best_within(question.budget)
    if chosen is None:
        raise StudyError(f"{result.study.source}: no design on the front qualifies.")
    return check_choice(result, chosen, question, Progress())


def check_choice(
    result: "OptimizationResult", chosen: str, question: Question, progress: Progress
) -> RobustnessJson:
    """`chosen` is the id of the front design that the question's target or budget picks."""
    study = result.study
    front = result._document["front"]
    samples = question.samples
    check_samples(samples)
    if question.target:
        rule = _by_target(study, *question.target)
    elif question.budget is not None:
        rule = _by_budget(study, question.budget)
    else:
        rule = _by_knee(study, front)
    ids = _neighbourhood(study, front, chosen)
    studies = [with_settings(result.design(each), histories=question.histories) for each in ids]
    parameters = draw_shared_parameters(studies, samples)
    if not any(parameters):
        raise StudyError(
            f"{study.source}: samples: {chosen} and its neighbours have no uncertain parameter. "
            "Write a distribution in place of a number of a component, and search again."
        )
    criteria = Criteria(study)
    reliability = criteria.needs_reliability or "reliability" in rule.measures

    def qualifying(designs: Sequence[Measures]) -> dict[int, Means]:
        means = [{name: x.mean for name, x in each.items()} for each in designs]
        rows = np.array([[each[name] for name in criteria.names] for each in means])
        is_feasible = criteria.violation(rows) == 0
        return {at: x for at, x in enumerate(means) if is_feasible[at] and rule.qualifies(x)}

    def best(designs: Sequence[Measures]) -> int | None:
        able = qualifying(designs)
        # A tie leaves the choice as it was.
        return min(able, key=lambda at: (rule.score(able[at]), ids[at] != chosen), default=None)

    winners = []
    unsettled = 0
    qualified = np.zeros(len(ids))
    figures = []
    progress.begin("Sampling parameters", samples)
    with Workers(question.jobs) as workers:
        for whole, halves in evaluate_samples(workers, studies, parameters, samples, reliability):
            winners.append(best(whole))
            unsettled += best(halves[0]) != best(halves[1])
            qualified[list(qualifying(whole))] += 1
            figures.append([[each[name].mean for name in rule.measures] for each in whole])
            progress.advance(1)
    table = np.array(figures)
    designs: list[Contender] = [
        {
            "id": each,
            "best": intervals.proportion(winners.count(at) / samples, samples).to_dict(),
            "qualifies": float(qualified[at]) / samples,
            "spread": dict(zip(rule.measures, map(_percentiles, table[:, at].T), strict=True)),
        }
        for at, each in enumerate(ids)
    ]
    return {
        "chosen": chosen,
        "rule": rule.words + ", within the study's limits" * bool(study.limits),
        "samples": samples,
        "stays_best": designs[ids.index(chosen)]["best"],
        "none_qualifies": winners.count(None) / samples,
        "unsettled": unsettled / samples,
        "designs": designs,
        "warnings": _warnings(unsettled / samples, len(ids)),
    }


def _objectives(study: Study) -> list[str]:
    criteria = Criteria(study)
    return criteria.names[: criteria.objectives]


def _values(front: Sequence[FrontEntry], names: Sequence[str]) -> np.ndarray:
    return np.array([[estimate_in(entry, name)["mean"] for name in names] for entry in front])


def _neighbourhood(study: Study, front: Sequence[FrontEntry], chosen: str) -> list[str]:
    """With more than two objectives a front is no line, so the nearest designs are taken."""
    ids = [entry["id"] for entry in front]
    place = ids.index(chosen)
    values = _values(front, _objectives(study))
    if values.shape[1] <= 2:
        return ids[max(place - _EACH_SIDE, 0) : place + _EACH_SIDE + 1]
    distances = np.abs((values - values[place]) / dominance.spans(values)).sum(axis=1)
    nearest = np.argsort(distances, kind="stable")[: 2 * _EACH_SIDE + 1].tolist()
    return [ids[at] for at in sorted({place, *nearest})]


def _percentiles(values: np.ndarray) -> Percentiles:
    p05, p50, p95 = np.quantile(values, [0.05, 0.5, 0.95]).tolist()
    return {"p05": p05, "p50": p50, "p95": p95}


def _warnings(unsettled: float, designs: int) -> list[str]:
    warnings = []
    if designs == 1:
        warnings.append("The front has no other design, so this one has no rival here.")
    if unsettled > _MOST_UNSETTLED:
        warnings.append(
            f"In {unsettled:.0%} of the samples, the two halves of the histories disagree on the "
            "best design. So Monte Carlo noise, and not only the parameters, spreads the wins. "
            "Add histories with --histories."
        )
    return warnings
