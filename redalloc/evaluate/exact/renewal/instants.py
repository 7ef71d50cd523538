"""The instants at which a unit's curves are not smooth, each of which starts a panel.

Some have a probability of their own: the first age-based PM, every calendar PM, and whatever
follows one of them, or time 0, after a fixed time. Those atoms are followed exactly, with the
model's order of ties. At the others a rate only jumps or bends.
"""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from redalloc.evaluate.exact.renewal.collocation import (
    AGE_LIMIT,
    DELAY,
    PM,
    REPAIR,
    RUNNING,
    STATES,
)
from redalloc.evaluate.exact.renewal.sojourns import Sojourn

# How smooth a rate of entry is at an instant. Each convolution with a density adds one.
_ATOM, _JUMP, _KINK, _BEND = range(4)
_LEAST_ATOM = 1e-18
# For each exit, the state that it leaves and the state that it leads to.
_ROUTES = {
    RUNNING: (RUNNING, DELAY),
    AGE_LIMIT: (RUNNING, PM),
    DELAY: (DELAY, REPAIR),
    REPAIR: (REPAIR, RUNNING),
    PM: (PM, RUNNING),
}

# The weight that enters each state, by state and smoothness.
_Arrivals = defaultdict[tuple[int, int], float]


class Step(NamedTuple):
    """The chances that a unit changes at one instant. A stop that lasts no time is no change."""

    tick: int
    fails: float
    returns: float
    # PM that stops a unit which was running before the instant, and one that has just returned.
    pm: float
    pm_on_return: float


class Instants:
    """An agenda of the instants to come. `calendar` holds the ticks at which PM falls due."""

    def __init__(
        self, exits: Sequence[Sojourn], mission: int, calendar: range, tolerance: float
    ) -> None:
        # By smoothness, the least weight that is followed. Where a lesser jump or bend spoils a
        # panel, that panel is split like any other.
        self._least = (_LEAST_ATOM, tolerance, 3 * tolerance**0.5, tolerance**0.2)
        self._exits = exits
        self._mission = mission
        self._calendar = iter(calendar)
        self._due = next(self._calendar, mission)
        self._ticks = [mission]
        self._arrivals: dict[int, _Arrivals] = {}
        self._send(0, RUNNING, _ATOM, 1.0)
        self.played: list[int] = []
        self.steps: list[Step] = []
        # How many entries have been put on the agenda, as a measure of work.
        self.sent = 0

    @property
    def next_tick(self) -> int:
        return min(self._ticks[0], self._due)

    def __len__(self) -> int:
        return len(self._ticks)

    def is_due(self, tick: int) -> bool:
        return tick == self._due

    def play(self, running: float) -> list[float]:
        """Pass the next instant, and return the chance of entering each state at it.

        `running` is the chance that the unit runs just before.
        """
        tick = self.next_tick
        self.played.append(tick)
        if tick == self._ticks[0]:
            heapq.heappop(self._ticks)
        arrivals = self._arrivals.pop(tick, defaultdict(float))
        self._note_step(tick, arrivals, running)
        if self.is_due(tick):
            # Jobs end, then units fail, and then PM takes all that run.
            serviced = max(running - arrivals[DELAY, _ATOM], 0.0) + arrivals[RUNNING, _ATOM]
            arrivals[RUNNING, _ATOM] = 0.0
            arrivals[PM, _ATOM] = serviced
            arrivals[RUNNING, _JUMP] += 1.0
            arrivals[DELAY, _JUMP] += 1.0
            self._due = next(self._calendar, self._mission)
        # In this order, what a stop of no length passes on is in time for the next state.
        for way in (DELAY, REPAIR, PM, RUNNING, AGE_LIMIT):
            self._leave(tick, way, arrivals)
        return [arrivals[state, _ATOM] for state in range(STATES)]

    def _note_step(self, tick: int, arrivals: _Arrivals, running: float) -> None:
        failing = arrivals[DELAY, _ATOM]
        returning = arrivals[RUNNING, _ATOM]
        stopping = 1 - self._exits[PM].instant
        due = self.is_due(tick)
        step = Step(
            tick,
            failing * lasting_share(self._exits),
            returning + arrivals[REPAIR, _ATOM] * self._exits[REPAIR].instant,
            stopping * (max(running - failing, 0.0) if due else arrivals[PM, _ATOM]),
            stopping * returning * due,
        )
        if tick and any(step[1:]):
            self.steps.append(step)

    def _leave(self, tick: int, way: int, arrivals: _Arrivals) -> None:
        """Send on what has entered a state, by each atom and corner of the time spent there."""
        sojourn = self._exits[way]
        (source, target) = _ROUTES[way]
        latest = min(self._due if source == RUNNING else self._mission, self._mission - 1)
        for smoothness, least in enumerate(self._least):
            weight = arrivals.get((source, smoothness), 0.0)
            if weight < least:
                continue
            onward = [(time, smoothness, weight * chance) for time, chance in sojourn.atoms]
            if smoothness < _BEND:
                onward += [(time, smoothness + 1, weight) for time in sojourn.corners]
            self.sent += len(onward)
            for time, after, share in onward:
                if time == 0:
                    arrivals[target, after] += share
                elif tick + time <= latest and share >= self._least[after]:
                    self._send(tick + time, target, after, share)

    def _send(self, tick: int, state: int, smoothness: int, weight: float) -> None:
        if tick not in self._arrivals:
            self._arrivals[tick] = defaultdict(float)
            heapq.heappush(self._ticks, tick)
        self._arrivals[tick][state, smoothness] += weight


def lasting_share(exits: Sequence[Sojourn]) -> float:
    """Return the share of failures that stop a unit for any time at all."""
    return 1 - exits[DELAY].instant * exits[REPAIR].instant
