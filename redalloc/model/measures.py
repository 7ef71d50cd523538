"""The measures of a design, and the form in which each is reported."""

from dataclasses import dataclass
from typing import TypedDict

# No attribute may have one of these names.
FIRST_MEASURES = (
    "availability",
    "unavailability",
    "reliability",
    "unreliability",
    "outages",
    "failures",
    "production",
    "acquisition",
    "cost",
)
# A study may have an attribute of this name. That then keeps the key, and there is no such measure.
TIME_SHORT = "time_short"
MEASURES = (*FIRST_MEASURES, TIME_SHORT)
# The measures that are maximised. Each crowds near 1, so its shortfall keeps the digits.
SHORTFALLS = {
    "availability": "unavailability",
    "reliability": "unreliability",
    "production": "lost_production",
}
ESTIMATE_PARTS = ("mean", "se", "low", "high")
CAUSES = (
    *("repair", "pm", "delay", "waiting", "unrepaired", "hidden", "spare"),
    *("starting", "shutdown"),
)
# What a design lacks with nothing stopped loses production, but causes no downtime.
LOSS_CAUSES = (*CAUSES, "design")
LOSS_KINDS = ("unplanned", "planned", "design")
# What stands in the place of a part or a mode for the causes that have none, and of an area.
NO_MODE = {"shutdown": "(shutdown)", "design": "(design)"}
NO_AREA = "(no area)"
METHODS = ("auto", "monte-carlo", "importance", "exact")

# The other JSON fields and table columns that stand beside attributes. Never add to them: a study
# may already have an attribute of that name, which then keeps the key.
RESERVED_NAMES = frozenset(
    {
        *FIRST_MEASURES,
        *("id", "crews", "blocks", "method", "histories", "seconds", "curve", "uncertainty"),
        *("format", "kind", "version", "seed", "study", "warnings", "notes", "stage", "generation"),
        *("feasible", "front", "knee", "tied", "marginal", "lost_production", "cost_split"),
        *("mean_time_between_outages", "mean_outage_length", "mission_availability", "downtime"),
        *("components", "crew_utilisation", "timeline", "precision", "sampling", "design"),
        "missed",
    }
)


class EstimateJson(TypedDict):
    mean: float
    se: float
    low: float
    high: float


@dataclass(frozen=True)
class Estimate:
    """A mean with its standard error and 95% interval. An exact value has `se` 0."""

    mean: float
    se: float
    low: float
    high: float

    def to_dict(self) -> EstimateJson:
        return {"mean": self.mean, "se": self.se, "low": self.low, "high": self.high}


def kind_of_loss(cause: str) -> str:
    return {"pm": "planned", "shutdown": "planned", "design": "design"}.get(cause, "unplanned")


def exact(value: float) -> Estimate:
    return Estimate(float(value), 0.0, float(value), float(value))


def complement(share: Estimate) -> Estimate:
    return Estimate(1 - share.mean, share.se, 1 - share.high, 1 - share.low)


def scaled(estimate: Estimate, factor: float) -> Estimate:
    """Multiply by a factor that is not negative."""
    mean = estimate.mean
    se = estimate.se
    low = estimate.low
    high = estimate.high
    return Estimate(mean * factor, se * factor, low * factor, high * factor)
