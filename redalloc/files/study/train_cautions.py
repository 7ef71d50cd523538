"""Warnings about a component's keys that cannot act, or not as they seem to. Each is given once."""

import math
from collections.abc import Iterable, Iterator, Mapping

from redalloc.files.problems import listed
from redalloc.files.study.components import DEFAULTS
from redalloc.files.study.usage import bought_names, modes_in, with_parts
from redalloc.model.components import PM_FIELDS, Component
from redalloc.model.errors import Key
from redalloc.model.study import Study
from redalloc.model.trains import own_modes

Cautions = Iterator[tuple[Key, str]]

# At so many mean lives, a mode that wears is all but sure to have failed.
_LIVES_OUTLIVED = 2


def train_cautions(study: Study) -> Cautions:
    bought = bought_names(study)
    components = with_parts(study, bought)
    yield from _about_mode_keys(study, components)
    yield from _about_keys_of_parts(components, set(bought))
    yield from _about_initial_ages(study, [n for n in bought if study.components[n].initial_age])


def _given(component: Component, fields: Iterable[str]) -> list[str]:
    return [x for x in fields if getattr(component, x) != getattr(Component, x)]


def _idle(fields: Mapping[str, list[str]], cause: str) -> Cautions:
    """`fields` has each component's that cannot act. `cause` names `{keys}` and `{names}`."""
    if names := [name for name in fields if fields[name]]:
        keys = listed(dict.fromkeys(field for name in names for field in fields[name]))
        yield ("components", names[0]), cause.format(keys=keys, names=listed(names))


def _about_mode_keys(study: Study, components: list[Component]) -> Cautions:
    maintained = {name for b in study.blocks if any(b.pm.intervals) for name in b.components}
    # A train's trade does act: on its PM.
    fields = {
        each.name: [
            x for x in _given(each, DEFAULTS) if x != "trade" or each.name not in maintained
        ]
        for each in components
        if not own_modes(each)
    }
    yield from _idle(
        fields,
        "{keys} cannot act on {names}, with no life or modes of its own: a train's keys never "
        "reach its parts. Give them to the parts.",
    )


def _about_keys_of_parts(components: list[Component], bought: set[str]) -> Cautions:
    parts = {part for each in components for part, _ in each.parts}
    # One that is also a block's unit needs its PM keys there.
    fields = {
        each.name: _given(each, ["initial_age", *(() if each.name in bought else PM_FIELDS)])
        for each in components
        if each.name in parts
    }
    yield from _idle(
        fields,
        "{keys} of {names} cannot act inside a train, which has one age at the start and gets "
        "PM as a whole. Give them to the train.",
    )


def _about_initial_ages(study: Study, aged: list[str]) -> Cautions:
    ageless = []
    outlived: dict[str, list[str]] = {}
    for name in aged:
        modes = modes_in(study, [name])
        wearing = [mode for mode in modes if mode.life.simplest().family != "exponential"]
        if not wearing and any(mode.life.mean < math.inf for mode in modes):
            ageless.append(name)
        for mode in wearing:
            if study.components[name].initial_age > _LIVES_OUTLIVED * mode.life.mean:
                outlived.setdefault(name, []).append(mode.source)
    if ageless:
        yield (
            ("components", ageless[0], "initial_age"),
            f"age makes no difference to {listed(ageless)}, whose failure rate is constant. "
            "Remove it, or give a life that wears, such as a Weibull.",
        )
    if outlived:
        sources = dict.fromkeys(source for each in outlived.values() for source in each)
        yield (
            ("components", next(iter(outlived)), "initial_age"),
            f"this is over twice the mean life of {listed(sources)}. A unit starts at this age in "
            "every mode, as if never repaired. Give the time since its last overhaul.",
        )
