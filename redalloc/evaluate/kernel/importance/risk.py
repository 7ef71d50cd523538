"""A rough chance that the system goes down soon. It steers the probes and never enters a result."""

from typing import Any

from redalloc.evaluate.kernel.importance.zones import history_owns
from redalloc.evaluate.kernel.layout import STANDBY, Sim
from redalloc.evaluate.kernel.rules.modes import unit_of
from redalloc.evaluate.kernel.runtime.compiling import called, inlined

LEAST_RISK = 1e-200
# Each further failure at least halves the risk, so that each is a level of its own.
_LIKELIEST_STEP = 0.5
# Beyond this, stopped units leave no more for a probe to find.
_PLAIN_RISK = 0.01


@called
def gauge_risks(sim: Sim) -> None:
    """Work out the risks of a plant in which every unit works."""
    plan = sim.plan[0]
    sampler = sim.sampler[0]
    down = 0.0
    short = 0.0
    for node in range(plan.blocks):
        block = sim.nodes[node]
        down += _chance_of_losing(sim, block, block.margin)
        if block.needed_for_demand:
            short += _chance_of_losing(sim, block, block.size - block.needed_for_demand)
    # A rare shortfall gets as much of the effort as an outage does.
    sampler.shortfall_weight = min(down / short, 1.0) if short > 0 else 0.0
    sampler.resting_risk = LEAST_RISK if plan.split else system_risk(sim)
    for node in range(plan.blocks * plan.split):
        sampler.resting_risk += _first_failure_risk(sim, sim.nodes[node])


@called
def system_risk(sim: Sim) -> float:
    """Set every block's `risk` for the present, and return the system's or the probed zone's."""
    plan = sim.plan[0]
    if plan.split:
        return block_risk(sim, sim.nodes[sim.state[0].zone], 0)
    total = 0.0
    for node in range(plan.blocks):
        sim.nodes[node].risk = block_risk(sim, sim.nodes[node], 0)
        total += sim.nodes[node].risk
    return max(total if plan.series else _through_gates(sim), LEAST_RISK)


@called
def risk_after(sim: Sim, node: int, lost: int, present: float) -> float:
    """Return the system's risk if the block lost more units, given `present` from `system_risk`."""
    block = sim.nodes[node]
    before = block.risk
    after = block_risk(sim, block, lost)
    if sim.plan[0].split:
        return after
    if sim.plan[0].series:
        return min(max(present - before, 0.0) + after, 1.0)
    block.risk = after
    risk = _through_gates(sim)
    block.risk = before
    return max(risk, LEAST_RISK)


@called
def risk_after_shock(sim: Sim, shock: int, present: float) -> float:
    risk = LEAST_RISK
    node = -1
    lost = 0
    blocks = 0
    struck = -1
    for mode in range(sim.plan[0].modes):
        index = unit_of(sim, mode)
        unit = sim.units[index]
        if sim.modes[mode].shock == shock and unit.state <= STANDBY and index != struck:
            struck = index
            if unit.block != node:
                node = unit.block
                lost = 0
                blocks += 1
            lost += 1
            risk = max(risk, risk_after(sim, node, lost, present))
    return 1.0 if blocks > 1 and not sim.plan[0].series else risk


@called
def exposed_risk(sim: Sim) -> float:
    """Return the risk where probes may start, and units are stopped or their PM is at hand."""
    if not sim.plan[0].split:
        return min(system_risk(sim), _PLAIN_RISK)
    total = 0.0
    for node in range(sim.plan[0].blocks):
        block = sim.nodes[node]
        is_exposed = block.pm_due or block.margin + block.marked < block.size - block.need
        if is_exposed and history_owns(sim, node):
            total += _first_failure_risk(sim, block)
    return total


@inlined
def _first_failure_risk(sim: Sim, block: Any) -> float:
    """Return how often a block's next failure leads to an outage, for each mission."""
    rate = block.wanted * block.rate * block_risk(sim, block, 1) + block.shock_rate
    return rate * sim.plan[0].mission


@called
def block_risk(sim: Sim, block: Any, lost: int) -> float:
    """Return about the chance that the block goes down, or falls short, if it loses these units."""
    margin = block.margin - lost
    risk = _chance_of_losing(sim, block, margin + block.in_pm)
    if block.in_pm or block.pm_due:
        starting = min(block.pm_due, max(sim.plan[0].crews - block.in_pm, 0))
        if sim.units[block.first].only_if_redundant:
            starting = min(starting, max(margin, 0))
        # PM must last until the failures come, and ends the outage when it ends.
        overlap = block.nearness * block.pm_window
        risk += overlap * _chance_of_losing(sim, block, margin - starting)
    if block.needed_for_demand:
        to_spare = margin + block.need - block.needed_for_demand
        risk += sim.sampler[0].shortfall_weight * _chance_of_losing(sim, block, to_spare)
    return min(max(risk, LEAST_RISK), 1.0)


@inlined
def _chance_of_losing(sim: Sim, block: Any, margin: int) -> float:
    """Return about the chance that `margin` + 1 more units fail, each before a repair ends."""
    if margin < 0:
        return 1.0
    plan = sim.plan[0]
    window = min(block.window, plan.mission - sim.state[0].now)
    risk = 1.0
    for left in range(margin + 1):
        working = block.need + left
        running = min(working, block.wanted)
        ageing = running + block.dormancy * (working - running)
        repairs = max(min(block.size - working, plan.crews if plan.crews else block.size), 1)
        step = ageing * block.rate * window / repairs + block.start_failure
        risk *= min(step, _LIKELIEST_STEP)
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
