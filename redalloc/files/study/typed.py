"""Keeping the units in which numbers were typed, and putting them back in a study's document."""

import contextlib
import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from redalloc.files.problems import Mistake
from redalloc.files.study.components import SHORTHANDS
from redalloc.files.study.scalars import Dimension, Kind, read_number, split_number, unit_factor
from redalloc.model.errors import Key
from redalloc.model.study import Study
from redalloc.model.typed import TypedTexts, slot

# The key under which a result's study keeps the texts.
AS_TYPED = "as_typed"

_DIMENSIONS: tuple[Dimension, ...] = ("time", "rate", "share")
_CHOICES = ("interval", "holds")
_IN_SECONDS = "search.time_limit"
# A step of a range is written in its ends' unit only if so many digits say it exactly.
_DIGITS = 6


class Quantity(NamedTuple):
    """A text with a unit, as it reads."""

    # In the study's unit.
    value: float
    # In its own.
    amount: float
    unit: str


def typed_texts(
    tree: Mapping[str, Any], saved: Mapping[str, Sequence[str]], study: Study
) -> TypedTexts:
    """`saved` holds a result's texts, which give way to those in the tree."""
    written = [(name, text) for name, texts in saved.items() for text in texts]
    written += [
        (slot(resolved_key(key)), value)
        for key, value in leaves({name: each for name, each in tree.items() if name != AS_TYPED})
        if isinstance(value, str) and read_quantity(value, study.time_unit)
    ]
    texts: dict[str, dict[float, str]] = {}
    for name, text in written:
        if quantity := read_quantity(text, "second" if name == _IN_SECONDS else study.time_unit):
            texts.setdefault(name, {})[quantity.value] = text
    for key, times in _choices(study):
        if found := texts.get(slot(key)):
            _add_steps(found, times, study.time_unit)
    return TypedTexts(texts)


def resolved_key(key: Key) -> Key:
    """Return the one key of a value, whichever of its forms the file has."""
    # Below a section, and below `modes`, comes a name of the user's own, which is no key.
    start = 4 if key[0] == "components" and key[2:3] == ("modes",) else 2
    steps = list(key[start:])
    if key[0] == "components" and steps and steps[0] in SHORTHANDS:
        steps[:1] = SHORTHANDS[str(steps[0])]
    if steps[-1:] == ["value"]:
        steps.pop()
    for place, step in enumerate(steps):
        if step in _CHOICES:
            return (*key[:start], *steps[: place + 1])
    return (*key[:start], *steps)


def typed_text(study: Study, key: Key, value: float) -> str | None:
    """Return the text of a number at this key of the study's document."""
    return study.typed.find(resolved_key(key), value)


def texts_in(documents: Sequence[Mapping[str, Any]], study: Study) -> dict[str, list[str]]:
    """Return the texts of the numbers in these documents, as `AS_TYPED` holds them."""
    found: dict[str, dict[str, None]] = {}
    for document in documents if study.typed.texts else ():
        for key, value in leaves(document):
            if isinstance(value, float) and (text := typed_text(study, key, value)):
                found.setdefault(slot(resolved_key(key)), {})[text] = None
    return {name: list(texts) for name, texts in found.items()}


def with_texts(document: Mapping[str, Any], study: Study) -> dict[str, Any]:
    """Return a document with each number that was typed with a unit as that text."""

    def typed(key: Key, value: Any) -> Any:
        return (isinstance(value, float) and typed_text(study, key, value)) or value

    return _mapped(document, (), typed)


def leaves(value: Any, key: Key = ()) -> Iterator[tuple[Key, Any]]:
    """Yield each value that is no list or mapping, with its key."""
    if isinstance(value, str | float):
        yield key, value
    elif isinstance(value, Mapping):
        for name, each in value.items():
            yield from leaves(each, (*key, name))
    elif isinstance(value, list):
        for index, each in enumerate(value):
            yield from leaves(each, (*key, index))
    else:
        yield key, value


@functools.lru_cache(maxsize=4096)
def read_quantity(text: str, time_unit: str) -> Quantity | None:
    """Return None unless the text is a time, a rate or a percentage, with its unit."""
    with contextlib.suppress(Mistake):
        amount, unit = split_number(text, "")
        for dimension in _DIMENSIONS if unit else ():
            if unit_factor(unit, dimension, time_unit):
                value = read_number(text, Kind(dimension, low=-float("inf")), time_unit)
                return Quantity(value, float(amount), unit)
    return None


def _mapped(value: Any, key: Key, change: Callable[[Key, Any], Any]) -> Any:
    if isinstance(value, Mapping):
        return {name: _mapped(each, (*key, name), change) for name, each in value.items()}
    if isinstance(value, list):
        return [_mapped(each, (*key, index), change) for index, each in enumerate(value)]
    return change(key, value)


def _choices(study: Study) -> Iterator[tuple[Key, Sequence[float | None]]]:
    for block in study.blocks:
        yield ("blocks", block.name, "pm", "interval"), block.pm.intervals
        if block.test:
            yield ("blocks", block.name, "test", "interval"), block.test.intervals
    for name, shutdown in study.shutdowns.items():
        yield ("shutdowns", name, "interval"), shutdown.intervals
    for name, buffer in study.buffers.items():
        yield ("buffers", name, "holds"), buffer.holds


def _add_steps(texts: dict[float, str], times: Sequence[float | None], time_unit: str) -> None:
    """Write the steps of a range in a unit that its ends or its step were typed in."""
    typed = [each for text in texts.values() if (each := read_quantity(text, time_unit))]
    # "months" suits more steps than "month" does.
    typed.sort(key=lambda each: each.amount == 1)
    factors = {each.unit: each.value / each.amount for each in typed if each.amount}
    for time in times:
        for unit, factor in factors.items() if time and time not in texts else ():
            assert time is not None
            text = _counted(time / factor, unit)
            if (again := read_quantity(text, time_unit)) and again.value == time:
                texts[time] = text
                break


def _counted(amount: float, unit: str) -> str:
    number = f"{amount:.{_DIGITS}g}"
    if (singular := unit.removesuffix("s")) in ("hour", "day", "week", "month", "year"):
        unit = singular + "s" * (number != "1")
    return f"{number} {unit}"
