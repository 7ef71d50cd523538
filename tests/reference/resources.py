"""What repairs draw on: the crews of each trade, and the stocks of spares."""

from collections.abc import Iterator
from itertools import count

from redalloc.model.components import OTHERS
from redalloc.model.resources import Spare, Trade
from redalloc.model.study import Study
from redalloc.model.time_units import HOURS
from tests.reference.chance import NEVER, Chance, Number
from tests.reference.state import Unit


class Team:
    """The crews of one trade. The general trade has no name."""

    def __init__(
        self, name: str | None, crews: Number, trade: Trade, study: Study, chance: Chance
    ) -> None:
        self.name = name
        self.crews = crews
        self.trade = trade
        self.chance = chance
        self.hour = chance.divide(1, chance.number(HOURS[study.time_unit]))

    def _shifts(self, since: Number) -> Iterator[tuple[Number, Number]]:
        """Yield the start and end of each stretch of working time after `since`."""
        hours = self.trade.hours
        if hours is None:
            yield since, NEVER
            return
        opens = self.chance.number(hours.start)
        closes = self.chance.number(hours.end)
        if closes <= opens:
            closes += 24
        # Day 0 is a Monday, and yesterday's shift may not be over.
        for day in count(int(since / self.hour / 24) - 1):
            end = (24 * day + closes) * self.hour
            if day % 7 < hours.days and end > since + self.chance.tolerance:
                yield max((24 * day + opens) * self.hour, since), end

    def next_on_duty(self, now: Number) -> Number:
        start, _ = next(self._shifts(now))
        return start

    def finishes(self, now: Number, work: Number) -> Number:
        """Return when a job that starts now has had so much working time."""
        for start, end in self._shifts(now):
            if start + work <= end + self.chance.tolerance:
                return start + work
            work -= end - start
        raise AssertionError

    def working_time(self, since: Number, until: Number) -> Number:
        total = 0
        for start, end in self._shifts(since):
            if start >= until:
                break
            total += min(end, until) - start
        return total


def teams_of(study: Study, units: list[Unit], chance: Chance) -> dict[str | None, Team]:
    """Return the trades as they are served: general, as the units first name them, and others."""
    wanted = [{unit.component.trade, *(mode.keys.trade for mode in unit.modes)} for unit in units]
    known = {None: Trade(study.crews, study.costs.crew), **study.trades}
    named = [name for unit in units for name in _trades_with_work(unit) if name != OTHERS]
    teams = {}
    for name in dict.fromkeys([None, *named, *known]):
        trade = known[name]
        (crews,) = set(trade.crews or [sum(name in trades for trades in wanted)])
        teams[name] = Team(name, crews, trade, study, chance)
    return teams | {OTHERS: Team(OTHERS, NEVER, Trade(), study, chance)}


def _trades_with_work(unit: Unit) -> Iterator[str | None]:
    yield from (mode.keys.trade for mode in unit.modes if mode.keys.repair)
    if min(unit.pm_age, unit.pm_calendar.next) < NEVER:
        yield unit.component.trade


class Store:
    """The stock of one spare."""

    def __init__(self, name: str, spare: Spare) -> None:
        self.name = name
        self.spare = spare
        (self.level,) = set(spare.stock)
        self.on_the_shelf = self.level
        # When each order that is on its way arrives.
        self.deliveries: list[Number] = []
        # The units that wait for a part, each with when it began to, the earliest first.
        self.waiting: list[tuple[Unit, Number]] = []
