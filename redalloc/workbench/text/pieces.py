"""Reading a study in pieces, so that an edit costs only the parsing of the entry that it changed.

A long block mapping is cut at its keys, and a long block list at its dashes. Each piece goes
through the ordinary reader, whose answer is kept. A text that does not come apart cleanly is read
whole, and so is any with a mistake.
"""

import functools
import itertools
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from redalloc.files.problems import Problems
from redalloc.files.reading_limits import MAX_ENTRIES, MAX_VALUES
from redalloc.files.study.tree import from_yaml
from redalloc.model.errors import Key, StudyError

# An entry of more lines than this is cut at its own keys or dashes.
_LONGEST_PIECE = 12
_PIECES_KEPT = 50_000
_TEXTS_KEPT = 4
_HEADING = re.compile(r"""\s*([^\s#"'&*!\[{?|>][^#]*?|"[^"]*"|'[^']*'):\s*(\s#.*)?""")
# At its key's own indentation, such a line still belongs to that key.
_CONTINUATION = re.compile(r"-(\s|$)|[\]},]")
_KEY = re.compile(f"(?!{_CONTINUATION.pattern})")
_DASH = re.compile(r"-( |$)")
_BLOCK_SCALAR = re.compile(r"\s[|>][\d+-]*[ \t]*(#.*)?$", re.MULTILINE)
_ANCHOR = re.compile(r"(?<![^\s\[{,])&([^\s\[\]{},]+)")
_ALIAS = re.compile(r"(?<![^\s\[{,])\*([^\s\[\]{},]+)")


class Piece(NamedTuple):
    """One key of a block mapping, with its value, or one element of a block list."""

    name: str | None
    # Its first line and the one after its last, from 0, without the comments that follow it.
    start: int
    end: int
    # The keys or elements of its value, if it was cut further.
    parts: list["Piece"]


class Parsed(NamedTuple):
    """A text's tree. It shares its branches with other trees, so it must never be changed."""

    text: str
    tree: Any
    # The line of each key, from 1.
    lines: dict[Key, int]
    # Empty if the text was read whole.
    pieces: list[Piece]


class _Uncut(Exception):
    """The text must be read whole."""


class _Entry(NamedTuple):
    name: str
    value: Any
    # Counted from the entry's own first line, which is 0.
    lines: dict[Key, int]
    size: int


@functools.lru_cache(_TEXTS_KEPT)
def parse(text: str, source: str) -> Parsed:
    """Return what `from_yaml` would, or raise `StudyError` with its mistakes."""
    try:
        return _Cutter(text).parsed()
    except (_Uncut, StudyError):
        problems = Problems(source)
        tree = from_yaml(text, problems)
        problems.raise_if_any()
        return Parsed(text, tree, problems.lines, [])


def has_alias(text: str) -> bool:
    return "*" in text and bool(_ALIAS.search(text))


class _Cutter:
    def __init__(self, text: str) -> None:
        self._text = text
        self._rows = text.split("\n")
        self._lines: dict[Key, int] = {}
        # Every piece so far that has an anchor.
        self._anchored: list[str] = []
        self._size = 0

    def parsed(self) -> Parsed:
        if sum(map(self._text.count, ("\n", ",", "- "))) > MAX_ENTRIES:
            raise _Uncut
        written = [
            number
            for number, row in enumerate(self._rows)
            if (content := row.lstrip(" \t")) and not content.startswith("#")
        ]
        if written and self._rows[written[0]].rstrip() == "---":
            del written[0]
        if not written or not self._is_mapping(written):
            raise _Uncut
        tree, pieces = self._mapping(written, ())
        return Parsed(self._text, tree, self._lines, pieces)

    def _mapping(self, written: list[int], key: Key) -> tuple[dict[str, Any], list[Piece]]:
        """`written` holds the numbers of the mapping's lines that are not blank or comments."""
        tree: dict[str, Any] = {}
        pieces = []
        for own in self._entries(written, _KEY):
            start = own[0]
            end = own[-1] + 1
            is_long = len(own) > _LONGEST_PIECE and bool(_HEADING.fullmatch(self._rows[start]))
            is_list = is_long and self._is_plain_list(own[1:])
            is_cut = is_list or (is_long and self._is_mapping(own[1:]))
            text = "\n".join(self._rows[start : start + 1 if is_cut else end])
            entry = self._entry(text)
            if entry.name in tree or (_BLOCK_SCALAR.search(text) and self._may_go_on(start, end)):
                raise _Uncut
            for below, line in entry.lines.items():
                self._lines[(*key, *below)] = start + line + 1
            value = entry.value
            parts: list[Piece] = []
            if is_list:
                value, parts = self._list(own[1:], (*key, entry.name))
            elif is_cut:
                value, parts = self._mapping(own[1:], (*key, entry.name))
            tree[entry.name] = value
            pieces.append(Piece(entry.name, start, end, parts))
        return tree, pieces

    def _list(self, written: list[int], key: Key) -> tuple[list[Any], list[Piece]]:
        values = []
        pieces = []
        for index, own in enumerate(self._entries(written, _DASH)):
            start = own[0]
            end = own[-1] + 1
            # Under a key of its own, an element is read as any other entry is.
            entry = self._entry("\n".join(["list:", *self._rows[start:end]]))
            if len(entry.value) != 1:
                raise _Uncut
            for below, line in entry.lines.items():
                if len(below) > 1:
                    self._lines[(*key, index, *below[2:])] = start + line
            values += entry.value
            pieces.append(Piece(None, start, end, []))
        return values, pieces

    def _is_plain_list(self, written: list[int]) -> bool:
        """Whether these lines are a block list with no anchor, alias or block of text."""
        rows = [self._rows[number] for number in written]
        indentation = _indentation(rows[0])
        heads = [row for row in rows if _indentation(row) <= indentation]
        text = "\n".join(rows)
        return (
            all(_indentation(head) == indentation for head in heads)
            and all(_DASH.match(head, indentation) for head in heads)
            and not any(mark.search(text) for mark in (_ANCHOR, _ALIAS, _BLOCK_SCALAR))
            # An element that starts below its dash, or is empty, has its line from what follows.
            and all(head[indentation + 1 :].strip()[:1] not in ("", "#") for head in heads)
        )

    def _may_go_on(self, start: int, end: int) -> bool:
        """Whether what looks like a comment after an entry may be the end of its text."""
        following = next((row for row in self._rows[end:] if row.strip()), "")
        return _indentation(following) > _indentation(self._rows[start])

    def _is_mapping(self, written: list[int]) -> bool:
        """Whether these lines are plain keys at one indentation, each with its value below it."""
        rows = [self._rows[number] for number in written]
        indentation = _indentation(rows[0])
        heads = [row.lstrip(" ") for row in rows if _indentation(row) == indentation]
        return (
            min(map(_indentation, rows)) == indentation
            and not _CONTINUATION.match(heads[0])
            and not any(head.startswith(("<<", "---", "...", *"{[&*!?%\t")) for head in heads)
        )

    def _entries(self, written: list[int], opening: re.Pattern[str]) -> Iterator[list[int]]:
        """Yield the lines of each entry, which starts with `opening` at the first line's depth."""
        indentation = _indentation(self._rows[written[0]])
        starts = [
            place
            for place, number in enumerate(written)
            if _indentation(self._rows[number]) == indentation
            and opening.match(self._rows[number], indentation)
        ]
        for start, end in itertools.pairwise([*starts, len(written)]):
            yield written[start:end]

    def _entry(self, text: str) -> _Entry:
        entry = _read_entry(text, self._context(text) if has_alias(text) else ())
        if "&" in text and _ANCHOR.search(text):
            self._anchored.append(text)
        self._size += entry.size
        if self._size > MAX_VALUES:
            raise _Uncut
        return entry

    def _context(self, text: str) -> tuple[str, ...]:
        """Return the earlier pieces that this one's aliases lead to, in their order."""
        wanted = set(_ALIAS.findall(text))
        context = []
        for earlier in reversed(self._anchored):
            if not wanted.isdisjoint(_ANCHOR.findall(earlier)):
                context.append(earlier)
                wanted.update(_ALIAS.findall(earlier))
        return tuple(reversed(context))


@functools.lru_cache(_PIECES_KEPT)
def _read_entry(text: str, context: tuple[str, ...]) -> _Entry:
    problems = Problems("")
    home: Key = ()
    if context:
        # Each piece goes under a key of its own, so that any indentation will do.
        pieces = enumerate((*context, text))
        text = "\n".join(f"{n}:\n " + piece.replace("\n", "\n ") for n, piece in pieces)
        home = (str(len(context)),)
    tree = from_yaml(text + "\n", problems)
    problems.raise_if_any()
    tree = tree[home[0]] if home else tree
    if not isinstance(tree, dict) or len(tree) != 1:
        raise _Uncut
    ((name, value),) = tree.items()
    first = problems.lines.get((*home, name))
    if first is None:
        raise _Uncut
    lines = {
        # A line above the entry's own is that of an anchor. The alias stands for it.
        key[len(home) :]: max(line - first, 0)
        for key, line in problems.lines.items()
        if key[: len(home) + 1] == (*home, name)
    }
    return _Entry(name, value, lines, _size(value))


def _size(value: Any) -> int:
    if isinstance(value, dict):
        return 1 + len(value) + sum(map(_size, value.values()))
    return 1 + sum(map(_size, value)) if isinstance(value, list) else 1


def _indentation(row: str) -> int:
    return len(row) - len(row.lstrip(" "))
