"""The compiled step: one unit's renewal equations, solved on one more panel of time.

The rate of entering each state is a polynomial on each panel, with an atom at the panel's start.
It equals the earlier entries to the state before, convolved with the time spent there. The step
makes that hold at the panel's Chebyshev nodes. Times are in ticks.

All compiled code and its constants are in this one file, because that is the only file whose edits
make numba compile it again.
"""

from typing import Any

import numpy as np
from numpy.polynomial import chebyshev, legendre

from redalloc.evaluate.kernel.runtime.compiling import called, inlined

# A unit's states. One that is never repaired stays in REPAIR for ever.
RUNNING, DELAY, REPAIR, PM = range(4)
STATES = 4
# Each state's way out has the state's own number. A running unit has a second: age-based PM.
AGE_LIMIT = 4
EXITS = 5

# A polynomial has this many coefficients, lowest first, over a panel mapped to -1..1.
TERMS = 12
NODES = chebyshev.chebpts2(TERMS)
# The outer nodes lie this far inside their panel, so that they see its own side of a jump.
NUDGE = 1 / 32
_POWERS = np.vander(NODES, increasing=True)
_TO_COEFFICIENTS = np.linalg.inv(_POWERS)
# From values at the nodes to the two highest Chebyshev coefficients, which bound the error.
_TO_ROUGHNESS = np.linalg.inv(chebyshev.chebvander(NODES, TERMS - 1))[-2:].copy()
_POINTS = 8
_GAUSS_NODES, _GAUSS_WEIGHTS = legendre.leggauss(_POINTS)

# A stretch of the time spent in a state. A row of a table is one cell.
LEFT, RIGHT = 0, 1
# The chance of leaving at exactly RIGHT.
ATOM = 2
# 1 if the density is 0 throughout, so that the tail is constant.
FLAT = 3
# Where the coefficients start: of the density of leaving, and of the chance of still being there.
DENSITY = 4
TAIL = DENSITY + TERMS
CELL_WIDTH = TAIL + TERMS + 1

PANEL = np.dtype(
    [
        ("left", "f8"),
        ("right", "f8"),
        # The chance of entering each state at exactly `left`.
        ("atom", "f8", (STATES,)),
        # The expected number of entries to each state before `left`.
        ("before", "f8", (STATES,)),
        # The rate of entering each state, per tick, and the chance of being in each stopped one.
        ("entry", "f8", (STATES, TERMS)),
        ("stay", "f8", (STATES, TERMS)),
    ]
)
# A value at each node, as weights on a polynomial's unknown coefficients and then a constant.
_AFFINE = (TERMS, TERMS + 1)
WORKSPACE = np.dtype(
    [
        # Where each exit's cells start in the table, and where the last one's end.
        ("first_cell", "i8", (EXITS + 1,)),
        # Errors are measured against the curve itself, or against these where it is smaller.
        ("rate_floor", "f8", (STATES,)),
        ("chance_floor", "f8", (STATES,)),
        # The floors are multiplied by this for one step.
        ("leeway", "f8"),
        # Found by a step: its largest relative error, and the chance of each state at its end.
        ("roughness", "f8"),
        ("last", "f8", (STATES,)),
        # Scratch. `flow` and `stay` are in terms of the entries to the exit's own state, and
        # `entry` in terms of the entries to RUNNING.
        ("flow", "f8", (EXITS, *_AFFINE)),
        ("stay", "f8", (EXITS, *_AFFINE)),
        ("entry", "f8", (STATES, *_AFFINE)),
        ("system", "f8", _AFFINE),
        ("values", "f8", (TERMS,)),
    ]
)
HEAD_BYTES = WORKSPACE.itemsize
# The curves that `read_curves` gives, in order.
IN_DELAY, IN_REPAIR, IN_PM, FAILURE_RATE, PM_RATE = range(5)
CURVES = 5


def solve_panel(memory: Any, table: Any, current: int, earliest: int) -> int:
    """Fill in panel `current`, whose edges and atoms are set, and return the pieces integrated.

    `memory` is a WORKSPACE and then the PANELs. Lives begun before panel `earliest` have ended.
    """
    work = memory[:HEAD_BYTES].view(WORKSPACE)[0]
    panels = memory[HEAD_BYTES:].view(PANEL)
    if current:
        _count_entries(panels[current], panels[current - 1])
    pieces = 0
    for way in range(EXITS):
        for node in range(TERMS):
            pieces += _convolve(work, panels, table, way, node, current, earliest)
    _solve_entries(work, panels[current])
    _fill_stays(work, panels[current])
    return pieces


def read_curves(memory: Any, rows: Any, panel_count: int, count: int) -> int:
    """Evaluate the PANELs in `memory`. `rows` holds `count` times, then room for each curve."""
    panels = memory.view(PANEL)
    index = 0
    for place in range(count):
        time = rows[place]
        while index > 0 and time < panels[index].left:
            index -= 1
        while index < panel_count - 1 and time >= panels[index].right:
            index += 1
        panel = panels[index]
        y = _mapped(time, panel.left, panel.right)
        for curve in range(CURVES):
            if curve <= IN_PM:
                value = _polynomial(panel.stay[DELAY + curve], y)
            else:
                value = _polynomial(panel.entry[DELAY if curve == FAILURE_RATE else PM], y)
            rows[(curve + 1) * count + place] = value if value > 0 else 0.0
    return 0


@inlined
def _mapped(time: float, left: float, right: float) -> float:
    return 2 * (time - left) / (right - left) - 1


@inlined
def _polynomial(coefficients: Any, y: float) -> float:
    value = 0.0
    for term in range(TERMS):
        value = value * y + coefficients[TERMS - 1 - term]
    return value


@inlined
def _in_cell(table: Any, cell: int, z: float) -> tuple[float, float]:
    """Return the density and the tail at a mapped time, in the cell that starts at `cell`."""
    density, tail = 0.0, table[np.uint64(cell + TAIL + TERMS)]
    for term in range(TERMS):
        density = density * z + table[np.uint64(cell + DENSITY + TERMS - 1 - term)]
        tail = tail * z + table[np.uint64(cell + TAIL + TERMS - 1 - term)]
    return density, tail


@called
def _convolve(
    work: Any, panels: Any, table: Any, way: int, node: int, current: int, earliest: int
) -> int:
    """Sum, over all earlier entries to a state, those that leave it at a node and those that stay.

    It walks back through time in pieces that each lie in one panel and one cell.
    """
    flow, stay = work.flow[way, node], work.stay[way, node]
    for term in range(TERMS + 1):
        flow[term] = stay[term] = 0.0
    state = RUNNING if way == AGE_LIMIT else way
    first_panel = earliest if state == RUNNING else 0
    start, width = panels[current].left, panels[current].right - panels[current].left
    time = start + NUDGE + (width - 2 * NUDGE) * (NODES[node] + 1) / 2
    cell, end = work.first_cell[way] * CELL_WIDTH, work.first_cell[way + 1] * CELL_WIDTH
    index, pieces = current, 0
    while cell < end and index >= first_panel:
        panel, left, right = panels[index], table[cell + LEFT], table[cell + RIGHT]
        entry, elapsed = panel.entry[state], time - panel.left
        low = left if left > time - panel.right else time - panel.right
        high = right if right < elapsed else elapsed
        flat = table[cell + FLAT]
        if flat and index < current and elapsed < right and (low > left or left == right):
            # Only the number of entries counts here, so all whole panels are taken at once.
            oldest = _oldest_after(panels, first_panel, index, time - right)
            entries = panels[index + 1].before[state] - panels[oldest].before[state]
            stay[TERMS] += table[cell + TAIL] * entries
            index = oldest - 1
            continue
        if high > low and (not flat or state != RUNNING or node == TERMS - 1):
            pieces += 1
            half = (high - low) / 2
            z_middle, z_step = _mapped(low + half, left, right), 2 * half / (right - left)
            y_middle = _mapped(elapsed - low - half, 0.0, panel.right - panel.left)
            y_step = 2 * half / (panel.right - panel.left)
            for point in range(_POINTS):
                density, tail = _in_cell(table, cell, z_middle + z_step * _GAUSS_NODES[point])
                y, weight = y_middle - y_step * _GAUSS_NODES[point], half * _GAUSS_WEIGHTS[point]
                _add(flow, stay, entry, index == current, y, weight * density, weight * tail)
        if elapsed < right:
            if panel.atom[state] and elapsed > left:
                density, tail = _in_cell(table, cell, _mapped(elapsed, left, right))
                flow[TERMS] += panel.atom[state] * density
                stay[TERMS] += panel.atom[state] * tail
            index -= 1
        else:
            if table[cell + ATOM]:
                y = _mapped(time - right, panel.left, panel.right)
                _add(flow, stay, entry, index == current, y, table[cell + ATOM], 0.0)
            cell += CELL_WIDTH
    return pieces


@inlined
def _oldest_after(panels: Any, low: int, high: int, time: float) -> int:
    """Return the first panel from `low` to `high` that starts after a time, as `high` does."""
    while low < high:
        middle = (low + high) // 2
        if panels[middle].left > time:
            high = middle
        else:
            low = middle + 1
    return low


@called
def _count_entries(panel: Any, previous: Any) -> None:
    for state in range(STATES):
        mean = 0.0
        for term in range(0, TERMS, 2):
            mean += previous.entry[state, term] / (term + 1)
        added = previous.atom[state] + mean * (previous.right - previous.left)
        panel.before[state] = previous.before[state] + added


@inlined
def _add(
    flow: Any, stay: Any, entry: Any, unknown: bool, y: float, leaving: float, staying: float
) -> None:
    """Add the entries at the mapped time `y`, with a weight for each of the two sums."""
    if unknown:
        for term in range(TERMS):
            flow[term] += leaving
            stay[term] += staying
            leaving *= y
            staying *= y
    else:
        rate = _polynomial(entry, y)
        flow[TERMS] += leaving * rate
        stay[TERMS] += staying * rate


@called
def _solve_entries(work: Any, panel: Any) -> None:
    """Follow the entries to RUNNING round both loops, and make what comes back equal them."""
    system = work.system
    _fit(work.entry[DELAY], work.flow[RUNNING])
    _fit(work.entry[PM], work.flow[AGE_LIMIT])
    for node in range(TERMS):
        for term in range(TERMS + 1):
            system[node, term] = 0.0
    _pass_on(system, work.flow[DELAY], work.entry[DELAY])
    _fit(work.entry[REPAIR], system)
    for node in range(TERMS):
        for term in range(TERMS + 1):
            system[node, term] = -_POWERS[node, term] if term < TERMS else 0.0
    _pass_on(system, work.flow[REPAIR], work.entry[REPAIR])
    _pass_on(system, work.flow[PM], work.entry[PM])
    _find_root(system, panel.entry[RUNNING])
    for state in range(DELAY, STATES):
        _apply(panel.entry[state], work.entry[state], panel.entry[RUNNING])


@called
def _fill_stays(work: Any, panel: Any) -> None:
    """Fit the chance of each state, and measure how well polynomials fit on this panel."""
    values = work.values
    work.roughness = 0.0
    for state in range(STATES):
        for node in range(TERMS):
            values[node] = _polynomial(panel.entry[state], NODES[node])
        _measure(work, work.rate_floor[state] * work.leeway)
        _apply(values, work.stay[state], panel.entry[state])
        work.last[state] = values[TERMS - 1]
        if state == RUNNING:
            # Only its last value is used, or complete.
            continue
        _measure(work, work.chance_floor[state] * work.leeway)
        # Fitting the differences from one value keeps a constant exactly constant.
        for term in range(TERMS):
            total = values[0] if term == 0 else 0.0
            for node in range(TERMS):
                total += _TO_COEFFICIENTS[term, node] * (values[node] - values[0])
            panel.stay[state, term] = total


@called
def _measure(work: Any, floor: float) -> None:
    size, highest, next_highest = floor, 0.0, 0.0
    for node in range(TERMS):
        value = work.values[node]
        size = abs(value) if abs(value) > size else size
        next_highest += _TO_ROUGHNESS[0, node] * value
        highest += _TO_ROUGHNESS[1, node] * value
    roughness = (abs(highest) + abs(next_highest)) / size
    if not roughness <= work.roughness:
        work.roughness = roughness


@called
def _fit(coefficients: Any, at_nodes: Any) -> None:
    for term in range(TERMS):
        for column in range(TERMS + 1):
            total = 0.0
            for node in range(TERMS):
                total += _TO_COEFFICIENTS[term, node] * at_nodes[node, column]
            coefficients[term, column] = total


@called
def _pass_on(total: Any, flow: Any, entry: Any) -> None:
    """Add the flow out of a state to `total`, in the terms in which its entries are known."""
    for node in range(TERMS):
        total[node, TERMS] += flow[node, TERMS]
        for column in range(TERMS + 1):
            added = 0.0
            for term in range(TERMS):
                added += flow[node, term] * entry[term, column]
            total[node, column] += added


@called
def _apply(result: Any, affine: Any, coefficients: Any) -> None:
    for row in range(TERMS):
        total = affine[row, TERMS]
        for term in range(TERMS):
            total += affine[row, term] * coefficients[term]
        result[row] = total


@called
def _find_root(system: Any, root: Any) -> None:
    """Find the coefficients that make every row 0, by Gaussian elimination with pivoting."""
    for column in range(TERMS):
        pivot = column
        for row in range(column, TERMS):
            if abs(system[row, column]) > abs(system[pivot, column]):
                pivot = row
        for term in range(TERMS + 1):
            system[column, term], system[pivot, term] = system[pivot, term], system[column, term]
        for row in range(column + 1, TERMS):
            factor = system[row, column] / system[column, column]
            for term in range(TERMS + 1):
                system[row, term] -= factor * system[column, term]
    for step in range(TERMS):
        row = TERMS - 1 - step
        total = system[row, TERMS]
        for term in range(row + 1, TERMS):
            total += system[row, term] * root[term]
        root[row] = -total / system[row, row]
