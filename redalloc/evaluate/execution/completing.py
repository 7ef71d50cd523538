"""Sampling what an exact method leaves out.

Renewal equations give no reliability: whether an outage has come yet depends on all units' pasts
together. So their outcome holds NaN there, and a sample of histories is attached to it.
"""

import dataclasses
from collections.abc import Sequence

from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.kernel.layout import FAILURES
from redalloc.evaluate.methods import IMPORTANCE, MONTE_CARLO, can_take
from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.files.results.documents import Sampled

# With fewer system failures than this in a mission, plain histories would show too few.
RARE_FAILURES = 0.05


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
    samples = workers.outcomes([sample_request(requests[i], outcomes[i]) for i in places])
    whole = list(outcomes)
    for place, sample in zip(places, samples, strict=True):
        whole[place] = dataclasses.replace(whole[place], sample=sample)
    return whole
