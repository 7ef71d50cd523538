"""One simulated mission, an instant at a time."""

from redalloc.evaluate.kernel.layout import (
    AGE_PM_DUE,
    BATCHES,
    BUFFER_TURNS,
    CALENDAR_PM_DUE,
    DELIVERY,
    FAILURE,
    FINISH,
    LIFE,
    MAX_EVENTS,
    NEVER,
    PM_TIME,
    PURPOSES,
    QUEUES_OF_A_TRADE,
    READY,
    REPAIR_TIME,
    RUNNING,
    SHIFT_STARTS,
    SHOCK,
    SHUTDOWN_DUE,
    SHUTDOWN_ENDS,
    STANDBY,
    STATES,
    TEST_DUE,
    Sim,
)
from redalloc.evaluate.kernel.rules.ageing import renew, set_paused, working_event
from redalloc.evaluate.kernel.rules.backups import answer_calls
from redalloc.evaluate.kernel.rules.buffers import begin_buffers, buffer_turns, update_buffers
from redalloc.evaluate.kernel.rules.crews import assign_crews, has_work_to_assign
from redalloc.evaluate.kernel.rules.failures import life_or_delay_ends
from redalloc.evaluate.kernel.rules.pm import age_pm_due, begin_calendar, calendar_pm_due
from redalloc.evaluate.kernel.rules.production import (
    begin_production,
    update_block_output,
    update_shortfall,
)
from redalloc.evaluate.kernel.rules.proof_tests import begin_tests, proof_test_due
from redalloc.evaluate.kernel.rules.repairs import finish_job
from redalloc.evaluate.kernel.rules.shocks import begin_shocks, next_shock, strike
from redalloc.evaluate.kernel.rules.shutdowns import (
    begin_shutdowns,
    end_slot,
    shutdown_due,
    shutdown_ends,
)
from redalloc.evaluate.kernel.rules.spares import begin_spares, deliver
from redalloc.evaluate.kernel.rules.standby import become_ready, is_short_of_units, start_standby
from redalloc.evaluate.kernel.rules.trades import begin_trades
from redalloc.evaluate.kernel.runtime.agenda import (
    event,
    next_index,
    next_kind,
    next_tick,
    order_agenda,
    schedule,
    schedule_first,
)
from redalloc.evaluate.kernel.runtime.compiling import called, extension, inlined
from redalloc.evaluate.kernel.runtime.variates import draw, mix, wrapped_sum


@inlined
def _address_streams(sim: Sim, luck: int) -> None:
    plan = sim.plan[0]
    if sim.full:
        for stream in range(plan.streams):
            sim.counters[stream] = wrapped_sum(sim.laws[stream].key, luck)
        return
    for index in range(plan.units):
        _prime(sim, index * PURPOSES + LIFE, luck)
        _prime(sim, index * PURPOSES + REPAIR_TIME, luck)
        if sim.units[index].interval < NEVER:
            _prime(sim, index * PURPOSES + PM_TIME, luck)


@inlined
def _prime(sim: Sim, stream: int, luck: int) -> None:
    sim.counters[stream] = wrapped_sum(sim.laws[stream].key, luck)
    draw(sim, stream)
    sim.laws[stream].excess = 0


@inlined
def history_luck(sim: Sim, history: int) -> int:
    return mix(wrapped_sum(sim.plan[0].seed, mix(history)))


@inlined
def begin(sim: Sim, history: int) -> None:
    """Make every unit new and working, at time 0."""
    state = sim.state[0]
    plan = sim.plan[0]
    state.now = state.queued = state.events = state.culprits = 0
    state.down = state.was_down = state.failed = state.paused = 0
    state.free_crews = plan.crews
    state.blame = 0.0
    state.batch = history % BATCHES
    if sim.full:
        state.pending = state.stopped = state.marked = state.first_source = 0
        state.replaying = state.zone = 0
        state.weight = state.share = state.path_weight = 1.0
        state.mode_sources = plan.modes
    _address_streams(sim, history_luck(sim, history))
    for anchor in range(
        plan.units, plan.units + (plan.queues if sim.extended else QUEUES_OF_A_TRADE)
    ):
        sim.units[anchor].next = sim.units[anchor].previous = anchor
    for index in range(plan.nodes if sim.full else plan.blocks):
        node = sim.nodes[index]
        node.margin = node.size - node.need
        node.blamed = node.pending = node.marked = node.uncounted = 0
        if sim.extended:
            node.down = node.starting = 0
    for index in range(plan.blocks):
        _begin_block(sim, index)
    if sim.extended:
        _begin_extended_rules(sim)
    if sim.full:
        _begin_optional_rules(sim)
    order_agenda(sim)


@inlined
def _begin_block(sim: Sim, node: int) -> None:
    block = sim.nodes[node]
    block.running = block.wanted
    if sim.extended:
        block.called = not sim.duties[node].is_backup
        block.running *= block.called
    for state in range(STATES if sim.plan[0].causes else 0):
        sim.counts[node * STATES + state] = 0
    for index in range(block.first, block.first + block.size):
        unit = sim.units[index]
        unit.state = RUNNING if index - block.first < block.running else STANDBY
        unit.in_queue = unit.mark = 0
        if sim.extended:
            for mode in range(unit.first_mode, unit.end_mode):
                sim.modes[mode].age = unit.initial_age
        renew(sim, index, 1.0 if sim.extended else 0.0)
        schedule_first(sim, index, working_event(sim, index))


@called
def _begin_optional_rules(sim: Sim) -> None:
    begin_shocks(sim)
    begin_calendar(sim)
    begin_production(sim)


@extension
def _begin_extended_rules(sim: Sim) -> None:
    sim.state[0].shutdown = 0
    sim.state[0].shutdown_at = -1
    begin_tests(sim)
    begin_shutdowns(sim)
    begin_buffers(sim)
    begin_trades(sim)
    begin_spares(sim)


@inlined
def play_instant(sim: Sim) -> None:
    """Finish jobs, apply failures, queue PM, start standby units, then assign crews.

    Work that takes no time, or PM that calls on a standby unit, sends it round again.
    """
    state = sim.state[0]
    plan = sim.plan[0]
    while True:
        while next_tick(sim) == state.now and state.events < MAX_EVENTS:
            play_event(sim)
        if sim.full and state.pending:
            _review_blocks(sim)
            if next_tick(sim) == state.now and state.events < MAX_EVENTS:
                continue
        if has_work_to_assign(sim):
            assign_crews(sim)
        if sim.full and state.pending:
            continue
        if sim.full and plan.pauses and state.down != state.paused and next_tick(sim) > state.now:
            set_paused(sim, state.down)
        if next_tick(sim) > state.now or state.events >= MAX_EVENTS:
            break
    if sim.full and state.output_changed:
        state.output_changed = 0
        if plan.demand > 0:
            update_shortfall(sim)
        if sim.extended and plan.buffers:
            update_buffers(sim)


@inlined
def play_event(sim: Sim) -> None:
    """Play the next event. Each kind returns the one that follows it in its slot."""
    kind = next_kind(sim)
    index = next_index(sim)
    slot = index
    sim.state[0].events += 1
    if kind == FINISH:
        following = finish_job(sim, index)
    elif kind == FAILURE:
        following = life_or_delay_ends(sim, index)
    elif kind == AGE_PM_DUE or not sim.full:
        following = age_pm_due(sim, index)
    elif kind == SHOCK:
        strike(sim, index)
        slot += sim.plan[0].shock_slots
        following = next_shock(sim, index)
    elif kind == CALENDAR_PM_DUE:
        slot += sim.plan[0].calendar_slots
        following = calendar_pm_due(sim, index)
    else:
        if not _play_extended_event(sim, kind, index):
            # A kind that nothing plays ends the run with an error.
            sim.state[0].events = MAX_EVENTS
        return
    schedule(sim, slot, following)


@extension
def _play_extended_event(sim: Sim, kind: int, index: int) -> int:
    """Play it and fill its slot. Return whether its kind is known."""
    plan = sim.plan[0]
    if kind == TEST_DUE:
        schedule(sim, plan.test_slots + sim.units[index].block, proof_test_due(sim, index))
    elif kind == READY:
        schedule(sim, index, become_ready(sim, index))
    elif kind == BUFFER_TURNS:
        schedule(sim, plan.buffer_slots + index, buffer_turns(sim, index))
    elif kind == DELIVERY:
        schedule(sim, plan.spare_slots + index, deliver(sim, index))
    elif kind == SHIFT_STARTS:
        schedule(sim, sim.trades[index - 1].slot, event(NEVER, SHIFT_STARTS, index))
    elif kind == SHUTDOWN_DUE:
        schedule(sim, plan.shutdown_slots + index, shutdown_due(sim, index))
    elif kind == SHUTDOWN_ENDS:
        schedule(sim, end_slot(sim), shutdown_ends(sim, index))
    else:
        return 0
    return 1


@inlined
def _review_blocks(sim: Sim) -> None:
    """Start standby units and work out the output, in the blocks where a unit has changed."""
    state = sim.state[0]
    for place in range(state.pending):
        node = sim.pending[place]
        block = sim.nodes[node]
        is_held = sim.extended and (state.shutdown != 0 or sim.duties[node].is_backup != 0)
        if block.on_standby and not is_held and is_short_of_units(sim, node):
            start_standby(sim, node)
        if sim.plan[0].demand > 0:
            update_block_output(sim, node)
        block.pending = 0
    state.pending = 0
    if sim.extended and sim.plan[0].backups and not state.shutdown:
        answer_calls(sim)
