"""A finished or interrupted search as the document of docs/results.md."""

import math
from typing import cast

import numpy as np

from redalloc.evaluate.execution.completing import sampled_json
from redalloc.evaluate.methods import IMPORTANCE, MONTE_CARLO, can_take
from redalloc.evaluate.statistics.doubts import front_warnings
from redalloc.evaluate.statistics.figures import Pricing, Shortfalls
from redalloc.files.results.designs import choice_json, design_json, shared_columns
from redalloc.files.results.documents import (
    ArchivedBlock,
    ArchiveJson,
    FrontEntry,
    GenerationJson,
    SearchDocument,
    heading,
)
from redalloc.files.study.writer import study_document
from redalloc.model.costs import COST_TERMS
from redalloc.model.design import Choice
from redalloc.model.measures import ESTIMATE_PARTS
from redalloc.model.space import DesignSpace
from redalloc.model.study import attribute_names
from redalloc.search.front import dominance
from redalloc.search.front.ties import tied_neighbours
from redalloc.search.run import Run
from redalloc.search.store.archive import Archive, Entry


def search_document(run: Run) -> SearchDocument:
    archive = run.archive
    study = archive.study
    front = run.front.tolist()
    worked = sum(entry.worked for entry in archive.entries.values())
    objectives = archive.values[front, : archive.criteria.objectives]
    knee = front[dominance.knee(objectives)] if front else None
    return {
        **heading("optimize", study.simulation.seed),
        "designs": run.designs,
        "evaluated": len(archive.entries),
        "simulated": worked,
        "cache_hits": len(archive.entries) - worked,
        "histories": archive.scorer.histories,
        "seconds": run.seconds,
        "objectives": list(study.objectives),
        "exact": run.is_exact,
        "partial": run.stopped_by == "interrupt",
        "stopped_by": run.stopped_by,
        "knee": None if knee is None else _id(knee),
        "nearest": None if front else _nearest(archive),
        "front": _front(archive, front, knee),
        "generations": _generations(run),
        "warnings": [*study.warnings, *archive.scorer.cache.warnings, *_doubts(archive, front)],
        "notes": _notes(run),
        "study": study_document(study),
        "archive": _archive(archive),
    }


def _id(row: int) -> str:
    return f"d{row + 1}"


def _doubts(archive: Archive, front: list[int]) -> list[str]:
    """Warn of the doubted figures that the front rests on."""
    deciding = {*archive.criteria.names, "unavailability"}
    doubts = {}
    for row in front:
        found = archive.entries[row].doubts
        doubts[_id(row)] = {name: found[name] for name in found if name in deciding}
    return front_warnings(doubts)


def _front(archive: Archive, front: list[int], knee: int | None) -> list[FrontEntry]:
    count = archive.criteria.objectives
    values = archive.values[front]
    searched = archive.criteria.searched(values)
    ties = tied_neighbours(values[:, :count], archive.errors[front, :count], searched)
    entries = [_entry(archive, row) for row in front]
    for row, entry, tied in zip(front, entries, ties, strict=True):
        entry["knee"] = row == knee
        entry["tied"] = [_id(front[place]) for place in tied]
    return entries


def _nearest(archive: Archive) -> FrontEntry | None:
    for row in archive.nearest(1).tolist():
        entry = _entry(archive, row)
        excess = archive.criteria.excess(archive.values[row])
        entry["missed"] = [
            {"name": bound.limit.name, "limit": bound.describe()}
            for bound, over in zip(archive.criteria.bounds, excess, strict=True)
            if over > 0
        ]
        return entry
    return None


def _entry(archive: Archive, row: int) -> FrontEntry:
    entry = archive.entries[row]
    criteria = archive.criteria
    measures = entry.measures()
    limited = [measures[criteria.names[bound.column]] for bound in criteria.bounds]
    marginal = [
        bound.limit.name
        for bound, each in zip(criteria.bounds, limited, strict=True)
        if each.se and each.low <= bound.value <= each.high
    ]
    written = {
        "id": _id(row),
        **design_json(archive.space, entry.design),
        **{name: each.to_dict() for name, each in measures.items()},
        "cost_split": {
            term.name: dict(zip(ESTIMATE_PARTS, values, strict=True))
            for term, values in zip(COST_TERMS, entry.cost_split.tolist(), strict=True)
        },
        "stage": entry.stage,
        "method": entry.method,
        "histories": entry.histories,
        "knee": False,
        "tied": [],
        "marginal": list(dict.fromkeys(marginal)),
    }
    if entry.solved:
        written.setdefault("sampled", sampled_json(entry.sampled_by, entry.histories))
    return cast(FrontEntry, written)


def _generations(run: Run) -> list[GenerationJson]:
    entries = run.archive.entries
    start = 0
    evaluated = 0
    found: list[GenerationJson] = []
    for generation, volume in zip(run.generations, run.hypervolumes(run.generations), strict=True):
        new = [entries[row] for row in range(start, generation.evaluated) if row in entries]
        start = generation.evaluated
        evaluated = evaluated + len(new)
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
    solved = sum(entry.solved is not None for entry in front)
    notes = []
    if run.stopped_by == "interrupt":
        notes.append(
            "The search was interrupted. This is the front so far, and its figures may flatter it. "
            "The same command resumes."
        )
    elif run.is_exact and solved:
        notes.append("The front is exact: it is the whole true front.")
    elif run.is_exact:
        notes.append("The front is exact: it is the whole true front, with no sampling error.")
    elif any(entry.stage == "final" for entry in front):
        notes.append(
            "The front's sampled figures come from fresh random numbers, "
            "not from those that steered the search."
        )
    if solved:
        notes.append(
            f"Renewal equations solved {solved:,} of the front's {len(front):,} designs. Their "
            "reliability and unreliability are sampled, and their other measures are exact."
        )
    if run.stopped_by == "time":
        notes.append("The time limit ended the search, so another run may get further or less far.")
    return notes + _unseen_outages(run.archive, front)


def _unseen_outages(archive: Archive, front: list[Entry]) -> list[str]:
    unseen = [each for each in front if each.unavailability.se and not each.unavailability.mean]
    if not unseen:
        return []
    note = (
        f"{len(unseen):,} of the front's designs saw no outage, so only a bound is known for them"
    )
    # Under a demand, designs with no outage may still differ in what they lose.
    if not all(entry.shortfalls.lost_production.mean for entry in unseen):
        note += ", and richer designs could not be ranked"
    can_force = all(can_take(IMPORTANCE, entry.requests[0].plant.rules) for entry in unseen)
    if can_force and archive.study.simulation.method == MONTE_CARLO:
        return [f"{note}. The method auto estimates rare outages."]
    return [f"{note}. More histories would lower the bound."]


def _archive(archive: Archive) -> ArchiveJson:
    rows = sorted(archive.entries)
    entries = [archive.entries[row] for row in rows]
    parts = len(ESTIMATE_PARTS)
    shortfalls = np.array([entry.shortfall_rows for entry in entries])
    shortfalls = shortfalls.reshape(-1, len(Shortfalls._fields), parts)
    split = np.array([entry.cost_split for entry in entries]).reshape(-1, len(COST_TERMS), parts)
    mean = ESTIMATE_PARTS.index("mean")
    attributes = attribute_names(archive.study)
    columns = {
        "id": [_id(row) for row in rows],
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
        "attributes": {name: [entry.attributes[name] for entry in entries] for name in attributes},
        "cost_split": {
            term.name: split[:, place, mean].tolist() for place, term in enumerate(COST_TERMS)
        },
        "pricing": {
            key: [getattr(entry.pricing, key) for entry in entries] for key in Pricing._fields
        },
    }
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
