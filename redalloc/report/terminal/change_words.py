"""A list of changes between two designs, in as much detail as there is room for."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from redalloc.files.problems import joined
from redalloc.files.results.design_changes import BlockChange, Changes, changes_between
from redalloc.files.results.documents import DesignJson
from redalloc.model.space import DesignSpace
from redalloc.model.study import Study
from redalloc.report.plant_words import counted

# How many blocks each group names, from the fullest wording to the shortest.
_NAMED = (12, 6, 3)
_MOST_SHARED = 6
_MOST_AREAS = 4
_NO_AREA = "no area"

_Item = TypeVar("_Item")


def change_words(
    old_space: DesignSpace, before: DesignJson, new_space: DesignSpace, after: DesignJson, room: int
) -> str:
    """Return the fullest wording that takes at most `room` characters, or else the shortest."""
    changes = changes_between(old_space, before, new_space, after)
    if not (crews_matter(old_space.study) or crews_matter(new_space.study)):
        changes.shared.pop(new_space.crews.key, None)
    if any(change.area for change in changes.blocks):
        # Each area takes a line of its own, which is easier to read than a paragraph.
        room *= 2
    wordings = list(_wordings(changes))
    return next((text for text in wordings if len(text) <= room), min(wordings, key=len))


def crews_matter(study: Study) -> bool:
    """Unlimited crews that cost nothing only count the units again."""
    return study.crews is not None or bool(study.costs.crew)


def by_area(items: Sequence[_Item], area_of: Callable[[_Item], str]) -> dict[str, list[_Item]]:
    """Group in order of appearance. The one key is empty if nothing has an area."""
    has_areas = any(map(area_of, items))
    groups: dict[str, list[_Item]] = {}
    for item in items:
        groups.setdefault(area_of(item) or (_NO_AREA if has_areas else ""), []).append(item)
    return groups


def _wordings(changes: Changes) -> Iterator[str]:
    shared = list(changes.shared.values())
    yield "; ".join([*(change.words for change in changes.blocks), *shared])
    if len(shared) > _MOST_SHARED:
        shared = [*shared[: _MOST_SHARED - 1], f"{len(shared) - _MOST_SHARED + 1} other changes"]
    areas = by_area(changes.blocks, lambda change: change.area)
    for most in (*_NAMED, 1):
        lines = [_headed(area, _by_gist(own, most)) for area, own in areas.items()]
        yield _with_shared(lines, shared, "\n" if any(areas) else "; ")
    if len(areas) > 1:
        largest = sorted(areas, key=lambda area: -len(areas[area]))
        places = [f"{len(areas[area])} in {area}" for area in largest]
        if len(places) > _MOST_AREAS:
            places[_MOST_AREAS - 1 :] = [f"the rest in {len(places) - _MOST_AREAS + 1} other areas"]
        yield _with_shared([f"{_by_gist(changes.blocks, 1)} ({', '.join(places)})"], shared, "; ")


def _with_shared(lines: list[str], shared: list[str], between: str) -> str:
    return between.join(filter(None, [*lines, "; ".join(shared)]))


def _headed(area: str, words: str) -> str:
    return f"{area}: {words}" if area else words


def _by_gist(changes: Sequence[BlockChange], most: int) -> str:
    names: dict[str, list[str]] = {}
    for change in changes:
        names.setdefault(change.gist, []).append(change.block)
    return "; ".join(f"{gist} {_blocks(blocks, most)}" for gist, blocks in sorted(names.items()))


def _blocks(names: list[str], most: int) -> str:
    return counted(len(names), "block") if most == 1 < len(names) else joined(names, most=most)
