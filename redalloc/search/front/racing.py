"""Spend histories where they decide something: a design near the front climbs a ladder of them.

A design leaves the ladder where renewal equations give its figures sooner than its next rung would.
"""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.methods import AUTO, EXACT
from redalloc.search.front import dominance
from redalloc.search.front.allotting import usual_histories
from redalloc.search.front.dominance import Rows
from redalloc.search.store.archive import FRESH_START, Archive, Entry
from redalloc.search.timetable import Deadline

_RUNGS = 3
# For each rung that can be left: how many standard errors behind the front a design may lie and
# still climb, and the greatest share of all designs that may.
_CLIMBING = ((1.0, 0.2), (0.5, 0.03))
_FEWEST_CLIMBERS = 100


def race_newcomers(archive: Archive, front: Rows, rows: Sequence[int]) -> None:
    """Give a second rung to the new designs that are furthest ahead of the front, or nearest."""
    reach, share = _CLIMBING[0]
    climb(archive, sorted(_near(archive, front, rows, 0, reach)[: math.ceil(share * len(rows))]))


def race(archive: Archive, events: float, deadline: Deadline) -> float:
    """Let the designs near the front climb, the nearest first. Return the work that it took."""
    spent = 0.0
    for rung, (reach, share) in enumerate(_CLIMBING):
        entries = archive.entries.values()
        above = sum(_rung(entry) > rung for entry in entries if entry.stage == "search")
        most = max(int(share * len(archive)) - above, _FEWEST_CLIMBERS)
        rows = _near(archive, archive.front(), range(len(archive)), rung, reach)[:most]
        left = min(events - spent, archive.scorer.events_in(deadline.left))
        totals = itertools.accumulate(work_to_climb(archive, [row]) for row in rows)
        rows = sorted(row for row, total in zip(rows, totals, strict=True) if total <= left)
        archive.progress.begin("Racing designs near the front", len(rows))
        spent += climb(archive, rows, is_counted=True)
    return spent


def below_the_top(archive: Archive, rows: Sequence[int]) -> list[int]:
    return [row for row in rows if _rung(archive.entries[row]) < _RUNGS - 1]


def work_to_climb(archive: Archive, rows: Sequence[int]) -> float:
    return sum(_next_rung(archive.entries[row]).effort() for row in rows)


def climb(archive: Archive, rows: Sequence[int], is_counted: bool = False) -> float:
    """Add the next rung's histories to each row's estimate, and return the work in events."""
    steps = {row: _next_rung(archive.entries[row]) for row in rows}
    work = sum(step.effort() for step in steps.values())
    quicker = [row for row in rows if _is_quicker_solved(archive, archive.entries[row], steps[row])]
    for row in _solve(archive, quicker, is_counted):
        del steps[row]
    plans = [(*archive.entries[row].requests, step) for row, step in steps.items()]
    archive.refine(list(steps), plans, "search", is_counted)
    return work


def _rung(entry: Entry) -> int:
    return len(entry.requests) - 1 if entry.stage == "search" else _RUNGS


def _near(
    archive: Archive, front: Rows, among: Sequence[int], rung: int, reach: float
) -> list[int]:
    """Return the rows on a rung within so many standard errors of the front, the nearest first."""
    rows = np.array(
        sorted({row for row in among if _rung(archive.entries[row]) == rung}), dtype=np.intp
    )
    values = archive.values[rows]
    errors = archive.errors[rows]
    count = archive.criteria.objectives
    behind = dominance.shortfall_from(
        archive.values[front, :count], values[:, :count], errors[:, :count]
    )
    behind = np.maximum(behind, archive.criteria.errors_past(values, errors) / 2)
    order = np.argsort(behind, kind="stable")
    return list(rows[order[behind[order] <= reach]].tolist())


def _next_rung(entry: Entry) -> Request:
    start = entry.requests[0].histories
    top = max(usual_histories(entry) / 2, 2 * start)
    total = math.ceil(start * (top / start) ** (len(entry.requests) / (_RUNGS - 1)) - 1e-6)
    return entry.request(entry.histories, max(total - entry.histories, 1))


def _is_quicker_solved(archive: Archive, entry: Entry, step: Request) -> bool:
    """A step to the top rung is mostly followed by the final run, so that counts too."""
    if len(entry.requests) == _RUNGS - 1:
        step = step._replace(histories=step.histories + usual_histories(entry))
    return archive.solving.is_quicker(step.plant, step.effort() - entry.first_effort)


def _solve(archive: Archive, rows: Sequence[int], is_counted: bool) -> list[int]:
    """Return the rows that renewal equations solve. Their reliability is from fresh histories."""
    entries = [archive.entries[row] for row in rows]
    requests = [
        entry.request(FRESH_START, archive.first_histories)._replace(method=AUTO, renewal="checked")
        for entry in entries
    ]
    solved = []
    for place, request, outcome, worked in archive.scorer.whole_outcomes(requests):
        entry = entries[place]
        if outcome.method == EXACT:
            worked = worked or entry.worked
            archive.record(entry.design, (request,), outcome, "exact", worked, entry.generation)
            archive.progress.advance(is_counted)
            solved.append(rows[place])
    return solved
