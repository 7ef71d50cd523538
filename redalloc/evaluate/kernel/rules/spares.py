"""Stocks of spares: each known failure orders a part, and takes one or waits for one.

The ticks at which a spare's orders will arrive are a binary heap in its stretch of `sim.orders`.
"""

from typing import Any

from redalloc.evaluate.kernel.layout import (
    DELIVERY,
    NEVER,
    QUEUES_OF_A_TRADE,
    SPARE,
    SPARE_WAITS,
    SPARES_USED,
    STOCK_OUTS,
    WAITING,
    Sim,
)
from redalloc.evaluate.kernel.rules.system import change_state
from redalloc.evaluate.kernel.rules.trades import queue_for_repair
from redalloc.evaluate.kernel.runtime.agenda import (
    event,
    first_in,
    join,
    leave,
    schedule,
    schedule_first,
)
from redalloc.evaluate.kernel.runtime.compiling import extension, inlined
from redalloc.evaluate.kernel.runtime.variates import full_time_of, next_bits

# A wait counts in full however long after the mission it ends, so a lead time may pass NEVER.
_LONGEST_LEAD = 2.0**62


@inlined
def begin_spares(sim: Sim) -> None:
    for number in range(sim.plan[0].spares):
        spare = sim.spares[number]
        spare.on_hand = spare.stock
        spare.on_order = 0
        schedule_first(sim, sim.plan[0].spare_slots + number, event(NEVER, DELIVERY, number))


@extension
def take_spare(sim: Sim, index: int, number: int) -> int:
    """Order a part for a unit. Return whether it has one now: if not, it waits for one."""
    spare = sim.spares[number]
    lead_time = full_time_of(sim, sim.laws[spare.stream], next_bits(sim, spare.stream))
    _place_order(sim, spare, sim.state[0].now + int(min(lead_time, _LONGEST_LEAD) + 0.5))
    schedule(sim, sim.plan[0].spare_slots + number, _next_delivery(sim, number))
    sim.row[spare.column + SPARES_USED] += 1
    if spare.on_hand:
        spare.on_hand -= 1
        return 1
    sim.row[spare.column + STOCK_OUTS] += 1
    change_state(sim, index, SPARE)
    join(sim, _queue_of(sim, number), index)
    return 0


@extension
def deliver(sim: Sim, number: int) -> int:
    index = first_in(sim, _queue_of(sim, number))
    if index < sim.plan[0].units:
        _end_wait(sim, number, index)
        change_state(sim, index, WAITING)
        queue_for_repair(sim, index)
    else:
        _take_first_order(sim, sim.spares[number])
        sim.spares[number].on_hand += 1
    return _next_delivery(sim, number)


@extension
def count_open_waits(sim: Sim) -> None:
    """As the mission ends, count each wait in full. Its part is on order, so its end is known."""
    for number in range(sim.plan[0].spares):
        while first_in(sim, _queue_of(sim, number)) < sim.plan[0].units:
            _end_wait(sim, number, first_in(sim, _queue_of(sim, number)))


@inlined
def _queue_of(sim: Sim, number: int) -> int:
    return (1 + sim.plan[0].trades) * QUEUES_OF_A_TRADE + number


@inlined
def _end_wait(sim: Sim, number: int, index: int) -> None:
    spare = sim.spares[number]
    arrival = _take_first_order(sim, spare)
    sim.row[spare.column + SPARE_WAITS] += arrival - sim.units[index].queued_at
    leave(sim, index)


@inlined
def _next_delivery(sim: Sim, number: int) -> int:
    spare = sim.spares[number]
    arrival = sim.orders[spare.first_order] if spare.on_order else NEVER
    return event(min(arrival, NEVER), DELIVERY, number)


@inlined
def _place_order(sim: Sim, spare: Any, arrival: int) -> None:
    heap = spare.first_order
    place = spare.on_order
    spare.on_order += 1
    while place and sim.orders[heap + (place - 1) // 2] > arrival:
        sim.orders[heap + place] = sim.orders[heap + (place - 1) // 2]
        place = (place - 1) // 2
    sim.orders[heap + place] = arrival


@inlined
def _take_first_order(sim: Sim, spare: Any) -> int:
    """Remove the order that arrives first, and return its tick."""
    heap = spare.first_order
    first = sim.orders[heap]
    spare.on_order -= 1
    last = sim.orders[heap + spare.on_order]
    place = 0
    while 2 * place + 1 < spare.on_order:
        child = 2 * place + 1
        if child + 1 < spare.on_order and sim.orders[heap + child + 1] < sim.orders[heap + child]:
            child += 1
        if sim.orders[heap + child] >= last:
            break
        sim.orders[heap + place] = sim.orders[heap + child]
        place = child
    sim.orders[heap + place] = last
    return first
