"""The block diagram: what is up, what flows, what the buffers hold and who is to blame."""

from dataclasses import dataclass

from redalloc.model.logic import Gate, Logic
from redalloc.model.study import Study
from tests.reference.chance import NEVER, Chance, Number
from tests.reference.state import Group


def logic_is_up(logic: Logic, groups: list[Group]) -> bool:
    """Evaluate logic that has no buffer in it."""
    up = [group.up for group in groups]
    for gate in logic.gates:
        up.append(sum(up[node] for node in gate.inputs) >= gate.need)
    return up[-1]


def passed(gate: Gate, flows: list[Number]) -> Number:
    inputs = [flows[node] for node in gate.inputs]
    return min(inputs) if gate.need == len(inputs) else sum(inputs)


@dataclass
class Tank:
    """A buffer. Its size and level are the time for which it could give its rated flow."""

    size: Number
    level: Number
    refill: Number
    # The change of level in a unit of time, were it neither full nor empty.
    speed: Number = 0
    holding: bool = False


class Diagram:
    """Nodes are the blocks and then the gates. `look` brings their state up to date."""

    def __init__(self, study: Study, groups: list[Group], chance: Chance) -> None:
        self.groups = groups
        self.chance = chance
        self.demand = None if study.demand is None else chance.number(study.demand)
        self.gates = dict(enumerate(study.logic.gates, len(groups)))
        self.tanks: dict[int, Tank] = {}
        self.rated = [sum(unit.capacity for unit in group.units) for group in groups]
        for node, gate in self.gates.items():
            self.rated.append(passed(gate, self.rated))
            if gate.buffer:
                buffer = study.buffers[gate.buffer]
                size = chance.number(*buffer.holds)
                self.tanks[node] = Tank(size, size, chance.number(buffer.refill), holding=size > 0)
                self.rated[node] = min(self.rated[node], self.demand or NEVER)

    def look(self) -> None:
        self.up = [group.up for group in self.groups]
        self.flow = [
            sum(unit.capacity for unit in group.units if unit.delivering) if up else 0
            for group, up in zip(self.groups, self.up, strict=True)
        ]
        for node, gate in self.gates.items():
            up = sum(self.up[each] for each in gate.inputs) >= gate.need
            flow = passed(gate, self.flow) if up else 0
            if tank := self.tanks.get(node):
                shortfall = self._shortfall(up, flow, self.rated[node])
                tank.speed = -shortfall if shortfall else tank.refill
                if tank.holding:
                    up = True
                    flow = self.rated[node]
            self.up.append(up)
            self.flow.append(flow)

    def _shortfall(self, up: bool, flow: Number, wanted: Number | None) -> Number:
        if not up:
            return 1
        if self.demand is None or flow >= wanted:
            return 0
        return self.chance.divide(wanted - flow, wanted)

    @property
    def lost(self) -> Number:
        """The share of production that is being lost."""
        return self._shortfall(self.up[-1], self.flow[-1], self.demand)

    def time_to_run_dry(self) -> Number:
        draining = [tank for tank in self.tanks.values() if tank.speed < 0 < tank.level]
        return min((self.chance.divide(t.level, -t.speed) for t in draining), default=NEVER)

    def pass_time(self, time: Number) -> None:
        for tank in self.tanks.values():
            tank.level = min(tank.level + tank.speed * time, tank.size)
            if tank.speed < 0 and tank.level <= self.chance.tolerance:
                tank.level = 0
            tank.holding |= tank.level > 0

    def reaching_the_top(self) -> set[int]:
        """Return the nodes that are down, and reach the top through gates that are down."""

        def below(node: int) -> set[int]:
            if self.up[node]:
                return set()
            inputs = self.gates[node].inputs if node in self.gates else ()
            return {node}.union(*map(below, inputs))

        return below(len(self.up) - 1)

    def culprits(self) -> list[Group]:
        return [self.groups[node] for node in self.reaching_the_top() if node not in self.gates]
