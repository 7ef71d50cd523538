"""Several designs under the same draws of the uncertain parameters, and on the same histories."""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from redalloc.evaluate.comparing.runs import PlainEvaluator, case_of, with_its_method
from redalloc.evaluate.execution.completing import completed
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.statistics.figures import Figures
from redalloc.evaluate.statistics.outcome import merge
from redalloc.evaluate.uncertainty import Parameter, drawn_components, sample_seeds
from redalloc.model.measures import Estimate
from redalloc.model.study import Study

Measures = dict[str, Estimate]


class Sample(NamedTuple):
    """Each design's measures: from all the histories, and from either half of them."""

    whole: list[Measures]
    halves: tuple[list[Measures], list[Measures]]


def evaluate_samples(
    workers: Workers,
    studies: Sequence[Study],
    parameters: Sequence[Sequence[Parameter]],
    samples: int,
    reliability: bool,
) -> Iterator[Sample]:
    """`parameters` holds each fixed study's. `reliability` is as for `run_together`."""
    evaluator = PlainEvaluator()
    for sample, seed in enumerate(sample_seeds(studies[0], samples)):
        cases = [
            case_of(_drawn(study, own, sample, seed), evaluator)
            for study, own in zip(studies, parameters, strict=True)
        ]
        # As in any run of uncertainty, renewal equations would take too long.
        requests = [case.request._replace(renewal=None) for case in cases]
        solved = [request.solved() for request in requests]
        halves = []
        for request, exact in zip(requests, solved, strict=True):
            if exact is None:
                half = max(request.histories // 2, 2)
                request = with_its_method(request)._replace(histories=half)
                halves += [request, request._replace(first=half)]
        sampled = iter(workers.outcomes(halves))
        found = Sample([], ([], []))
        for (request, bill), exact in zip(cases, solved, strict=True):
            if exact is None:
                first, second = next(sampled), next(sampled)
                outcomes = [merge(first, second), first, second]
            else:
                outcomes = completed(workers, [request], [exact]) if reliability else [exact]
            measures = [Figures(request.plant, bill, each).measures() for each in outcomes]
            found.whole.append(measures[0])
            found.halves[0].append(measures[len(measures) // 2])
            found.halves[1].append(measures[-1])
        yield found


def _drawn(study: Study, parameters: Sequence[Parameter], sample: int, seed: int) -> Study:
    return dataclasses.replace(
        study,
        components=drawn_components(study, parameters, sample),
        simulation=dataclasses.replace(study.simulation, seed=seed),
    )
