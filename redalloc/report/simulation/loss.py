"""The sections on what loses production, and on what to improve."""

from typing import Any

from redalloc.files.results.simulation_document import BlockLoss, LossItem, LossJson
from redalloc.model.measures import NO_MODE, kind_of_loss
from redalloc.model.study import Study
from redalloc.model.time_units import HOURS
from redalloc.report.durations import scaled_json
from redalloc.report.loss_words import (
    CAUSE_WORDS,
    format_share,
    group_title,
    item_words,
    kind_shares,
    largest_items,
    loss_noun,
)
from redalloc.report.numbers import format_estimate
from redalloc.report.simulation import pareto

_MOST_ROWS = 15
# What acts on each cause.
_LEVERS = {
    "repair": "Redundancy, longer life or quicker repair",
    "pm": "Fewer, shorter or staggered PMs",
    "delay": "A shorter delay",
    "waiting": "More crews, or longer hours",
    "unrepaired": "Redundancy, longer life or repair",
    "hidden": "More or better tests",
    "spare": "More stock, or a shorter lead time",
    "starting": "A quicker start, or a buffer",
    "shutdown": "Fewer or shorter shutdowns",
    "design": "More capacity",
}


def loss_section(study: Study, loss: LossJson) -> dict[str, Any]:
    """A chart that would only repeat the one before it is left out."""
    axis_title = f"Share of the {loss_noun(study)}"
    blocks = pareto.block_bars(loss)
    views = [("blocks", "By block", blocks)]
    if loss["areas"]:
        views.insert(0, ("areas", "By area", pareto.area_bars(loss)))
    parts = pareto.path_bars(loss, "part")
    modes = pareto.path_bars(loss, "mode")
    without = ", without the shutdowns" * bool(loss["causes"]["shutdown"])
    if _differ(parts, [bar for bar in blocks if "shutdown" not in bar.causes]):
        views.append(("parts", f"By part{without}", parts))
    if _differ(modes, parts):
        views.append(("modes", f"By failure mode{without}", modes))
    causes = sorted(loss["estimates"]["causes"].items(), key=lambda item: -item[1]["mean"])
    return {
        "kinds": kind_shares(loss),
        "is_sampled": any(each["se"] for each in loss["estimates"]["modes"].values()),
        "charts": [
            (key, heading, pareto.pareto_chart(bars, axis_title)) for key, heading, bars in views
        ],
        "causes": [
            [_capital(CAUSE_WORDS[cause]), _kind(cause), format_share(share)]
            for cause, share in causes
            if share["high"]
        ],
    }


def improvement_table(study: Study, loss: LossJson, currency: str) -> dict[str, Any]:
    """A row for each of the blocks that lose most, with what that costs and where to look."""
    ranking = [entry for entry in loss["ranking"] if entry["share"]["mean"]]
    largest = largest_items(loss)
    years = study.mission * HOURS[study.time_unit] / HOURS["year"]
    is_priced = ranking[0]["cost"] is not None
    money = f" ({currency})" * bool(currency)
    header = ["Block", "Largest cause", "What acts on it", "Share", "Hours lost a year"]
    header += [f"Cost a year{money}"] * is_priced
    rows = []
    for entry in ranking[:_MOST_ROWS]:
        words, cause = _largest_cause(entry, largest.get(entry["block"]))
        rows.append(
            [
                entry["block"] or group_title(NO_MODE["shutdown"]),
                words if entry["block"] else "",
                _LEVERS[cause],
                format_share(entry["share"]),
                format_estimate(scaled_json(entry["lost_production"], HOURS["year"]), digits=3),
            ]
        )
        if entry["cost"]:
            rows[-1].append(format_estimate(scaled_json(entry["cost"], 1 / years), digits=3))
    return {
        "header": header,
        "rows": rows,
        "is_priced": is_priced,
        "left_out": len(ranking) - len(rows),
    }


def _largest_cause(entry: BlockLoss, item: LossItem | None) -> tuple[str, str]:
    """Return its words and its cause. The modes may be unknown where the causes are not."""
    if item:
        return item_words(item), item["cause"]
    cause = max(entry["causes"], key=lambda each: entry["causes"][each])
    return CAUSE_WORDS[cause], cause


def _differ(bars: list[pareto.Bar], others: list[pareto.Bar]) -> bool:
    def sizes(some: list[pareto.Bar]) -> list[float]:
        return sorted(round(bar.total, 9) for bar in some)

    return len(bars) > 1 and sizes(bars) != sizes(others)


def _kind(cause: str) -> str:
    return kind_of_loss(cause).replace("design", "by design")


def _capital(words: str) -> str:
    return words[0].upper() + words[1:]
