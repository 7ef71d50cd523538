"""The flat tables that a design compiles to, all in one block of memory.

Time is a whole number of ticks, so that events which coincide on paper coincide here.
"""

from typing import Any

import numpy as np

# A run's tables as compiled code sees them: `pointers` makes each of `TABLES` an attribute.
Sim = Any

# An event is one integer: its tick, then its kind, then its slot. The smallest comes next, which
# gives the model's order within an instant and breaks ties in file order.
SLOT_BITS = 14
TICK_SHIFT = SLOT_BITS + 2
FINISH, FAILURE, PM_DUE = range(3)
# A time within the mission plus a duration of NEVER still fits in an event.
MAX_TICKS = 1 << 45
NEVER = MAX_TICKS + 1
MAX_EVENTS = 40_000_000

# A unit's states. From REPAIR on they follow the order of `measures.CAUSES`.
RUNNING, STANDBY, REPAIR, PM, DELAY, WAITING, UNREPAIRED = range(7)
STATES = 7
CAUSE_COUNT = STATES - REPAIR

# Each unit has a stream of random numbers for each purpose.
LIFE, REPAIR_TIME, PM_TIME, DELAY_TIME, START = range(5)
PURPOSES = 5

# The families up to GAMMA are drawn from a table of quantiles. Up to TRIANGULAR they have a hazard.
EXPONENTIAL, WEIBULL, LOGNORMAL, NORMAL, GAMMA, UNIFORM, TRIANGULAR, EMPIRICAL, FIXED = range(9)
OCTAVES = 48
CELLS_PER_OCTAVE = 16
CURVE_BUCKETS = 1024

# The first columns of a history's row. Discounted job counts follow LOST_VALUE; the columns from
# DOWNTIME to the last of those keep their covariances.
FAILURES, FAILED, LOST, BUSY, INTERRUPTED, DOWNTIME, OUTAGES, LOST_VALUE = range(8)
HEAD = 8


def _record(integers: str, floats: str = "") -> np.dtype:
    fields = [(name, "i8") for name in integers.split()] + [(n, "f8") for n in floats.split()]
    return np.dtype(fields, align=True)


# What is the same throughout a run.
PLAN = _record(
    """mission units blocks nodes shocks leaves crews seed series pauses calendar causes
    columns paired blame_column points sample_size trace_rows stop_after
    state_words lead split whole_busy_period probes_count_jobs""",
    "demand discount probes",
)
# What changes in a history. `weight` and `share` multiply what is tallied: 1 in plain Monte Carlo.
STATE = _record(
    """now free_crews queued down was_down by_failure failed culprits paused pending
    output_changed events stopped marked marks probing forcing zone first_source unit_sources
    biased_starts""",
    "blame shortfall weight share path_weight stretch",
)
# Two more of these, after the real ones, anchor the repair queue and the PM queue.
UNIT = _record(
    """state block fail_at pm_at queued_at next previous in_queue
    repair_column pm_column count_column repairable delayed interval first_due calendar
    only_if_redundant shock since zone mark has_hazard""",
    "age life pm_left speed capacity kept_by_repair kept_by_pm",
)
# A block or a gate. It is up while `spare` is not negative. The node that has a zone's number
# keeps the zone's marks.
NODE = _record(
    """margin blamed size need first wanted running on_standby pending
    first_parent last_parent marked mark uncounted""",
    "blame_from output dormancy start_failure rate shock_rate window pm_window risk",
)
# A time is offset + scale x a standard variate of the family.
LAW = _record("family table length key zone ahead", "offset scale shape")
POINT = _record(
    "tick",
    """down down_square failed failed_square downtime downtime_square
    downtime_step square_step failed_step covered partial""",
)
COLUMN = _record("", "first total square largest")

# In this order in memory, after their offsets. "state" to "pending" are a history's whole state.
TABLES: dict[str, Any] = {
    "plan": PLAN,
    "state": STATE,
    "units": UNIT,
    "nodes": NODE,
    "counts": np.int64,
    "agenda": np.int64,
    "counters": np.int64,
    "pending": np.int64,
    "laws": LAW,
    "links": np.int64,
    "stack": np.int64,
    "row": np.float64,
    "columns": COLUMN,
    "products": np.float64,
    "causes": np.float64,
    "points": POINT,
    "buckets": np.int64,
    "sample": np.float64,
    "trace": np.int64,
    "saved": np.int64,
    "scratch": np.float64,
}
