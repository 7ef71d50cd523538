"""The keys of a study file, as pydantic models. The JSON Schema is generated from them."""

# pydantic copies a mutable default for each model.
# ruff: noqa: RUF012

from typing import Annotated, Any

from redalloc.files.problems import Mistake, shown
from redalloc.files.reading_limits import MAX_GENERATIONS, MAX_POPULATION
from redalloc.files.study import fields, scalars
from redalloc.files.study.basis_spec import (
    CODES_SCHEMA,
    Acknowledged,
    Assumptions,
    Currency,
    Prose,
    codes_alone,
)
from redalloc.files.study.block_spec import BlockSpec
from redalloc.files.study.fields import (
    OR_EMPTY,
    OR_NONE,
    OR_ONE,
    Amount,
    Duration,
    Flag,
    Life,
    MeanLife,
    Money,
    Name,
    PositiveTime,
    Restoration,
    Section,
    Share,
    Text,
    Time,
    intervals_of,
    number,
    read_by,
    shared,
    short_form,
    uncertain,
    whole,
    word,
)
from redalloc.files.study.intervals import read_holds
from redalloc.files.study.laws import Number
from redalloc.files.study.resource_spec import (
    CertainDuration,
    CrewCount,
    SpareSpec,
    Spending,
    TradeSpec,
)
from redalloc.files.study.scalars import Kind, is_none
from redalloc.files.units import time_unit_name
from redalloc.model.components import OTHERS
from redalloc.model.limits import MAX_HISTORIES, MAX_MODES_IN_A_UNIT, MAX_SEED
from redalloc.model.measures import METHODS
from redalloc.model.study import Search, Simulation
from redalloc.model.time_units import HOURS

FORMAT = 1

# What each of a component's own numbers measures.
COMPONENT_NUMBERS = {
    **dict.fromkeys(("mtbf", "mttf"), scalars.POSITIVE_TIME),
    "failure_rate": scalars.RATE,
    "reliability": Kind("share", high=1, excluded=0),
    "failure_probability": scalars.SHARE_BELOW_ONE,
    "mttr": scalars.TIME,
    **dict.fromkeys(("price", "repair_cost", "pm_cost", "capacity"), scalars.AMOUNT),
    **dict.fromkeys(("repair_restoration", "pm_restoration"), scalars.SHARE),
    "beta_factor": scalars.SHARE_BELOW_ONE,
}

Bound = Annotated[float, number(Kind("share", low=float("-inf")))]
Generations = Annotated[int, whole(1, MAX_GENERATIONS)]


def read_time_unit(value: Any) -> str:
    name = time_unit_name(value) if isinstance(value, str) else None
    return scalars.read_word(name if name in HOURS else value, HOURS)


def _read_seconds(value: Any, _: str) -> float:
    """Read computing time, where a bare number is in seconds whatever the study's unit."""
    return scalars.read_number(value, scalars.POSITIVE_TIME, "second")


def _one_unit(value: Any) -> Any:
    if isinstance(value, list) or value in (None, ""):
        forms = "a component's name, {units: {pump: 2}} or {choose: [a, b], count: 2}"
        raise Mistake(f"expected {forms}; found {shown(value)}.")
    return value if isinstance(value, dict) else {"units": {scalars.read_name(value): 1}}


def _read_trade(value: Any, _: str) -> str:
    return OTHERS if is_none(value) else scalars.read_name(value)


class ModeSpec(Section):
    life: Annotated[Life | None, OR_NONE] = None
    mtbf: MeanLife | None = None
    mttf: MeanLife | None = None
    failure_rate: Annotated[Number, uncertain(COMPONENT_NUMBERS["failure_rate"])] | None = None
    reliability: Annotated[Number, uncertain(COMPONENT_NUMBERS["reliability"])] | None = None
    failure_probability: Annotated[Number, uncertain(scalars.SHARE_BELOW_ONE)] | None = None
    repair: Annotated[Duration | None, OR_NONE] = None
    mttr: Annotated[Annotated[Number, uncertain(scalars.TIME)] | None, OR_NONE] = None
    delay: Annotated[Duration | None, OR_NONE] = None
    repair_cost: Amount = Number(0.0)
    repair_restoration: Restoration = Number(1.0)
    beta_factor: Annotated[Number, uncertain(scalars.SHARE_BELOW_ONE)] = Number(0.0)
    beta_scope: Annotated[Any, word(("block", "system"))] = "block"
    hidden: Flag = False
    trade: Annotated[str, read_by(_read_trade, fields.NAME_SCHEMA)] | None = None
    spare: Annotated[Name | None, OR_NONE] = None
    source: Prose = ""
    note: Prose = ""


class ComponentSpec(ModeSpec):
    price: Amount = Number(0.0)
    capacity: Annotated[Amount | None, OR_NONE] = None
    pm_duration: Annotated[Duration | None, OR_NONE] = None
    pm_cost: Amount = Number(0.0)
    pm_restoration: Restoration = Number(1.0)
    initial_age: Time = 0.0
    max_units: Annotated[Annotated[int, whole(0, 10**9)] | None, OR_NONE] = None
    attributes: Annotated[dict[Name, Annotated[float, number(scalars.SIGNED)]], OR_EMPTY] = {}
    modes: Annotated[dict[Name, ModeSpec], OR_EMPTY] = {}
    parts: Annotated[dict[Name, Annotated[int, whole(0, MAX_MODES_IN_A_UNIT)]], OR_EMPTY] = {}


class ShutdownSpec(Section):
    interval: Annotated[tuple[float | None, ...], intervals_of("shutdown")]
    duration: CertainDuration
    first: Annotated[Time | None, OR_NONE] = None
    cost: Money = 0.0
    restoration: Share = 1.0


class BufferSpec(Section):
    holds: Annotated[tuple[float, ...], read_by(read_holds, shared("Holds"))]
    # Above 1, it fills faster than it drains.
    refill: Annotated[float, number(Kind("share"))]
    price: Spending = 0.0


class FaultTreeSpec(Section):
    top: Name
    gates: Annotated[
        dict[Name, Annotated[Any, read_by(lambda v, _: v, shared("Gate"))]], OR_EMPTY
    ] = {}


class CostsSpec(Section):
    crew: Spending = 0.0
    downtime: Spending = 0.0
    discount_rate: Share = 0.0


class LimitSpec(Section):
    min: Bound | None = None
    max: Bound | None = None


class SimulationSpec(Section):
    histories: Annotated[int, whole(1, MAX_HISTORIES)] = Simulation.histories
    seed: Annotated[int, whole(0, MAX_SEED)] = Simulation.seed
    method: Annotated[str, word(METHODS)] = Simulation.method


class SearchSpec(Section):
    algorithm: Annotated[Any, word(("nsga2", "exhaustive"))] = Search.algorithm
    population: Annotated[int, whole(2, MAX_POPULATION)] = Search.population
    generations: Generations = Search.generations
    warm_start: Flag = Search.warm_start
    patience: Annotated[Generations | None, OR_NONE] = None
    time_limit: Annotated[
        Annotated[float, read_by(_read_seconds, fields.number_schema(scalars.POSITIVE_TIME))]
        | None,
        OR_NONE,
    ] = None
    spacing: Annotated[Share | None, OR_NONE] = None
    rel_error: Annotated[
        Annotated[float, number(Kind("share", high=1, excluded=0))] | None, OR_NONE
    ] = None


class StudySpec(Section):
    format: Annotated[int, whole(1, FORMAT)] = FORMAT
    name: Text | None = None
    time_unit: Annotated[str, read_by(lambda v, _: read_time_unit(v), {"enum": [*HOURS]})] = "hour"
    mission: PositiveTime | None = None
    age_while_down: Flag = True
    demand: Annotated[Annotated[float, number(scalars.POSITIVE)] | None, OR_NONE] = None
    catalogue: Text | None = None
    columns: Annotated[dict[Text, Text | None], OR_EMPTY] = {}
    components: Annotated[dict[Name, ComponentSpec], OR_EMPTY] = {}
    blocks: Annotated[
        dict[Name, Annotated[BlockSpec, short_form(_one_unit, fields.NAME_SCHEMA)]], OR_EMPTY
    ] = {}
    structure: Annotated[Any, read_by(lambda v, _: v, shared("Structure"))] = None
    fault_tree: Annotated[FaultTreeSpec | None, OR_NONE] = None
    buffers: Annotated[dict[Name, BufferSpec], OR_EMPTY] = {}
    shutdowns: Annotated[dict[Name, ShutdownSpec], OR_EMPTY] = {}
    spares: Annotated[dict[Name, SpareSpec], OR_EMPTY] = {}
    trades: Annotated[dict[Name, Annotated[TradeSpec, OR_EMPTY]], OR_EMPTY] = {}
    crews: CrewCount = None
    costs: Annotated[CostsSpec, OR_EMPTY] = CostsSpec.model_construct()
    objectives: Annotated[list[Name], OR_ONE] = ["availability", "cost"]
    limits: Annotated[dict[Name, LimitSpec], OR_EMPTY] = {}
    simulation: Annotated[SimulationSpec, OR_EMPTY] = SimulationSpec.model_construct()
    search: Annotated[SearchSpec, OR_EMPTY] = SearchSpec.model_construct()
    project: Prose = ""
    revision: Prose = ""
    author: Prose = ""
    currency: Currency = ""
    assumptions: Assumptions = ()
    acknowledged: Annotated[dict[Name, Acknowledged], short_form(codes_alone, CODES_SCHEMA)] = {}
    as_typed: Annotated[dict[Text, list[Text]], OR_EMPTY] = {}
    # For the schema and for suggestions. `alternatives.py` has taken it out of the tree by now.
    alternatives: dict[Name, dict[str, Any] | None] | None = None
