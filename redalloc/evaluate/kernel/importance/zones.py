"""Who answers for an outage: the history, its replay or a probe."""

import math

from redalloc.evaluate.kernel.layout import Sim
from redalloc.evaluate.kernel.rules.modes import unit_of
from redalloc.evaluate.kernel.rules.shocks import shock_stream
from redalloc.evaluate.kernel.rules.system import settle_blame
from redalloc.evaluate.kernel.runtime.compiling import called, inlined


@inlined
def zone_of(sim: Sim, source: int) -> int:
    shock = source - sim.plan[0].modes
    mode = source if shock < 0 else sim.laws[shock_stream(sim, shock)].struck
    return sim.units[unit_of(sim, mode)].zone


@inlined
def on_excursion(sim: Sim, zone: int) -> bool:
    return sim.nodes[zone].marked > sim.nodes[zone].usually_marked


@inlined
def history_owns(sim: Sim, zone: int) -> bool:
    """Whether this history tallies the zone now, and starts its probes."""
    state = sim.state[0]
    keeper = sim.nodes[zone]
    is_replayed = keeper.replay_chance > 0 and keeper.first_pms >= 2
    if on_excursion(sim, zone):
        return False
    return (is_replayed and zone == state.zone) if state.replaying else not is_replayed


@inlined
def claim(sim: Sim) -> None:
    state = sim.state[0]
    if state.shortfall > 0 and sim.plan[0].shortfall_is_common and not state.down:
        state.share = 0.0 if state.probing or state.replaying else 1.0
    elif state.down or state.shortfall > 0:
        _share_out(sim)


@called
def _share_out(sim: Sim) -> None:
    """Set the share of the present outage or shortfall that this history or probe answers for.

    In series it is split equally among the blocks that are down, or else that deliver the least.
    """
    state = sim.state[0]
    plan = sim.plan[0]
    least = math.inf
    for node in range(plan.blocks):
        least = min(least, sim.nodes[node].output)
    ours = every = 0
    for node in range(plan.blocks):
        block = sim.nodes[node]
        zone = node if plan.split else 0
        if block.blamed:
            settle_blame(sim, node)
        block.uncounted = not (zone == state.zone if state.probing else history_owns(sim, zone))
        if block.blamed if state.down else block.output == least:
            ours += 1 - block.uncounted
            every += 1
    state.share = ours / every
