"""The keys of spares and trades, as pydantic models."""

import re
from typing import Annotated, Any

from pydantic import Field

from redalloc.files.problems import Mistake, shown
from redalloc.files.study import scalars
from redalloc.files.study.block_spec import SpanSpec
from redalloc.files.study.fields import (
    OR_NONE,
    OR_NUMBER,
    Money,
    Section,
    number,
    number_schema,
    read_by,
    shared,
    short_form,
    whole,
)
from redalloc.files.study.laws import Law, read_certain_duration
from redalloc.model.limits import MAX_STOCK
from redalloc.model.resources import DAYS_IN_A_WEEK, HOURS_IN_A_DAY

_CLOCK = re.compile(r"(\d{1,2}):([0-5]\d)")
_DAYS_SCHEMA = {"type": "integer", "minimum": 1, "maximum": DAYS_IN_A_WEEK}


def _unlimited(value: Any) -> Any:
    if isinstance(value, str) and value[:1].isalpha():
        try:
            scalars.read_word(value, ["unlimited"])
        except Mistake:
            forms = 'a number, {min: 1, max: 4} or "unlimited"'
            raise Mistake(f"expected {forms}; found {shown(value)}.") from None
        return None
    return value


def _read_time_of_day(value: Any, _: str) -> float:
    """Read hours after midnight, whatever the study's time unit."""
    expected = f'expected an hour from 0 to 24, such as 7, 7.5 or "7:30"; found {shown(value)}.'
    if isinstance(value, str) and (clock := _CLOCK.fullmatch(value.strip())):
        hour = int(clock[1]) + int(clock[2]) / 60
    else:
        try:
            hour = scalars.read_number(value, scalars.TIME, "hour")
        except Mistake:
            raise Mistake(expected) from None
    if hour > HOURS_IN_A_DAY:
        raise Mistake(expected)
    return hour


def _read_days(value: Any, _: str) -> int:
    try:
        return scalars.read_whole(value, 1, DAYS_IN_A_WEEK)
    except Mistake:
        expected = "expected a number of days from 1 to 7, such as 5 for Monday to Friday"
        raise Mistake(f"{expected}; found {shown(value)}.") from None


def _read_holding_cost(value: Any, time_unit: str) -> float:
    if isinstance(value, str) and "%" in value:
        expected = 'expected an amount of money, such as "5000 /year", and not a share of the price'
        raise Mistake(f"{expected}; found {shown(value)}.")
    return scalars.read_number(value, scalars.RATE, time_unit)


Spending = Annotated[float, number(scalars.RATE)]
_HoldingCost = Annotated[float, read_by(_read_holding_cost, number_schema(scalars.RATE))]
CertainDuration = Annotated[Law, read_by(read_certain_duration, shared("CertainDuration"))]
CrewCount = Annotated[
    Annotated[SpanSpec, OR_NUMBER] | None, short_form(_unlimited, {"const": "unlimited"})
]
_TimeOfDay = Annotated[float, read_by(_read_time_of_day, {"type": ["number", "string"]})]
_StockLevel = Annotated[int, whole(0, MAX_STOCK)]


class StockSpec(Section):
    min: _StockLevel = 0
    max: _StockLevel


class SpareSpec(Section):
    stock: Annotated[StockSpec, OR_NUMBER] = StockSpec.model_construct(max=0)
    lead_time: CertainDuration
    price: Money = 0.0
    holding_cost: _HoldingCost = 0.0


class HoursSpec(Section):
    days: Annotated[int, read_by(_read_days, _DAYS_SCHEMA)] = DAYS_IN_A_WEEK
    from_: _TimeOfDay = Field(0.0, alias="from")
    to: _TimeOfDay = float(HOURS_IN_A_DAY)


class TradeSpec(Section):
    crews: CrewCount = SpanSpec.model_construct(min=1, max=1)
    cost: Spending = 0.0
    call_out: Annotated[CertainDuration | None, OR_NONE] = None
    hours: Annotated[HoursSpec | None, OR_NONE] = None
