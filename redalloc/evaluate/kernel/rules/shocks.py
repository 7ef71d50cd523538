"""Common-cause failures: a shock fails every working unit that it strikes."""

from redalloc.evaluate.kernel.layout import PURPOSES, SHOCK, STANDBY, Sim
from redalloc.evaluate.kernel.rules.failures import fail_now
from redalloc.evaluate.kernel.runtime.agenda import event, schedule_first
from redalloc.evaluate.kernel.runtime.compiling import called, inlined
from redalloc.evaluate.kernel.runtime.variates import draw


@inlined
def begin_shocks(sim: Sim) -> None:
    plan = sim.plan[0]
    for shock in range(plan.shocks):
        schedule_first(sim, plan.shock_slots + shock, next_shock(sim, shock))


@inlined
def shock_stream(sim: Sim, shock: int) -> int:
    return sim.plan[0].units * PURPOSES + shock


@inlined
def next_shock(sim: Sim, shock: int) -> int:
    return event(sim.state[0].now + draw(sim, shock_stream(sim, shock)), SHOCK, shock)


@called
def strike(sim: Sim, shock: int) -> None:
    for index in range(sim.plan[0].units):
        if sim.units[index].shock == shock and sim.units[index].state <= STANDBY:
            fail_now(sim, index, 1)
