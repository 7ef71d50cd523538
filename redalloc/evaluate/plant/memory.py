"""The kernel's one block of memory, as Python sees it."""

import struct
from typing import Any

import numpy as np

from redalloc.evaluate.kernel import layout

_TYPES = {name: np.dtype(kind) for name, kind in layout.TABLES.items()}
_WORD = 8
_CACHE_LINE = 64


class Memory:
    """The tables of one run. Each is given as its bytes, or as a number of zeroed records."""

    def __init__(self, contents: dict[str, bytes | int]) -> None:
        pieces = []
        self._counts: dict[str, int] = {}
        self._starts: dict[str, int] = {}
        start = _WORD * len(_TYPES)
        for name, kind in _TYPES.items():
            content = contents[name]
            piece = bytes(content * kind.itemsize) if isinstance(content, int) else content
            self._counts[name] = len(piece) // kind.itemsize
            self._starts[name] = start
            pieces.append(piece)
            start += len(piece)
        offsets = struct.pack(f"{len(_TYPES)}q", *self._starts.values())
        # The padding keeps two threads' runs out of one cache line.
        whole = bytearray().join([offsets, *pieces, bytes(2 * _CACHE_LINE)])
        self.bytes = np.frombuffer(whole, np.uint8)

    def __getitem__(self, name: str) -> Any:
        return np.frombuffer(self.bytes, _TYPES[name], self._counts[name], self._starts[name])


def words_in(contents: dict[str, bytes | int], first: str, end: str) -> int:
    """Return how many words the tables take, from `first` up to but without `end`."""
    names = list(_TYPES)
    total = 0
    for name in names[names.index(first) : names.index(end)]:
        content = contents[name]
        total += content * _TYPES[name].itemsize if isinstance(content, int) else len(content)
    return total // _WORD
