"""What a study's blocks use: components, their parts and failure modes, and who works on them."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from redalloc.model.components import OTHERS, Component, ModeKeys
from redalloc.model.distributions import Distribution
from redalloc.model.errors import Key
from redalloc.model.study import Study
from redalloc.model.trains import mode_key, mode_source, own_modes


class UsedMode(NamedTuple):
    """A failure mode as the study file defines it, however many copies of it there are."""

    # Such as `compressor/rotor`, or `pump` for a component's only mode.
    source: str
    key: Key
    life: Distribution
    keys: ModeKeys


class Work(NamedTuple):
    """What one trade does."""

    repairs: list[UsedMode]
    # The components whose PM it does.
    pms: list[str]


def bought_names(study: Study) -> list[str]:
    """Return the components that some block may hold as its units."""
    return list(dict.fromkeys(name for block in study.blocks for name in block.components))


def with_parts(study: Study, names: Iterable[str]) -> list[Component]:
    """Return these components and then all their parts, each once."""
    found = {name: study.components[name] for name in names}
    waiting = list(found.values())
    for component in waiting:
        for part, _ in component.parts:
            if part not in found:
                found[part] = study.components[part]
                waiting.append(found[part])
    return waiting


def modes_in(study: Study, names: Iterable[str]) -> list[UsedMode]:
    """Return the modes of these components and of all their parts, each once."""
    return [
        UsedMode(mode_source(part.name, name), mode_key(part.name, name), keys.life, keys)
        for part in with_parts(study, names)
        for name, keys in own_modes(part).items()
        if keys.life
    ]


def work_by_trade(study: Study) -> dict[str | None, Work]:
    """Return the work of each trade that has any in some design. None is the general crews."""
    work: dict[str | None, Work] = defaultdict(lambda: Work([], []))
    for mode in modes_in(study, bought_names(study)):
        if mode.keys.repair:
            work[mode.keys.trade].repairs.append(mode)
    maintained = (block for block in study.blocks if any(block.pm.intervals))
    for name in dict.fromkeys(name for block in maintained for name in block.components):
        work[study.components[name].trade].pms.append(name)
    return dict(work)


def has_idle_general_crews(study: Study) -> bool:
    """Whether trades take all the work."""
    return bool(study.trades) and None not in work_by_trade(study)


def crews_of(study: Study, trade: str | None) -> tuple[int, int] | None:
    """Return the fewest and the most crews that take a trade's work, or None for no limit."""
    if trade is None:
        return study.crews
    return None if trade == OTHERS else study.trades[trade].crews


def can_be_staffed(study: Study, trade: str | None) -> bool:
    return crews_of(study, trade) != (0, 0)
