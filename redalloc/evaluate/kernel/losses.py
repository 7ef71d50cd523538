"""Who and what loses production, and when. Only a run that keeps its detail comes here.

Each *account* of `plant/loss_layout.py` has a cell for each cause. Histories are dealt in turn into
`BATCHES`, each with its own cells, whose spread gives the error of any sum of cells.
"""

import math
from typing import Any

from redalloc.evaluate.kernel.layout import (
    BATCHES,
    CURVE_BUCKETS,
    DESIGN_CAUSE,
    LOSS_CAUSE_COUNT,
    PM,
    REPAIR,
    ROUNDING,
    SHUTDOWN_CAUSE,
    STANDBY,
    STARTING,
    STARTING_CAUSE,
    Sim,
)
from redalloc.evaluate.kernel.rules.modes import failing_mode
from redalloc.evaluate.kernel.runtime.compiling import called, inlined


@called
def blame_downtime(sim: Sim, node: int, lost: float) -> None:
    """Share a block's ticks of downtime equally among its stopped units."""
    block = sim.nodes[node]
    if sim.extended and sim.state[0].shutdown:
        _charge(sim, node, SHUTDOWN_CAUSE, lost)
        return
    each = lost / max(block.size - block.need - block.margin + block.starting, 1)
    for index in range(block.first, block.first + block.size):
        if _is_stopped(sim.units[index]):
            _charge_unit(sim, index, each)


@called
def blame_shortfall(sim: Sim, lost: float) -> None:
    """Share out what is lost while the system is up, from the top down."""
    plan = sim.plan[0]
    shortfall = sim.state[0].shortfall
    if plan.design_shortfall > 0:
        is_all = shortfall <= plan.design_shortfall + ROUNDING
        by_design = lost if is_all else lost * plan.design_shortfall / shortfall
        for node in range(plan.blocks):
            _charge(sim, node, DESIGN_CAUSE, by_design * sim.suspects[node].design_share)
        if is_all:
            return
        lost -= by_design
    _find_hindered(sim)
    top = sim.suspects[plan.nodes - 1]
    top.lost = lost
    for node in range(plan.nodes - 1, -1, -1):
        suspect = sim.suspects[node]
        if suspect.lost == 0:
            continue
        if node >= plan.blocks:
            _pass_down(sim, node)
        elif suspect.hindered:
            _share_by_capacity(sim, node)
        else:
            _charge(sim, node, DESIGN_CAUSE, suspect.lost)
        suspect.lost = 0.0


@called
def count_in_periods(sim: Sim, until: int, down: float, lost: float) -> None:
    """Add a spell to the periods that it covers. `down` and `lost` are for each of its ticks."""
    plan = sim.plan[0]
    tick = sim.state[0].now
    period = sim.period_buckets[int(tick * (CURVE_BUCKETS / plan.mission))]
    while tick < until:
        end = min(sim.period_ends[period], until)
        if end > tick:
            sums = sim.periods[period * BATCHES + sim.state[0].batch]
            sums.down += down * (end - tick)
            sums.lost += lost * (end - tick)
            tick = end
        period += 1


@inlined
def _is_stopped(unit: Any) -> bool:
    return unit.state > STANDBY or unit.state == STARTING


@inlined
def _charge(sim: Sim, holder: int, cause: int, lost: float) -> None:
    """`holder` is a place in the table `accounts`."""
    cell = sim.accounts[holder] * LOSS_CAUSE_COUNT + cause
    sim.losses[sim.state[0].batch * sim.plan[0].loss_cells + cell] += lost


@inlined
def _charge_unit(sim: Sim, index: int, lost: float) -> None:
    plan = sim.plan[0]
    state = sim.units[index].state
    holder = plan.blocks + index
    if state not in (PM, STARTING):
        holder = plan.blocks + plan.units + failing_mode(sim, index)
    _charge(sim, holder, STARTING_CAUSE if state == STARTING else state - REPAIR, lost)


@inlined
def _lack(sim: Sim, node: int) -> float:
    lack = sim.suspects[node].rated - sim.nodes[node].output
    return lack if lack > ROUNDING * sim.plan[0].demand else 0.0


@inlined
def _find_hindered(sim: Sim) -> None:
    """Mark each node that lacks some of its rated flow, and has a stopped unit to show for it."""
    plan = sim.plan[0]
    for index in range(plan.nodes):
        node = sim.nodes[index]
        suspect = sim.suspects[index]
        suspect.hindered = 0
        if _lack(sim, index) == 0:
            continue
        if index < plan.blocks:
            stopped = node.size - node.need - node.margin + node.starting
            suspect.hindered = stopped > 0 and (not sim.extended or node.called != 0)
            continue
        most = _most_to_blame(sim, node)
        for link in range(node.first, node.first + node.size):
            source = sim.links[link]
            if sim.nodes[source].output <= most:
                suspect.hindered |= sim.suspects[source].hindered


@inlined
def _most_to_blame(sim: Sim, gate: Any) -> float:
    """Return the most that an input can deliver and be to blame: the least, if all are needed."""
    least = math.inf
    if gate.need == gate.size:
        for link in range(gate.first, gate.first + gate.size):
            least = min(least, sim.nodes[sim.links[link]].output)
    return least + ROUNDING * sim.plan[0].demand


@inlined
def _pass_down(sim: Sim, node: int) -> None:
    gate = sim.nodes[node]
    most = _most_to_blame(sim, gate)
    total = 0.0
    for link in range(gate.first, gate.first + gate.size):
        total += _weight(sim, node, sim.links[link], most)
    for link in range(gate.first, gate.first + gate.size):
        source = sim.links[link]
        share = _weight(sim, node, source, most) / total if total > 0 else 1 / gate.size
        sim.suspects[source].lost += share * sim.suspects[node].lost


@inlined
def _weight(sim: Sim, node: int, source: int, most: float) -> float:
    """Where a stopped unit explains a gate's lack, inputs with none take no blame."""
    if sim.nodes[source].output > most:
        return 0.0
    if sim.suspects[node].hindered and not sim.suspects[source].hindered:
        return 0.0
    return 1.0 if most < math.inf else _lack(sim, source)


@inlined
def _share_by_capacity(sim: Sim, node: int) -> None:
    block = sim.nodes[node]
    demand = sim.plan[0].demand
    total = 0.0
    stopped = 0
    for index in range(block.first, block.first + block.size):
        if _is_stopped(sim.units[index]):
            total += min(sim.units[index].capacity, demand)
            stopped += 1
    for index in range(block.first, block.first + block.size):
        if _is_stopped(sim.units[index]):
            share = min(sim.units[index].capacity, demand) / total if total > 0 else 1 / stopped
            _charge_unit(sim, index, share * sim.suspects[node].lost)
