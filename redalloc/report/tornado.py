"""The tornado chart, and its section of the simulation report."""

import plotly.graph_objects as go

from redalloc.files.results.sensitivity_documents import TornadoBar, TornadoJson
from redalloc.report import theme
from redalloc.report.differences import format_difference
from redalloc.report.page import render_part
from redalloc.report.tornado_tables import (
    SCALES,
    amount_of,
    explanation,
    name_of,
    side_titles,
    tornado_table,
)

_MOST_BARS = 20
_LONGEST_LINE = 36


def tornado_section(tornado: TornadoJson | None, cost_title: str) -> str:
    """Return the markup for a result's `tornado`, or nothing if it has none."""
    if not (tornado and tornado["bars"]):
        return ""
    return render_part(
        "tornado.html",
        explanation=explanation(tornado),
        chart=tornado_chart(tornado),
        effects=tornado_table(tornado, cost_title),
    )


def tornado_chart(tornado: TornadoJson) -> go.Figure:
    bars = tornado["bars"][:_MOST_BARS]
    scale = SCALES[tornado["measure"]]
    places = list(range(len(bars)))
    figure = theme.new_figure(
        height=100 + 34 * len(bars),
        barmode="overlay",
        bargap=0.35,
        xaxis={
            "title": f"Change in {scale.title.lower()} ({scale.unit})",
            "zeroline": True,
            "zerolinecolor": theme.INK,
            "minexponent": 4,
        },
        yaxis={"tickvals": places, "ticktext": list(map(_tick, bars)), "autorange": "reversed"},
    ).update_yaxes(showgrid=False, fixedrange=True, ticklabelstandoff=6)
    sides = ([bar["lower"] for bar in bars], [bar["higher"] for bar in bars])
    colours = (theme.BLUE, theme.ORANGE)
    for effects, title, colour in zip(sides, side_titles(tornado), colours, strict=True):
        amounts = [amount_of(tornado, effect) for effect in effects]
        figure.add_bar(
            x=[amount["mean"] for amount in amounts],
            y=places,
            name=f"Input {title}",
            orientation="h",
            # Where both changes go the same way, each bar shows through the other.
            marker={"color": theme.translucent(colour, 0.8)},
            error_x={
                "visible": any(amount["se"] for amount in amounts),
                "array": [amount["high"] - amount["mean"] for amount in amounts],
                "arrayminus": [amount["mean"] - amount["low"] for amount in amounts],
                "color": theme.INK,
                "thickness": 1,
                "width": 3,
            },
            customdata=[
                f"{theme.label(name_of(bar))}<br>{title}: {format_difference(amount)}"
                for bar, amount in zip(bars, amounts, strict=True)
            ],
            hovertemplate="%{customdata}<extra></extra>",
        )
    return figure


def _tick(bar: TornadoBar) -> str:
    if len(name_of(bar)) <= _LONGEST_LINE:
        return theme.label(name_of(bar))
    subject = bar["subject"]
    if len(subject) > _LONGEST_LINE:
        subject = f"{subject[: _LONGEST_LINE - 15]}…{subject[-14:]}"
    return f"{theme.label(subject)}:<br>{bar['input']}"
