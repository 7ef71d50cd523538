"""Building a `Block` from what the file says."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from redalloc.files.problems import Problems, advise, shown
from redalloc.files.study.block_spec import BlockSpec, SpanSpec
from redalloc.files.study.circles import in_order
from redalloc.files.study.logic import build_backed_up
from redalloc.model.blocks import Block, Maintenance, ProofTest, Standby
from redalloc.model.components import Component
from redalloc.model.errors import Key
from redalloc.model.trains import pm_time, unit_modes


def build_block(
    name: str, spec: BlockSpec, places: Mapping[str, int], problems: Problems
) -> Block | None:
    """Return the block, or None if its units are unknown. `places` numbers all the blocks."""
    key = ("blocks", name)
    if not _has_one_form(key, spec, problems):
        return None
    units = None
    if spec.units is not None:
        bought = {component: count for component, count in spec.units.items() if count}
        components, units = tuple(bought), tuple(bought.values())
        fewest = most = sum(units)
    else:
        components = tuple(spec.choose or ())
        fewest, most = read_span((*key, "count"), spec.count, problems) or (spec.need, spec.need)
    if not any(problems.is_faulty(*key, part) for part in ("units", "choose", "count")):
        _check_size(key, spec, len(components), most, problems)
    test = spec.test
    return Block(
        name,
        components,
        units,
        max(fewest, spec.need),
        most,
        spec.mix or units is not None,
        spec.need,
        _standby(key, spec, places, problems),
        _maintenance(key, spec, problems),
        ProofTest(test.interval, test.cost, test.stagger, test.coverage) if test else None,
        area=spec.area or "",
        description=spec.description or "",
    )


def read_span(key: Key, spec: SpanSpec | None, problems: Problems) -> tuple[int, int] | None:
    if spec is None:
        return None
    fewest = min(1, spec.max) if spec.min is None else spec.min
    if fewest > spec.max:
        problems.error(key, f'"min" is {fewest}, above "max", which is {spec.max}. Swap them.')
    return fewest, spec.max


def check_names(name: str, spec: BlockSpec, known: Collection[str], problems: Problems) -> None:
    """Check that the block names components that exist, each once."""
    places: list[tuple[Key, str]] = [(("units", each), each) for each in spec.units or ()]
    places += [(("choose", index), each) for index, each in enumerate(spec.choose or ())]
    for below, component in places:
        if component not in known:
            advice = advise(component, known) or ' Define it under "components".'
            written = below if ("blocks", name, below[0]) in problems.lines else ()
            cause = f"there is no component {shown(component)}.{advice}"
            problems.error(("blocks", name, *written), cause)
    for component, times in Counter(spec.choose or ()).items():
        if times > 1:
            cause = f'{shown(component)} is listed twice. List it once: "count" says how many.'
            problems.error(("blocks", name, "choose"), cause)


def check_pm(block: Block, sound: Mapping[str, Component], problems: Problems) -> None:
    for name in block.components if any(block.pm.intervals) else ():
        if name in sound and pm_time(sound, name) is None:
            cause = f'PM needs a duration. Give {shown(name)} a "pm_duration"'
            has_one_mode = len(unit_modes(sound, name)) == 1
            ending = ' or a "repair".' if has_one_mode else ", since it has several failure modes."
            problems.error(("blocks", block.name, "pm"), cause + ending)


def check_backups(blocks: Sequence[Block], names: Sequence[str], problems: Problems) -> None:
    links = {
        block.name: [names[place] for place in sorted(block.standby.backs_up.named_blocks)]
        for block in blocks
        if block.standby and block.standby.backs_up
    }
    for name, circle in in_order(links).circles.items():
        cause = f"the backups form a circle: {circle}. Remove one of these links."
        if name in links[name]:
            cause = "a block cannot back up itself. Name the blocks whose loss calls it."
        problems.error(("blocks", name, "standby", "backs_up"), cause)


def _has_one_form(key: Key, spec: BlockSpec, problems: Problems) -> bool:
    if spec.units is None and spec.choose is None:
        if not problems.is_faulty(*key, "units") and not problems.is_faulty(*key, "choose"):
            problems.error(key, 'the block has no units. Add "units", or "choose" and "count".')
        return False
    for other in ("choose", "count") if spec.units is not None else ():
        if getattr(spec, other) is not None:
            cause = f'"units" fixes the block, so "{other}" cannot apply. Keep only one of them.'
            problems.error((*key, other), cause)
            return False
    return True


def _check_size(key: Key, spec: BlockSpec, kinds: int, most: int, problems: Problems) -> None:
    if not kinds or not most:
        problems.error(key, "the block has no units. Give it at least one.")
    elif spec.need > most:
        size = f"{'has' if spec.units else 'can have at most'} {most} unit{'s' * (most > 1)}"
        cause = f'"need" is {spec.need}, but the block {size}. Lower "need", or raise the count.'
        problems.error((*key, "need"), cause)
    if spec.units and kinds > 1 and not spec.mix:
        problems.error((*key, "mix"), '"units" mixes components. Remove "mix", or keep to one.')


def _standby(
    key: Key, spec: BlockSpec, places: Mapping[str, int], problems: Problems
) -> Standby | None:
    standby = spec.standby
    if standby is None:
        return None
    running = standby.running if isinstance(standby.running, int) else spec.need
    if running < spec.need:
        cause = f'{running} running cannot meet a "need" of {spec.need}. Raise it, or leave it out.'
        problems.error((*key, "standby", "running"), cause)
    return Standby(
        running,
        standby.dormancy,
        standby.start_failure,
        to_demand=standby.running == "demand",
        start_time=standby.start_time,
        backs_up=build_backed_up((*key, "standby", "backs_up"), standby.backs_up, places, problems),
    )


def _maintenance(key: Key, spec: BlockSpec, problems: Problems) -> Maintenance:
    pm = spec.pm
    if pm is None:
        return Maintenance()
    if pm.first is not None and pm.clock == "age" and not problems.is_faulty(*key, "pm", "clock"):
        cause = 'only calendar PM has a first date. Add "clock: calendar", or remove "first".'
        problems.error((*key, "pm", "first"), cause)
    return Maintenance(
        pm.interval, pm.clock, pm.stagger, pm.only_if_redundant, pm.first, pm.reset_by_repair
    )
