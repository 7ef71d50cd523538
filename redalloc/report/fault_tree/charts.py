"""The charts of the report on a fault tree."""

from itertools import islice

import plotly.graph_objects as go

from redalloc.files.results.fault_tree_document import FaultTreeDocument
from redalloc.files.results.repair_tree_document import with_repair
from redalloc.report import theme
from redalloc.report.durations import axis_unit

MOST_BARS = 15
_LONGEST_LINE = 29


def importance_chart(document: FaultTreeDocument) -> go.Figure:
    """Plot the first events' Fussell-Vesely beside their criticality."""
    events = dict(islice(document["importance"].items(), MOST_BARS))
    whole = "unavailability" if with_repair(document) else "top-event probability"
    ticks = [_tick(name) for name in events]
    bar_height = 36 if any("<br>" in tick for tick in ticks) else 28
    figure = theme.new_figure(
        height=max(220, 100 + bar_height * len(events)),
        bargap=0.3,
        xaxis={"title": f"Share of the {whole}"},
        yaxis={"tickvals": list(range(len(ticks))), "ticktext": ticks, "autorange": "reversed"},
    ).update_yaxes(showgrid=False, fixedrange=True, ticklabelstandoff=6)
    for key, name, colour in (
        ("fussell_vesely", "Fussell-Vesely", theme.BLUE),
        ("criticality", "Criticality", theme.ORANGE),
    ):
        figure.add_bar(
            x=[each[key] for each in events.values()],
            customdata=[theme.label(event) for event in events],
            name=name,
            orientation="h",
            marker={"color": colour},
            hovertemplate="%{customdata}<br>" + name + ": %{x:.4~g}<extra></extra>",
        )
    return figure


def _tick(name: str) -> str:
    """A long path to a mode takes two lines, so that both its unit and the mode can be read."""
    start, _, mode = name.rpartition("/")
    lines = [f"{start}/", mode] if start and len(name) > _LONGEST_LINE else [name]
    cut = (line if len(line) <= _LONGEST_LINE else f"{line[:20]}…{line[-8:]}" for line in lines)
    return "<br>".join(map(theme.label, cut))


def curve_chart(document: FaultTreeDocument) -> go.Figure:
    curve = document["curve"]
    unit, length = axis_unit(max(point["time"] for point in curve), document["time_unit"])
    figure = theme.new_figure(
        height=300,
        xaxis={"title": f"Time ({unit}s)"},
        yaxis={"title": "Top-event probability", "rangemode": "tozero"},
    )
    return figure.add_scatter(
        x=[point["time"] / length for point in curve],
        y=[point["probability"] for point in curve],
        mode="lines" if len(curve) > 20 else "lines+markers",
        hovertemplate="%{y:.4~g} at %{x:.5~g}<extra></extra>",
    )
