"""Splitting a column's title into a name and a unit: `MTTR (h)`, `mttr_h`, `rate per year`."""

import re
import unicodedata
from collections.abc import Iterator

from redalloc.files.catalogue.column_units import bare_unit, is_unit
from redalloc.files.catalogue.columns import squeezed

BRACKETS = re.compile(r"[(\[{]([^(\[{]*?)[)\]}]")

_BRACKETED = re.compile(r"(.*?)[(\[{](.*)[)\]}][\s*:]*", re.S)
_GAP = re.compile(r"[\s_,:-]+|(?=[/%$€£])|(?<=[A-Za-z])(?=[A-Z][a-z]{2})")
_WIDE_BRACKETS = str.maketrans("\uff08\uff09\uff3b\uff3d\u3010\u3011", "()[][]")


def with_plain_brackets(title: str) -> str:
    return title.translate(_WIDE_BRACKETS)


def readings(title: str) -> Iterator[tuple[str, str]]:
    """Yield each squeezed name and unit that the title may stand for, the likeliest first."""
    if bracketed := _BRACKETED.fullmatch(with_plain_brackets(title)):
        if not _has_sign(bracketed[1]):
            yield squeezed(bracketed[1]), bare_unit(bracketed[2])
        if not _has_sign(title) and "/" not in bracketed[2]:
            yield squeezed(title), ""
        return
    # Whole first, since "repair_min" is the least repair time and not one in minutes.
    if not _has_sign(title):
        yield squeezed(title), ""
    for gap in reversed(list(_GAP.finditer(title))):
        name = title[: gap.start()]
        unit = bare_unit(title[gap.end() :].replace("_", " "))
        # In machine safety, MTTF_D is the time to a dangerous failure, and not one in days.
        if not _has_sign(name) and (squeezed(name), unit.lower()) != ("mttf", "d"):
            spellings = (unit, unit.removeprefix("/").strip())
            yield from ((squeezed(name), each) for each in spellings if is_unit(each))


def _has_sign(text: str) -> bool:
    """Whether the text has a sign that belongs to a unit, and that squeezing would lose."""
    return any(c in "%‰°" or unicodedata.category(c) == "Sc" for c in text)
