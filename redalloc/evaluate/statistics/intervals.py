"""Standard errors and 95% intervals that stay honest when few histories saw anything."""

import math
from functools import lru_cache

import numpy as np
from scipy import special

from redalloc.model.measures import Estimate
from redalloc.model.probability import Floats

Z = 1.959963984540054
# Batches whose means differ by less than this share of them differ only by rounding.
_ROUNDING = 1e-10


@lru_cache(maxsize=1024)
def student(samples: int) -> float:
    return float(special.stdtrit(max(samples - 1, 1), 0.975))


def unseen_chance(histories: int) -> float:
    """Return the 95% upper bound on the chance of what no history showed: about 3 / histories."""
    return -math.expm1(math.log(0.05) / histories)


def without_spread(mean: float, histories: int, most: float = math.inf) -> Estimate:
    """Bound a random figure that came out the same in every history."""
    chance = unseen_chance(histories)
    reach = chance * max(mean, 1.0)
    return Estimate(mean, reach / Z, mean * (1 - chance), min(mean + reach, most))


def positive(mean: float, se: float, histories: int, most: float = math.inf) -> Estimate:
    """Give a sum of rare, positive amounts a score interval: its variance grows with its mean."""
    if not (mean > 0 and se > 0):
        return Estimate(mean, se, mean, mean)
    half = (student(histories) * se / mean) ** 2 / 2
    factor = 1 + half + math.sqrt(half * (2 + half))
    mean = min(mean, most)
    return Estimate(mean, se, mean / factor, min(mean * factor, most))


def allowing_for(estimate: Estimate, unseen: float, most: float = math.inf) -> Estimate:
    """Widen an estimate upwards for a part of about this size that it may have missed."""
    se = math.hypot(estimate.se, unseen)
    reach = math.hypot(estimate.high - estimate.mean, Z * unseen)
    return Estimate(estimate.mean, se, estimate.low, min(estimate.mean + reach, most))


def effective_size(mean: float, spread: float, histories: int) -> float:
    """Return Kish's effective sample size, given the sum of squared deviations."""
    return histories / (1 + spread / mean / mean / histories) if mean else 0.0


def proportion(share: float, histories: int) -> Estimate:
    """Wilson's interval."""
    k = Z * Z / histories
    middle = (share + k / 2) / (1 + k)
    half = math.sqrt(k * share * (1 - share) + k * k / 4) / (1 + k)
    se = math.sqrt(share * (1 - share) / (histories - 1))
    return Estimate(share, se, max(middle - half, 0.0), min(middle + half, 1.0))


def share(mean: float, se: float, samples: int) -> Estimate:
    """Give a share strictly between 0 and 1 Wilson's interval, for a proportion with this error."""
    k = (student(samples) * se) ** 2 / (mean * (1 - mean))
    middle = (mean + k / 2) / (1 + k)
    half = math.sqrt(k * mean * (1 - mean) + k * k / 4) / (1 + k)
    return Estimate(mean, se, max(middle - half, 0.0), min(middle + half, 1.0))


def spread_of_batches(sums: Floats, histories: Floats) -> Floats:
    """Estimate the histories' sum of squared deviations in each column, from sums over batches.

    It is raised by as much as Student's t is for there being only so many batches.
    """
    count = round(histories.sum())
    means = sums.sum(axis=0) / count
    deviations = sums / histories[:, None] - means
    deviations[np.abs(deviations) <= _ROUNDING * np.abs(means)] = 0.0
    variance = histories @ deviations**2 / max(len(histories) - 1, 1)
    return np.asarray(variance * (count - 1) * (student(len(histories)) / student(count)) ** 2)


def within(part: Estimate, whole: Estimate) -> Estimate:
    """Bound a part by the whole. Its mean stays, so that the parts still add up."""
    high = max(whole.high, part.mean)
    if part.high <= high:
        return part
    se = part.se if part.mean else min(part.se, high / Z)
    return Estimate(part.mean, se, part.low, high)


def part_of(whole: Estimate, share: Estimate) -> Estimate:
    """Multiply, with an error that holds however the two are correlated."""
    se = share.se * whole.mean + share.mean * whole.se
    return Estimate(share.mean * whole.mean, se, share.low * whole.low, share.high * whole.high)


def combined(a: Estimate, b: Estimate, correlation: float, constant: float = 0.0) -> Estimate:
    """Add two estimates and a constant, keeping the lean of each interval (Zou's MOVER)."""

    def joint(x: float, y: float) -> float:
        return math.sqrt(max(x * x + y * y + 2 * correlation * x * y, 0.0))

    mean = constant + a.mean + b.mean
    below = joint(a.mean - a.low, b.mean - b.low)
    above = joint(a.high - a.mean, b.high - b.mean)
    return Estimate(mean, joint(a.se, b.se), mean - below, mean + above)


def ratio(top: Estimate, bottom: Estimate, correlation: float, samples: int) -> Estimate:
    """Divide two positive estimates by the delta method. `samples` histories bear on the ratio."""
    mean = top.mean / bottom.mean
    x = top.se / top.mean if top.mean else 0.0
    y = bottom.se / bottom.mean
    error = math.sqrt(max(x * x + y * y - 2 * correlation * x * y, 0.0))
    if samples < 2 and (x or y):
        error = max(error, 1.0)
    factor = math.exp(min(student(max(samples, 3)) * error, 50))
    return Estimate(mean, mean * error, mean / factor, mean * factor)
