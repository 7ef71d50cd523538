"""What all result documents share, as docs/results.md describes them. Keys are only ever added."""

from collections.abc import Collection, Mapping
from typing import Any, NotRequired, TypedDict, cast

from redalloc.model.measures import EstimateJson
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


class Sampled(TypedDict):
    """The figures of an exact result that its method cannot give, and the sample that gave them."""

    figures: list[str]
    method: str
    histories: int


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
