"""Pareto charts of the lost production: the largest first, with the running total."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

import plotly.graph_objects as go

from redalloc.files.results.simulation_document import LossJson
from redalloc.model.measures import LOSS_CAUSES, NO_AREA, NO_MODE, EstimateJson
from redalloc.report import theme
from redalloc.report.loss_words import format_share, group_title
from redalloc.report.simulation.charts import STATES, rows_figure
from redalloc.report.theme import label

MOST_BARS = 15
_LOOKS = {**STATES, "design": ("Too little capacity", theme.GREY)}
_LONGEST_NAME = 34
# Room on the right, as a share of the total, for the figure at the end of a bar.
_FOR_FIGURES = 0.19


class Bar(NamedTuple):
    name: str
    # Shares of the whole.
    causes: Mapping[str, float]
    # None for the sum of the smallest.
    share: EstimateJson | None

    @property
    def total(self) -> float:
        return sum(self.causes.values())


def block_bars(loss: LossJson) -> list[Bar]:
    ranking = [entry for entry in loss["ranking"] if entry["share"]["mean"]]
    return [
        Bar(entry["block"] or group_title(NO_MODE["shutdown"]), entry["causes"], entry["share"])
        for entry in ranking
    ]


def area_bars(loss: LossJson) -> list[Bar]:
    causes: dict[str, Counter[str]] = defaultdict(Counter)
    for entry in loss["ranking"]:
        area = (entry["area"] or NO_AREA) if entry["block"] else NO_MODE["shutdown"]
        causes[area].update(entry["causes"])
    return _bars(loss["estimates"]["areas"], causes)


def path_bars(loss: LossJson, key: Literal["part", "mode"]) -> list[Bar]:
    """Shutdowns are left out. They belong to no equipment, and would often dwarf it."""
    causes: dict[str, Counter[str]] = defaultdict(Counter)
    for item in loss["items"]:
        causes[item[key] or NO_MODE[item["cause"]]].update({item["cause"]: item["share"]["mean"]})
    shares = dict(loss["estimates"][f"{key}s"])
    shares.pop(NO_MODE["shutdown"], None)
    return _bars(shares, causes)


def pareto_chart(bars: list[Bar], axis_title: str) -> go.Figure:
    """Plot bars split by cause. Beyond `MOST_BARS`, the smallest make one."""
    if len(bars) > MOST_BARS + 1:
        rest = bars[MOST_BARS:]
        bars = [*bars[:MOST_BARS], Bar(f"{len(rest):,} others", _summed(rest), None)]
    rows = list(range(len(bars)))
    names = [bar.name for bar in bars]
    figure = rows_figure(names, _LONGEST_NAME, barmode="stack", showlegend=True)
    most = max(100 * bar.total for bar in bars)
    total = sum(100 * bar.total for bar in bars)
    end = max(1.03 * total, most + _FOR_FIGURES * total)
    figure.update_xaxes(title=axis_title, ticksuffix="%", range=[0, end], fixedrange=True)
    for cause in LOSS_CAUSES:
        text, colour = _LOOKS[cause]
        if any(bar.causes.get(cause) for bar in bars):
            figure.add_bar(
                x=[100 * bar.causes.get(cause, 0) for bar in bars],
                y=rows,
                hovertext=[label(name) for name in names],
                name=text,
                orientation="h",
                marker={"color": colour},
                hovertemplate="%{hovertext}<br>" + text + ": %{x:.3~g}%<extra></extra>",
            )
    figure.add_scatter(
        x=list(itertools.accumulate(100 * bar.total for bar in bars)),
        y=rows,
        name="Running total",
        mode="lines+markers",
        line={"color": theme.MUTED, "width": 1},
        marker={"size": 5},
        hovertemplate="%{x:.3~g}% so far<extra></extra>",
    )
    figures = [
        {
            "x": 100 * bar.total,
            "y": row,
            "text": label(format_share(bar.share or bar.total)),
            "xanchor": "left",
            "xshift": 6,
            "showarrow": False,
            "bgcolor": "rgba(255,255,255,0.8)",
            "borderpad": 0,
        }
        for row, bar in enumerate(bars)
    ]
    return figure.update_layout(annotations=figures)


def _bars(shares: Mapping[str, EstimateJson], causes: Mapping[str, Counter[str]]) -> list[Bar]:
    return [Bar(group_title(name), causes[name], x) for name, x in shares.items() if x["mean"]]


def _summed(bars: Iterable[Bar]) -> Counter[str]:
    causes: Counter[str] = Counter()
    for bar in bars:
        causes.update(bar.causes)
    return causes
