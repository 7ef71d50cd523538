"""The probabilities of an Open-PSA model's basic events, at any time and in any sample."""

import math
from collections import Counter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from redalloc.faulttree.deviates import DEVIATES
from redalloc.faulttree.operations import HAZARDS, OPERATIONS, RANGES
from redalloc.files.open_psa.reader import Model
from redalloc.files.open_psa.terms import Term
from redalloc.files.problems import Problems
from redalloc.model.probability import Floats


class Chances(NamedTuple):
    """Each event's probability and its complement in each column, and the columns that hold.

    `truncated` gives the probability cut from each deviate that was drawn.
    """

    failed: Floats
    sound: Floats
    valid: NDArray[np.bool_]
    truncated: list[float]


class Expressions:
    """Raises `StudyError` if a value at the end of the mission is out of its range."""

    def __init__(self, model: Model, hours: float) -> None:
        self._terms = model.terms
        self._chances = model.chances
        self.operations = {term.operation for term in model.terms}
        drawn = [index for index, term in enumerate(model.terms) if term.operation in DEVIATES]
        self._rows = {index: row for row, index in enumerate(drawn)}
        self.deviates = _numbered([model.terms[index].owner for index in drawn])
        self._ranges: dict[int, tuple[float, float]] = {}
        values = self._values(np.array([hours]), None)[0]
        self._check(values, Problems(model.tree.source))
        self._narrow(values)

    def chances(self, hours: Floats, shares: Floats | None = None) -> Chances:
        """Give a column for each time. Deviates take their quantile in `shares`, or their mean."""
        values, truncated = self._values(hours, shares)
        valid = np.ones(len(hours), dtype=bool)
        for term in self._terms:
            for limits, index in zip(_ranges_of(term), term.inputs, strict=False):
                valid &= limits.holds(values[index])
        failed, sound = np.empty((2, len(self._chances), len(hours)))
        for row, index in enumerate(self._chances):
            failed[row] = values[index]
            sound[row] = self._complement(index, values)
        return Chances(failed, sound, valid, truncated)

    def _values(self, hours: Floats, shares: Floats | None) -> tuple[list[Any], list[float]]:
        values: list[Any] = []
        truncated = []
        with np.errstate(all="ignore"):
            for index, term in enumerate(self._terms):
                inputs = [values[each] for each in term.inputs]
                if term.operation in ("number", "time"):
                    value = term.value * (hours if term.operation == "time" else 1)
                elif term.operation not in DEVIATES:
                    value = OPERATIONS[term.operation](*inputs)
                elif shares is None:
                    value = DEVIATES[term.operation](*inputs).mean
                else:
                    ends = self._ranges.get(index, (-math.inf, math.inf))
                    deviate = DEVIATES[term.operation](*inputs)
                    value, cut = deviate.draw(shares[self._rows[index]], *ends)
                    truncated.append(cut)
                values.append(np.asarray(value, dtype=float))
        return values, truncated

    def _complement(self, index: int, values: list[Any]) -> Any:
        term = self._terms[self._terms[index].inputs[0]]
        if self._terms[index].operation != "probability" or term.operation not in HAZARDS:
            return 1 - values[index]
        with np.errstate(all="ignore"):
            return np.exp(-HAZARDS[term.operation](*(values[each] for each in term.inputs)))

    def _check(self, values: list[Any], problems: Problems) -> None:
        wrong: set[int] = set()
        for index, term in enumerate(self._terms):
            if wrong.intersection(term.inputs):
                wrong.add(index)
                continue
            causes = [
                f"the {limits.name} must be {limits.describe()}; found {values[each].item():g}."
                for limits, each in zip(_ranges_of(term), term.inputs, strict=False)
                if not limits.holds(values[each]).all()
            ]
            if not causes and term.operation in DEVIATES and np.isnan(values[index]).any():
                causes = ["its bounds must be numbers that rise."]
            for cause in causes:
                wrong.add(index)
                problems.add(f"{term.place}: {cause}")
        problems.raise_if_any()

    def _narrow(self, values: list[Any]) -> None:
        """Give each deviate the range of what it is used as, where that can be told."""
        for index, term in reversed(list(enumerate(self._terms))):
            ranges = [(limits.low, limits.high) for limits in _ranges_of(term)]
            is_product = term.operation in ("mul", "div") and self._ranges.get(index, (-1,))[0] >= 0
            if is_product and all(values[each].item() > 0 for each in term.inputs):
                ranges = [(0.0, math.inf)] * len(term.inputs)
            for (low, high), each in zip(ranges, term.inputs, strict=False):
                before = self._ranges.get(each, (low, high))
                self._ranges[each] = max(low, before[0]), min(high, before[1])


def _ranges_of(term: Term) -> tuple[Any, ...]:
    return RANGES.get((term.operation, len(term.inputs)), ())


def _numbered(owners: list[str]) -> list[str]:
    totals = Counter(owners)
    seen = Counter[str]()
    names = []
    for owner in owners:
        seen[owner] += 1
        names.append(f"{owner} (deviate {seen[owner]})" if totals[owner] > 1 else owner)
    return names
