"""The types of a study's values: how pydantic reads each, and its form in the JSON Schema."""

from collections.abc import Callable, Collection
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, GetPydanticSchema, ValidationInfo
from pydantic_core import core_schema

from redalloc.files.problems import Mistake, shown
from redalloc.files.study import scalars
from redalloc.files.study.intervals import read_intervals
from redalloc.files.study.laws import Law, Number, read_duration, read_uncertain
from redalloc.files.study.scalars import Kind, is_none

Schema = dict[str, Any]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


def shared(name: str) -> Schema:
    """Stand for one of the definitions that `files.schema` adds."""
    return {"$shared": name}


def read_by(read: Callable[[Any, str], Any], schema: Schema) -> GetPydanticSchema:
    """Have `read(value, time_unit)` take the place of pydantic's own, laxer, conversion."""

    def validate(value: Any, info: ValidationInfo) -> Any:
        return read(value, (info.context or {})["time_unit"])

    return GetPydanticSchema(
        lambda *_: core_schema.with_info_plain_validator_function(validate),
        lambda *_: dict(schema),
    )


def number_schema(kind: Kind) -> Schema:
    schema: Schema = {"type": "number" if kind.dimension == "plain" else ["number", "string"]}
    for end, name in ((kind.low, "minimum"), (kind.high, "maximum")):
        if abs(end) != float("inf"):
            schema[f"exclusive{name.title()}" if end == kind.excluded else name] = end
    return schema


def number(kind: Kind) -> GetPydanticSchema:
    return read_by(lambda value, unit: scalars.read_number(value, kind, unit), number_schema(kind))


def uncertain(kind: Kind) -> GetPydanticSchema:
    schema = {"anyOf": [number_schema(kind), shared("Uncertain")]}
    return read_by(lambda value, unit: read_uncertain(value, kind, unit), schema)


def whole(low: int, high: int) -> GetPydanticSchema:
    schema = {"type": "integer", "minimum": low, "maximum": high}
    return read_by(lambda value, _: scalars.read_whole(value, low, high), schema)


def word(words: Collection[str]) -> GetPydanticSchema:
    return read_by(lambda value, _: scalars.read_word(value, words), {"enum": list(words)})


def intervals_of(event: str) -> GetPydanticSchema:
    return read_by(lambda value, unit: read_intervals(value, unit, event), shared("Intervals"))


def short_form(expand: Callable[[Any], Any], schema: Schema) -> GetPydanticSchema:
    """Accept a short form too, such as `crews: 2`, which `expand` turns into the long one."""
    return GetPydanticSchema(
        lambda source, handler: core_schema.no_info_before_validator_function(
            expand, handler(source)
        ),
        lambda inner, handler: {"anyOf": [dict(schema), handler(inner)]},
    )


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | dict) else [value]


def _as_span(value: Any) -> Any:
    if isinstance(value, list):
        raise Mistake(f"expected a number or {{min: 1, max: 4}}; found {shown(value)}.")
    return value if isinstance(value, dict) else {"min": value, "max": value}


NAME_SCHEMA: Schema = {"type": ["string", "number"]}
OR_NONE = short_form(lambda value: None if is_none(value) else value, {"const": "none"})
# A section whose lines are all commented out is empty, which is no mistake.
OR_EMPTY = BeforeValidator(lambda value: {} if value == "" or is_none(value) else value)
OR_ONE = short_form(_as_list, NAME_SCHEMA)
OR_NUMBER = short_form(_as_span, {"type": "integer"})

Text = Annotated[str, read_by(lambda value, _: scalars.read_text(value), NAME_SCHEMA)]
Name = Annotated[str, read_by(lambda value, _: scalars.read_name(value), NAME_SCHEMA)]
Flag = Annotated[bool, read_by(lambda value, _: scalars.read_flag(value), {"type": "boolean"})]
Share = Annotated[float, number(scalars.SHARE)]
Money = Annotated[float, number(scalars.AMOUNT)]
Time = Annotated[float, number(scalars.TIME)]
PositiveTime = Annotated[float, number(scalars.POSITIVE_TIME)]
Duration = Annotated[Law, read_by(read_duration, shared("Duration"))]
Life = Annotated[Law, read_by(lambda v, unit: read_duration(v, unit, True), shared("Duration"))]
Amount = Annotated[Number, uncertain(scalars.AMOUNT)]
Restoration = Annotated[Number, uncertain(scalars.SHARE)]
MeanLife = Annotated[Number, uncertain(scalars.POSITIVE_TIME)]
