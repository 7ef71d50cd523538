"""Where each value of a YAML text stands, by the marks of ruamel's parser."""

import functools
import itertools
import re
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from ruamel.yaml import YAML, events

from redalloc.files.study.tree import clean
from redalloc.workbench.text.pieces import Parsed, Piece

# As the reader does, but with each character left in its place.
_SPACES = dict.fromkeys((0x9, 0xA0, 0x2007, 0x202F), " ")
_COLON = re.compile(r"[ \t]*:")
_DASH = re.compile(r"^[ \t-]*-(?=\s|$)", re.MULTILINE)

MERGE = "<<"


class Span(NamedTuple):
    """One value, with any anchor before it."""

    kind: Literal["scalar", "alias", "mapping", "list"]
    start: int
    end: int
    # Whether it is a collection of indented lines, and not one in brackets.
    is_block: bool = False
    items: tuple["Item", ...] = ()
    anchor: str | None = None


class Pair(NamedTuple):
    """The inside of an item."""

    # Where its key ends, and where its colon or dash does. Without one, that is where it starts.
    key_end: int
    mark_end: int
    value: Span


class Item(NamedTuple):
    """A mapping's key with its value, or a list's value with any dash."""

    name: str | None
    start: int
    # In a block collection this is the end of its last line, after any comment there.
    end: int
    # Parsing is put off until an item turns out to have changed.
    inside: Callable[[], Pair]


def root_span(parsed: Parsed) -> Span | None:
    """Return the whole document's span, or None if it holds nothing but comments."""
    text = parsed.text
    if not parsed.pieces:
        return _parse(text, 0, len(text))
    starts = [0, *itertools.accumulate(len(row) + 1 for row in text.split("\n"))]
    return _cut(text, starts, parsed.pieces)


def line_end(text: str, index: int) -> int:
    end = text.find("\n", index)
    return len(text) if end < 0 else end


def column(text: str, index: int) -> int:
    return index - text.rfind("\n", 0, index) - 1


def _cut(text: str, starts: list[int], pieces: list[Piece]) -> Span:
    def inside(piece: Piece) -> Pair:
        end = starts[piece.start + 1 if piece.parts else piece.end] - 1
        own = _parse(text, starts[piece.start], end)
        assert own is not None
        pair = own.items[0].inside()
        return pair._replace(value=_cut(text, starts, piece.parts)) if piece.parts else pair

    first = text[starts[pieces[0].start] : starts[pieces[0].start + 1]]
    indentation = len(first) - len(first.lstrip(" "))
    items = tuple(
        Item(
            piece.name,
            starts[piece.start] + indentation,
            starts[piece.end] - 1,
            functools.partial(inside, piece),
        )
        for piece in pieces
    )
    kind: Literal["mapping", "list"] = "list" if pieces[0].name is None else "mapping"
    return Span(kind, items[0].start, items[-1].end, True, items)


def _parse(text: str, start: int, end: int) -> Span | None:
    stream = iter(YAML(typ="safe", pure=True).parse(text[start:end].translate(_SPACES)))
    first = next((event for event in stream if isinstance(event, events.NodeEvent)), None)
    span = _Reader(text, start, stream).span(first) if first else None
    return span if span and span.end > span.start else None


class _Reader:
    def __init__(self, text: str, offset: int, stream: Iterator[events.Event]) -> None:
        self._text = text
        self._offset = offset
        self._stream = stream

    def span(self, event: events.Event) -> Span:
        assert isinstance(event, events.NodeEvent)
        start = event.start_mark.index + self._offset
        if not isinstance(event, events.CollectionStartEvent):
            # A block scalar's end lies beyond its last line.
            end = start + len(self._text[start : event.end_mark.index + self._offset].rstrip())
            if isinstance(event, events.AliasEvent):
                return Span("alias", start, end)
            return Span("scalar", start, end, anchor=event.anchor)
        is_block = not event.flow_style
        is_mapping = isinstance(event, events.MappingStartEvent)
        items: list[Item] = []
        while not isinstance(inner := next(self._stream), events.CollectionEndEvent):
            if is_mapping:
                items.append(self._entry(inner, is_block))
            else:
                items.append(self._element(inner, is_block, items[-1].end if items else start))
        end = items[-1].end if is_block else inner.end_mark.index + self._offset
        if is_block:
            start = min(start, items[0].start)
        kind: Literal["mapping", "list"] = "mapping" if is_mapping else "list"
        return Span(kind, start, end, is_block, tuple(items), event.anchor)

    def _entry(self, event: events.Event, is_block: bool) -> Item:
        key = self.span(event)
        colon = _COLON.match(self._text, key.end)
        pair = Pair(key.end, colon.end() if colon else key.end, self.span(next(self._stream)))
        return self._item(clean(getattr(event, "value", "")), key.start, pair, is_block)

    def _element(self, event: events.Event, is_block: bool, after: int) -> Item:
        value = self.span(event)
        start = mark_end = value.start
        if is_block:
            row = after - column(self._text, after) if self._text[after] != "\n" else after
            mark_end = [*_DASH.finditer(self._text, row, value.start)][-1].end()
            start = mark_end - 1
        return self._item(None, start, Pair(start, mark_end, value), is_block)

    def _item(self, name: str | None, start: int, pair: Pair, is_block: bool) -> Item:
        if pair.value.start == pair.value.end:
            # The parser puts an empty value at whatever comes next.
            pair = pair._replace(value=Span("scalar", pair.mark_end, pair.mark_end))
        end = line_end(self._text, pair.value.end) if is_block else pair.value.end
        return Item(name, start, end, lambda: pair)
