"""Warnings about spares, trades, and the work that trades leave to the general crews.

Only the warning that nothing uses a spare or a trade has that name's own key.
"""

from collections.abc import Iterator

from redalloc.files.problems import listed
from redalloc.files.study.usage import UsedMode, Work, work_by_trade
from redalloc.model.components import Mode
from redalloc.model.errors import Key
from redalloc.model.study import Study
from redalloc.model.time_units import describe_duration

Cautions = Iterator[tuple[Key, str]]


def resource_cautions(study: Study, modes: list[UsedMode], goals: set[str]) -> Cautions:
    if study.spares:
        yield from _about_unused_spares(study, modes)
        yield from _about_spares_without_repair(modes)
        yield from _about_lead_times(study)
    if study.spares and "cost" in goals:
        yield from _about_free_parts(study, modes)
    if study.trades:
        work = work_by_trade(study)
        yield from _about_trades(study, modes, work)
        yield from _about_call_outs(study, work)
        yield from _about_general_crews(study, work)


def free_decisions(study: Study, goals: set[str]) -> Cautions:
    """Warn of what the search may add at no cost. Call this for a study that has costs."""
    stocks = [
        name
        for name, spare in study.spares.items()
        if spare.stock[0] < spare.stock[1]
        if not (spare.price or (spare.holding_cost and "cost" in goals))
    ]
    if stocks:
        yield (
            ("spares", stocks[0], "price"),
            f"a stock of {listed(stocks)} costs nothing, so the search has no reason to keep it "
            'low. Add a "price", or fix the "stock".',
        )
    trades = [
        name
        for name, trade in study.trades.items()
        if trade.crews and trade.crews[0] < trade.crews[1] and not trade.cost
    ]
    if trades and "cost" in goals:
        yield (
            ("trades", trades[0], "cost"),
            f"a crew of {listed(trades)} costs nothing, so the search has no reason to keep them "
            'few. Add a "cost", or fix the "crews".',
        )


def _about_unused_spares(study: Study, modes: list[UsedMode]) -> Cautions:
    named = {mode.keys.spare for mode in modes}
    for name, spare in study.spares.items():
        if name not in named:
            is_paid = spare.stock[1] and (spare.price or spare.holding_cost)
            paid = ", though its stock is paid for" if is_paid else ""
            advice = 'Name it as the "spare" of a component or a mode, or remove it.'
            yield ("spares", name), f"no unit takes this spare{paid}. {advice}"


def _about_spares_without_repair(modes: list[UsedMode]) -> Cautions:
    def names_a_spare(mode: UsedMode) -> bool:
        is_inherited = isinstance(mode.keys, Mode) and "spare" in mode.keys.inherited
        return bool(mode.keys.spare) and not is_inherited

    if idle := [mode for mode in modes if mode.keys.repair is None and names_a_spare(mode)]:
        yield (
            (*idle[0].key, "spare"),
            f'with no "repair" or "mttr", {listed((mode.source for mode in idle), "or")} never '
            "takes a spare. Add the time that fitting it takes.",
        )


def _about_lead_times(study: Study) -> Cautions:
    late = [name for name, spare in study.spares.items() if spare.lead_time.mean >= study.mission]
    if late:
        yield (
            ("spares", late[0], "lead_time"),
            f"the mean lead time of {listed(late)} is no shorter than the mission, so a used part "
            "is seldom or never replaced. Unless that is meant, check the units.",
        )


def _about_free_parts(study: Study, modes: list[UsedMode]) -> Cautions:
    free = [
        mode
        for mode in modes
        if mode.keys.repair and not mode.keys.repair_cost
        if mode.keys.spare and study.spares[mode.keys.spare].price
    ]
    if free:
        yield (
            free[0].key,
            f"the parts that repairs of {listed(mode.source for mode in free)} use up cost "
            'nothing: a spare\'s "price" is paid only for the first stock. '
            'Put what a used part costs in "repair_cost".',
        )


def _about_trades(study: Study, modes: list[UsedMode], work: dict[str | None, Work]) -> Cautions:
    named = {mode.keys.trade for mode in modes}
    for name, trade in study.trades.items():
        if name not in work and name not in named:
            is_paid = trade.cost and trade.crews != (0, 0)
            paid = ", though its crews are paid" if is_paid and trade.crews else ""
            advice = 'Name it as the "trade" of a component or a mode, or remove it.'
            yield ("trades", name), f"no repair or PM goes to this trade{paid}. {advice}"
        elif name in work and trade.crews == (0, 0):
            yield (
                ("trades", name, "crews"),
                f"with no crews, nobody does {_work_words(work[name])}. "
                "Unless that is meant, give the trade a crew.",
            )
        elif trade.crews is None and trade.cost:
            yield (
                ("trades", name, "cost"),
                "unlimited crews are priced as one crew for each unit that they may work on. "
                'Set "crews" to pay for fewer, or put what a job costs in "repair_cost".',
            )


def _about_call_outs(study: Study, work: dict[str | None, Work]) -> Cautions:
    unit = study.time_unit
    for name, trade in study.trades.items():
        if not (trade.call_out and name in work and work[name].repairs):
            continue
        life = min(mode.life.mean for mode in work[name].repairs)
        if trade.call_out.mean > min(life, study.mission):
            what = "the mission" if study.mission < life else "the mean life of a mode it repairs"
            yield (
                ("trades", name, "call_out"),
                f"the mean call-out, {describe_duration(trade.call_out.mean, unit)}, is longer "
                f"than {what}. A bare number is in {unit}s: check the units.",
            )


def _about_general_crews(study: Study, work: dict[str | None, Work]) -> Cautions:
    general = work.get(None)
    if general is None:
        yield from _about_idle_general_crews(study)
    elif study.crews == (0, 0):
        yield (
            ("crews",),
            f"with no general crews, nobody does {_work_words(general)}. "
            'Unless that is meant, name a "trade" for it, or add a crew.',
        )
    elif study.crews is None and not general.repairs:
        yield (
            ("components", general.pms[0]),
            f"every repair names a trade, but {_work_words(general)} goes to the general crews, "
            'who are unlimited and work round the clock. Give the component a "trade" of its own.',
        )


def _about_idle_general_crews(study: Study) -> Cautions:
    cause = "every repair and PM names a trade, so the general crews have no work"
    if study.costs.crew and study.crews != (0, 0):
        advice = 'A trade\'s crews have their own "cost". Remove this, or set "crews: 0".'
        yield ("costs", "crew"), f"{cause}, and yet are paid. {advice}"
    elif study.crews and study.crews[1]:
        advice = 'Each trade has its own "crews". Remove this.'
        yield ("crews",), f"{cause}, and their number makes no difference. {advice}"


def _work_words(work: Work) -> str:
    jobs = {"the repair": [mode.source for mode in work.repairs], "the PM": work.pms}
    return " or ".join(f"{job} of {listed(names)}" for job, names in jobs.items() if names)
