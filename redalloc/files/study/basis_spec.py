"""The keys of a study's basis, and of the texts that a result keeps beside its numbers."""

from typing import Annotated, Any

from redalloc.files.problems import Mistake, shown
from redalloc.files.study import scalars
from redalloc.files.study.fields import NAME_SCHEMA, Section, read_by, short_form

_LONGEST_CURRENCY = 16


def _read_prose(value: Any, _: str = "") -> str:
    if isinstance(value, dict):
        raise Mistake('expected text; found a mapping. Put text that holds ": " in quotes.')
    return "" if value is None else scalars.read_text(value)


def _read_assumptions(value: Any, _: str) -> tuple[str, ...]:
    if not isinstance(value, list):
        return tuple(filter(None, [_read_prose(value)]))
    return tuple(filter(None, scalars.read_each(value, _read_prose)))


def _read_currency(value: Any, _: str) -> str:
    text = _read_prose(value)
    if len(text) > _LONGEST_CURRENCY:
        raise Mistake(f'expected a short label, such as "EUR" or "k$"; found {shown(value)}.')
    return text


def _reason_alone(value: Any) -> Any:
    return value if isinstance(value, dict) else {"reason": value}


def codes_alone(value: Any) -> Any:
    """Accept a list of codes, or one, with no reasons."""
    if isinstance(value, dict):
        return value
    codes = value if isinstance(value, list) else [value] * bool(value)
    if any(isinstance(code, dict) for code in codes):
        raise Mistake('write each as "code: reason" on a line of its own, with no "-" before it.')
    return dict.fromkeys(scalars.read_each(codes, scalars.read_name), "")


_TEXTS = {"type": "array", "items": NAME_SCHEMA}
CODES_SCHEMA = {"anyOf": [NAME_SCHEMA, _TEXTS]}

Prose = Annotated[str, read_by(_read_prose, NAME_SCHEMA)]
Currency = Annotated[str, read_by(_read_currency, {"type": "string"})]
Assumptions = Annotated[tuple[str, ...], read_by(_read_assumptions, CODES_SCHEMA)]


class AcknowledgedSpec(Section):
    reason: Prose = ""
    warning: Prose = ""


Acknowledged = Annotated[
    AcknowledgedSpec, short_form(_reason_alone, {"type": ["string", "number", "null"]})
]
