"""The tables and phrases of a fault-tree analysis, as the terminal and the page both show them."""

from collections.abc import Sequence
from itertools import islice

from redalloc.files.results.documents import FaultTreeDocument
from redalloc.files.results.fault_tree_tables import reduction_worth
from redalloc.report.numbers import format_count, format_value

Table = tuple[list[str], list[list[str]]]

_MOST_IN_A_CELL = 40


def alternative(document: FaultTreeDocument) -> str | None:
    """Return the one that was analysed, which is the only one that the result's study keeps."""
    return next(iter((document["study"] or {}).get("alternatives", ())), None)


def mission(document: FaultTreeDocument) -> str:
    length = document["mission"]
    return f"{format_value(length)} {document['time_unit']}{'' if length == 1 else 's'}"


def count(document: FaultTreeDocument) -> str:
    total = document["cut_set_count"]
    return "too many to write" if total is None else format_count(total)


def names(events: Sequence[str], most: int) -> str:
    return ", ".join(events[:most]) + f" and {len(events) - most:,} more" * (len(events) > most)


def order_table(document: FaultTreeDocument) -> Table:
    rows = [[order, format_count(n)] for order, n in document["cut_sets_by_order"].items()]
    return ["Order", "Cut sets"], rows


def is_quantified(document: FaultTreeDocument) -> bool:
    return document["probability"] is not None


def cut_set_title(document: FaultTreeDocument) -> str:
    return "Most probable cut sets" if is_quantified(document) else "Cut sets of lowest order"


def cut_set_table(document: FaultTreeDocument, most: int) -> Table:
    rows = [
        [
            names(each["events"], _MOST_IN_A_CELL) or "(no event)",
            str(len(each["events"])),
            _short(each["probability"]),
        ]
        for each in document["cut_sets"][:most]
    ]
    if not is_quantified(document):
        return ["Events", "Order"], [[events, order] for events, order, _ in rows]
    return ["Events", "Order", "Probability"], rows


def importance_table(document: FaultTreeDocument, most: int) -> Table:
    rows = [
        [
            name,
            _short(each["probability"]),
            _fussell_vesely(each["fussell_vesely"], each["fussell_vesely_se"]),
            *(_short(each[key]) for key in ("birnbaum", "criticality", "raw")),
            _short(reduction_worth(each)),
        ]
        for name, each in islice(document["importance"].items(), most)
    ]
    return ["Event", "Probability", "Fussell-Vesely", "Birnbaum", "Criticality", "RAW", "RRW"], rows


def _short(value: float | None) -> str:
    return format_value(value, digits=4)


def _fussell_vesely(value: float | None, se: float | None) -> str:
    if not se:
        return _short(value)
    return f"{format_value(value, se)} ± {format_value(1.96 * se, digits=1)}"
