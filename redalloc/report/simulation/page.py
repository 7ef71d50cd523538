"""`report.html` of a simulation."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

from redalloc.files.problems import joined
from redalloc.files.results.designs import read_design
from redalloc.files.results.documents import added_in, estimate_in, free_key, sampled_in
from redalloc.files.results.simulation_document import BlockDowntime, SimulationDocument, Year
from redalloc.files.study.loading import load_study
from redalloc.model.blocks import Block
from redalloc.model.measures import CAUSES, TIME_SHORT, EstimateJson
from redalloc.model.relevance import absent_terms, shows_time_short
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study, attribute_names
from redalloc.model.time_units import HOURS
from redalloc.report.design_words import has_general_crews, plant_wide_words
from redalloc.report.drawings import design_drawings, plant_layout
from redalloc.report.durations import in_handy_unit, scaled_json
from redalloc.report.inputs.words import mission_words
from redalloc.report.loss_words import LEAST_SHARE, format_share, loss_of
from redalloc.report.numbers import (
    format_estimate,
    format_measure,
    format_percent,
    format_percentiles,
    in_millions,
)
from redalloc.report.page import json_script, render_page
from redalloc.report.plant import inputs_section
from redalloc.report.quantities import METHOD_TITLES, MONEY, title
from redalloc.report.resource_tables import spare_table, trade_table
from redalloc.report.simulation import charts
from redalloc.report.simulation.loss import improvement_table, loss_section
from redalloc.report.simulation.production import curve_chart, production_chart, years_chart
from redalloc.report.simulation.timeline import timeline_chart
from redalloc.report.tornado import tornado_section
from redalloc.report.uncertainty import uncertainty_section

_MTTF = "mean_time_to_failure"
_MEANINGS = {
    "availability": "Share of the mission with the system up",
    "unavailability": "Share of the mission with the system down",
    "production": "Share of the demand delivered",
    "lost_production": "Share of the demand not delivered",
    TIME_SHORT: "Share of the mission with less than the demand delivered",
    "reliability": "Chance of a mission with no system failure",
    "unreliability": "Chance of at least one system failure",
    "outages": "Times that the system goes down in a mission",
    "failures": "Outages that begin with a failure, not with PM",
    _MTTF: "MTTF: time to the first system failure, however long the mission",
    "mean_time_between_outages": "Uptime in this mission for each outage in it. Not the MTTF",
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
    loss = loss_of(study, document)
    currency = _currency(document)
    years = _added(study, document, "years") or []
    return render_page(
        "simulation/report.html",
        document,
        "RAM analysis",
        styles=["shell/diagram.css"],
        scripts=["simulation/design.js"],
        alternative=study.alternative,
        method=METHOD_TITLES[document["method"]],
        sampled=sampled_in(document),
        mission=mission_words(study),
        shared=", ".join(plant_wide_words(space, design)),
        tiles=_tiles(study, document),
        measures=_measures(study, document),
        plant=json_script(json.dumps(plant), "plant"),
        charts=_charts(study, document),
        starts_new=not any(part.initial_age for part in study.components.values()),
        has_cycles=bool(study.shutdowns) or any(map(_has_cycle, study.blocks)),
        has_demand=study.demand is not None,
        has_shutdowns=bool(study.shutdowns),
        is_discounted=bool(study.costs.discount_rate),
        loss=loss and loss_section(study, loss),
        improvement=loss and improvement_table(study, loss, currency),
        years=_year_table(study, years),
        life_cycle_cost=_money(document["cost"], currency),
        most_rows=charts.MOST_ROWS,
        causes=[charts.STATES[cause][0] for cause in causes],
        downtime=_downtime_rows(downtime, causes) if causes else [],
        percentiles=[
            [name, *(text for _, text in format_percentiles(spread))]
            for name, spread in _spreads(study, document).items()
        ],
        components=[
            [name, part["units"], format_estimate(part["failures"]), format_estimate(part["pms"])]
            for name, part in (document.get("components") or {}).items()
        ],
        spares=spare_table(study, document),
        trades=trade_table(study, document),
        tornado=tornado_section(_added(study, document, "tornado"), title("cost", (), currency)),
        uncertainty=uncertainty_section(document),
        inputs=inputs_section(study, document),
    )


def _added(study: Study, document: SimulationDocument, key: str) -> Any:
    return added_in(document, key, attribute_names(study))


def _currency(document: SimulationDocument) -> str:
    return str(document["study"].get("currency", ""))


def _money(amount: EstimateJson, currency: str) -> str:
    shown, word = in_millions(amount)
    return f"{format_estimate(shown)}{word} {currency}".strip()


def _has_cycle(block: Block) -> bool:
    return bool(block.test) or any(block.pm.intervals)


def _spreads(study: Study, document: SimulationDocument) -> dict[str, Any]:
    """Return the spreads between missions by title. The first gets the histogram."""
    production = study.demand and _added(study, document, "mission_production")
    spreads = {"Production": production, "Availability": document.get("mission_availability")}
    return {name: spread for name, spread in spreads.items() if spread}


def _year_measures(study: Study, years: list[Year]) -> list[str]:
    has_production = study.demand is not None and all(year["production"] for year in years)
    return ["availability", *["production"] * has_production]


def _year_table(study: Study, years: list[Year]) -> dict[str, Any]:
    names = _year_measures(study, years)
    lengths = [year["end"] - year["start"] for year in years]
    return {
        "header": ["Year", *map(title, names)],
        "rows": [[year["year"], *(format_measure(name, year) for name in names)] for year in years],
        "ends_short": bool(years) and not math.isclose(lengths[-1], lengths[0]),
    }


def _tiles(study: Study, document: SimulationDocument) -> list[tuple[str, str, str]]:
    def measure(name: str) -> tuple[str, str, str]:
        interval = format_measure(name, document, "interval")
        return title(name), format_measure(name, document, "mean"), interval

    def with_unit(
        name: str, estimate: Mapping[str, Any], unit: str, digits: int | None = None
    ) -> tuple[str, str, str]:
        interval = format_estimate(estimate, "interval")
        mean = format_estimate(estimate, "mean", digits=digits if unit else None)
        return name, mean + unit, interval + unit * (interval != "exact")

    hours = scaled_json(document["unavailability"], HOURS["year"])
    tiles = [measure("availability"), with_unit("Downtime a year", hours, " h")]
    # One row of tiles has room for only one measure of the output.
    if shows_time_short(study) and TIME_SHORT in study.objectives:
        tiles.append(measure(TIME_SHORT))
    elif study.demand is not None:
        tiles.append(measure("production"))
    if lasts := _added(study, document, _MTTF):
        tiles.append(with_unit(title(_MTTF), *_in_unit(study, lasts), digits=4))
    else:
        tiles.append(measure("outages"))
    tiles.append(measure("reliability"))
    if document["cost"]["mean"]:
        currency = _currency(document)
        name = title("cost") + f" ({currency})" * bool(currency)
        cost, word = in_millions(document["cost"])
        _, mean, interval = with_unit(name, cost, word, digits=4)
        # A tile has room for about ten characters.
        tiles.append((name, mean.replace(" million", " M").replace(" billion", " bn"), interval))
    return tiles


def _in_unit(study: Study, time: EstimateJson) -> tuple[EstimateJson, str]:
    """An MTTF stays in the study's unit, as the lives that it is compared with do."""
    return time, " h" if study.time_unit == "hour" else f" {study.time_unit}s"


def _meanings(study: Study) -> dict[str, str]:
    """Return the rows of the table of measures, in order, with what each means in this study."""
    meanings = dict(_MEANINGS)
    if study.demand is None:
        del meanings["production"], meanings["lost_production"]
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
    attributes = attribute_names(study)
    meanings = {
        free_key(name, attributes) if name == _MTTF else name: text
        for name, text in meanings.items()
    }
    return meanings | dict.fromkeys(attributes, "Sum over the units")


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
        if name == free_key(_MTTF, attributes):
            unit = _in_unit(study, estimate_in(document, name))[1]
        elif name in _DURATIONS:
            estimate, unit = in_handy_unit(estimate_in(document, name), study.time_unit)
            shown = {name: estimate}
        mean, interval = (format_measure(name, shown, part) for part in ("mean", "interval"))
        interval += unit * (interval != "exact")
        heading = title(name, attributes) if name in attributes else title(name.rstrip("_"))
        if name in MONEY and _currency(document):
            heading += f" ({_currency(document)})"
        rows.append([heading, meaning, mean + unit, interval])
    return rows


def _charts(study: Study, document: SimulationDocument) -> dict[str, Any]:
    """A method gives only some of these, and a design that never fails has little to show."""
    downtime = document.get("downtime") or {}
    absent = absent_terms(study)
    split = {term: each for term, each in document["cost_split"].items() if term not in absent}
    measure, spread = next(iter(_spreads(study, document).items()), ("", None))
    steps = _added(study, document, "production_curve")
    years = _added(study, document, "years") or []
    timeline = document.get("timeline")
    blamed = any(block["share"] for block in downtime.values())
    # Without a demand, the chart of the loss is that of the downtime.
    is_new = study.demand is not None or not loss_of(study, document)
    has_cost = split and document["cost"]["mean"]
    varies = spread and sum(map(bool, spread["histogram"]["counts"])) > 1
    return {
        "curve": curve_chart(study, document) if document.get("curve") else None,
        "downtime": charts.downtime_chart(downtime) if blamed and is_new else None,
        "production": production_chart(study, steps) if steps else None,
        "years": years_chart(years, _year_measures(study, years)) if len(years) > 1 else None,
        "cost": charts.cost_chart(split, _currency(document)) if has_cost else None,
        "histogram": charts.histogram_chart(spread, measure) if spread and varies else None,
        "timeline": timeline_chart(timeline, study.time_unit) if timeline else None,
    }


def _share_text(share: float, se: float) -> str:
    return format_share(share) if share < LEAST_SHARE else format_percent(share, se, digits=3)


def _downtime_rows(downtime: dict[str, BlockDowntime], causes: Sequence[str]) -> list[list[str]]:
    rows = []
    for name, block in sorted(downtime.items(), key=lambda item: -item[1]["share"]):
        estimate = block["unavailability"]
        error = estimate["se"] / estimate["mean"] if estimate["mean"] else 0
        shares = [block["share"], *(block["causes"][cause] for cause in causes)]
        texts = [_share_text(share, error * block["share"]) for share in shares]
        rows.append([name, format_estimate(estimate), *texts])
    return rows
