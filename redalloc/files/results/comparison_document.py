"""The result document of `compare`, as docs/compare.md describes it. Keys are only ever added."""

from typing import Any, NotRequired, TypedDict

from redalloc.files.results.documents import DesignJson, Measures, Result, Sampled
from redalloc.model.measures import EstimateJson, exact


class DifferenceJson(TypedDict):
    """One figure of a case, less that of the case which it is set against."""

    amount: EstimateJson
    # The amount over the other case's figure, unless that is 0.
    share: float | None
    # Whether the amount is sampled, and its interval takes in 0.
    within_error: bool
    # Whether its error comes from pairs of histories on common random numbers.
    paired: bool


class CaseJson(Measures):
    """An attribute stands beside these only if its name is free."""

    name: str
    # In the terms of its own `study`.
    design: DesignJson
    attributes: dict[str, float]
    method: str
    histories: int
    sampled: NotRequired[Sampled]
    # From the first case, for each measure and each attribute that both have. Empty in the first.
    differences: dict[str, DifferenceJson]
    study: dict[str, Any]


class ComparisonDocument(Result):
    name: str
    # The first case's.
    mission: float
    time_unit: str
    # The measures and attributes that say something about these cases, in the order of the tables.
    measures: list[str]
    cases: list[CaseJson]


def case_figures(case: CaseJson) -> dict[str, Any]:
    """Return a case's measures and all its attributes by name, each as an estimate."""
    attributes = {name: exact(value).to_dict() for name, value in case["attributes"].items()}
    return {**case, **attributes}
