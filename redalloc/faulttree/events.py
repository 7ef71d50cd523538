"""The basic events of a design: each mode of each unit, and each common-cause shock."""

from collections import Counter
from typing import NamedTuple

from redalloc.faulttree.causes import Cause, Hazard
from redalloc.model.plant import Equipment, FailureMode, PlantBlock, Shutdown

Path = tuple[str, ...]


class Source(NamedTuple):
    """Where in the plant an event happens."""

    block: PlantBlock
    group: Equipment
    # None for the unit's PM.
    mode: FailureMode | None
    # Its place in the block, from 0. None for a common-cause shock.
    unit: int | None


class UnitEvents(NamedTuple):
    """One unit, and the events of which any one fails it."""

    name: str
    component: str
    modes: tuple[int, ...]
    shocks: tuple[int, ...]


class Events:
    """Gathers them block by block. A name that is already taken gets a prime.

    `with_pm` makes each unit's PM an event too, for a tree with repair.
    """

    def __init__(self, with_pm: bool = False) -> None:
        self._with_pm = with_pm
        self.names: list[str] = []
        self.sources: list[Source | Shutdown] = []
        self.causes: list[Cause] = []
        self.hazards: dict[Cause, Hazard] = {}
        self.labels: dict[int, str] = {}
        self.short_names: dict[int, str] = {}
        self._taken: set[str] = set()
        # By cause and block. A shock to the whole system has no block.
        self._shocks: dict[tuple[Cause, str | None], int] = {}

    def add_block(self, block: PlantBlock) -> list[UnitEvents]:
        units: list[UnitEvents] = []
        for group in block.equipment:
            numbers = range(len(units) + 1, len(units) + 1 + group.count)
            names = [block.name if block.size == 1 else f"{block.name}#{n}" for n in numbers]
            paths = _mode_paths(group)
            modes = [
                self._add_modes(name, Source(block, group, None, number - 1), paths)
                for name, number in zip(names, numbers, strict=True)
            ]
            struck = [mode for mode in group.modes if mode.beta_factor]
            shocks = tuple(dict.fromkeys(self._shock(block, group, mode) for mode in struck))
            for name, own in zip(names, modes, strict=True):
                units.append(UnitEvents(name, group.component, own, shocks))
        return units

    def add_shutdown(self, shutdown: Shutdown) -> int:
        return self._add(shutdown.name, Cause(shutdown.name, "", None), shutdown, "shutdown")

    def _add_modes(self, unit: str, place: Source, paths: list[Path]) -> tuple[int, ...]:
        block, group, _, _ = place
        events = []
        for mode, path in zip(group.modes, paths, strict=True):
            cause = Cause(mode.part or group.component, mode.name, group.component)
            self.hazards[cause] = own_hazard(group, mode)
            source = place._replace(mode=mode)
            if path:
                event = self._add("/".join((unit, *path)), cause, source, "/".join(path[:-1]))
                self.short_names[event] = path[-1]
                events.append(event)
            else:
                events.append(self._add(unit, cause, source, group.component))
        if self._with_pm and has_pm(block) and group.pm_duration:
            events.append(self._add(f"{unit} PM", Cause(group.component, "PM", None), place))
            self.short_names[events[-1]] = "PM"
        return tuple(events)

    def _shock(self, block: PlantBlock, group: Equipment, mode: FailureMode) -> int:
        cause = Cause(mode.part or group.component, mode.name, None)
        where = block.name if mode.beta_scope == "block" else None
        if (cause, where) not in self._shocks:
            name = f"{group.source(mode)} common cause" + (f" in {where}" if where else "")
            self.hazards[cause] = shock_hazard(mode)
            label = f"shock to every {cause.component}"
            source = Source(block, group, mode, None)
            self._shocks[cause, where] = self._add(name, cause, source, label)
            if mode.name:
                self.short_names[self._shocks[cause, where]] = f"{mode.name} common cause"
        return self._shocks[cause, where]

    def _add(self, name: str, cause: Cause, source: Source | Shutdown, label: str = "") -> int:
        while name in self._taken:
            name += "'"
        self._taken.add(name)
        if label and label != name:
            self.labels[len(self.names)] = label
        self.names.append(name)
        self.causes.append(cause)
        self.sources.append(source)
        return len(self.names) - 1


def has_pm(block: PlantBlock) -> bool:
    """PM that waits for redundancy never comes in a block that has none."""
    return block.pm is not None and (block.size > block.need or not block.pm.only_if_redundant)


def own_hazard(group: Equipment, mode: FailureMode) -> Hazard:
    return Hazard(mode.life, mode.beta_factor, group.initial_age)


def shock_hazard(mode: FailureMode) -> Hazard:
    return Hazard(mode.life, mode.beta_factor, is_shock=True)


def _mode_paths(group: Equipment) -> list[Path]:
    """Return the steps to each mode, such as `cooler#2` and `leak`. A plain unit has none."""
    places = [(mode.within, mode.part, mode.name) for mode in group.modes]
    copies = Counter(places)
    seen: Counter[tuple[tuple[str, ...], str, str]] = Counter()
    paths: list[Path] = []
    for place in places:
        within, part, name = place
        seen[place] += 1
        if not part:
            paths.append((group.component,) if group.further_modes else ())
        elif part == group.component:
            paths.append((name,))
        else:
            copy = f"{part}#{seen[place]}" if copies[place] > 1 else part
            paths.append(tuple(filter(None, (*within, copy, name))))
    return paths
