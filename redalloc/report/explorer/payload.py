"""The data that the explorer's scripts work from.

A design is known by its row in the archive. Users' names are never keys of an object here:
JavaScript reorders keys such as `11001`, and gives `__proto__` a meaning.

A case is one architecture: an alternative, a baseline, or a study that has no alternatives. The
baselines' rows follow those of the designs evaluated.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from redalloc.evaluate.statistics.intervals import student
from redalloc.files.results.alternatives import Spaces
from redalloc.files.results.design_tables import TableColumn, design_columns, front_columns
from redalloc.files.results.documents import added_in
from redalloc.files.results.search_document import ArchiveJson, LossShares, SearchDocument
from redalloc.files.study.writer import plain_document
from redalloc.model.errors import Key
from redalloc.model.measures import SHORTFALLS, TIME_SHORT
from redalloc.model.relevance import measure_names
from redalloc.model.study import Limit, Study
from redalloc.model.time_units import HOURS
from redalloc.report import theme
from redalloc.report.drawings import plant_layout
from redalloc.report.explorer.baselines import baseline_parts, with_baselines
from redalloc.report.explorer.charges import charges_data
from redalloc.report.explorer.decisions import decisions_data
from redalloc.report.explorer.estimates import quantities_data
from redalloc.report.explorer.packing import Integers, integers
from redalloc.report.explorer.settled import Settled, block_names
from redalloc.report.explorer.study_changes import in_pairs, typed_numbers
from redalloc.report.quantities import METHOD_TITLES, as_share, default_axes, needs_log_scale
from redalloc.search.front.choosing import bought_measure, paid_measure
from redalloc.search.front.standings import yardstick

_UNKNOWN_SHARE = 255
_MOST_LOSS_BARS = 6
_COLOURS = ("BLUE", "ORANGE", "GREEN", "VERMILION", "INK", "MUTED", "GREY", "GRID")
# For the alternatives. Orange comes last, since it marks the knee.
_PALETTE = (
    *(theme.BLUE, theme.VERMILION, theme.GREEN, theme.PURPLE),
    *(theme.SKY, theme.WINE, theme.ORANGE),
)
_THEME = {
    "layout": theme.LAYOUT,
    "colours": {name.lower(): getattr(theme, name) for name in _COLOURS},
    "palette": _PALETTE,
    "colourScale": theme.COLOUR_SCALE,
}


def payload(study: Study, document: SearchDocument) -> dict[str, Any]:
    baselines = document.get("baselines", [])
    rows = {name: row for row, name in enumerate(document["archive"]["id"])}
    front = [rows[entry["id"]] for entry in document["front"]]
    archive = with_baselines(document["archive"], baselines)
    # Designs off the front lose the digits that lie far below their error; most bytes are those.
    rough = np.ones(len(archive["id"]))
    rough[front] = 0
    rough[len(rows) :] = 0
    spaces = Spaces(study)
    cases = [Settled(part) for part in spaces.split(document["archive"])]
    cases += map(Settled, baseline_parts(baselines, len(rows)), (x["name"] for x in baselines))
    blocks = block_names(cases)
    decisions = decisions_data(cases, len(rough))
    quantities = quantities_data(study, archive, rough)
    return {
        "theme": _THEME,
        "cases": [_case(case, blocks) for case in cases],
        "blocks": blocks,
        "evaluated": len(rows),
        "yardstick": yardstick(study)._asdict(),
        "hoursInYear": HOURS["year"],
        "decisions": list(decisions.values()),
        "charges": charges_data(cases, archive, document["front"], rough),
        "quantities": quantities,
        "objectives": list(dict.fromkeys(map(as_share, document["objectives"]))),
        "limits": [_limit(limit) for limit in study.limits],
        "start": _start(study, document, quantities, front),
        "components": list(dict.fromkeys(x for case in cases for x in case.space.study.components)),
        "methods": METHOD_TITLES,
        "designs": _designs(cases, archive),
        "losses": _losses(document, rows),
        "tables": _tables(spaces, document, list(decisions)),
        "student": [[count, student(count)] for count in set(archive["histories"])],
        "front": front,
        "knee": rows[document["knee"]] if document["knee"] else None,
        "nearest": rows[document["nearest"]["id"]] if document["nearest"] else None,
        "ties": [
            [rows[entry["id"]], [rows[other] for other in entry["tied"]]]
            for entry in document["front"]
            if entry["tied"]
        ],
        "generations": [
            {**step, "front": integers([rows[name] for name in step["front"]])}
            for step in document["generations"]
        ],
    }


def _case(case: Settled, blocks: list[str]) -> dict[str, Any]:
    study = case.space.study
    written = plain_document(study)
    return {
        "name": case.name,
        "isBaseline": case.is_baseline,
        "hasDemand": study.demand is not None,
        "plant": plant_layout(study),
        "study": in_pairs(written),
        "typed": typed_numbers(study, written),
        # The places of its blocks among those of all cases.
        "blocks": [blocks.index(block.name) for block in study.blocks],
    }


def _limit(limit: Limit) -> dict[str, Any]:
    """Return a limit as written, and as the `least` and `most` of its quantity's column."""
    least = limit.min
    most = limit.max
    if limit.name in SHORTFALLS:
        least, most = (None if bound is None else 1 - bound for bound in (most, least))
    return vars(limit) | {"quantity": as_share(limit.name), "least": least, "most": most}


def _designs(cases: Sequence[Settled], archive: ArchiveJson) -> dict[str, Any]:
    case_of = np.zeros(len(archive["id"]), dtype=np.uint32)
    for place, case in enumerate(cases):
        case_of[case.rows] = place
    unknown = [None] * len(case_of)
    shares = {name: block["downtime"] for name, block in archive["blocks"].items()}
    return {
        "id": archive["id"],
        "case": case_of,
        "meetsDemand": integers(archive["meets_demand"]),
        "stage": archive["stage"],
        "method": archive["method"],
        "histories": archive["histories"],
        "feasible": integers(archive["feasible"]),
        "generation": integers(archive["generation"]),
        # Each block's share of the downtime.
        "blame": [_whole_percent(shares.get(name, unknown)) for name in block_names(cases)],
        # Their sum, which that of many small, rounded shares would miss.
        "allBlame": _whole_percent(
            np.nansum(np.array([*shares.values()], dtype=float), 0).tolist()
        ),
        "unknownShare": _UNKNOWN_SHARE,
    }


def _losses(document: SearchDocument, rows: dict[str, int]) -> list[list[Any]]:
    """Return [row, its Pareto chart of lost production] for each design that has one."""
    attributes = document["archive"]["attributes"]
    found = [(rows[x["id"]], added_in(x, "loss_shares", attributes)) for x in document["front"]]
    for row, baseline in enumerate(document.get("baselines", []), len(rows)):
        found.append((row, added_in(baseline, "loss_shares", baseline["attributes"])))
    return [[row, _loss_bars(loss)] for row, loss in found if loss]


def _loss_bars(loss: LossShares) -> dict[str, Any]:
    """Each bar is [title, share, kind]."""
    bars = [(name, share, "block") for name, share in loss["blocks"].items()]
    if loss["shutdowns"]:
        bars.append(("Shutdowns", loss["shutdowns"], "planned"))
    bars.sort(key=lambda bar: -bar[1])
    if len(bars) > _MOST_LOSS_BARS + 1:
        rest = bars[_MOST_LOSS_BARS:]
        bars[_MOST_LOSS_BARS:] = [(f"{len(rest):,} others", sum(bar[1] for bar in rest), "rest")]
    return {"bars": bars, "error": loss["error"]}


def _tables(
    spaces: Spaces, document: SearchDocument, keys: Sequence[Key]
) -> dict[str, list[dict[str, Any]]]:
    """Return the columns of `designs.csv` and `front.csv`, for the page to fill."""

    def described(column: TableColumn) -> dict[str, Any]:
        return {
            "header": column.header,
            "kind": column.kind,
            "name": column.name,
            "part": column.part,
            "decision": column.decision and keys.index(column.decision.key),
        }

    empty = document.copy()
    empty["archive"] = _without_rows(document["archive"])
    empty["front"] = []
    columns = design_columns(spaces, empty)
    return {
        "designs": [described(column) for column in columns],
        "front": [described(column) for column in front_columns(columns, empty)],
    }


def _without_rows(columns: Any) -> Any:
    if isinstance(columns, list):
        return []
    return {key: _without_rows(each) for key, each in columns.items()}


def _start(
    study: Study,
    document: SearchDocument,
    quantities: Sequence[Mapping[str, Any]],
    front: Sequence[int],
) -> dict[str, Any]:
    """Return the axes, the scale and the kind of goal that the page opens with."""
    objectives = document["objectives"]
    x, y, colour = default_axes(objectives, document["archive"]["attributes"])
    means = {quantity["name"]: quantity["columns"]["mean"] for quantity in quantities}

    def is_wide(name: str) -> bool:
        return needs_log_scale(means[name][front] if len(front) > 1 else means[name])

    log = y in SHORTFALLS and (SHORTFALLS[y] in objectives or is_wide(y))
    log = log or (y == TIME_SHORT and y in measure_names(study))
    return {
        "x": x,
        "y": y,
        "colour": colour,
        "scale": "log" if log else "percent",
        "wideDowntime": is_wide("availability"),
        "spent": paid_measure(objectives),
        "bought": bought_measure(study),
    }


def _whole_percent(shares: Sequence[float | None]) -> Integers:
    percent = np.round(100 * np.array(shares, dtype=float))
    return np.nan_to_num(percent, nan=_UNKNOWN_SHARE).astype(np.uint32)
