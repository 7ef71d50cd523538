"""The section on uncertain parameters that the simulation and fault-tree reports share."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np
import plotly.graph_objects as go

from redalloc.files.results.fault_tree_document import FaultTreeDocument
from redalloc.files.results.simulation_document import SimulationDocument
from redalloc.report import theme
from redalloc.report.page import render_part
from redalloc.report.uncertainty_tables import (
    driver_table,
    main_measure,
    measure_title,
    spread_table,
)

_MARKS = {"p05": "P5", "p50": "Median", "p95": "P95"}


def uncertainty_section(document: SimulationDocument | FaultTreeDocument) -> str:
    """Return the markup for a result document's `uncertainty`, or nothing if it has none."""
    uncertainty = document.get("uncertainty")
    if not uncertainty:
        return ""
    name = main_measure(uncertainty)
    main = uncertainty[name]
    if not main["drivers"]:
        return ""
    return render_part(
        "uncertainty.html",
        main=main,
        subject=measure_title(name).lower(),
        spreads=spread_table(uncertainty),
        drivers=driver_table(uncertainty),
        histogram=_histogram(main, measure_title(name)) if main["sd"] else None,
    )


def _histogram(spread: Mapping[str, Any], title: str) -> go.Figure:
    edges = spread["histogram"]["edges"]
    counts = spread["histogram"]["counts"]
    shares = [100 * count / sum(counts) for count in counts]
    # Values that span decades come in bins of equal ratio, which need a log axis.
    logarithmic = edges[-1] - edges[-2] > 1.5 * (edges[1] - edges[0])
    figure = theme.new_figure(
        height=320,
        showlegend=False,
        xaxis={"title": title, "type": "log" if logarithmic else "linear", "minexponent": 3},
        yaxis={"title": "Share of samples", "ticksuffix": "%", "rangemode": "tozero"},
    )
    figure.add_bar(
        x=edges[:-1],
        y=shares,
        offset=0,
        width=np.diff(edges).tolist(),
        customdata=[f"{low:.3g} to {high:.3g}" for low, high in pairwise(edges)],
        marker={"color": theme.SKY, "line": {"color": "white", "width": 0.5}},
        hovertemplate="%{customdata}: %{y:.3~g}% of samples<extra></extra>",
    )
    for key, name in _MARKS.items():
        figure.add_scatter(
            x=[spread[key]] * 2,
            y=[0, 1.04 * max(shares)],
            text=["", name],
            mode="lines+text",
            textposition="top center",
            cliponaxis=False,
            line={"color": theme.INK, "width": 1, "dash": "dot"},
            hoverinfo="skip",
        )
    return figure
