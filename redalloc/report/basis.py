"""What heads a page or a workbook: the basis of its study, and its warnings for a reader."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from redalloc.files.warning_words import for_a_reader

_FACTS = {
    "project": "Project",
    "revision": "Revision",
    "author": "Author",
    "currency": "Currency",
}


class Accepted(NamedTuple):
    """A warning that the study acknowledges."""

    warning: str
    reason: str


class Head(NamedTuple):
    facts: list[tuple[str, str]]
    assumptions: list[str]
    accepted: list[Accepted]
    warnings: list[str]


def head_of(document: Mapping[str, Any]) -> Head:
    """The cases of a comparison, and a search's baselines, each bring their own basis."""
    studies = list(studies_in(document))
    # A baseline is another's design, and does not say whose report this is.
    own = studies[:1] if document.get("study") else studies
    facts = []
    for key, title in _FACTS.items():
        if texts := list(dict.fromkeys(study[key] for _, study in own if study.get(key))):
            facts.append((title, ", ".join(texts)))
    assumptions = [(name, text) for name, each in studies for text in each.get("assumptions", ())]
    accepted = [
        (name, Accepted(entry["warning"], entry["reason"]))
        for name, each in studies
        for entry in each.get("acknowledged", {}).values()
    ]
    warnings = (for_a_reader(each, len(studies) > 1) for each in document.get("warnings", ()))
    return Head(
        facts=facts,
        assumptions=[whose + text for text, whose in _owned(assumptions, len(studies))],
        accepted=[
            each._replace(warning=whose + each.warning)
            for each, whose in _owned(accepted, len(studies))
        ],
        warnings=list(dict.fromkeys(warnings)),
    )


def studies_in(document: Mapping[str, Any]) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Yield each study's document, with the name of its case or baseline, or with ""."""
    if document.get("study"):
        yield "", document["study"]
    # In a simulation's document, an attribute may have either name.
    key = {"optimize": "baselines", "compare": "cases"}.get(document["kind"])
    for each in document.get(key, ()) if key else ():
        yield each["name"], each["study"]


def currency_of(document: Mapping[str, Any]) -> str:
    """Return the label of a result's money, or nothing if its studies do not agree on one."""
    labels = {study.get("currency", "") for _, study in studies_in(document)} - {""}
    return labels.pop() if len(labels) == 1 else ""


def _owned(items: list[tuple[str, Any]], studies: int) -> Iterator[tuple[Any, str]]:
    """Yield each item once, with the words that say whose it is, unless it is everyone's."""
    owners: dict[Any, dict[str, None]] = {}
    for name, item in items:
        owners.setdefault(item, {})[name] = None
    for item, names in owners.items():
        is_general = "" in names or len(names) == studies
        yield item, "" if is_general else f"In {', '.join(f'“{name}”' for name in names)}: "
