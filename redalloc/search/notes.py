"""What a reader should know about how a front was found."""

import numpy as np

from redalloc.evaluate.methods import IMPORTANCE, MONTE_CARLO, can_take
from redalloc.evaluate.statistics.intervals import Z
from redalloc.model.study import Study
from redalloc.search.front.allotting import relative_errors
from redalloc.search.run import Run
from redalloc.search.store.archive import Entry

# The number of histories follows from a rough error, so a final one may pass its target by this.
_LEEWAY = 1.3
# A figure that is rougher than this is pointed out, whatever was asked for.
_ROUGH = 0.2
# Fronts with more pairs of designs than this are exact ones, in which nothing wins by luck.
_MOST_PAIRS = 1_000_000


def notes(run: Run) -> list[str]:
    front = [run.archive.entry(row) for row in run.front.tolist()]
    solved = sum(entry.solved is not None for entry in front)
    notes = []
    if run.stopped_by == "interrupt":
        notes.append(
            "The search was interrupted. This is the front so far, and its figures may flatter it. "
            "The same command resumes."
        )
    elif run.is_exact and solved:
        notes.append("The front is exact: it is the whole true front.")
    elif run.is_exact:
        notes.append("The front is exact: it is the whole true front, with no sampling error.")
    elif any(entry.stage == "final" for entry in front):
        notes.append(
            "The front's sampled figures come from fresh random numbers, "
            "not from those that steered the search."
        )
    if run.stopped_by != "interrupt":
        notes += _resolution(run) + _lucky_alternatives(run)
    if solved:
        notes.append(
            f"Renewal equations solved {solved:,} of the front's {len(front):,} designs. Their "
            "reliability and unreliability are sampled, and their other measures are exact."
        )
    if run.stopped_by == "time" or any(route.is_cut_short for route in run.routes):
        notes.append("The time limit ended the search, so another run may get further or less far.")
    return notes + _undersized(front) + _unseen_outages(run.study, front)


def missed_error(run: Run) -> list[str]:
    """Warn if the front's figures are rougher than `search.rel_error` asks."""
    asked = run.study.search.rel_error
    errors = _errors_of_front(run)
    missed = [error for error in errors if asked and error > _LEEWAY * asked]
    if not missed or run.stopped_by == "interrupt":
        return []
    return [
        f"search.rel_error was not reached for {len(missed):,} of the front's designs, within the "
        f"work that is allowed: the roughest has {max(missed):.1%}. Narrow the front with limits "
        "or search.spacing, or simulate those designs with --rel-error."
    ]


def _errors_of_front(run: Run) -> list[float]:
    archive = run.archive
    errors = relative_errors(archive.criteria, archive.values(run.front), archive.errors(run.front))
    return list(errors.tolist())


def _resolution(run: Run) -> list[str]:
    notes = []
    if any(route.is_solved and not route.is_exact for route in run.routes):
        notes.append(
            "Dynamic programming picked the front from each block's exact figures. It allows only "
            "roughly for outages that overlap, so the front is not proven to be whole."
        )
    if run.spacing:
        notes.append(
            f"The front is thinned to a spacing of {100 * run.spacing:g}%: no design that was left "
            "out seemed better by more than that in any objective. search.spacing sets another."
        )
    rough = [error for error in _errors_of_front(run) if _ROUGH < error < 1]
    if rough and not run.study.search.rel_error:
        notes.append(
            f"{len(rough):,} of the front's designs have a standard error above {_ROUGH:.0%} of "
            "their figure. search.rel_error or more histories would lower it."
        )
    return notes


def _lucky_alternatives(run: Run) -> list[str]:
    """Name those whose every design on the front may be dominated by another alternative's."""
    archive = run.archive
    count = archive.criteria.objectives
    fronts = [archive.rows_of(route.archive, route.front) for route in run.routes]
    notes = []
    for route, own in zip(run.routes, fronts, strict=True):
        held = np.intersect1d(own, run.front)
        rivals = np.setdiff1d(np.concatenate(fronts), own)
        if not 0 < len(held) * len(rivals) <= _MOST_PAIRS:
            continue
        gaps = archive.values(rivals)[:, :count] - archive.values(held)[:, None, :count]
        errors = np.hypot(archive.errors(rivals)[:, :count], archive.errors(held)[:, None, :count])
        may_dominate = (gaps <= Z * errors).all(axis=2) & errors.any(axis=2)
        if np.any(may_dominate, axis=1).all():
            notes.append(
                f'The alternative "{route.archive.study.alternative}" is on the front only within '
                "the error: for each of its designs there, another alternative may do as well."
            )
    return notes


def _undersized(front: list[Entry]) -> list[str]:
    if count := sum(not entry.meets_demand for entry in front):
        return [
            f"{count:,} of the front's designs cannot meet the demand, even with nothing failed."
        ]
    return []


def _unseen_outages(study: Study, front: list[Entry]) -> list[str]:
    unseen = [each for each in front if each.unavailability.se and not each.unavailability.mean]
    if not unseen:
        return []
    note = (
        f"{len(unseen):,} of the front's designs saw no outage, so only a bound is known for them"
    )
    # Under a demand, designs with no outage may still differ in what they lose.
    if not all(entry.shortfalls.lost_production.mean for entry in unseen):
        note += ", and richer designs could not be ranked"
    can_force = all(can_take(IMPORTANCE, entry.requests[0].plant.rules) for entry in unseen)
    if can_force and study.simulation.method == MONTE_CARLO:
        return [f"{note}. The method auto estimates rare outages."]
    return [f"{note}. More histories would lower the bound."]
