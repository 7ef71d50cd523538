"""Common-cause failures: a shock fails every working unit that it strikes."""

from redalloc.evaluate.kernel.layout import HIDDEN, PURPOSES, SHOCK, STANDBY, Sim
from redalloc.evaluate.kernel.rules.chances import luck_against
from redalloc.evaluate.kernel.rules.failures import fail_now
from redalloc.evaluate.kernel.rules.modes import unit_of
from redalloc.evaluate.kernel.runtime.agenda import event, schedule_first
from redalloc.evaluate.kernel.runtime.compiling import called, extension, inlined
from redalloc.evaluate.kernel.runtime.variates import draw


@inlined
def begin_shocks(sim: Sim) -> None:
    plan = sim.plan[0]
    for shock in range(plan.shocks):
        schedule_first(sim, plan.shock_slots + shock, next_shock(sim, shock))


@inlined
def shock_stream(sim: Sim, shock: int) -> int:
    return sim.plan[0].modes * PURPOSES + shock


@inlined
def next_shock(sim: Sim, shock: int) -> int:
    return event(sim.state[0].now + draw(sim, shock_stream(sim, shock)), SHOCK, shock)


@called
def strike(sim: Sim, shock: int) -> None:
    """Fail each working unit in the first of its modes that the shock strikes."""
    if sim.extended and sim.state[0].shutdown:
        return
    luck = 0.0
    for mode in range(sim.plan[0].modes):
        index = unit_of(sim, mode)
        if sim.modes[mode].shock == shock and sim.units[index].state <= STANDBY:
            fail_now(sim, index, mode, 1)
            if sim.extended and sim.units[index].state == HIDDEN:
                luck = _share_coverage(sim, index, shock, luck)


@extension
def _share_coverage(sim: Sim, index: int, shock: int, luck: float) -> float:
    """Settle whether a test can find a hidden failure, by luck that is drawn once for a shock.

    `luck` is 0 until then. Return it for the next unit.
    """
    missed = 1 - sim.duties[sim.units[index].block].coverage
    if missed > 0 and luck == 0:
        luck = luck_against(sim, index, shock_stream(sim, shock), missed)
    sim.units[index].findable = luck >= missed
    return luck
