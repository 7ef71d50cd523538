"""The flat tables that a plant compiles to, all in one block of memory.

Time is a whole number of ticks, so that events which coincide on paper coincide here. A flag is a
whole number too: 0 or 1. Importance sampling's words (zone, mark, probe) are explained in
`importance/probed_history.py`.
"""

from typing import Any, NamedTuple

import numpy as np

# A run's tables as compiled code sees them: `pointers` makes each of `TABLES` an attribute.
Sim = Any

# An event is one integer: its tick, then its kind, then the index of what it happens to. The
# smallest comes next, so the kinds stand in the model's order within an instant, and ties break in
# file order. There is room for 32 kinds.
INDEX_BITS = 13
KIND_BITS = 5
TICK_SHIFT = INDEX_BITS + KIND_BITS
(
    FINISH,  # A unit's repair or PM ends.
    READY,  # A unit's start time ends.
    DELIVERY,  # A spare's next order arrives.
    SHUTDOWN_ENDS,
    BUFFER_TURNS,  # A buffer runs dry, or is full again.
    FAILURE,  # A unit's life ends, or the delay before its repair.
    SHOCK,  # A common cause strikes.
    SHUTDOWN_DUE,
    TEST_DUE,  # A unit's turn to be tested comes, or with its block's first unit, that of all.
    AGE_PM_DUE,  # A unit has run for its PM interval.
    CALENDAR_PM_DUE,  # A unit's date for PM comes.
    SHIFT_STARTS,  # For a trade that has work waiting. It only makes an instant.
) = range(12)
# An event's tick is stored less this, so that the sign bit holds time too.
TICK_BIAS = 1 << (63 - TICK_SHIFT)
# A time within the mission plus a duration of NEVER still fits in an event.
NEVER = TICK_BIAS - 1
MAX_TICKS = NEVER - 1
MAX_EVENTS = 40_000_000

# A unit's states. Up to STARTING it runs, and up to STANDBY it works. From REPAIR on they follow
# `measures.CAUSES`, which ends with two causes that are no such state.
RUNNING, STARTING, STANDBY, REPAIR, PM, DELAY, WAITING, UNREPAIRED, HIDDEN, SPARE = range(10)
STATES = 10
STARTING_CAUSE = STATES - REPAIR
SHUTDOWN_CAUSE = STARTING_CAUSE + 1
CAUSE_COUNT = SHUTDOWN_CAUSE + 1
# Lost production has one more: see `measures.LOSS_CAUSES`.
DESIGN_CAUSE = CAUSE_COUNT
LOSS_CAUSE_COUNT = DESIGN_CAUSE + 1
# Three units of 0.1 meet a demand of 0.3, whatever their floats add up to.
ROUNDING = 1e-12

# Each mode has a stream of random numbers for each purpose. A unit's PM uses its first mode's.
# CHANCE decides whether a start fails, and whether a test can find a failure.
LIFE, REPAIR_TIME, PM_TIME, DELAY_TIME, CHANCE = range(5)
PURPOSES = 5

# The general crews have these two queues, and then each trade has. Each spare's one follows. A
# queue is anchored by a record of its own after the real units.
REPAIR_QUEUE, PM_QUEUE = range(2)
QUEUES_OF_A_TRADE = 2

# A buffer's level on the timeline is in these parts of full.
LEVEL_PARTS = 1 << 40

# The families up to GAMMA are drawn from a table of quantiles. Up to TRIANGULAR they have a hazard.
EXPONENTIAL, WEIBULL, LOGNORMAL, NORMAL, GAMMA, UNIFORM, TRIANGULAR, EMPIRICAL, FIXED = range(9)
OCTAVES = 48
CELLS_PER_OCTAVE = 16
CURVE_BUCKETS = 1024
# Importance sampling tells so many halvings of the risk apart.
LEVELS = 256
# Histories are dealt in turn into so many folds, for the regression on control variates.
FOLDS = 4
# And into so many batches, for the errors of what `losses.py` counts.
BATCHES = 32

# The first columns of a history's row. `statistics/outcome.py` places those that follow.
(
    FAILURES,  # Outages that a failure began.
    FAILED,  # Whether there was one.
    REPEATS,  # Those after the first: FAILURES less FAILED.
    LOST,  # Lost production, in ticks of the whole demand.
    SHORT,  # Ticks in which less than the demand is delivered.
    BUSY,  # Ticks that the general crews spent on jobs.
    OVERRUN,  # Whether a probe ran out of room while a failure lasted.
    INTERRUPTED,  # Whether there was any outage.
    DOWNTIME,  # Ticks. From here to the last count of jobs, columns keep their covariances.
    OUTAGES,  # All outages, planned ones too.
    LOST_VALUE,  # LOST at its present value.
) = range(11)
HEAD = 11
# A trade's columns, and a spare's. Times are in ticks, and waits are summed.
TIME_WORKED, REPAIRS_BEGUN, CREW_WAITS = range(3)
SPARES_USED, STOCK_OUTS, SPARE_WAITS = range(3)
RESOURCE_COLUMNS = 3


class Plan(NamedTuple):
    """What is the same throughout a run."""

    mission: int  # Ticks.
    units: int  # How many, without the queues' anchors.
    modes: int  # Of all the units. Where each has one, a unit and its mode have one index.
    blocks: int
    nodes: int  # Blocks and gates.
    shocks: int  # Common causes.
    backups: int  # Blocks that back others up.
    shutdowns: int
    buffers: int
    trades: int  # Without the general crews. See `rules/trades.py`.
    spares: int
    queues: int
    streams: int
    leaves: int  # Slots of the agenda: a power of two. A unit's own slot is its index.
    shock_slots: int  # The first shock's slot.
    calendar_slots: int  # The slot of the first unit's calendar.
    test_slots: int  # The slot of the first block's tests.
    shutdown_slots: int  # The first shutdown's slot. After the last is the one for their ends.
    buffer_slots: int
    spare_slots: int
    crews: int  # The general ones.
    seed: int  # The study's, hashed.
    series: int  # Flag: the blocks are in series, so no gate is read.
    pauses: int  # Flag: nothing ages while the system is down.
    calendar: int  # Flag: some PM goes by the calendar.
    tests: int  # Flag: some block is tested.
    causes: int  # Flag: downtime and lost production are split by cause.
    loss_cells: int  # How many cells of `losses` a batch has.
    columns: int  # The length of a history's row.
    paired: int  # How many columns keep their covariances.
    blame_column: int  # The first block's column of downtime.
    controls: int  # How many control variates there are.
    controlled: int  # How many streams feed them.
    points: int  # How many points the curves have.
    sample_size: int  # How many histories' own figures are kept.
    trace_rows: int  # How many instants the timeline has room for.
    stop_after: int  # In: stop once so many histories had a failure, or 0. Out: histories run.
    state_words: int  # The size of a history's state, in words of 8 bytes.
    lead: int  # Ticks before each point of the curves that get extra probes, or 0.
    split: int  # Flag: each block is a zone. Otherwise the plant is one.
    has_pm: int  # Flag: probes must look ahead for PM.
    uneven: int  # Flag: some failures last. See `importance/lasting.py`.
    replays: int  # Flag: some zone's first PM is played again. See `importance/replay.py`.
    shortfall_is_common: int  # Flag: the history alone tallies what is lost while the system is up.
    stack_places: int  # How many of a probe's branches can wait.
    probes_count_jobs: int  # Flag: failures are so rare that probes count their jobs too.
    demand: float  # In the study's unit of capacity, or 0 for none.
    design_shortfall: float  # The share of the demand that is lacking with nothing stopped.
    discount: float  # A cost at tick t counts exp(-discount t).
    probes: float  # How many a history sends, at the least, on average.


class State(NamedTuple):
    """What changes in a history, beside its units and nodes."""

    now: int  # Ticks.
    free_crews: int  # Of the general ones.
    queued: int  # Units in any queue.
    down: int  # Flag: the system is down.
    was_down: int  # Flag: it was when time last passed.
    by_failure: int  # Flag: a failure began this outage, not PM.
    stop_was_failure: int  # Flag: the unit that stopped last did not stop for PM.
    shutdown: int  # The one under way, counted from 1, or 0.
    shutdown_at: int  # The tick at which the last one began.
    failed: int  # Flag: a failure has begun an outage in this history.
    failed_at: int  # The tick at which the first did, in a run that has curves.
    batch: int  # This history's.
    culprits: int  # Blocks that share the blame for this outage.
    paused: int  # Flag: ageing has stopped.
    pending: int  # Blocks in the table `pending`.
    output_changed: int  # Flag: `shortfall` and the buffers' speeds are out of date.
    events: int  # Played so far.
    stopped: int  # Units that do not work.
    marked: int  # Units that carry a mark.
    probing: int  # Flag: this is a probe, not the history.
    replaying: int  # Flag: this is the history's replay, or a probe from that.
    pm_is_near: int  # Flag: some unit's PM is at hand.
    zone: int  # The probe's or the replay's.
    first_source: int  # The first mode that may be forced to fail.
    mode_sources: int  # How many may.
    biased_chances: int  # How many more starts or tests the probe may make likelier to fail.
    blame: float  # Ticks of downtime so far, each divided by the culprits of its time.
    shortfall: float  # The share of the demand that is not delivered.
    weight: float  # Multiplies what is tallied: 1 in plain Monte Carlo.
    share: float  # The part of this outage that the history or probe answers for.
    path_weight: float  # The probe's likelihood ratio.
    stretch: float  # Above 1, how strongly the probe's next repair is drawn long.


class Unit(NamedTuple):
    state: int  # RUNNING and so on.
    block: int  # Its node.
    fail_at: int  # The tick at which it will fail, or NEVER.
    pm_at: int  # The tick at which age-based PM will fall due, or NEVER.
    queued_at: int  # The tick at which it joined its queue.
    next: int  # The unit behind it in the queue.
    previous: int  # The unit ahead of it.
    in_queue: int  # Flag.
    pm_column: int  # Counts its component's PMs at present value.
    count_column: int  # Counts its component's failures. The next column counts PMs.
    interval: int  # Ticks between PMs, or NEVER.
    first_due: int  # The tick of its first PM by the calendar.
    calendar: int  # Flag: its PM goes by the calendar.
    only_if_redundant: int  # Flag: its PM waits until the block can do without it.
    since: int  # The tick at which its ages were last brought up to date, or its job began.
    zone: int
    mark: int  # Flag: a failure that could be forced has stopped it.
    first_life: int  # Flag: it has neither failed nor finished a PM.
    entry_weight: float  # See `importance/lasting.py`. It is 0 outside probes.
    pm_left: float  # Ticks of running until age-based PM, or NEVER.
    speed: float  # Ticks of age for each tick of time.
    capacity: float  # Infinite if it meets any demand.
    kept_by_pm: float  # The share of each age that PM leaves.
    # Only the extended loop reads the rest.
    first_mode: int
    end_mode: int  # The index after its last.
    mode: int  # The one that fails at `fail_at`, or that has stopped it.
    ready_at: int  # While it is STARTING, the tick from which it delivers.
    findable: int  # Flag: a test can find its hidden failure.
    test_gap: int  # Ticks from its test to its block's next.
    has_hidden: int  # Flag: some mode of it is hidden.
    pm_reset: int  # Flag: a repair restarts its age-based PM clock.
    pm_trade: int  # Counted from 1, or 0 for the general crews.
    call_out: int  # The working ticks that come before its present repair, if a trade does that.
    hidden_speed: float  # `speed` for its hidden modes.
    initial_age: float  # Ticks.


class Mode(NamedTuple):
    """One way in which one unit fails."""

    unit: int
    repair_column: int  # Counts its repairs, in any unit, at present value.
    repairable: int  # Flag.
    delayed: int  # Flag: a delay comes before each repair.
    trade: int  # Counted from 1, or 0 for the general crews.
    spare: int  # Counted from 1, or 0 for none.
    hidden: int  # Flag.
    shock: int  # The common cause that strikes it, or -1.
    has_hazard: int  # Flag: its failure can be forced.
    lasts: int  # Flag: it stops its unit for far longer than is usual in its zone.
    age: float  # Its virtual age, in ticks.
    life: float  # The age at which it will fail.
    kept_by_repair: float  # The share of its age that a repair leaves.
    gravity: float  # How much probes favour it, for the time that it stops its unit.
    thrift: float  # Up to 1: how much fewer branches it gets, for the work that they take.
    pace: float  # The fewest branches that it gets in a mission, while another failure lasts.


class Node(NamedTuple):
    """A block or a gate. The node that has a zone's number keeps that zone's marks."""

    margin: int  # Working units, or inputs that are up, less `need`.
    down: int  # Flag. Only the extended loop keeps it: see `rules/system.py`.
    blamed: int  # Flag: it is down, and reaches the top through down gates.
    size: int  # Its units or inputs.
    need: int
    first: int  # A block's first unit, or the place of a gate's first input in `links`.
    wanted: int  # How many of a block's units should run.
    running: int  # How many do.
    starting: int  # Those of them that do not deliver yet.
    called: int  # Flag: it is no backup, or what it backs up is down.
    buffer: int  # The one that a gate is, counted from 1, or 0.
    on_standby: int  # Flag: a restored unit waits to be started.
    pending: int  # Flag: it is in the table `pending`.
    first_parent: int  # The place in `links` of the first gate that it feeds.
    last_parent: int  # The place after the last.
    marked: int  # Units of the zone that carry a mark.
    usually_marked: int  # With more than so many, the zone is on an excursion.
    first_lives: int  # Units of the zone with age-based PM that are in their first life.
    first_pms: int  # Those of them whose PM is under way or at hand.
    own_first_lives: int  # The same two for a block's own units.
    own_first_pms: int
    next_look: int  # The tick until which its notes on PM hold, unless a unit changes.
    in_pm: int  # A block's units that are in PM.
    pm_due: int  # Those whose PM is at hand.
    needed_for_demand: int  # With fewer units it falls short, if that is rare. Otherwise 0.
    time_runs_out: int  # Flag: its repairs hardly vary, or last until the mission's end.
    uncounted: int  # Flag: its downtime belongs to another history or probe.
    blame_from: float  # `state.blame` when it last settled up.
    output: float  # What it delivers, at most the demand for a block.
    dormancy: float  # The speed at which a waiting unit ages.
    start_failure: float  # The chance that a start fails.
    rate: float  # Roughly one unit's stops for each tick. This and the rest steer probes.
    shock_rate: float  # For each tick.
    window: float  # The mean ticks for which a failure stops a unit.
    pm_window: float  # PM's length as a share of that, at most 1.
    longest_window: float  # The longest `window` of a repaired block in its zone.
    nearness: float  # How much the PM at hand counts, up to 1.
    risk: float  # Roughly the chance that it goes down soon.
    replay_chance: float  # The chance that a history's replay is of this zone.
    replay_survival: float  # The chance with which a unit then lasts until its first PM.


class Duty(NamedTuple):
    """A block's settings that only the extended loop reads."""

    start_time: int  # Ticks.
    to_demand: int  # Flag: it starts units until their capacity meets the demand.
    is_backup: int  # Flag.
    first_test: int  # Its tick, or NEVER.
    staggered: int  # Flag: its units are tested in turn.
    test_column: int  # Counts the units tested, at present value.
    coverage: float  # The chance that a test can find a hidden failure.


class Backup(NamedTuple):
    block: int
    caller: int  # The node that it backs up.


class Shutdown(NamedTuple):
    first: int  # Ticks.
    interval: int  # Ticks.
    column: int  # Counts it at present value.
    kept: float  # The share of each age that it leaves.


class Buffer(NamedTuple):
    node: int  # Its gate.
    holding: int  # Flag: it holds something.
    since: int  # The tick at which `level` was last brought up to date.
    by_failure: int  # Flag: PM is not what stopped its input.
    holds: float  # Ticks of its rated flow, when full.
    level: float  # Ticks of its rated flow.
    speed: float  # At which the level rises.
    refill: float  # That speed while its input delivers in full.
    rated: float  # Its rated flow, in the study's unit of capacity.


class Trade(NamedTuple):
    crews: int
    free_crews: int
    column: int  # The first of its own, or 0 for none.
    calls_out: int  # Flag.
    stream: int  # Of its call-outs.
    shift: int  # The ticks of one, or 0 if it works round the clock. The rest are then unused.
    day: int  # The ticks of a day.
    days: int  # How many of a week have a shift.
    lead: int  # Ticks from the first shift of the week before to the mission's start.
    slot: int  # In the agenda, for its next shift.


class Spare(NamedTuple):
    stock: int
    on_hand: int
    on_order: int
    first_order: int  # Where its stretch of `orders` starts.
    stream: int  # Of its lead times.
    column: int  # The first of its own.


class Law(NamedTuple):
    """A stream of random times: offset + scale x a standard variate of the family."""

    family: int
    table: int  # Where its quantiles, or an empirical law's values, start.
    length: int  # How many values an empirical law has.
    key: int  # The stream's address.
    struck: int  # The first mode that a shock strikes.
    ahead: int  # The basic loop's next time, drawn early.
    cap: int  # Ticks. As a control, a time counts for no more than this.
    centre: int  # The mean of what it counts for.
    excess: int  # This history's sum of that less its mean.
    offset: float  # Ticks.
    scale: float  # Ticks.
    shape: float


class Point(NamedTuple):
    """A time on the curves. The first fields are sums over histories, and of their squares."""

    tick: int
    down: float  # Whether the system is down at this tick.
    down_square: float
    failed: float  # Whether it has failed before this tick.
    failed_square: float
    downtime: float  # Ticks of downtime up to this one.
    downtime_square: float
    downtime_step: float  # Not yet summed: downtime that counts here and at every later point.
    square_step: float  # Likewise for its square.
    failed_step: float  # Likewise for first failures.
    covered: float  # Not yet summed: outages that cover this tick.
    partial: float  # Their ticks up to this one.


class Suspect(NamedTuple):
    """A block or a gate, as a shortfall is traced down to it."""

    hindered: int  # Flag: a stopped unit is why it lacks some of its rated flow.
    rated: float  # What it delivers with every unit running, at most the demand.
    design_share: float  # A block's share of what the plant lacks with nothing stopped.
    lost: float  # Ticks of the whole demand that have reached it, and are not yet passed on.


class Period(NamedTuple):
    """A stretch of the mission, summed over the histories of a batch."""

    down: float  # Ticks.
    lost: float  # Ticks of the whole demand.


class Mission(NamedTuple):
    """One history's own figures, in ticks."""

    downtime: float
    lost: float
    first_failure: float  # The mission's end, if the system never failed.


class Column(NamedTuple):
    """One figure, summed over the histories of a call."""

    first: float  # Its value in the first history. The sums are of differences from that.
    total: float
    square: float
    largest: float


class Controlled(NamedTuple):
    """A stream that feeds a control variate."""

    stream: int
    control: int


class Sampler(NamedTuple):
    """What importance sampling keeps from one probe to the next."""

    counter: int  # Its own stream of random numbers.
    histories: int  # Played in this call.
    waiting: int  # Branches on the stack.
    paths: int  # Branches that this probe has had.
    favour: float  # How many times more densely than usual probes start where this one did.
    resting_risk: float  # While every unit works.
    exposure: float  # The raised risk so far, integrated over missions.
    shortfall_weight: float  # What a shortfall counts for beside an outage.


class Source(NamedTuple):
    """A mode or a shock, as it was last weighed for a spell."""

    hazard: float  # What it gathers in the spell.
    chance: float  # That it fails in the spell. For a probe's first failure, the hazard.
    risk: float  # Once it has failed.
    score: float  # In proportion to how often it should be picked.
    even: float  # The same for the share of the picks that ignores the scores.


def _dtype(record: type) -> np.dtype:
    codes = {int: "i8", float: "f8"}
    return np.dtype([(n, codes[kind]) for n, kind in record.__annotations__.items()], align=True)


PLAN = _dtype(Plan)
STATE = _dtype(State)
UNIT = _dtype(Unit)
MODE = _dtype(Mode)
NODE = _dtype(Node)
DUTY = _dtype(Duty)
BUFFER = _dtype(Buffer)
SHUTDOWN = _dtype(Shutdown)
LAW = _dtype(Law)
POINT = _dtype(Point)
COLUMN = _dtype(Column)
SUSPECT = _dtype(Suspect)
MISSION = _dtype(Mission)

# In this order in memory, after their offsets. "state" to "pending" are a history's whole state,
# which probes save and restore.
TABLES: dict[str, Any] = {
    "plan": PLAN,
    "state": STATE,
    "units": UNIT,
    "modes": MODE,
    "nodes": NODE,  # The blocks, the gates that call backups, then the others. The last is the top.
    "counts": np.int64,  # Each block's stopped units, by state.
    "agenda": np.int64,  # A tournament tree of events.
    "counters": np.int64,  # Each stream's place in its random numbers.
    "buffers": BUFFER,  # Each comes after those in its input.
    "trades": _dtype(Trade),
    "spares": _dtype(Spare),
    "orders": np.int64,  # The ticks at which parts on order will arrive.
    "pending": np.int64,  # Blocks in which a unit changed at this instant.
    "laws": LAW,  # Each mode's, by purpose, then those of shocks, shutdowns, trades and spares.
    "duties": DUTY,  # One for each block.
    "backups": _dtype(Backup),  # Each comes before those that back it up.
    "shutdowns": SHUTDOWN,
    "links": np.int64,  # The gates' inputs, then each node's parents.
    "stack": np.int64,  # Room to walk the gates.
    "row": np.float64,  # This history's figures.
    "columns": COLUMN,
    "products": np.float64,  # Sums of products of the paired columns: a lower triangle.
    "controlled": _dtype(Controlled),
    "controls": np.float64,  # The number 1, then this history's controls.
    # For each fold, a row for each entry of `controls`: the sums of its products with each entry,
    # and with each column. A last row holds the sums of the columns' squares.
    "folds": np.float64,
    "causes": np.float64,  # Ticks of downtime by block and cause.
    "points": POINT,
    "buckets": np.int64,  # For each equal slice of the mission, its first point.
    "sample": MISSION,
    "accounts": np.int64,  # That of each block, then of each unit, then of each mode.
    "suspects": SUSPECT,  # One for each node.
    "losses": np.float64,  # Ticks of the whole demand, by batch, account and cause.
    "period_ends": np.int64,  # Ticks. The last is NEVER.
    "period_buckets": np.int64,  # For each equal slice of the mission, its first period.
    "periods": _dtype(Period),  # By period and batch.
    "trace": np.int64,  # A count of rows, then the rows: see `trace.py`.
    "sampler": _dtype(Sampler),
    "sources": _dtype(Source),  # The modes, then the shocks.
    "arrivals": np.float64,  # The weight that has reached each level of each zone.
    "probes_sent": np.float64,  # To each zone, each divided by its favour.
    "scratch": np.float64,  # Room to combine risks through a gate.
    "saved": np.int64,  # Copies of the state.
}
