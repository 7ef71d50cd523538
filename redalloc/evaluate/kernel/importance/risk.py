"""A rough chance that the system goes down soon. It steers the probes and never enters a result."""

from typing import Any

from redalloc.evaluate.kernel.layout import Sim
from redalloc.evaluate.kernel.runtime.compiling import called, inlined

_FLOOR = 1e-200


@called
def system_risk(sim: Sim) -> float:
    """Set every block's `risk` for the present, and return the system's or the probed zone's."""
    if sim.plan[0].split and sim.state[0].probing:
        return max(block_risk(sim, sim.nodes[sim.state[0].zone], 0), _FLOOR)
    total = 0.0
    for node in range(sim.plan[0].blocks):
        sim.nodes[node].risk = block_risk(sim, sim.nodes[node], 0)
        total += sim.nodes[node].risk
    return max(total if sim.plan[0].series else _through_gates(sim), _FLOOR)


@called
def risk_after(sim: Sim, node: int, lost: int, present: float) -> float:
    """Return the system's risk if the block lost more units, given `present` from `system_risk`."""
    block = sim.nodes[node]
    before = block.risk
    after = block_risk(sim, block, lost)
    if sim.plan[0].split:
        return after + _FLOOR
    if sim.plan[0].series:
        return min(present - before + after + _FLOOR, 1.0)
    block.risk = after
    risk = _through_gates(sim)
    block.risk = before
    return max(risk, _FLOOR)


@called
def exposed_risk(sim: Sim) -> float:
    """Return the risk where units are stopped and probes may still start, as during PM."""
    whole = sim.plan[0].whole_busy_period
    if not sim.plan[0].split:
        return 0.0 if whole and sim.state[0].marked else system_risk(sim)
    total = 0.0
    for node in range(sim.plan[0].blocks):
        block = sim.nodes[node]
        if block.margin < block.size - block.need and not (whole and block.marked):
            total += block_risk(sim, block, 0) * max(block.pm_window ** max(block.margin, 0), 0.02)
    return total


@inlined
def block_risk(sim: Sim, block: Any, lost: int) -> float:
    """Return about the chance that all of its spare units and one more fail within one repair."""
    margin = block.margin - lost
    if margin < 0:
        return 1.0
    window = min(block.window, sim.plan[0].mission - sim.state[0].now)
    each = block.rate * window + block.start_failure
    risk = 1.0
    for gone in range(margin + 1):
        risk *= (block.need + margin - gone) * each / (gone + 1)
    return min(risk + block.shock_rate * window, 1.0)


@called
def _through_gates(sim: Sim) -> float:
    """Combine the blocks' risks as if the inputs of every gate were independent."""
    plan = sim.plan[0]
    at_least = sim.scratch
    for index in range(plan.blocks, plan.nodes):
        gate = sim.nodes[index]
        enough = gate.size - gate.need + 1
        at_least[0] = 1.0
        for count in range(1, enough + 1):
            at_least[count] = 0.0
        for link in range(gate.first, gate.first + gate.size):
            risk = sim.nodes[sim.links[link]].risk
            for count in range(enough, 0, -1):
                at_least[count] += risk * (at_least[count - 1] - at_least[count])
        gate.risk = at_least[enough]
    return sim.nodes[plan.nodes - 1].risk
