"""Telling currencies apart. None is ever converted."""

import re

from redalloc.files.units import fold

_SIGNS = {
    "EUR": "€ euro euros",
    "USD": "us$ u$",
    "BRL": "r$ reais",
    "GBP": "£",
    "INR": "₹ rs",
    "CHF": "fr sfr",
    "PLN": "zł",
    "CZK": "kc",
    "KRW": "₩",
    "RUB": "₽",
    "TRY": "₺",
    "AUD": "a$ au$",
    "CAD": "c$ ca$",
    "$": "",
    "¥": "",
    "kr": "",
}
_CODES = "JPY CNY SEK NOK DKK MXN ARS CLP COP ZAR NZD SGD HKD AED SAR HUF RON IDR MYR"
_NAMES = {fold(word): name for name, signs in _SIGNS.items() for word in (name, *signs.split())}
_NAMES |= {code.lower(): code for code in _CODES.split()}
# A sign that several currencies share agrees with any of them.
_SHARED = {
    "$": {"USD", "BRL", "AUD", "CAD", "MXN", "ARS", "CLP", "COP", "NZD", "SGD", "HKD"},
    "¥": {"JPY", "CNY"},
    "kr": {"SEK", "NOK", "DKK"},
}


def currency(text: str) -> str | None:
    """Return the usual name of a currency's sign or code, or None if it is not one."""
    return _NAMES.get(re.sub(r"\.$", "", fold(text)))


def agree(a: str, b: str) -> bool:
    return a == b or a in _SHARED.get(b, ()) or b in _SHARED.get(a, ())
