"""The result document of `fault-tree`: see docs/fault-trees.md. Keys are only ever added."""

from typing import Any, NotRequired, TypedDict

from redalloc.files.results.documents import Result, Spread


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
