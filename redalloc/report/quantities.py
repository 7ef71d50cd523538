"""What the pages call each measure, and which of them a front is first drawn against."""

from collections.abc import Collection, Sequence

from redalloc.model.measures import SHORTFALLS

TITLES = {
    "availability": "Availability",
    "unavailability": "Unavailability",
    "mean_availability": "Mean availability",
    "reliability": "Reliability",
    "unreliability": "Unreliability",
    "production": "Production",
    "lost_production": "Lost production",
    "time_short": "Time short",
    "outages": "Outages",
    "failures": "System failures",
    "mean_time_between_outages": "Mean time between outages",
    "mean_time_to_failure": "Mean time to failure",
    "mean_outage_length": "Mean outage length",
    "crew_utilisation": "Crew utilisation",
    "acquisition": "Capital cost",
    "cost": "Life-cycle cost",
}
METHOD_TITLES = {
    "monte-carlo": "Monte Carlo",
    "importance": "Importance sampling",
    "exact": "Exact method",
}
MONEY = ("cost", "acquisition")

_SHARES = {shortfall: share for share, shortfall in SHORTFALLS.items()}
_WIDE_SPAN = 30


def title(name: str, attributes: Collection[str] = (), currency: str = "") -> str:
    """Return a measure's title, with the `currency` if it is money. An attribute's is its name."""
    if name in attributes:
        return name
    return TITLES.get(name, name) + f" ({currency})" * bool(currency and name in MONEY)


def as_share(name: str) -> str:
    """Return availability for unavailability, and so on. Any other name stays."""
    return _SHARES.get(name, name)


def default_axes(
    objectives: Sequence[str], attributes: Collection[str]
) -> tuple[str, str, str | None]:
    """Return x, y and colour: what is spent runs across, and what it buys runs up."""
    names = list(dict.fromkeys(map(as_share, objectives)))
    bought = [name for name in names if name not in attributes and name not in MONEY]
    spent = [name for name in MONEY if name in names]
    spent += [name for name in names if name in attributes]
    x = next(iter(spent + bought[1:]), "cost")
    y = next(iter(bought + spent[1:]), "availability")
    return x, y, next((name for name in names if name not in (x, y)), None)


def needs_log_scale(shortfalls: Sequence[float]) -> bool:
    """Whether these shortfalls from 1 would crowd together on a percent scale."""
    seen = [value for value in shortfalls if value > 0]
    return bool(seen and (max(seen) > _WIDE_SPAN * min(seen) or max(seen) < 1e-5))
