"""Cumulative hazards and their inverses, for lives that do not start new."""

import math
from typing import Any

from redalloc.evaluate.kernel.layout import (
    EMPIRICAL,
    EXPONENTIAL,
    FIXED,
    GAMMA,
    LOGNORMAL,
    NEVER,
    NORMAL,
    TRIANGULAR,
    UNIFORM,
    WEIBULL,
)
from redalloc.evaluate.kernel.runtime.compiling import called
from redalloc.evaluate.kernel.runtime.variates import triangular_quantile, whole


@called
def life_beyond(values: Any, law: Any, age: float, p: float) -> float:
    """Return the age at failure of a unit that has reached `age`, for a uniform number `p`."""
    if law.family == FIXED:
        return max(whole(law.offset), age)
    if law.family == EMPIRICAL:
        low = law.table
        high = law.table + law.length
        end = high
        while low < high:
            middle = (low + high) // 2
            if whole(law.scale * values[middle]) > age:
                high = middle
            else:
                low = middle + 1
        return whole(law.scale * values[low + int(p * (end - low))]) if low < end else age
    return age_at(law, hazard(law, age) - math.log1p(-p), age, age + NEVER)


@called
def hazard(law: Any, age: float) -> float:
    """Return -log P(life > age), for a family that has a hazard."""
    x = (age - law.offset) / law.scale
    if x <= 0:
        return 0.0
    if law.family == EXPONENTIAL:
        return x
    if law.family == WEIBULL:
        return x**law.shape
    if law.family == LOGNORMAL:
        return _normal_hazard(math.log(x) / law.shape)
    if law.family == NORMAL:
        return max(_normal_hazard(x - law.shape) - _normal_hazard(-law.shape), 0.0)
    if law.family == GAMMA:
        return _gamma_hazard(law.shape, x)
    if law.family != UNIFORM and law.family != TRIANGULAR:
        return math.nan
    if x >= 1:
        return math.inf
    if law.family == UNIFORM:
        return -math.log1p(-x)
    if x < law.shape:
        return -math.log1p(-x * x / law.shape)
    return -math.log((1 - x) * (1 - x) / (1 - law.shape))


@called
def age_at(law: Any, target: float, low: float, high: float) -> float:
    """Return the age between `low` and `high` at which the cumulative hazard reaches `target`."""
    if law.family == EXPONENTIAL:
        x = target
    elif law.family == WEIBULL:
        x = target ** (1 / law.shape)
    elif law.family == UNIFORM:
        x = -math.expm1(-target)
    elif law.family == TRIANGULAR:
        x = triangular_quantile(law.shape, -math.expm1(-target))
    else:
        return _solve(law, target, low, high)
    return min(max(law.offset + law.scale * x, low), high)


@called
def _solve(law: Any, target: float, low: float, high: float) -> float:
    """Bracket the age by doubling, then close in by the Illinois form of false position."""
    under = hazard(law, low) - target
    step = law.scale
    if under >= 0:
        return low
    limit = high
    while True:
        high = min(low + step, limit)
        over = hazard(law, high) - target
        if over >= 0:
            break
        if high >= limit:
            return limit
        low = high
        under = over
        step = 2 * step
    side = 0
    for _ in range(200):
        age = low + (high - low) * under / (under - over)
        miss = hazard(law, age) - target
        if abs(miss) <= 1e-13 * target or high - low < 0.5:
            break
        if miss < 0:
            low = age
            under = miss
            over = over / 2 if side < 0 else over
            side = -1
        else:
            high = age
            over = miss
            under = under / 2 if side > 0 else under
            side = 1
    return age


@called
def _normal_hazard(z: float) -> float:
    if z < 0:
        return -math.log1p(-0.5 * math.erfc(-z / math.sqrt(2.0)))
    if z < 35:
        return -math.log(0.5 * math.erfc(z / math.sqrt(2.0)))
    # erfc is about to underflow; Mills' ratio is exact to rounding out here.
    w = 1 / (z * z)
    series = 1 - w * (1 - 3 * w * (1 - 5 * w * (1 - 7 * w)))
    return z * z / 2 + math.log(z * math.sqrt(2 * math.pi) / series)


@called
def _gamma_hazard(shape: float, x: float) -> float:
    log_front = shape * math.log(x) - x - math.lgamma(shape)
    if x < shape + 1:
        term = total = 1 / shape
        n = shape
        while term > 1e-16 * total:
            n += 1
            term *= x / n
            total += term
        return -math.log1p(-min(total * math.exp(log_front), 1 - 1e-16))
    # Legendre's continued fraction, evaluated forwards.
    b = x + 1 - shape
    c = math.inf
    d = 1 / b
    fraction = d
    for i in range(1, 100_000):
        a = i * (shape - i)
        b += 2
        d = 1 / (b + a * d)
        c = b + a / c
        fraction *= c * d
        if abs(c * d - 1) < 1e-15:
            break
    return -log_front - math.log(fraction)
