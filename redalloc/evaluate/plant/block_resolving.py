"""From a block whose decisions are settled to its physics, less whatever cannot act."""

import itertools
import math
from typing import Any

from redalloc.model.blocks import Block
from redalloc.model.components import OTHERS
from redalloc.model.costs import bought
from redalloc.model.logic import Logic
from redalloc.model.plant import (
    Equipment,
    FailureMode,
    PlantBlock,
    Pm,
    ProofTest,
    Spare,
    Standby,
    Structure,
    Trade,
)
from redalloc.model.study import Study
from redalloc.model.trains import UnitMode, pm_time, unit_capacity, unit_modes

# Three units of 0.1 meet a demand of 0.3, whatever their floats add up to.
_ROUNDING = 1e-12


def resolve_block(study: Study, block: Block, has_crews: bool) -> PlantBlock:
    size = sum(count for _, count in bought(block))
    trades = [study.components[name].trade for name, _ in bought(block)]
    is_served = any(_is_staffed(study, trade, has_crews) for trade in trades)
    pm = _pm(block, size, study.mission) if is_served else None
    standby = _standby(study, block)
    # In a block with `standby`, only a unit that waits can fail unseen.
    can_hide = block.standby is None or standby is not None
    equipment = tuple(
        _equipment(study, block, name, count, pm, has_crews, can_hide)
        for name, count in bought(block)
    )
    test = _test(block, size, study.mission)
    return PlantBlock(block.name, block.need, standby, pm, equipment, test)


def structure_of(logic: Logic) -> Structure:
    return Structure(tuple((gate.need, gate.inputs) for gate in logic.gates))


def _equipment(
    study: Study,
    block: Block,
    name: str,
    count: int,
    pm: Pm | None,
    has_crews: bool,
    can_hide: bool,
) -> Equipment:
    component = study.components[name]
    first, *further = (
        _mode_fields(study, mode, has_crews, can_hide)
        for mode in unit_modes(study.components, name)
    )
    acting: dict[str, Any] = {}
    is_served = _is_staffed(study, component.trade, has_crews)
    if is_served:
        acting["pm_duration"] = pm_time(study.components, name)
    if pm and is_served:
        acting["pm_restoration"] = component.pm_restoration
        acting["pm_by_others"] = component.trade == OTHERS
        acting["pm_trade"] = _trade(study, component.trade)
    if pm and pm.clock == "age":
        asked = block.pm.reset_by_repair
        acting["pm_reset_by_repair"] = not further if asked is None else asked
    if study.demand:
        acting["capacity"] = unit_capacity(study.components, name)
    return Equipment(
        component=name,
        count=count,
        further_modes=tuple(FailureMode(**fields) for fields in further),
        initial_age=component.initial_age,
        **first,
        **acting,
    )


def _is_staffed(study: Study, trade: str | None, has_crews: bool) -> bool:
    if trade is None:
        return has_crews
    return trade == OTHERS or study.trades[trade].crews != (0, 0)


def _trade(study: Study, name: str | None) -> Trade | None:
    if name is None or name == OTHERS:
        return None
    asked = study.trades[name]
    return Trade(
        name,
        asked.crews[0] if asked.crews else None,
        asked.call_out if asked.call_out and asked.call_out.mean else None,
        asked.hours if asked.hours and asked.hours.share < 1 else None,
    )


def _spare(study: Study, name: str | None) -> Spare | None:
    if name is None:
        return None
    asked = study.spares[name]
    return Spare(name, asked.stock[0], asked.lead_time)


def _mode_fields(study: Study, mode: UnitMode, has_crews: bool, can_hide: bool) -> dict[str, Any]:
    keys = mode.keys
    acting: dict[str, Any] = {"life": mode.life, "hidden": keys.hidden and can_hide}
    if len(mode.path) > 1:
        acting["part"] = mode.component
        acting["name"] = mode.name
        acting["within"] = mode.path[1 : -2 if mode.name else -1]
        acting["copy"] = mode.copy
    if keys.repair and _is_staffed(study, keys.trade, has_crews):
        acting["repair"] = keys.repair
        # A delay of no length would lose the unit its turn for the stock within an instant.
        acting["delay"] = None if keys.spare and keys.delay and not keys.delay.mean else keys.delay
        acting["repair_restoration"] = keys.repair_restoration
        acting["repaired_by_others"] = keys.trade == OTHERS
        acting["trade"] = _trade(study, keys.trade)
        acting["spare"] = _spare(study, keys.spare)
    if keys.beta_factor:
        acting["beta_factor"] = keys.beta_factor
        acting["beta_scope"] = keys.beta_scope
    return acting


def _standby(study: Study, block: Block) -> Standby | None:
    """Return None if no unit ever waits, and starting one cannot go wrong or take time."""
    asked = block.standby
    if asked is None:
        return None
    capacities = [
        unit_capacity(study.components, name) for name, n in bought(block) for _ in range(n)
    ]
    running = max(asked.running, block.need)
    if asked.to_demand and study.demand:
        running = max(running, _units_to_meet(study.demand, capacities))
    running = min(running, len(capacities))
    # Where all capacities are equal, the demand always takes the same number of units.
    to_demand = asked.to_demand and len(set(capacities)) > 1
    can_wait = running < len(capacities) or to_demand or asked.backs_up
    if not (can_wait or asked.start_failure or asked.start_time):
        return None
    return Standby(
        running,
        asked.dormancy,
        asked.start_failure,
        to_demand,
        asked.start_time,
        structure_of(asked.backs_up) if asked.backs_up else None,
    )


def _units_to_meet(demand: float, capacities: list[float | None]) -> int:
    totals = itertools.accumulate(math.inf if each is None else each for each in capacities)
    return 1 + sum(total < demand * (1 - _ROUNDING) for total in totals)


def _pm(block: Block, size: int, mission: float) -> Pm | None:
    """Return None if no PM falls due within the mission."""
    asked = block.pm
    (interval,) = asked.intervals
    if interval is None:
        return None
    by_calendar = asked.clock == "calendar"
    first = asked.first if by_calendar else None
    pm = Pm(interval, asked.clock, by_calendar and asked.stagger, asked.only_if_redundant, first)
    return pm if pm.first_due(0, size) < mission else None


def _test(block: Block, size: int, mission: float) -> ProofTest | None:
    """Return None if no test falls due within the mission."""
    if block.test is None:
        return None
    (interval,) = block.test.intervals
    if interval is None:
        return None
    test = ProofTest(interval, block.test.stagger, block.test.coverage)
    return test if test.first_due(0, size) < mission else None
