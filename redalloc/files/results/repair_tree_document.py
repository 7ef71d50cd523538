"""What `--basis unavailability` adds to a fault tree's result. Frequencies are per time unit."""

from typing import NotRequired, TypedDict, cast

from redalloc.files.results.fault_tree_document import CutSet, FaultTreeDocument
from redalloc.model.measures import EstimateJson

UNREPAIRED = "unrepaired"
UNAVAILABILITY = "unavailability"
BASES = (UNREPAIRED, UNAVAILABILITY)


class FrequentCutSet(CutSet):
    frequency: float


class Simulated(TypedDict):
    """The same plant as `simulate` evaluates it, with every rule."""

    method: str
    histories: int
    unavailability: EstimateJson
    frequency: EstimateJson


class RepairTreeDocument(FaultTreeDocument):
    """Every `probability` is a mean unavailability, and each of `cut_sets` a `FrequentCutSet`."""

    basis: str
    # The top event's, and the same as `probability`.
    unavailability: float
    frequency: float
    cut_sets_by_frequency: NotRequired[list[FrequentCutSet]]
    # None if the plant cannot be evaluated.
    simulated: Simulated | None


def with_repair(document: FaultTreeDocument) -> RepairTreeDocument | None:
    """Return the document, if it is one of a tree with repair."""
    return cast(RepairTreeDocument, document) if document.get("basis") == UNAVAILABILITY else None
