"""A tornado in words, as the terminal and the page both show it."""

from typing import NamedTuple

from redalloc.files.results.sensitivity_documents import Effect, TornadoBar, TornadoJson
from redalloc.model.measures import EstimateJson
from redalloc.model.time_units import HOURS
from redalloc.report.differences import format_difference
from redalloc.report.durations import scaled_json
from redalloc.report.numbers import format_count

Table = tuple[list[str], list[list[str]]]


class Scale(NamedTuple):
    """How a reader would have a measure's changes."""

    title: str
    unit: str
    factor: float


SCALES = {
    "lost_production": Scale("Lost production", "percentage points", 100),
    "unavailability": Scale("Downtime", "hours a year", HOURS["year"]),
    "unreliability": Scale("Unreliability", "percentage points", 100),
}


def name_of(bar: TornadoBar) -> str:
    return f"{bar['subject']}: {bar['input']}"


def side_titles(tornado: TornadoJson) -> tuple[str, str]:
    return f"{tornado['swing']:.0%} lower", f"{tornado['swing']:.0%} higher"


def amount_of(tornado: TornadoJson, effect: Effect) -> EstimateJson:
    return scaled_json(effect["measure"]["amount"], SCALES[tornado["measure"]].factor)


def explanation(tornado: TornadoJson) -> str:
    scale = SCALES[tornado["measure"]]
    tried = len(tornado["bars"])
    words = [
        f"The change in {scale.title.lower()}, in {scale.unit}, when one input alone is "
        f"{tornado['swing']:.0%} lower or higher."
    ]
    if tried < tornado["inputs"]:
        words.append(
            f"These are the {tried} of the plant's {format_count(tornado['inputs'])} inputs that "
            "bear on the most loss."
        )
    if tornado["histories"]:
        words.append(
            f"Each ran the same {format_count(tornado['histories'])} histories, and the errors "
            "are 95% intervals."
        )
    return " ".join(words)


def tornado_table(tornado: TornadoJson, cost_title: str = "Life-cycle cost") -> Table:
    sides = side_titles(tornado)
    effects = [(bar["lower"], bar["higher"]) for bar in tornado["bars"]]
    has_costs = any(each["cost"]["amount"]["mean"] for pair in effects for each in pair)
    header = ["Input", *(f"{SCALES[tornado['measure']].title}, {side}" for side in sides)]
    header += [f"{cost_title}, {side}" for side in sides] * has_costs
    rows = [
        [
            name_of(bar),
            *(format_difference(amount_of(tornado, each)) for each in pair),
            *(format_difference(each["cost"]["amount"]) for each in pair if has_costs),
        ]
        for bar, pair in zip(tornado["bars"], effects, strict=True)
    ]
    return header, rows
