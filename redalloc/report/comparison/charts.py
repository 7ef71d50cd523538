"""The charts of the report on a comparison."""

import textwrap
from typing import NamedTuple

import plotly.graph_objects as go

from redalloc.files.results.comparison_document import ComparisonDocument
from redalloc.model.time_units import HOURS
from redalloc.report import theme
from redalloc.report.basis import currency_of
from redalloc.report.comparison import tables
from redalloc.report.differences import format_difference
from redalloc.report.durations import scaled_json
from redalloc.report.quantities import title

_LONGEST_LINE = 24
_MOST_LINES = 3
_COLOURS = {"better": theme.BLUE, "worse": theme.VERMILION}


class Chart(NamedTuple):
    title: str
    figure: go.Figure


class _Axis(NamedTuple):
    title: str
    unit: str
    factor: float


_AXES = {
    "production": _Axis("Production", "Percentage points", 100),
    "unavailability": _Axis("Downtime", "Hours a year", HOURS["year"]),
    "outages": _Axis("Outages", "In a mission", 1),
    "cost": _Axis("Life-cycle cost", "Over the mission", 1),
}


def difference_charts(document: ComparisonDocument) -> list[Chart]:
    """Return a chart of the cases' differences for each main measure in which any differs."""
    others = document["cases"][1:]
    titles = {"cost": title("cost", currency=currency_of(document))}
    return [
        Chart(titles.get(name, axis.title), _difference_chart(document, name, axis))
        for name, axis in _AXES.items()
        if name in document["measures"]
        and any(case["differences"][name]["amount"]["mean"] for case in others)
    ]


def tick(name: str) -> str:
    """Break a long name into lines."""
    lines = textwrap.wrap(name, _LONGEST_LINE, max_lines=_MOST_LINES, placeholder="…")
    return "<br>".join(map(theme.label, lines))


def _difference_chart(document: ComparisonDocument, name: str, axis: _Axis) -> go.Figure:
    others = document["cases"][1:]
    gaps = [case["differences"][name] for case in others]
    amounts = [scaled_json(gap["amount"], axis.factor) for gap in gaps]
    ticks = [tick(case["name"]) for case in others]
    row_height = 22 + 14 * max(each.count("<br>") + 1 for each in ticks)
    figure = theme.new_figure(
        height=70 + row_height * len(others),
        bargap=0.45,
        showlegend=False,
        margin={"t": 6},
        xaxis={
            "title": axis.unit,
            "zeroline": True,
            "zerolinecolor": theme.INK,
            "rangemode": "tozero",
            "nticks": 6,
            **({"exponentformat": "B", "minexponent": 3} if name == "cost" else {}),
        },
        yaxis={"tickvals": list(range(len(ticks))), "ticktext": ticks, "autorange": "reversed"},
    ).update_yaxes(showgrid=False, fixedrange=True, ticklabelstandoff=6)
    return figure.add_bar(
        x=[amount["mean"] for amount in amounts],
        y=list(range(len(others))),
        orientation="h",
        marker={"color": [_COLOURS.get(tables.verdict(name, gap), theme.GREY) for gap in gaps]},
        error_x={
            "visible": any(amount["se"] for amount in amounts),
            "array": [amount["high"] - amount["mean"] for amount in amounts],
            "arrayminus": [amount["mean"] - amount["low"] for amount in amounts],
            "color": theme.INK,
            "thickness": 1.2,
        },
        customdata=[
            f"{theme.label(case['name'])}: {format_difference(amount)}"
            for case, amount in zip(others, amounts, strict=True)
        ],
        hovertemplate="%{customdata}<extra></extra>",
    )
