"""What the basic events of a design stand for, and the probability of each by a time."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from redalloc.model.components import Component
from redalloc.model.distributions import Distribution
from redalloc.model.probability import Floats, failed_by, tails
from redalloc.model.trains import own_modes

Tails = tuple[Floats, Floats]


class Cause(NamedTuple):
    """A failure mode: either in one unit, or as a common-cause shock."""

    # The component that defines the mode, and its name there, or "" for that one's only mode.
    component: str
    mode: str
    # The component of the whole unit, which gives the initial age. None for a shock.
    unit: str | None


class Hazard(NamedTuple):
    """The numbers behind a cause. Where they are drawn, each may be an array."""

    life: Distribution
    beta_factor: Any
    initial_age: Any = 0.0
    is_shock: bool = False

    @property
    def is_aged(self) -> bool:
        """Whether its initial age makes any difference."""
        return self.life.family != "exponential" and bool(np.any(self.initial_age))

    def tails(self, times: Floats) -> Tails:
        """Return the probability that it has happened by each time, and its complement."""
        if self.is_shock:
            return _from_hazard(self.beta_factor / _mean(self.life) * times)
        if not self.is_aged:
            return failed_by(self.life, self.beta_factor, times)
        own_share = 1 - self.beta_factor
        before = _cumulative_hazard(self.life, self.initial_age * own_share)
        after = _cumulative_hazard(self.life, (self.initial_age + times) * own_share)
        # A unit that is older than its life allows fails at once.
        with np.errstate(invalid="ignore"):
            return _from_hazard(np.where(np.isinf(before), np.inf, after - before))


def hazards_of(components: Mapping[str, Component], causes: Iterable[Cause]) -> dict[Cause, Hazard]:
    hazards = {}
    for cause in dict.fromkeys(causes):
        mode = own_modes(components[cause.component])[cause.mode]
        assert mode.life is not None
        if cause.unit is None:
            hazards[cause] = Hazard(mode.life, mode.beta_factor, is_shock=True)
        else:
            hazards[cause] = Hazard(mode.life, mode.beta_factor, components[cause.unit].initial_age)
    return hazards


def event_tails(hazards: Mapping[Cause, Hazard], causes: Sequence[Cause], times: Floats) -> Tails:
    """Return each event's probability by each time, and its complement, a row for each event.

    A hazard's numbers may be arrays as long as `times`.
    """
    rows = {cause: row for row, cause in enumerate(dict.fromkeys(causes))}
    both = np.empty((2, len(rows), len(times)))
    for cause, row in rows.items():
        both[:, row] = hazards[cause].tails(times)
    failed, sound = both[:, [rows[cause] for cause in causes]]
    return failed, sound


def _from_hazard(hazard: Floats) -> Tails:
    return -np.expm1(-hazard), np.exp(-hazard)


def _cumulative_hazard(life: Distribution, age: Any) -> Floats:
    with np.errstate(divide="ignore", over="ignore"):
        if life.family == "weibull":
            # Directly, since the survival to a great age underflows.
            shape, scale, location = life.standard(np)
            return np.asarray((np.maximum(age - location, 0.0) / scale) ** shape)
        failed, sound = tails(life, age)
        return np.where(failed < sound, -np.log1p(-failed), -np.log(sound))


def _mean(life: Distribution) -> float | Floats:
    drawn = {name: value for name, value in life.parameters if isinstance(value, np.ndarray)}
    if not drawn:
        return life.mean
    rows = zip(*(values.tolist() for values in drawn.values()), strict=True)
    return np.array([life.replace(**dict(zip(drawn, row, strict=True))).mean for row in rows])
