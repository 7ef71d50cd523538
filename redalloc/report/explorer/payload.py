"""The data that the explorer's scripts work from.

A design is known by its row in the archive. Users' names are never keys of an object here:
JavaScript reorders keys such as `11001`, and gives `__proto__` a meaning.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from redalloc.evaluate.statistics.intervals import student
from redalloc.files.results.documents import ArchiveJson, SearchDocument
from redalloc.files.study.writer import study_document
from redalloc.model.costs import COST_TERMS
from redalloc.model.measures import SHORTFALLS
from redalloc.model.probability import Floats
from redalloc.model.study import Limit, Study
from redalloc.model.time_units import HOURS
from redalloc.report import theme
from redalloc.report.explorer.packing import coarsened
from redalloc.report.plant import block_contents, plant_layout
from redalloc.report.quantities import (
    METHOD_TITLES,
    as_share,
    default_axes,
    needs_log_scale,
    title,
)
from redalloc.search.front.choosing import bought_measure, paid_measure

_UNKNOWN_SHARE = 255
# No measure is negative. This stands for an end of an exact value's interval, and packs to nothing.
_SAME_AS_MEAN = -1.0
_LARGEST_WHOLE_FLOAT = 2**53
_COLOURS = ("BLUE", "ORANGE", "GREEN", "VERMILION", "INK", "MUTED", "GREY", "GRID")
_THEME = {
    "layout": theme.LAYOUT,
    "colours": {name.lower(): getattr(theme, name) for name in _COLOURS},
    "colourScale": theme.COLOUR_SCALE,
}


def payload(study: Study, document: SearchDocument) -> dict[str, Any]:
    archive = document["archive"]
    rows = {name: row for row, name in enumerate(archive["id"])}
    front = [rows[entry["id"]] for entry in document["front"]]
    # Designs off the front lose the digits that lie far below their error; most bytes are those.
    rough = np.ones(len(rows))
    rough[front] = 0
    quantities = _quantities(study, archive, rough)
    return {
        "theme": _THEME,
        "plant": plant_layout(study),
        "study": _in_pairs(study_document(study)),
        "hoursInYear": HOURS["year"],
        "quantities": quantities,
        "objectives": list(dict.fromkeys(map(as_share, document["objectives"]))),
        "limits": [_limit(limit) for limit in study.limits],
        "start": _start(document, quantities, front),
        "components": [{"name": c.name, "price": c.price} for c in study.components.values()],
        "costs": {"crew": study.costs.crew, "downtime": study.costs.downtime},
        "costParts": [[term.name, term.title] for term in COST_TERMS],
        "methods": METHOD_TITLES,
        "designs": _designs(study, archive),
        "pricing": _pricing(archive, rough),
        "student": [[count, student(count)] for count in set(archive["histories"])],
        "front": front,
        "knee": rows[document["knee"]] if document["knee"] else None,
        "nearest": rows[document["nearest"]["id"]] if document["nearest"] else None,
        "remarks": [
            [rows[entry["id"]], {"tied": entry["tied"], "marginal": entry["marginal"]}]
            for entry in document["front"]
            if entry["tied"] or entry["marginal"]
        ],
        "generations": [
            {**step, "front": _integers([rows[name] for name in step["front"]])}
            for step in document["generations"]
        ],
    }


def _in_pairs(value: Any) -> Any:
    """Return a document with its keys kept in order, and a long seed kept to its last digit."""
    if isinstance(value, Mapping):
        return {"pairs": [[key, _in_pairs(each)] for key, each in value.items()]}
    if isinstance(value, list | tuple):
        return [_in_pairs(each) for each in value]
    if isinstance(value, int) and value > _LARGEST_WHOLE_FLOAT:
        return {"digits": str(value)}
    return value


def _limit(limit: Limit) -> dict[str, Any]:
    """Return a limit as written, and as the `least` and `most` of its quantity's column."""
    least = limit.min
    most = limit.max
    if limit.name in SHORTFALLS:
        least, most = (None if bound is None else 1 - bound for bound in (most, least))
    return vars(limit) | {"quantity": as_share(limit.name), "least": least, "most": most}


def _quantities(study: Study, archive: ArchiveJson, rough: Floats) -> list[dict[str, Any]]:
    """Return what can be plotted. Less is always better, so a share holds its shortfall."""
    ranked = {as_share(name) for name in (*study.objectives, *(m.name for m in study.limits))}
    wanted = {"cost", "availability", "reliability", "outages", *ranked}
    if study.demand is not None:
        wanted.add("production")
    quantities = []
    for name in ("cost", *SHORTFALLS, "outages", "failures"):
        if name in wanted:
            shortfall = SHORTFALLS.get(name)
            columns = archive["measures"][shortfall or name]
            quantities.append(
                {
                    "name": name,
                    "title": title(name),
                    "shortfall": shortfall and {"name": shortfall, "title": title(shortfall)},
                    "columns": _estimates(columns, rough, keep_mean=name in ranked),
                }
            )
    sums = {"acquisition": archive["cost_split"]["acquisition"], **archive["attributes"]}
    return quantities + [
        {"name": name, "title": title(name), "shortfall": None, "columns": {"mean": _floats(sum_)}}
        for name, sum_ in sums.items()
    ]


def _estimates(columns: Mapping[str, Any], rough: Floats, keep_mean: bool) -> dict[str, Floats]:
    """A mean that ranks designs is kept whole, since rounding would change the front."""
    full = {key: _floats(columns[key]) for key in ("mean", "se", "low", "high")}
    error = np.nan_to_num(full["se"], posinf=0.0) * rough
    packed = {
        key: coarsened(values, np.minimum(error, np.minimum(abs(values), abs(1 - values))) / 32)
        for key, values in full.items()
    }
    for end in ("low", "high"):
        packed[end] = np.where(full[end] == full["mean"], _SAME_AS_MEAN, packed[end])
    return packed | {"mean": full["mean"]} if keep_mean else packed


def _pricing(archive: ArchiveJson, rough: Floats) -> dict[str, Floats]:
    whole = {key: archive["cost_split"][key] for key in ("repairs", "pm")}
    whole |= {key: archive["pricing"][key] for key in ("crew_time", "lost_time")}
    columns = {key: _floats(values) for key, values in whole.items()}
    for key in ("jobs_variance", "lost_variance", "covariance"):
        values = _floats(archive["pricing"][key])
        columns[key] = coarsened(values, np.nan_to_num(abs(values), posinf=0.0) * rough / 4096)
    return columns


def _designs(study: Study, archive: ArchiveJson) -> dict[str, Any]:
    return {
        **{key: archive[key] for key in ("id", "stage", "method", "histories")},
        **{key: _integers(archive[key]) for key in ("crews", "feasible", "generation")},
        "unknownShare": _UNKNOWN_SHARE,
        "blocks": [
            {
                "options": [block_contents(study, index, each) for each in columns["options"]],
                "choice": _integers(columns["choice"]),
                "downtime": _whole_percent(columns["downtime"]),
            }
            for index, block in enumerate(study.blocks)
            for columns in [archive["blocks"][block.name]]
        ],
    }


def _start(
    document: SearchDocument, quantities: Sequence[Mapping[str, Any]], front: Sequence[int]
) -> dict[str, Any]:
    """Return the axes, the scale and the kind of goal that the page opens with."""
    objectives = document["objectives"]
    x, y, colour = default_axes(objectives)
    means = {quantity["name"]: quantity["columns"]["mean"] for quantity in quantities}

    def is_wide(name: str) -> bool:
        return needs_log_scale(means[name][front] if len(front) > 1 else means[name])

    log = y in SHORTFALLS and (SHORTFALLS[y] in objectives or is_wide(y))
    return {
        "x": x,
        "y": y,
        "colour": colour,
        "scale": "log" if log else "percent",
        "wideDowntime": is_wide("availability"),
        "spent": paid_measure(objectives),
        "bought": bought_measure(objectives),
    }


def _floats(values: Sequence[float | None]) -> Floats:
    """In a document, null is infinity."""
    column = np.array(values, dtype=float)
    return np.where(np.isnan(column), np.inf, column)


def _integers(values: Sequence[int]) -> NDArray[np.uint32]:
    return np.array(values, dtype=np.uint32)


def _whole_percent(shares: Sequence[float | None]) -> NDArray[np.uint32]:
    percent = np.round(100 * np.array(shares, dtype=float))
    return np.nan_to_num(percent, nan=_UNKNOWN_SHARE).astype(np.uint32)
