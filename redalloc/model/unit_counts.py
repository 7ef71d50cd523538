"""The ways to fill blocks with units, within each component's `max_units`."""

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from redalloc.model.blocks import Block
from redalloc.model.design import Counts
from redalloc.model.errors import StudyError
from redalloc.model.study import Study, mistake

_MAX_STEPS = 2_000_000


def supply(study: Study, names: Iterable[str] | None = None) -> dict[str, int]:
    """Return `max_units` where it can bind, of these components or of all."""
    limits = {name: study.components[name].max_units for name in names or study.components}
    limited = {name: most for name, most in limits.items() if most is not None}
    if not limited:
        return {}
    wanted = usage(study.blocks, [most_units(block, {}) for block in study.blocks])
    return {name: most for name, most in limited.items() if most < wanted[name]}


def usage(blocks: Sequence[Block], units: Sequence[Counts]) -> Counter[str]:
    """Return how many of each component the blocks hold together."""
    used: Counter[str] = Counter()
    for block, counts in zip(blocks, units, strict=True):
        used.update(dict(zip(block.components, counts, strict=True)))
    return used


def fitted(block: Block, wanted: Sequence[int], most: Counts) -> Counts:
    """Return the valid counts nearest to those wanted. Ties go to the earlier component."""
    places = range(len(wanted))
    if not block.mix:
        best = max((i for i in places if most[i] >= block.min_count), key=wanted.__getitem__)
        total = min(max(sum(wanted), block.min_count), block.max_count, most[best])
        return tuple(total * (place == best) for place in places)
    counts = list(map(min, wanted, most))
    total = sum(counts)
    if total > block.max_count:
        shares = [count * block.max_count / total for count in counts]
        counts = list(map(int, shares))
        by_remainder = sorted(places, key=lambda i: counts[i] - shares[i])
        for place in by_remainder[: block.max_count - sum(counts)]:
            counts[place] += 1
    for place in sorted(places, key=lambda i: -wanted[i]):
        counts[place] += min(max(block.min_count - sum(counts), 0), most[place] - counts[place])
    return tuple(counts)


def most_units(block: Block, left: Mapping[str, int]) -> Counts:
    """Return the most of each component that the block can hold, with `left` still to be had."""
    wanted = block.units or (block.max_count,) * len(block.components)
    return tuple(min(n, left.get(c, n)) for c, n in zip(block.components, wanted, strict=True))


def unit_options(block: Block, left: Mapping[str, int]) -> Iterator[Counts]:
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


def unit_assignments(study: Study) -> Iterator[tuple[Counts, ...]]:
    """Yield each way to fill all the blocks that respects `max_units`."""
    blocks = study.blocks
    lefts = [supply(study)]
    pending = [unit_options(blocks[0], lefts[0])]
    chosen: list[Counts] = []
    dead_ends: set[tuple[int, ...]] = set()
    found = 0
    found_before = [0]
    idle = 0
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
            found += 1
            idle = 0
            yield (*chosen, units)
        else:
            left = take(lefts[-1], blocks[depth], units)
            if (depth + 1, *left.values()) not in dead_ends:
                chosen.append(units)
                lefts.append(left)
                found_before.append(found)
                pending.append(unit_options(blocks[depth + 1], left))


def take(left: Mapping[str, int], block: Block, units: Counts) -> dict[str, int]:
    """Return what is left of the supply once the block has these units."""
    taken = dict(zip(block.components, units, strict=True))
    return {name: count - taken.get(name, 0) for name, count in left.items()}


def first_assignment(study: Study) -> tuple[Counts, ...]:
    """Return one way to fill the blocks, or raise `StudyError` if `max_units` leaves none."""
    units = next(unit_assignments(study), None)
    if units is None:
        scarce = supply(study)
        listed = ", ".join(f"{count} of {name}" for name, count in scarce.items())
        raise mistake(
            study,
            ("components", next(iter(scarce)), "max_units"),
            f"no design can be built from at most {listed}. "
            "Raise max_units, or lower the blocks' counts.",
        )
    return units


def ways_by_size(study: Study) -> Counter[int]:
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
                now = kept + Counter(dict(zip(shared, more, strict=True))) if shared else kept
                grown[min(size + total, enough), tuple(sorted(now.items()))] += count * number
                steps += 10
            if steps > _MAX_STEPS and scarce:
                raise _too_tangled(study)
        ways = grown
    return Counter({size: count for (size, _), count in ways.items()})


def _splits(total: int, most: Sequence[int]) -> Iterator[Counts]:
    """Yield the ways to share `total` within `most`, the first components filled first."""
    counts = [0] * len(most)
    room_after = [*itertools.accumulate(reversed(most), initial=0)][::-1]
    start = 0
    left = total
    while left <= room_after[start]:
        for index in range(start, len(most)):
            counts[index] = min(left, most[index])
            left -= counts[index]
        yield tuple(counts)
        for index in reversed(range(len(most))):
            if counts[index] and left < room_after[index + 1]:
                counts[index] -= 1
                start = index + 1
                left = left + 1
                break
            left += counts[index]
        else:
            return


def _block_ways(
    block: Block, left: Mapping[str, int], shared: Sequence[str]
) -> Counter[tuple[int, Counts]]:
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
    return mistake(
        study,
        ("components",),
        "too many components with max_units are shared between "
        "blocks to work out the designs. Drop max_units where it is unlikely to bind.",
    )
