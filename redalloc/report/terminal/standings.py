"""Where each alternative and each baseline stands against the front, in the terminal."""

from collections.abc import Iterator, Mapping, Sequence

from rich.console import Console

from redalloc.files.problems import joined
from redalloc.files.results.alternatives import Spaces
from redalloc.files.results.documents import estimate_in
from redalloc.files.results.search_document import (
    Advantage,
    AlternativeJson,
    BaselineJson,
    FrontEntry,
    MissedLimit,
    SearchDocument,
    Stretch,
    baseline_figures,
)
from redalloc.files.study.loading import load_study
from redalloc.model.measures import SHORTFALLS, EstimateJson
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study, attribute_names
from redalloc.report.numbers import (
    format_count,
    format_estimate,
    format_measure,
    format_percent,
    format_value,
)
from redalloc.report.quantities import as_share, title
from redalloc.report.terminal.change_words import change_words
from redalloc.report.terminal.design import (
    UNDERSIZED,
    figure_names,
    figures_in_words,
    named,
    print_indented,
)
from redalloc.search.front.standings import yardstick

_MOST_STRETCHES = 3
_MOST_IDS = 6
_LINES_OF_CHANGES = 4


def print_alternatives(console: Console, study: Study, document: SearchDocument) -> None:
    front = {entry["id"]: entry for entry in document["front"]}
    for alternative in document.get("alternatives", ()):
        tried = f"{alternative['evaluated']:,} of {format_count(alternative['designs'])} designs"
        console.print(f"\nAlternative: {alternative['name']} ({tried} evaluated)", style="bold")
        for line in _alternative_lines(study, alternative, front):
            print_indented(console, line)


def print_baselines(console: Console, spaces: Spaces, document: SearchDocument) -> None:
    study = spaces.study
    front = {entry["id"]: entry for entry in document["front"]}
    by = yardstick(study)
    compared = [x for x in (by.bought, by.spent) if not {x, as_share(x)} & {*figure_names(study)}]
    for baseline in document.get("baselines", ()):
        console.print(f"\nBaseline: {baseline['name']}", style="bold")
        figures = baseline_figures(baseline)
        print_indented(console, figures_in_words(study, figures, *map(as_share, compared)))
        for line in _remarks(baseline):
            print_indented(console, line)
        if not front:
            continue
        own_space = DesignSpace(load_study(baseline["study"]))
        described = set()
        for line, found in _comparisons(study, baseline, front):
            print_indented(console, line)
            if found and found["design"] not in described:
                described.add(found["design"])
                entry = front[found["design"]]
                room = _LINES_OF_CHANGES * console.width
                if changes := _changes(own_space, baseline, spaces.of(entry), entry, room):
                    print_indented(console, f"Changes: {changes}", 2)


def _alternative_lines(
    study: Study, alternative: AlternativeJson, front: Mapping[str, FrontEntry]
) -> Iterator[str]:
    if wins := alternative["wins"]:
        yield from _wins(study, wins, front)
    elif loss := alternative["loses_by"]:
        winner = named(study, front[loss["design"]])
        words = f"It never wins. Its nearest design, {loss['nearest']}, has"
        if loss["amount"]["mean"]:
            yield f"{words} {_difference(study, loss, 'more')} than {winner}, and is no better."
        else:
            yield f"{words} the same {_noun(study, loss['measure'])} as {winner}, and is no better."
        yield from _caveats(study, loss)
    elif nearest := alternative["nearest"]:
        missed = _limits(nearest["missed"])
        yield f"None of those meets the limits. The nearest, {nearest['id']}, misses {missed}."
    elif alternative["evaluated"]:
        yield "It has no design on the front."


def _wins(study: Study, wins: Sequence[Stretch], front: Mapping[str, FrontEntry]) -> Iterator[str]:
    held = sum(stretch["designs"] for stretch in wins)
    if held == len(front):
        yield "It holds the whole front."
        return
    opening = f"It holds {held:,} of the front's {len(front):,} designs"
    if len(wins) > _MOST_STRETCHES or len(yardstick(study).objectives) > 2:
        own = [
            x for x in front.values() if x["alternative"] == front[wins[0]["from"]]["alternative"]
        ]
        yield f"{opening}, in among the others: {_span(study, own)}."
        return
    yield f"{opening}:"
    ids = list(front)
    for stretch in wins:
        ends = " to ".join(dict.fromkeys([stretch["from"], stretch["to"]]))
        inside = ids[ids.index(stretch["from"]) :][: stretch["designs"]]
        yield f"{ends}: {_span(study, [front[id] for id in inside])}"


def _span(study: Study, entries: Sequence[FrontEntry]) -> str:
    """Give the range of each objective over these designs."""
    spans = []
    for name in study.objectives:
        ordered = sorted(entries, key=lambda entry: estimate_in(entry, name)["mean"])
        ends = dict.fromkeys(format_measure(name, ordered[end], "mean") for end in (0, -1))
        # A bound would read as the end of the range.
        if not any(end.startswith(("<", ">")) for end in ends):
            spans.append(f"{_noun(study, name)} {' to '.join(ends)}")
    return ", ".join(spans)


def _remarks(baseline: BaselineJson) -> Iterator[str]:
    if not baseline["meets_demand"]:
        yield f"It {UNDERSIZED}."
    if baseline["missed"]:
        yield f"It misses {_limits(baseline['missed'])}."
    if beaten := baseline["beats"]:
        yield (
            f"It beats {joined(beaten, most=_MOST_IDS)} of the front. Unless that is within the "
            "error, the study does not allow such a design, or the search missed it."
        )


def _comparisons(
    study: Study, baseline: BaselineJson, front: Mapping[str, FrontEntry]
) -> Iterator[tuple[str, Advantage | None]]:
    by = yardstick(study)
    for found, measure in ((baseline["saves"], by.spent), (baseline["gains"], by.bought)):
        held = joined(_no_worse(study, as_share(name)) for name in by.besides(measure))
        if found is None:
            yield f"No design on the front has {held}.", None
            continue
        winner = named(study, front[found["design"]])
        amount = found["amount"]["mean"]
        has = f"the same {_noun(study, measure)}"
        if amount:
            has = _difference(study, found, "less" if amount > 0 else "more")
        if amount < 0:
            winner = f"even the front's best, {winner},"
        sentences = [f"At {held}, {winner} has {has}.", *_caveats(study, found)]
        yield " ".join(sentences), found


def _no_worse(study: Study, name: str) -> str:
    return f"equal or {'better' if name in SHORTFALLS else 'lower'} {_noun(study, name)}"


def _difference(study: Study, found: Advantage, way: str) -> str:
    """Write `1,200 ± 300 (4.1%) less life-cycle cost`, with `way` in place of the sign."""
    amount = found["amount"]
    if amount["mean"] < 0:
        amount = _scaled(amount, -1)
    measure = found["measure"]
    noun = _noun(study, measure)
    share = ""
    if found["share"] and measure not in found["bounds"]:
        ratio = abs(found["share"])
        share = format_percent(ratio, ratio * amount["se"] / amount["mean"], digits=3)
    if as_share(measure) in SHORTFALLS:
        gap = _scaled(amount, 100)
        size = format_estimate(gap) if gap["se"] else format_value(gap["mean"], digits=3)
        points = f"{size} percentage points of {as_share(measure)}"
        return f"{share} {way} {noun} ({points})" if share else f"{way} {noun} ({points})"
    if measure in ("outages", "failures") and way == "less":
        way = "fewer"
    size = format_estimate(amount)
    return f"{size} ({share}) {way} {noun}" if share else f"{size} {way} {noun}"


def _caveats(study: Study, found: Advantage) -> Iterator[str]:
    if found["within_error"] and found["amount"]["mean"]:
        yield "That difference is within its error."
    if close := [name for name in found["marginal"] if name not in found["bounds"]]:
        nouns = joined(_noun(study, as_share(name)) for name in close)
        yield f"In {nouns} the two cannot be told apart."
    if found["bounds"]:
        nouns = joined(_noun(study, name) for name in found["bounds"])
        yield f"For one or both no history saw any {nouns}, so only a bound is known."


def _changes(
    own_space: DesignSpace, baseline: BaselineJson, space: DesignSpace, entry: FrontEntry, room: int
) -> str:
    """Return nothing if the two have no block in common, since all would then be a change."""
    if baseline["design"]["blocks"].keys().isdisjoint(entry["blocks"]):
        return ""
    return change_words(own_space, baseline["design"], space, entry, room)


def _limits(missed: Sequence[MissedLimit]) -> str:
    return joined(f"limits.{each['name']} ({each['limit']})" for each in missed)


def _noun(study: Study, name: str) -> str:
    return name if name in attribute_names(study) else title(name).lower()


def _scaled(estimate: EstimateJson, factor: float) -> EstimateJson:
    low, high = sorted([factor * estimate["low"], factor * estimate["high"]])
    mean = factor * estimate["mean"]
    return {"mean": mean, "se": abs(factor) * estimate["se"], "low": low, "high": high}
