"""The inputs that hold for a whole study, each as a name and its text."""

from collections.abc import Iterator

from redalloc.files.study.typed import typed_text
from redalloc.model.study import Study
from redalloc.report.inputs.words import (
    in_currency,
    mission_words,
    number_words,
    running_cost_words,
    share_words,
    value_words,
)
from redalloc.report.plant_words import crews_words

Fact = tuple[str, str]

_ALGORITHMS = {"nsga2": "NSGA-II", "exhaustive": "exhaustive"}
_SEARCH_TITLES = {"rel_error": "Relative error sought", "patience": "Patience, in generations"}


def plant_settings(study: Study) -> Iterator[Fact]:
    costs = study.costs
    general = "general " * bool(study.trades)
    if study.alternative:
        yield "Alternative", study.alternative
    yield "Mission", mission_words(study)
    if study.demand is not None:
        yield "Demand", number_words(study.demand)
    yield "Ageing while down", "yes" if study.age_while_down else "no"
    yield f"{general}crews".capitalize(), crews_words(study.crews)
    yield (
        in_currency(study, f"Cost of a {general}crew"),
        running_cost_words(study, ("costs", "crew"), costs.crew),
    )
    downtime = value_words(study, ("costs", "downtime"), costs.downtime, "rate")
    yield in_currency(study, "Cost of downtime"), downtime if costs.downtime else "0"
    yield "Discount rate", f"{share_words(costs.discount_rate)} a year"


def evaluation_settings(study: Study) -> Iterator[Fact]:
    yield "Method asked for", study.simulation.method
    yield "Histories asked for", number_words(study.simulation.histories)


def search_settings(study: Study) -> Iterator[Fact]:
    limits = [
        f"{limit.name} {words} {_bound(study, limit.name, end, bound)}"
        for limit in study.limits
        for end, words, bound in (("min", "at least", limit.min), ("max", "at most", limit.max))
        if bound is not None
    ]
    yield "Objectives", ", ".join(study.objectives)
    yield "Limits", ", ".join(limits) or "none"
    for name, value in vars(study.search).items():
        if value is not None:
            title = _SEARCH_TITLES.get(name, name.replace("_", " ").capitalize())
            yield title, _search_words(study, name, value)


def _bound(study: Study, name: str, end: str, bound: float) -> str:
    return typed_text(study, ("limits", name, end), bound) or f"{bound:,.15g}"


def _search_words(study: Study, name: str, value: str | float) -> str:
    if isinstance(value, str):
        return _ALGORITHMS[value]
    if isinstance(value, bool):
        return "yes" if value else "no"
    seconds = " s" * (name == "time_limit")
    return typed_text(study, ("search", name), value) or number_words(value) + seconds
