"""Sampling what an exact method leaves out.

Renewal equations give no reliability: whether an outage has come yet depends on all units' pasts
together. So their outcome holds NaN there, and a sample of histories is attached to it.
"""

import dataclasses
import math
from collections.abc import Sequence

import numpy as np

from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.kernel.layout import FAILURES, HEAD, OUTAGES
from redalloc.evaluate.methods import IMPORTANCE, MONTE_CARLO, can_take
from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.evaluate.statistics.repeats import first_failures, has_few_repeats, relative_error
from redalloc.files.results.documents import Sampled

# With fewer system failures than this in a mission, plain histories would show too few.
RARE_FAILURES = 0.05
# A short sample is so many calls of the kernel, each of at least so many histories. It is tried
# where the study asks for so many times more.
_CALLS_TRIED = (1, 3)
_FEWEST_HISTORIES = 12
_WORTHWHILE = 4
# Where the study's histories would show fewer outages than this, so many are run for the spread.
_FEWEST_OUTAGES = 0.5
_QUIET_HISTORIES = 50


def sample_request(request: Request, exact: Outcome) -> Request:
    """Return the request for the histories that complete an exact outcome."""
    forceable = any(block.forceable for block in request.assembly.blocks)
    is_rare = exact.mean[FAILURES] < RARE_FAILURES
    by_importance = is_rare and forceable and can_take(IMPORTANCE, request.plant.rules)
    return request._replace(method=IMPORTANCE if by_importance else MONTE_CARLO, renewal=None)


def sampled_json(method: str, histories: int) -> Sampled:
    return {"figures": ["reliability", "unreliability"], "method": method, "histories": histories}


def completed(
    workers: Workers, requests: Sequence[Request], outcomes: Sequence[Outcome]
) -> list[Outcome]:
    """Return the outcomes of these requests, each with its sample if it needs one."""
    places = [place for place, outcome in enumerate(outcomes) if outcome.needs_sample]
    asked = {place: sample_request(requests[place], outcomes[place]) for place in places}
    samples: dict[int, Outcome] = {}
    for calls in _CALLS_TRIED:
        samples |= _short_samples(workers, asked, outcomes, calls)
        asked = {place: request for place, request in asked.items() if place not in samples}
    samples.update(zip(asked, workers.outcomes(list(asked.values())), strict=True))
    whole = list(outcomes)
    for place, sample in samples.items():
        whole[place] = dataclasses.replace(whole[place], sample=sample)
    return whole


def plain_request(request: Request, outcome: Outcome) -> Request:
    """Return the request for plain histories beside an outcome. A few do if all will be alike."""
    is_known = outcome.method == "exact" and not np.isnan(outcome.mean[HEAD:]).any()
    outages = request.histories * outcome.mean[OUTAGES]
    if is_known and not request.plant.demand and outages < _FEWEST_OUTAGES:
        return request._replace(histories=min(request.histories, _QUIET_HISTORIES))
    return request


def _short_samples(
    workers: Workers, asked: dict[int, Request], outcomes: Sequence[Outcome], calls: int
) -> dict[int, Outcome]:
    """Return short samples that give an unreliability as precisely as all the histories would."""
    short = {}
    for place, request in asked.items():
        if request.method != IMPORTANCE or np.isnan(outcomes[place].mean[HEAD:]).any():
            continue
        histories = calls * max(request.chunks().step, _FEWEST_HISTORIES)
        if _WORTHWHILE * histories <= request.histories and has_few_repeats(request.plant):
            short[place] = request._replace(histories=histories)
    enough = {}
    for place, sample in zip(short, workers.outcomes(list(short.values())), strict=True):
        request = asked[place]
        found = first_failures(request.plant, outcomes[place], sample)
        with_all = relative_error(sample) * math.sqrt(sample.histories / request.histories)
        if found and found.se <= with_all:
            enough[place] = sample
    return enough
