"""Open-PSA's random deviates: their means, and their quantiles within a range."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from redalloc.model.probability import Floats


class Deviate(NamedTuple):
    mean: Floats
    below: Callable[[float], Floats]
    quantile: Callable[[Floats], Floats]

    def draw(self, shares: Floats, low: float, high: float) -> tuple[Floats, float]:
        """Return the quantiles at `shares` within a range, and the probability outside it."""
        start = self.below(low)
        end = self.below(high)
        # With no spread, all the probability may sit on an end of the range.
        start, end = np.where(start < end, start, 0.0), np.where(start < end, end, 1.0)
        values = self.quantile(start + shares * (end - start))
        return np.clip(values, low, high), float(np.mean(start + (1 - end)))


def uniform(low: Floats, high: Floats) -> Deviate:
    width = np.where(low <= high, high - low, np.nan)
    return Deviate(
        low + width / 2, lambda x: np.clip((x - low) / width, 0, 1), lambda p: low + p * width
    )


def normal(mean: Floats, sd: Floats) -> Deviate:
    return Deviate(
        mean, lambda x: special.ndtr((x - mean) / sd), lambda p: mean + sd * special.ndtri(p)
    )


def lognormal(first: Floats, second: Floats, level: Floats | None = None) -> Deviate:
    """Either a mean, an error factor and its confidence level, or the log's mean and sd."""
    sd = second if level is None else np.log(second) / special.ndtri(level)
    log = normal(first if level is None else np.log(first) - sd**2 / 2, sd)
    return Deviate(
        np.exp(first + sd**2 / 2) if level is None else first,
        lambda x: log.below(np.log(max(x, 0.0))),
        lambda p: np.exp(log.quantile(p)),
    )


def gamma(shape: Floats, scale: Floats) -> Deviate:
    return Deviate(
        shape * scale,
        lambda x: special.gammainc(shape, max(x, 0.0) / scale),
        lambda p: scale * special.gammaincinv(shape, p),
    )


def beta(alpha: Floats, other: Floats) -> Deviate:
    return Deviate(
        alpha / (alpha + other),
        lambda x: special.betainc(alpha, other, min(max(x, 0.0), 1.0)),
        lambda p: special.betaincinv(alpha, other, p),
    )


def histogram(*arguments: Floats) -> Deviate:
    """A lower bound, then each bin's upper bound and value. A bin is as likely as it is wide."""
    table = np.array(np.broadcast_arrays(*map(np.atleast_1d, arguments)))
    widths = np.diff(np.concatenate([table[:1], table[1::2]]), axis=0)
    chances = np.where(widths > 0, widths, np.nan) / widths.sum(axis=0)
    values = table[2::2]
    order = np.argsort(values, axis=0)
    ends = np.cumsum(np.take_along_axis(chances, order, axis=0), axis=0)[:-1]

    def quantile(shares: Floats) -> Floats:
        bins = (shares > ends).sum(axis=0, keepdims=True)
        return np.take_along_axis(np.sort(values, axis=0), bins, axis=0)[0]

    def below(x: float) -> Floats:
        # The ends of a range are 0 and 1, and a bin on either is inside it.
        return (chances * (values < x if x <= 0 else values <= x)).sum(axis=0)

    return Deviate((chances * values).sum(axis=0), below, quantile)


DEVIATES: dict[str, Callable[..., Any]] = {
    "uniform-deviate": uniform,
    "normal-deviate": normal,
    "lognormal-deviate": lognormal,
    "gamma-deviate": gamma,
    "beta-deviate": beta,
    "histogram": histogram,
}
