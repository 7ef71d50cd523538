"""The full RAM analysis of one design, in the form of docs/results.md."""

import math
from typing import Any

import numpy as np

from redalloc.evaluate.evaluator import Request
from redalloc.evaluate.execution.workers import Workers
from redalloc.evaluate.kernel import layout
from redalloc.evaluate.precision import effective_size
from redalloc.evaluate.statistics import intervals
from redalloc.evaluate.statistics.figures import Figures
from redalloc.evaluate.statistics.outcome import Detail, Outcome, pairs
from redalloc.evaluate.timeline import first_history
from redalloc.model.errors import StudyError
from redalloc.model.measures import CAUSES, Estimate, complement, exact, scaled
from redalloc.model.study import installed

Document = dict[str, Any]

_BINS = 40
_COMPANION_HISTORIES = 10_000
_COMPANION_EVENTS = 10_000_000
_FEW_EFFECTIVE = 50
_HEAVY_SHARE = 0.1


def analyse(pool: Workers, job: Request, outcome: Outcome) -> Document:
    """Return every figure, with `notes` and `warnings`. The outcome must have its detail."""
    study, design = job.evaluator.study, job.design
    figures, notes = Figures(study, design, outcome), []
    document: Document = {name: each.to_dict() for name, each in figures.measures().items()}
    document |= _outage_times(figures)
    document["curve"] = _curve(figures, job.times or ())
    document["cost_split"] = {name: each.to_dict() for name, each in figures.cost_split().items()}
    busy = figures.column(layout.BUSY) if figures.columns.paired > 3 else exact(0)
    document["crew_utilisation"] = (
        scaled(busy, 1 / design.crews).to_dict() if design.crews else None
    )

    plain = outcome if outcome.method == "monte-carlo" else _companion(pool, job, "monte-carlo")
    document["mission_availability"] = plain and _missions(_detail(plain).sample)
    document["timeline"] = plain and first_history(job.evaluator.assembly(design), job.seed)
    if plain and plain is not outcome:
        notes.append(
            f"The spread between missions comes from {plain.histories:,} plain Monte Carlo "
            "histories, and the timeline is the first of them."
        )
    blamed, counted = figures, figures
    if np.isnan(outcome.mean[figures.columns.blame :]).any():
        notes.append("The blocks' shares of the downtime are sampled, not exact.")
        blamed = _sampled(
            figures,
            _companion(
                pool, job, "importance" if outcome.mean[layout.FAILED] < 0.05 else "monte-carlo"
            ),
        )
    if np.isnan(outcome.mean[: figures.columns.blame]).any():
        notes.append("The components' failures are sampled, not exact.")
        counted = _sampled(figures, plain)
    document["downtime"], document["components"] = _downtime(blamed), _components(counted)

    warnings = []
    if figures.is_random and not outcome.mean[layout.DOWNTIME]:
        notes.append(_no_outage(outcome))
    elif outcome.method == "importance" and figures.is_random:
        document["sampling"] = sampling = _sampling(outcome)
        if (
            sampling["effective_sample_size"] < _FEW_EFFECTIVE
            or sampling["largest_share"] > _HEAVY_SHARE
        ):
            warnings.append(
                f"A few weights dominate: one history gives {sampling['largest_share']:.0%} of the "
                "unavailability, so its interval may be too narrow. Run more histories."
            )
    elif figures.is_random and effective_size(outcome) < 10:
        warnings.append(
            "Few histories had an outage, so the intervals are rough. Run more histories."
        )
    return document | {"notes": notes, "warnings": warnings}


def _companion(pool: Workers, job: Request, method: str) -> Outcome | None:
    """Sample what the main method cannot give, if the design can be simulated at all."""
    try:
        job = job._replace(method=method, first=0)
        affordable = int(_COMPANION_EVENTS * job.histories / job.effort())
        histories = max(min(job.histories, _COMPANION_HISTORIES, affordable), 2)
        return pool.outcomes([job._replace(histories=histories)])[0]
    except StudyError:
        return None


def _sampled(figures: Figures, outcome: Outcome | None) -> Figures:
    return Figures(figures.study, figures.design, outcome or figures.outcome)


def _detail(outcome: Outcome) -> Detail:
    assert outcome.detail is not None
    return outcome.detail


def _no_outage(outcome: Outcome) -> str:
    advice = " The method importance can estimate it." * (outcome.method != "importance")
    return (
        f"No outage was seen in {outcome.histories:,} histories, so the unavailability has only an "
        f"upper bound: below {intervals.unseen_chance(outcome.histories):.2g}, with 95% confidence."
        + advice
    )


def _outage_times(figures: Figures) -> Document:
    outcome, mission = figures.outcome, figures.study.mission
    down, outages = figures.column(layout.DOWNTIME), figures.column(layout.OUTAGES)
    if not outages.mean:
        return {"mean_time_between_outages": None, "mean_outage_length": None}
    correlation, samples = 0.0, 2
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


def _curve(figures: Figures, times: tuple[float, ...]) -> list[Document]:
    detail, points = _detail(figures.outcome), []
    for time, means, spreads in zip(
        times, detail.curves.T.tolist(), detail.curve_spread.T.tolist(), strict=True
    ):
        down, mean_down, failed = (
            figures.estimate(mean, spread, 1.0, binary) if time or mean else exact(0)
            for mean, spread, binary in zip(means, spreads, (True, False, True), strict=True)
        )
        estimates = {
            "availability": complement(down),
            "unavailability": down,
            "mean_availability": complement(mean_down),
            "reliability": complement(failed),
            "unreliability": failed,
        }
        points.append({"time": time} | {name: each.to_dict() for name, each in estimates.items()})
    return points


def _missions(sample: Any) -> Document:
    availability = 1 - np.sort(sample)[::-1]
    lowest, highest = float(availability[0]), float(availability[-1])
    edges = np.linspace(lowest, highest, _BINS + 1 if highest - lowest > 1e-12 else 2)
    counts = np.diff([0, *np.searchsorted(availability, edges[1:-1]), len(sample)])
    places = np.array([0.1, 0.5, 0.9]) * (len(sample) - 1)
    below, above = (
        availability[np.floor(places).astype(int)],
        availability[np.ceil(places).astype(int)],
    )
    p10, p50, p90 = (below + places % 1 * (above - below)).tolist()
    histogram = {"edges": edges.tolist(), "counts": counts.tolist()}
    return {"p10": p10, "p50": p50, "p90": p90, "histories": len(sample), "histogram": histogram}


def _downtime(figures: Figures) -> Document:
    causes = _detail(figures.outcome).causes
    if np.isnan(causes).any():
        return {}
    shares = (causes / causes.sum() if causes.any() else causes).tolist()
    return {
        block.name: {
            "share": math.fsum(shares[index]),
            "unavailability": figures.column(figures.columns.blame + index, 1.0).to_dict(),
            "causes": dict(zip(CAUSES, shares[index], strict=True)),
        }
        for index, block in enumerate(figures.study.blocks)
    }


def _components(figures: Figures) -> Document:
    units = dict.fromkeys(figures.columns.counts, 0)
    for _, part, count in installed(figures.study, figures.design):
        units[part.name] += count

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


def _sampling(outcome: Outcome) -> Document:
    mean, histories = float(outcome.mean[layout.DOWNTIME]), outcome.histories
    variance = float(outcome.spread[layout.DOWNTIME]) / max(histories - 1, 1)
    # Plain histories would vary at least this much, even if all outages were equally long.
    plain = mean * mean * (1 / min(float(outcome.mean[layout.OUTAGES]) or 1.0, 1.0) - 1)
    return {
        "effective_sample_size": effective_size(outcome),
        "gain": plain / variance if plain and variance else None,
        "largest_share": outcome.largest / (mean * histories),
    }
