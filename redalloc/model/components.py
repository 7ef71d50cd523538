"""Components: the kinds of equipment that can be bought, and the ways in which they fail."""

import dataclasses
from dataclasses import dataclass
from typing import Any, Literal, Self

from redalloc.model.distributions import Distribution

# The trade of work that others do, such as the grid's repair. It takes no crew of the plant.
OTHERS = "none"
# These act on a block's own units, and never on the parts of a train.
PM_FIELDS = ("pm_duration", "pm_cost", "pm_restoration")


@dataclass(frozen=True)
class Uncertain:
    """A number of a component that is itself a distribution.

    `field` is the field of the component, or of its `mode`. Where that is a distribution,
    `parameter` names the number in it. A draw from `law` is truncated to `low`..`high`; `label` is
    the key below the component as the user wrote it, such as `modes.seal.mtbf`.
    """

    label: str
    field: str
    parameter: str | None
    law: Distribution
    low: float
    high: float
    mode: str | None = None


@dataclass(frozen=True)
class ModeKeys:
    """One way to fail, and what its repair takes.

    Every number holds its ordinary value: for an uncertain one, its distribution's mean.
    """

    name: str
    # None in a component whose modes or parts have the lives.
    life: Distribution | None
    repair: Distribution | None = None
    _: dataclasses.KW_ONLY
    delay: Distribution | None = None
    repair_cost: float = 0.0
    repair_restoration: float = 1.0
    beta_factor: float = 0.0
    beta_scope: Literal["block", "system"] = "block"
    hidden: bool = False
    # One of the study's trades, `OTHERS`, or None for the general crews.
    trade: str | None = None
    spare: str | None = None
    # Where its figures come from, and a remark. A mode does not take these from its component.
    source: str = dataclasses.field(default="", compare=False)
    note: str = dataclasses.field(default="", compare=False)

    @property
    def shock_rate(self) -> float:
        return self.beta_factor / self.life.mean if self.life and self.beta_factor else 0.0

    def _changed(self, which: Uncertain, value: Any) -> Self:
        if which.parameter is not None:
            value = getattr(self, which.field).replace(**{which.parameter: value})
        return dataclasses.replace(self, **{which.field: value})


@dataclass(frozen=True, kw_only=True)
class Mode(ModeKeys):
    """One of a component's named failure modes, with the component's defaults filled in."""

    # The fields that it takes from its component.
    inherited: frozenset[str] = frozenset()


@dataclass(frozen=True, kw_only=True)
class Component(ModeKeys):
    """Its own mode keys are the defaults of its `modes`. Without any, they are its one mode.

    `trains.py` gives a unit's modes, price and capacity with those of its parts.
    """

    modes: tuple[Mode, ...] = ()
    # Each part's component, and how many copies of it a unit has.
    parts: tuple[tuple[str, int], ...] = ()
    initial_age: float = 0.0
    pm_duration: Distribution | None = None
    price: float = 0.0
    pm_cost: float = 0.0
    capacity: float | None = None
    pm_restoration: float = 1.0
    max_units: int | None = None
    attributes: tuple[tuple[str, float], ...] = ()
    uncertain: tuple[Uncertain, ...] = ()

    def attribute(self, name: str) -> float:
        return dict(self.attributes).get(name, 0.0)

    def with_value(self, which: Uncertain, value: Any) -> "Component":
        """Return a copy with one uncertain number set to `value`, in each mode that shares it."""

        def shares_it(mode: Mode) -> bool:
            return mode.name == which.mode if which.mode else which.field in mode.inherited

        modes = tuple(m._changed(which, value) if shares_it(m) else m for m in self.modes)
        whole = self if which.mode else self._changed(which, value)
        return dataclasses.replace(whole, modes=modes)
