"""What happens next, and who is waiting for a crew or a spare.

The agenda is a tournament tree with one event in each slot: first the units, then the
common-cause shocks, calendars, tests, shutdowns, buffers, spares and shifts. Its root is the
next event.
"""

from redalloc.evaluate.kernel.layout import INDEX_BITS, KIND_BITS, TICK_BIAS, TICK_SHIFT, Sim
from redalloc.evaluate.kernel.runtime.compiling import inlined


@inlined
def event(tick: int, kind: int, index: int) -> int:
    return ((tick - TICK_BIAS) << TICK_SHIFT) | (kind << INDEX_BITS) | index


@inlined
def next_tick(sim: Sim) -> int:
    return (sim.agenda[1] >> TICK_SHIFT) + TICK_BIAS


@inlined
def tick_in(sim: Sim, slot: int) -> int:
    return (sim.agenda[sim.plan[0].leaves + slot] >> TICK_SHIFT) + TICK_BIAS


@inlined
def next_kind(sim: Sim) -> int:
    return (sim.agenda[1] >> INDEX_BITS) & ((1 << KIND_BITS) - 1)


@inlined
def next_index(sim: Sim) -> int:
    return sim.agenda[1] & ((1 << INDEX_BITS) - 1)


@inlined
def schedule(sim: Sim, slot: int, key: int) -> None:
    place = sim.plan[0].leaves + slot
    while place > 1:
        sim.agenda[place] = key
        key = min(key, sim.agenda[place ^ 1])
        place >>= 1
    sim.agenda[1] = key


@inlined
def schedule_first(sim: Sim, slot: int, key: int) -> None:
    """Fill a slot at the start of a history. `order_agenda` must follow."""
    sim.agenda[sim.plan[0].leaves + slot] = key


@inlined
def order_agenda(sim: Sim) -> None:
    for place in range(sim.plan[0].leaves - 1, 0, -1):
        sim.agenda[place] = min(sim.agenda[2 * place], sim.agenda[2 * place + 1])


@inlined
def first_in(sim: Sim, queue: int) -> int:
    """Return the unit at the head of a queue, or an index past the real units if it is empty."""
    return sim.units[sim.plan[0].units + queue].next


@inlined
def join(sim: Sim, queue: int, index: int) -> None:
    """Queue a unit behind all that came earlier, and in file order among those that came now."""
    state = sim.state[0]
    unit = sim.units[index]
    anchor = sim.plan[0].units + queue
    ahead = sim.units[anchor].previous
    while ahead != anchor and ahead > index and sim.units[ahead].queued_at == state.now:
        ahead = sim.units[ahead].previous
    unit.queued_at = state.now
    unit.in_queue = 1
    unit.previous = ahead
    unit.next = sim.units[ahead].next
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
