"""`report.html` of a fault-tree analysis."""

import json
from collections.abc import Sequence
from typing import Any

from redalloc.faulttree.omissions import Omission
from redalloc.files.results.fault_tree_document import FaultTreeDocument
from redalloc.files.results.repair_tree_document import with_repair
from redalloc.files.study.loading import load_study
from redalloc.model.fault_tree import FaultTree
from redalloc.report.durations import scaled_json
from redalloc.report.fault_tree import charts, tables
from redalloc.report.inputs.words import mission_words
from redalloc.report.numbers import format_count, format_value
from redalloc.report.page import json_script, render_page
from redalloc.report.plant import inputs_section
from redalloc.report.uncertainty import uncertainty_section

_MOST_ROWS = 1_000
_MOST_SINGLE_POINTS = 60
# The drawing shows a gate with more inputs than this a page at a time.
_MOST_IN_ORDER = 13


def fault_tree_html(
    document: FaultTreeDocument,
    tree: FaultTree,
    failed: Sequence[float] | None,
    omissions: Sequence[Omission] = (),
) -> str:
    """Return the self-contained report. `failed` holds the basic events' probabilities, if any."""
    has_sets = "cut_sets" in document
    importance = document.get("importance")
    alone = document.get("single_points_of_failure", [])
    study = document["study"] and load_study(document["study"])
    left_out = {each.text for each in omissions}
    repaired = with_repair(document)
    return render_page(
        "fault_tree/report.html",
        document,
        "Fault-tree analysis" + ", with repair" * bool(repaired),
        title=document["name"],
        styles=["fault_tree/tree.css"],
        scripts=["fault_tree/tree.js"],
        alternative=tables.alternative(document),
        mission=mission_words(study) if study else tables.mission(document),
        tiles=_tiles(document, tree),
        omissions=sorted(omissions, key=lambda each: not each.is_unsafe),
        other_notes=[note for note in document["notes"] if note not in left_out],
        tree=json_script(json.dumps(_nodes(tree, failed, document)), "tree-nodes"),
        single_points=tables.names(alone, _MOST_SINGLE_POINTS),
        most_rows=_MOST_ROWS,
        simulated=repaired and tables.simulated_table(repaired),
        frequent=has_sets and repaired and tables.frequency_table(repaired, _MOST_ROWS),
        orders=has_sets and tables.order_table(document),
        cut_set_title=tables.cut_set_title(document),
        cut_sets=has_sets and tables.cut_set_table(document, _MOST_ROWS),
        importance=importance and tables.importance_table(document, _MOST_ROWS),
        chart=importance and document["probability"] and charts.importance_chart(document),
        curve=document.get("curve") and charts.curve_chart(document),
        uncertainty=uncertainty_section(document),
        inputs=study and inputs_section(study, document),
    )


def _tiles(document: FaultTreeDocument, tree: FaultTree) -> list[tuple[str, str, str]]:
    remark = "exact" if tables.is_quantified(document) else "basic events lack probabilities"
    tiles = [("Top-event probability", format_value(document["probability"]), remark)]
    if repaired := with_repair(document):
        remark = of_outages = "with units as independent"
        if simulated := repaired["simulated"]:
            yearly = scaled_json(simulated["frequency"], tables.per_year(document))
            remark = f"with all rules: {tables.brief(simulated['unavailability'], 'mean')}"
            of_outages = f"with all rules: {tables.brief(yearly, 'mean')}"
        outages = format_value(repaired["frequency"] * tables.per_year(document), digits=3)
        tiles = [
            ("Unavailability", format_value(repaired["unavailability"], digits=3), remark),
            ("Outages a year", outages, of_outages),
        ]
    if "cut_sets" in document:
        orders = list(document["cut_sets_by_order"])
        span = f"of order {' to '.join(dict.fromkeys(orders[:1] + orders[-1:]))}" * bool(orders)
        alone = format_count(len(document["single_points_of_failure"]))
        tiles.append(("Minimal cut sets", tables.count(document), span))
        tiles.append(("Single points of failure", alone, "cut sets of one event"))
    gates = f"under {format_count(len(tree.gates))} gate{'s' * (len(tree.gates) > 1)}"
    return [*tiles, ("Basic events", format_count(len(tree.events)), gates)]


def _nodes(
    tree: FaultTree, failed: Sequence[float] | None, document: FaultTreeDocument
) -> list[dict[str, Any]]:
    """Return what tree.js draws. The last node is the top."""
    alone = set(document.get("single_points_of_failure", ()))
    nodes: list[dict[str, Any]] = [
        {"kind": "event", "name": name, "alone": name in alone} for name in tree.events
    ]
    for event, node in enumerate(nodes):
        node["p"] = format_value(failed[event] if failed else None, digits=3)
    # For each node, the place of the most important event below it.
    places = {name: place for place, name in enumerate(document.get("importance", ()))}
    ranks = [places.get(name, 0) for name in tree.events]
    for gate in tree.gates:
        is_wide = len(gate.inputs) > _MOST_IN_ORDER
        inputs = sorted(gate.inputs, key=ranks.__getitem__) if is_wide else gate.inputs
        ranks.append(min((ranks[node] for node in inputs), default=len(places)))
        nodes.append(gate._asdict() | {"inputs": inputs})
    for index, label in tree.labels.items():
        nodes[index]["label"] = label
    for index, name in tree.short_names.items():
        nodes[index]["short"] = name
    nodes[-1]["name"] = nodes[-1]["name"] or "System fails"
    return nodes
