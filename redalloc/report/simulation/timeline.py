"""The chart of one history."""

import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from redalloc.files.results.simulation_document import BufferTimeline, Timeline, UnitTimeline
from redalloc.model.time_units import describe_duration
from redalloc.report import theme
from redalloc.report.durations import axis_unit
from redalloc.report.simulation.charts import MOST_ROWS, STATES, rows_figure
from redalloc.report.theme import label

# In the order of drawing. A shutdown comes last, since it is an outage too.
_LOOKS = {
    **{state: look for state, look in STATES.items() if state != "shutdown"},
    "outage": ("System down", theme.INK),
    "shutdown": STATES["shutdown"],
}
_QUIET = ("running", "standby")
# The states that a unit is in because of its last failure.
_FAILED = ("hidden", "delay", "spare", "waiting", "repair", "unrepaired")
# How much of its row a full buffer fills.
_FULL = 0.8


class _Bar(NamedTuple):
    state: str
    row: int
    start: float
    end: float
    # The mode that failed, or the shutdown's name.
    about: str = ""


def timeline_chart(timeline: Timeline, unit: str) -> go.Figure:
    """Plot what each unit did in one history, under the system's outages and the buffers."""
    units = timeline["units"][:MOST_ROWS]
    buffers = timeline.get("buffers", [])
    names = ["System", *(each["name"] for each in buffers), *(each["name"] for each in units)]
    figure = rows_figure(names, barmode="overlay")
    unit, length = axis_unit(timeline["end"], unit)
    figure.update_xaxes(title=f"Time ({unit}s)", range=[0, timeline["end"] / length])
    bars = list(_system_bars(timeline))
    for row, each in enumerate(units, start=1 + len(buffers)):
        bars += _unit_bars(each, row)
    by_state = defaultdict(list)
    for bar in bars:
        by_state[bar.state].append(bar._replace(start=bar.start / length, end=bar.end / length))
    for state in _LOOKS:
        if by_state[state]:
            _add_bars(figure, state, by_state[state], unit)
    for row, buffer in enumerate(buffers, start=1):
        _add_level(figure, buffer, row, length)
    # A unit keeps its state through a shutdown, so that is laid over all the rows.
    bands = [_band(start / length, end / length) for start, end, _ in timeline.get("shutdowns", [])]
    return figure.update_layout(shapes=bands)


def _band(start: float, end: float) -> dict[str, Any]:
    colour = theme.translucent(STATES["shutdown"][1], 0.6)
    edges = {"x0": start, "x1": end, "yref": "paper", "y0": 0, "y1": 1}
    return {"type": "rect", "fillcolor": colour, "line": {"color": colour, "width": 0.7}, **edges}


def _system_bars(timeline: Timeline) -> Iterator[_Bar]:
    yield _Bar("running", 0, 0, timeline["end"])
    for start, end in timeline["outages"]:
        yield _Bar("outage", 0, start, end)
    for start, end, name in timeline.get("shutdowns", []):
        yield _Bar("shutdown", 0, start, end, name)


def _unit_bars(unit: UnitTimeline, row: int) -> Iterator[_Bar]:
    failures = unit.get("failures", [])
    times = [time for time, _ in failures]
    # Spells before this time belong to an earlier stop.
    stopped_at = 0.0
    for start, end, state in unit["spells"]:
        last = bisect.bisect_right(times, start) - 1
        # A unit also waits for a crew before PM, with no failure behind it.
        has_failed = state in _FAILED and last >= 0 and times[last] >= stopped_at
        yield _Bar(state, row, start, end, failures[last][1] if has_failed else "")
        if state not in _FAILED:
            stopped_at = end


def _add_bars(figure: go.Figure, state: str, bars: Sequence[_Bar], unit: str) -> None:
    text, colour = _LOOKS[state]
    is_quiet = state in _QUIET
    figure.add_bar(
        y=[bar.row for bar in bars],
        base=[bar.start for bar in bars],
        x=[bar.end - bar.start for bar in bars],
        customdata=[describe_duration(bar.end - bar.start, unit) for bar in bars],
        hovertext=[f"{label(bar.about)}<br>{text}" if bar.about else text for bar in bars],
        name=text,
        orientation="h",
        # The outline keeps a repair of hours in sight on a mission of years.
        marker={"color": colour, "line": {"color": colour, "width": 0 if is_quiet else 0.7}},
        hovertemplate="%{hovertext} for %{customdata}, from %{base:.5~g}<extra></extra>",
        hoverinfo="skip" if is_quiet else None,
    )


def _add_level(figure: go.Figure, buffer: BufferTimeline, row: int, length: float) -> None:
    times = [time / length for time, _ in buffer["levels"]]
    shares = [share for _, share in buffer["levels"]]
    # Rows are counted downwards.
    floor = row + _FULL / 2
    shared = {"mode": "lines", "showlegend": False}
    figure.add_scatter(
        x=times[:1] + times[-1:], y=[floor, floor], line={"width": 0}, hoverinfo="skip", **shared
    )
    figure.add_scatter(
        x=times,
        y=[floor - _FULL * share for share in shares],
        customdata=shares,
        name=label(buffer["name"]),
        fill="tonexty",
        fillcolor=theme.translucent(theme.BLUE, 0.12),
        line={"color": theme.BLUE, "width": 1, "simplify": False},
        hovertemplate="%{customdata:.0%} full at %{x:.5~g}<extra></extra>",
        **shared,
    )
