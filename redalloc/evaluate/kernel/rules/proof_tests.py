"""Periodic tests, which find hidden failures."""

from redalloc.evaluate.kernel.layout import HIDDEN, STANDBY, TEST_DUE, Sim
from redalloc.evaluate.kernel.rules.failures import reveal
from redalloc.evaluate.kernel.runtime.agenda import event, schedule_first
from redalloc.evaluate.kernel.runtime.compiling import extension, inlined
from redalloc.evaluate.kernel.tally import present_value


@inlined
def begin_tests(sim: Sim) -> None:
    plan = sim.plan[0]
    for node in range(plan.blocks if plan.tests else 0):
        first = event(sim.duties[node].first_test, TEST_DUE, sim.nodes[node].first)
        schedule_first(sim, plan.test_slots + node, first)


@extension
def proof_test_due(sim: Sim, index: int) -> int:
    """Test this unit, or unless they take turns, all of its block's. Return the block's next."""
    state = sim.state[0]
    node = sim.units[index].block
    block = sim.nodes[node]
    duty = sim.duties[node]
    after_block = block.first + block.size
    end = index + 1 if duty.staggered else after_block
    tested = 0
    for each in range(index, index if state.shutdown else end):
        unit = sim.units[each]
        tested += unit.state <= STANDBY or unit.state == HIDDEN
        if unit.state == HIDDEN and unit.findable:
            reveal(sim, each)
    # Tests are never rare, so importance sampling leaves their count to the history.
    if not (state.probing or state.replaying):
        sim.row[duty.test_column] += tested * present_value(sim)
    next_up = end if end < after_block else block.first
    return event(state.now + sim.units[index].test_gap, TEST_DUE, next_up)
