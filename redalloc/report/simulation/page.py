"""`report.html` of a simulation."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from redalloc.files.problems import joined
from redalloc.files.results.designs import read_design
from redalloc.files.results.documents import (
    BlockDowntime,
    SimulationDocument,
    estimate_in,
    sampled_in,
)
from redalloc.files.study.loading import load_study
from redalloc.model.measures import CAUSES, TIME_SHORT
from redalloc.model.relevance import absent_terms, shows_time_short
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study, attribute_names
from redalloc.model.time_units import HOURS
from redalloc.report.design_words import has_general_crews, plant_wide_words
from redalloc.report.drawings import design_drawings, plant_layout
from redalloc.report.durations import in_handy_unit, scaled_json
from redalloc.report.figures import curve_figure
from redalloc.report.numbers import (
    format_estimate,
    format_measure,
    format_percent,
    format_percentiles,
)
from redalloc.report.page import json_script, render_page
from redalloc.report.plant import inputs_section
from redalloc.report.plant_words import counted
from redalloc.report.quantities import METHOD_TITLES, MONEY, title
from redalloc.report.resource_tables import spare_table, trade_table
from redalloc.report.simulation import charts
from redalloc.report.simulation.timeline import timeline_chart
from redalloc.report.uncertainty import uncertainty_section

_MEANINGS = {
    "availability": "Share of the mission with the system up",
    "unavailability": "Share of the mission with the system down",
    "production": "Share of the demand delivered",
    TIME_SHORT: "Share of the mission with less than the demand delivered",
    "reliability": "Chance of a mission with no system failure",
    "unreliability": "Chance of at least one system failure",
    "outages": "Times that the system goes down in a mission",
    "failures": "Outages that begin with a failure, not with PM",
    "mean_time_between_outages": "Uptime for each outage",
    "mean_outage_length": "Downtime for each outage",
    "crew_utilisation": "Share of crew time spent on jobs",
}
_FURTHER_TERMS = {
    "tests": "tests",
    "shutdowns": "shutdowns",
    "holding": "holding spares",
    "trades": "trades",
}
_DURATIONS = ("mean_time_between_outages", "mean_outage_length")


def simulation_html(document: SimulationDocument) -> str:
    """Return the self-contained report on a `simulate` document."""
    study = load_study(document["study"])
    space = DesignSpace(study)
    design = read_design(space, document["design"])
    plant = {"layout": plant_layout(space.fix(design)), "drawings": design_drawings(space, design)}
    downtime = document.get("downtime") or {}
    causes = [each for each in CAUSES if any(b["causes"][each] for b in downtime.values())]
    return render_page(
        "simulation/report.html",
        document,
        "RAM analysis",
        styles=["shell/diagram.css"],
        scripts=["simulation/design.js"],
        alternative=study.alternative,
        method=METHOD_TITLES[document["method"]],
        sampled=sampled_in(document),
        mission=counted(study.mission, study.time_unit),
        shared=", ".join(plant_wide_words(space, design)),
        tiles=_tiles(study, document),
        measures=_measures(study, document),
        plant=json_script(json.dumps(plant), "plant"),
        charts=_charts(study, document),
        starts_new=not any(part.initial_age for part in study.components.values()),
        has_cycles=bool(study.shutdowns) or any(block.test for block in study.blocks),
        most_rows=charts.MOST_ROWS,
        causes=[charts.STATES[cause][0] for cause in causes],
        downtime=_downtime_rows(downtime, causes),
        percentiles=format_percentiles(document.get("mission_availability")),
        components=[
            [name, part["units"], format_estimate(part["failures"]), format_estimate(part["pms"])]
            for name, part in (document.get("components") or {}).items()
        ],
        spares=spare_table(study, document),
        trades=trade_table(study, document),
        uncertainty=uncertainty_section(document),
        inputs=inputs_section(study, document),
    )


def _tiles(study: Study, document: SimulationDocument) -> list[tuple[str, str, str]]:
    def measure(name: str) -> tuple[str, str, str]:
        interval = format_measure(name, document, "interval")
        return title(name), format_measure(name, document, "mean"), interval

    hours = scaled_json(document["unavailability"], HOURS["year"])
    mean = format_estimate(hours, "mean")
    interval = format_estimate(hours, "interval")
    interval += " h" * (interval != "exact")
    tiles = [measure("availability"), ("Downtime a year", f"{mean} h", interval)]
    # One row of tiles has room for only one measure of the output.
    if shows_time_short(study) and TIME_SHORT in study.objectives:
        tiles.append(measure(TIME_SHORT))
    elif study.demand is not None:
        tiles.append(measure("production"))
    tiles += [measure("outages"), measure("reliability")]
    return tiles + [measure("cost")] * bool(document["cost"]["mean"])


def _meanings(study: Study) -> dict[str, str]:
    """Return the rows of the table of measures, in order, with what each means in this study."""
    meanings = dict(_MEANINGS)
    if study.demand is None:
        del meanings["production"]
    if not shows_time_short(study):
        del meanings[TIME_SHORT]
    if study.shutdowns:
        meanings["failures"] += " or a shutdown"
    if not has_general_crews(study):
        del meanings["crew_utilisation"]
    elif study.trades:
        meanings["crew_utilisation"] = "Share of the general crews' time spent on jobs"
    further = [words for term, words in _FURTHER_TERMS.items() if term not in absent_terms(study)]
    bought = ["units", *["buffers"] * bool(study.buffers), *["stocks"] * bool(study.spares)]
    meanings["acquisition"] = f"Price of the {joined(bought)}"
    meanings["cost"] = ", ".join(["Equipment, crews, repairs, PM", *further]) + " and downtime"
    return meanings | dict.fromkeys(attribute_names(study), "Sum over the units")


def _measures(study: Study, document: SimulationDocument) -> list[list[str]]:
    attributes = attribute_names(study)
    sampled = sampled_in(document)
    rows = []
    for name, meaning in _meanings(study).items():
        if not document.get(name):
            continue
        if name in MONEY and not estimate_in(document, name)["high"]:
            continue
        shown: Mapping[str, Any] = document
        unit = ""
        if sampled and name in sampled["figures"]:
            meaning += " (sampled)"
        if name in _DURATIONS:
            estimate, unit = in_handy_unit(estimate_in(document, name), study.time_unit)
            shown = {name: estimate}
        mean, interval = (format_measure(name, shown, part) for part in ("mean", "interval"))
        interval += unit * (interval != "exact")
        rows.append([title(name, attributes), meaning, mean + unit, interval])
    return rows


def _charts(study: Study, document: SimulationDocument) -> dict[str, Any]:
    """A method gives only some of these, and a design that never fails has little to show."""
    downtime = document.get("downtime") or {}
    absent = absent_terms(study)
    split = {term: each for term, each in document["cost_split"].items() if term not in absent}
    spread = document.get("mission_availability")
    timeline = document.get("timeline")
    blamed = any(block["share"] for block in downtime.values())
    varies = spread and sum(map(bool, spread["histogram"]["counts"])) > 1
    return {
        "curve": curve_figure(document) if document.get("curve") else None,
        "downtime": charts.downtime_chart(downtime) if blamed else None,
        "cost": charts.cost_chart(split) if split and document["cost"]["mean"] else None,
        "histogram": charts.histogram_chart(spread) if spread and varies else None,
        "timeline": timeline_chart(timeline, study.time_unit) if timeline else None,
    }


def _downtime_rows(downtime: dict[str, BlockDowntime], causes: Sequence[str]) -> list[list[str]]:
    rows = []
    for name, block in sorted(downtime.items(), key=lambda item: -item[1]["share"]):
        estimate = block["unavailability"]
        error = estimate["se"] / estimate["mean"] if estimate["mean"] else 0
        shares = [block["share"], *(block["causes"][cause] for cause in causes)]
        texts = [format_percent(share, error * block["share"], digits=3) for share in shares]
        rows.append([name, format_estimate(estimate), *texts])
    return rows
