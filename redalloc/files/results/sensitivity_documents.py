"""The tornado of `simulate`, and the check of `choose --samples`. See docs/uncertainty.md."""

from typing import TypedDict

from redalloc.files.results.comparison_document import DifferenceJson
from redalloc.model.measures import EstimateJson


class Effect(TypedDict):
    """What one changed input does, as differences from the design as it is."""

    measure: DifferenceJson
    cost: DifferenceJson


class TornadoBar(TypedDict):
    # Such as `compressor/rotor`, and `repair time`.
    subject: str
    input: str
    lower: Effect
    higher: Effect


class TornadoJson(TypedDict):
    # A shortfall, such as `lost_production`.
    measure: str
    # Each input is lowered and raised by this share of itself.
    swing: float
    method: str
    histories: int
    # How many inputs the plant has, of which `bars` were tried.
    inputs: int
    # Widest first.
    bars: list[TornadoBar]


class Percentiles(TypedDict):
    p05: float
    p50: float
    p95: float


class Contender(TypedDict):
    id: str
    # The shares of the samples in which it is the best, and meets the limits, target or budget.
    best: EstimateJson
    qualifies: float
    # Over the samples, by measure.
    spread: dict[str, Percentiles]


class RobustnessJson(TypedDict):
    chosen: str
    # What "best" means, in words.
    rule: str
    samples: int
    # The chosen design's `best`.
    stays_best: EstimateJson
    # The share of the samples in which no design here qualifies.
    none_qualifies: float
    # The share in which the two halves of the histories disagree on the best.
    unsettled: float
    # The chosen design and its neighbours, cheapest first.
    designs: list[Contender]
    warnings: list[str]
