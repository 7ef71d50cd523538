"""The result document of `simulate`, as docs/results.md describes it. Keys are only ever added."""

from typing import Any, NotRequired, TypedDict

from redalloc.files.results.documents import (
    DesignJson,
    Histogram,
    Measures,
    Result,
    Sampled,
    Spread,
)
from redalloc.model.measures import EstimateJson


class CurvePoint(TypedDict):
    time: float
    availability: EstimateJson
    unavailability: EstimateJson
    mean_availability: EstimateJson
    reliability: EstimateJson
    unreliability: EstimateJson


class BlockDowntime(TypedDict):
    share: float
    unavailability: EstimateJson
    causes: dict[str, float]


class ComponentJobs(TypedDict):
    units: int
    failures: EstimateJson
    pms: EstimateJson


class SpareUse(TypedDict):
    """The last two are None if no part was used."""

    used: EstimateJson
    fill_rate: EstimateJson | None
    mean_wait: EstimateJson | None


class TradeUse(TypedDict):
    # None without crews.
    utilisation: EstimateJson | None
    # None if no repair began.
    mean_wait: EstimateJson | None


class MissionSpread(TypedDict):
    p10: float
    p50: float
    p90: float
    histories: int
    histogram: Histogram


class BlockLoss(TypedDict):
    """What one block loses, without its part of the shutdowns. Those have None as their `block`."""

    block: str | None
    area: str | None
    share: EstimateJson
    # Shares of the whole, for the causes that have any.
    causes: dict[str, float]
    # As a share of the demand.
    lost_production: EstimateJson
    # Over the mission, not discounted. None if downtime has no price.
    cost: EstimateJson | None


class LossItem(TypedDict):
    """One mode of one block, under one cause. None stands for what does not apply."""

    area: str | None
    block: str | None
    part: str | None
    mode: str | None
    cause: str
    kind: str
    share: EstimateJson


class LossJson(TypedDict):
    """Shares of the lost production. Each split adds up to 1, or is empty if it is not known."""

    areas: dict[str, float]
    blocks: dict[str, float]
    parts: dict[str, float]
    modes: dict[str, float]
    causes: dict[str, float]
    kinds: dict[str, float]
    # The six above, under the same keys.
    estimates: dict[str, dict[str, EstimateJson]]
    ranking: list[BlockLoss]
    items: list[LossItem]
    method: str
    histories: int


class Year(TypedDict):
    """The last may be short. Production is None where it is not known."""

    year: int
    start: float
    end: float
    availability: EstimateJson
    production: EstimateJson | None
    unavailability: EstimateJson
    lost_production: EstimateJson | None


class ProductionStep(TypedDict):
    """Means from `start` to `end`."""

    start: float
    end: float
    production: EstimateJson
    lost_production: EstimateJson


class UnitTimeline(TypedDict):
    name: str
    block: str
    component: str
    # Each is [start, end, state].
    spells: list[list[Any]]
    # For a unit with several modes: [time, mode], for each stop that a failure began.
    failures: NotRequired[list[list[Any]]]


class BufferTimeline(TypedDict):
    name: str
    # Each is [time, share of full]. The level is linear between them.
    levels: list[list[float]]


class Timeline(TypedDict):
    end: float
    units: list[UnitTimeline]
    outages: list[list[float]]
    # Each is [start, end, name].
    shutdowns: NotRequired[list[list[Any]]]
    buffers: NotRequired[list[BufferTimeline]]


class Precision(TypedDict):
    target: float
    achieved: float
    stopped_by: str


class Sampling(TypedDict):
    effective_sample_size: float
    gain: float | None
    largest_share: float


class SimulationDocument(Result, Measures):
    method: str
    histories: int
    design: DesignJson
    mean_time_between_outages: EstimateJson | None
    mean_outage_length: EstimateJson | None
    curve: list[CurvePoint]
    crew_utilisation: EstimateJson | None
    mission_availability: MissionSpread | None
    # An attribute may have the name of one of these five, and an earlier release's result lacks
    # them. So read them with `added_in`.
    mean_time_to_failure: NotRequired[EstimateJson | None]
    mission_production: NotRequired[MissionSpread | None]
    loss: NotRequired[LossJson]
    years: NotRequired[list[Year]]
    production_curve: NotRequired[list[ProductionStep]]
    timeline: Timeline | None
    downtime: dict[str, BlockDowntime]
    components: dict[str, ComponentJobs]
    spares: NotRequired[dict[str, SpareUse]]
    trades: NotRequired[dict[str, TradeUse]]
    sampling: NotRequired[Sampling]
    sampled: NotRequired[Sampled]
    precision: NotRequired[Precision]
    uncertainty: NotRequired[dict[str, Spread]]
    # A `TornadoJson` of sensitivity_documents.py. Read it with `added_in` too.
    tornado: NotRequired[dict[str, Any]]
    study: dict[str, Any]
