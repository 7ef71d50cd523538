"""Finding the circles among names that refer to one another, such as trains and their parts."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

_MOST_NAMES_SHOWN = 20


class Ordering(NamedTuple):
    # Every name, after those that it refers to, as far as the circles allow.
    names: list[str]
    # Each circle's first name, and the circle in words, such as `a -> b -> a`.
    circles: dict[str, str]


def in_order(links: Mapping[str, Iterable[str]]) -> Ordering:
    """Links to unknown names are passed over. A chain may be too long to recurse."""
    done: dict[str, None] = {}
    circles: dict[str, str] = {}
    # The names being followed, each with the links that it has left.
    path: dict[str, Iterator[str]] = {}
    for start in links:
        if start not in done:
            path[start] = iter(links[start])
        while path:
            name = next(reversed(path))
            linked = next(path[name], None)
            if linked is None:
                path.popitem()
                done[name] = None
            elif linked in path:
                if linked not in circles:
                    circles[linked] = _in_words(list(path), linked)
            elif linked in links and linked not in done:
                path[linked] = iter(links[linked])
    return Ordering(list(done), circles)


def _in_words(path: list[str], first: str) -> str:
    names = path[path.index(first) :]
    if len(names) > _MOST_NAMES_SHOWN:
        names[_MOST_NAMES_SHOWN:] = ["..."]
    return " -> ".join([*names, first])
