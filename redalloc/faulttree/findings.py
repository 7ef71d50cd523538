"""The cut sets and the importance of a solved tree, as they stand in its result document."""

import math
from typing import Any, NamedTuple

import numpy as np

from redalloc.faulttree.cut_sets import CutSets
from redalloc.faulttree.diagram import TooLarge
from redalloc.faulttree.frequencies import cut_set_frequency, most_frequent
from redalloc.faulttree.importance import importance
from redalloc.faulttree.listing import MAX_LISTED_EVENTS, CutSet, most_probable
from redalloc.faulttree.solution import Solution
from redalloc.model.errors import StudyError
from redalloc.model.fault_tree import FaultTree
from redalloc.model.probability import Floats

MAX_LISTED = 1_000_000
# Counting by order costs the square of the count's digits, and Python writes 4,300 at most.
_MOST_BY_ORDER = 10**1000
_MOST_WRITTEN = 10**4000


class Listing(NamedTuple):
    most: int
    max_order: int | None
    min_probability: float


class Findings:
    """`document` gathers the result's keys, and `warnings` and `notes` what to say about them."""

    def __init__(self, tree: FaultTree, solution: Solution, failed: Floats, sound: Floats) -> None:
        self.document: dict[str, Any] = {}
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self._names = tree.events
        self._solution = solution
        self._failed = failed
        self._sound = sound
        self._listed: list[CutSet] = []
        try:
            self._cut_sets = CutSets(solution)
        except TooLarge:
            raise StudyError(
                f"{tree.source}: the tree is too large: the diagram of its cut sets passes the "
                "limit on nodes. --probability-only still gives its exact probability."
            ) from None
        if solution.negated:
            self.warnings.append(
                "The top event is true while nothing has failed, so its one minimal cut set is "
                "empty. Check the negations and the house events."
            )
        elif not all(part.diagram.monotone for part in solution.parts):
            self.notes.append(
                "The tree has negations, and its cut sets drop the negated events. That leaves "
                "a top-event probability exact, but Fussell-Vesely can exceed 1."
            )

    def add_cut_sets(self, listing: Listing) -> None:
        count = self._cut_sets.count()
        names = self._names
        listed = most_probable(self._cut_sets, self._failed.tolist(), *listing)
        by_order = self._cut_sets.count_by_order() if count <= _MOST_BY_ORDER else {}
        alone = sorted(self._cut_sets.single_points(), key=lambda event: -self._failed[event])
        self._listed = listed
        self.document |= {
            "cut_set_count": count if count <= _MOST_WRITTEN else None,
            "cut_sets_by_order": {str(order): number for order, number in by_order.items()},
            "single_points_of_failure": [names[event] for event in alone],
            "cut_sets": [
                {"events": [names[event] for event in events], "probability": probability}
                for events, probability in listed
            ],
        }
        if count > _MOST_BY_ORDER:
            digits = math.floor(math.log10(count))
            self.notes.append(f"There are about 1e{digits} cut sets: too many to count by order.")
        if sum(len(each.events) for each in listed) > MAX_LISTED_EVENTS:
            self.warnings.append(f"The list stops at its limit of {MAX_LISTED_EVENTS:,} events.")

    def add_frequencies(self, listing: Listing, frequency: Floats) -> None:
        """Add them to the cut sets and the importance so far, given each event's."""

        def written(cut_set: CutSet) -> dict[str, Any]:
            return {
                "events": [self._names[event] for event in cut_set.events],
                "probability": cut_set.probability,
                "frequency": cut_set_frequency(cut_set.events, self._failed, frequency),
            }

        ranking = most_frequent(self._cut_sets, self._failed, frequency, *listing)
        self.document["cut_sets"] = list(map(written, self._listed))
        self.document["cut_sets_by_frequency"] = list(map(written, ranking.cut_sets))
        if not ranking.is_complete:
            self.notes.append(
                "The most frequent cut sets were sought among those of the highest unavailability, "
                "so the list may miss one that is frequent but very brief."
            )
        if "importance" in self.document:
            begun = self._solution.slopes(self._failed, self._sound) * frequency
            whole = float(begun.sum())
            for event, name in enumerate(self._names):
                self.document["importance"][name] |= {
                    "frequency": float(frequency[event]),
                    "frequency_share": float(begun[event]) / whole if whole else None,
                }

    def drop_probabilities(self) -> None:
        """Leave them out of the list, where they only stood in to put it in order."""
        for cut_set in self.document["cut_sets"]:
            cut_set["probability"] = None

    def add_importance(self, seed: int) -> None:
        """Add the measures, from the event with the highest Fussell-Vesely down."""
        measures = importance(self._solution, self._cut_sets, self._failed, self._sound, seed)
        shares = measures["fussell_vesely"]
        errors = measures["fussell_vesely_se"]
        columns = {key: values.tolist() for key, values in measures.items()}
        rank = np.where(np.isnan(shares), measures["criticality"], shares).astype(np.float32)
        self.document["importance"] = {
            self._names[event]: {key: _finite(values[event]) for key, values in columns.items()}
            for event in np.argsort(-rank, kind="stable").tolist()
        }
        if np.isnan(measures["raw"]).all():
            return
        if estimated := int((errors > 0).sum()):
            self.notes.append(
                f"For {estimated:,} events the exact Fussell-Vesely needs too large a diagram. It "
                "is estimated, and given with its standard error."
            )
        if missing := int(np.isnan(shares).sum()):
            self.warnings.append(
                f"Fussell-Vesely passed its limit on work, and is left out for {missing:,} events. "
                "Criticality is a lower bound on it."
            )


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
