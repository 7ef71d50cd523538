"""`analyze_fault_tree`: the probability, cut sets and importance of a static fault tree."""

import copy
import os
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np

from redalloc.api.tree_sources import TreeSource, subject_of
from redalloc.api.tree_subjects import DesignSubject, Subject
from redalloc.api.tree_with_repair import RepairedSubject
from redalloc.evaluate.statistics.spread import Draws, check_samples, spread, uncertainty_remarks
from redalloc.faulttree.expressions import Chances
from redalloc.faulttree.findings import MAX_LISTED, Findings, Listing
from redalloc.faulttree.solution import Solution
from redalloc.files.options import option, read_times
from redalloc.files.results.documents import heading
from redalloc.files.results.fault_tree_document import FaultTreeDocument
from redalloc.files.results.fault_tree_tables import fault_tree_tables
from redalloc.files.results.output import json_text
from redalloc.files.results.places import Kind, save_result
from redalloc.files.results.repair_tree_document import UNAVAILABILITY, UNREPAIRED, with_repair
from redalloc.files.study.scalars import SHARE, read_number, read_whole
from redalloc.model.errors import StudyError
from redalloc.model.probability import Floats

FILES = ("result.json", "report.html", "cut_sets.csv", "importance.csv", "curve.csv")
EXPORT = "open-psa.xml"
KIND = Kind("fault-tree")
# Above this, a probability without repair says little about a plant that is repaired.
_NEARLY_CERTAIN = 0.9
_ASK_FOR_REPAIR = (
    "The top event is nearly certain only because nothing is repaired in this tree, while the "
    "plant is. For its unavailability and how often it stops, add --basis unavailability."
)


class TreeQuestion(NamedTuple):
    """What to find out. The fields are those of `analyze_fault_tree`."""

    cut_sets: int = 100
    max_order: int | None = None
    min_probability: float = 0.0
    importance: bool = True
    probability_only: bool = False
    times: Iterable[float | str] | None = None
    samples: int | None = None
    jobs: int | None = None


class FaultTreeResult:
    """What `analyze_fault_tree` found.

    `probability` is the top event's, and exact. It is None if a basic event has no probability.
    With repair it is the mean unavailability, and `frequency` is per time unit, or else None.
    """

    def __init__(self, document: FaultTreeDocument, subject: Subject) -> None:
        self._document = document
        self._subject = subject
        self.probability: float | None = document["probability"]
        repaired = with_repair(document)
        self.frequency: float | None = repaired["frequency"] if repaired else None

    def __repr__(self) -> str:
        return f"FaultTreeResult(probability={self.probability!r})"

    def to_dict(self) -> dict[str, Any]:
        """Return everything, as `--json` prints it."""
        return copy.deepcopy(dict(self._document))

    def save(self, folder: str | os.PathLike[str], *, open_psa: bool = False) -> Path:
        """Write `result.json`, the CSV tables and `report.html`, and return their folder.

        That is the subfolder `fault-tree` if `folder` holds a search.
        With `open_psa`, a study's tree is also written as `open-psa.xml`.
        """
        from redalloc.report.fault_tree.page import fault_tree_html

        document = self._document
        subject = self._subject
        texts = {EXPORT: subject.open_psa()} if open_psa else {}
        texts |= fault_tree_tables(document)
        failed = None
        if not subject.unquantified:
            failed = subject.at(np.array([subject.mission])).failed[:, 0].tolist()
        texts["report.html"] = fault_tree_html(document, subject.tree, failed, subject.omissions)
        texts["result.json"] = json_text(document | subject.inputs(whole=True))
        return save_result(folder, KIND, texts)


def analyze_fault_tree(
    *sources: TreeSource,
    top: str | None = None,
    mission: float | str | None = None,
    cut_sets: int = 100,
    max_order: int | None = None,
    min_probability: float = 0.0,
    importance: bool = True,
    probability_only: bool = False,
    times: Iterable[float | str] | None = None,
    samples: int | None = None,
    seed: int | None = None,
    alternative: str | None = None,
    basis: str = UNREPAIRED,
    jobs: int | None = None,
) -> FaultTreeResult:
    """Analyse a study with fixed units, or the Open-PSA files at these paths.

    `top` picks an Open-PSA gate, and `alternative` one of a study's alternatives.
    With the `basis` "unavailability", a study's events are repaired, and the plant is also
    simulated, by `jobs` workers.
    `mission` and `times` are in the study's time unit, or in hours.
    Up to `cut_sets` are listed, within `max_order` and `min_probability`; all are counted.
    `samples` draws the uncertain parameters so many times. Logic with no probabilities gives only
    its cut sets. Raises `StudyError` for bad input, and for a tree too large to solve exactly.
    """
    asked = (cut_sets, max_order, min_probability, importance, probability_only, times, samples)
    subject = subject_of(sources, top, mission, seed, alternative=alternative, basis=basis)
    return run_analysis(subject, TreeQuestion(*asked, jobs))


def run_analysis(subject: Subject, request: TreeQuestion) -> FaultTreeResult:
    start = time.perf_counter()
    analyse = _qualitative if subject.unquantified else _quantitative
    found = analyse(subject, request)
    seconds = {"seconds": time.perf_counter() - start}
    document = _heading(subject) | found | seconds | subject.inputs(whole=False)
    return FaultTreeResult(cast(FaultTreeDocument, document), subject)


def _qualitative(subject: Subject, request: TreeQuestion) -> dict[str, Any]:
    """Find the minimal cut sets of logic alone, lowest order first."""
    listing = _listing(request)
    advice = 'Give each event one, such as <float value="1e-3"/>, or name the file that does.'
    needs_probabilities = {
        "--probability-only": request.probability_only,
        "--min-probability": listing.min_probability > 0,
        "--times": request.times is not None,
        "--samples": request.samples is not None,
    }
    for flag, is_asked in needs_probabilities.items():
        if is_asked:
            raise StudyError(f"{subject.unquantified} {flag} needs probabilities. {advice}")
    # With every event as likely as the next, the most probable cut sets are the smallest.
    even = np.full(len(subject.tree.events), 0.5)
    findings = Findings(subject.tree, Solution(subject.tree), even, even)
    findings.add_cut_sets(listing)
    findings.drop_probabilities()
    warning = f"{subject.unquantified} So only the minimal cut sets are found. {advice}"
    return {
        "probability": None,
        **findings.document,
        "warnings": [*subject.warnings, warning, *findings.warnings],
        "notes": [*subject.notes, *findings.notes],
    }


def _quantitative(subject: Subject, request: TreeQuestion) -> dict[str, Any]:
    listing = _listing(request)
    times = _times(subject, request)
    if request.samples is not None:
        check_samples(request.samples)
    solution = Solution(subject.tree)
    warnings = list(subject.warnings)
    notes = list(subject.notes)
    failed, sound, _, _ = subject.at(np.array([subject.mission]))
    found: dict[str, Any] = {"probability": float(solution.tails(failed, sound)[0][0])}
    if not found["probability"]:
        warnings.append("The top event has probability 0, so no ratio to it is defined.")
    if isinstance(subject, RepairedSubject):
        slopes = solution.slopes(failed[:, 0], sound[:, 0])
        found["unavailability"] = found["probability"]
        found["frequency"] = float(slopes @ subject.frequency)
        check = subject.beside_simulation(found["probability"], found["frequency"], request.jobs)
        found["simulated"] = check["simulated"]
        warnings[:0] = check["warnings"]
    elif (
        isinstance(subject, DesignSubject)
        and subject.is_repaired
        and found["probability"] > _NEARLY_CERTAIN
    ):
        warnings.insert(0, _ASK_FOR_REPAIR)
    if not request.probability_only:
        findings = Findings(subject.tree, solution, failed[:, 0], sound[:, 0])
        findings.add_cut_sets(listing)
        if request.importance:
            findings.add_importance(subject.seed)
        if isinstance(subject, RepairedSubject):
            findings.add_frequencies(listing, subject.frequency)
        found |= findings.document
        warnings = warnings + findings.warnings
        notes = notes + findings.notes
    if len(times):
        tops, valid = _tops(solution, len(times), lambda columns: subject.at(times[columns]))
        points = zip(times[valid].tolist(), tops[valid].tolist(), strict=True)
        found["curve"] = [{"time": when, "probability": value} for when, value in points]
    if request.samples is not None:
        found["uncertainty"] = _uncertainty(subject, solution, int(request.samples), warnings)
        doubts, remarks = uncertainty_remarks(found["uncertainty"])
        warnings = warnings + doubts
        notes = notes + remarks
    return found | {"warnings": warnings, "notes": notes}


def _heading(subject: Subject) -> dict[str, Any]:
    return {
        **heading(KIND.command, subject.seed),
        "name": subject.name,
        "basis": UNAVAILABILITY if isinstance(subject, RepairedSubject) else UNREPAIRED,
        "top": subject.top,
        "mission": subject.mission,
        "time_unit": subject.time_unit,
        "events": len(subject.tree.events),
    }


def _listing(request: TreeQuestion) -> Listing:
    order = request.max_order
    return Listing(
        option("list", read_whole, request.cut_sets, 0, MAX_LISTED),
        None if order is None else option("max-order", read_whole, order, 1, MAX_LISTED),
        option("min-probability", read_number, request.min_probability, SHARE, "hour"),
    )


def _times(subject: Subject, request: TreeQuestion) -> Floats:
    if request.times is None:
        wanted = subject.steps and not request.probability_only
        return np.linspace(0, subject.mission, subject.steps + 1 if wanted else 0)
    if isinstance(subject, RepairedSubject):
        raise StudyError(
            "times: a tree with repair gives means over the mission. `simulate --times` gives the "
            "unavailability at a time."
        )
    return np.array(read_times(request.times, subject.mission, subject.time_unit))


def _tops(
    solution: Solution, count: int, chances: Callable[[slice], Chances]
) -> tuple[Floats, np.ndarray]:
    """Return the top probability in each of `count` cases, and whether its inputs were valid."""
    tops = np.empty(count)
    valid = np.empty(count, dtype=bool)
    for columns in solution.batches(count):
        failed, sound, valid[columns], _ = chances(columns)
        with np.errstate(all="ignore"):
            tops[columns] = solution.tails(failed, sound)[0]
    return tops, valid


def _uncertainty(
    subject: Subject, solution: Solution, samples: int, warnings: list[str]
) -> dict[str, Any]:
    draws, sample = subject.sampler(samples)
    tops, valid = _tops(solution, samples, sample)
    cause = "a drawn value put a probability or a law's argument out of its range"
    if valid.sum() < max(2, samples / 2):
        raise StudyError(f"{subject.tree.source}: in most samples {cause}. Narrow the deviates.")
    if not valid.all():
        warnings.append(f"{(~valid).sum():,} of {samples:,} samples were left out: {cause}.")
        draws = Draws(draws.names, draws.shares[:, valid], draws.truncated)
        tops = tops[valid]
    return {"probability": spread(tops, np.zeros_like(tops), draws)}
