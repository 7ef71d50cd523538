"""The columns that a catalogue may have: a component's keys, nested ones joined by `_`."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Literal, NamedTuple

from redalloc.files.study.components import DURATIONS, SHORTHANDS
from redalloc.files.study.laws import parameter_kind, parameter_names
from redalloc.files.study.scalars import Dimension
from redalloc.files.study.spec import COMPONENT_NUMBERS
from redalloc.files.units import fold
from redalloc.model.distributions import FORMS

# Money and amounts have a unit that is the user's own, which is compared and never converted.
Content = Dimension | Literal["text", "money", "amount"]

_OWN_UNITS: dict[str, Content] = {
    **dict.fromkeys(("price", "repair_cost", "pm_cost"), "money"),
    "capacity": "amount",
}


class Meaning(NamedTuple):
    """The key that a column fills, below the component, and what its cells hold."""

    key: tuple[str, ...]
    content: Content

    @property
    def title(self) -> str:
        return self.key[1] if self.key[0] == "attributes" else "_".join(self.key)

    @property
    def gives(self) -> str:
        """The component's field that the column helps to fill."""
        return SHORTHANDS[self.key[0]][0] if self.key[0] in SHORTHANDS else self.key[0]

    @property
    def uncertain_number(self) -> tuple[str, ...] | None:
        """The key of the number whose distribution this column describes, if it does."""
        depth = 2 if self.key[0] in (*DURATIONS, "attributes") else 1
        return self.key[:depth] if len(self.key) > depth else None


NAME = Meaning(("name",), "text")


def squeezed(text: str) -> str:
    """Return a header without case, accents, spaces or punctuation."""
    return re.sub(r"[\W_]", "", fold(text))


@cache
def known_columns() -> dict[str, Meaning]:
    return {squeezed(meaning.title): meaning for meaning in _meanings()}


def _meanings() -> Iterator[Meaning]:
    yield from (NAME, Meaning(("beta_scope",), "text"), Meaning(("max_units",), "plain"))
    for name, kind in COMPONENT_NUMBERS.items():
        number = Meaning((name,), _OWN_UNITS.get(name, kind.dimension))
        yield from (number, *_parameters(number))
    for name in DURATIONS:
        duration = Meaning((name,), "time")
        yield duration
        for parameter in _parameters(duration):
            yield parameter
            if parameter.key[-1] not in ("distribution", "values"):
                yield from _parameters(parameter)


def _parameters(of: Meaning) -> Iterator[Meaning]:
    yield Meaning((*of.key, "distribution"), "text")
    for name, content in _contents(of.content).items():
        yield Meaning((*of.key, name), content)


@cache
def _contents(whole: Content) -> dict[str, Content]:
    """Return what each parameter holds, in a distribution of such a whole."""
    inverse: Content = "time" if whole == "rate" else "rate" if whole == "time" else "plain"
    contents: dict[Dimension, Content] = {"time": whole, "rate": inverse, "plain": "plain"}
    return {
        name: contents[parameter_kind(family, name, "time").dimension]
        for family in FORMS
        for name in parameter_names(family)
    }
