"""The binary decision diagram of one module, built with oxidd and copied out as a plain table."""

import contextlib
import math
import os
import threading
from collections import Counter
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from oxidd.bdd import BDDFunction, BDDManager

from redalloc.faulttree.circuit import PARITY
from redalloc.faulttree.shapes import Shape, is_monotone, is_vote, orders

T = TypeVar("T")
Rows = list[tuple[int, int, int]]

MAX_NODES = 16_000_000
# A node takes ten times the memory while it is copied out of oxidd.
MAX_KEPT_NODES = 3_000_000
# Every order is tried within one budget before any gets the next. One goes on to MAX_NODES.
_BUDGETS = (2_000, 50_000, 500_000, 3_000_000)
_SWEEPS = 3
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


class _Attempt(NamedTuple):
    """How far an order got. With every gate built, it has a `root` of `size` nodes."""

    order: tuple[int, ...]
    gates: int
    root: BDDFunction | None = None
    size: float = math.inf


def diagram_of(shape: Shape) -> Diagram:
    """Return the smallest diagram that a few variable orders give, or raise `TooLarge`."""
    for budget in _BUDGETS:
        best = _best_attempt(shape, min(budget, MAX_NODES))
        if best.root is not None:
            break
    else:
        best = on_deep_stack(_build, shape, best.order, MAX_NODES, _SWEEPS)
    if best.root is None or best.size > MAX_KEPT_NODES:
        raise TooLarge
    manager = best.root.manager
    rows = rows_of(best.root, manager.false(), manager.true(), shape.width)
    return Diagram(best.order, rows, is_monotone(shape), is_vote(shape))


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
            # Not a daemon: one that is inside oxidd while Python shuts down crashes the process.
            threading.Thread(target=run).start()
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


def _best_attempt(shape: Shape, budget: int) -> _Attempt:
    """Return the smallest diagram within the budget or, failing that, what came nearest."""
    best = _Attempt((), -1)
    tried = set()
    for order in orders(shape):
        if order not in tried:
            tried.add(order)
            attempt = on_deep_stack(_build, shape, order, budget)
            best = min(best, attempt, key=lambda each: (each.size, -each.gates))
        if best.size <= _SMALL_ENOUGH:
            break
    return best


def _build(shape: Shape, order: tuple[int, ...], budget: int, sweeps: int = 0) -> _Attempt:
    """Build gate by gate within `budget` nodes. Dead ones are swept away up to `sweeps` times."""
    # With room to spare, oxidd never sweeps unasked, so the count is the same in every run.
    manager = BDDManager(budget + budget // 4 + 64, min(max(budget // 4, 64), 1 << 21), 1)
    manager.add_vars(shape.width)
    readers = Counter(each >> 1 for gate in shape.gates for each in gate.inputs)
    built = 0
    with contextlib.suppress(MemoryError):
        nodes = [manager.var(level) for level in sorted(range(shape.width), key=order.__getitem__)]
        for variable in shape.impossible:
            nodes[variable] = manager.false()
        for need, literals in shape.gates:
            inputs = [~nodes[each >> 1] if each & 1 else nodes[each >> 1] for each in literals]
            nodes.append(_vote(manager, need, inputs))
            for each in literals:
                readers[each >> 1] -= 1
                if not readers[each >> 1]:
                    nodes[each >> 1] = manager.false()
            # Counting the nodes takes a step for each variable.
            full = built % (1 + shape.width // 1000) == 0 and manager.num_inner_nodes() > budget
            if full and (manager.gc_count() >= sweeps or manager.gc() < budget // 4):
                raise MemoryError
            built += 1
        root = ~nodes[-1] if shape.negated else nodes[-1]
        return _Attempt(order, built, root, root.node_count())
    return _Attempt(order, built)


def _vote(manager: BDDManager, need: int, inputs: list[BDDFunction]) -> BDDFunction:
    # From the bottom up, each step only adds nodes above those that are there.
    inputs.sort(key=lambda node: -(node.node_level() or 0))
    enough = [manager.true()] + [manager.false()] * max(need, 1)
    sweeps = manager.gc_count()
    for seen, node in enumerate(inputs, 1):
        if need == PARITY:
            enough[1] ^= node
        elif need == 1:
            enough[1] |= node
        else:
            for count in range(min(seen, need), max(0, need - 1 - (len(inputs) - seen)), -1):
                enough[count] = node.ite(enough[count - 1], enough[count])
        if manager.gc_count() > sweeps:
            raise MemoryError
    return enough[-1]
