"""One unit that never waits: the chance of each of its states throughout the mission."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre

from redalloc.evaluate.exact.renewal import collocation, sojourns
from redalloc.evaluate.exact.renewal.collocation import DELAY, PANEL, PM, REPAIR, RUNNING
from redalloc.evaluate.exact.renewal.effort import Effort, OutOfReach
from redalloc.evaluate.exact.renewal.instants import Instants, Step, lasting_share
from redalloc.evaluate.exact.renewal.sojourns import Sojourn
from redalloc.evaluate.kernel.layout import NEVER
from redalloc.evaluate.kernel.runtime.compiling import compiled
from redalloc.model.distributions import Distribution
from redalloc.model.probability import Floats

# Relative to the panels' tolerance: that of the distributions' tables, the probability that one
# panel may gain or lose, and that the whole mission may.
_TABLE_SHARE = 1e-3
_PANEL_LEAK = 0.01
_MISSION_LEAK = 10.0
# A curve keeps its relative accuracy down to this share of its usual size.
_FLOOR_SHARE = 0.01
# What stands for the chance of failing in one run, where a unit all but never does. Beside a peak
# of PM, any less would only chase the rounding in that peak's tail.
_LEAST_FAILING = 1e-30
_LEAST_FAILING_BESIDE_PM = 1e-3
# Of the mission. In a shorter time, rounding to whole ticks would show.
_SHORTEST_SHARE = 5e-9
# The next panel's width aims at this share of the tolerance, as if errors grew with this power.
_AIM = 0.2
_ERROR_ORDER = 8
_MOST_GROWTH = 4.0
_MOST_SHRINKING = 16.0
# In Monte Carlo events, as measured: trying a panel, one piece of an integral, one agenda entry.
_PANEL_WORK = 1_000
_PIECE_WORK = 5
_AGENDA_WORK = 50
# An instant on the agenda has a panel of its own, and mostly leads to several more.
_LEAST_WORK_OF_INSTANT = 4 * _PANEL_WORK
_TOO_INTRICATE = "a unit with so many distinct times at which it may fail, stop for PM or return"
_NODES, _WEIGHTS = legendre.leggauss(2 * collocation.TERMS)
_POWERS = np.vander(_NODES, collocation.TERMS, increasing=True).T


class Clock(NamedTuple):
    """The simulator's clock. Sharing it makes the same events coincide in both methods."""

    ticks_per_time: float
    # The mission's length in ticks.
    mission: int

    def ticks(self, time: float) -> int:
        return int(min(time * self.ticks_per_time, NEVER) + 0.5)


class Unit(NamedTuple):
    """A unit that every job leaves as good as new."""

    life: Distribution
    # None if it stays failed.
    repair: Distribution | None = None
    delay: Distribution | None = None
    pm_duration: Distribution | None = None
    # The PM interval in ticks, or None without PM.
    interval: int | None = None
    # The tick of the first calendar PM, or None if PM goes by age.
    first_due: int | None = None


class Curves(NamedTuple):
    """The chance of each stopped state, and the rates per tick of stops that last some time."""

    down: Floats
    delay: Floats
    repair: Floats
    pm: Floats
    failure_rate: Floats
    pm_rate: Floats


@dataclass(frozen=True, eq=False)
class UnitSolution:
    panels: Any
    # The ticks at which a curve may jump or bend, from 0 on, and the atoms among them.
    instants: Floats
    steps: list[Step]
    # The shares of failures and of PMs that stop the unit for any time at all.
    lasting_failures: float
    lasting_pms: float
    # The work that it took, as `Effort` counts it.
    work: float

    def curves(self, ticks: Floats) -> Curves:
        """Evaluate at times that mostly ascend. At a jump, the value is that just after it."""
        rows = np.empty((1 + collocation.CURVES, len(ticks)))
        rows[0] = ticks
        read = compiled(collocation.read_curves)
        read(self.panels.view(np.uint8), rows.reshape(-1), len(self.panels), len(ticks))
        delay, repair, pm, failure_rate, pm_rate = rows[1:]
        down = np.minimum(delay + repair + pm, 1.0)
        failure_rate *= self.lasting_failures
        pm_rate *= self.lasting_pms
        return Curves(down, delay, repair, pm, failure_rate, pm_rate)

    def entries(self, state: int, discount_per_tick: float = 0.0) -> float:
        """Return the expected number of entries to a state. A failure is an entry to DELAY."""
        atoms = self.panels["atom"][:, state] @ np.exp(-discount_per_tick * self.panels["left"])
        return float(atoms) + self._integral(self.panels["entry"][:, state], discount_per_tick)

    def ticks_in(self, state: int) -> float:
        return self._integral(self.panels["stay"][:, state], 0.0)

    def _integral(self, coefficients: Floats, discount_per_tick: float) -> float:
        left = self.panels["left"]
        half = (self.panels["right"] - left) / 2
        values = coefficients @ _POWERS
        if discount_per_tick:
            values *= np.exp(-discount_per_tick * (left[:, None] + half[:, None] * (_NODES + 1)))
        return max(float(half @ (values @ _WEIGHTS)), 0.0)


def solve_unit(unit: Unit, clock: Clock, tolerance: float, most_work: float) -> UnitSolution:
    """Solve a unit to a relative tolerance on each panel, or raise `OutOfReach`."""
    exits = _exits(unit, clock, tolerance * _TABLE_SHARE)
    if exits[RUNNING].instant:
        raise OutOfReach("a life that can be of no length")
    calendar = range(0)
    if unit.interval is not None and unit.first_due is not None:
        calendar = range(unit.first_due, clock.mission, unit.interval)
    instants = Instants(exits, clock.mission, calendar, tolerance)
    effort = Effort(most_work)
    march = _March(exits, clock.mission, tolerance, effort)
    while march.now < clock.mission:
        sent = instants.sent
        if instants.is_due(march.now):
            march.end_all_lives()
        atoms = instants.play(march.running)
        effort.spend((instants.sent - sent) * _AGENDA_WORK, _TOO_INTRICATE)
        foreseen = max(len(instants), len(calendar)) * _LEAST_WORK_OF_INSTANT
        if foreseen > most_work:
            raise OutOfReach(_TOO_INTRICATE)
        march.advance(atoms, instants.next_tick)
    if not abs(march.total - 1) <= _MISSION_LEAK * tolerance:
        raise OutOfReach("a unit whose renewal equations do not reach the tolerance")
    return UnitSolution(
        march.panels[: march.count].copy(),
        np.array(instants.played, dtype=float),
        instants.steps,
        lasting_share(exits),
        1 - exits[PM].instant,
        effort.spent,
    )


def _exits(unit: Unit, clock: Clock, tolerance: float) -> list[Sojourn]:
    """Return the time in each state, and then the exit to age-based PM."""

    def table(law: Distribution, end: int = clock.mission) -> Sojourn:
        if 0 < law.mean * clock.ticks_per_time < _SHORTEST_SHARE * clock.mission:
            raise OutOfReach(f"a mean time below {_SHORTEST_SHARE:g} of the mission")
        return sojourns.tabulate(law, clock.ticks_per_time, end, tolerance)

    longest_run = min(max(unit.interval or clock.mission, unit.first_due or 0), clock.mission)
    life = table(unit.life, longest_run)
    delay = table(unit.delay) if unit.delay and unit.repair else sojourns.jump(0, 1.0)
    repair = table(unit.repair) if unit.repair else sojourns.endless(clock.mission)
    pm = age_limit = sojourns.NEVER_ENTERED
    if unit.interval is not None and unit.pm_duration is not None:
        pm = table(unit.pm_duration)
        if unit.first_due is None:
            age_limit = sojourns.jump(unit.interval, life.beyond)
    return [life, delay, repair, pm, age_limit]


def _floors(exits: list[Sojourn]) -> tuple[Floats, Floats]:
    """Return, by state, the rate of entry and the chance below which errors count as absolute.

    They follow the failures, which decide the outages between the peaks of PM.
    """
    life = exits[RUNNING]
    stop = exits[DELAY].mean + exits[REPAIR].mean
    failing = np.full(collocation.STATES, max(life.within, _LEAST_FAILING))
    if exits[PM].mean:
        failing[[RUNNING, PM]] = max(life.within, _LEAST_FAILING_BESIDE_PM)
    rates = _FLOOR_SHARE * failing / (life.mean + life.within * stop)
    return rates, rates * (stop or exits[PM].mean or 1.0)


class _March:
    """Lays panels from time 0 onwards, each as wide as the tolerance allows."""

    def __init__(self, exits: list[Sojourn], mission: int, tolerance: float, effort: Effort):
        self.now = self.count = 0
        # The chance that the unit runs just before `now`, and the sum of all states' chances.
        self.running = 0.0
        self.total = 1.0
        self._tolerance = tolerance
        self._effort = effort
        self._solve = compiled(collocation.solve_panel)
        self._table = np.concatenate([each.cells for each in exits]).reshape(-1)
        self._memory = np.zeros(collocation.HEAD_BYTES, np.uint8)
        self._make_room(64)
        self._work["first_cell"] = np.cumsum([0, *(len(each.cells) for each in exits)])
        self._earliest = 0
        self._width = float(mission)

        self._work["rate_floor"], self._work["chance_floor"] = _floors(exits)
        self._shortest_stay = min(each.mean for each in exits if each.mean)

    def end_all_lives(self) -> None:
        self._earliest = self.count

    def advance(self, atoms: list[float], until: int) -> None:
        """Cover the time up to the next instant, starting with these atoms."""
        # A panel that failed holds something rough, so the next ones do not reach past its end.
        limit = until
        while self.now < until:
            if self.count == len(self.panels):
                self._make_room(2 * self.count)
            width = self._next_width(limit - self.now)
            error = self._try(atoms, width)
            change = (_AIM / max(error, 1e-30)) ** (1 / _ERROR_ORDER)
            if error > 1 and width > 1:
                limit = self.now + width
                self._width = width * min(max(change**2, 1 / _MOST_SHRINKING), 0.5)
                continue
            last = self._work["last"].tolist()
            self.running = last[RUNNING]
            self.total = sum(last)
            self.now += width
            self.count += 1
            atoms = [0.0] * collocation.STATES
            limit = until if self.now == limit else limit
            grown = width * min(change, _MOST_GROWTH)
            self._width = max(grown, self._width) if change > 1 else grown

    def _next_width(self, room: int) -> int:
        """Return the width aimed at, but leave no sliver before the limit."""
        if room <= 1.2 * self._width:
            return room
        return max(int(min(self._width, room / 2)), 1)

    def _try(self, atoms: list[float], width: int) -> float:
        """Solve the next panel, and return its error as a multiple of what is allowed."""
        work = self._work
        panel = self.panels[self.count]
        panel["left"] = self.now
        panel["right"] = self.now + width
        panel["atom"] = atoms
        # An error that lasts far less than any stop counts for less: the more so in a low curve.
        work["leeway"] = leeway = math.sqrt(max(self._shortest_stay / width, 1.0))
        pieces = self._solve(self._memory, self._table, self.count, self._earliest)
        self._effort.spend(_PANEL_WORK + _PIECE_WORK * pieces, _TOO_INTRICATE)
        # Probability is conserved, so a leak shows a peak that fell between the nodes.
        leak = abs(sum(work["last"].tolist()) - self.total)
        error = float(work["roughness"]) / leeway + leak / _PANEL_LEAK
        return error / self._tolerance if math.isfinite(error) else math.inf

    def _make_room(self, panels: int) -> None:
        head = collocation.HEAD_BYTES
        memory = np.zeros(head + panels * PANEL.itemsize, np.uint8)
        memory[: len(self._memory)] = self._memory
        self._memory = memory
        self._work: Any = memory[:head].view(collocation.WORKSPACE)[0]
        self.panels: Any = memory[head:].view(PANEL)
