"""Distributions of lives and durations, kept in the parameters that the user chose.

This module needs no numpy, so that reading a study stays quick. `probability` does the numerics.
"""

import math
from dataclasses import dataclass
from typing import Any

Z95 = 1.6448536269514722

# Each way to write a family, as its required parameters. A Weibull may add `location`.
FORMS: dict[str, tuple[tuple[str, ...], ...]] = {
    "exponential": (("rate",), ("mean",)),
    "weibull": (("shape", "scale"),),
    "lognormal": (("mean", "sd"), ("median", "error_factor"), ("log_mean", "log_sd")),
    "normal": (("mean", "sd"),),
    "gamma": (("shape", "scale"),),
    "uniform": (("min", "max"),),
    "triangular": (("min", "mode", "max"),),
    "fixed": (("value",),),
    "empirical": (("values",),),
}


@dataclass(frozen=True)
class Distribution:
    """A family and its parameters, in the study's time unit.

    Beside `FORMS`, an exponential may be given as `reliability` or `failure_probability` together
    with `mission`. A rate of 0 is a life that never ends.
    """

    family: str
    parameters: tuple[tuple[str, Any], ...]

    @classmethod
    def of(cls, family: str, **parameters: Any) -> "Distribution":
        return cls(family, tuple(parameters.items()))

    def replace(self, **parameters: Any) -> "Distribution":
        """Return a copy with other values. They may be arrays, for the `probability` functions."""
        return Distribution.of(self.family, **{**dict(self.parameters), **parameters})

    def standard(self, maths: Any = math) -> tuple[Any, ...]:
        """Return the parameters in one form for each family. Pass numpy as `maths` for arrays.

        exponential (rate), weibull (shape, scale, location), lognormal (log_mean, log_sd),
        empirical (its values in order), and the others as `FORMS` lists them.
        """
        given = dict(self.parameters)
        if self.family == "exponential":
            return (_rate(given, maths),)
        if self.family == "weibull":
            return given["shape"], given["scale"], given.get("location", 0.0)
        if self.family == "lognormal":
            return _log_moments(given, maths)
        if self.family == "empirical":
            return tuple(sorted(given["values"]))
        return tuple(given[name] for name in FORMS[self.family][0])

    @property
    def mean(self) -> float:
        """The mean of a time with this distribution, so a normal is truncated at 0."""
        if self.family != "normal":
            return self.untruncated_mean
        mean, sd = self.standard()
        if sd == 0:
            return mean
        z = mean / sd
        density = math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
        return mean + sd * density / (math.erfc(-z / math.sqrt(2)) / 2)

    @property
    def untruncated_mean(self) -> float:
        """The value that an ordinary run gives to a parameter with this distribution."""
        given = dict(self.parameters)
        if "mean" in given:
            return given["mean"]
        try:
            return _mean(self.family, self.standard())
        except (OverflowError, ZeroDivisionError):
            return math.inf

    def simplest(self) -> "Distribution":
        """Return the same distribution in its plainest family: no spread makes it `fixed`."""
        family = self.family
        values = self.standard()
        if family in ("normal", "lognormal") and values[1] == 0:
            return Distribution.of("fixed", value=self.mean)
        if family in ("uniform", "triangular", "empirical") and values[0] == values[-1]:
            return Distribution.of("fixed", value=values[0])
        if family in ("weibull", "gamma") and values[0] == 1 and not any(values[2:]):
            return Distribution.of("exponential", mean=values[1])
        return self


def _rate(given: dict[str, Any], maths: Any) -> Any:
    if "rate" in given:
        return given["rate"]
    if "mean" in given:
        return 1 / given["mean"]
    if "reliability" in given:
        return abs(maths.log(given["reliability"])) / given["mission"]
    return abs(maths.log1p(-given["failure_probability"])) / given["mission"]


def _log_moments(given: dict[str, Any], maths: Any) -> tuple[Any, Any]:
    if "log_mean" in given:
        return given["log_mean"], given["log_sd"]
    if "median" in given:
        return maths.log(given["median"]), maths.log(given["error_factor"]) / Z95
    spread = given["sd"] / given["mean"]
    variance = maths.log1p(spread * spread)
    return maths.log(given["mean"]) - variance / 2, maths.sqrt(variance)


def _mean(family: str, values: tuple[float, ...]) -> float:
    if family == "exponential":
        return 1 / values[0]
    if family == "weibull":
        return values[2] + values[1] * math.gamma(1 + 1 / values[0])
    if family == "lognormal":
        return math.exp(values[0] + values[1] ** 2 / 2)
    if family == "gamma":
        return values[0] * values[1]
    if family in ("uniform", "triangular", "fixed", "empirical"):
        return math.fsum(values) / len(values)
    raise unknown_family(family)


def unknown_family(family: str) -> NotImplementedError:
    """Return the error for a family that has been added in some places but not in all."""
    return NotImplementedError(f"the {family} distribution is not known here")
