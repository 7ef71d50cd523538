"""Reading distributions, and the numbers that may themselves be distributions."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from redalloc.files.problems import Mistake, listed, nearest, shown
from redalloc.files.study.scalars import (
    POSITIVE,
    SIGNED,
    Dimension,
    Kind,
    read_each,
    read_number,
    read_word,
)
from redalloc.model.distributions import FORMS, Distribution
from redalloc.model.errors import Key

OPTIONAL = {"weibull": ("location",)}
_INVERSE: dict[Dimension, Dimension] = {"time": "rate", "rate": "time"}
_ORDERED = ("min", "mode", "max")
_SYNONYMS = {
    "sd": ("std", "stdev", "stddev", "sigma", "standard_deviation"),
    "mean": ("mu", "average", "mtbf", "mttf", "mttr"),
    "rate": ("lambda", "failure_rate"),
    "shape": ("beta", "k"),
    "scale": ("eta", "alpha", "theta"),
    "location": ("loc", "gamma", "offset", "threshold"),
    "min": ("low", "lower"),
    "max": ("high", "upper"),
    "error_factor": ("ef",),
}
# Books disagree on what these letters mean, so no single key can be suggested.
_LETTERS = {
    "weibull": ({"alpha", "beta"}, 'Most books write "beta" for the shape and "alpha" or "eta" '
                "for the scale, but some swap them: check your source."),
    "gamma": ({"alpha", "beta"}, 'Most books write "alpha" for the shape; "beta" may be the scale '
              "or its inverse: check your source."),
    "lognormal": ({"mu", "sigma"}, 'For those of the logarithm, write "log_mean" and "log_sd".'),
}  # fmt: skip


@dataclass(frozen=True)
class Number:
    """A number's ordinary value. An uncertain one has a `law`, to be cut to `low`..`high`."""

    value: Any
    law: Distribution | None = None
    low: float = -math.inf
    high: float = math.inf


@dataclass(frozen=True)
class Law:
    family: str
    parameters: dict[str, Number]

    @property
    def ordinary(self) -> Distribution:
        values = {name: number.value for name, number in self.parameters.items()}
        return Distribution.of(self.family, **values)


def read_uncertain(value: Any, kind: Kind, time_unit: str) -> Number:
    """Read a number, or a distribution in its place."""
    if not isinstance(value, dict):
        return Number(read_number(value, kind, time_unit))

    def parameter(family: str, name: str, given: Any) -> Number:
        own = parameter_kind(family, name, kind.dimension)
        if name in ("value", "values", *_ORDERED) or (family, name) == ("normal", "mean"):
            own = replace(own, low=-math.inf, excluded=None)
        return Number(_read_plain(name, given, own, time_unit))

    law = _read_law(value, parameter).ordinary
    mean = law.untruncated_mean
    kind.check(mean, f"a distribution with the mean {mean:g}")
    return Number(mean, law, kind.low, kind.high)


def read_duration(value: Any, time_unit: str, is_life: bool = False) -> Law:
    """Read the distribution of a time. A plain duration is a fixed one."""
    if not isinstance(value, dict):
        kind = Kind("time", excluded=0 if is_life else None)
        return Law("fixed", {"value": Number(read_number(value, kind, time_unit))})

    def parameter(family: str, name: str, given: Any) -> Number:
        kind = parameter_kind(family, name, "time")
        if is_life and name == "rate":
            kind = replace(kind, excluded=None)
        if name == "values":
            return Number(_read_plain(name, given, kind, time_unit))
        return read_uncertain(given, kind, time_unit)

    law = _read_law(value, parameter)
    mean = law.ordinary.mean
    if mean == math.inf and law.family != "exponential":
        raise Mistake("the mean is too large to compute. Check the parameters and their units.")
    if is_life and mean == 0:
        raise Mistake("a life of 0 would fail without end. Give a mean above 0.")
    return law


def read_certain_duration(value: Any, time_unit: str) -> Law:
    """Read the distribution of a time that is no component's, and so has no uncertain numbers."""
    law = read_duration(value, time_unit)
    cause = "this number cannot be uncertain: give its mean."
    if doubtful := [name for name, number in law.parameters.items() if number.law]:
        raise Mistake({(name,): cause for name in doubtful})
    return law


def parameter_kind(family: str, name: str, dimension: Dimension) -> Kind:
    """Return the kind of a parameter, in a distribution of something with this dimension."""
    if name == "rate":
        return Kind(_INVERSE.get(dimension, "plain"), excluded=0)
    if name in ("mean", "median", "scale") and family != "normal":
        return Kind(dimension, excluded=0)
    plain = {"shape": POSITIVE, "log_mean": SIGNED, "log_sd": Kind(), "error_factor": Kind(low=1)}
    return plain.get(name, Kind(dimension))


def parameter_names(family: str) -> tuple[str, ...]:
    required = (name for form in FORMS[family] for name in form)
    return (*required, *OPTIONAL.get(family, ()))


def _read_law(given: dict[str, Any], parameter: Callable[[str, str, Any], Number]) -> Law:
    family = _read_family(given)
    names = [name for name in given if name != "distribution"]
    causes: dict[Key, str] = {}
    if cause := _wrong_parameters(family, names):
        causes[()] = cause
    parameters = {}
    for name in parameter_names(family):
        if name in given:
            try:
                parameters[name] = parameter(family, name, given[name])
            except Mistake as mistake:
                causes |= mistake.below(name)
    if causes:
        raise Mistake(causes)
    return Law(family, _kept_in_order(parameters))


def _read_family(given: dict[str, Any]) -> str:
    if "distribution" not in given:
        near = nearest("distribution", given)
        advice = f'Did you mean it by "{near}"?' if near else f"Add one of {listed(FORMS, 'or')}."
        raise Mistake(f'the key "distribution" is missing. {advice}')
    try:
        return read_word(given["distribution"], FORMS)
    except Mistake as mistake:
        raise Mistake(mistake.below("distribution")) from None


def _wrong_parameters(family: str, names: list[str]) -> str | None:
    required = set(names) - set(OPTIONAL.get(family, ()))
    if any(required == set(form) for form in FORMS[family]):
        return None
    known = parameter_names(family)
    unknown = [name for name in names if name not in known]
    title = {"weibull": "a Weibull", "exponential": "an exponential", "empirical": "an empirical"}
    needs = ", or ".join(listed(form) for form in FORMS[family])
    found = listed(unknown or names) or "none"
    cause = f"{title.get(family, f'a {family}')} needs {needs}; found {found}."
    letters, warning = _LETTERS.get(family, (set(), ""))
    if letters & set(unknown) and (family != "weibull" or "alpha" in unknown):
        return f"{cause} {warning}"
    if any(name[:1].isdigit() for name in unknown):
        return f"{cause} Write decimals with a point, since a comma ends the value."
    free = [name for name in known if name not in names]
    meant = dict.fromkeys(filter(None, (_meant(name, free) for name in unknown)))
    return f"{cause} Did you mean {listed(meant)}?" if meant else cause


def _meant(name: str, known: list[str]) -> str | None:
    synonyms = (each for each in known if name.lower() in _SYNONYMS.get(each, ()))
    return next(synonyms, None) or nearest(name, known)


def _read_plain(name: str, given: Any, kind: Kind, time_unit: str) -> Any:
    if name != "values":
        return read_number(given, kind, time_unit)
    if not isinstance(given, list) or not given:
        found = "an empty one" if given == [] else shown(given)
        raise Mistake(f"expected a list of values, such as [4, 6, 11]; found {found}.")
    return tuple(read_each(given, lambda each: read_number(each, kind, time_unit)))


def _kept_in_order(parameters: dict[str, Number]) -> dict[str, Number]:
    """Check that min <= mode <= max, and narrow uncertain ones so that every draw keeps to it."""
    names = [name for name in _ORDERED if name in parameters]
    for first, second in itertools.pairwise(names):
        lower, upper = parameters[first], parameters[second]
        if lower.value > upper.value:
            raise Mistake(f'"{first}" is above "{second}". Swap them, or check their units.')
        border = (lower.value + upper.value) / 2
        if not (lower.law and upper.law):
            border = upper.value if lower.law else lower.value
        parameters[first] = replace(lower, high=border)
        parameters[second] = replace(upper, low=border)
    return parameters
