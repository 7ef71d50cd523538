"""What a result says alike of a front design and of a baseline."""

from collections.abc import Mapping
from typing import Any

from redalloc.files.results.documents import free_key
from redalloc.files.results.search_document import MissedLimit
from redalloc.model.costs import COST_TERMS
from redalloc.model.measures import ESTIMATE_PARTS, Estimate
from redalloc.model.probability import Floats
from redalloc.search.front.criteria import Criteria
from redalloc.search.store.archive import Entry


def figures_json(entry: Entry, measures: Mapping[str, Estimate]) -> dict[str, Any]:
    loss = {free_key("loss_shares", measures): entry.loss} if entry.loss else {}
    return {
        **{name: each.to_dict() for name, each in measures.items()},
        "cost_split": {
            term.name: dict(zip(ESTIMATE_PARTS, values, strict=True))
            for term, values in zip(COST_TERMS, entry.cost_split.tolist(), strict=True)
        },
        **loss,
    }


def missed_limits(criteria: Criteria, values: Floats) -> list[MissedLimit]:
    """`values` are one design's, in the columns of `criteria`."""
    return [
        {"name": bound.limit.name, "limit": bound.describe()}
        for bound, over in zip(criteria.bounds, criteria.excess(values), strict=True)
        if over > 0
    ]
