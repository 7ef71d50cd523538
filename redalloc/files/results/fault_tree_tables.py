"""A fault-tree result as CSV tables."""

import math
from collections.abc import Mapping
from typing import Any

from redalloc.files.results.fault_tree_document import FaultTreeDocument
from redalloc.files.results.output import csv_text
from redalloc.files.results.repair_tree_document import with_repair

_MEASURES = ("probability", "birnbaum", "criticality", "fussell_vesely", "fussell_vesely_se", "raw")


def fault_tree_tables(document: FaultTreeDocument) -> dict[str, str]:
    """Return each file's text. One with nothing to hold is still written, so that none is stale."""
    repaired = with_repair(document)
    cut_sets: list[Any] = list(document.get("cut_sets", ()))
    of_cut_sets = ["frequency"] if repaired else []
    of_events = ["frequency", "frequency_share"] if repaired else []
    if repaired:
        listed = {tuple(each["events"]) for each in cut_sets}
        frequent = repaired.get("cut_sets_by_frequency", ())
        cut_sets += [each for each in frequent if tuple(each["events"]) not in listed]
    widest = max((len(each["events"]) for each in cut_sets), default=1)
    return {
        "cut_sets.csv": csv_text(
            [
                "probability",
                *of_cut_sets,
                "order",
                *(f"event_{number + 1}" for number in range(widest)),
            ],
            (
                [
                    each["probability"],
                    *(each[key] for key in of_cut_sets),
                    len(events),
                    *events,
                    *[""] * (widest - len(events)),
                ]
                for each in cut_sets
                for events in [each["events"]]
            ),
        ),
        "importance.csv": csv_text(
            ["event", *_MEASURES, "rrw", *of_events],
            (
                [
                    name,
                    *(each[key] for key in _MEASURES),
                    reduction_worth(each),
                    *(each[key] for key in of_events),
                ]
                for name, each in document.get("importance", {}).items()
            ),
        ),
        "curve.csv": csv_text(
            ["time", "probability"],
            ([point["time"], point["probability"]] for point in document.get("curve", ())),
        ),
    }


def reduction_worth(measures: Mapping[str, Any]) -> float:
    """JSON's null stands for an infinite worth, unless no ratio is defined at all."""
    if measures["rrw"] is not None:
        return measures["rrw"]
    return math.nan if measures["criticality"] is None else math.inf
