"""The shell of every page: one self-contained HTML file that works offline.

A page is a Jinja template, named by its path below this package:

    {% extends "shell/base.html" %}
    {% from "shell/parts.html" import tile, table %}
    {% block content %}
      <div class="tiles">{{ tile("Top event", document.probability | value, "exact") }}</div>
      <section class="card"><h2>Importance</h2>{{ importance | figure }}</section>
      <section class="card">{{ table(["Event", "Birnbaum"], rows) }}</section>
    {% endblock %}

    render_page("fault_tree/report.html", document, "Fault-tree analysis", rows=..., importance=...)

Templates escape everything. Their filters are `figure`, and `value`, `percent`, `estimate` and
`count` from numbers.py. Make figures with `theme.new_figure`, and pass every user's name in them
through `theme.label`. The classes to lay a page out with are in shell/page.css.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any

import plotly.graph_objects as go
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from redalloc.files.results.documents import Result
from redalloc.files.warning_words import file_name, without_folders
from redalloc.report import numbers
from redalloc.report.basis import head_of
from redalloc.report.bundle import bundle, source


def render_page(
    template: str,
    document: Result,
    kind: str,
    *,
    title: str = "",
    styles: Sequence[str] = (),
    scripts: Sequence[str] = (),
    **context: Any,
) -> str:
    """Return a whole page about a result document.

    The shell shows `kind` over `title` (by default the study's name), the study's basis, the
    document's warnings, and its version and seed.
    `styles` and `scripts` are more files, by their paths below this
    package. The template gets `document` and `context`.
    """
    return render_part(
        template,
        document=document,
        kind=kind,
        title=_title(title, document) or kind,
        head=head_of(document),
        style=Markup("\n".join(map(source, ["shell/page.css", *styles, "shell/print.css"]))),
        plotly=Markup(get_plotlyjs()),
        script=Markup(bundle(["shell/figures.js", "shell/print.js", *scripts])),
        **context,
    )


def render_part(template: str, **context: Any) -> Markup:
    """Return a piece of a page, such as a section that two reports share."""
    return Markup(_environment().get_template(template).render(context))


def figure_html(figure: go.Figure) -> Markup:
    """Return the markup from which the page draws a figure, as tall as its `layout.height`."""
    height = int(figure.layout.height or 360)
    return Markup('<div class="figure" style="height: {}px">{}</div>').format(
        height, json_script(figure.to_json())
    )


def json_script(json_text: str, element_id: str = "") -> Markup:
    """Return an element that holds JSON for the page's script. No text in it can end it early."""
    return Markup('<script type="application/json"{}>{}</script>').format(
        Markup(' id="{}"').format(element_id) if element_id else "",
        Markup(json_text.replace("<", "\\u003c")),
    )


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("redalloc.report", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        figure=figure_html,
        value=numbers.format_value,
        percent=numbers.format_percent,
        estimate=numbers.format_estimate,
        count=numbers.format_count,
        file_name=file_name,
    )
    return environment


def _title(given: str, document: Result) -> str:
    """A study that has no name goes by its file, whose folder is no business of a reader's."""
    study = document.get("study")
    if not isinstance(study, dict):
        return without_folders(given)
    if study.get("name"):
        return given or study["name"]
    return file_name(given)
