"""Units of time and of rate, in the spellings of English, Portuguese and German tables."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from redalloc.model.time_units import HOURS

_SPELLINGS = {
    "second": "s sec secs seg seconds segundo segundos sek sekunde sekunden",
    "minute": "min mins minutes minuto minutos minuten",
    "hour": "h hr hrs hs hours hora horas std stunde stunden betriebsstunden",
    "day": "d days dia dias tag tage tagen",
    "week": "w wk wks weeks semana semanas woche wochen",
    "month": "mo mos months mes meses monat monate monaten",
    "year": "y a yr yrs years annum ano anos jahr jahre jahren",
}
_NAMES = {word: name for name, words in _SPELLINGS.items() for word in (name, *words.split())}
_HOURS = {"second": Fraction(1, 3600), "minute": Fraction(1, 60)}
_HOURS |= {name: Fraction(hours) for name, hours in HOURS.items()}
_NAMED_RATES = {"fit": 10**9, "fits": 10**9, "fpmh": 10**6, "pmh": 10**6}
_MULTIPLES = {
    "thousand": 10**3,
    **dict.fromkeys(("million", "mio", "millionen", "milhao", "milhoes"), 10**6),
    **dict.fromkeys(("billion", "mrd", "milliarde", "bilhao"), 10**9),
}
_COUNTED = (
    r"(?:1|f|fail\.?|failures?|faults?|repairs?|events?|occ\.?|occurrences?"
    r"|falhas?|avarias?|reparos?|ausfalle|ausfaelle|ausfall)?"
)
_PER = re.compile(rf"{_COUNTED} ?(?:/|per |por |pro |je ) ?(.+)")
_INVERSE = re.compile(r"([a-z]+) ?\^?-1")
_SCALED = re.compile(r"[x*]? ?(?:10\^?|1?e)-0?(\d) ?(.+)")
_POWER_OF_TEN = re.compile(r"(?:10\^|1?e\+?)0?(\d) ?(.+)")
_ROUND_NUMBER = re.compile(r"(1(?:[,. ]?000){1,3}|100?) ?([a-z].*)")
# These words do not change a unit's length.
_QUALIFIERS = re.compile(r"^(operating|running) (?=h)|^calendar |(?<=horas) de operacao$")
_SUPERSCRIPTS = re.compile("[\u207b\u00b9\u00b2\u00b3\u2070\u2074-\u2079]+")


def fold(text: str) -> str:
    """Return the text in lower case, with single spaces and no accents or superscripts."""
    if text.isascii():
        return " ".join(text.lower().split())
    text = unicodedata.normalize("NFKD", _SUPERSCRIPTS.sub(r"^\g<0>", text)).casefold()
    plain = "".join(c for c in text if not unicodedata.combining(c))
    return " ".join(plain.replace("\u2212", "-").split())


def time_unit_name(text: str) -> str | None:
    return _NAMES.get(_QUALIFIERS.sub("", fold(text)).rstrip("."))


@lru_cache(maxsize=256)
def duration_factor(unit: str, time_unit: str) -> Fraction | None:
    """Return how many of `time_unit` make one `unit`, or None if that is no unit of time."""
    name = time_unit_name(unit)
    return _HOURS[name] / _HOURS[time_unit] if name else None


@lru_cache(maxsize=256)
def rate_factor(unit: str, time_unit: str) -> Fraction | None:
    """Return what a rate of one `unit` is per `time_unit`, or None if that is no unit of rate."""
    text, scale = fold(unit), 1
    if text in _NAMED_RATES:
        return _HOURS[time_unit] / _NAMED_RATES[text]
    if scaled := _SCALED.fullmatch(text):
        text, scale = scaled[2], 10 ** int(scaled[1])
    match = _PER.fullmatch(text) or _INVERSE.fullmatch(text)
    period = _period(match[1].strip("()"), time_unit) if match else None
    return 1 / (period * scale) if period else None


def _period(text: str, time_unit: str) -> Fraction | None:
    """Return the length of `h`, `million hours`, `10^6 h` or `1000 h`."""
    first, _, rest = text.removeprefix("1 ").partition(" ")
    count = 1
    if match := _POWER_OF_TEN.fullmatch(text):
        count, text = 10 ** int(match[1]), match[2]
    elif match := _ROUND_NUMBER.fullmatch(text):
        count, text = int(re.sub(r"\D", "", match[1])), match[2]
    elif first.rstrip(".") in _MULTIPLES:
        count, text = _MULTIPLES[first.rstrip(".")], rest.removeprefix("de ")
    length = duration_factor(text, time_unit)
    return length * count if length else None
