"""The minimal cut sets of one module, as a zero-suppressed diagram.

Its rows are laid out like a `Diagram`'s. Row 0 is no set at all, row 1 is the empty set alone, and
a node stands for the sets of its low child together with those of its high child plus its variable.
"""

from collections.abc import Generator

from oxidd.zbdd import ZBDDFunction, ZBDDManager

from redalloc.faulttree import diagram as diagrams
from redalloc.faulttree.diagram import Diagram, Rows, TooLarge, on_deep_stack, rows_of

_MAX_COMPARISONS = 8_000_000

Step = Generator[tuple[int, int], int, int]


def minimal_sets(diagram: Diagram) -> Rows:
    """Return the smallest sets of variables whose failure, with no other, makes a module true."""
    try:
        return on_deep_stack(_of_monotone if diagram.monotone else _of_any, diagram.rows)
    except MemoryError:
        raise TooLarge from None


def family_of(rows: Rows, minimise: bool = False) -> ZBDDFunction:
    """Load rows into oxidd: those of a family, or with `minimise` those of a monotone diagram."""
    # A manager reserves all its room at once, and a tree may need thousands of small ones.
    try:
        return _family(rows, minimise, min(diagrams.MAX_NODES, 64 * (len(rows) + rows[0][0])))
    except MemoryError:
        return _family(rows, minimise, diagrams.MAX_NODES)


def _family(rows: Rows, minimise: bool, capacity: int) -> ZBDDFunction:
    width = rows[0][0]
    manager = ZBDDManager(capacity, min(8 * len(rows), 1 << 20), 1)
    manager.add_vars(width)
    variables = [manager.singleton(level) for level in range(width)]
    sets = [manager.empty(), manager.base()]
    for level, high, low in rows[2:]:
        # Where failing never helps, a set that holds one of the low child's can only equal it.
        own = sets[low].imp_strict(sets[high]) if minimise else sets[high]
        sets.append(variables[level].make_node(own, sets[low]))
    return sets[-1]


def family_rows(family: ZBDDFunction) -> Rows:
    manager = family.manager
    return rows_of(family, manager.empty(), manager.base(), manager.num_vars())


def _of_monotone(rows: Rows) -> Rows:
    return family_rows(family_of(rows, minimise=True))


def _of_any(rows: Rows) -> Rows:
    """Rauzy's recursion. It needs to drop supersets, which oxidd has no operation for."""
    store = _Store(rows[:2])
    sets = [0, 1]
    for level, high, low in rows[2:]:
        sets.append(store.node(level, store.without(sets[high], sets[low]), sets[low]))
    return store.rows_below(sets[-1])


class _Store:
    def __init__(self, ends: Rows) -> None:
        self._rows = list(ends)
        self._index: dict[tuple[int, int, int], int] = {}
        self._known: dict[int, int] = {}

    def node(self, level: int, high: int, low: int) -> int:
        if not high:
            return low
        row = (level, high, low)
        found = self._index.setdefault(row, len(self._rows))
        if found == len(self._rows):
            self._rows.append(row)
        return found

    def without(self, sets: int, others: int) -> int:
        """Return the `sets` that hold none of the `others`. Steps wait on a list, not the stack."""
        rows = self._rows
        known = self._known
        waiting: list[tuple[int, Step]] = []
        while True:
            while sets and others > 1 and rows[others][0] < rows[sets][0]:
                others = rows[others][2]
            key = sets << 32 | others
            answer = 0 if sets in (0, others) or others == 1 else known.get(key) if others else sets
            if answer is None:
                if len(known) > _MAX_COMPARISONS:
                    raise TooLarge
                waiting.append((key, self._step(sets, others)))
            while waiting:
                try:
                    sets, others = waiting[-1][1].send(answer)  # type: ignore[arg-type]
                    break
                except StopIteration as done:
                    answer = known[waiting.pop()[0]] = done.value
            else:
                return answer or 0

    def rows_below(self, root: int) -> Rows:
        needed = {root}
        for index in range(root, 1, -1):
            if index in needed:
                needed.update(self._rows[index][1:])
        place = {old: new for new, old in enumerate(sorted(needed | {0, 1}))}
        kept = (self._rows[old] for old in place)
        return [(level, place[high], place[low]) for level, high, low in kept]

    def _step(self, sets: int, others: int) -> Step:
        level, high, low = self._rows[sets]
        if self._rows[others][0] == level:
            _, with_it, others = self._rows[others]
            high = yield high, with_it
        return self.node(level, (yield high, others), (yield low, others))
