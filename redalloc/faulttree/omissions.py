"""The rules of a study that a static tree cannot hold, and which way leaving each out errs."""

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from redalloc.files.problems import listed
from redalloc.model.blocks import Maintenance
from redalloc.model.components import OTHERS
from redalloc.model.distributions import Distribution
from redalloc.model.plant import FailureMode, PlantBlock, Standby
from redalloc.model.study import Study
from redalloc.model.trains import unit_modes

_NEVER_IMPROVE_WITH_AGE = ("exponential", "normal", "uniform", "triangular", "fixed")


class Omission(NamedTuple):
    # An identifier for the rule, such as `start-time`.
    topic: str
    text: str
    # Whether the tree may show less risk than there is.
    is_unsafe: bool = False


def static_study(study: Study) -> Study:
    """Return the study without the decisions that cannot change its tree, open or not."""
    blocks = tuple(dataclasses.replace(b, pm=Maintenance(), test=None) for b in study.blocks)
    empty = {name: dataclasses.replace(each, holds=(0.0,)) for name, each in study.buffers.items()}
    return dataclasses.replace(
        study,
        crews=(0, 0),
        blocks=blocks,
        shutdowns={},
        buffers=empty,
        spares={name: dataclasses.replace(x, stock=(0, 0)) for name, x in study.spares.items()},
        trades={name: dataclasses.replace(x, crews=(0, 0)) for name, x in study.trades.items()},
    )


def is_repaired(study: Study) -> bool:
    """Whether any failure may be repaired, in some design of the study."""
    crews = {None: study.crews, OTHERS: None} | {x: study.trades[x].crews for x in study.trades}
    names = {name for block in study.blocks for name in block.components}
    modes = (mode.keys for name in names for mode in unit_modes(study.components, name))
    return any(mode.repair and crews[mode.trade] != (0, 0) for mode in modes)


def omissions(study: Study, blocks: Sequence[PlantBlock]) -> list[Omission]:
    """Return what the tree leaves out of a study. `blocks` are those of its `static_study`."""
    unrepaired = Omission(
        "maintenance",
        "A unit's probability is that of having failed by the end of the mission, with no "
        "repair and no PM.",
    )
    return [
        unrepaired,
        *of_standby(study, blocks),
        *of_starting(blocks),
        *_of_modes(study, blocks),
        *_of_shutdowns(study, blocks),
        *of_buffers(study),
        *_of_resources(study),
    ]


def of_standby(study: Study, blocks: Sequence[PlantBlock]) -> Iterator[Omission]:
    waiting = {block.name: block.standby for block in study.blocks if block.standby}
    backups = [block.name for block in blocks if block.backs_up]
    if names := [name for name in waiting if name not in backups]:
        yield Omission(
            "standby",
            f"Standby units count as running, in {listed(names)}: a static tree cannot hold the "
            "order of failures or dormancy. That overstates the risk, unless they are hot.",
        )
    if backups:
        yield Omission(
            "backups",
            f"Backups count as running throughout, in {listed(backups)}, though they run only "
            "when called. That overstates the risk, unless they are hot.",
        )
    if names := [name for name, standby in waiting.items() if standby.to_demand]:
        yield Omission(
            "running-to-demand",
            f'The demand is left out: in {listed(names)}, "need" working units are enough, '
            "however little they deliver. That understates the risk of falling short of it. "
            'A simulation gives that as "time_short".',
            is_unsafe=True,
        )


def of_starting(blocks: Sequence[PlantBlock]) -> Iterator[Omission]:
    def having(is_set: Callable[[Standby], float]) -> list[str]:
        return [block.name for block in blocks if block.standby and is_set(block.standby)]

    if names := having(lambda standby: standby.start_failure):
        yield Omission(
            "start-failure",
            f"Failures to start are left out, in {listed(names)}. That understates the risk. "
            "A simulation models them.",
            is_unsafe=True,
        )
    if names := having(lambda standby: standby.start_time):
        yield Omission(
            "start-time",
            f"The start time is left out, in {listed(names)}. That understates the risk: unless "
            "something covers the wait, each start is an outage. A simulation models it.",
            is_unsafe=True,
        )


def _of_modes(study: Study, blocks: Sequence[PlantBlock]) -> Iterator[Omission]:
    def having(is_set: Callable[[FailureMode], bool]) -> list[str]:
        return [block.name for block in blocks if any(map(is_set, _modes(block)))]

    if names := having(lambda mode: mode.hidden):
        yield Omission(
            "hidden-failures",
            f"Hidden failures count as any other, in {listed(names)}. With no repair, finding one "
            "changes nothing. With repair they last until found, so the tree understates their "
            "share of the risk.",
        )
    if names := [block.name for block in study.blocks if block.test and any(block.test.intervals)]:
        yield Omission(
            "tests",
            f"Tests are left out, in {listed(names)}, and so are the repairs that they start. That "
            "overstates the risk, and the result is no PFDavg. A simulation gives that as "
            '"unavailability".',
        )
    if names := having(lambda mode: mode.repaired_by_others):
        yield Omission(
            "work-by-others",
            f"Repairs by others are left out, in {listed(names)}, though they need no crew. That "
            "overstates the risk: a short outage counts as lasting to the end of the mission.",
        )


def _of_shutdowns(study: Study, blocks: Sequence[PlantBlock]) -> Iterator[Omission]:
    planned = {name: each for name, each in study.shutdowns.items() if any(each.intervals)}
    if not planned:
        return
    renews = any(each.restoration for each in planned.values())
    lives = (mode.life for block in blocks for mode in _modes(block))
    may_harm = renews and any(map(_may_improve_with_age, lives))
    error = "That overstates the risk of failure."
    if may_harm:
        error = "That may err either way, since renewal can bring back early failures."
    yield Omission(
        "shutdowns",
        f"Shutdowns are left out: units age through {listed(planned)} and are not renewed, and "
        f"the planned outage is no failure. {error}",
        is_unsafe=may_harm,
    )


def of_buffers(study: Study) -> Iterator[Omission]:
    if names := [name for name, buffer in study.buffers.items() if any(buffer.holds)]:
        yield Omission(
            "buffers",
            f"Buffers count as empty: {listed(names)}. That overstates the risk, since a buffer "
            "rides through an outage of its input for as long as it holds.",
        )


def _of_resources(study: Study) -> Iterator[Omission]:
    sections = {"spares": study.spares, "trades": study.trades}
    if present := [name for name, section in sections.items() if section]:
        yield Omission(
            "spares-and-trades",
            f"The {' and '.join(present)} are left out, since nothing is repaired. So the tree "
            "cannot show how failures compete for them. A simulation models that.",
        )


def _modes(block: PlantBlock) -> Iterator[FailureMode]:
    return (mode for group in block.equipment for mode in group.modes)


def _may_improve_with_age(life: Distribution) -> bool:
    """Whether its hazard rate may fall anywhere."""
    if life.family in ("weibull", "gamma"):
        shape, *_ = life.standard()
        return bool(shape < 1)
    return life.family not in _NEVER_IMPROVE_WITH_AGE
