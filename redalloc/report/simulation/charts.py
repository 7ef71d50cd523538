"""The charts of the report on one design."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import plotly.graph_objects as go

from redalloc.model.costs import cost_titles
from redalloc.report import theme
from redalloc.report.durations import scaled_json
from redalloc.report.numbers import format_estimate, format_percent, large_unit
from redalloc.report.theme import label, new_figure

MOST_ROWS = 120

# A cause of downtime has the colour of the same state in the timeline.
STATES = {
    "running": ("Running", "#cfe3f0"),
    "standby": ("On standby", "#eceff2"),
    "repair": ("Repair", theme.VERMILION),
    "pm": ("PM", theme.GREEN),
    "delay": ("Delay", theme.PURPLE),
    "waiting": ("Waiting for a crew", theme.ORANGE),
    "unrepaired": ("Not repaired", theme.MUTED),
    "hidden": ("Failed, unseen", theme.YELLOW),
    "spare": ("Waiting for a spare", theme.WINE),
    "starting": ("Starting", theme.BLUE),
    "shutdown": ("Shutdown", theme.SKY),
}
_LONGEST_NAME = 22
_LABEL_WIDTH = 0.09
_DOMINANT = 0.7
_LEGEND = {"traceorder": "normal"}


def downtime_chart(downtime: Mapping[str, Any]) -> go.Figure:
    """Plot the blocks' shares of all downtime, largest first, split by cause."""
    blocks = sorted(downtime.items(), key=lambda item: -item[1]["share"])[:MOST_ROWS]
    figure = rows_figure([name for name, _ in blocks], barmode="stack", showlegend=True)
    figure.update_xaxes(title="Share of all downtime", ticksuffix="%")
    for cause, (text, colour) in STATES.items():
        shares = [block["causes"].get(cause, 0) for _, block in blocks]
        if any(shares):
            figure.add_bar(
                x=[100 * share for share in shares],
                customdata=[format_percent(share, digits=2) for share in shares],
                name=text,
                orientation="h",
                marker={"color": colour},
                hovertemplate=text + ": %{customdata}<extra></extra>",
            )
    return figure


def cost_chart(split: Mapping[str, Any], currency: str) -> go.Figure:
    parts = [part for part in cost_titles() if split.get(part)]
    amounts = [split[part]["mean"] for part in parts]
    figure = rows_figure([cost_titles()[part] for part in parts])
    figure.update_layout(height=350)
    factor, word = large_unit(max(amounts))
    unit = f"{word} {currency}".strip()
    title = label("Cost over the mission" + f" ({unit})" * bool(unit))
    figure.update_xaxes(title=title, range=[0, 1.5 * max(amounts) / factor])
    shown = [scaled_json(split[part], 1 / factor) for part in parts]
    return figure.add_bar(
        x=[each["mean"] for each in shown],
        text=[label(format_estimate(each)) for each in shown],
        orientation="h",
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )


def histogram_chart(spread: Mapping[str, Any], measure: str) -> go.Figure:
    """Plot how a measure of single missions is spread, with its P10, P50 and P90."""
    bins = list(pairwise(100 * edge for edge in spread["histogram"]["edges"]))
    counts = spread["histogram"]["counts"]
    figure = new_figure(
        height=300,
        xaxis={"title": f"{measure} of one mission", "ticksuffix": "%"},
        yaxis={"title": "Share of missions", "ticksuffix": "%"},
    )
    if max(counts) > _DOMINANT * sum(counts):
        # The few bad missions are what matters, and would not be seen beside all the good ones.
        figure.update_yaxes(type="log", dtick=1, title="Share of missions (log scale)")
    figure.add_bar(
        x=[(low + high) / 2 for low, high in bins],
        y=[100 * count / sum(counts) for count in counts],
        width=[high - low for low, high in bins],
        marker={"color": theme.SKY, "line": {"color": "white", "width": 0.5}},
        hovertemplate="%{y:.3~g}% of missions<extra></extra>",
    )
    labels: list[tuple[float, list[str]]] = []
    for name in ("p10", "p50", "p90"):
        value = 100 * spread[name]
        figure.add_vline(value, line={"color": theme.INK, "width": 1, "dash": "dot"})
        if not labels or value - labels[-1][0] > _LABEL_WIDTH * (bins[-1][1] - bins[0][0]):
            labels.append((value, []))
        labels[-1][1].append(name.upper())
    for value, names in labels:
        figure.add_annotation(
            x=value, y=1, yref="paper", yanchor="bottom", text="<br>".join(names), showarrow=False
        )
    figure.update_layout(margin_t=10 + 17 * max(len(names) for _, names in labels))
    return figure


def rows_figure(names: Sequence[str], longest: int = _LONGEST_NAME, **layout: Any) -> go.Figure:
    """Return a figure for bars that lie in rows 0, 1, ... under these names."""
    rows = {
        "tickvals": list(range(len(names))),
        "ticktext": [label(_shortened(name, longest)) for name in names],
        "range": [len(names) - 0.5, -0.5],
        "ticklabelstandoff": 6,
        "fixedrange": True,
        "showgrid": False,
    }
    height = max(220, 120 + 24 * len(names))
    gap = 0.3 if len(names) > 2 else 0.6
    return new_figure(height=height, yaxis=rows, bargap=gap, legend=_LEGEND, **layout)


def _shortened(name: str, longest: int) -> str:
    """Keep both ends of a long name, since units differ only in their last characters."""
    end = longest // 2
    return name if len(name) <= longest else f"{name[: longest - end - 1]}…{name[-end:]}"
