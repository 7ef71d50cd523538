"""A finished or interrupted search as the document of docs/results.md."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from redalloc.evaluate.statistics.figures import with_complements
from redalloc.evaluate.statistics.intervals import Z
from redalloc.files.results import documents as results
from redalloc.model.measures import COST_PARTS, ESTIMATE_PARTS
from redalloc.model.study import attribute_names
from redalloc.search.front import dominance
from redalloc.search.run import Run
from redalloc.search.store.archive import SHORTFALL_NAMES, Archive

Document = dict[str, Any]

_PRICING = ("crew_time", "lost_time", "jobs_variance", "lost_variance", "covariance")


def search_document(run: Run) -> Document:
    archive, study = run.archive, run.archive.study
    entries, front = archive.entries, run.front.tolist()
    worked = sum(entry.worked for entry in entries.values())
    objectives = archive.values[front, : archive.criteria.objectives]
    knee = front[dominance.knee(objectives)] if front else None
    ties = _ties(archive, front)
    nearest = [] if front else archive.nearest(1).tolist()
    summary = {
        "designs": run.designs,
        "evaluated": len(entries),
        "simulated": worked,
        "cache_hits": len(entries) - worked,
        "histories": archive.scorer.histories,
        "seconds": run.seconds,
        "objectives": list(study.objectives),
        "exact": run.is_exact,
        "partial": run.stopped_by == "interrupt",
        "stopped_by": run.stopped_by,
        "knee": None if knee is None else _id(knee),
        "nearest": _entry(archive, nearest[0]) | {"missed": _missed(archive, nearest[0])}
        if nearest
        else None,
        "front": [_entry(archive, row) | {"knee": row == knee, "tied": ties[row]} for row in front],
        "generations": _generations(run),
        "warnings": [*study.warnings, *archive.scorer.cache.warnings],
        "notes": _notes(run),
    }
    return (
        results.heading("optimize", study)
        | summary
        | results.ending(study)
        | {"archive": _archive(archive)}
    )


def _id(row: int) -> str:
    return f"d{row + 1}"


def _entry(archive: Archive, row: int) -> Document:
    entry, criteria = archive.entries[row], archive.criteria
    estimates = entry.estimates()
    attributes = {name: value for name, value in entry.sums.items() if name != "acquisition"}
    measures = with_complements(
        {n: estimates[n] for n in SHORTFALL_NAMES}, entry.sums["acquisition"], attributes
    )
    ends = [estimates[criteria.names[bound.column]] for bound in criteria.bounds]
    marginal = [
        bound.limit.name
        for bound, each in zip(criteria.bounds, ends, strict=True)
        if each.se and each.low <= bound.value <= each.high
    ]
    return {
        "id": _id(row),
        **results.design_document(archive.study, entry.design),
        **{name: each.to_dict() for name, each in measures.items()},
        "cost_split": {
            part: dict(zip(ESTIMATE_PARTS, values, strict=True))
            for part, values in zip(COST_PARTS, entry.cost_split.tolist(), strict=True)
        },
        "stage": entry.stage,
        "method": entry.method,
        "histories": entry.histories,
        "knee": False,
        "tied": [],
        "marginal": list(dict.fromkeys(marginal)),
    }


def _missed(archive: Archive, row: int) -> list[Document]:
    excess = archive.criteria.excess(archive.values[row])
    return [
        {"name": bound.limit.name, "limit": bound.describe()}
        for bound, over in zip(archive.criteria.bounds, excess, strict=True)
        if over > 0
    ]


def _ties(archive: Archive, front: Sequence[int]) -> dict[int, list[str]]:
    """Find the neighbours of which one is not surely better than the other in anything."""
    count = archive.criteria.objectives
    values, errors = archive.values[front, :count], archive.errors[front, :count]
    ties: dict[int, set[int]] = {row: set() for row in front}
    if len(front) > 1 and errors.any():
        if count <= 2:
            order = np.argsort(values[:, 0])
            first, second = order[:-1], order[1:]
        else:
            points = archive.criteria.searched(archive.values[front])
            points = points / dominance.spans(points)
            near = KDTree(points).query(points, min(count + 1, len(front)))[1][:, 1:]
            first, second = np.repeat(np.arange(len(front)), near.shape[1]), near.ravel()
        gap, noise = values[first] - values[second], Z * np.hypot(errors[first], errors[second])
        apart = (gap > noise).any(axis=1) & (-gap > noise).any(axis=1)
        for a, b in zip(first[~apart], second[~apart], strict=True):
            ties[front[a]].add(b)
            ties[front[b]].add(a)
    return {row: [_id(front[place]) for place in sorted(places)] for row, places in ties.items()}


def _generations(run: Run) -> list[Document]:
    entries, start, evaluated = run.archive.entries, 0, 0
    found: list[Document] = []
    for generation, volume in zip(run.generations, run.hypervolumes(run.generations), strict=True):
        new = [entries[row] for row in range(start, generation.evaluated) if row in entries]
        start, evaluated = generation.evaluated, evaluated + len(new)
        found.append(
            {
                "generation": len(found) + 1,
                "evaluated": evaluated,
                "new": len(new),
                "cache_hits": sum(not entry.worked for entry in new),
                "hypervolume": volume,
                "front": [_id(row) for row in generation.front.tolist()],
            }
        )
    return found


def _notes(run: Run) -> list[str]:
    front = [run.archive.entries[row] for row in run.front.tolist()]
    notes = []
    if run.stopped_by == "interrupt":
        notes.append(
            "The search was interrupted. This is the front so far, and its figures may flatter it. "
            "The same command resumes."
        )
    elif run.is_exact:
        notes.append("The front is exact: it is the whole true front, with no sampling error.")
    elif any(entry.stage == "final" for entry in front):
        notes.append(
            "The front's sampled figures come from fresh random numbers, "
            "not from those that steered the search."
        )
    if run.stopped_by == "time":
        notes.append("The time limit ended the search, so another run may get further or less far.")
    unseen = sum(bool(entry.shortfalls[0, 1]) and not entry.shortfalls[0, 0] for entry in front)
    if unseen:
        notes.append(
            f"{unseen:,} of the front's designs saw no outage, so only a bound is known for them, "
            "and richer designs could not be ranked. The method auto estimates rare outages."
        )
    return notes


def _archive(archive: Archive) -> Document:
    study, rows = archive.study, sorted(archive.entries)
    entries = [archive.entries[row] for row in rows]
    shortfalls = np.array([entry.shortfalls for entry in entries]).reshape(
        -1, len(SHORTFALL_NAMES), 4
    )
    blame = np.array([entry.blame for entry in entries]).reshape(-1, len(study.blocks)).round(4)
    blocks = {}
    for index, block in enumerate(study.blocks):
        options: dict[Any, int] = {}
        choice = [options.setdefault(entry.design.blocks[index], len(options)) for entry in entries]
        blocks[block.name] = {
            "options": [results.choice_document(study, index, each) for each in options],
            "choice": choice,
            "downtime": [None if share != share else share for share in blame[:, index].tolist()],
        }
    split = np.array([entry.cost_split[:, 0] for entry in entries]).reshape(-1, len(COST_PARTS))
    return {
        "id": [_id(row) for row in rows],
        "crews": [entry.design.crews for entry in entries],
        "feasible": (archive.criteria.violation(archive.values[rows]) == 0).tolist(),
        **{
            key: [getattr(e, key) for e in entries]
            for key in ("generation", "stage", "method", "histories")
        },
        "blocks": blocks,
        "measures": {
            name: dict(zip(ESTIMATE_PARTS, shortfalls[:, place].T.tolist(), strict=True))
            for place, name in enumerate(SHORTFALL_NAMES)
        },
        "attributes": {
            name: [entry.sums[name] for entry in entries] for name in attribute_names(study)
        },
        "cost_split": dict(zip(COST_PARTS, split.T.tolist(), strict=True)),
        "pricing": {key: [entry.pricing[key] for entry in entries] for key in _PRICING},
    }
