"""Plotly figures of a result document, for notebooks and reports."""

import itertools
import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import plotly.graph_objects as go

from redalloc.files.results.alternatives import Spaces
from redalloc.files.results.documents import estimate_in
from redalloc.files.results.search_document import (
    ArchiveJson,
    FrontEntry,
    SearchDocument,
    baseline_figures,
)
from redalloc.files.results.simulation_document import CurvePoint, SimulationDocument
from redalloc.files.study.loading import load_study
from redalloc.model.errors import StudyError
from redalloc.model.measures import SHORTFALLS, TIME_SHORT, EstimateJson
from redalloc.model.study import attribute_names
from redalloc.report.numbers import format_measure
from redalloc.report.plant_words import describe_design
from redalloc.report.quantities import as_share, default_axes, needs_log_scale, title
from redalloc.report.theme import (
    ALTERNATIVE_COLOURS,
    BLUE,
    COLOUR_SCALE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    label,
    new_figure,
    translucent,
)

# Below this shortfall a percent axis would show nothing but nines.
_RARE = 1e-5
# Around the front and the baselines, as a share of their span.
_MARGIN = 0.12
# Of a design's description, in a label that must fit the plot.
_MOST_LINES = 20
# One for each alternative. There are fewer than colours, so that the pairs repeat late.
_SHAPES = ("circle", "square", "triangle-up", "cross", "triangle-down", "x")


def front_figure(document: SearchDocument, x: str | None = None, y: str | None = None) -> go.Figure:
    """Plot the front, with 95% error bars, the knee and any baselines, against every design.

    `x` and `y` are measures or attributes, by default the objectives. Shortfalls such as
    `unavailability` get a log scale. Raises `StudyError` for a name that the result lacks.
    """
    archive = document["archive"]
    front = document["front"]
    attributes = archive["attributes"]
    default_x, default_y, third = default_axes(document["objectives"], attributes)
    x = x or _clearest(default_x, document)
    y = y or _clearest(default_y, document)
    figure = new_figure(height=480, xaxis=_axis(x, archive), yaxis=_axis(y, archive))
    figure.add_scatter(
        x=_column(x, archive),
        y=_column(y, archive),
        customdata=archive["id"],
        name="Evaluated",
        mode="markers",
        marker={"color": GREY, "size": 4, "opacity": 0.6},
        hovertemplate="%{customdata}<extra></extra>",
    )
    spaces = Spaces(load_study(document["study"]))
    colour_by = third if third not in (as_share(x), as_share(y)) else None
    _add_front(figure, spaces, front, (x, y), colour_by)
    knee = {"color": ORANGE, "size": 13, "symbol": "diamond"}
    if spaces.study.alternatives:
        # Its alternative's colour must show through.
        knee = {"color": ORANGE, "size": 17, "symbol": "diamond-open", "line": {"width": 2}}
    knees = [entry for entry in front if entry["knee"]]
    figure.add_scatter(name="Knee", marker=knee, **_design_points(spaces, knees, (x, y), BLUE))
    _add_baselines(figure, document, (x, y))
    for axis in "xy":
        _frame_the_front(figure, axis)
    return figure


def _frame_the_front(figure: go.Figure, axis: str) -> None:
    """Neither the worst designs nor the wide bounds of unseen outages may flatten the front."""
    layout = figure.layout[f"{axis}axis"]
    values = [value for trace in figure.data[1:] for value in trace[axis]]
    if layout.type == "log":
        values = [math.log10(value) for value in values if value > 0]
    if values and (span := max(values) - min(values)):
        layout.range = [min(values) - _MARGIN * span, max(values) + _MARGIN * span]


def _add_front(
    figure: go.Figure,
    spaces: Spaces,
    front: Sequence[FrontEntry],
    axes: tuple[str, str],
    colour_by: str | None,
) -> None:
    """Add a trace for each alternative. A third objective takes the colour, and they the shape."""
    study = spaces.study
    if colour_by:
        heading = label(title(colour_by, attribute_names(study)))
        figure.update_layout(coloraxis={"colorscale": COLOUR_SCALE, "colorbar": {"title": heading}})
    looks = zip(spaces.each, itertools.cycle(ALTERNATIVE_COLOURS), itertools.cycle(_SHAPES))
    for space, colour, shape in looks:
        own = [entry for entry in front if spaces.of(entry) is space]
        marker: dict[str, Any] = {"color": colour, "size": 8 if len(front) < 300 else 5}
        if colour_by:
            shades = [estimate_in(entry, colour_by)["mean"] * _factor(colour_by) for entry in own]
            marker |= {"color": shades, "coloraxis": "coloraxis"}
        name = "Front"
        if study.alternatives:
            name = label(str(space.study.alternative))
            marker["symbol"] = shape
        if own or not study.alternatives:
            figure.add_scatter(
                name=name, marker=marker, **_design_points(spaces, own, axes, colour)
            )


def _add_baselines(figure: go.Figure, document: SearchDocument, axes: tuple[str, str]) -> None:
    """A baseline that lacks an attribute has no place on its axis."""
    attributes = document["archive"]["attributes"]
    wanted = {name for name in axes if name in attributes}
    shown = [x for x in document.get("baselines", ()) if wanted <= x["attributes"].keys()]
    if not shown:
        return
    figures = [baseline_figures(each) for each in shown]
    names = [label(each["name"]) for each in shown]
    figure.add_scatter(
        name="Baselines",
        mode="markers+text",
        marker={"color": INK, "size": 13, "symbol": "star"},
        text=names,
        # Most lie below the front, where there is room.
        textposition=[("bottom center", "top center")[place % 2] for place in range(len(shown))],
        cliponaxis=False,
        hovertext=[
            _hover(name, _figure_lines(each, axes, attributes))
            for name, each in zip(names, figures, strict=True)
        ],
        hovertemplate="%{hovertext}<extra></extra>",
        **_places(figures, axes, INK),
    )


def hypervolume_figure(document: SearchDocument) -> go.Figure:
    """Plot the hypervolume after each generation. A curve that still climbs needs more of them."""
    steps = document["generations"]
    figure = new_figure(
        height=360,
        xaxis={"title": "Generation", "dtick": 1 if len(steps) < 12 else None},
        yaxis={"title": "Hypervolume"},
    )
    return figure.add_scatter(
        x=[step["generation"] for step in steps],
        y=[step["hypervolume"] for step in steps],
        name="Hypervolume",
        mode="lines+markers",
        hovertemplate="Generation %{x}: %{y:.4f}<extra></extra>",
    )


def curve_figure(document: SimulationDocument) -> go.Figure:
    """Plot availability, its running mean and reliability over time, with 95% bands."""
    curve = document["curve"]
    rare, lasting = (_rare_ceiling(curve, name) for name in ("availability", "reliability"))
    unit = document["study"].get("time_unit", "hour")
    figure = new_figure(
        height=460,
        hovermode="x",
        xaxis={"title": f"Time ({unit}s)", "anchor": "y2", "rangemode": "tozero"},
        yaxis={"domain": [0.47, 1], **_share_axis("availability", rare)},
        yaxis2={"domain": [0, 0.39], **_share_axis("reliability", lasting)},
    )
    lacking = "un" if rare else ""
    for name, text, colour, axis, shortfall in (
        ("availability", f"{lacking}availability at that time", BLUE, "y", rare),
        ("mean_availability", f"mean {lacking}availability so far", ORANGE, "y", rare),
        ("reliability", f"{'un' if lasting else ''}reliability", GREEN, "y2", lasting),
    ):
        times = [point["time"] for point in curve]
        values = [_share_values(point, name, bool(shortfall)) for point in curve]
        shared = {"yaxis": axis, "legendgroup": name}
        figure.add_scatter(
            x=times + times[::-1],
            y=[value[1] for value in values] + [value[2] for value in reversed(values)],
            mode="lines",
            fill="toself",
            fillcolor=translucent(colour, 0.16),
            line={"width": 0},
            hoverinfo="skip",
            showlegend=False,
            **shared,
        )
        figure.add_scatter(
            x=times,
            y=[value[0] for value in values],
            text=[f"{title(name)} {label(format_measure(name, point))}" for point in curve],
            name=text.capitalize(),
            mode="lines+markers" if len(curve) < 15 else "lines",
            line={"color": colour, "width": 2},
            hovertemplate="%{text}<extra></extra>",
            **shared,
        )
    return figure


def _rare_ceiling(curve: Sequence[CurvePoint], name: str) -> float:
    """Return the top of an axis for a share's shortfall, or 0 where percent shows the share well.

    The wide bounds at times when nothing was seen must not flatten the rest.
    """
    values = [_share_values(point, name, shortfall=True) for point in curve]
    seen = [max(each) for each in values if each[0]]
    return 1.05 * max(seen) if seen and max(seen) < _RARE else 0.0


def _share_axis(name: str, ceiling: float) -> dict[str, Any]:
    if ceiling:
        return {"title": title(SHORTFALLS[name]), "range": [0, ceiling], "minexponent": 3}
    return {"title": title(name), "ticksuffix": "%"}


def _share_values(point: CurvePoint, name: str, shortfall: bool) -> list[float]:
    """Return the mean and the two ends of its interval, in percent or as a shortfall from 1."""
    if shortfall and SHORTFALLS.get(name) in point:
        return _with_ends(estimate_in(point, SHORTFALLS[name]))
    share = _with_ends(estimate_in(point, name))
    return [1 - value if shortfall else 100 * value for value in share]


def _with_ends(estimate: EstimateJson) -> list[float]:
    return [estimate["mean"], estimate["low"], estimate["high"]]


def _clearest(name: str, document: SearchDocument) -> str:
    """Return a share's shortfall in its place, where the share itself would crowd near 100%."""
    if name not in SHORTFALLS:
        return name
    shortfall = SHORTFALLS[name]
    values = [estimate_in(entry, shortfall)["mean"] for entry in document["front"]]
    wanted = shortfall in document["objectives"] or needs_log_scale(values)
    return shortfall if wanted and all(values) else name


def _factor(name: str) -> float:
    return 100.0 if name in SHORTFALLS else 1.0


def _axis(name: str, archive: ArchiveJson) -> dict[str, Any]:
    is_shortfall = name in (*SHORTFALLS.values(), TIME_SHORT) and name in archive["measures"]
    log = is_shortfall and all(_column(name, archive))
    return {
        "title": label(title(name, archive["attributes"])),
        "type": "log" if log else "linear",
        "ticksuffix": "%" if name in SHORTFALLS else "",
    }


def _column(name: str, archive: ArchiveJson) -> list[float]:
    columns = {key: values["mean"] for key, values in archive["measures"].items()}
    columns |= {"acquisition": archive["cost_split"]["acquisition"], **archive["attributes"]}
    if name in SHORTFALLS:
        return [100 * (1 - value) for value in columns[SHORTFALLS[name]]]
    if name not in columns:
        known = ", ".join([*SHORTFALLS, *columns])
        raise StudyError(f'cannot plot "{name}": choose one of {known}.')
    return columns[name]


def _design_points(
    spaces: Spaces, entries: Sequence[FrontEntry], axes: tuple[str, str], colour: str
) -> dict[str, Any]:
    return {
        "mode": "markers",
        "customdata": [entry["id"] for entry in entries],
        "text": [_design_hover(spaces, entry, axes) for entry in entries],
        "hovertemplate": "%{text}<extra></extra>",
        **_places(entries, axes, colour),
    }


def _places(
    designs: Sequence[Mapping[str, Any]], axes: tuple[str, str], colour: str
) -> dict[str, Any]:
    points: dict[str, Any] = {}
    for axis, name in zip("xy", axes, strict=True):
        estimates = [estimate_in(each, name) for each in designs]
        factor = _factor(name)
        points[axis] = [factor * each["mean"] for each in estimates]
        if any(each["low"] != each["high"] for each in estimates):
            points[f"error_{axis}"] = {
                "array": [e["high"] and factor * (e["high"] - e["mean"]) for e in estimates],
                "arrayminus": [factor * (e["mean"] - e["low"]) for e in estimates],
                "color": translucent(colour, 0.5),
                "thickness": 1,
                "width": 0,
            }
    return points


def _design_hover(spaces: Spaces, entry: FrontEntry, axes: tuple[str, str]) -> str:
    study = spaces.study
    lines = _figure_lines(entry, axes, attribute_names(study))
    if study.alternatives:
        lines.append(f"Alternative: {entry['alternative']}")
    if entry.get("meets_demand") is False:
        lines.append("Cannot meet the demand")
    decisions = describe_design(spaces.of(entry), entry)
    if len(decisions) > _MOST_LINES:
        decisions[_MOST_LINES - 1 :] = [f"and {len(decisions) - _MOST_LINES + 1:,} more"]
    return _hover(entry["id"], [*lines, *decisions])


def _figure_lines(
    figures: Mapping[str, Any], names: Sequence[str], attributes: Collection[str]
) -> list[str]:
    return [f"{title(name, attributes)}: {format_measure(name, figures)}" for name in names]


def _hover(heading: str, lines: Sequence[str]) -> str:
    """The heading is escaped already."""
    return "<br>".join([f"<b>{heading}</b>", *map(label, lines)])
