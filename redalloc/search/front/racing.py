"""Spend histories where they decide something, then measure the winners afresh.

A design near the front climbs a ladder of more and more histories. Those that are on the front at
the top are simulated again on numbers that the search never saw, and only that is reported. A
design leaves the ladder where renewal equations give its figures sooner than its next rung would.
"""

import dataclasses
import math
from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.methods import AUTO, EXACT
from redalloc.evaluate.statistics.outcome import Outcome, merge
from redalloc.search.front import dominance
from redalloc.search.front.dominance import Rows
from redalloc.search.store.archive import Archive, Entry

_RUNGS = 3
_FRESH_START = 1 << 40
# The final figures have this many times the study's histories, within the bounds below.
_MULTIPLES = {"monte-carlo": 8, "importance": 3}
_ENOUGH_HISTORIES = 32_000
_FEWEST_HISTORIES = 1_600
_CHEAP_EVENTS = 2_000_000
# For each rung that can be left: how many standard errors behind the front a design may lie and
# still climb, and the greatest share of all designs that may.
_CLIMBING = ((1.0, 0.2), (0.5, 0.03))
_FEWEST_CLIMBERS = 100
# Rounds that follow the first re-simulation may add this share of its work, or this many events.
_AFTERMATH = 0.3
_AFTERMATH_EVENTS = 200_000_000


def race_newcomers(archive: Archive, front: Rows, rows: Sequence[int]) -> None:
    """Give a second rung to the new designs that are furthest ahead of the front, or nearest."""
    reach, share = _CLIMBING[0]
    _climb(archive, _near(archive, front, rows, 0, reach, math.ceil(share * len(rows))))


def settle(archive: Archive, out_of_time: Callable[[], bool]) -> Rows:
    """Return the front, with every figure either exact or from fresh random numbers."""
    for rung, (reach, share) in enumerate(_CLIMBING):
        most = max(_FEWEST_CLIMBERS, int(share * len(archive)))
        most -= sum(
            _rung(entry) > rung for entry in archive.entries.values() if entry.stage == "search"
        )
        if not out_of_time():
            rows = _near(
                archive,
                archive.front(),
                list(range(len(archive))),
                rung,
                reach,
                max(most, _FEWEST_CLIMBERS),
            )
            archive.progress.begin("Racing designs near the front", len(rows))
            _climb(archive, rows, count=True)
    archive.progress.begin("Simulating the front afresh", 0)
    allowance = math.inf
    planned = 0
    while allowance > 0 and (allowance == math.inf or not out_of_time()):
        front = archive.front()
        leaders = front if len(front) else archive.nearest(1)
        rows = [row for row in leaders.tolist() if archive.entries[row].stage == "search"]
        if not rows:
            break
        low = [row for row in rows if _rung(archive.entries[row]) < _RUNGS - 1]
        if low and not out_of_time():
            archive.progress.extend(planned := planned + len(low))
            allowance -= _climb(archive, low, count=True)
            continue
        plans = [(_fresh_request(archive, row),) for row in rows]
        work = sum(request.effort() for (request,) in plans)
        # A last round that the allowance cannot cover takes a spread of its designs.
        step = max(math.ceil(work / allowance), 1)
        archive.progress.extend(planned := planned + len(rows[::step]))
        _carry_out(archive, rows[::step], plans[::step], "final", True)
        first_round = allowance == math.inf
        allowance = max(_AFTERMATH * work, _AFTERMATH_EVENTS) if first_round else allowance - work
    return archive.front([row for row, entry in archive.entries.items() if entry.stage != "search"])


def _rung(entry: Entry) -> int:
    return len(entry.requests) - 1 if entry.stage == "search" else _RUNGS


def _near(
    archive: Archive, front: Rows, among: Sequence[int], rung: int, reach: float, most: int
) -> list[int]:
    """Return the rows on a rung that are the fewest standard errors from the front."""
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
    order = np.argsort(behind, kind="stable")[:most]
    return sorted(rows[order[behind[order] <= reach]].tolist())


def _final_histories(entry: Entry, archive: Archive) -> int:
    start = archive.study.simulation.histories
    one = entry.request(0, 1).effort()
    fewest = min(_FEWEST_HISTORIES, int(_CHEAP_EVENTS / one))
    return max(min(_MULTIPLES[entry.sampled_by] * start, _ENOUGH_HISTORIES), 3 * start, fewest)


def _climb(archive: Archive, rows: Sequence[int], count: bool = False) -> float:
    """Add the next rung's histories to each row's estimate, and return the work in events."""
    steps = {row: _next_rung(archive, archive.entries[row]) for row in rows}
    work = sum(step.effort() for step in steps.values())
    quicker = [row for row in rows if _is_quicker_solved(archive, archive.entries[row], steps[row])]
    for row in _solve(archive, quicker, count):
        del steps[row]
    plans = [(*archive.entries[row].requests, step) for row, step in steps.items()]
    _carry_out(archive, list(steps), plans, "search", count)
    return work


def _next_rung(archive: Archive, entry: Entry) -> Request:
    start = archive.study.simulation.histories
    top = max(_final_histories(entry, archive) / 2, 2 * start)
    total = math.ceil(start * (top / start) ** (len(entry.requests) / (_RUNGS - 1)) - 1e-6)
    return entry.request(entry.histories, max(total - entry.histories, 1))


def _is_quicker_solved(archive: Archive, entry: Entry, step: Request) -> bool:
    """A step to the top rung is mostly followed by the final run, so that counts too."""
    if len(entry.requests) == _RUNGS - 1:
        step = step._replace(histories=step.histories + _final_histories(entry, archive))
    return archive.solving.is_quicker(step.plant, step.effort() - entry.first_effort())


def _solve(archive: Archive, rows: Sequence[int], count: bool) -> list[int]:
    """Return the rows that renewal equations solve. Their reliability is from fresh histories."""
    histories = archive.study.simulation.histories
    entries = [archive.entries[row] for row in rows]
    requests = [
        entry.request(_FRESH_START, histories)._replace(method=AUTO, renewal="checked")
        for entry in entries
    ]
    solved = []
    for place, request, outcome, worked in archive.scorer.whole_outcomes(requests):
        entry = entries[place]
        if outcome.method == EXACT:
            worked = worked or entry.worked
            archive.record(entry.design, (request,), outcome, "exact", worked, entry.generation)
            archive.progress.advance(count)
            solved.append(rows[place])
    return solved


def _fresh_request(archive: Archive, row: int) -> Request:
    entry = archive.entries[row]
    histories = _final_histories(entry, archive)
    return entry.request(_FRESH_START, histories)


def _carry_out(
    archive: Archive,
    rows: Sequence[int],
    plans: Sequence[tuple[Request, ...]],
    stage: str,
    count: bool,
) -> None:
    """Record each row's merged outcomes. All but a plan's last request are in the cache already."""
    owners = [(owner, place) for owner, plan in enumerate(plans) for place in range(len(plan))]
    found: dict[int, dict[int, Outcome]] = {}
    fresh = set()
    for index, outcome, worked in archive.scorer.outcomes(
        [request for plan in plans for request in plan]
    ):
        owner, place = owners[index]
        found.setdefault(owner, {})[place] = outcome
        if worked:
            fresh.add(owner)
        if len(found[owner]) == len(plans[owner]):
            parts = found.pop(owner)
            entry = archive.entries[rows[owner]]
            merged = reduce(merge, (parts[place] for place in sorted(parts)))
            if entry.solved:
                merged = dataclasses.replace(entry.solved, sample=merged)
            archive.record(
                entry.design,
                plans[owner],
                merged,
                stage,
                entry.worked or owner in fresh,
                entry.generation,
            )
            archive.progress.advance(count)
