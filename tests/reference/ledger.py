"""What a history counts."""

import math
from collections import Counter

from redalloc.model.components import OTHERS
from redalloc.model.study import Study
from redalloc.model.time_units import HOURS
from tests.reference import equipment
from tests.reference.chance import Number
from tests.reference.diagram import Diagram
from tests.reference.losses import Blame
from tests.reference.resources import Store, Team
from tests.reference.state import STARTING

# A figure is named by its path in the result of `simulate`, such as "cost_split/repairs".
Figures = Counter[str]


def _is_series(study: Study) -> bool:
    """A buffer that holds nothing is none."""
    holds = any(any(buffer.holds) for buffer in study.buffers.values())
    return not holds and all(gate.need == len(gate.inputs) for gate in study.logic.gates)


class Ledger:
    def __init__(
        self,
        study: Study,
        diagram: Diagram,
        teams: dict[str | None, Team],
        stores: dict[str, Store],
    ) -> None:
        self.study = study
        self.diagram = diagram
        self.blame = Blame(diagram, _is_series(study))
        self.figures: Figures = Counter()
        # For each figure that is a mean over some events, how many there were.
        self.events: Figures = Counter()
        self.was_down = False
        # Whether a plan, and no failure, stopped the system and each buffer's input that is down.
        self.system_planned: bool | None = None
        self.input_planned: dict[int, bool] = {}

        units = [unit for group in diagram.groups for unit in group.units]
        for unit in units:
            self.spend("acquisition", equipment.price(study, unit.component.name), 0)
        for buffer in study.buffers.values():
            self.spend("acquisition", buffer.price * buffer.holds[0], 0)
        throughout = self._present_time(0, study.mission)
        for store in stores.values():
            self.spend("acquisition", store.level * store.spare.price, 0)
            self.spend("holding", store.level * store.spare.holding_cost * throughout, 0)
        # The working time of all the crews of each trade of the plant.
        self.on_duty: dict[Team, Number] = {}
        for name, team in teams.items():
            if name != OTHERS:
                term = "trades" if name else "crews"
                self.spend(term, team.crews * team.trade.cost * throughout, 0)
                self.on_duty[team] = team.crews * team.working_time(0, study.mission)

    def count(self, figure: str, amount: Number = 1) -> None:
        self.figures[figure] += amount

    def average(self, figure: str, amount: Number) -> None:
        self.count(figure, amount)
        self.events[figure] += 1

    def note_work(self, team: Team, start: Number, end: Number) -> None:
        """Count a stretch of time in which one crew has a job."""
        if team in self.on_duty:
            figure = f"trades/{team.name}/utilisation" if team.name else "crew_utilisation"
            self.count(figure, team.working_time(start, end) / self.on_duty[team])

    def spend(self, term: str, amount: float, time: Number) -> None:
        self.count(f"cost_split/{term}", amount * self._discount(time))
        self.count("cost", amount * self._discount(time))

    def _discount(self, time: Number) -> float:
        years = time * HOURS[self.study.time_unit] / HOURS["year"]
        return (1 + self.study.costs.discount_rate) ** -years

    def _present_time(self, start: Number, end: Number) -> float:
        """Return the integral of the discount."""
        if not self.study.costs.discount_rate:
            return end - start
        return (self._discount(start) - self._discount(end)) / -math.log(self._discount(1))

    def note_stops(self, planned: bool, shut_down: bool) -> None:
        """Look at the diagram, and note why each thing that has just gone down did so."""
        diagram = self.diagram
        diagram.look()
        for node in diagram.tanks:
            (source,) = diagram.gates[node].inputs
            if diagram.up[source]:
                self.input_planned.pop(node, None)
            else:
                self.input_planned.setdefault(node, planned)
        if diagram.up[-1] and not shut_down:
            self.system_planned = None
        elif self.system_planned is None:
            self.system_planned = planned or shut_down

    def pass_time(self, start: Number, end: Number, shut_down: bool) -> None:
        """Count a stretch of time in which nothing changes."""
        share = (end - start) / self.study.mission
        down = shut_down or not self.diagram.up[-1]
        lost = 1 if shut_down else self.diagram.lost
        if lost:
            self.count("lost_production", lost * share)
            self.count("time_short", share)
            for charge in self.blame.charges(shut_down):
                self.count(f"loss/blocks/{charge.block}", charge.lost * share)
                self.count(f"loss/modes/{charge.mode}", charge.lost * share)
                self.count(f"loss/causes/{charge.cause}", charge.lost * share)
            price = self.study.costs.downtime
            self.spend("downtime", lost * price * self._present_time(start, end), 0)
        if down:
            self.count("unavailability", share)
            self._blame(share, shut_down)
        if down and not self.was_down:
            self.count("outages")
            if not self.system_planned:
                self.count("failures")
                self.figures["unreliability"] = 1
        self.was_down = down

    def _blame(self, share: float, shut_down: bool) -> None:
        groups = self.diagram.groups if shut_down else self.diagram.culprits()
        for group in groups:
            if shut_down:
                causes = ["shutdown"]
            else:
                stopped = [u for u in group.units if not u.working or u.state == STARTING]
                causes = ["hidden" if unit.hidden else unit.state for unit in stopped]
            self.count(f"downtime/{group.block.name}", share / len(groups))
            for cause in causes:
                self.count(
                    f"downtime/{group.block.name}/{cause}", share / len(groups) / len(causes)
                )
