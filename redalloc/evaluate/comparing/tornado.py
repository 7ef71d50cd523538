"""A tornado: what each of a design's main inputs does when it alone is lowered and raised."""

from collections.abc import Sequence
from typing import NamedTuple

from redalloc.evaluate import sampling
from redalloc.evaluate.choice import sampling_method
from redalloc.evaluate.comparing.differences import difference
from redalloc.evaluate.comparing.inputs import Loss, inputs_of
from redalloc.evaluate.comparing.runs import Case, Run, case_of, run_together
from redalloc.evaluate.evaluator import STATES_IN_SEARCH, Evaluator
from redalloc.evaluate.exact.renewal.forecast import forecast
from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.methods import AUTO, EXACT
from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.files.results.sensitivity_documents import Effect, TornadoBar, TornadoJson
from redalloc.model import rules
from redalloc.model.plant import Plant
from redalloc.model.study import Study

SWING = 0.5
_USUAL_INPUTS = 10
_FEWEST_INPUTS = 3
_FEWEST_HISTORIES = 100
_BATCHES = 20
# In plain events, as all work is counted: about three seconds, or as much as the run itself.
_ALLOWANCE = 150_000_000
# To resolve and lay out a changed plant, for each of its units.
_WORK_FOR_A_UNIT = 20_000


class _Plan(NamedTuple):
    # The design's own, which the changed plants' follow.
    request: Request
    inputs: int


def tornado(
    workers: Workers,
    study: Study,
    request: Request,
    outcome: Outcome,
    losses: Sequence[Loss],
    asked: int | None,
    progress: Progress,
) -> TornadoJson | None:
    """Vary `asked` inputs of a fixed study, each as precisely as the run that gave `outcome`.

    With None, the work is bounded, and the result is None if that allows too little.
    Raises `StudyError` if a changed plant is beyond the method.
    """
    inputs = inputs_of(study, request.plant, losses)
    request = request._replace(times=None, histories=outcome.histories or request.histories)
    if outcome.method != EXACT:
        request = request._replace(method=outcome.method)
    if asked is None:
        plan = _bounded(request, outcome, min(len(inputs), _USUAL_INPUTS))
    else:
        plan = _Plan(request, asked)
    if plan is None:
        return None
    tried = inputs[: plan.inputs]
    studies = [each.change(study, 1 + way * SWING) for each in tried for way in (-1, 1)]
    cases = [_like(plan.request, each) for each in (study, *studies)]
    progress.begin("Varying the inputs", len(cases) * plan.request.histories)
    measure = _measure(request.plant)
    needs_reliability = measure == "unreliability"
    reference, *runs = run_together(workers, cases, _BATCHES, reliability=needs_reliability)
    effects = [_effect(run, reference, measure) for run in runs]
    bars: list[TornadoBar] = [
        {"subject": each.subject, "input": each.words, "lower": lower, "higher": higher}
        for each, lower, higher in zip(tried, effects[::2], effects[1::2], strict=True)
    ]
    used = reference.figures.outcome
    return {
        "measure": measure,
        "swing": SWING,
        "method": used.method,
        "histories": used.histories,
        "inputs": len(inputs),
        "bars": sorted(bars, key=_width, reverse=True),
    }


def _measure(plant: Plant) -> str:
    if plant.demand:
        return "lost_production"
    return "unavailability" if rules.REPAIR in plant.rules else "unreliability"


def _like(request: Request, study: Study) -> Case:
    own, bill = case_of(study, request.evaluator)
    return Case(request._replace(plant=own.plant), bill)


def _bounded(request: Request, outcome: Outcome, inputs: int) -> _Plan | None:
    """Stay exact where that is quick. Otherwise sample, and cut the histories before the inputs."""
    plant = request.plant
    setting_up = _WORK_FOR_A_UNIT * plant.size
    fewest = min(inputs, _FEWEST_INPUTS)
    allowance = float(_ALLOWANCE)
    if outcome.method == EXACT:
        if request.evaluator.solver.applies(plant, STATES_IN_SEARCH):
            return _Plan(request, inputs)
        if outcome.needs_sample or outcome.sample:
            affordable = _inputs_within(allowance, setting_up + forecast([plant]).combining)
            if affordable >= fewest:
                return _Plan(request, min(inputs, affordable))
        request = request._replace(evaluator=Evaluator(), method=AUTO)
        request = request._replace(method=sampling_method(request.assembly, request.seed))
    else:
        allowance = max(allowance, request.effort())
    one = sampling.effort(request.assembly, request.method)
    least = min(request.histories, _FEWEST_HISTORIES)
    inputs = min(inputs, _inputs_within(allowance, setting_up + least * one))
    if inputs < fewest:
        return None
    histories = int((allowance / (2 * inputs + 1) - setting_up) / one)
    return _Plan(request._replace(histories=min(max(histories, least), request.histories)), inputs)


def _inputs_within(allowance: float, work: float) -> int:
    """Each takes two runs of this much work, and the design itself one."""
    return int((allowance / work - 1) / 2)


def _effect(run: Run, reference: Run, measure: str) -> Effect:
    return {
        "measure": difference(run, reference, measure).to_json(),
        "cost": difference(run, reference, "cost").to_json(),
    }


def _width(bar: TornadoBar) -> float:
    ends = [0.0, *(each["measure"]["amount"]["mean"] for each in (bar["lower"], bar["higher"]))]
    return max(ends) - min(ends)
