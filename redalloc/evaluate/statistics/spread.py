"""The spread of a result over draws of its uncertain parameters, and what drives it."""

import math
from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.hermite_e import hermevander
from scipy import special

from redalloc.model.errors import StudyError
from redalloc.model.probability import Floats

MAX_SAMPLES = 1_000_000
MAX_DRAWS = 30_000_000

_BINS = 40
_WIDE_SPAN = 100
_SMALLEST_CUT_TO_MENTION = 1e-6
_CUTS_MENTIONED = 5


class Draws(NamedTuple):
    """For each parameter: its name, its quantile in each sample, and the probability cut off."""

    names: Sequence[str]
    shares: Floats
    truncated: Sequence[float]


def check_samples(samples: Any) -> None:
    if not isinstance(samples, Integral) or not 2 <= int(samples) <= MAX_SAMPLES:
        raise StudyError(
            f"samples: must be a whole number from 2 to {MAX_SAMPLES:,}; found {samples}."
        )


def latin_hypercube(parameters: int, samples: int, seed: int) -> Floats:
    """Return a row of shares for each parameter, one in each of `samples` equal slices of 0..1."""
    check_samples(samples)
    if parameters * samples > MAX_DRAWS:
        raise StudyError(
            f"samples: {samples:,} samples of {parameters:,} parameters pass the limit of "
            f"{MAX_DRAWS:,} draws. Ask for {MAX_DRAWS // parameters:,} or fewer."
        )
    if not parameters:
        return np.empty((0, samples))
    from scipy.stats import qmc

    shares = qmc.LatinHypercube(parameters, rng=np.random.default_rng(seed)).random(samples).T
    return np.clip(shares, 1e-16, 1 - 1e-16, out=shares)


def spread(values: Floats, errors: Floats, draws: Draws) -> dict[str, Any]:
    """Summarise a result, given its value and its Monte Carlo standard error in each sample.

    The variance between samples is that due to the parameters plus the mean squared error. The
    values are drawn in towards their mean until only the first is left.
    """
    # In units of the largest value, the squares of a probability of 1e-200 do not vanish.
    unit = float(np.max(np.abs(values))) or 1.0
    varies = np.ptp(values) > 1e-13 * unit
    mean = float(np.mean(values) if varies else values[0])
    total = float(np.var(values / unit, ddof=1)) if varies else 0.0
    noise = float(np.mean((np.nan_to_num(errors, posinf=0) / unit) ** 2))
    own = max(total - noise, 0.0)
    kept = math.sqrt(own / total) if varies else 0.0
    settled = values if kept == 1 else mean + (values - mean) * kept
    p05, p50, p95 = np.quantile(settled, [0.05, 0.5, 0.95]).tolist()
    return {
        "mean": mean,
        "sd": math.sqrt(own) * unit,
        "p05": p05,
        "p50": p50,
        "p95": p95,
        "se": math.sqrt(max(total, noise) / len(values)) * unit,
        "noise_sd": math.sqrt(noise) * unit,
        "samples": len(values),
        "histogram": _histogram(settled),
        "drivers": _drivers((values - mean) / unit, own, draws),
    }


def complement_spread(of: Mapping[str, Any]) -> dict[str, Any]:
    """Return the spread of 1 minus a result."""
    mirror = {"mean": "mean", "p05": "p95", "p50": "p50", "p95": "p05"}
    return {
        **of,
        **{key: 1 - of[other] for key, other in mirror.items()},
        "histogram": {
            "edges": [1 - edge for edge in reversed(of["histogram"]["edges"])],
            "counts": of["histogram"]["counts"][::-1],
        },
        "drivers": [{**each, "correlation": 0 - each["correlation"]} for each in of["drivers"]],
    }


def uncertainty_remarks(uncertainty: Mapping[str, Any]) -> tuple[list[str], list[str]]:
    """Return the warnings and the notes that belong with an `uncertainty` document."""
    main = uncertainty.get("unavailability") or uncertainty["probability"]
    warnings = []
    if not main["drivers"]:
        warnings.append(
            "Samples were asked for, but no parameter that matters here is uncertain. "
            "Write a distribution in a number's place."
        )
    elif main["noise_sd"] > main["sd"]:
        warnings.append(
            "Monte Carlo noise is larger than the spread that the parameters cause, so that "
            "spread and its percentiles are rough. Use more histories."
        )
    cut = [each for each in main["drivers"] if each["truncated"] >= _SMALLEST_CUT_TO_MENTION]
    cut.sort(key=lambda each: -each["truncated"])
    notes = [
        f"The distribution of {each['parameter']} was truncated to its valid range, which cut "
        f"{100 * each['truncated']:.2g}% of its probability."
        for each in cut[:_CUTS_MENTIONED]
    ]
    if len(cut) > _CUTS_MENTIONED:
        notes.append(f"{len(cut) - _CUTS_MENTIONED} more distributions were truncated by less.")
    return warnings, notes


def _histogram(values: Floats) -> dict[str, list[Any]]:
    low = float(values.min())
    high = float(values.max())
    if high - low <= 1e-12 * abs(high):
        return {"edges": [low, high], "counts": [len(values)]}
    bins = min(_BINS, math.isqrt(len(values)) + 1)
    space = np.geomspace if low > 0 and high > _WIDE_SPAN * low else np.linspace
    counts, edges = np.histogram(values, space(low, high, bins + 1))
    return {"edges": edges.tolist(), "counts": counts.tolist()}


def _drivers(deviations: Floats, variance: float, draws: Draws) -> list[dict[str, Any]]:
    """Rank the parameters by Spearman's correlation, which a heavy tail does not upset."""
    found = []
    ranks = _ranks(deviations)
    for name, shares, cut in zip(*draws, strict=True):
        correlation = float(np.corrcoef(ranks, shares)[0, 1]) if variance else 0.0
        share = min(_explained(deviations, shares) / variance, 1.0) if variance else 0.0
        found.append(
            {"parameter": name, "correlation": correlation, "share": share, "truncated": cut}
        )
    return sorted(found, key=lambda each: -abs(each["correlation"]))


def _ranks(values: Floats) -> Floats:
    _, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (np.cumsum(counts) - counts / 2)[which]


def _explained(deviations: Floats, shares: Floats) -> float:
    """Return the variance that a cubic in one parameter's normal score explains beyond chance."""
    count = len(deviations)
    degree = min(3, count // 10 + 1)
    if count <= degree + 1:
        return 0.0
    basis = hermevander(special.ndtri(shares), degree)
    residuals = deviations - basis @ np.linalg.lstsq(basis, deviations)[0]
    left = residuals @ residuals / (count - degree - 1)
    return max(float(deviations @ deviations / (count - 1) - left), 0.0)
