"""The inputs of a design that a tornado can vary, and the part of the loss that each bears on."""

import dataclasses
import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from redalloc.files.results.simulation_document import LossJson
from redalloc.model.distributions import Distribution, unknown_family
from redalloc.model.plant import Equipment, FailureMode, Plant, PlantBlock
from redalloc.model.study import Study

Change = Callable[[Study, float], Study]

_OF_A_FAILURE = ("repair", "delay", "waiting", "unrepaired", "hidden", "spare")
_OF_THE_WORK = ("repair", "waiting")
# The loss is not split by these inputs, so each is guessed to bear on this part of its causes.
_GUESSED_PART = 0.5
_BOUNDED = ("fixed", "uniform", "triangular", "empirical")
_LARGEST_BETA = 0.99


class Loss(NamedTuple):
    """A share of the loss. The mode is its path, as `Equipment.path` gives it."""

    block: str | None
    mode: str | None
    cause: str
    share: float


def losses_in(loss: LossJson) -> list[Loss]:
    """Where only the blocks' shares are known, they have no mode."""
    if loss["items"]:
        return [Loss(x["block"], x["mode"], x["cause"], x["share"]["mean"]) for x in loss["items"]]
    return [
        Loss(each["block"], None, cause, share)
        for each in loss["ranking"]
        for cause, share in each["causes"].items()
    ]


class Input(NamedTuple):
    subject: str
    words: str
    # It returns the study with this input multiplied by a factor.
    change: Change
    # About what share of the loss it bears on.
    weight: float


class _Use(NamedTuple):
    block: PlantBlock
    group: Equipment
    mode: FailureMode


class _Shares:
    def __init__(self, losses: Sequence[Loss]) -> None:
        self._losses = losses
        self._by_mode: dict[tuple[str | None, str | None], list[Loss]] = defaultdict(list)
        for loss in losses:
            self._by_mode[loss.block, loss.mode].append(loss)

    def of_modes(self, uses: Sequence[_Use], causes: Collection[str]) -> float:
        places: dict[tuple[str, str | None], None]
        places = dict.fromkeys((block.name, group.path(mode)) for block, group, mode in uses)
        places |= dict.fromkeys((use.block.name, None) for use in uses)
        found = (loss for place in places for loss in self._by_mode[place])
        return sum(loss.share for loss in found if loss.cause in causes)

    def of_blocks(self, names: Collection[str | None] | None, causes: Collection[str]) -> float:
        return sum(
            loss.share
            for loss in self._losses
            if loss.cause in causes and (names is None or loss.block in names)
        )


def inputs_of(study: Study, plant: Plant, losses: Sequence[Loss]) -> list[Input]:
    """Return every input that acts in the plant, from that which bears on the most loss down."""
    shares = _Shares(losses)
    uses = [
        _Use(block, group, mode)
        for block in plant.blocks
        for group in block.equipment
        for mode in group.modes
    ]
    found = [
        *_of_modes(uses, shares),
        *_of_resources(plant, uses, shares),
        *_of_planned_work(study, plant, shares),
        *_of_standby(plant, shares),
    ]
    return sorted(found, key=lambda each: -each.weight)


def stretched(law: Distribution, factor: float) -> Distribution:
    """Return the distribution of a time that is `factor` times as long."""
    values = law.standard()
    match law.family:
        case "exponential":
            return Distribution.of("exponential", rate=values[0] / factor)
        case "lognormal":
            return Distribution.of(
                "lognormal", log_mean=values[0] + math.log(factor), log_sd=values[1]
            )
        case "empirical":
            return law.replace(
                values=tuple(value * factor for value in dict(law.parameters)["values"])
            )
        case "weibull" | "gamma" | "normal" | "uniform" | "triangular" | "fixed":
            times = {name: value for name, value in law.parameters if name != "shape"}
            return law.replace(**{name: value * factor for name, value in times.items()})
    raise unknown_family(law.family)


def _of_modes(uses: Sequence[_Use], shares: _Shares) -> Iterator[Input]:
    by_source: dict[str, list[_Use]] = defaultdict(list)
    for use in uses:
        by_source[use.group.source(use.mode)].append(use)
    for source, own in by_source.items():
        _, group, mode = own[0]
        change = partial(_change_mode, mode.part or group.component, mode.name)
        of_failures = shares.of_modes(own, _OF_A_FAILURE)
        # A shorter life of that kind might end before the age that its unit has reached.
        is_pinned = mode.life.family in _BOUNDED and any(x.group.initial_age for x in own)
        if math.isfinite(mode.life.mean) and not is_pinned:
            yield Input(source, "failure rate", partial(change, "life"), of_failures)
        if mode.repair and mode.repair.mean:
            weight = shares.of_modes(own, _OF_THE_WORK)
            yield Input(source, "repair time", partial(change, "repair"), weight)
        if mode.delay and mode.delay.mean:
            yield Input(source, "delay", partial(change, "delay"), shares.of_modes(own, ["delay"]))
        if mode.shock_rate:
            weight = _GUESSED_PART * of_failures
            yield Input(source, "beta factor", partial(change, "beta_factor"), weight)


def _of_resources(plant: Plant, uses: Sequence[_Use], shares: _Shares) -> Iterator[Input]:
    for spare in plant.spares:
        if spare.lead_time.mean:
            weight = shares.of_modes([x for x in uses if x.mode.spare == spare], ["spare"])
            change = partial(_change_named, "spares", spare.name, "lead_time")
            yield Input(f"spare {spare.name}", "lead time", change, weight)
    for trade in plant.trades:
        if trade.call_out:
            weight = shares.of_modes([x for x in uses if x.mode.trade == trade], _OF_THE_WORK)
            change = partial(_change_named, "trades", trade.name, "call_out")
            yield Input(trade.name, "call-out time", change, _GUESSED_PART * weight)


def _of_planned_work(study: Study, plant: Plant, shares: _Shares) -> Iterator[Input]:
    for shutdown in plant.shutdowns:
        if shutdown.duration.mean:
            change = partial(_change_named, "shutdowns", shutdown.name, "duration")
            yield Input(shutdown.name, "duration", change, shares.of_blocks(None, ["shutdown"]))
    maintained: dict[str, list[str]] = defaultdict(list)
    for block in plant.blocks:
        for group in block.equipment:
            if block.pm and study.components[group.component].pm_duration:
                maintained[group.component].append(block.name)
    for name, blocks in maintained.items():
        change = partial(_change_named, "components", name, "pm_duration")
        yield Input(name, "PM duration", change, shares.of_blocks(blocks, ["pm"]))


def _of_standby(plant: Plant, shares: _Shares) -> Iterator[Input]:
    for block in plant.blocks:
        if block.standby and block.standby.start_failure:
            weight = _GUESSED_PART * shares.of_blocks([block.name], _OF_A_FAILURE)
            change = partial(_change_standby, block.name, "start_failure")
            yield Input(block.name, "failure to start", change, weight)
        if block.standby and block.standby.start_time:
            change = partial(_change_standby, block.name, "start_time")
            yield Input(
                block.name, "start time", change, shares.of_blocks([block.name], ["starting"])
            )


def _changed(record: Any, field: str, factor: float) -> Any:
    value = getattr(record, field)
    if field == "life":
        value = stretched(value, 1 / factor)
    elif isinstance(value, Distribution):
        value = stretched(value, factor)
    else:
        most = {"beta_factor": max(_LARGEST_BETA, value), "start_failure": 1.0}.get(field, math.inf)
        value = min(value * factor, most)
    return dataclasses.replace(record, **{field: value})


def _change_named(section: str, name: str, field: str, study: Study, factor: float) -> Study:
    records = getattr(study, section)
    changed: Any = {section: {**records, name: _changed(records[name], field, factor)}}
    return dataclasses.replace(study, **changed)


def _change_mode(name: str, mode: str, field: str, study: Study, factor: float) -> Study:
    if not mode:
        return _change_named("components", name, field, study, factor)
    component = study.components[name]
    modes = (_changed(x, field, factor) if x.name == mode else x for x in component.modes)
    component = dataclasses.replace(component, modes=tuple(modes))
    return dataclasses.replace(study, components={**study.components, name: component})


def _change_standby(name: str, field: str, study: Study, factor: float) -> Study:
    blocks = (
        dataclasses.replace(x, standby=_changed(x.standby, field, factor)) if x.name == name else x
        for x in study.blocks
    )
    return dataclasses.replace(study, blocks=tuple(blocks))
