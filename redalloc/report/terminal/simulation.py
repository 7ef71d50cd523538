"""One design's analysis in the terminal."""

from typing import Any

from rich.console import Console

from redalloc.files.results.designs import read_design
from redalloc.files.results.documents import (
    BlockDowntime,
    ComponentJobs,
    CurvePoint,
    SimulationDocument,
    sampled_in,
)
from redalloc.model.costs import cost_titles
from redalloc.model.measures import CAUSES, TIME_SHORT
from redalloc.model.relevance import shows_time_short
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study, attribute_names
from redalloc.report.design_words import has_general_crews, plant_wide_words
from redalloc.report.numbers import (
    format_estimate,
    format_measure,
    format_percentiles,
    format_value,
)
from redalloc.report.plant_words import block_lines, counted, study_title
from redalloc.report.quantities import METHOD_TITLES, title
from redalloc.report.resource_tables import ResourceTable, spare_table, trade_table
from redalloc.report.terminal.tables import text_table
from redalloc.report.terminal.uncertainty import print_uncertainty

_MOST_ROWS = 20
_CURVE_ROWS = 5


def print_simulation(
    console: Console, study: Study, document: SimulationDocument, every_time: bool
) -> None:
    """`every_time` prints the whole curve, as when the user chose its times."""
    console.print(study_title(study.name or study.source, study.alternative), style="bold")
    space = DesignSpace(study)
    design = read_design(space, document["design"])
    lines = [*block_lines(space, design), *plant_wide_words(space, design)]
    if len(lines) <= _MOST_ROWS:
        console.print("; ".join(lines))
    console.print(_method(study, document))
    over_time = f"Over time, in {study.time_unit}s"
    if any(any(shutdown.intervals) for shutdown in study.shutdowns.values()):
        over_time += ". A time may fall in a shutdown"
    for heading, table in (
        ("", _measures(study, document)),
        (over_time, _curve(document["curve"], every_time)),
        ("What causes the downtime, as shares of all of it", _downtime(document["downtime"])),
        ("In one mission", _components(document["components"])),
        _resources("Spares", spare_table(study, document)),
        _resources("Trades", trade_table(study, document)),
        ("Life-cycle cost", _costs(document)),
    ):
        if table.row_count:
            console.print(f"\n{heading}" if heading else "", style="bold")
            console.print(table)
    if shares := [" ".join(each) for each in format_percentiles(document["mission_availability"])]:
        console.print(f"\nAvailability of a single mission: {', '.join(shares)}")
    if "uncertainty" in document:
        print_uncertainty(console, document["uncertainty"])
    for note in document["notes"]:
        console.print(f"\nNote: {note}")


def _method(study: Study, document: SimulationDocument) -> str:
    line = (
        f"Mission: {counted(study.mission, study.time_unit)}. {METHOD_TITLES[document['method']]}"
    )
    if document["histories"]:
        line += f", {document['histories']:,} histories, seed {document['seed']}"
    line += f", {document['seconds']:.2f} s."
    if sampled := sampled_in(document):
        line += (
            f"\nReliability is sampled: {METHOD_TITLES[sampled['method']]}, "
            f"{sampled['histories']:,} histories, seed {document['seed']}."
        )
    if sampling := document.get("sampling"):
        line += f"\nEffective sample size {sampling['effective_sample_size']:,.0f}"
        if sampling["gain"]:
            gain = format_value(sampling["gain"], sampling["gain"] / 20)
            line += f"; gain over plain Monte Carlo at least {gain} times"
        line += "."
    if precision := document.get("precision"):
        why = (
            "reached its target"
            if precision["stopped_by"] == "precision"
            else "hit the cap before its target"
        )
        line += (
            f"\nThe relative error, {precision['achieved']:.2g}, {why} of {precision['target']:g}."
        )
    return line


def _measures(study: Study, document: SimulationDocument) -> Any:
    names = ["availability", "unavailability", *["production"] * (study.demand is not None)]
    names += [TIME_SHORT] * shows_time_short(study)
    names += ["reliability", "unreliability", "outages", "failures", "mean_time_between_outages"]
    names += [
        "mean_outage_length",
        *["crew_utilisation"] * has_general_crews(study),
        "acquisition",
        "cost",
        *attribute_names(study),
    ]
    rows = [
        [
            title(name, attribute_names(study))
            + f" ({study.time_unit}s)"
            * (name in ("mean_time_between_outages", "mean_outage_length")),
            *(format_measure(name, document, part) for part in ("mean", "interval")),
        ]
        for name in names
        if document.get(name)
    ]
    return text_table(["measure", "mean", "95% interval"], rows)


def _curve(curve: list[CurvePoint], every_time: bool) -> Any:
    step = 1 if every_time else len(curve) // _CURVE_ROWS
    names = ("availability", "mean_availability", "reliability")
    rows = [
        [format_value(point["time"]), *(format_measure(name, point) for name in names)]
        for point in curve[0 if every_time else step :: step]
    ]
    return text_table(["time", *(title(name).lower() for name in names)], rows, 0)


def _downtime(blocks: dict[str, BlockDowntime]) -> Any:
    causes = [cause for cause in CAUSES if any(block["causes"][cause] for block in blocks.values())]
    ranked = sorted(blocks.items(), key=lambda item: -item[1]["share"])
    rows = [
        [name, *(f"{share:.1%}" for share in (block["share"], *map(block["causes"].get, causes)))]
        for name, block in ranked[:_MOST_ROWS]
        if block["share"]
    ]
    return text_table(["block", "all", *(cause.replace("pm", "PM") for cause in causes)], rows)


def _components(parts: dict[str, ComponentJobs]) -> Any:
    ranked = sorted(parts, key=lambda name: -parts[name]["failures"]["mean"])[:_MOST_ROWS]
    rows = [
        [name, str(part["units"]), format_estimate(part["failures"]), format_estimate(part["pms"])]
        for name, part in parts.items()
        if name in ranked
    ]
    return text_table(["component", "units", "failures", "PMs"], rows)


def _resources(heading: str, table: ResourceTable) -> tuple[str, Any]:
    if len(table.rows) > _MOST_ROWS:
        rest = f"all are in {heading.lower()}.csv"
        heading += f" (the first {_MOST_ROWS} of {len(table.rows):,}; {rest})"
    return heading, text_table([name.lower() for name in table.header], table.rows[:_MOST_ROWS])


def _costs(document: SimulationDocument) -> Any:
    split = document["cost_split"]
    total = document["cost"]["mean"]
    rows = [
        [cost_titles()[part], format_estimate(each), f"{each['mean'] / total:.1%}"]
        for part, each in split.items()
        if each["mean"] and total
    ]
    return text_table(["part", "cost", "share"], rows)
