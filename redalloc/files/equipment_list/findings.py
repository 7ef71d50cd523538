"""What an import assumed, and the rows that it could not place."""

from enum import Enum

from redalloc.files.problems import Spot, listed, shown
from redalloc.model.errors import Problem


class Assumption(Enum):
    """Each is said once, with `{}` for all that it applies to."""

    COLD_STANDBY = (
        "The standby units of {} are cold: they do not age while they wait, and always start."
    )
    HOT_STANDBY = "The standby units of {} are hot: they age as fast as those that run."
    ASSIST = "The assist units of {} are needed, as at peak load."
    ALL_RUN = 'All units of {} run, since no word says "standby".'
    ALL_NEEDED = "All units of {} are needed, since no duty is given."
    MORE_ON_DUTY = "In {}, the units beyond those that the duty names are on duty."
    POOLED = "In {}, any unit can stand in for any other, though 2N may mean separate trains."
    ONE_UNIT = "There is one unit in {}, since no quantity is given."
    COUNT_FROM_TAG = "The quantity of {} is that of the tag's letters."
    TAG_DIFFERS = "The quantity of {} holds, though the tag's letters give another."
    JOINED = "The rows of {} are the units of one duty."
    DUTY_ELSEWHERE = "The duty of {} is taken from its description or remarks."
    HEADINGS = "The rows {} are headings, which name the area of the rows below."
    AREA_ABOVE = "The area of {} is that of the row above."
    COST_OF_ONE = "The cost of {} is for one unit."
    SHARED_PRICE = "The total price of {} is shared equally among the units."
    NO_REPAIR = 'With no repair time, a failed unit of {} is never repaired. Add an "mttr".'
    NO_PRICE = 'With no price, the units of {} are free. Add a "price".'


class Findings:
    def __init__(self) -> None:
        self._assumed: dict[Assumption, list[str]] = {}
        self._left_out: list[Problem] = []

    def assume(self, assumption: Assumption, name: str) -> None:
        names = self._assumed.setdefault(assumption, [])
        if name not in names[-1:]:
            names.append(name)

    def leave_out(self, spot: Spot, label: str, cause: str) -> None:
        what = shown(label) if label else "this row"
        self._left_out.append(spot.problem(f"{what} is not placed: {cause}"))

    def assumptions(self) -> list[str]:
        return [
            each.value.format(listed(self._assumed[each]))
            for each in Assumption
            if each in self._assumed
        ]

    def left_out(self) -> list[Problem]:
        """Return the rows in the order of their sheets and lines."""
        sheets = list(dict.fromkeys(problem.place.file for problem in self._left_out))
        return sorted(
            self._left_out, key=lambda each: (sheets.index(each.place.file), each.place.line or 0)
        )
