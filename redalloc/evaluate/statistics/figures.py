"""From an outcome to the measures of a design, with its prices applied."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.plant.resolving import Bill
from redalloc.evaluate.statistics import intervals
from redalloc.evaluate.statistics.blind_spots import blind_spot
from redalloc.evaluate.statistics.long_stops import (
    Unseen,
    unseen_lasting_failures,
    unseen_stock_outs,
)
from redalloc.evaluate.statistics.outcome import Columns, Outcome, columns_of, pairs
from redalloc.evaluate.statistics.repeats import FirstFailures, first_failures
from redalloc.model.costs import ACQUISITION, LOST_TIME, Tally
from redalloc.model.measures import TIME_SHORT, Estimate, complement, exact, scaled
from redalloc.model.plant import Plant
from redalloc.model.probability import Floats

Doubt = Literal[
    "few weights", "blind spot", "overrun", "missed failures", "stock-outs", "lasting failures"
]

# A weighted figure's error is widened by so many times its relative error, up to a limit.
_WIDENING = 3.0
_MOST_WIDENING = 2.5
# With fewer effective histories than this, it gets a warning too.
_FEW_EFFECTIVE = 50
# A sample has missed failures if it has so many standard errors fewer than the exact number.
_MISSED_ERRORS = 4.0
# Probes run out of room in the histories that matter most. So each such history is taken to have
# missed what this many usual ones show, up to a multiple of the whole figure.
_MISSED_IN_AN_OVERRUN = 50.0
_MOST_MISSED = 3.0
_DOUBTED = {
    "unavailability": layout.DOWNTIME,
    "unreliability": layout.FAILED,
    "lost_production": layout.LOST,
    "outages": layout.OUTAGES,
    "failures": layout.FAILURES,
    TIME_SHORT: layout.SHORT,
}
# The columns that long stops add to, each with its field of `Unseen`.
_LENGTHENED = {
    layout.DOWNTIME: "unavailability",
    layout.LOST: "lost_production",
    layout.LOST_VALUE: "lost_production",
    layout.SHORT: TIME_SHORT,
}
# What an exact outcome takes from its sample.
_SAMPLED = ("unreliability",)


class Shortfalls(NamedTuple):
    """The measures that histories decide. All are better when smaller."""

    unavailability: Estimate
    unreliability: Estimate
    lost_production: Estimate
    outages: Estimate
    failures: Estimate
    cost: Estimate
    time_short: Estimate


class Pricing(NamedTuple):
    """What is needed to work out the cost and its error at other prices. See docs/results.md."""

    crew_time: float
    lost_time: float
    jobs_variance: float
    lost_variance: float
    covariance: float


class _JobCost(NamedTuple):
    estimate: Estimate
    correlation_with_lost_time: float = 0.0


class Figures:
    """A plant's outcome, read at the prices of a design's bill."""

    def __init__(self, plant: Plant, bill: Bill, outcome: Outcome) -> None:
        self.plant = plant
        self.bill = bill
        self.outcome = outcome
        self.columns: Columns = columns_of(plant)

    @cached_property
    def is_random(self) -> bool:
        return self.outcome.method != "exact" and self.plant.is_random

    def estimate(
        self, mean: float, spread: float, most: float = math.inf, binary: bool = False
    ) -> Estimate:
        """Give a mean its error. A `binary` figure is 0 or 1 in each plain history."""
        histories = self.outcome.histories
        if not spread:
            return (
                intervals.without_spread(mean, histories, most) if self.is_random else exact(mean)
            )
        if binary and self.outcome.method == "monte-carlo":
            return intervals.proportion(min(mean, 1.0), histories)
        se = math.sqrt(spread / (histories * (histories - 1)))
        if self.outcome.method == "importance":
            # Weights can be nearly constant until a rare history comes that is worth a whole one.
            se = max(se, mean / histories)
            # Skewed weights read low just when their spread does, and more so the rougher they are.
            se *= min(1 + _WIDENING * se / mean, _MOST_WIDENING) if mean else 1.0
        return intervals.positive(mean, se, histories, most)

    def column(self, index: int, most: float = math.inf) -> Estimate:
        outcome = self.outcome
        spread = float(outcome.spread[index]) if outcome.histories else 0.0
        found = self.estimate(float(outcome.mean[index]), spread, most, index == layout.FAILED)
        unseen = self._unseen.get(index)
        return intervals.allowing_for(found, unseen, most) if unseen else found

    def unseen(self, index: int) -> float:
        """Return about how much of a column the histories may have missed."""
        return self._unseen.get(index, 0.0)

    def beside(self, sample: Outcome) -> "Figures":
        """Return the figures of another outcome of this design."""
        return Figures(self.plant, self.bill, sample)

    def doubts(self) -> dict[str, Doubt]:
        """Return the measures that the sampling cannot vouch for, and why."""
        if self.first_failures:
            return {}
        if self._missed_failures:
            return dict.fromkeys(_SAMPLED, "missed failures")
        if self.outcome.sample:
            return {name: why for name, why in self.sampled.doubts().items() if name in _SAMPLED}
        outcome = self.outcome
        found: dict[str, Doubt] = {}
        if not self._unseen:
            return found
        for name, index in _DOUBTED.items():
            mean = float(outcome.mean[index])
            spread = float(outcome.spread[index])
            repeats_downtime = index in (layout.LOST, layout.SHORT) and not self.plant.demand
            if repeats_downtime or name in self.bill.attributes:
                continue
            se = self.estimate(mean, spread).se
            if outcome.method != "importance":
                if self._unseen.get(index, 0.0) > se:
                    found[name] = max(
                        self._long_stops, key=lambda why: getattr(self._long_stops[why], name)
                    )
            elif self._missed_by_overruns * mean > se:
                found[name] = "overrun"
            elif self._unseen[index] > se:
                found[name] = "blind spot"
            elif 0 < intervals.effective_size(mean, spread, outcome.histories) < _FEW_EFFECTIVE:
                found[name] = "few weights"
        return found

    @cached_property
    def _unseen(self) -> dict[int, float]:
        """By column, about how much the histories may have missed."""
        if not self.is_random:
            return {}
        if self.outcome.method != "importance":
            causes = self._long_stops.values()
            return {
                index: sum(getattr(unseen, name) for unseen in causes)
                for index, name in _LENGTHENED.items()
            }
        spot = blind_spot(self.plant, self.outcome.histories)
        times = (layout.DOWNTIME, layout.LOST, layout.SHORT, layout.LOST_VALUE)
        unseen = {
            **dict.fromkeys(times, spot.unavailability),
            layout.OUTAGES: spot.outages,
            layout.FAILURES: spot.failures,
            layout.FAILED: spot.failures,
        }
        if missed := self._missed_by_overruns:
            for index in unseen:
                unseen[index] += missed * float(self.outcome.mean[index])
        return unseen

    @cached_property
    def _long_stops(self) -> dict[Doubt, Unseen]:
        """By cause, about how much plain histories may have missed."""
        return {
            "stock-outs": unseen_stock_outs(self.plant, self.columns, self.outcome),
            "lasting failures": unseen_lasting_failures(self.plant, self.outcome.histories),
        }

    @property
    def _missed_by_overruns(self) -> float:
        """As a share of each figure."""
        return min(_MISSED_IN_AN_OVERRUN * float(self.outcome.mean[layout.OVERRUN]), _MOST_MISSED)

    @cached_property
    def sampled(self) -> "Figures":
        """The figures of an exact outcome's sample, or these same ones if it has none."""
        sample = self.outcome.sample
        return self.beside(sample) if sample else self

    @cached_property
    def first_failures(self) -> FirstFailures | None:
        """What turns an exact outcome's failures into its unreliability, if that is better."""
        sample = self.outcome.sample
        return first_failures(self.plant, self.outcome, sample) if sample else None

    def unreliability(self) -> Estimate:
        if self.first_failures:
            return self.first_failures.unreliability(self.first_failures.failures)
        return self.capped_by_failures(self.sampled.column(layout.FAILED, 1.0))

    @cached_property
    def _missed_failures(self) -> float:
        """How many of the exact failures an importance sample has clearly not seen."""
        if not self.outcome.sample or self.outcome.sample.method != "importance":
            return 0.0
        seen = self.sampled.column(layout.FAILURES)
        missed = float(self.outcome.mean[layout.FAILURES]) - seen.mean
        return missed if missed > _MISSED_ERRORS * seen.se else 0.0

    def capped_by_failures(self, unreliability: Estimate) -> Estimate:
        """The chance of a failure is at most their expected number, so use that if it is exact."""
        most = float(self.outcome.mean[layout.FAILURES])
        if self._missed_failures and unreliability.se:
            unreliability = intervals.allowing_for(
                unreliability, self._missed_failures / intervals.Z
            )
        if not self.outcome.sample or unreliability.high <= most:
            return unreliability
        mean, low = unreliability.mean, unreliability.low
        if mean > most:
            mean, low = most, low * most / mean
        return Estimate(mean, unreliability.se, low, most)

    def shortfalls(self) -> Shortfalls:
        down = self.column(layout.DOWNTIME, 1.0)
        return Shortfalls(
            unavailability=down,
            unreliability=self.unreliability(),
            lost_production=self.column(layout.LOST, 1.0),
            outages=self.column(layout.OUTAGES),
            failures=self.column(layout.FAILURES),
            cost=self.cost(),
            time_short=self.column(layout.SHORT, 1.0) if self.plant.demand else down,
        )

    def measures(self) -> dict[str, Estimate]:
        """Return every measure and attribute."""
        return all_measures(self.shortfalls(), self.bill.known[ACQUISITION], self.bill.attributes)

    @property
    def lost_price(self) -> float:
        """What a time unit with all production lost costs."""
        return sum(rates.get(LOST_TIME, 0.0) for rates in self.bill.rates.values())

    def cost(self) -> Estimate:
        return self._combined(sum(self.bill.known.values()), self._all_jobs, self.lost_price)

    def cost_split(self) -> dict[str, Estimate]:
        return {term: self._term(term) for term in self.bill.known}

    def pricing(self) -> Pricing:
        jobs, correlation = self._all_jobs
        lost = self._lost_time
        return Pricing(
            crew_time=self.bill.crew_time,
            lost_time=lost.mean,
            jobs_variance=jobs.se**2,
            lost_variance=lost.se**2,
            covariance=correlation * jobs.se * lost.se,
        )

    def _term(self, term: str) -> Estimate:
        known = self.bill.known[term]
        rates = self.bill.rates[term]
        if not rates:
            return exact(known)
        if not known and rates.keys() == {LOST_TIME}:
            return scaled(self._lost_time, rates[LOST_TIME])
        jobs = self._job_cost(self._job_prices[term])
        if not known and LOST_TIME not in rates:
            return jobs.estimate
        return self._combined(known, jobs, rates.get(LOST_TIME, 0.0))

    def _combined(self, known: float, jobs: _JobCost, lost_price: float) -> Estimate:
        lost = scaled(self._lost_time, lost_price)
        return intervals.combined(jobs.estimate, lost, jobs.correlation_with_lost_time, known)

    @cached_property
    def _lost_time(self) -> Estimate:
        return scaled(self.column(layout.LOST_VALUE), self.plant.mission)

    @cached_property
    def _job_prices(self) -> dict[str, Floats]:
        """For each term that prices tallies, the price of one job in each column that has pairs."""
        return {term: self._by_column(rates) for term, rates in self.bill.rates.items() if rates}

    def _by_column(self, rates: Mapping[Tally, float]) -> Floats:
        jobs = [rates.get(tally, 0.0) for tally in self.columns.tallies]
        prices = np.zeros(layout.DOWNTIME + self.columns.paired)
        prices[layout.HEAD : layout.HEAD + len(jobs)] = jobs
        return prices

    @cached_property
    def _all_jobs(self) -> _JobCost:
        return self._job_cost(sum(self._job_prices.values(), self._by_column({})))

    @cached_property
    def _certain_counts(self) -> list[int]:
        """The columns that no luck can change: those of shutdowns, if none varies in length."""
        laws = [shutdown.duration.simplest() for shutdown in self.plant.shutdowns]
        is_certain = all(law.family == "fixed" for law in laws)
        return list(self.columns.shutdowns.values()) if is_certain else []

    def _job_cost(self, prices: Floats) -> _JobCost:
        outcome = self.outcome
        histories = outcome.histories
        mean = float(prices[layout.HEAD :] @ outcome.mean[layout.HEAD : len(prices)])
        if not (
            histories and np.count_nonzero(prices) > np.count_nonzero(prices[self._certain_counts])
        ):
            return _JobCost(exact(mean))
        errors = prices * np.sqrt(
            outcome.spread[: len(prices)] / max(histories * (histories - 1), 1)
        )
        i, j = pairs(len(outcome.correlation))
        weighted = outcome.correlation * errors[i]
        se = math.sqrt(max(float(errors @ errors + 2 * weighted @ errors[j]), 0.0))
        if not se:
            return _JobCost(scaled(self.estimate(mean / prices.max(), 0.0), float(prices.max())))
        correlation = float(weighted[j == layout.LOST_VALUE].sum()) / se
        return _JobCost(intervals.positive(mean, se, histories), min(max(correlation, -1.0), 1.0))


def all_measures(
    shortfalls: Shortfalls, acquisition: float, attributes: Mapping[str, float]
) -> dict[str, Estimate]:
    """An attribute takes the place of a measure of its name."""
    return {
        "availability": complement(shortfalls.unavailability),
        "reliability": complement(shortfalls.unreliability),
        "production": complement(shortfalls.lost_production),
        **{name: each for name, each in shortfalls._asdict().items() if name not in attributes},
        "acquisition": exact(acquisition),
        **{name: exact(value) for name, value in attributes.items()},
    }
