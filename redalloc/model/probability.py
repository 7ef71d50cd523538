"""Probabilities and quantiles of a `Distribution`, with both tails kept to full precision.

Times and parameters may be arrays, and broadcast. A normal is truncated at 0.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from redalloc.model.distributions import Distribution, unknown_family

Floats = NDArray[np.float64]

_ROOT_OF_2_PI = math.sqrt(2 * math.pi)


def tails(law: Distribution, time: ArrayLike) -> tuple[Floats, Floats]:
    """Return P(X <= time) and P(X > time), each computed directly."""
    law = _simplest(law)
    t = np.maximum(np.asarray(time, dtype=float), 0.0)
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        below, above = _tails(law.family, law.standard(np), t)
    return np.asarray(below, dtype=float), np.asarray(above, dtype=float)


def quantile(law: Distribution, below: ArrayLike, above: ArrayLike | None = None) -> Floats:
    """Return the time with probability `below` under it. Give `above` too for the far tail."""
    law = _simplest(law)
    p = np.asarray(below, dtype=float)
    q = 1 - p if above is None else np.asarray(above, dtype=float)
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        return np.asarray(_quantile(law.family, law.standard(np), p, q), dtype=float)


def failed_by(life: Distribution, beta_factor: Any, time: ArrayLike) -> tuple[Floats, Floats]:
    """Return `tails` of a unit's own life, which common cause stretches by 1 / (1 - beta)."""
    return tails(life, np.asarray(time, dtype=float) * (1 - beta_factor))


def limited_mean(law: Distribution, cap: float) -> float:
    """Return the mean of a time that is cut off at `cap`: the integral of its survival so far."""
    law = law.simplest()
    v = law.standard()
    above = float(tails(law, cap)[1])
    if above == 1:
        return cap
    match law.family:
        case "exponential":
            return -math.expm1(-v[0] * cap) / v[0]
        case "weibull":
            # In logarithms, since the whole mean and the hazard can overflow.
            hazard = math.exp(min(v[0] * math.log((cap - v[2]) / v[1]), 700))
            share = special.gammainc(1 + 1 / v[0], hazard)
            log_mean = math.log(v[1]) + math.lgamma(1 + 1 / v[0])
            shorter = math.exp(log_mean + math.log(share)) if share else 0.0
            return v[2] + shorter + (cap - v[2]) * above
        case "lognormal":
            z = (math.log(cap) - v[0]) / v[1] - v[1]
            return math.exp(v[0] + v[1] ** 2 / 2 + special.log_ndtr(z)) + cap * above
        case "normal":
            start, end = -v[0] / v[1], (cap - v[0]) / v[1]
            density = (math.exp(-start * start / 2) - math.exp(-end * end / 2)) / _ROOT_OF_2_PI
            return v[0] * (1 - above) + v[1] * density / special.ndtr(-start) + cap * above
        case "gamma":
            return v[0] * v[1] * special.gammainc(v[0] + 1, cap / v[1]) + cap * above
        case "uniform" | "triangular":
            # Between its corners the survival is a quadratic, so Simpson's rule is exact.
            corners = np.minimum([0.0, *v], cap)
            ends = tails(law, corners)[1]
            middles = tails(law, (corners[:-1] + corners[1:]) / 2)[1]
            return float(np.diff(corners) @ (ends[:-1] + 4 * middles + ends[1:]) / 6)
        case "fixed" | "empirical":
            return float(np.minimum(v, cap).mean())
    raise unknown_family(law.family)


def _simplest(law: Distribution) -> Distribution:
    varies = any(isinstance(value, np.ndarray) for _, value in law.parameters)
    return law if varies else law.simplest()


def _tails(family: str, v: tuple[Any, ...], t: Floats) -> tuple[Any, Any]:
    if family in ("exponential", "weibull"):
        hazard = v[0] * t if family == "exponential" else (np.maximum(t - v[2], 0) / v[1]) ** v[0]
        return -np.expm1(-hazard), np.exp(-hazard)
    if family == "lognormal":
        z = (np.log(t) - v[0]) / v[1]
        return special.ndtr(z), special.ndtr(-z)
    if family == "normal":
        z = (t - v[0]) / v[1]
        cut = -v[0] / v[1]
        kept = special.ndtr(-cut)
        return (special.ndtr(z) - special.ndtr(cut)) / kept, special.ndtr(-z) / kept
    if family == "gamma":
        return special.gammainc(v[0], t / v[1]), special.gammaincc(v[0], t / v[1])
    if family == "uniform":
        width = v[1] - v[0]
        return np.clip((t - v[0]) / width, 0, 1), np.clip((v[1] - t) / width, 0, 1)
    if family == "triangular":
        low, mode, high = v
        rising = np.where(t > low, (t - low) ** 2 / ((high - low) * (mode - low)), 0.0)
        falling = np.where(t < high, (high - t) ** 2 / ((high - low) * (high - mode)), 0.0)
        return np.where(t < mode, rising, 1 - falling), np.where(t < mode, 1 - rising, falling)
    if family == "fixed":
        return t >= v[0], t < v[0]
    if family != "empirical":
        raise unknown_family(family)
    passed = np.searchsorted(v, t, side="right")
    return passed / len(v), (len(v) - passed) / len(v)


def _quantile(family: str, v: tuple[Any, ...], p: Floats, q: Floats) -> Any:
    lower = p < 0.5
    if family in ("exponential", "weibull"):
        hazard = np.where(lower, -np.log1p(-p), -np.log(q))
        return hazard / v[0] if family == "exponential" else v[2] + v[1] * hazard ** (1 / v[0])
    if family == "lognormal":
        return np.exp(v[0] + v[1] * np.where(lower, special.ndtri(p), -special.ndtri(q)))
    if family == "normal":
        cut = special.ndtr(-v[0] / v[1])
        kept = special.ndtr(v[0] / v[1])
        z = np.where(lower, special.ndtri(cut + p * kept), -special.ndtri(q * kept))
        return np.maximum(v[0] + v[1] * z, 0.0)
    if family == "gamma":
        return v[1] * np.where(lower, special.gammaincinv(v[0], p), special.gammainccinv(v[0], q))
    if family == "uniform":
        return v[0] + p * (v[1] - v[0])
    if family == "triangular":
        low, mode, high = v
        rising = low + np.sqrt(p * (high - low) * (mode - low))
        falling = high - np.sqrt(q * (high - low) * (high - mode))
        return np.where(p * (high - low) < mode - low, rising, falling)
    if family == "fixed":
        return v[0] + np.zeros_like(p)
    if family != "empirical":
        raise unknown_family(family)
    return np.asarray(v)[np.minimum((p * len(v)).astype(int), len(v) - 1)]
