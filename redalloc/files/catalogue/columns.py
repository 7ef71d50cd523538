"""The columns that a catalogue may have: a component's keys, nested ones joined by `_`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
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
    # Whether it says which thing a row is, as a name does.
    is_label: bool = False

    @property
    def title(self) -> str:
        return self.key[1] if self.key[0] == "attributes" else "_".join(self.key)

    @property
    def gives(self) -> str:
        """The component's field that the column helps to fill."""
        return field_of(self.key[0])

    @property
    def uncertain_number(self) -> tuple[str, ...] | None:
        """The key of the number whose distribution this column describes, if it does."""
        depth = 2 if self.key[0] in (*DURATIONS, "attributes") else 1
        return self.key[:depth] if len(self.key) > depth else None


NAME = Meaning(("name",), "text", is_label=True)
# These four are read as `mode_columns.py` says.
MODE = Meaning(("mode",), "text")
HIDDEN = Meaning(("hidden",), "text")
TRADE = Meaning(("trade",), "text")
INITIAL_AGE = Meaning(("initial_age",), "time")
# This one, and a trade's name, are read as `resource_columns.py` says.
SPARE = Meaning(("spare",), "text")
# These two are read as `label_columns.py` says.
SOURCE = Meaning(("source",), "text")
NOTE = Meaning(("note",), "text")

LIFE_KEYS = ("life", *(key for key, (field, _) in SHORTHANDS.items() if field == "life"))
# The fields that each failure mode has for itself. The others are the whole component's.
MODE_FIELDS = (
    *("life", "repair", "delay", "repair_cost", "repair_restoration"),
    *("beta_factor", "beta_scope", "hidden", "trade", "spare"),
)


class Rank(IntEnum):
    """How sure a column's meaning is. Where two columns say one thing, the surer is read."""

    # The user said what it is.
    MAPPED = 0
    # Its title is one of a component's keys.
    KEY = 1
    # Its title is a usual one, such as "Unit cost".
    USUAL = 2
    # Its title may also mean something else, as "Cost" may.
    VAGUE = 3


@dataclass(frozen=True)
class Column:
    index: int
    title: str
    meaning: Meaning
    unit: str
    rank: Rank
    # The column that gives each row's unit, if there is one.
    unit_index: int | None = None


class ColumnReading(NamedTuple):
    """How one column of a table was read, for `redalloc check`."""

    source: str
    # The column as a spreadsheet calls it, such as "C".
    letters: str
    title: str
    # The key that it fills, or None if it is not used.
    key: str | None
    unit: str = ""
    remark: str = ""


def field_of(key: str) -> str:
    """Return the component's field that a key fills, such as `life` for `mtbf`."""
    return SHORTHANDS[key][0] if key in SHORTHANDS else key


def squeezed(text: str) -> str:
    """Return a header without case, accents, spaces or punctuation."""
    return re.sub(r"[\W_]", "", fold(text))


@cache
def key_columns() -> dict[str, Meaning]:
    """Return the meaning of each squeezed title that is a key."""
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
