"""Which of the model's rules are in play in a design."""

from redalloc.model.blocks import Block
from redalloc.model.components import Component
from redalloc.model.design import Design
from redalloc.model.study import Study, installed


def is_repaired(part: Component, crews: int) -> bool:
    return crews > 0 and part.repair is not None


def active_interval(study: Study, design: Design, index: int) -> float | None:
    """Return a block's PM interval, or None if no PM can fall due within the mission."""
    choice, pm = design.blocks[index], study.blocks[index].pm
    if choice.interval is None or design.crews == 0:
        return None
    staggered = pm.clock == "calendar" and pm.stagger
    first_due = choice.interval / sum(choice.units) if staggered else choice.interval
    return choice.interval if first_due < study.mission else None


def running_units(block: Block, size: int) -> int:
    return size if block.standby is None else min(max(block.standby.running, block.need), size)


def has_standby(block: Block, size: int) -> bool:
    """Whether units of a block of this size are ever called on to start."""
    standby = block.standby
    return standby is not None and (running_units(block, size) < size or standby.start_failure > 0)


def shock_name(study: Study, index: int, part: Component) -> tuple[str, ...]:
    """Return what identifies the common-cause shock that strikes a component in a block."""
    return (part.name,) if part.beta_scope == "system" else (part.name, study.blocks[index].name)


def shares_shocks(study: Study, design: Design) -> bool:
    """Whether one shock can strike several blocks."""
    names = [
        shock_name(study, i, part) for i, part, _ in installed(study, design) if part.shock_rate
    ]
    return len(names) != len(set(names))


def is_random(study: Study, design: Design) -> bool:
    """Whether two histories of the design can differ at all."""
    for index, part, _ in installed(study, design):
        standby = study.blocks[index].standby
        laws = (
            [part.life]
            if part.life.mean < float("inf") or part.life.family != "exponential"
            else []
        )
        if is_repaired(part, design.crews):
            laws += [law for law in (part.repair, part.delay) if law]
        if part.pm_time and active_interval(study, design, index):
            laws.append(part.pm_time)
        if part.shock_rate or (standby and 0 < standby.start_failure < 1):
            return True
        if any(law.simplest().family != "fixed" for law in laws):
            return True
    return False
