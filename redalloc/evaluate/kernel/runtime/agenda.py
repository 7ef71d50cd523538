"""What happens next, and who is waiting for a crew.

The agenda is a tournament tree with one event in each slot: first the units, then the
common-cause shocks, then each unit's calendar. Its root is the next event.
"""

from redalloc.evaluate.kernel.layout import SLOT_BITS, TICK_SHIFT, Sim
from redalloc.evaluate.kernel.runtime.compiling import inlined

REPAIRS, PMS = range(2)


@inlined
def event(tick: int, kind: int, slot: int) -> int:
    return (tick << TICK_SHIFT) | (kind << SLOT_BITS) | slot


@inlined
def next_tick(sim: Sim) -> int:
    return sim.agenda[1] >> TICK_SHIFT


@inlined
def schedule(sim: Sim, slot: int, key: int) -> None:
    place = sim.plan[0].leaves + slot
    while place > 1:
        sim.agenda[place] = key
        key = min(key, sim.agenda[place ^ 1])
        place >>= 1
    sim.agenda[1] = key


@inlined
def first_in(sim: Sim, queue: int) -> int:
    """Return the unit at the head of a queue, or an index past the real units if it is empty."""
    return sim.units[sim.plan[0].units + queue].next


@inlined
def join(sim: Sim, queue: int, index: int) -> None:
    """Queue a unit behind all that came earlier, and in file order among those that came now."""
    state, unit, anchor = sim.state[0], sim.units[index], sim.plan[0].units + queue
    ahead = sim.units[anchor].previous
    while ahead != anchor and ahead > index and sim.units[ahead].queued_at == state.now:
        ahead = sim.units[ahead].previous
    unit.queued_at, unit.in_queue = state.now, 1
    unit.previous, unit.next = ahead, sim.units[ahead].next
    sim.units[unit.next].previous = index
    sim.units[ahead].next = index
    state.queued += 1


@inlined
def leave(sim: Sim, index: int) -> None:
    unit = sim.units[index]
    sim.units[unit.previous].next = unit.next
    sim.units[unit.next].previous = unit.previous
    unit.in_queue = 0
    sim.state[0].queued -= 1
