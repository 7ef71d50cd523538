"""`explorer.html` of a search."""

import json
import re
from collections.abc import Iterator

from markupsafe import Markup

from redalloc.files.results.search_document import SearchDocument
from redalloc.files.study.loading import load_study
from redalloc.report.explorer.packing import pack
from redalloc.report.explorer.payload import payload
from redalloc.report.numbers import format_count
from redalloc.report.page import json_script, render_page
from redalloc.report.plant import inputs_section

_TABS = {
    "table": "Table",
    "parallel": "Parallel coordinates",
    "compare": "Compare",
    "map": "Along the front",
    "search": "Search",
    "inputs": "Inputs",
}
# Views are drawn in this order. A plot can be drawn only once its panel is open, and the main plot
# follows the bars round it, or it would be drawn again for the room that they leave.
_VIEWS = (
    *("tabs", "plot_bar", "design_panel", "goal", "prices", "filters", "standings", "front_plot"),
    *("table", "parallel", "compare", "map", "generations", "printing"),
)
_ENDINGS = {
    "generations": "As planned",
    "space": "With no design left",
    "stagnation": "For lack of progress",
    "time": "At its time limit",
    "exact": "With the front of dynamic programming",
    "interrupt": "By an interrupt",
}


def explorer_html(document: SearchDocument) -> str:
    """Return the self-contained explorer of an `optimize` document that holds its `archive`."""
    study = load_study(document["study"])
    styles = [f"explorer/{name}.css" for name in ("layout", "controls", "views", "print")]
    views = [f"explorer/scripts/views/{name}.js" for name in _VIEWS]
    return render_page(
        "explorer/explorer.html",
        document,
        "Design explorer",
        styles=["shell/diagram.css", *styles],
        scripts=views,
        tabs=_TABS.items(),
        search=_search_facts(document),
        inputs=inputs_section(study, document),
        baseline_inputs=_baseline_inputs(document),
        payload=json_script(json.dumps(pack(payload(study, document))), "payload"),
    )


def _baseline_inputs(document: SearchDocument) -> Iterator[tuple[str, Markup]]:
    for baseline in document.get("baselines", []):
        section = inputs_section(load_study(baseline["study"]), document)
        # The study's section has taken the ids. Users' quotes are escaped, so cannot match.
        yield baseline["name"], Markup(re.sub(r' id="[^"]*"', "", section))


def _search_facts(document: SearchDocument) -> list[tuple[str, str]]:
    counts = {
        "Designs evaluated": document["evaluated"],
        "Simulated in this run": document["simulated"],
        "Taken from the cache": document["cache_hits"],
        "Histories simulated": document["histories"],
    }
    facts = [(text, format_count(count)) for text, count in counts.items()]
    return [*facts, ("The search ended", _ENDINGS[document["stopped_by"]])]
