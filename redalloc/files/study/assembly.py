"""Putting a `Study` together, with the checks that span its sections."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from redalloc.files.problems import Problems, advise, shown
from redalloc.files.study import trains
from redalloc.files.study.blocks import build_block, check_backups, check_names, check_pm, read_span
from redalloc.files.study.components import build_component
from redalloc.files.study.logic import build_logic
from redalloc.files.study.resources import build_spares, build_trades, check_resource_names
from redalloc.files.study.shutdowns import build_shutdowns
from redalloc.files.study.spec import StudySpec
from redalloc.model.basis import Acknowledgement, Basis
from redalloc.model.blocks import Block
from redalloc.model.components import Component
from redalloc.model.errors import Key, dotted
from redalloc.model.limits import MAX_UNITS
from redalloc.model.measures import MEASURES
from redalloc.model.study import Buffer, Costs, Limit, Search, Simulation, Study
from redalloc.model.trains import Components

MAX_OBJECTIVES = 4
_SHARES = (
    "availability",
    "unavailability",
    "reliability",
    "unreliability",
    "production",
    "time_short",
)


def build_study(spec: StudySpec, tree: dict[str, Any], problems: Problems) -> Study:
    """Return the study, which is sound only if no problem was recorded.

    `tree` still has the names of the parts that were dropped from `spec` for their mistakes.
    """
    for key, advice in (("mission", '"mission: 10 years"'), ("blocks", '"blocks: {main: pump}"')):
        if not getattr(spec, key) and not problems.is_faulty(key):
            problems.error((key,), f"this is missing. Add it, as in {advice}.")
    if spec.columns and not tree.get("catalogue"):
        problems.warn(("columns",), 'there is no "catalogue", so this changes nothing.')
    mission = spec.mission or 1.0
    components = {
        name: component
        for name, each in spec.components.items()
        if (component := build_component(name, each, mission, problems))
        if ("components", name) not in problems.set_aside
    }
    places = {name: place for place, name in enumerate(_names(tree, "blocks"))}
    blocks = _blocks(spec, places, _names(tree, "components"), problems)
    _check_units(components, blocks, _names(tree, "components"), problems)
    check_backups(blocks, list(places), problems)
    check_resource_names(spec, _names(tree, "spares"), _names(tree, "trades"), problems)
    _check_demand(spec, blocks, problems)
    _check_attributes(spec, components, problems)
    _check_goals(spec, tree, problems)
    return Study(
        mission=mission,
        components=components,
        blocks=blocks,
        logic=build_logic(spec, places, _names(tree, "buffers"), problems),
        name=spec.name or "",
        time_unit=spec.time_unit,
        age_while_down=spec.age_while_down,
        demand=spec.demand,
        crews=read_span(("crews",), spec.crews, problems),
        shutdowns=build_shutdowns(spec, problems),
        buffers={name: Buffer(**dict(each)) for name, each in spec.buffers.items()},
        spares=build_spares(spec, problems),
        trades=build_trades(spec, problems),
        costs=Costs(**dict(spec.costs)),
        objectives=tuple(spec.objectives),
        limits=tuple(Limit(name, each.min, each.max) for name, each in spec.limits.items()),
        simulation=Simulation(**dict(spec.simulation)),
        search=Search(**dict(spec.search)),
        basis=_basis(spec),
        source=problems.source,
        lines={dotted(key): line for key, line in problems.lines.items()},
    )


def _basis(spec: StudySpec) -> Basis:
    return Basis(
        project=spec.project,
        revision=spec.revision,
        author=spec.author,
        currency=spec.currency,
        assumptions=spec.assumptions,
        acknowledged=tuple(
            Acknowledgement(code, each.reason, each.warning)
            for code, each in spec.acknowledged.items()
        ),
    )


def _names(tree: Any, key: str) -> dict[str, Any]:
    section = tree.get(key) if isinstance(tree, dict) else None
    return section if isinstance(section, dict) else {}


def _blocks(
    spec: StudySpec, places: dict[str, int], known: dict[str, Any], problems: Problems
) -> tuple[Block, ...]:
    blocks = []
    names_are_known = not problems.is_faulty("catalogue") and (
        known or not problems.is_faulty("components")
    )
    for name, each in spec.blocks.items():
        if block := build_block(name, each, places, problems):
            blocks.append(block)
        if names_are_known:
            check_names(name, each, known, problems)
        stem, _, number = name.rpartition("#")
        if number.isdigit() and stem in spec.blocks:
            cause = f"this is also the name of a unit of the block {shown(stem)}. Rename it."
            problems.error(("blocks", name), cause)
    units = sum(block.max_count for block in blocks)
    if units > MAX_UNITS:
        cause = f"the blocks can hold {units:,} units, above the limit of {MAX_UNITS:,}."
        problems.error(("blocks",), f"{cause} Lower their counts.")
    return tuple(blocks)


def _check_units(
    components: Components, blocks: Sequence[Block], known: dict[str, Any], problems: Problems
) -> None:
    trains.check_parts(components, known, problems)
    trains.check_mode_names(components, problems)
    sizes = trains.unit_sizes(components, problems)
    if not trains.check_mode_count(blocks, sizes, problems):
        return
    if not trains.check_train_count(components, sizes, problems):
        return
    # Parts come first in `sizes`. A train is no sounder than they are.
    sound: dict[str, Component] = {}
    for name in sizes:
        has_sound_parts = all(part in sound for part, _ in components[name].parts)
        if has_sound_parts and not problems.is_faulty("components", name):
            sound[name] = components[name]
    for block in blocks:
        check_pm(block, sound, problems)
    for name in dict.fromkeys(name for block in blocks for name in block.components):
        if name in sound:
            trains.check_initial_age(sound, name, problems)


def _check_demand(spec: StudySpec, blocks: Sequence[Block], problems: Problems) -> None:
    if spec.demand is not None or problems.is_faulty("demand"):
        return
    for block in blocks:
        if block.standby and block.standby.to_demand:
            cause = 'the study has no "demand". Add one, or say how many units run.'
            problems.error(("blocks", block.name, "standby", "running"), cause)


def _check_attributes(spec: StudySpec, components: Components, problems: Problems) -> None:
    """Results hold these sections' decisions and figures beside the attributes."""
    kept = {name: name for name in ("shutdowns", "buffers", "spares", "trades")} | {
        "stock": "spares"
    }
    for key, section in kept.items():
        for name, component in components.items() if getattr(spec, section) else ():
            if key in dict(component.attributes):
                cause = f"results keep this name for the study's {section}. Rename the attribute."
                problems.error(("components", name, "attributes", key), cause)


def _check_goals(spec: StudySpec, tree: dict[str, Any], problems: Problems) -> None:
    parts = _names(tree, "components").values()
    attributes = dict.fromkeys(name for part in parts for name in _names(part, "attributes"))
    known = dict.fromkeys([*MEASURES, *attributes])
    goals: list[tuple[Key, str]] = [(("limits", name), name) for name in spec.limits]
    goals += [(("objectives", index), name) for index, name in enumerate(spec.objectives)]
    for key, name in goals:
        if name not in known and not problems.is_faulty("catalogue"):
            cause = f"{shown(name)} is neither a measure nor an attribute of any component."
            problems.error(key, cause + advise(name, known))
    _check_objectives(spec.objectives, problems)
    for name, limit in spec.limits.items():
        if not problems.is_faulty("limits", name):
            is_share = name in _SHARES and name not in attributes
            _check_limit(Limit(name, limit.min, limit.max), is_share, problems)


def _check_objectives(objectives: Sequence[str], problems: Problems) -> None:
    if not 1 <= len(objectives) <= MAX_OBJECTIVES:
        cause = f"give 1 to {MAX_OBJECTIVES} objectives; found {len(objectives)}."
        problems.error(("objectives",), cause + " Make the others limits." * bool(objectives))
    for name, times in Counter(objectives).items():
        if times > 1:
            problems.error(("objectives",), f"{shown(name)} is listed twice. Keep only one.")


def _check_limit(limit: Limit, is_share: bool, problems: Problems) -> None:
    key = ("limits", limit.name)
    if limit.min is None and limit.max is None:
        problems.error(key, 'the limit is empty. Add "min" or "max".')
    elif limit.min is not None and limit.max is not None and limit.min > limit.max:
        problems.error(key, '"min" is above "max". Swap them.')
    for end, value in (("min", limit.min), ("max", limit.max)):
        if is_share and value is not None and not 0 <= value <= 1:
            hint = f' For a percentage, write "{value:g}%".' if 1 < value <= 100 else ""
            problems.error((*key, end), f"must be from 0 to 1; found {value:g}.{hint}")
