"""Short samples that give what a design's own method cannot."""

from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.statistics.outcome import Outcome
from redalloc.model.errors import StudyError

MOST_HISTORIES = 10_000
MOST_EVENTS = 10_000_000
# Times that make an outcome keep its detail, and draw no probes towards any point of a curve.
NO_CURVE = (0.0,)


def companion(workers: Workers, request: Request, method: str) -> Outcome | None:
    """Sample the request by this method, if the design can be simulated at all."""
    try:
        return workers.outcomes([affordable(request._replace(method=method, first=0))])[0]
    except StudyError:
        return None


def affordable(request: Request, events: float = MOST_EVENTS) -> Request:
    """Return the request with no more histories than a companion may have."""
    histories = int(events * request.histories / request.effort())
    return request._replace(histories=max(min(request.histories, MOST_HISTORIES, histories), 2))
