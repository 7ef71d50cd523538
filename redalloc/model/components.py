"""Components: the kinds of equipment that can be bought."""

import dataclasses
from dataclasses import dataclass
from typing import Any, Literal

from redalloc.model.distributions import Distribution


@dataclass(frozen=True)
class Uncertain:
    """A number of a component that is itself a distribution.

    `field` is the component's field. Where that is a distribution, `parameter` names the number
    in it. A draw from `law` is truncated to `low`..`high`; `label` is the key as the user wrote it.
    """

    label: str
    field: str
    parameter: str | None
    law: Distribution
    low: float
    high: float


@dataclass(frozen=True)
class Component:
    """Every number holds its ordinary value: for an uncertain one, its distribution's mean."""

    name: str
    life: Distribution
    repair: Distribution | None = None
    pm_duration: Distribution | None = None
    delay: Distribution | None = None
    price: float = 0.0
    repair_cost: float = 0.0
    pm_cost: float = 0.0
    capacity: float | None = None
    repair_restoration: float = 1.0
    pm_restoration: float = 1.0
    beta_factor: float = 0.0
    beta_scope: Literal["block", "system"] = "block"
    max_units: int | None = None
    attributes: tuple[tuple[str, float], ...] = ()
    uncertain: tuple[Uncertain, ...] = ()

    @property
    def pm_time(self) -> Distribution | None:
        return self.pm_duration or self.repair

    @property
    def shock_rate(self) -> float:
        return self.beta_factor / self.life.mean if self.beta_factor else 0.0

    def attribute(self, name: str) -> float:
        return dict(self.attributes).get(name, 0.0)

    def with_value(self, which: Uncertain, value: Any) -> "Component":
        """Return a copy with one uncertain number set to `value`."""
        if which.parameter is not None:
            value = getattr(self, which.field).replace(**{which.parameter: value})
        return dataclasses.replace(self, **{which.field: value})
