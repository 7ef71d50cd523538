"""The warnings for figures that the sampling cannot vouch for."""

import math
from collections.abc import Mapping, Sequence

from redalloc.evaluate.kernel.layout import DOWNTIME, LOST
from redalloc.evaluate.statistics.figures import Doubt, Figures

_CAUSES: dict[Doubt, str] = {
    "few weights": "A few weights dominate the {figures}, so the interval is widened and rough.",
    "blind spot": (
        "Importance sampling may have missed part of the {figures}: outages in which PM, or "
        "fixed or empirical lives, coincide, or PM calls on units that fail to start. The interval "
        "is widened by their estimated size."
    ),
    "overrun": (
        "Importance sampling could not follow all that happens while a long failure lasts, so the "
        "{figures} may be too low. The interval is widened for that."
    ),
    "stock-outs": (
        "Waits for a spare are too rare for these histories to show well, and may be a large part "
        "of the {figures}. The interval is widened by their estimated size."
    ),
    "lasting failures": (
        "Failures that last far longer than the others are too rare for these histories to show "
        "well, and may be a large part of the {figures}. The interval is widened by their "
        "estimated size."
    ),
    "missed failures": (
        "Importance sampling saw fewer system failures than the exact number, so the {figures} may "
        "be far too low. The interval is widened by the difference."
    ),
}
_ADVICE = dict.fromkeys(_CAUSES, "Run more histories.") | {
    "overrun": "Try the method exact, or monte-carlo with many histories."
}
_DESIGNS_NAMED = 8
CONTRADICTED = (
    "Importance sampling does not suit this plant: plain histories show far more loss than it "
    "found. These are their figures instead. Use the method monte-carlo."
)
# Plain histories overrule it with a figure that is so many times larger, by so many errors.
_OVERRULING_RATIO = 1.25
_OVERRULING_ERRORS = 5.0


def contradicts(plain: Figures, weighted: Figures) -> bool:
    """Whether importance sampling has clearly missed what plain histories of the plant show.

    Where outages are common, a few huge weights hold nearly all, and a short run may have none.
    """
    for column in (DOWNTIME, LOST):
        seen = plain.column(column)
        found = weighted.column(column)
        noise = _OVERRULING_ERRORS * math.hypot(seen.se, min(found.se, seen.mean / 20))
        if seen.mean > max(_OVERRULING_RATIO * found.mean, found.mean + noise):
            return True
    return False


def design_warnings(doubts: Mapping[str, Doubt]) -> list[str]:
    """Return a warning for each cause, which names its figures."""
    return [
        f"{_sentence(cause, names)} {_ADVICE[cause]}" for cause, names in _by_cause(doubts).items()
    ]


def front_warnings(doubts: Mapping[str, Mapping[str, Doubt]]) -> list[str]:
    """Return a warning for each cause, given the doubts of each design by its id."""
    warnings = []
    for cause in _CAUSES:
        doubted = {design: _by_cause(each).get(cause) for design, each in doubts.items()}
        designs = [design for design, names in doubted.items() if names]
        names = list(dict.fromkeys(name for each in doubted.values() for name in each or ()))
        if len(designs) > _DESIGNS_NAMED:
            designs[_DESIGNS_NAMED:] = [f"{len(designs) - _DESIGNS_NAMED:,} more"]
        if designs:
            warnings.append(f"{_listed(designs)}: {_sentence(cause, names)} {_ADVICE[cause]}")
    return warnings


def _by_cause(doubts: Mapping[str, Doubt]) -> dict[Doubt, list[str]]:
    names: dict[Doubt, list[str]] = {}
    for name, cause in doubts.items():
        names.setdefault(cause, []).append(name.replace("_", " "))
    return names


def _sentence(cause: Doubt, names: Sequence[str]) -> str:
    return _CAUSES[cause].format(figures=_listed(names))


def _listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
