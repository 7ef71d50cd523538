"""The result document of `optimize`, as docs/results.md describes it. Keys are only ever added.

So a search that an earlier release saved lacks `time_short`, and the later terms of `cost_split`.
"""

from typing import Any, NotRequired, TypedDict

from redalloc.files.results.documents import DesignJson, Measures, Result, Sampled
from redalloc.model.measures import EstimateJson, exact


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


def baseline_figures(baseline: BaselineJson) -> dict[str, Any]:
    """Return a baseline's measures and all its attributes by name, as a front entry has them."""
    attributes = {name: exact(value).to_dict() for name, value in baseline["attributes"].items()}
    return {**baseline, **attributes}
