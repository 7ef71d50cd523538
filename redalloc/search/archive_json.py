"""Every design evaluated, as the columns of a result's `archive`."""

import math
from typing import cast

import numpy as np

from redalloc.evaluate.statistics.figures import Pricing, Shortfalls
from redalloc.files.results.alternatives import joined
from redalloc.files.results.designs import choice_json, shared_columns
from redalloc.files.results.search_document import ArchivedBlock, ArchiveJson
from redalloc.model.costs import COST_TERMS
from redalloc.model.design import Choice
from redalloc.model.measures import ESTIMATE_PARTS
from redalloc.model.relevance import has_demand
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study, attribute_names
from redalloc.search.front.dominance import Rows
from redalloc.search.store.archive import Archive, Entry
from redalloc.search.store.joint import JointArchive


def design_id(row: int) -> str:
    return f"d{row + 1}"


def archive_json(study: Study, joint: JointArchive) -> ArchiveJson:
    rows = [joint.rows_of(archive, sorted(archive.entries)) for archive in joint.archives]
    parts = [_columns(study, *each) for each in zip(joint.archives, rows, strict=True)]
    # After an interrupt, some rows have no design.
    every = np.sort(np.concatenate(rows))
    return joined(parts, [np.searchsorted(every, each).tolist() for each in rows])


def _columns(study: Study, archive: Archive, joint_rows: Rows) -> ArchiveJson:
    rows = sorted(archive.entries)
    entries = [archive.entries[row] for row in rows]
    parts = len(ESTIMATE_PARTS)
    shortfalls = np.array([entry.shortfall_rows for entry in entries])
    shortfalls = shortfalls.reshape(-1, len(Shortfalls._fields), parts)
    split = np.array([entry.cost_split for entry in entries]).reshape(-1, len(COST_TERMS), parts)
    mean = ESTIMATE_PARTS.index("mean")
    attributes = attribute_names(study)
    columns = {
        "id": [design_id(row) for row in joint_rows.tolist()],
        **shared_columns(archive.space, [entry.design for entry in entries]),
        "feasible": (archive.criteria.violation(archive.values[rows]) == 0).tolist(),
        "generation": [entry.generation for entry in entries],
        "stage": [entry.stage for entry in entries],
        "method": [entry.method for entry in entries],
        "histories": [entry.histories for entry in entries],
        "blocks": _archived_blocks(archive.space, entries),
        "measures": {
            name: dict(zip(ESTIMATE_PARTS, shortfalls[:, place].T.tolist(), strict=True))
            for place, name in enumerate(Shortfalls._fields)
            if name not in attributes
        },
        "attributes": {
            name: [entry.attributes.get(name, 0.0) for entry in entries] for name in attributes
        },
        "cost_split": {
            term.name: split[:, place, mean].tolist() for place, term in enumerate(COST_TERMS)
        },
        "pricing": {
            key: [getattr(entry.pricing, key) for entry in entries] for key in Pricing._fields
        },
    }
    if has_demand(study):
        columns["meets_demand"] = [entry.meets_demand for entry in entries]
    return cast(ArchiveJson, columns)


def _archived_blocks(space: DesignSpace, entries: list[Entry]) -> dict[str, ArchivedBlock]:
    blame = np.array([entry.blame for entry in entries]).reshape(-1, len(space.blocks)).round(4)
    blocks: dict[str, ArchivedBlock] = {}
    for index, block in enumerate(space.blocks):
        options: dict[Choice, int] = {}
        chosen = [options.setdefault(entry.design.blocks[index], len(options)) for entry in entries]
        shares = blame[:, index].tolist()
        blocks[block.block.name] = {
            "options": [choice_json(block, choice) for choice in options],
            "choice": chosen,
            "downtime": [None if math.isnan(share) else share for share in shares],
        }
    return blocks
