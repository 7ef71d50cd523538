"""From an outcome to the measures of a design, with its prices applied."""

import math
from functools import cached_property

import numpy as np

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.rules import is_random
from redalloc.evaluate.statistics import intervals
from redalloc.evaluate.statistics.outcome import Columns, Outcome, columns_of, pairs
from redalloc.model.design import Design
from redalloc.model.measures import Estimate, complement, exact, scaled
from redalloc.model.probability import Floats
from redalloc.model.study import Study, attribute_names, discounted_mission, installed


class Figures:
    """A design's outcome, read at the study's prices."""

    def __init__(self, study: Study, design: Design, outcome: Outcome) -> None:
        self.study, self.design, self.outcome = study, design, outcome
        self.columns: Columns = columns_of(study, design)

    @cached_property
    def is_random(self) -> bool:
        return self.outcome.method != "exact" and is_random(self.study, self.design)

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
        return intervals.positive(mean, se, histories, most)

    def column(self, index: int, most: float = math.inf) -> Estimate:
        outcome = self.outcome
        spread = float(outcome.spread[index]) if outcome.histories else 0.0
        return self.estimate(float(outcome.mean[index]), spread, most, index == layout.FAILED)

    def shortfalls(self) -> dict[str, Estimate]:
        """Return the measures that histories decide. All are better when smaller."""
        return {
            "unavailability": self.column(layout.DOWNTIME, 1.0),
            "unreliability": self.column(layout.FAILED, 1.0),
            "lost_production": self.column(layout.LOST, 1.0),
            "outages": self.column(layout.OUTAGES),
            "failures": self.column(layout.FAILURES),
            "cost": self.cost(),
        }

    def measures(self) -> dict[str, Estimate]:
        """Return every measure and attribute."""
        return with_complements(self.shortfalls(), self.acquisition, self.attributes())

    @cached_property
    def acquisition(self) -> float:
        return math.fsum(
            part.price * count for _, part, count in installed(self.study, self.design)
        )

    def attributes(self) -> dict[str, float]:
        bought = list(installed(self.study, self.design))
        return {
            name: math.fsum(part.attribute(name) * count for _, part, count in bought)
            for name in attribute_names(self.study)
        }

    def cost(self) -> Estimate:
        downtime = scaled(self._lost_time, self.study.costs.downtime)
        jobs, correlation = self._jobs
        fixed = self.acquisition + self.study.costs.crew * self._crew_time
        return intervals.combined(jobs, downtime, correlation, fixed)

    def cost_split(self) -> dict[str, Estimate]:
        has_pm = bool(self.columns.pms)
        is_repair = np.arange(len(self._prices)) < layout.HEAD + len(self.columns.repairs)
        return {
            "acquisition": exact(self.acquisition),
            "crews": exact(self.study.costs.crew * self._crew_time),
            "repairs": (self._priced(self._prices * is_repair) if has_pm else self._jobs)[0],
            "pm": self._priced(self._prices * ~is_repair)[0] if has_pm else exact(0),
            "downtime": scaled(self._lost_time, self.study.costs.downtime),
        }

    def pricing(self) -> dict[str, float]:
        """Return what is needed to work out the cost and its error at other prices."""
        (jobs, correlation), lost = self._jobs, self._lost_time
        return {
            "crew_time": self._crew_time,
            "lost_time": lost.mean,
            "jobs_variance": jobs.se**2,
            "lost_variance": lost.se**2,
            "covariance": correlation * jobs.se * lost.se,
        }

    @property
    def _crew_time(self) -> float:
        return self.design.crews * discounted_mission(self.study)

    @cached_property
    def _lost_time(self) -> Estimate:
        return scaled(self.column(layout.LOST_VALUE), self.study.mission)

    @cached_property
    def _prices(self) -> Floats:
        """The price of one job, for each column up to the last that counts jobs."""
        parts = self.study.components
        repairs = [parts[name].repair_cost for name in self.columns.repairs]
        return np.array(
            [*[0.0] * layout.HEAD, *repairs, *(parts[n].pm_cost for n in self.columns.pms)]
        )

    @cached_property
    def _jobs(self) -> tuple[Estimate, float]:
        return self._priced(self._prices)

    def _priced(self, prices: Floats) -> tuple[Estimate, float]:
        """Return the cost of jobs at these prices, and its correlation with lost production."""
        outcome, histories = self.outcome, self.outcome.histories
        mean = float(prices @ outcome.mean[: len(prices)])
        if not (histories and prices.any()):
            return exact(mean), 0.0
        errors = prices * np.sqrt(
            outcome.spread[: len(prices)] / max(histories * (histories - 1), 1)
        )
        i, j = pairs(len(outcome.correlation))
        weighted = outcome.correlation * errors[i]
        se = math.sqrt(max(float(errors @ errors + 2 * weighted @ errors[j]), 0.0))
        if not se:
            return scaled(self.estimate(mean / prices.max(), 0.0), float(prices.max())), 0.0
        correlation = float(weighted[j == layout.LOST_VALUE].sum()) / se
        return intervals.positive(mean, se, histories), min(max(correlation, -1.0), 1.0)


def with_complements(
    shortfalls: dict[str, Estimate], acquisition: float, attributes: dict[str, float]
) -> dict[str, Estimate]:
    return {
        "availability": complement(shortfalls["unavailability"]),
        "reliability": complement(shortfalls["unreliability"]),
        "production": complement(shortfalls["lost_production"]),
        **shortfalls,
        "acquisition": exact(acquisition),
        **{name: exact(value) for name, value in attributes.items()},
    }
