"""The cost terms as the explorer's scripts read them. scripts/model/pricing.js takes them.

A design has one bill for each block, and one for the rest of the plant. A bill is a list of
`[term, price, quantity]`: the places of a term and of a price in their lists, and a number, or
null for the design's lost time. A search keeps no count of each component's jobs, so charges for
jobs are on no bill: their term comes with its whole amounts instead.
"""

import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from redalloc.files.results.documents import ArchiveJson
from redalloc.model.costs import ACQUISITION, COST_TERMS, LOST_TIME, Charge, Tally
from redalloc.model.errors import Key, dotted
from redalloc.model.probability import Floats
from redalloc.model.space import DesignSpace
from redalloc.report.explorer.packing import Lookup, coarsened, floats
from redalloc.report.explorer.settled import Distinct, Settled, combined, distinct

# How many times the study's price a slider reaches. The price of downtime is the least certain.
_REACH = 4
_REACH_OF_LOST_TIME = 10
# What the equipment is taken to cost, to size the sliders of a study that has no prices.
_NOMINAL_CAPITAL = 100.0
# Off the front, a variance is kept to this share of itself.
_VARIANCE_STEP = 1 / 4096

# Each charge comes with the place of its term in `COST_TERMS`.
Bill = tuple[tuple[int, Charge], ...]


class _Ledger(NamedTuple):
    """The bills of one block, or of the rest of the plant."""

    # For each design, the values of the decisions that the bill can depend on.
    cases: Distinct
    # For each of those cases, its bill.
    bills: Distinct


def charges_data(
    space: DesignSpace, archive: ArchiveJson, settled: Settled, rough: Floats
) -> dict[str, Any]:
    ledgers = _ledgers(space, settled, len(archive["id"]))
    bills = [bill for ledger in ledgers for bill in ledger.bills.values]
    charges = list(dict.fromkeys(each for bill in bills for each in bill))
    prices = _prices(charges, archive)
    places = {(price["key"], price["value"]): place for place, price in enumerate(prices)}

    def line(term: int, charge: Charge) -> list[Any]:
        quantity = None if charge.quantity == LOST_TIME else charge.quantity
        return [term, places[charge.key, charge.price], quantity]

    def lines(bill: Bill) -> list[list[Any]]:
        return [line(term, charge) for term, charge in bill if not _is_for_jobs(charge)]

    return {
        "terms": _terms(charges, archive),
        "capitalTerm": [term.name for term in COST_TERMS].index(ACQUISITION),
        "prices": prices,
        "ledgers": [
            {
                "bills": [lines(bill) for bill in ledger.bills.values],
                "billOf": Lookup(ledger.bills.index, ledger.cases.index),
            }
            for ledger in ledgers
        ],
        "lostTime": floats(archive["pricing"]["lost_time"]),
        "jobsVariance": _variance(archive, "jobs_variance", rough),
        "lostVariance": _variance(archive, "lost_variance", rough),
        "covariance": _variance(archive, "covariance", rough),
    }


def _ledgers(space: DesignSpace, settled: Settled, rows: int) -> list[_Ledger]:
    crews, *others = settled.shared
    settings = combined(others, rows)
    study_with = cache(space.fix_settings)

    def plant_bill(chosen: tuple[Any, ...], crew_count: int) -> Bill:
        study = study_with(chosen)
        return _bill(term.of_plant(study, crew_count) for term in COST_TERMS)

    def block_bill(index: int, chosen: tuple[Any, ...], choice: Any) -> Bill:
        study = study_with(chosen)
        block = space.blocks[index].fix(study.blocks[index], choice)
        return _bill(term.of_block(study, block) for term in COST_TERMS)

    cases = combined([settings, crews], rows)
    ledgers = [_Ledger(cases, distinct(plant_bill(*case) for case in cases.values))]
    for index, choices in enumerate(settled.blocks):
        cases = combined([settings, choices], rows)
        bills = [block_bill(index, *case) for case in cases.values]
        ledgers.append(_Ledger(cases, distinct(bills)))
    return ledgers


def _bill(by_term: Iterable[Iterable[Charge]]) -> Bill:
    return tuple((term, charge) for term, charges in enumerate(by_term) for charge in charges)


def _is_for_jobs(charge: Charge) -> bool:
    return isinstance(charge.quantity, Tally) and charge.quantity != LOST_TIME


def _terms(charges: list[tuple[int, Charge]], archive: ArchiveJson) -> list[dict[str, Any]]:
    with_jobs = {term for term, charge in charges if _is_for_jobs(charge) and charge.price}
    estimated = {term for term, charge in charges if isinstance(charge.quantity, Tally)}
    return [
        {
            "name": term.name,
            "title": term.title,
            "isCertain": place not in estimated,
            "amounts": floats(archive["cost_split"][term.name]) if place in with_jobs else None,
        }
        for place, term in enumerate(COST_TERMS)
    ]


def _prices(charges: list[tuple[int, Charge]], archive: ArchiveJson) -> list[dict[str, Any]]:
    """Return each price. It has a slider unless it varies between designs or is paid for jobs."""
    uses: dict[tuple[Key, float], list[tuple[int, Charge]]] = defaultdict(list)
    for term, charge in charges:
        uses[charge.key, charge.price].append((term, charge))
    values_at = Counter(key for key, _ in uses)
    capital = _typical(archive["cost_split"][ACQUISITION]) or _NOMINAL_CAPITAL
    lost_time = _typical(archive["pricing"]["lost_time"])
    prices = []
    for (key, value), used in uses.items():
        is_free = values_at[key] == 1 and not any(_is_for_jobs(charge) for _, charge in used)
        slider = _slider(used, capital, lost_time) if is_free else None
        prices.append({"key": key, "value": value, "slider": slider})
    return prices


def _slider(
    used: list[tuple[int, Charge]], capital: float, lost_time: float
) -> dict[str, Any] | None:
    """With no price in the study, it reaches one that would rival the cost of the equipment."""
    term, first = used[0]
    quantities = [charge.quantity for _, charge in used]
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


def _typical(values: Iterable[float | None]) -> float:
    """Return the median of those that are not 0, or 0."""
    return statistics.median([value for value in values if value] or [0.0])


def _variance(archive: ArchiveJson, name: str, rough: Floats) -> Floats:
    values = floats(archive["pricing"][name])
    return coarsened(values, np.nan_to_num(abs(values), posinf=0.0) * rough * _VARIANCE_STEP)
