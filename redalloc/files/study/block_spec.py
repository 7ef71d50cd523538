"""The keys of a block, as pydantic models."""

from typing import Annotated, Any, Literal

from redalloc.files.problems import Mistake, shown
from redalloc.files.study import scalars
from redalloc.files.study.fields import (
    OR_NONE,
    OR_NUMBER,
    OR_ONE,
    Flag,
    Money,
    Name,
    Section,
    Share,
    Text,
    Time,
    intervals_of,
    read_by,
    shared,
    whole,
    word,
)
from redalloc.model.limits import MAX_UNITS

Count = Annotated[int, whole(0, MAX_UNITS)]
PositiveCount = Annotated[int, whole(1, MAX_UNITS)]

_RUNNING = {"anyOf": [{"type": "integer", "minimum": 1, "maximum": MAX_UNITS}, {"const": "demand"}]}


def _read_running(value: Any, _: str) -> int | str:
    if not (isinstance(value, str) and value[:1].isalpha()):
        return scalars.read_whole(value, 1, MAX_UNITS)
    if value.lower() != "demand":
        raise Mistake(f'expected a whole number or "demand"; found {shown(value)}.')
    return "demand"


class SpanSpec(Section):
    min: Count | None = None
    max: Count


class StandbySpec(Section):
    running: Annotated[int | Literal["demand"], read_by(_read_running, _RUNNING)] | None = None
    dormancy: Share = 0.0
    start_failure: Share = 0.0
    start_time: Time = 0.0
    backs_up: Annotated[Any, read_by(lambda value, _: value, shared("BackedUp"))] = None


class MaintenanceSpec(Section):
    interval: Annotated[tuple[float | None, ...], intervals_of("PM")]
    clock: Annotated[Any, word(("age", "calendar"))] = "age"
    stagger: Flag = False
    only_if_redundant: Flag = False
    first: Annotated[Time | None, OR_NONE] = None
    reset_by_repair: Flag | None = None


class ProofTestSpec(Section):
    interval: Annotated[tuple[float | None, ...], intervals_of("test")]
    cost: Money = 0.0
    stagger: Flag = False
    coverage: Share = 1.0


class BlockSpec(Section):
    units: dict[Name, Count] | None = None
    choose: Annotated[list[Name], OR_ONE] | None = None
    count: Annotated[SpanSpec, OR_NUMBER] | None = None
    mix: Flag = True
    need: PositiveCount = 1
    standby: Annotated[StandbySpec | None, OR_NONE] = None
    pm: Annotated[MaintenanceSpec | None, OR_NONE] = None
    test: Annotated[ProofTestSpec | None, OR_NONE] = None
    area: Text | None = None
    description: Text | None = None
