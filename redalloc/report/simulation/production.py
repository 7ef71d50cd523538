"""The charts of availability and production over time, and of each year."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from redalloc.files.results.documents import estimate_in
from redalloc.files.results.simulation_document import ProductionStep, SimulationDocument, Year
from redalloc.model.measures import SHORTFALLS, EstimateJson
from redalloc.model.study import Study
from redalloc.model.time_units import describe_duration
from redalloc.report import theme
from redalloc.report.durations import axis_unit
from redalloc.report.figures import curve_figure
from redalloc.report.numbers import format_measure
from redalloc.report.quantities import title
from redalloc.report.theme import label, new_figure

# Below this shortfall a percent axis would show nothing but nines.
_RARE = 1e-5
# Stops that take no more of the mission than this, and lose so many times more than any other step,
# run off the axis. They would flatten all the rest.
_BRIEF = 0.1
_DEEPER = 3.0
# A point at which the system is down this often is worth drawing, however little the others show.
_PLANNED = 0.1


def curve_chart(study: Study, document: SimulationDocument) -> go.Figure:
    """Draw only the means, where most points met no outage and have only a wide bound."""
    figure = curve_figure(document)
    down = [point["unavailability"] for point in document["curve"]]
    unseen = sum(not each["mean"] and each["high"] > 0 for each in down)
    if 2 * unseen > len(down) and max(each["mean"] for each in down) < _PLANNED:
        figure.data = [trace for trace in figure.data if trace.legendgroup != "availability"]
        figure.update_layout(yaxis={"range": None})
    return _in_years(figure, study)


def production_chart(study: Study, steps: Sequence[ProductionStep]) -> go.Figure:
    """Plot the mean production in each step, with its 95% band."""
    unit = study.time_unit
    is_rare = _is_rare([step["lost_production"] for step in steps])
    values = [_values(step, "production", is_rare) for step in steps for _ in range(2)]
    times = [time for step in steps for time in (step["start"], step["end"])]
    figure = new_figure(
        height=260,
        showlegend=False,
        xaxis={"title": f"Time ({unit}s)"},
        yaxis=_axis("production", is_rare),
    )
    if not is_rare and (floor := _floor(steps)):
        figure.update_yaxes(range=[100 * floor, 100 + 5 * (1 - floor)])
    figure.add_scatter(
        x=times + times[::-1],
        y=[value[1] for value in values] + [value[2] for value in reversed(values)],
        mode="lines",
        fill="toself",
        fillcolor=theme.translucent(theme.BLUE, 0.16),
        line={"width": 0},
        hoverinfo="skip",
    )
    hovers = [
        f"{label(format_measure('production', step))} for "
        + describe_duration(step["end"] - step["start"], unit)
        for step in steps
    ]
    figure.add_scatter(
        x=times,
        y=[value[0] for value in values],
        text=[text for text in hovers for _ in range(2)],
        name="Production",
        mode="lines",
        line={"color": theme.BLUE, "width": 1.5, "simplify": False},
        hovertemplate="%{text}<extra></extra>",
    )
    return _in_years(figure, study)


def years_chart(years: Sequence[Year], names: Sequence[str]) -> go.Figure:
    """Plot availability, and production too, in each year."""
    is_rare = _is_rare([estimate_in(year, SHORTFALLS[name]) for year in years for name in names])
    axis = _axis(names[-1], is_rare)
    if len(names) > 1:
        axis["title"] = "Shortfall in the year" if is_rare else "Mean in the year"
    figure = new_figure(
        height=280,
        showlegend=len(names) > 1,
        xaxis={
            "title": "Year",
            "range": [0.5, len(years) + 0.5],
            "dtick": 1 if len(years) <= 30 else None,
            "showgrid": False,
        },
        yaxis=axis,
    )
    for name, colour in zip(names, (theme.ORANGE, theme.BLUE)[-len(names) :], strict=True):
        values = [_values(year, name, is_rare) for year in years]
        figure.add_scatter(
            x=[year["year"] for year in years],
            y=[mean for mean, _, _ in values],
            error_y={
                "array": [high - mean for mean, _, high in values],
                "arrayminus": [mean - low for mean, low, _ in values],
                "color": theme.translucent(colour, 0.5),
                "thickness": 1,
                "width": 0,
            },
            text=[label(format_measure(name, year)) for year in years],
            name=title(SHORTFALLS[name] if is_rare else name),
            mode="markers",
            marker={"color": colour, "size": 7},
            hovertemplate="Year %{x}: " + name + " %{text}<extra></extra>",
        )
    return figure


def _in_years(figure: go.Figure, study: Study) -> go.Figure:
    unit, length = axis_unit(study.mission, study.time_unit)
    for trace in figure.data:
        trace.x = [time / length for time in trace.x]
    return figure.update_layout(xaxis_title=f"Time ({unit}s)")


def _is_rare(shortfalls: Sequence[EstimateJson]) -> bool:
    return 0 < max(each["mean"] for each in shortfalls) < _RARE


def _axis(name: str, is_rare: bool) -> dict[str, Any]:
    if is_rare:
        return {"title": title(SHORTFALLS[name]), "rangemode": "tozero", "minexponent": 3}
    return {"title": title(name), "ticksuffix": "%"}


def _values(row: Year | ProductionStep, name: str, is_rare: bool) -> tuple[float, float, float]:
    """Return the mean and the ends of its interval, in percent or as a shortfall."""
    estimate = estimate_in(row, SHORTFALLS[name] if is_rare else name)
    factor = 1 if is_rare else 100
    return factor * estimate["mean"], factor * estimate["low"], factor * estimate["high"]


def _floor(steps: Sequence[ProductionStep]) -> float:
    """Return the bottom of an axis that leaves out brief, deep stops, or 0 if there are none."""
    worst_first = sorted(steps, key=lambda step: -step["lost_production"]["mean"])
    deepest = worst_first[0]["lost_production"]["mean"]
    room = _BRIEF * steps[-1]["end"]
    mean_length = steps[-1]["end"] / len(steps)
    for step in worst_first:
        length = step["end"] - step["start"]
        room -= length
        if room < 0 or length >= mean_length:
            lost = step["lost_production"]["high"]
            return 1 - 1.5 * lost if 0 < _DEEPER * lost < deepest else 0.0
    return 0.0
