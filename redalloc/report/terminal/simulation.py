"""One design's analysis in the terminal."""

from collections.abc import Iterator
from typing import Any

from rich.console import Console

from redalloc.files.results.designs import read_design
from redalloc.files.results.documents import added_in, free_key, sampled_in
from redalloc.files.results.simulation_document import (
    BlockDowntime,
    ComponentJobs,
    CurvePoint,
    LossJson,
    SimulationDocument,
)
from redalloc.model.costs import cost_titles
from redalloc.model.measures import CAUSES, NO_MODE, SHORTFALLS, TIME_SHORT
from redalloc.model.relevance import shows_time_short
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study, attribute_names
from redalloc.model.time_units import HOURS
from redalloc.report.design_words import has_general_crews, plant_wide_words
from redalloc.report.durations import scaled_json
from redalloc.report.loss_words import (
    format_share,
    group_title,
    item_words,
    kind_shares,
    largest_items,
    loss_of,
)
from redalloc.report.numbers import (
    format_estimate,
    format_measure,
    format_percentiles,
    format_value,
)
from redalloc.report.plant_words import block_lines, counted, study_title
from redalloc.report.quantities import METHOD_TITLES, title
from redalloc.report.resource_tables import ResourceTable, spare_table, trade_table
from redalloc.report.terminal.sensitivity import print_tornado
from redalloc.report.terminal.tables import text_table
from redalloc.report.terminal.uncertainty import print_uncertainty

_MOST_ROWS = 20
_CURVE_ROWS = 5
_MOST_LOSSES = 10
_MTTF = "mean_time_to_failure"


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
    if every_time and any(any(shutdown.intervals) for shutdown in study.shutdowns.values()):
        over_time += ". A time may fall in a shutdown"
    of_downtime = "What causes the downtime, as shares of all of it"
    if any(block["causes"].get("shutdown") for block in document["downtime"].values()):
        of_downtime += ". Blocks share the shutdowns equally"
    loss = loss_of(study, document)
    for heading, table in (
        ("", _measures(study, document)),
        *(_losses(study, loss) if loss else ()),
        (over_time, _curve(study, document["curve"], every_time)),
        (of_downtime, _downtime(document["downtime"])),
        ("In one mission", _components(document["components"])),
        _resources("Spares", spare_table(study, document)),
        _resources("Trades", trade_table(study, document)),
        ("Life-cycle cost", _costs(document)),
    ):
        if table.row_count:
            console.print(f"\n{heading}" if heading else "", style="bold")
            console.print(table)
    if lines := list(_closing_lines(study, document)):
        console.print("\n" + "\n".join(lines))
    print_tornado(console, added_in(document, "tornado", attribute_names(study)))
    if "uncertainty" in document:
        print_uncertainty(console, document["uncertainty"])
    for note in document["notes"]:
        console.print(f"\nNote: {note}")


def _closing_lines(study: Study, document: SimulationDocument) -> Iterator[str]:
    attributes = attribute_names(study)
    spreads = {"Availability": document["mission_availability"]}
    if study.demand is not None:
        spreads["Production"] = added_in(document, "mission_production", attributes)
    for name, spread in spreads.items():
        if shares := [" ".join(each) for each in format_percentiles(spread)]:
            yield f"{name} of a single mission: {', '.join(shares)}"
    if any(spreads.values()):
        yield "P10 is the low case: one mission in ten does worse."
    name = "availability" if study.demand is None else "production"
    years = [year for year in added_in(document, "years", attributes) or () if year[name]]
    if len(years) > 1:
        years.sort(key=lambda year: year[SHORTFALLS[name]]["mean"])
        best, worst = (format_measure(name, year) for year in (years[0], years[-1]))
        if best != worst and years[-1][name]["high"] < years[0][name]["low"]:
            yield (
                f"{title(name)} by year: from {worst} in year {years[-1]['year']} to {best} in "
                f"year {years[0]['year']}."
            )
    if added_in(document, _MTTF, attributes) and document["mean_time_between_outages"]:
        yield "The mean time between outages is this mission's uptime for each. It is not the MTTF."


def _losses(study: Study, loss: LossJson) -> Iterator[tuple[str, Any]]:
    """Without a demand, the table of downtime has the blocks, so only the modes are news."""
    if study.demand is not None:
        kinds = ", ".join(f"{text} {name.lower()}" for name, text in kind_shares(loss))
        yield f"What loses production: {kinds}", _ranking(study, loss)
    modes = {name: each for name, each in loss["estimates"]["modes"].items() if each["mean"]}
    if any("/" in name for name in modes):
        rows = [[group_title(name), format_share(each)] for name, each in modes.items()]
        heading = "Downtime" if study.demand is None else "Lost production"
        heading += " by failure mode" + _largest_of(len(rows))
        yield heading, text_table(["mode", "share"], rows[:_MOST_LOSSES])


def _largest_of(rows: int) -> str:
    return f" (the {_MOST_LOSSES} largest of {rows:,})" * (rows > _MOST_LOSSES)


def _ranking(study: Study, loss: LossJson) -> Any:
    ranking = [entry for entry in loss["ranking"] if entry["share"]["mean"]]
    largest = largest_items(loss)
    years = study.mission * HOURS[study.time_unit] / HOURS["year"]
    rows = []
    for entry in ranking[:_MOST_LOSSES]:
        item = largest.get(entry["block"]) if entry["block"] else None
        name = entry["block"] or group_title(NO_MODE["shutdown"])
        rows.append([name, item_words(item) if item else "", format_share(entry["share"])])
        if entry["cost"]:
            rows[-1].append(format_estimate(scaled_json(entry["cost"], 1 / years), digits=3))
    if rest := ranking[_MOST_LOSSES:]:
        share = sum(entry["share"]["mean"] for entry in rest)
        rows.append([f"{len(rest):,} more", "", format_share(share)])
    header = ["block", "largest cause", "share", *["cost a year"] * bool(ranking[0]["cost"])]
    return text_table(header, rows, 2)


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
    names += ["reliability", "unreliability", "outages", "failures"]
    attributes = attribute_names(study)
    times = [free_key(_MTTF, attributes), "mean_time_between_outages", "mean_outage_length"]
    names += [
        *times,
        *["crew_utilisation"] * has_general_crews(study),
        "acquisition",
        "cost",
        *attributes,
    ]
    rows = [
        [
            f"{title(name.rstrip('_'))} ({study.time_unit}s)"
            if name in times
            else title(name, attributes),
            *(format_measure(name, document, part) for part in ("mean", "interval")),
        ]
        for name in names
        if document.get(name)
    ]
    return text_table(["measure", "mean", "95% interval"], rows)


def _curve(study: Study, curve: list[CurvePoint], every_time: bool) -> Any:
    """Of a few even times, any may fall on a planned stop or a test. So those give only means."""
    names = ["availability", "mean_availability", "reliability"]
    if not every_time:
        times = [study.mission * (row + 1) / _CURVE_ROWS for row in range(_CURVE_ROWS)]
        curve = [min(curve, key=lambda point: abs(point["time"] - time)) for time in times]
        if study.shutdowns or any(x.test or any(x.pm.intervals) for x in study.blocks):
            names.remove("availability")
    rows = [
        [format_value(point["time"]), *(format_measure(name, point) for name in names)]
        for point in curve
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
