"""The checks on components that are made of modes and parts."""

import math
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from redalloc.files.problems import Problems, advise, shown
from redalloc.files.study.circles import in_order
from redalloc.model.blocks import Block
from redalloc.model.components import Component
from redalloc.model.distributions import Distribution
from redalloc.model.limits import MAX_MODES, MAX_MODES_IN_A_UNIT, MAX_NESTING
from redalloc.model.trains import Components, mode_key, mode_source, own_modes, unit_modes


class Size(NamedTuple):
    """Of one unit, with all its parts."""

    modes: int
    # Levels of parts below it.
    nesting: int


def check_parts(components: Components, known: Collection[str], problems: Problems) -> None:
    """`known` also holds the components that were dropped for their mistakes."""
    for name, train in components.items():
        for part, _ in train.parts:
            if part in components:
                _check_supply(components[part], name, problems)
            elif problem := problems.set_aside.get(("components", part)):
                problems.add(problem)
            elif part not in known and not problems.is_faulty("catalogue"):
                advice = advise(part, [each for each in known if each != name])
                advice = advice or ' Define it under "components".'
                cause = f"there is no component {shown(part)}.{advice}"
                problems.error(("components", name, "parts", part), cause)


def unit_sizes(components: Components, problems: Problems) -> dict[str, Size]:
    """Return the size of each component that is whole, and so safe to take apart.

    Copies are counted and never listed, since their number can be astronomical.
    """
    ordering = in_order({name: dict(each.parts) for name, each in components.items()})
    for name, circle in ordering.circles.items():
        cause = f"the parts form a circle: {circle}. Remove one of these links."
        problems.error(("components", name, "parts"), cause)
    sizes: dict[str, Size] = {}
    for name in ordering.names:
        parts = components[name].parts
        if all(part in sizes for part, _ in parts):
            modes = len(own_modes(components[name])) + sum(sizes[p].modes * n for p, n in parts)
            size = Size(modes, max((sizes[part].nesting + 1 for part, _ in parts), default=0))
            if _is_within_limits(components[name], size, problems):
                sizes[name] = size
    return sizes


def check_mode_count(
    blocks: Iterable[Block], sizes: Mapping[str, Size], problems: Problems
) -> bool:
    """Return whether the units that the blocks can hold have few enough modes."""
    total = 0
    for block in blocks:
        modes = [sizes[name].modes if name in sizes else 0 for name in block.components]
        if block.units is None:
            total += block.max_count * max(modes, default=0)
        else:
            total += sum(each * count for each, count in zip(modes, block.units, strict=True))
    if total > MAX_MODES:
        cause = f"the blocks can hold {total:,} failure modes, above the limit of {MAX_MODES:,}."
        problems.error(("blocks",), f"{cause} Lower their counts, or merge modes.")
    return total <= MAX_MODES


def check_train_count(
    components: Components, sizes: Mapping[str, Size], problems: Problems
) -> bool:
    """Return whether the trains, bought or not, have few enough modes to be listed."""
    total = sum(size.modes for name, size in sizes.items() if components[name].parts)
    if total > MAX_MODES:
        cause = f"the trains have {total:,} failure modes, above the limit of {MAX_MODES:,}."
        problems.error(("components",), f"{cause} Remove trains, or merge modes.")
    return total <= MAX_MODES


def check_mode_names(components: Components, problems: Problems) -> None:
    """Results and costs know a mode by its name, so no two may share one."""
    taken = {name: f"the component {shown(name)}" for name in components}
    for name, component in components.items():
        parts = dict(component.parts)
        for mode in component.modes:
            source = mode_source(name, mode.name)
            other = f"its part {shown(mode.name)}" if mode.name in parts else taken.get(source)
            if other:
                cause = f"results call this mode {shown(source)}, as they do {other}. Rename one."
                problems.error(mode_key(name, mode.name), cause)
            taken[source] = f"a mode of {shown(name)}"


def check_initial_age(components: Components, name: str, problems: Problems) -> None:
    age = components[name].initial_age
    for mode in unit_modes(components, name) if age else ():
        if age >= (longest := _longest(mode.life)):
            cause = (
                f"no unit survives to {age:g}, since the life of {shown(mode.source)} is at most "
                f"{longest:g}. Lower the age, or check the units."
            )
            problems.error(("components", name, "initial_age"), cause)
            return


def _longest(life: Distribution) -> float:
    plain = life.simplest()
    is_bounded = plain.family in ("fixed", "uniform", "triangular", "empirical")
    return plain.standard()[-1] if is_bounded else math.inf


def _check_supply(part: Component, train: str, problems: Problems) -> None:
    key = ("components", part.name, "max_units")
    if part.max_units is not None and not problems.is_faulty(*key):
        problems.dispensable.discard(key[:2])
        cause = f"this counts a block's own units, and not the parts of {shown(train)}."
        problems.error(key, f'{cause} Remove it, or give "max_units" to the train.')


def _is_within_limits(component: Component, size: Size, problems: Problems) -> bool:
    key = ("components", component.name, "parts" if component.parts else "modes")
    if size.nesting > MAX_NESTING:
        cause = f"parts are nested {size.nesting} deep, above the limit of {MAX_NESTING}."
        problems.error(key, f"{cause} List the inner parts directly.")
    elif size.modes > MAX_MODES_IN_A_UNIT:
        cause = (
            f"one unit has {size.modes:,} failure modes, above the limit of "
            f"{MAX_MODES_IN_A_UNIT:,}. Merge like modes into one, with the sum of their rates."
        )
        problems.error(key, cause)
    return size.nesting <= MAX_NESTING and size.modes <= MAX_MODES_IN_A_UNIT
