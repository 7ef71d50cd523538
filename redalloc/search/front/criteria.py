"""A study's objectives and limits, as columns in which smaller is better."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from redalloc.model.measures import SHORTFALLS, TIME_SHORT, Estimate
from redalloc.model.probability import Floats
from redalloc.model.relevance import measure_names
from redalloc.model.study import Limit, Study, attribute_names

_TINY = 1e-30
# Three weights of 0.1 meet a limit of 0.3, whatever their floats add up to.
_ROUNDING = 1e-12


class Bound(NamedTuple):
    """A design meets it while sign x (its column - value) is not above 0."""

    limit: Limit
    column: int
    sign: int
    value: float

    def describe(self) -> str:
        is_most = (self.sign > 0) != (self.limit.name in SHORTFALLS)
        return f"at most {self.limit.max:.12g}" if is_most else f"at least {self.limit.min:.12g}"


class Criteria:
    """`names` are the columns: first the objectives, then what is only limited.

    A share that crowds near 1 is held as its shortfall: availability as unavailability.
    """

    def __init__(self, study: Study) -> None:
        wanted = dict.fromkeys(SHORTFALLS.get(name, name) for name in study.objectives)
        self.objectives = len(wanted)
        self.names = list(
            wanted | dict.fromkeys(SHORTFALLS.get(x.name, x.name) for x in study.limits)
        )
        of_output = {"lost_production", *({TIME_SHORT} & set(measure_names(study)))}
        # The columns that depend on what is delivered. Without a demand each is the unavailability.
        self.of_output = of_output.intersection(self.names)
        shortfalls = {*SHORTFALLS.values(), *of_output}
        self.logarithmic = np.array([name in shortfalls for name in self.names])
        self.is_downtime = np.array([x in ("unavailability", *of_output) for x in self.names])
        self.attributes = set(attribute_names(study)).intersection(self.names)
        # Renewal equations give every other column exactly.
        self.needs_reliability = "unreliability" in self.names
        self.bounds = [bound for limit in study.limits for bound in self._bounds(limit)]
        self._columns = [bound.column for bound in self.bounds]
        self._signs = np.array([bound.sign for bound in self.bounds])
        self._values = np.array([bound.value for bound in self.bounds])

    def read(self, estimates: Mapping[str, Estimate]) -> list[list[float]]:
        """Return a design's row of means, and its row of standard errors."""
        return [[estimates[n].mean for n in self.names], [estimates[n].se for n in self.names]]

    def excess(self, values: Floats) -> Floats:
        """Return how far each row is past each bound, in the column's own units."""
        return self._signs * (values[..., self._columns] - self._values) - _ROUNDING * abs(
            self._values
        )

    def violations(self, values: Floats) -> Floats:
        """Return `excess` relative to each bound, so that limits can be weighed together."""
        return self.excess(values) / np.where(self._values, abs(self._values), 1.0)

    def violation(self, values: Floats) -> Floats:
        return np.maximum(self.violations(values), 0.0).sum(axis=-1)

    def errors_past(self, values: Floats, errors: Floats) -> Floats:
        """Return by how many standard errors each row misses its worst limit, or 0."""
        with np.errstate(divide="ignore", invalid="ignore"):
            excess = self.excess(values)
            return np.where(excess > 0, excess / errors[:, self._columns], 0.0).max(
                axis=1, initial=0.0
            )

    def searched(self, values: Floats) -> Floats:
        """Return the objectives, with shortfalls as logarithms so that each nine counts alike."""
        chosen = values[..., : self.objectives]
        return np.where(
            self.logarithmic[: self.objectives], np.log10(np.maximum(chosen, _TINY)), chosen
        )

    def _bounds(self, limit: Limit) -> list[Bound]:
        column = self.names.index(SHORTFALLS.get(limit.name, limit.name))
        sides = [(sign, v) for sign, v in ((-1, limit.min), (1, limit.max)) if v is not None]
        if limit.name in SHORTFALLS:
            sides = [(-sign, 1 - value) for sign, value in sides]
        return [Bound(limit, column, sign, value) for sign, value in sides]
