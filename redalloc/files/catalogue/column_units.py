"""The units that a whole column may be in: `h`, `1000 h`, `per year`, `k€`, `kg`."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from redalloc.files.catalogue.columns import Content, squeezed
from redalloc.files.catalogue.currencies import agree, currency
from redalloc.files.study.scalars import unit_factor
from redalloc.files.units import fold, time_unit_name

NO_UNIT = ("", "-", "1", "\u2013")

_COMMON_UNITS = ("kg", "g", "t", "lb", "lbs", "m2", "m3", "m3h", "l", "kw", "mw", "kva")
# The ways to write a multiple, by its power of ten.
_MULTIPLES = {
    6: r"1(?:[,. ]?000){2}|10\^6|1e\+?0?6|millions?|milhoes|millionen|mio\.?",
    3: r"1[,. ]?000|10\^3|1e\+?0?3|'?000s?|thousands?|milhares|mil|tausend|tsd\.?|k",
}
_LEADING = r"(?:[x*\u00d7] ?)?(?:{})(?: of | de | ?)(.*)"
_TRAILING = r"(.+?),? ?(?:[x*\u00d7] ?|in )?(?:{})"
_PER_UNIT = re.compile(r"(?i),? ?\b(each|ea)$| ?(/|\bp(er|or|ro) |\bje )(unit|ea|each|un|stück)$")
_PER_EVENT = re.compile(r"(?i)(\w+) ?(?:/|per |por |pro ) ?(?:failure|repair|event|falha|ausfall)")
_SMALL_MULTIPLE = re.compile(r"(?:[x*\u00d7] ?)?(?:10\^|1?e)-\d+")


class Multiple(NamedTuple):
    """A unit such as "1000 h": the power of ten, and the rest."""

    power: int
    unit: str


@lru_cache(maxsize=1024)
def split_multiple(unit: str) -> Multiple:
    """Split off a multiple, if what remains is a unit of time, a currency or nothing."""
    text = fold(unit)
    if not currency(text):
        for power, words in _MULTIPLES.items():
            for form in (_LEADING, _TRAILING):
                match = re.fullmatch(form.format(words), text)
                if match and (not match[1] or time_unit_name(match[1]) or currency(match[1])):
                    return Multiple(power, match[1])
        for letter, power in (("m", 6), ("t", 3)):
            if currency(rest := text.removeprefix(letter).removesuffix(letter)):
                return Multiple(power, rest)
    return Multiple(0, unit)


def bare_unit(text: str) -> str:
    """Return a unit without its brackets and the words around it, as in `(in € each)`."""
    text = " ".join(text.split())
    if text[:1] in "([" and text[-1:] in ")]":
        text = text[1:-1].strip()
    if (per_event := _PER_EVENT.fullmatch(text)) and time_unit_name(per_event[1]):
        return per_event[1]
    text = _PER_UNIT.sub("", re.sub(r"(?i)^(in|em) ", "", text))
    return "" if text in NO_UNIT else text


def factor(unit: str, content: Content, time_unit: str) -> Fraction | None:
    """Return what a number in this unit is multiplied by, or None if it is not converted."""
    if content == "text" or content == "money" or content == "amount":
        return None
    power, rest = split_multiple(unit)
    if content == "time" and power and rest:
        length = unit_factor(rest, content, time_unit)
        return length * 10**power if length else None
    return unit_factor(unit, content, time_unit)


def fits(content: Content, unit: str) -> bool:
    if not unit or content in ("text", "amount"):
        return True
    if content == "money":
        # Costs are for one unit or one job, so a cost per hour or a share would be misread.
        last = re.split(r"(?i)/|\bp(?:er|or|ro) ", unit)[-1].strip()
        return not time_unit_name(last) and "%" not in unit
    return factor(unit, content, "hour") is not None


def is_multiple(text: str) -> bool:
    """Whether the text is only a multiple, such as "thousands" or "x 10^-6"."""
    power, rest = split_multiple(text)
    return bool((power and not rest) or _SMALL_MULTIPLE.fullmatch(fold(text)))


def is_money(unit: str) -> bool:
    return bool(currency(split_multiple(unit).unit))


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Whether the text is surely a unit of something."""
    # In a table, "Tag" is a tag far more often than the German for a day.
    if not text.strip("0123456789.,") or fold(text) == "tag":
        return False
    is_converted = any(factor(text, content, "hour") for content in ("time", "rate", "share"))
    return is_converted or is_money(text) or squeezed(text) in _COMMON_UNITS


def same_unit(content: Content, first: str, second: str) -> bool:
    if content == "money" and is_money(first) and is_money(second):
        one, other = split_multiple(first), split_multiple(second)
        names = (currency(one.unit) or "", currency(other.unit) or "")
        return one.power == other.power and agree(*names)
    if size := factor(first, content, "hour"):
        return bool(first) == bool(second) and size == factor(second, content, "hour")
    return squeezed(first) == squeezed(second)


def as_unit_of(content: Content, unit: str) -> str:
    """Return the unit for this content: where times are in years, a rate is per year."""
    return f"/{unit}" if content == "rate" and time_unit_name(unit) else unit
