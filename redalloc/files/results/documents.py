"""The result documents, as docs/results.md describes them. Keys are only ever added.

So a search that an earlier release saved lacks `time_short`, and the later terms of `cost_split`.
"""

from collections.abc import Collection, Mapping
from typing import Any, NotRequired, TypedDict, cast

from redalloc.model.measures import EstimateJson, exact
from redalloc.version import __version__

FORMAT = 1


class DesignJson(TypedDict):
    """Each decision's value stands at its `path`: a block's below that block's name."""

    crews: int
    # Each shutdown's interval, or None for never.
    shutdowns: NotRequired[dict[str, float | None]]
    # How long each buffer holds.
    buffers: NotRequired[dict[str, float]]
    stock: NotRequired[dict[str, int]]
    # Each trade's crews.
    trades: NotRequired[dict[str, int]]
    alternative: NotRequired[str]
    blocks: dict[str, dict[str, Any]]


class Measures(TypedDict):
    """Each attribute stands beside these, under its own name."""

    availability: EstimateJson
    reliability: EstimateJson
    production: EstimateJson
    unavailability: EstimateJson
    unreliability: EstimateJson
    lost_production: EstimateJson
    outages: EstimateJson
    failures: EstimateJson
    cost: EstimateJson
    time_short: EstimateJson
    acquisition: EstimateJson
    cost_split: dict[str, EstimateJson]


class Heading(TypedDict):
    format: int
    kind: str
    version: str
    seed: int


class Result(Heading):
    seconds: float
    warnings: list[str]
    notes: list[str]


class Histogram(TypedDict):
    edges: list[float]
    counts: list[int]


class Driver(TypedDict):
    parameter: str
    correlation: float
    share: float
    truncated: float


class Spread(TypedDict):
    """One measure over the draws of the uncertain parameters."""

    mean: float
    sd: float
    p05: float
    p50: float
    p95: float
    se: float
    noise_sd: float
    samples: int
    histogram: Histogram
    drivers: list[Driver]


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


class Sampled(TypedDict):
    """The figures of an exact result that its method cannot give, and the sample that gave them."""

    figures: list[str]
    method: str
    histories: int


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


class MissedLimit(TypedDict):
    name: str
    limit: str


class LossShares(TypedDict):
    """Shares of a design's lost production, from a short sample. With `shutdowns` they make 1."""

    # Each block's own, largest first, less those that lost nothing.
    blocks: dict[str, float]
    shutdowns: float
    # About the largest standard error of any.
    error: float
    method: str
    histories: int


class FrontEntry(DesignJson, Measures):
    id: str
    stage: str
    method: str
    histories: int
    knee: bool
    tied: list[str]
    marginal: list[str]
    # With nothing stopped. Only in a study with a demand.
    meets_demand: NotRequired[bool]
    # Likewise, if they are known. Read it with `added_in`.
    loss_shares: NotRequired[LossShares]
    sampled: NotRequired[Sampled]
    # Only for the design that comes nearest to limits that none meets.
    missed: NotRequired[list[MissedLimit]]


class Advantage(TypedDict):
    """What a front design has over another design in one measure, being no worse in the others."""

    # The front design's id.
    design: str
    # One in which less is better: `cost`, an attribute, or a shortfall such as `unavailability`.
    measure: str
    # The other design's figure less the front design's. Negative where the other one is better.
    amount: EstimateJson
    # The amount over the figure of the baseline or, in `loses_by`, of the front design, unless 0.
    share: float | None
    # Whether the amount is sampled, and its interval takes in 0.
    within_error: bool
    # The measures in which the front design is no worse only within their error.
    marginal: list[str]
    # The measures compared of which either design has only a bound, since no history saw any.
    bounds: list[str]


class Loss(Advantage):
    # The id of the alternative's own design that comes nearest to the front.
    nearest: str


# A run of neighbours on the front, cheapest first: the ids at its ends, and how many it holds.
Stretch = TypedDict("Stretch", {"from": str, "to": str, "designs": int})


class AlternativeJson(TypedDict):
    name: str
    designs: int
    evaluated: int
    # The ids of its own front, cheapest first. Their figures are in the archive.
    front: list[str]
    wins: list[Stretch]
    # None if it wins somewhere, or has no front.
    loses_by: Loss | None
    # If none of its designs meets the limits: the one that comes nearest.
    nearest: FrontEntry | None


class BaselineJson(Measures):
    """A fixed study beside the front. An attribute stands beside these only if its name is free."""

    name: str
    # In the terms of its own `study`, whose blocks need not be the search's.
    design: DesignJson
    attributes: dict[str, float]
    # One value for each column of the archive's `pricing`.
    pricing: dict[str, float]
    method: str
    histories: int
    sampled: NotRequired[Sampled]
    # Whether it meets the search's limits, and those that it does not.
    feasible: bool
    missed: list[MissedLimit]
    # With nothing stopped. True without a demand.
    meets_demand: bool
    loss_shares: NotRequired[LossShares]
    # The cheapest front design that is at least as good, or None if none is.
    saves: Advantage | None
    # The best front design that costs no more, or None if all cost more.
    gains: Advantage | None
    # The ids of the front designs that it dominates, if it is feasible.
    beats: list[str]
    study: dict[str, Any]


class GenerationJson(TypedDict):
    generation: int
    evaluated: int
    new: int
    cache_hits: int
    hypervolume: float
    front: list[str]


class ArchivedBlock(TypedDict):
    options: list[dict[str, Any]]
    choice: list[int]
    downtime: list[float | None]


class ArchiveJson(TypedDict):
    """Every design evaluated, by column. Each shared decision's column stands at its `path`."""

    id: list[str]
    crews: list[int]
    shutdowns: NotRequired[dict[str, list[float | None]]]
    buffers: NotRequired[dict[str, list[float]]]
    stock: NotRequired[dict[str, list[int]]]
    trades: NotRequired[dict[str, list[int]]]
    # With several, the columns of what a design's own lacks are null. See `alternatives.py`.
    alternative: NotRequired[list[str]]
    meets_demand: NotRequired[list[bool]]
    feasible: list[bool]
    generation: list[int]
    stage: list[str]
    method: list[str]
    histories: list[int]
    blocks: dict[str, ArchivedBlock]
    measures: dict[str, dict[str, list[float]]]
    attributes: dict[str, list[float]]
    cost_split: dict[str, list[float]]
    pricing: dict[str, list[float]]


class SearchDocument(Result):
    designs: int
    evaluated: int
    simulated: int
    cache_hits: int
    histories: int
    objectives: list[str]
    exact: bool
    partial: bool
    stopped_by: str
    # To which the front was thinned, or 0. Earlier releases did not write it.
    spacing: NotRequired[float]
    knee: str | None
    nearest: FrontEntry | None
    front: list[FrontEntry]
    generations: list[GenerationJson]
    # Each only where the search has any.
    alternatives: NotRequired[list[AlternativeJson]]
    baselines: NotRequired[list[BaselineJson]]
    study: dict[str, Any]
    # In result.json only.
    archive: NotRequired[ArchiveJson]


class CutSet(TypedDict):
    events: list[str]
    probability: float | None


class TopAtTime(TypedDict):
    time: float
    probability: float


class FaultTreeDocument(Result):
    name: str
    top: str | None
    mission: float
    time_unit: str
    events: int
    # None, as in each cut set, if a basic event has no probability.
    probability: float | None
    cut_set_count: NotRequired[int | None]
    cut_sets_by_order: NotRequired[dict[str, int]]
    single_points_of_failure: NotRequired[list[str]]
    cut_sets: NotRequired[list[CutSet]]
    # By event, then by measure.
    importance: NotRequired[dict[str, dict[str, float | None]]]
    curve: NotRequired[list[TopAtTime]]
    uncertainty: NotRequired[dict[str, Spread]]
    # None for Open-PSA files, which have their names and, in result.json, their texts instead.
    study: dict[str, Any] | None
    files: NotRequired[list[str]]
    sources: NotRequired[list[str]]


def heading(kind: str, seed: int) -> Heading:
    return {"format": FORMAT, "kind": kind, "version": __version__, "seed": seed}


def sampled_in(document: Mapping[str, Any]) -> Sampled | None:
    """Return the key `sampled`, unless it is missing or an attribute has that name."""
    found = document.get("sampled", {})
    return cast(Sampled, found) if "figures" in found else None


def free_key(key: str, attributes: Collection[str]) -> str:
    """Return where a figure stands whose name is not reserved: an attribute keeps its own key."""
    while key in attributes:
        key += "_"
    return key


def added_in(document: Mapping[str, Any], key: str, attributes: Collection[str]) -> Any:
    """Return such a figure, or None if the document is older than it."""
    return document.get(free_key(key, attributes))


def estimate_in(figures: Mapping[str, object], name: str) -> EstimateJson:
    """Return a measure or an attribute whose name is known only at run time."""
    return cast(EstimateJson, figures[name])


def baseline_figures(baseline: BaselineJson) -> dict[str, Any]:
    """Return a baseline's measures and all its attributes by name, as a front entry has them."""
    attributes = {name: exact(value).to_dict() for name, value in baseline["attributes"].items()}
    return {**baseline, **attributes}
