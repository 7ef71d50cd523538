"""Splitting a column's title into a name and a unit: `MTTR (h)`, `mttr_h`, `rate per year`."""

import re
from collections.abc import Iterator

from redalloc.files.catalogue.columns import squeezed
from redalloc.files.catalogue.currencies import currency
from redalloc.files.study.scalars import unit_factor

_BRACKETED = re.compile(r"(.*?)[(\[{](.*)[)\]}][\s*:]*", re.S)
_GAP = re.compile(r"[\s_,:-]+|(?=[/%$€£])")
_WIDE_BRACKETS = str.maketrans("\uff08\uff09\uff3b\uff3d\u3010\u3011", "()[][]")
_COMMON_UNITS = ("kg", "g", "t", "lb", "lbs", "m2", "m3", "m3h", "l", "kw", "mw", "kva")


def readings(title: str) -> Iterator[tuple[str, str]]:
    """Yield each squeezed name and unit that the title may stand for, the likeliest first."""
    if bracketed := _BRACKETED.fullmatch(title.translate(_WIDE_BRACKETS)):
        yield squeezed(bracketed[1]), _without_in(bracketed[2])
        yield squeezed(title), ""
        return
    # Whole first, since "repair_min" is the least repair time and not one in minutes. A sign
    # that squeezing would lose belongs to the unit.
    if not re.search("[%$€£]", title):
        yield squeezed(title), ""
    for gap in reversed(list(_GAP.finditer(title))):
        name, unit = title[: gap.start()], _without_in(title[gap.end() :].replace("_", " "))
        # In machine safety, MTTF_D is the time to a dangerous failure, and not one in days.
        if "%" not in name and (squeezed(name), unit.lower()) != ("mttf", "d"):
            spellings = (unit, unit.removeprefix("/").strip())
            yield from ((squeezed(name), each) for each in spellings if is_unit(each))


def _without_in(unit: str) -> str:
    return re.sub(r"(?i)^(in|em) ", "", unit.strip())


def is_unit(text: str) -> bool:
    fits = (unit_factor(text, dimension, "hour") for dimension in ("time", "rate", "share"))
    return bool(text and (any(fits) or currency(text) or squeezed(text) in _COMMON_UNITS))
