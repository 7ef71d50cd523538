"""Measure the winners afresh, on random numbers that the search never saw, and report that."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from redalloc.evaluate.execution.request import Request
from redalloc.search.front import allotting, racing
from redalloc.search.front.dominance import Rows
from redalloc.search.front.spacing import coarse_to_fine, spaced, spacing_for
from redalloc.search.store.archive import FRESH_START, Archive
from redalloc.search.timetable import Deadline

# Beside the work for the final figures, racing may take this share of it, and later rounds this.
_RACING_SHARE = 0.5
_AFTERMATH_SHARE = 0.3
_LEAST_AFTERMATH_EVENTS = 200_000_000
# Later rounds may add this share to the designs of a thinned front.
_AFTERMATH_DESIGNS = 0.15
# Under a time limit, the designs are confirmed in so many lots, and the plan is redone for each.
_LOTS = 12
_PLANNED_SHARE = 0.85
# However short the time, the front's ends and its middle are confirmed.
_FIRST_LOT = 3


class Quota(NamedTuple):
    """What one alternative's front may take."""

    work: allotting.Work
    designs: int
    end_of_racing: Deadline
    deadline: Deadline


class Confirmed(NamedTuple):
    # Every figure on it is either exact or from fresh random numbers.
    front: Rows
    # 0 if the front was not thinned.
    spacing: float = 0.0
    ran_out_of_time: bool = False


def confirm(archive: Archive, quota: Quota) -> Confirmed:
    return _Confirmation(archive, quota).run()


class _Confirmation:
    def __init__(self, archive: Archive, quota: Quota) -> None:
        self._archive = archive
        self._quota = quota
        self._racing_left = _RACING_SHARE * quota.work.most
        self._spacing = self._spacing_of_front()
        self._confirmed: list[int] = []
        self._planned = 0
        self._ran_out_of_time = False

    def run(self) -> Confirmed:
        archive = self._archive
        quota = self._quota
        # On a front that is thinned, a near miss would do as well as the design that beat it.
        if not self._spacing:
            self._racing_left -= racing.race(archive, self._racing_left, quota.end_of_racing)
            self._spacing = self._spacing_of_front()
        archive.progress.begin("Simulating the front afresh", 0)
        spent = self._carry_out(self._raced_candidates(), quota.work.most, quota.work.extra)
        unspent = min(_LEAST_AFTERMATH_EVENTS, quota.work.most - spent)
        events = max(_AFTERMATH_SHARE * spent, unspent)
        room = (1 + _AFTERMATH_DESIGNS) * len(self._confirmed) if self._spacing else math.inf
        extra = quota.work.extra / max(len(self._confirmed), 1)
        # The new figures may let other designs onto the front.
        while events > 0 and not quota.deadline.has_passed and (rows := self._raced_candidates()):
            if len(self._front()):
                rows = coarse_to_fine(rows)[: int(min(room - len(self._confirmed), len(rows)))]
            if not rows:
                break
            events -= self._carry_out(self._affordable(rows, events), events, extra * len(rows))
        return Confirmed(self._front(), self._spacing, self._ran_out_of_time)

    def _front(self) -> Rows:
        entries = self._archive.entries
        return self._archive.front([row for row in entries if entries[row].stage != "search"])

    def _unconfirmed(self) -> list[int]:
        archive = self._archive
        front = archive.front()
        leaders = front if len(front) else archive.nearest(1)
        return [row for row in leaders.tolist() if archive.entries[row].stage == "search"]

    def _spacing_of_front(self) -> float:
        archive = self._archive
        settings = archive.study.search
        if settings.spacing is not None or settings.algorithm == "exhaustive":
            return settings.spacing or 0.0
        return spacing_for(
            archive.criteria, archive.values[self._unconfirmed()], self._quota.designs
        )

    def _candidates(self) -> list[int]:
        archive = self._archive
        rows = self._unconfirmed()
        kept = archive.values[self._front()] if self._confirmed else None
        chosen = spaced(archive.criteria, archive.values[rows], self._spacing, kept)
        return [rows[place] for place in chosen]

    def _raced_candidates(self) -> list[int]:
        """Bring the designs to be confirmed to the top rung first, if there is room for that."""
        archive = self._archive
        while True:
            rows = self._candidates()
            low = racing.below_the_top(archive, rows)
            work = racing.work_to_climb(archive, low)
            if self._spacing or not low or work > self._racing_left:
                return rows
            if archive.scorer.seconds_for(work) >= self._quota.end_of_racing.left:
                return rows
            self._extend(low)
            self._racing_left -= racing.climb(archive, low, is_counted=True)

    def _affordable(self, rows: Sequence[int], events: float) -> list[int]:
        """Return a spread of the rows, so that a later round's figures are not much rougher."""
        least = allotting.usual_work(self._archive, rows) / 2
        return list(rows[:: max(math.ceil(least / events), 1)])

    def _carry_out(self, rows: Sequence[int], events: float, extra: float) -> float:
        """Give the rows their final figures, and return the work that it took."""
        archive = self._archive
        deadline = self._quota.deadline
        events = min(events, allotting.usual_work(archive, rows) * (1 + 1e-9) + extra)
        self._extend(rows)
        waiting = coarse_to_fine(rows)
        size = len(rows) if deadline.at == math.inf else max(len(rows) // _LOTS, _FIRST_LOT)
        spent = 0.0
        while waiting:
            in_time = archive.scorer.events_in(_PLANNED_SHARE * deadline.left)
            histories = allotting.allot(archive, waiting, min(events - spent, in_time))
            plans = list(map(self._fresh_requests, waiting[:size], histories))
            works = [sum(request.effort() for request in plan) for plan in plans]
            while plans and sum(works) > in_time / _PLANNED_SHARE and self._can_skip(len(plans)):
                del plans[-1], works[-1]
                self._ran_out_of_time = True
            if not plans:
                break
            archive.refine(waiting[: len(plans)], plans, "final", is_counted=True)
            self._confirmed += waiting[: len(plans)]
            del waiting[: len(plans)]
            spent += sum(works)
        return spent

    def _can_skip(self, planned: int) -> bool:
        return len(self._confirmed) + planned > _FIRST_LOT

    def _fresh_requests(self, row: int, histories: int) -> tuple[Request, ...]:
        """More than the usual come in doublings, so that the cache serves any smaller number."""
        entry = self._archive.entries[row]
        done = min(histories, allotting.usual_histories(entry))
        requests = [entry.request(FRESH_START, done)]
        while done < histories:
            requests.append(entry.request(FRESH_START + done, done))
            done *= 2
        return tuple(requests)

    def _extend(self, rows: Sequence[int]) -> None:
        self._planned += len(rows)
        self._archive.progress.extend(self._planned)
