"""Sums over histories, in memory that does not grow with their number.

Sums are taken from the first history's row, so a result with no randomness has exactly no spread.
"""

from redalloc.evaluate.kernel.layout import (
    DOWNTIME,
    FAILED,
    FAILURES,
    FOLDS,
    INTERRUPTED,
    LOST,
    OUTAGES,
    REPEATS,
    Sim,
)
from redalloc.evaluate.kernel.runtime.compiling import called, inlined


@inlined
def add_history(sim: Sim, number: int) -> None:
    """Add the row of this call's `number`-th history to the sums, and clear it."""
    plan = sim.plan[0]
    row = sim.row
    row[INTERRUPTED] = 1.0 if row[OUTAGES] > 0 else 0.0
    row[REPEATS] = row[FAILURES] - row[FAILED]
    if number < plan.sample_size:
        own = sim.sample[number]
        own.downtime = row[DOWNTIME]
        own.lost = row[LOST]
        own.first_failure = sim.state[0].failed_at if sim.state[0].failed else plan.mission
    for index in range(plan.columns):
        column = sim.columns[index]
        if number == 0:
            column.first = row[index]
        column.largest = max(column.largest, row[index])
        row[index] -= column.first
        column.total += row[index]
        column.square += row[index] * row[index]
    if plan.controls:
        _add_to_fold(sim, number % FOLDS)
    start = 0
    for i in range(plan.paired):
        factor = row[DOWNTIME + i]
        for j in range(i):
            sim.products[start + j] += factor * row[DOWNTIME + j]
        start += i
    for index in range(plan.columns):
        row[index] = 0.0


@called
def _add_to_fold(sim: Sim, fold: int) -> None:
    """Gather the history's control variates, and add their products to the fold's sums."""
    plan = sim.plan[0]
    entries = 1 + plan.controls
    columns = plan.columns
    sim.controls[0] = 1.0
    for entry in range(1, entries):
        sim.controls[entry] = 0.0
    for place in range(plan.controlled):
        law = sim.laws[sim.controlled[place].stream]
        sim.controls[1 + sim.controlled[place].control] += law.excess
        law.excess = 0
    at = fold * (entries + 1) * (entries + columns)
    for entry in range(entries):
        factor = sim.controls[entry]
        for other in range(entries):
            sim.folds[at + other] += factor * sim.controls[other]
        at += entries
        for column in range(columns):
            sim.folds[at + column] += factor * sim.row[column]
        at += columns
    for column in range(columns):
        sim.folds[at + entries + column] += sim.row[column] * sim.row[column]


@inlined
def add_curves(sim: Sim, one_history: bool) -> None:
    """Turn the steps on the curves into sums and squares.

    Plain histories count 0 or 1, so one pass serves a whole call. Weighted ones need a pass each.
    """
    downtime = square = failed = 0.0
    for index in range(sim.plan[0].points):
        point = sim.points[index]
        downtime += point.downtime_step
        square += point.square_step
        failed += point.failed_step
        point.down += point.covered
        point.failed += failed
        point.downtime += downtime + point.partial
        point.down_square += point.covered**2 if one_history else point.covered
        point.failed_square += failed**2 if one_history else failed
        point.downtime_square += (downtime + point.partial) ** 2 if one_history else square
        point.downtime_step = point.square_step = point.failed_step = 0.0
        point.covered = point.partial = 0.0
