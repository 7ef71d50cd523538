"""The prices that the explorer can change, each with its slider.

Cases share a price that has the same key and the same value. A search keeps what each term's jobs
cost in all, and no count of them, so the prices of one term's jobs can only move together.
"""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from redalloc.files.results.search_document import ArchiveJson
from redalloc.files.study.typed import read_quantity, typed_text
from redalloc.model.costs import ACQUISITION, COST_TERMS, LOST_TIME, Charge, Tally
from redalloc.model.errors import Key, dotted
from redalloc.model.study import Study
from redalloc.model.time_units import HOURS
from redalloc.report.design_words import has_general_crews
from redalloc.report.explorer.settled import Settled

# How many times the study's price a slider reaches. The price of downtime is the least certain.
_REACH = 4
_REACH_OF_LOST_TIME = 10
# What the equipment is taken to cost, to size the sliders of a study that has no prices.
_NOMINAL_CAPITAL = 100.0
_PERCENT = 100.0
_JOBS = {
    "repairs": "A repair of",
    "pms": "A PM job on",
    "tests": "Testing a unit of",
    "shutdowns": "Each",
}


class Use(NamedTuple):
    """A charge on some design's bill, with the places of its case and of its term."""

    case: int
    term: int
    charge: Charge


def is_for_jobs(charge: Charge) -> bool:
    return isinstance(charge.quantity, Tally) and charge.quantity != LOST_TIME


def prices_data(
    uses: Sequence[Use], cases: Sequence[Settled], archive: ArchiveJson
) -> list[dict[str, Any]]:
    """Return each price.

    `stands` lists where it stands in the study files. `jobsOf` is the term whose jobs it scales.
    """
    known = _by_price(use for use in uses if not is_for_jobs(use.charge))
    jobs = _by_price(use for use in uses if is_for_jobs(use.charge) and use.charge.price)
    return [*_known_prices(known, cases, archive), *_job_prices(jobs)]


def _by_price(uses: Iterable[Use]) -> list[list[Use]]:
    found: dict[tuple[Key, float], list[Use]] = defaultdict(list)
    for use in uses:
        found[use.charge.key, use.charge.price].append(use)
    return list(found.values())


def _stand(used: list[Use]) -> dict[str, Any]:
    charge = used[0].charge
    return {"key": charge.key, "value": charge.price, "cases": sorted({use.case for use in used})}


def _known_prices(
    groups: list[list[Use]], cases: Sequence[Settled], archive: ArchiveJson
) -> Iterator[dict[str, Any]]:
    """A price that varies between the designs of one case has no slider."""
    stands = [_stand(used) for used in groups]
    values_in_case = Counter((stand["key"], case) for stand in stands for case in stand["cases"])
    capital = _typical(archive["cost_split"][ACQUISITION]) or _NOMINAL_CAPITAL
    lost_time = _typical(archive["pricing"]["lost_time"])
    for used, stand in zip(groups, stands, strict=True):
        is_free = all(values_in_case[stand["key"], case] == 1 for case in stand["cases"])
        is_free = is_free and not _is_for_idle_crews(stand, cases)
        slider = _slider(used, capital, lost_time) if is_free else None
        if slider:
            study = cases[used[0].case].space.study
            slider |= _per_typed_unit(slider["title"], used[0].charge, study)
        if slider and _needs_names(stand, values_in_case, cases):
            slider["title"] += f" ({', '.join(cases[case].name for case in stand['cases'])})"
        yield {"value": stand["value"], "stands": [stand], "slider": slider, "jobsOf": None}


def _per_typed_unit(title: str, charge: Charge, study: Study) -> dict[str, Any]:
    """A price that was typed for a year is shown for a year: `scale` times that in the study."""
    text = typed_text(study, charge.key, charge.price)
    typed = read_quantity(text, study.time_unit) if text and charge.price else None
    before, per, after = title.rpartition(f", per {study.time_unit}")
    for unit, hours in HOURS.items():
        scale = hours / HOURS[study.time_unit]
        if per and typed and math.isclose(charge.price * scale, typed.amount):
            return {"title": f"{before}, per {unit}{after}", "scale": scale}
    return {}


def _is_for_idle_crews(stand: dict[str, Any], cases: Sequence[Settled]) -> bool:
    studies = (cases[case].space.study for case in stand["cases"])
    is_for_crews = stand["key"] == ("costs", "crew")
    return is_for_crews and all(x.trades and not has_general_crews(x) for x in studies)


def _needs_names(
    stand: dict[str, Any], priced: Container[tuple[Key, int]], cases: Sequence[Settled]
) -> bool:
    """Whether another alternative has another price there, or only baselines have this one."""
    searched = [place for place, case in enumerate(cases) if not case.is_baseline]
    others = [place for place in searched if place not in stand["cases"]]
    return others == searched or any((stand["key"], place) in priced for place in others)


def _slider(used: list[Use], capital: float, lost_time: float) -> dict[str, Any] | None:
    """With no price in the study, it reaches one that would rival the cost of the equipment."""
    _, term, first = used[0]
    quantities = [use.charge.quantity for use in used]
    quantity = _typical([lost_time if isinstance(q, Tally) else q for q in quantities])
    if not quantity:
        return None
    reach = _REACH_OF_LOST_TIME if LOST_TIME in quantities else _REACH
    rival = float(f"{2 * capital / quantity:.1g}")
    return {
        "title": first.title or dotted(first.key),
        "term": term,
        "most": reach * first.price or rival,
    }


def _job_prices(groups: list[list[Use]]) -> Iterator[dict[str, Any]]:
    """A term's only price is set as it stands, and several as a percentage of the study's."""
    for place, term in enumerate(COST_TERMS):
        own = [used for used in groups if used[0].term == place]
        if not own:
            continue
        value = _PERCENT
        title = f"{term.title}, % of the study's prices"
        if len(own) == 1:
            value = own[0][0].charge.price
            title = _job_title(own[0][0].charge)
        yield {
            "value": value,
            "stands": [_stand(used) for used in own],
            "slider": {"title": title, "term": place, "most": _REACH * value},
            "jobsOf": place,
        }


def _job_title(charge: Charge) -> str:
    assert isinstance(charge.quantity, Tally)
    return charge.title or f"{_JOBS[charge.quantity.kind]} {charge.quantity.name}"


def _typical(values: Iterable[float | None]) -> float:
    """Return the median of those that are not 0, or 0."""
    return statistics.median([value for value in values if value] or [0.0])
