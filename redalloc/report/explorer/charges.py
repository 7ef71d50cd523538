"""The cost terms as the explorer's scripts read them. scripts/model/pricing.js takes them.

A design has one bill for each block, and one for the rest of the plant. A bill is a list of
`[term, price, quantity]`: the places of a term and of a price in their lists, and a number, or
null for the design's lost time. A search keeps no count of each component's jobs, so charges for
jobs are on no bill: their term comes with its whole amounts instead.
"""

import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np

from redalloc.files.results.search_document import ArchiveJson, FrontEntry
from redalloc.model.costs import ACQUISITION, COST_TERMS, LOST_TIME, Charge, Tally
from redalloc.model.probability import Floats
from redalloc.report.explorer.packing import Lookup, coarsened, floats
from redalloc.report.explorer.prices import Use, is_for_jobs, prices_data
from redalloc.report.explorer.settled import Distinct, Settled, combined, distinct, merged

# Off the front, a variance is kept to this share of itself.
_VARIANCE_STEP = 1 / 4096

Bill = tuple[Use, ...]


def charges_data(
    cases: Sequence[Settled], archive: ArchiveJson, front: Sequence[FrontEntry], rough: Floats
) -> dict[str, Any]:
    ledgers = _ledgers(cases, len(archive["id"]))
    uses = list(dict.fromkeys(use for each in ledgers for bill in each.values for use in bill))
    prices = prices_data(uses, cases, archive)
    places = {
        (price["stands"][0]["key"], price["value"]): place
        for place, price in enumerate(prices)
        if price["jobsOf"] is None
    }

    def line(term: int, charge: Charge) -> tuple[Any, ...]:
        quantity = None if charge.quantity == LOST_TIME else charge.quantity
        return (term, places[charge.key, charge.price], quantity)

    def lines(bill: Bill) -> tuple[Any, ...]:
        return tuple(line(term, charge) for _, term, charge in bill if not is_for_jobs(charge))

    def packed(ledger: Distinct) -> dict[str, Any]:
        bills = distinct(map(lines, ledger.values))
        return {"bills": bills.values, "billOf": Lookup(bills.index, ledger.index)}

    return {
        "terms": _terms(uses, archive, front),
        "capitalTerm": [term.name for term in COST_TERMS].index(ACQUISITION),
        "prices": prices,
        "ledgers": [packed(ledger) for ledger in ledgers],
        "lostTime": floats(archive["pricing"]["lost_time"]),
        "jobsVariance": _variance(archive, "jobs_variance", rough),
        "lostVariance": _variance(archive, "lost_variance", rough),
        "covariance": _variance(archive, "covariance", rough),
    }


def _ledgers(cases: Sequence[Settled], rows: int) -> list[Distinct]:
    """Return a column of bills for the rest of the plant, and one for each block."""
    by_block: dict[str | None, list[tuple[Settled, Distinct]]] = defaultdict(list)
    for place, case in enumerate(cases):
        for block, bills in _bills(place, case):
            by_block[block].append((case, bills))
    return [merged(columns, rows, missing=()) for columns in by_block.values()]


def _bills(place: int, case: Settled) -> Iterator[tuple[str | None, Distinct]]:
    space = case.space
    rows = len(case.rows)
    crews, *others = case.shared
    settings = combined(others, rows)
    study_with = cache(space.fix_settings)

    def bill(by_term: Iterable[Iterable[Charge]]) -> Bill:
        return tuple(Use(place, term, each) for term, own in enumerate(by_term) for each in own)

    def plant_bill(chosen: tuple[Any, ...], crew_count: int) -> Bill:
        study = study_with(chosen)
        return bill(term.of_plant(study, crew_count) for term in COST_TERMS)

    def block_bill(index: int, chosen: tuple[Any, ...], choice: Any) -> Bill:
        study = study_with(chosen)
        block = space.blocks[index].fix(study.blocks[index], choice)
        return bill(term.of_block(study, block) for term in COST_TERMS)

    keys = combined([settings, crews], rows)
    yield None, Distinct([plant_bill(*key) for key in keys.values], keys.index)
    for index, choices in enumerate(case.blocks):
        keys = combined([settings, choices], rows)
        bills = [block_bill(index, *key) for key in keys.values]
        yield space.blocks[index].block.name, Distinct(bills, keys.index)


def _terms(
    uses: list[Use], archive: ArchiveJson, front: Sequence[FrontEntry]
) -> list[dict[str, Any]]:
    with_jobs = {term for _, term, charge in uses if is_for_jobs(charge) and charge.price}
    estimated = {term for _, term, charge in uses if isinstance(charge.quantity, Tally)}
    return [
        {
            "name": term.name,
            "title": term.title,
            "isCertain": place not in estimated,
            "amounts": floats(archive["cost_split"][term.name]) if place in with_jobs else None,
            "dispersion": _dispersion(term.name, front) if place in with_jobs else None,
        }
        for place, term in enumerate(COST_TERMS)
    ]


def _dispersion(term: str, front: Sequence[FrontEntry]) -> float:
    """Return the usual ratio of a term's variance in one history to its mean.

    Only the front has an error for each term. By this the page shares out that of all the jobs.
    """
    amounts = [(entry["cost_split"][term], entry["histories"]) for entry in front]
    ratios = [x["se"] ** 2 * count / x["mean"] for x, count in amounts if x["mean"] and x["se"]]
    return statistics.median(ratios or [0.0])


def _variance(archive: ArchiveJson, name: str, rough: Floats) -> Floats:
    values = floats(archive["pricing"][name])
    return coarsened(values, np.nan_to_num(abs(values), posinf=0.0) * rough * _VARIANCE_STEP)
