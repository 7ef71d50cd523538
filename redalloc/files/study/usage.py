"""What a study's blocks use: components, their parts, and their failure modes."""

from collections.abc import Iterable
from typing import NamedTuple

from redalloc.model.components import Component, ModeKeys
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
