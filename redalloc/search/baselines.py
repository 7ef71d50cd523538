"""Fixed studies beside the front: their figures, and what the front saves and gains on them."""

import dataclasses
from collections.abc import Sequence
from typing import Any, cast

from redalloc.evaluate.execution.completing import sampled_json
from redalloc.evaluate.execution.progress import Progress
from redalloc.evaluate.statistics.doubts import front_warnings
from redalloc.files.results.designs import design_json
from redalloc.files.results.search_document import BaselineJson, FrontEntry
from redalloc.files.study.baselines import NamedStudy
from redalloc.files.study.writer import study_document
from redalloc.model.study import Study
from redalloc.search.entry_json import figures_json, missed_limits
from redalloc.search.front import standings
from redalloc.search.front.allotting import allot, confirming_work
from redalloc.search.store.archive import FRESH_START, Archive, Entry
from redalloc.search.store.scoring import Scorer

# Of what a whole front may take.
_SHARE_OF_THE_WORK = 0.2


class Baseline:
    """It is evaluated before the search, so that a mistake or an interrupt finds it ready."""

    def __init__(self, named: NamedStudy, scorer: Scorer) -> None:
        self.name = named.name
        self.study = named.study
        self.archive = Archive(named.study, scorer, Progress())
        self._design = self.archive.space.only_design()

    @property
    def entry(self) -> Entry | None:
        return self.archive.entries.get(0)

    def evaluate(self) -> None:
        self.archive.evaluate([self._design])

    def confirm(self) -> None:
        """Replace sampled figures by fresh ones, with the care that the front's get."""
        entry = self.archive.entries[0]
        if entry.stage == "exact":
            return
        work = _SHARE_OF_THE_WORK * confirming_work([self.archive]).most
        (histories,) = allot(self.archive, [0], work)
        request = entry.request(FRESH_START, histories)
        ((_, outcome, worked),) = self.archive.scorer.outcomes([request])
        if entry.solved:
            outcome = dataclasses.replace(entry.solved, sample=outcome)
        self.archive.record(self._design, (request,), outcome, "final", worked, entry.generation)


def baseline_json(baseline: Baseline, study: Study, front: Sequence[FrontEntry]) -> BaselineJson:
    archive = baseline.archive
    entry = archive.entries[0]
    figures = figures_json(entry, entry.measures())
    missed = missed_limits(archive.criteria, archive.values[0])
    # A plant that is too small is no match for one that is not, however seldom it stops.
    rivals = [x for x in front if x.get("meets_demand", True) or not entry.meets_demand]
    by = standings.yardstick(study)
    beaten = [x["id"] for x in front if standings.dominates(figures, x, by.objectives)]
    written: dict[str, Any] = {
        "name": baseline.name,
        "design": design_json(archive.space, entry.design),
        "attributes": dict(entry.attributes),
        "pricing": entry.pricing._asdict(),
        "method": entry.method,
        "histories": entry.histories,
        "feasible": not missed,
        "missed": missed,
        "meets_demand": entry.meets_demand,
        "saves": standings.advantage(rivals, figures, by.spent, by.besides(by.spent)),
        "gains": standings.advantage(rivals, figures, by.bought, by.besides(by.bought)),
        "beats": [] if missed else beaten,
        "study": study_document(baseline.study),
    }
    if entry.solved:
        written["sampled"] = sampled_json(entry.sampled_by, entry.histories)
    written |= {name: each for name, each in figures.items() if name not in written}
    return cast(BaselineJson, written)


def baseline_doubts(baselines: Sequence[Baseline]) -> list[str]:
    """Warn of the doubted figures that a comparison rests on."""
    doubts = {}
    for baseline in baselines:
        deciding = {*baseline.archive.criteria.names, "unavailability"}
        found = baseline.archive.entries[0].doubts
        doubts[f'baseline "{baseline.name}"'] = {x: found[x] for x in found if x in deciding}
    return front_warnings(doubts)
