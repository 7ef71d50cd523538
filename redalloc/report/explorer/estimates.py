"""Each design's measures and attributes, in few bytes. Less is always better in them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from redalloc.files.results.search_document import ArchiveJson
from redalloc.model.costs import ACQUISITION
from redalloc.model.measures import ESTIMATE_PARTS, SHORTFALLS, TIME_SHORT
from redalloc.model.probability import Floats
from redalloc.model.relevance import has_demand, shows_time_short
from redalloc.model.study import Study
from redalloc.report.explorer.packing import coarsened, floats
from redalloc.report.quantities import as_share, title

# No measure is negative. This stands for an end of an exact value's interval, and packs to nothing.
_SAME_AS_MEAN = -1.0
# Off the front, a figure is kept to this share of its error. An error that decides ties keeps more.
_STEP = 1 / 32
_STEP_OF_RANKED_ERROR = 1 / 4096


def quantities_data(study: Study, archive: ArchiveJson, rough: Floats) -> list[dict[str, Any]]:
    """Return every measure and attribute. A share holds its shortfall from 1.

    `rough` is 1 for each design that may lose the digits far below its error, and otherwise 0.
    """
    asked = {as_share(name) for name in (*study.objectives, *(x.name for x in study.limits))}
    # The cost orders every front.
    ranked = {"cost", *asked}
    shown = {"availability", "reliability", "outages", *ranked}
    if has_demand(study):
        shown.add("production")
    measures = archive["measures"]
    later = [TIME_SHORT] if shows_time_short(study) and TIME_SHORT in measures else []
    shown.update(later)
    columns: dict[str, dict[str, Floats]] = {}
    for name in ("cost", *SHORTFALLS, *later, "outages", "failures"):
        archived = measures[SHORTFALLS.get(name, name)]
        if name == "production" and name not in ranked and archived == measures["unavailability"]:
            # With no demand the two are the same, and are packed once.
            columns[name] = columns["availability"]
        else:
            columns[name] = _estimates(archived, rough, is_ranked=name in ranked)
    currency = study.basis.currency
    capital = {"mean": floats(archive["cost_split"][ACQUISITION])}
    return [
        *(_measure(name, each, name in shown, currency) for name, each in columns.items()),
        _measure(ACQUISITION, capital, is_shown=True, currency=currency),
        *(_attribute(name, floats(each)) for name, each in archive["attributes"].items()),
    ]


def _measure(
    name: str, columns: dict[str, Floats], is_shown: bool, currency: str = ""
) -> dict[str, Any]:
    shortfall = SHORTFALLS.get(name)
    return {
        "name": name,
        "title": title(name, currency=currency),
        "shortfall": shortfall and {"name": shortfall, "title": title(shortfall)},
        # Whether it is a share of which less is better. It then has no other name.
        "isShortfall": name == TIME_SHORT,
        # The rest are only for the CSV files.
        "isShown": is_shown,
        "columns": columns,
    }


def _attribute(name: str, sums: Floats) -> dict[str, Any]:
    return _measure(name, {"mean": sums}, is_shown=True) | {"title": name, "isShortfall": False}


def _estimates(archived: Mapping[str, Any], rough: Floats, is_ranked: bool) -> dict[str, Floats]:
    """A mean that ranks designs is kept whole, since rounding would change the front."""
    full = {part: floats(archived[part]) for part in ESTIMATE_PARTS}
    error = np.nan_to_num(full["se"], posinf=0.0) * rough
    packed = {}
    for part, values in full.items():
        room = np.minimum(abs(values), abs(1 - values))
        packed[part] = coarsened(values, np.minimum(error, room) * _STEP)
    for end in ("low", "high"):
        packed[end] = np.where(full[end] == full["mean"], _SAME_AS_MEAN, packed[end])
    if is_ranked:
        packed["mean"] = full["mean"]
        packed["se"] = coarsened(full["se"], error * _STEP_OF_RANKED_ERROR)
    return packed
