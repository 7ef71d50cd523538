"""Finding a unit's failure modes. Outside the extended loop each has one, with its own index."""

from typing import Any

from redalloc.evaluate.kernel.layout import Sim
from redalloc.evaluate.kernel.runtime.compiling import inlined


@inlined
def first_mode(sim: Sim, index: int) -> int:
    return sim.units[index].first_mode if sim.extended else index


@inlined
def end_mode(sim: Sim, index: int) -> int:
    return sim.units[index].end_mode if sim.extended else index + 1


@inlined
def failing_mode(sim: Sim, index: int) -> int:
    """Return the mode in which a working unit will fail, or a failed one has."""
    return sim.units[index].mode if sim.extended else index


@inlined
def unit_of(sim: Sim, mode: int) -> int:
    return sim.modes[mode].unit if sim.extended else mode


@inlined
def speed_of(sim: Sim, unit: Any, mode: Any) -> float:
    """Return the ticks of age that a mode gains for each tick of time."""
    return unit.hidden_speed if sim.extended and mode.hidden else unit.speed
