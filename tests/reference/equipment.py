"""What one unit of a component is, once its parts are taken apart."""

import math
from typing import NamedTuple

from redalloc.model.components import ModeKeys
from redalloc.model.study import Study


class Way(NamedTuple):
    """One way for a unit to fail. Copies of a part give the same way several times."""

    component: str
    keys: ModeKeys
    # From the unit's component down, such as `train/compressor/rotor`.
    path: str


def ways_to_fail(study: Study, name: str) -> list[Way]:
    """Return a unit's own modes, and then those of every copy of its parts."""
    component = study.components[name]
    ways = [Way(name, mode, f"{name}/{mode.name}") for mode in component.modes]
    if not ways and component.life is not None:
        ways.append(Way(name, component, name))
    for part, copies in component.parts:
        below = ways_to_fail(study, part)
        ways += [way._replace(path=f"{name}/{way.path}") for way in below] * copies
    return ways


def price(study: Study, name: str) -> float:
    component = study.components[name]
    return component.price + sum(copies * price(study, part) for part, copies in component.parts)


def capacity(study: Study, name: str) -> float:
    component = study.components[name]
    if component.capacity is not None:
        return component.capacity
    return min((capacity(study, part) for part, _ in component.parts), default=math.inf)
