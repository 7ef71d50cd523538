"""The tables and phrases of a comparison, as the terminal and the page both show them."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from redalloc.files.results.comparison_document import (
    CaseJson,
    ComparisonDocument,
    DifferenceJson,
    case_figures,
)
from redalloc.files.results.documents import sampled_in
from redalloc.model.measures import SHORTFALLS, EstimateJson
from redalloc.model.time_units import HOURS
from redalloc.report.basis import currency_of
from redalloc.report.differences import format_change, format_difference
from redalloc.report.durations import scaled_json
from redalloc.report.numbers import format_count, format_estimate, format_measure
from redalloc.report.quantities import METHOD_TITLES, title

# An attribute is only `higher` or `lower`, since either may be wanted.
Verdict = Literal["better", "worse", "higher", "lower", "the same", "within the error"]

DOWNTIME = "Downtime a year (h)"
# Each is said by its share, or by the downtime.
_REPEATED = ("unavailability", "lost_production")


class Gap(NamedTuple):
    """A difference from the first case, in words."""

    amount: str
    change: str
    verdict: Verdict


class Row(NamedTuple):
    title: str
    # One for each case.
    figures: list[str]
    # One for each case but the first.
    gaps: list[Gap]


def rows(document: ComparisonDocument) -> list[Row]:
    cases = document["cases"]
    found = []
    for name in document["measures"]:
        if name == "unavailability":
            found.append(_downtime_row(cases))
        elif name not in _REPEATED and not _repeats_outages(name, cases):
            found.append(_row(name, cases, currency_of(document)))
    return found


def method_words(case: CaseJson) -> str:
    if sampled := sampled_in(case):
        histories = format_count(sampled["histories"])
        return f"{METHOD_TITLES[case['method']]}, with reliability from {histories} histories"
    histories = f", {format_count(case['histories'])} histories" * bool(case["histories"])
    return METHOD_TITLES[case["method"]] + histories


def error_words(document: ComparisonDocument) -> str:
    """Say what the differences' errors are."""
    gaps = [gap for case in document["cases"] for gap in case["differences"].values()]
    words = "A difference in a percentage is in percentage points (pp)."
    if any(gap["paired"] for gap in gaps):
        return (
            "Errors are 95% intervals. The cases meet the same luck, so a difference can be far "
            f"more precise than the figures themselves. {words}"
        )
    if any(gap["amount"]["se"] for gap in gaps):
        return f"Errors are 95% intervals. {words}"
    return f"Every figure is exact. {words}"


def verdict(name: str, difference: DifferenceJson, is_attribute: bool = False) -> Verdict:
    mean = difference["amount"]["mean"]
    if difference["within_error"]:
        return "within the error"
    if not mean:
        return "the same"
    if is_attribute:
        return "higher" if mean > 0 else "lower"
    return "better" if (mean > 0) == (name in SHORTFALLS) else "worse"


def yearly_hours(unavailability: EstimateJson) -> EstimateJson:
    return scaled_json(unavailability, HOURS["year"])


def _repeats_outages(name: str, cases: list[CaseJson]) -> bool:
    return name == "failures" and all(x["failures"]["mean"] == x["outages"]["mean"] for x in cases)


def _row(name: str, cases: list[CaseJson], currency: str) -> Row:
    attributes = cases[0]["attributes"]
    figures: list[Mapping[str, Any]] = [case_figures(case) for case in cases]
    gaps = [
        Gap(
            format_difference(difference["amount"], in_points=name in SHORTFALLS),
            format_change(name, difference),
            verdict(name, difference, name in attributes),
        )
        for difference in (case["differences"][name] for case in cases[1:])
    ]
    return Row(
        title(name, attributes, currency), [format_measure(name, each) for each in figures], gaps
    )


def _downtime_row(cases: list[CaseJson]) -> Row:
    name = "unavailability"
    gaps = [
        Gap(
            format_difference(yearly_hours(difference["amount"])),
            format_change(name, difference),
            verdict(name, difference),
        )
        for difference in (case["differences"][name] for case in cases[1:])
    ]
    return Row(DOWNTIME, [format_estimate(yearly_hours(x["unavailability"])) for x in cases], gaps)
