"""A fault-tree analysis in the terminal."""

from rich.console import Console

from redalloc.files.results.fault_tree_document import FaultTreeDocument
from redalloc.files.results.repair_tree_document import with_repair
from redalloc.report.fault_tree import tables
from redalloc.report.numbers import format_value
from redalloc.report.plant_words import study_title
from redalloc.report.terminal.tables import text_table
from redalloc.report.terminal.uncertainty import print_uncertainty

_MOST_CUT_SETS = 100
_MOST_OF_TWO_LISTS = 15
_MOST_EVENTS = 20
_MOST_ORDERS = 20


def print_fault_tree(console: Console, document: FaultTreeDocument, with_curve: bool) -> None:
    console.print(study_title(document["name"], tables.alternative(document)), style="bold")
    top = f" of {document['top']}" if document["top"] else ""
    timed = document["study"] or "curve" in document
    when = f" at {tables.mission(document)}" if timed else ""
    probability = format_value(document["probability"], digits=7)
    if not tables.is_quantified(document):
        probability = "unknown, since basic events lack probabilities"
    repaired = with_repair(document)
    if repaired:
        console.print(f"With repair{top}, over {tables.mission(document)}\n")
        console.print(text_table(*tables.simulated_table(repaired)), "")
    else:
        console.print(f"Probability{top}{when}: {probability}")
    if "cut_sets" in document:
        _print_cut_sets(console, document)
    if repaired and (listed := len(repaired.get("cut_sets_by_frequency", ()))):
        heading = _heading("Cut sets by frequency", _MOST_OF_TWO_LISTS, listed, "cut_sets")
        console.print(heading, style="bold")
        console.print(text_table(*tables.frequency_table(repaired, _MOST_OF_TWO_LISTS)))
    if document.get("importance"):
        heading = _heading("Importance", _MOST_EVENTS, len(document["importance"]), "importance")
        console.print(heading, style="bold")
        console.print(text_table(*tables.importance_table(document, _MOST_EVENTS)))
    if with_curve:
        rows = [
            [format_value(x["time"]), format_value(x["probability"])] for x in document["curve"]
        ]
        console.print("\nOver time", style="bold")
        console.print(text_table([f"Time ({document['time_unit']}s)", "Probability"], rows, 0))
    if "uncertainty" in document:
        print_uncertainty(console, document["uncertainty"])
    if document["notes"]:
        console.print("\n" + "\n".join(document["notes"]))


def _print_cut_sets(console: Console, document: FaultTreeDocument) -> None:
    _, orders = tables.order_table(document)
    parts = [f"{count} of order {order}" for order, count in orders[:_MOST_ORDERS]]
    by_order = ", ".join(parts + ["..."] * (len(orders) > _MOST_ORDERS))
    console.print(f"Minimal cut sets: {tables.count(document)}" + f" ({by_order})" * bool(orders))
    alone = document["single_points_of_failure"]
    console.print(
        f"Single points of failure: {tables.names(alone, _MOST_EVENTS) or 'none'}",
        style="bold" if alone else None,
    )
    if listed := len(document["cut_sets"]):
        most = _MOST_OF_TWO_LISTS if with_repair(document) else _MOST_CUT_SETS
        heading = _heading(tables.cut_set_title(document), most, listed, "cut_sets")
        console.print(heading, style="bold")
        console.print(text_table(*tables.cut_set_table(document, most)))


def _heading(title: str, shown: int, total: int, table: str) -> str:
    rest = f" (the first {shown} of {total:,}; all are in {table}.csv)"
    return f"\n{title}" + rest * (total > shown)
