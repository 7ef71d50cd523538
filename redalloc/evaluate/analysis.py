"""The full RAM analysis of one design, in the form of docs/results.md."""

import math
from collections.abc import Mapping
from typing import Any, cast

import numpy as np

from redalloc.evaluate.exact.renewal.outcomes import TOLERANCE
from redalloc.evaluate.exact.solver import is_extrapolated
from redalloc.evaluate.execution.companions import companion
from redalloc.evaluate.execution.completing import RARE_FAILURES, plain_request, sampled_json
from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.losses import analyse_losses
from redalloc.evaluate.methods import IMPORTANCE, can_take
from redalloc.evaluate.plant.resolving import Bill
from redalloc.evaluate.precision import effective_size
from redalloc.evaluate.statistics import intervals
from redalloc.evaluate.statistics.doubts import CONTRADICTED, contradicts, design_warnings
from redalloc.evaluate.statistics.figures import Figures
from redalloc.evaluate.statistics.outcome import DOWN, MEAN_DOWN, UNRELIABLE, Detail, Outcome, pairs
from redalloc.evaluate.statistics.resource_use import resource_use
from redalloc.evaluate.timeline import first_history
from redalloc.files.results.documents import Histogram, free_key
from redalloc.files.results.simulation_document import (
    BlockDowntime,
    ComponentJobs,
    CurvePoint,
    MissionSpread,
    Sampling,
)
from redalloc.model.measures import CAUSES, Estimate, EstimateJson, complement, exact, scaled
from redalloc.model.plant import Plant

_BINS = 40
_HEAVY_SHARE = 0.1
_SAMPLED_NOTE = (
    "Reliability and unreliability are sampled, not exact. The other measures come from renewal "
    f"equations, each to within {TOLERANCE:.2%} of its size."
)
_REPEATS_NOTE = " Only the small share of failures that repeat within a mission needed sampling."
_EXTRAPOLATED_NOTE = (
    "The fixed times are solved as a limit of Markov chains, so each measure is exact to within "
    f"{TOLERANCE:.2%} of its size."
)


def analyse(
    workers: Workers,
    request: Request,
    bill: Bill,
    outcome: Outcome,
    areas: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    """Return the keys of a `SimulationDocument` that hold its figures, `notes` and `warnings`.

    The outcome must have its detail. `areas` gives that of each block.
    """
    figures = Figures(request.plant, bill, outcome)
    notes = []
    document: dict[str, Any] = {name: each.to_dict() for name, each in figures.measures().items()}
    document |= _outage_times(figures)
    document["curve"] = _curve(figures, request.times or ())
    document["cost_split"] = {name: each.to_dict() for name, each in figures.cost_split().items()}
    busy = figures.column(layout.BUSY) if figures.columns.tallies else exact(0)
    document["crew_utilisation"] = scaled(busy, 1 / bill.crews).to_dict() if bill.crews else None
    document |= resource_use(figures)

    plain: Outcome | None = outcome.sample or outcome
    if plain and plain.method != "monte-carlo":
        plain = companion(workers, plain_request(request, outcome), "monte-carlo")
    if plain and outcome.method == "importance" and contradicts(_sampled(figures, plain), figures):
        instead = request._replace(method=plain.method, histories=plain.histories)
        document = analyse(workers, instead, bill, plain, areas)
        document["warnings"].insert(0, CONTRADICTED)
        return document | {"method": plain.method, "histories": plain.histories}
    document["mission_availability"] = plain and _missions(_detail(plain).sample["downtime"])
    losses = analyse_losses(workers, request, figures, [plain, outcome.sample], areas or {})
    for key, section in (
        ("mission_production", plain and _missions(_detail(plain).sample["lost"])),
        ("loss", losses.loss),
        ("years", losses.years),
        ("production_curve", losses.production_curve),
    ):
        document[free_key(key, bill.attributes)] = section
    document["timeline"] = plain and first_history(request.assembly, request.seed)
    if plain and plain is not outcome:
        notes.append(
            f"The spread between missions comes from {plain.histories:,} plain Monte Carlo "
            "histories, and the timeline is the first of them."
        )
    if outcome.sample:
        sampled = sampled_json(outcome.sample.method, outcome.sample.histories)
        # An attribute of this name keeps the key.
        document.setdefault("sampled", sampled)
        notes.insert(0, _SAMPLED_NOTE + _REPEATS_NOTE * bool(figures.first_failures))
    elif outcome.method == "exact" and is_extrapolated(request.plant):
        notes.insert(0, _EXTRAPOLATED_NOTE)
    blamed = figures
    counted = figures
    method = "importance" if outcome.mean[layout.FAILURES] < RARE_FAILURES else "monte-carlo"
    if not outcome.sample and np.isnan(_detail(outcome).curves).any():
        notes.append("The points of the curves that have an interval are sampled, not exact.")
        filling = _sampled(figures, companion(workers, request, method))
        document["curve"] = _filled(document["curve"], _curve(filling, request.times or ()))
    if np.isnan(outcome.mean[figures.columns.blame :]).any():
        notes.append("The blocks' shares of the downtime are sampled, not exact.")
        blamed = _sampled(figures, outcome.sample or companion(workers, request, method))
    if np.isnan(outcome.mean[list(figures.columns.counts.values())]).any():
        notes.append("The components' failures are sampled, not exact.")
        counted = _sampled(figures, plain)
    document["downtime"] = _downtime(blamed, figures.column(layout.DOWNTIME, 1.0))
    document["components"] = _components(counted)

    doubts = figures.doubts()
    warnings = []
    if figures.is_random and not outcome.mean[layout.DOWNTIME]:
        notes.append(_no_outage(outcome, request.plant))
    elif outcome.method == "importance" and figures.is_random:
        document["sampling"] = sampling = _sampling(outcome)
        if sampling["largest_share"] > _HEAVY_SHARE:
            doubts.setdefault("unavailability", "few weights")
    elif figures.is_random and effective_size(outcome) < 10:
        warnings.append(
            "Few histories had an outage, so the intervals are rough. Run more histories."
        )
    return document | {
        "notes": notes + losses.notes,
        "warnings": warnings + design_warnings(doubts),
    }


def _sampled(figures: Figures, outcome: Outcome | None) -> Figures:
    return figures.beside(outcome or figures.outcome)


def _detail(outcome: Outcome) -> Detail:
    assert outcome.detail is not None
    return outcome.detail


def _no_outage(outcome: Outcome, plant: Plant) -> str:
    can_force = outcome.method != IMPORTANCE and can_take(IMPORTANCE, plant.rules)
    advice = " The method importance can estimate it." if can_force else ""
    return (
        f"No outage was seen in {outcome.histories:,} histories, so the unavailability has only an "
        f"upper bound: below {intervals.unseen_chance(outcome.histories):.2g}, with 95% confidence."
        + advice
    )


def _outage_times(figures: Figures) -> dict[str, EstimateJson | None]:
    outcome = figures.outcome
    mission = figures.plant.mission
    down = figures.column(layout.DOWNTIME)
    outages = figures.column(layout.OUTAGES)
    if not outages.mean:
        return {"mean_time_between_outages": None, "mean_outage_length": None}
    correlation = 0.0
    samples = 2
    if outcome.histories:
        i, j = pairs(len(outcome.correlation))
        correlation = float(outcome.correlation[(i == layout.OUTAGES) & (j == layout.DOWNTIME)][0])
        samples = round(effective_size(outcome) + 0.49)
    between = intervals.ratio(complement(down), outages, -correlation, outcome.histories or 2)
    length = intervals.ratio(down, outages, correlation, samples)
    return {
        "mean_time_between_outages": scaled(between, mission).to_dict(),
        "mean_outage_length": scaled(length, mission).to_dict(),
    }


def _curve(figures: Figures, times: tuple[float, ...]) -> list[CurvePoint]:
    points = []
    unavailability = figures.column(layout.DOWNTIME, 1.0)
    unreliability = figures.unreliability()
    for time, down, mean_down, failed in zip(
        times,
        _on_curve(figures, DOWN, times),
        _on_curve(figures, MEAN_DOWN, times),
        _unreliabilities(figures, times),
        strict=True,
    ):
        # What no history showed by this time is bounded by the whole mission's.
        if time and not mean_down.mean:
            whole = scaled(unavailability, figures.plant.mission / time)
            mean_down = intervals.within(mean_down, whole)
        if not failed.mean:
            failed = intervals.within(failed, unreliability)
        estimates = {
            "availability": complement(down),
            "unavailability": down,
            "mean_availability": complement(mean_down),
            "reliability": complement(failed),
            "unreliability": failed,
        }
        point = {"time": time} | {name: each.to_dict() for name, each in estimates.items()}
        points.append(cast(CurvePoint, point))
    return points


def _filled(curve: list[Any], sampled: list[Any]) -> list[CurvePoint]:
    """Take from a sample what an exact curve lacks, and leave out a point that both do."""

    def lacking(point: dict[str, Any]) -> list[str]:
        return [key for key, each in point.items() if key != "time" and math.isnan(each["mean"])]

    pairs_of_points = zip(curve, sampled, strict=True)
    points = [own | {key: other[key] for key in lacking(own)} for own, other in pairs_of_points]
    return [point for point in points if not lacking(point)]


def _unreliabilities(figures: Figures, times: tuple[float, ...]) -> list[Estimate]:
    failures = _detail(figures.outcome).failures
    if figures.first_failures and failures is not None:
        return list(map(figures.first_failures.unreliability, failures.tolist()))
    return list(map(figures.capped_by_failures, _on_curve(figures.sampled, UNRELIABLE, times)))


def _on_curve(figures: Figures, row: int, times: tuple[float, ...]) -> list[Estimate]:
    detail = _detail(figures.outcome)
    points = zip(times, detail.curves[row].tolist(), detail.curve_spread[row].tolist(), strict=True)
    return [
        figures.estimate(mean, spread, 1.0, binary=row != MEAN_DOWN) if time or mean else exact(0)
        for time, mean, spread in points
    ]


def _missions(sample: Any) -> MissionSpread:
    availability = 1 - np.sort(sample)[::-1]
    lowest = float(availability[0])
    highest = float(availability[-1])
    edges = np.linspace(lowest, highest, _BINS + 1 if highest - lowest > 1e-12 else 2)
    counts = np.diff([0, *np.searchsorted(availability, edges[1:-1]), len(sample)])
    places = np.array([0.1, 0.5, 0.9]) * (len(sample) - 1)
    below = availability[np.floor(places).astype(int)]
    above = availability[np.ceil(places).astype(int)]
    p10, p50, p90 = (below + places % 1 * (above - below)).tolist()
    histogram: Histogram = {"edges": edges.tolist(), "counts": counts.tolist()}
    return {"p10": p10, "p50": p50, "p90": p90, "histories": len(sample), "histogram": histogram}


def _downtime(figures: Figures, unavailability: Estimate) -> dict[str, BlockDowntime]:
    causes = _detail(figures.outcome).causes
    if np.isnan(causes).any():
        return {}
    # Summed by block first, so that a block with all the downtime has a share of exactly 1.
    by_block = causes.sum(axis=1)
    whole = float(by_block.sum()) or 1.0
    shares = (causes / whole).tolist()
    parts = [figures.column(figures.columns.blame + index, 1.0) for index in range(len(causes))]
    return {
        block.name: {
            "share": float(by_block[index]) / whole,
            "unavailability": intervals.within(parts[index], unavailability).to_dict(),
            "causes": dict(zip(CAUSES, shares[index], strict=True)),
        }
        for index, block in enumerate(figures.plant.blocks)
    }


def _components(figures: Figures) -> dict[str, ComponentJobs]:
    units = dict.fromkeys(figures.columns.counts, 0)
    for group in figures.plant.equipment():
        units[group.component] += group.count

    def pms(name: str) -> Estimate:
        column = figures.columns.counts[name] + 1
        return figures.column(column) if name in figures.columns.pms else exact(0)

    return {
        name: {
            "units": units[name],
            "failures": figures.column(column).to_dict(),
            "pms": pms(name).to_dict(),
        }
        for name, column in figures.columns.counts.items()
        if not math.isnan(figures.outcome.mean[column])
    }


def _sampling(outcome: Outcome) -> Sampling:
    mean = float(outcome.mean[layout.DOWNTIME])
    histories = outcome.histories
    variance = float(outcome.spread[layout.DOWNTIME]) / max(histories - 1, 1)
    # Plain histories would vary at least this much, even if all outages were equally long.
    plain = mean * mean * (1 / min(float(outcome.mean[layout.OUTAGES]) or 1.0, 1.0) - 1)
    return {
        "effective_sample_size": effective_size(outcome),
        "gain": plain / variance if plain and variance else None,
        "largest_share": outcome.largest / (mean * histories),
    }
