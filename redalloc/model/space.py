"""The designs that a study allows: counting them, listing them, and finding the only one."""

import dataclasses
import itertools
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from redalloc.model.blocks import Block
from redalloc.model.design import Choice, Design
from redalloc.model.errors import StudyError
from redalloc.model.logic import Logic
from redalloc.model.study import Study, place

Units = tuple[int, ...]

_MAX_STEPS = 2_000_000


def supply(study: Study) -> dict[str, int]:
    """Return `max_units` of the components where it can bind."""
    wanted: Counter[str] = Counter()
    for block in study.blocks:
        wanted.update(dict(zip(block.components, most_units(block, {}), strict=True)))
    return {
        name: part.max_units
        for name, part in study.components.items()
        if part.max_units is not None and part.max_units < wanted[name]
    }


def most_units(block: Block, left: Mapping[str, int]) -> Units:
    """Return the most of each component that the block can hold, with `left` still to be had."""
    wanted = block.units or (block.max_count,) * len(block.components)
    return tuple(min(n, left.get(c, n)) for c, n in zip(block.components, wanted, strict=True))


def unit_options(block: Block, left: Mapping[str, int]) -> Iterator[Units]:
    """Yield each way to fill the block from what is `left`, fewest units first."""
    most = most_units(block, left)
    if block.units is not None:
        if most == block.units:
            yield most
        return
    for total in range(block.min_count, block.max_count + 1):
        if block.mix:
            yield from _splits(total, most)
        else:
            for index in range(len(most)):
                if total <= most[index]:
                    yield tuple(total * (other == index) for other in range(len(most)))


def unmixed(block: Block) -> Block:
    return dataclasses.replace(block, mix=False)


def alone(study: Study, block: Block) -> Study:
    """Return the study of a plant that has only this block."""
    return dataclasses.replace(study, blocks=(block,), logic=Logic.series(1))


def crew_options(study: Study, units: int) -> range:
    """Return the crew counts that a search tries with this many units: never more than one each."""
    fewest, most = study.crews or (units, units)
    return range(min(fewest, units), min(most, units) + 1)


def unit_assignments(study: Study) -> Iterator[tuple[Units, ...]]:
    """Yield each way to fill all the blocks that respects `max_units`."""
    blocks, lefts = study.blocks, [supply(study)]
    pending = [unit_options(blocks[0], lefts[0])]
    chosen: list[Units] = []
    dead_ends: set[tuple[int, ...]] = set()
    found, found_before, idle = 0, [0], 0
    while pending:
        units = next(pending[-1], None)
        depth = len(pending) - 1
        del chosen[depth:]
        idle += 1
        if idle > _MAX_STEPS:
            raise _too_tangled(study)
        if units is None:
            pending.pop()
            left = lefts.pop()
            if found_before.pop() == found:
                dead_ends.add((depth, *left.values()))
        elif depth + 1 == len(blocks):
            found, idle = found + 1, 0
            yield (*chosen, units)
        else:
            left = take(lefts[-1], blocks[depth], units)
            if (depth + 1, *left.values()) not in dead_ends:
                chosen.append(units)
                lefts.append(left)
                found_before.append(found)
                pending.append(unit_options(blocks[depth + 1], left))


def take(left: Mapping[str, int], block: Block, units: Units) -> dict[str, int]:
    """Return what is left of the supply once the block has these units."""
    taken = dict(zip(block.components, units, strict=True))
    return {name: count - taken.get(name, 0) for name, count in left.items()}


def first_assignment(study: Study) -> tuple[Units, ...]:
    """Return one way to fill the blocks, or raise `StudyError` if `max_units` leaves none."""
    units = next(unit_assignments(study), None)
    if units is None:
        scarce = supply(study)
        listed = ", ".join(f"{count} of {name}" for name, count in scarce.items())
        key = f"components.{next(iter(scarce))}.max_units"
        raise StudyError(
            f"{place(study, key)}: no design can be built from at most {listed}. "
            "Raise max_units, or lower the blocks' counts."
        )
    return units


def all_designs(study: Study) -> Iterator[Design]:
    """Yield every distinct design. With no crew there is no PM, so intervals make no difference."""
    intervals = [block.pm.intervals for block in study.blocks]
    for units in unit_assignments(study):
        for crews in crew_options(study, sum(map(sum, units))):
            options = intervals if crews else [each[:1] for each in intervals]
            for chosen in itertools.product(*options):
                yield Design(tuple(map(Choice, units, chosen)), crews)


def count_designs(study: Study) -> int:
    """Return how many designs `all_designs` would yield, without listing them."""
    with_pm = math.prod(len(block.pm.intervals) for block in study.blocks)
    return sum(
        ways * (with_pm * len(crews) - (with_pm - 1) * (0 in crews))
        for units, ways in _ways_by_size(study).items()
        for crews in [crew_options(study, units)]
    )


def only_design(study: Study) -> Design:
    """Return the study's one design, or raise `StudyError` naming a decision that is still open."""
    advice = "Fix it, or run `redalloc optimize` and `redalloc export` one of its designs."
    found = list(itertools.islice(unit_assignments(study), 2)) or [first_assignment(study)]
    for index, block in enumerate(study.blocks):
        if found[0][index] != found[-1][index]:
            key = place(study, f"blocks.{block.name}")
            raise StudyError(f"{key}: one design is needed, but the units are open. {advice}")
        if len(block.pm.intervals) > 1 and study.crews != (0, 0):
            key = place(study, f"blocks.{block.name}.pm.interval")
            raise StudyError(f"{key}: one design is needed, but the interval is open. {advice}")
    units = sum(map(sum, found[0]))
    fewest, most = study.crews or (units, units)
    if len(crew_options(study, units)) > 1 and fewest < most:
        key = place(study, "crews")
        raise StudyError(f"{key}: one design is needed, but the crews are open. {advice}")
    intervals = [block.pm.intervals[0] for block in study.blocks]
    return Design(tuple(map(Choice, found[0], intervals)), fewest)


def _splits(total: int, most: Sequence[int]) -> Iterator[Units]:
    """Yield the ways to share `total` within `most`, the first components filled first."""
    counts = [0] * len(most)
    room_after = [*itertools.accumulate(reversed(most), initial=0)][::-1]
    start, left = 0, total
    while left <= room_after[start]:
        for index in range(start, len(most)):
            counts[index] = min(left, most[index])
            left -= counts[index]
        yield tuple(counts)
        for index in reversed(range(len(most))):
            if counts[index] and left < room_after[index + 1]:
                counts[index] -= 1
                start, left = index + 1, left + 1
                break
            left += counts[index]
        else:
            return


def _ways_by_size(study: Study) -> Counter[int]:
    """Count the ways to fill the blocks by their number of units, up to the most crews."""
    scarce = supply(study)
    enough = study.crews[1] if study.crews and study.crews[0] < study.crews[1] else 1
    last_use = {name: index for index, b in enumerate(study.blocks) for name in b.components}
    ways: Counter[tuple[int, tuple[tuple[str, int], ...]]] = Counter({(0, ()): 1})
    steps = 0
    for index, block in enumerate(study.blocks):
        shared = [name for name in block.components if name in scarce and last_use[name] > index]
        grown: Counter[tuple[int, tuple[tuple[str, int], ...]]] = Counter()
        for (size, used), count in ways.items():
            taken = dict(used)
            left = {n: scarce[n] - taken.get(n, 0) for n in block.components if n in scarce}
            kept = Counter({n: c for n, c in taken.items() if last_use[n] > index})
            for (total, more), number in _block_ways(block, left, shared).items():
                now = kept + Counter(dict(zip(shared, more, strict=True)))
                grown[min(size + total, enough), tuple(sorted(now.items()))] += count * number
                steps += 10
            if steps > _MAX_STEPS and scarce:
                raise _too_tangled(study)
        ways = grown
    return Counter({size: count for (size, _), count in ways.items()})


def _block_ways(
    block: Block, left: Mapping[str, int], shared: Sequence[str]
) -> Counter[tuple[int, Units]]:
    """Count a block's options by their size and by what they use of the `shared` components."""
    names = block.components
    if block.units is not None or not block.mix:
        return Counter(
            (sum(units), tuple(units[names.index(name)] for name in shared))
            for units in unit_options(block, left)
        )
    most = dict(zip(names, most_units(block, left), strict=True))
    by_total = [1] + [0] * block.max_count
    for name in names:
        if name not in shared:
            running = [0, *itertools.accumulate(by_total)]
            by_total = [
                running[n + 1] - running[max(0, n - most[name])] for n in range(len(by_total))
            ]
    return Counter(
        {
            (taken + rest, used): by_total[rest]
            for taken in range(min(block.max_count, sum(most[name] for name in shared)) + 1)
            for used in itertools.islice(_splits(taken, [most[n] for n in shared]), _MAX_STEPS)
            for rest in range(max(0, block.min_count - taken), block.max_count - taken + 1)
            if by_total[rest]
        }
    )


def _too_tangled(study: Study) -> StudyError:
    return StudyError(
        f"{place(study, 'components')}: too many components with max_units are shared between "
        "blocks to work out the designs. Drop max_units where it is unlikely to bind."
    )
