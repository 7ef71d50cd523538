"""Numbers and random draws. Where every time is fixed, they are exact."""

import math
import random
from fractions import Fraction

from redalloc.model.distributions import Distribution
from redalloc.model.study import Study

Number = int | Fraction | float
NEVER = math.inf
# In floating point, times closer than this share of the mission are one instant.
ROUNDING = 1e-12


def all_fixed(study: Study) -> bool:
    """Say whether every history of the study is the same."""
    laws = [shutdown.duration for shutdown in study.shutdowns.values()]
    laws += [spare.lead_time for spare in study.spares.values()]
    laws += [trade.call_out for trade in study.trades.values()]
    chances = []
    for component in study.components.values():
        laws.append(component.pm_duration)
        for mode in (component, *component.modes):
            laws += [mode.life, mode.repair, mode.delay]
            chances.append(mode.beta_factor)
    chances += [block.standby.start_failure for block in study.blocks if block.standby]
    chances += [block.test.coverage for block in study.blocks if block.test]
    return all(law.family == "fixed" for law in laws if law) and set(chances) <= {0, 1}


class Chance:
    def __init__(self, study: Study, seed: int) -> None:
        self.exact = all_fixed(study)
        self.tolerance = 0 if self.exact else ROUNDING * study.mission
        self.random = random.Random(seed)

    def number(self, value: float) -> Number:
        """Return a number of the study as it was typed."""
        if not self.exact or math.isinf(value):
            return value
        return int(value) if value == int(value) else Fraction(repr(value))

    def divide(self, amount: Number, by: Number) -> Number:
        if by == 1 or amount == NEVER:
            return amount
        return Fraction(amount, by) if self.exact else amount / by

    def draw(self, law: Distribution) -> Number:
        return self.beyond(law, 0)

    def beyond(self, law: Distribution, age: Number) -> Number:
        """Draw a time, given that it is at least `age`."""
        values = law.standard()
        match law.family:
            case "fixed":
                return max(self.number(values[0]), age)
            case "exponential":
                return age + self.random.expovariate(values[0]) if values[0] else NEVER
            case "weibull":
                shape, scale, location = values
                hazard = (max(age - location, 0) / scale) ** shape + self.random.expovariate(1)
                return location + scale * hazard ** (1 / shape)
            case "uniform":
                return self.random.uniform(max(values[0], age), max(values[1], age))
            case "empirical":
                return self.random.choice([v for v in values if v > age or not age] or [age])
        while (time := self._any(law.family, values)) < age:
            pass
        return time

    def _any(self, family: str, values: tuple[float, ...]) -> float:
        match family:
            case "lognormal":
                return self.random.lognormvariate(*values)
            case "normal":
                return self.random.normalvariate(*values)
            case "gamma":
                return self.random.gammavariate(*values)
            case "triangular":
                low, mode, high = values
                return self.random.triangular(low, high, mode)
        raise NotImplementedError(family)
