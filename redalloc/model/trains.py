"""A unit as the sum of its component and that one's parts: its modes, price and capacity."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from redalloc.model.components import Component, ModeKeys
from redalloc.model.distributions import Distribution
from redalloc.model.errors import Key

Components = Mapping[str, Component]


class UnitMode(NamedTuple):
    """One failure mode of a unit."""

    # From the unit's component down through its parts to the mode's name, if that has one.
    path: tuple[str, ...]
    # Which of the unit's modes with this path it is, from 0. Copies of a part share a path.
    copy: int
    # The component that defines it, and its name there, or "" for that component's only mode.
    component: str
    name: str
    life: Distribution
    keys: ModeKeys

    @property
    def source(self) -> str:
        """What it is called whichever train it is a part of, such as `compressor/rotor`."""
        return mode_source(self.component, self.name)

    @property
    def key(self) -> Key:
        """Where the study file defines it."""
        return mode_key(self.component, self.name)


def mode_source(component: str, mode: str) -> str:
    return f"{component}/{mode}" if mode else component


def mode_key(component: str, mode: str) -> Key:
    return ("components", component, "modes", mode) if mode else ("components", component)


def own_modes(component: Component) -> dict[str, ModeKeys]:
    """Return its modes by name, without its parts'. One that it is itself has the name ""."""
    if component.modes:
        return {mode.name: mode for mode in component.modes}
    return {"": component} if component.life else {}


def unit_modes(components: Components, name: str) -> list[UnitMode]:
    """Return every mode of a unit: its own, then those of each copy of each part."""
    copies: Counter[tuple[str, ...]] = Counter()
    found = []
    for path in _paths(components, (name,)):
        for mode, keys in own_modes(components[path[-1]]).items():
            assert keys.life is not None
            whole = (*path, mode) if mode else path
            found.append(UnitMode(whole, copies[whole], path[-1], mode, keys.life, keys))
            copies[whole] += 1
    return found


def contents(components: Components, name: str) -> Counter[str]:
    """Return how many of each component a unit holds, its own first."""
    return Counter(path[-1] for path in _paths(components, (name,)))


def unit_price(components: Components, name: str) -> float:
    return sum(components[part].price * n for part, n in contents(components, name).items())


def unit_attribute(components: Components, name: str, attribute: str) -> float:
    held = contents(components, name).items()
    return sum(components[part].attribute(attribute) * n for part, n in held)


def unit_capacity(components: Components, name: str) -> float | None:
    """Return its own capacity, or else the least of its parts'. None meets any demand."""
    component = components[name]
    if component.capacity is not None:
        return component.capacity
    capacities = [unit_capacity(components, part) for part, _ in component.parts]
    return min((each for each in capacities if each is not None), default=None)


def pm_time(components: Components, name: str) -> Distribution | None:
    """Return its `pm_duration`, or else the repair time of its only mode."""
    if components[name].pm_duration:
        return components[name].pm_duration
    modes = unit_modes(components, name)
    return modes[0].keys.repair if len(modes) == 1 else None


def takes_crews(components: Components, name: str, trade: str | None = None) -> bool:
    """Whether a trade's crews, by default the general ones, may have to work on such a unit."""
    repairers = [mode.keys.trade for mode in unit_modes(components, name)]
    return trade in (components[name].trade, *repairers)


def _paths(components: Components, path: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    yield path
    for part, count in components[path[-1]].parts:
        for _ in range(count):
            yield from _paths(components, (*path, part))
