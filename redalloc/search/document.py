"""A finished or interrupted search as the document of docs/results.md."""

from collections.abc import Sequence
from typing import cast

from redalloc.evaluate.execution.completing import sampled_json
from redalloc.evaluate.statistics.doubts import front_warnings
from redalloc.files.results.designs import design_json
from redalloc.files.results.documents import heading
from redalloc.files.results.search_document import (
    AlternativeJson,
    FrontEntry,
    GenerationJson,
    SearchDocument,
)
from redalloc.files.study.writer import study_document
from redalloc.model.measures import exact
from redalloc.model.relevance import has_demand
from redalloc.model.study import attribute_names
from redalloc.search.archive_json import archive_json, design_id
from redalloc.search.baselines import Baseline, baseline_doubts, baseline_json
from redalloc.search.entry_json import figures_json, missed_limits
from redalloc.search.front import dominance, standings
from redalloc.search.front.ties import tied_neighbours
from redalloc.search.notes import missed_error, notes
from redalloc.search.routes import Route
from redalloc.search.run import Run
from redalloc.search.store.joint import JointArchive


def search_document(run: Run, baselines: Sequence[Baseline] = ()) -> SearchDocument:
    archive = run.archive
    study = run.study
    front = run.front.tolist()
    entries = [entry for each in archive.archives for entry in each.entries.values()]
    worked = sum(entry.worked for entry in entries)
    objectives = archive.values(front)[:, : archive.criteria.objectives]
    knee = front[dominance.knee(objectives)] if front else None
    document: SearchDocument = {
        **heading("optimize", study.simulation.seed),
        "designs": run.designs,
        "evaluated": len(entries),
        "simulated": worked,
        "cache_hits": len(entries) - worked,
        "histories": run.scorer.histories,
        "seconds": run.seconds,
        "objectives": list(study.objectives),
        "exact": run.is_exact,
        "partial": run.stopped_by == "interrupt",
        "stopped_by": run.stopped_by,
        "spacing": run.spacing,
        "knee": None if knee is None else design_id(knee),
        "nearest": None if front else _nearest(run, archive.nearest()),
        "front": _front(run, front, knee),
        "generations": _generations(run),
        "warnings": [
            *study.warnings,
            *run.scorer.cache.warnings,
            *_doubts(archive, front),
            *missed_error(run),
        ],
        "notes": notes(run),
        "study": study_document(study),
        "archive": archive_json(study, archive),
    }
    if study.alternatives:
        document["alternatives"] = [_alternative(run, x, document["front"]) for x in run.routes]
    # An interrupt can come before a baseline has any figure.
    if evaluated := [each for each in baselines if each.entry]:
        document["baselines"] = [baseline_json(x, study, document["front"]) for x in evaluated]
        document["warnings"] += baseline_doubts(evaluated)
    document["warnings"] += [warning for each in baselines for warning in each.study.warnings]
    return document


def _alternative(run: Run, route: Route, front: list[FrontEntry]) -> AlternativeJson:
    name = route.archive.study.alternative
    assert name is not None
    rows = run.archive.rows_of(route.archive, route.front).tolist()
    wins = standings.stretches(front, name)
    loss = None
    if rows and not wins:
        loss = standings.loss(run.study, [front_entry(run, row) for row in rows], front)
    nearest = [] if rows else run.archive.rows_of(route.archive, route.archive.nearest(1)).tolist()
    return {
        "name": name,
        "designs": route.designs,
        "evaluated": len(route.archive.entries),
        "front": [design_id(row) for row in rows],
        "wins": wins,
        "loses_by": loss,
        "nearest": _nearest(run, nearest[0]) if nearest else None,
    }


def _doubts(archive: JointArchive, front: list[int]) -> list[str]:
    """Warn of the doubted figures that the front rests on."""
    deciding = {*archive.criteria.names, "unavailability"}
    doubts = {}
    for row in front:
        found = archive.entry(row).doubts
        doubts[design_id(row)] = {name: found[name] for name in found if name in deciding}
    return front_warnings(doubts)


def _front(run: Run, front: list[int], knee: int | None) -> list[FrontEntry]:
    archive = run.archive
    count = archive.criteria.objectives
    values = archive.values(front)
    searched = archive.criteria.searched(values)
    ties = tied_neighbours(values[:, :count], archive.errors(front)[:, :count], searched)
    entries = [front_entry(run, row) for row in front]
    for row, entry, tied in zip(front, entries, ties, strict=True):
        entry["knee"] = row == knee
        entry["tied"] = [design_id(front[place]) for place in tied]
    return entries


def _nearest(run: Run, row: int | None) -> FrontEntry | None:
    if row is None:
        return None
    entry = front_entry(run, row)
    entry["missed"] = missed_limits(run.archive.criteria, run.archive.values([row])[0])
    return entry


def front_entry(run: Run, row: int) -> FrontEntry:
    entry = run.archive.entry(row)
    criteria = run.archive.criteria
    measures = entry.measures()
    # Another alternative's components may have an attribute that this one's lack.
    measures |= {x: exact(0) for x in attribute_names(run.study) if x not in entry.attributes}
    limited = [measures[criteria.names[bound.column]] for bound in criteria.bounds]
    marginal = [
        bound.limit.name
        for bound, each in zip(criteria.bounds, limited, strict=True)
        if each.se and each.low <= bound.value <= each.high
    ]
    written = {
        "id": design_id(row),
        **design_json(run.archive.archive_of(row).space, entry.design),
        **figures_json(entry, measures),
        "stage": entry.stage,
        "method": entry.method,
        "histories": entry.histories,
        "knee": False,
        "tied": [],
        "marginal": list(dict.fromkeys(marginal)),
    }
    if has_demand(run.study):
        written.setdefault("meets_demand", entry.meets_demand)
    if entry.solved:
        written.setdefault("sampled", sampled_json(entry.sampled_by, entry.histories))
    return cast(FrontEntry, written)


def _generations(run: Run) -> list[GenerationJson]:
    archive = run.archive
    start = 0
    evaluated = 0
    found: list[GenerationJson] = []
    for generation, volume in zip(run.generations, run.hypervolumes(run.generations), strict=True):
        new = [archive.entry(row) for row in range(start, generation.evaluated) if archive.has(row)]
        start = generation.evaluated
        evaluated = evaluated + len(new)
        found.append(
            {
                "generation": len(found) + 1,
                "evaluated": evaluated,
                "new": len(new),
                "cache_hits": sum(not entry.worked for entry in new),
                "hypervolume": volume,
                "front": [design_id(row) for row in generation.front.tolist()],
            }
        )
    return found
