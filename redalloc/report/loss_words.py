"""The words for lost production, which the terminal and the report share."""

from typing import cast

from redalloc.files.results.documents import added_in
from redalloc.files.results.simulation_document import LossItem, LossJson, SimulationDocument
from redalloc.model.measures import NO_AREA, NO_MODE, EstimateJson
from redalloc.model.study import Study, attribute_names
from redalloc.report.numbers import format_estimate, format_percent

CAUSE_WORDS = {
    "repair": "repair",
    "pm": "PM",
    "delay": "logistic delay",
    "waiting": "waiting for a crew",
    "unrepaired": "not repaired",
    "hidden": "failed, unseen",
    "spare": "waiting for a spare",
    "starting": "starting",
    "shutdown": "shutdowns",
    "design": "too little capacity",
}
KIND_TITLES = {"unplanned": "Unplanned", "planned": "Planned", "design": "Too little capacity"}
_GROUP_TITLES = {
    NO_MODE["shutdown"]: "Shutdowns",
    NO_MODE["design"]: "Too little capacity",
    NO_AREA: "No area",
}
# A smaller share is only said to be smaller than this.
LEAST_SHARE = 1e-3


def loss_of(study: Study, document: SimulationDocument) -> LossJson | None:
    """Return the split of the lost production, if it is known and anything was lost."""
    loss = cast(LossJson | None, added_in(document, "loss", attribute_names(study)))
    return loss if loss and loss["ranking"] else None


def loss_noun(study: Study) -> str:
    return "downtime" if study.demand is None else "lost production"


def group_title(name: str) -> str:
    """Return the name of an area, a part or a mode, or the words for what stands in for one."""
    return _GROUP_TITLES.get(name, name)


def format_share(share: EstimateJson | float) -> str:
    """Write a share of the loss with its interval, and with no more than a tenth of a point."""
    if not isinstance(share, dict):
        share = {"mean": share, "se": 0.0, "low": share, "high": share}
    if not share["high"]:
        return "0%"
    if share["high"] < LEAST_SHARE:
        return f"< {format_percent(LEAST_SHARE)}"
    if share["low"] > 1 - LEAST_SHARE:
        return "100%" if share["low"] >= 1 else f"> {format_percent(1 - LEAST_SHARE)}"
    if share["high"] - share["low"] < LEAST_SHARE:
        return f"{share['mean']:.1%}"
    rounded = {key: round(value, 3) for key, value in cast(dict[str, float], share).items()}
    return format_estimate(rounded | {"se": max(share["se"], LEAST_SHARE)}, percent=True)


def kind_shares(loss: LossJson) -> list[tuple[str, str]]:
    """Name and write the unplanned and the planned share, and that of the design if it has any."""
    kinds = loss["estimates"]["kinds"]
    shown = [kind for kind in kinds if kind != "design" or kinds[kind]["mean"]]
    return [(KIND_TITLES[kind], format_share(kinds[kind])) for kind in shown]


def largest_items(loss: LossJson) -> dict[str | None, LossItem]:
    """Return each block's largest item."""
    return {item["block"]: item for item in reversed(loss["items"])}


def item_words(item: LossItem) -> str:
    """Say what it is within its block, such as `compressor/rotor, waiting for a spare`."""
    below = (item["mode"] or "").partition("/")[2]
    return ", ".join(filter(None, [below, CAUSE_WORDS[item["cause"]]]))
