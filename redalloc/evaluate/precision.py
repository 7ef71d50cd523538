"""Run one design for so many histories, or until its unavailability is precise enough."""

from collections.abc import Callable
from typing import Any

from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.kernel.layout import DOWNTIME
from redalloc.evaluate.plant.resolving import Bill
from redalloc.evaluate.statistics import intervals
from redalloc.evaluate.statistics.figures import Figures
from redalloc.evaluate.statistics.outcome import Outcome, merge

MOST_HISTORIES = 100_000_000
# About two minutes on one core.
MOST_EVENTS = 5_000_000_000
# With fewer telling histories than this, the standard error is itself too rough to stop on.
_FEWEST_EFFECTIVE = 30


def run_to_precision(
    workers: Workers,
    request: Request,
    bill: Bill,
    target: float,
    cap: int | None,
    on_plan: Callable[[int], None],
) -> tuple[Outcome, dict[str, Any]]:
    """Add rounds of histories, each sized from the error so far. `on_plan` hears each new total."""
    (outcome,) = workers.outcomes(
        [request._replace(histories=min(request.histories, cap or request.histories))]
    )
    request = request._replace(method=outcome.method)
    if outcome.histories and cap is None:
        cap = min(MOST_HISTORIES, int(MOST_EVENTS * request.histories / request.effort()))
    while True:
        found = Figures(request.plant, bill, outcome).column(DOWNTIME)
        achieved = found.se / found.mean if found.mean else float("inf") if found.se else 0.0
        reached = not found.se or (
            achieved <= target and effective_size(outcome) >= _FEWEST_EFFECTIVE
        )
        if reached or outcome.histories >= (cap or 0):
            stopped_by = "precision" if reached else "cap"
            return outcome, {"target": target, "achieved": achieved, "stopped_by": stopped_by}
        growth = min(max(1.05 * min(achieved / target, 100) ** 2, 1.2), 20)
        total = min(int(outcome.histories * growth) + 1, cap or 0)
        on_plan(total)
        more = request._replace(first=outcome.histories, histories=total - outcome.histories)
        outcome = merge(outcome, *workers.outcomes([more]))


def effective_size(outcome: Outcome, column: int = DOWNTIME) -> float:
    """Return Kish's effective sample size of the histories' downtimes, or of another column."""
    mean = float(outcome.mean[column])
    return intervals.effective_size(mean, float(outcome.spread[column]), outcome.histories)
