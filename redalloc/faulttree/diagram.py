"""The binary decision diagram of one module, built with oxidd and copied out as a plain table."""

import operator
import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from functools import reduce
from typing import Any, TypeVar

from oxidd.bdd import BDDFunction, BDDManager

from redalloc.faulttree.circuit import PARITY
from redalloc.faulttree.shapes import Shape, is_monotone, is_vote, orders

T = TypeVar("T")
Rows = list[tuple[int, int, int]]

MAX_NODES = 16_000_000
# Every order is tried within one budget before any is given the next.
_BUDGETS = (2_000, 50_000, 500_000, 3_000_000)
_SMALL_ENOUGH = 2_000
_STACK_BYTES = 128 << 20
_STACK_LOCK = threading.Lock()

# Each manager would reserve 1 GB for a worker thread that is left idle here.
os.environ.setdefault("OXIDD_STACK_SIZE", str(8 << 20))


class TooLarge(Exception):
    """A diagram passed its limit on nodes."""


@dataclass(frozen=True, eq=False)
class Diagram:
    """`rows` holds each node's level, high child and low child, children first and the root last.

    Rows 0 and 1 are the ends, false and true. A diagram with no other row is false. `order` gives
    the shape's variable at each level. A `vote` is a single gate.
    """

    order: tuple[int, ...]
    rows: Rows
    monotone: bool
    vote: bool


def diagram_of(shape: Shape) -> Diagram:
    """Return the smallest diagram that a few variable orders give, or raise `TooLarge`."""
    for budget in _BUDGETS:
        found = _smallest(shape, min(budget, MAX_NODES))
        if found:
            return found
    found = _smallest(shape, MAX_NODES, any_will_do=True)
    if not found:
        raise TooLarge
    return found


def on_deep_stack(function: Callable[..., T], *arguments: Any) -> T:
    """Call oxidd in a thread of its own. It recurses once a variable, and cannot be interrupted."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(function(*arguments))
        except BaseException as error:
            future.set_exception(error)

    with _STACK_LOCK:
        before = threading.stack_size(_STACK_BYTES)
        try:
            threading.Thread(target=run, daemon=True).start()
        finally:
            threading.stack_size(before)
    return future.result()


def rows_of(root: Any, false: Any, true: Any, width: int) -> Rows:
    """Copy a diagram out of oxidd."""
    index = {false: 0, true: 1}
    rows = [(width, 0, 0), (width, 1, 1)]
    pending = [root] if root not in index else []
    while pending:
        node = pending[-1]
        high, low = node.cofactors()
        if (high_row := index.get(high)) is None:
            pending.append(high)
        elif (low_row := index.get(low)) is None:
            pending.append(low)
        else:
            index[pending.pop()] = len(rows)
            rows.append((node.node_var(), high_row, low_row))
    return rows


def _smallest(shape: Shape, budget: int, any_will_do: bool = False) -> Diagram | None:
    best: tuple[int, tuple[int, ...], BDDFunction] | None = None
    tried = set()
    for order in orders(shape):
        if order in tried:
            continue
        tried.add(order)
        built = on_deep_stack(_build, shape, order, budget)
        if built and (best is None or built[0] < best[0]):
            best = built[0], order, built[1]
        if best and (any_will_do or best[0] <= _SMALL_ENOUGH):
            break
    if best is None:
        return None
    _, order, root = best
    rows = rows_of(root, root.manager.false(), root.manager.true(), shape.width)
    return Diagram(order, rows, is_monotone(shape), is_vote(shape))


def _build(shape: Shape, order: Sequence[int], budget: int) -> tuple[int, BDDFunction] | None:
    """Return the diagram's size and its root, or None if more than `budget` nodes are made."""
    # With room to spare, oxidd's garbage collector stays out and the count is the same every run.
    manager = BDDManager(budget + budget // 4 + 64, min(max(budget // 4, 64), 1 << 21), 1)
    manager.add_vars(shape.width)
    try:
        levels = sorted(range(shape.width), key=order.__getitem__)
        nodes = [manager.var(level) for level in levels]
        for variable in shape.impossible:
            nodes[variable] = manager.false()
        for need, literals in shape.gates:
            inputs = [~nodes[each >> 1] if each & 1 else nodes[each >> 1] for each in literals]
            nodes.append(_vote(manager, need, inputs))
            if manager.gc_count() or manager.approx_num_inner_nodes() > budget:
                return None
        root = ~nodes[-1] if shape.negated else nodes[-1]
    except MemoryError:
        return None
    if manager.gc_count() or manager.num_inner_nodes() > budget:
        return None
    return root.node_count(), root


def _vote(manager: BDDManager, need: int, inputs: list[BDDFunction]) -> BDDFunction:
    # From the bottom up, each step only adds nodes above those that are there.
    inputs.sort(key=lambda node: -(node.node_level() or 0))
    if need in (PARITY, 1):
        return reduce(operator.or_ if need == 1 else operator.xor, inputs)
    enough = [manager.true()] + [manager.false()] * need
    for seen, node in enumerate(inputs, 1):
        for count in range(min(seen, need), max(0, need - 1 - (len(inputs) - seen)), -1):
            enough[count] = node.ite(enough[count - 1], enough[count])
        if manager.gc_count():
            raise MemoryError
    return enough[need]
