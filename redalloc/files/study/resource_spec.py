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
    read_by,
    shared,
    short_form,
    whole,
)
from redalloc.files.study.laws import Law, read_certain_duration
from redalloc.model.limits import MAX_STOCK
from redalloc.model.resources import DAYS_IN_A_WEEK, HOURS_IN_A_DAY

_CLOCK = re.compile(r"(\d{1,2}):([0-5]\d)")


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


Spending = Annotated[float, number(scalars.RATE)]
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
    holding_cost: Spending = 0.0


class HoursSpec(Section):
    days: Annotated[int, whole(1, DAYS_IN_A_WEEK)] = DAYS_IN_A_WEEK
    start: _TimeOfDay = Field(0.0, alias="from")
    end: _TimeOfDay = Field(float(HOURS_IN_A_DAY), alias="to")


class TradeSpec(Section):
    crews: CrewCount = SpanSpec.model_construct(min=1, max=1)
    cost: Spending = 0.0
    call_out: Annotated[CertainDuration | None, OR_NONE] = None
    hours: Annotated[HoursSpec | None, OR_NONE] = None
