"""Warnings about what is legal but probably wrong, or where the model will mislead."""

import functools
import math
from collections.abc import Iterator

from redalloc.files.problems import listed, shown
from redalloc.files.study.hidden_cautions import hidden_cautions
from redalloc.files.study.pm_cautions import pm_cautions
from redalloc.files.study.resource_cautions import free_decisions, resource_cautions
from redalloc.files.study.shutdowns import shutdown_cautions
from redalloc.files.study.spec import StudySpec
from redalloc.files.study.standby_cautions import standby_cautions
from redalloc.files.study.train_cautions import train_cautions
from redalloc.files.study.usage import (
    UsedMode,
    bought_names,
    can_be_staffed,
    has_idle_general_crews,
    modes_in,
    with_parts,
)
from redalloc.model.errors import Key
from redalloc.model.study import Study, attribute_names
from redalloc.model.time_units import describe_duration
from redalloc.model.trains import unit_capacity, unit_modes

Cautions = Iterator[tuple[Key, str]]

_NEEDS_REPAIR = {"availability", "unavailability", "production", "time_short"}


def cautions(study: Study) -> Cautions:
    names = bought_names(study)
    modes = modes_in(study, names)
    goals = {*study.objectives, *(limit.name for limit in study.limits)}
    yield from _about_attributes(study, names, goals)
    yield from _about_capacity(study, names)
    yield from standby_cautions(study)
    yield from train_cautions(study)
    yield from hidden_cautions(study)
    yield from shutdown_cautions(study)
    yield from _about_costs(study, names, goals)
    yield from resource_cautions(study, modes, goals)
    modes = [mode for mode in modes if can_be_staffed(study, mode.keys.trade)]
    for mode in modes:
        yield from _about_durations(study, mode)
    yield from _about_pm_durations(study, names)
    if goals.difference(attribute_names(study)) & _NEEDS_REPAIR:
        yield from _about_missing_repairs(study, modes)
    yield from _about_instant_repairs(study, modes)
    yield from pm_cautions(study)


def raised_counts(spec: StudySpec) -> Cautions:
    """Warn of each `count.min` below `need`, which the study itself no longer shows."""
    raised = [
        name
        for name, block in spec.blocks.items()
        if block.count and block.count.min is not None and block.count.min < block.need
    ]
    if raised:
        yield (
            ("blocks", raised[0], "count", "min"),
            f'"min" is below "need" in {listed(raised)}, and was raised to it. The search never '
            'leaves a block out, or buys fewer units than it needs. Raise "min", or lower "need".',
        )


def has_costs(study: Study, names: list[str]) -> bool:
    prices = [
        *(part.price for part in with_parts(study, names)),
        *(study.components[name].pm_cost for name in names),
        *(mode.keys.repair_cost for mode in modes_in(study, names)),
        *(block.test.cost for block in study.blocks if block.test),
        *(shutdown.cost for shutdown in study.shutdowns.values()),
        *(buffer.price for buffer in study.buffers.values()),
        *(spare.price or spare.holding_cost for spare in study.spares.values()),
        *(trade.cost for trade in study.trades.values()),
    ]
    return any([*prices, study.costs.crew, study.costs.downtime])


def _about_durations(study: Study, mode: UsedMode) -> Cautions:
    for what, law in {"repair": mode.keys.repair, "delay": mode.keys.delay}.items():
        if law and law.mean > mode.life.mean:
            yield mode.key, _outlasts_life(study, what, law.mean, mode.life.mean)


def _about_pm_durations(study: Study, names: list[str]) -> Cautions:
    for name in names:
        law = study.components[name].pm_duration
        if law and can_be_staffed(study, study.components[name].trade):
            life = min(mode.life.mean for mode in modes_in(study, [name]))
            if law.mean > life:
                yield ("components", name), _outlasts_life(study, "PM", law.mean, life)


def _outlasts_life(study: Study, what: str, time: float, life: float) -> str:
    unit = study.time_unit
    return (
        f"the mean {what}, {describe_duration(time, unit)}, is longer than the mean life, "
        f"{describe_duration(life, unit)}. A bare number is in {unit}s: check the units."
    )


def _about_missing_repairs(study: Study, modes: list[UsedMode]) -> Cautions:
    started = (b for b in study.blocks if b.standby and b.standby.start_failure)
    names_started = {name for block in started for name in block.components}
    # A failure to start is one of the unit's first mode, even if that has no other.
    failing_starts = {unit_modes(study.components, name)[0].source for name in names_started}
    unrepaired = [
        mode
        for mode in modes
        if mode.keys.repair is None and (mode.life.mean < math.inf or mode.source in failing_starts)
    ]
    if unrepaired:
        names = listed((mode.source for mode in unrepaired), "or")
        advice = 'set "crews: 0" for a study without repair'
        if study.trades or any(mode.keys.trade for mode in unrepaired):
            advice = 'name a trade that has "crews: 0" if that is meant'
        yield (
            unrepaired[0].key,
            f'with no "repair" or "mttr", a failed {names} is never repaired. '
            f"Add one, or {advice}.",
        )


def _is_instant(study: Study, mode: UsedMode) -> bool:
    """A hidden failure lasts until it is found, however short its repair."""
    keys = mode.keys
    if keys.repair is None or keys.hidden or mode.life.mean == math.inf:
        return False
    times = [keys.repair, keys.delay]
    if keys.trade and keys.trade in study.trades:
        times.append(study.trades[keys.trade].call_out)
    if keys.spare and study.spares[keys.spare].stock == (0, 0):
        times.append(study.spares[keys.spare].lead_time)
    return not any(time.mean for time in times if time)


def _about_instant_repairs(study: Study, modes: list[UsedMode]) -> Cautions:
    instant = [mode for mode in modes if _is_instant(study, mode)]
    if instant:
        yield (
            instant[0].key,
            f"the repair of {listed(mode.source for mode in instant)} takes no time. An outage of "
            "no length is not counted, so reliability and the number of outages miss these "
            "failures. "
            "Give a repair time above 0, however short.",
        )


def _about_costs(study: Study, names: list[str], goals: set[str]) -> Cautions:
    if study.crews is None and study.costs.crew and not has_idle_general_crews(study):
        cause = "unlimited crews are priced as one crew for each unit."
        yield ("costs", "crew"), f'{cause} Set "crews" to pay for fewer.'
    if not (goals & {"cost", "acquisition"} and _is_open(study)):
        return
    if has_costs(study, names):
        yield from free_decisions(study, goals)
    else:
        cause = "the study has no costs at all, so every design costs 0."
        yield ("objectives",), f'{cause} Give the components a "price", or add "costs".'


def _is_open(study: Study) -> bool:
    choices = [
        *(block.pm.intervals for block in study.blocks),
        *(block.test.intervals for block in study.blocks if block.test),
        *(block.components for block in study.blocks if block.units is None),
        *(shutdown.intervals for shutdown in study.shutdowns.values()),
        *(buffer.holds for buffer in study.buffers.values()),
    ]
    spans = [
        study.crews or (0, 0),
        *((block.min_count, block.max_count) for block in study.blocks),
        *(spare.stock for spare in study.spares.values()),
        *(trade.crews or (0, 0) for trade in study.trades.values()),
    ]
    return any(len(each) > 1 for each in choices) or any(low < high for low, high in spans)


def _about_attributes(study: Study, names: list[str], goals: set[str]) -> Cautions:
    """A train may give an attribute for the whole of it, or leave that to its parts."""

    @functools.cache
    def without(name: str, attribute: str) -> tuple[str, ...]:
        component = study.components[name]
        if attribute in dict(component.attributes):
            return ()
        parts = [part for part, _ in component.parts]
        found = dict.fromkeys(each for part in parts for each in without(part, attribute))
        return tuple(found) if parts else (name,)

    for attribute in filter(goals.__contains__, attribute_names(study)):
        if lacking := [*dict.fromkeys(x for name in names for x in without(name, attribute))]:
            cause = f"{shown(attribute)} is not given for {listed(lacking)}, and counts as 0."
            yield ("components", lacking[0]), f"{cause} Add it, even if it is 0."


def _about_capacity(study: Study, names: list[str]) -> Cautions:
    if study.demand is None:
        return
    unlimited = {name for name in names if unit_capacity(study.components, name) is None}
    if len(unlimited) == len(names):
        cause = 'no component has a "capacity", so production equals availability.'
        yield ("demand",), f"{cause} Add capacities, or remove the demand."
    for block in study.blocks:
        lacking = [name for name in block.components if name in unlimited]
        if 0 < len(lacking) < len(block.components):
            cause = f'with no "capacity", {listed(lacking, "or")} delivers any amount. Add one.'
            yield ("blocks", block.name), cause
