"""Making a text read as a new tree, by replacing only what differs.

Comments, spacing, quotes, anchors and order stay wherever their value does. Writing the whole
document out again, even by ruamel's round trip, would not keep them all.
"""

import contextlib
import difflib
from collections.abc import Sequence
from typing import Any, NamedTuple

from ruamel.yaml.error import YAMLError

from redalloc.files.study.changes import NAMED_SECTIONS
from redalloc.model.errors import Key, StudyError
from redalloc.workbench.text import writing
from redalloc.workbench.text.pieces import Parsed, has_alias, parse
from redalloc.workbench.text.spans import MERGE, Item, Span, column, line_end, root_span

_CANNOT = (
    "This change cannot be made here without rewriting other lines, as when an alias (*name) "
    "needs the anchor (&name) that it would move or remove. Make it in the YAML view."
)
_ABSENT = object()


class _Row(NamedTuple):
    """An item of the new collection."""

    # The place of the old item that it comes from, if any.
    origin: int | None
    text: str


def splice(parsed: Parsed, tree: dict[str, Any], source: str) -> Parsed:
    """Return the text that reads as `tree`, or raise `StudyError`. It is read back to be sure."""
    is_json = source.lower().endswith(".json")
    # What an edit does to an anchored value, it does to the aliases of that value too.
    unedited = parsed.tree if has_alias(parsed.text) else _ABSENT
    # A key that is removed may come back through a merge, which is then written out instead.
    for keeps_merges in (True, False):
        splicer = _Splicer(parsed.text, is_json, keeps_merges)
        with contextlib.suppress(StudyError, YAMLError, IndexError):
            result = parse(splicer.document(root_span(parsed), parsed.tree or {}, tree), source)
            if _agrees(result.tree or {}, tree, unedited):
                return result
    raise StudyError(_CANNOT)


def is_same(one: Any, other: Any) -> bool:
    """Whether two values are equal, with their keys in the same order."""
    return one is other or (one == other and repr(one) == repr(other))


def _agrees(found: Any, wanted: Any, old: Any) -> bool:
    """Whether all that differs from `old` reads as it should."""
    if found == wanted or wanted == old:
        return True
    if all(isinstance(each, dict) for each in (found, wanted, old)):
        names = {*found, *wanted, *old}
        return all(_agrees(*(x.get(name, _ABSENT) for x in (found, wanted, old))) for name in names)
    return False


class _Splicer:
    def __init__(self, text: str, is_json: bool, keeps_merges: bool) -> None:
        self._text = text
        self._is_json = is_json
        self._keeps_merges = keeps_merges

    def document(self, root: Span | None, old: Any, new: dict[str, Any]) -> str:
        text = self._text
        if root is None and self._is_json:
            return f"{self._flow(new)}\n"
        if root is None:
            above = text if text.endswith("\n") or not text else f"{text}\n"
            return above + "".join(f"{self._entry(None, (k,), v)}\n" for k, v in new.items())
        inside = self._mapping(root, (), old, new) if new and root.items else self._flow(new)
        if root.is_block and not new:
            inside = ""
        return text[: root.start] + inside + text[root.end :]

    def _item(self, parent: Span, item: Item, key: Key, old: Any, new: Any) -> str:
        """Return an item's text with its new value, under the last name of `key`."""
        text = self._text
        is_renamed = item.name is not None and item.name != key[-1]
        if is_same(old, new) and not is_renamed:
            return text[item.start : item.end]
        key_end, mark_end, span = item.inside()
        name = text[item.start : key_end]
        if is_renamed:
            name = writing.name_text(str(key[-1]), self._is_json)
        head = name + text[key_end:mark_end]
        before = text[mark_end : span.start]
        after = text[span.end : item.end]
        if (kept := self._kept(span, key, old, new)) is not None:
            return head + before + kept + after
        anchor = f"&{span.anchor} " if span.anchor else ""
        if span.is_block:
            comment = text[mark_end : line_end(text, mark_end)].partition("#")
            return f"{head} {anchor}{self._flow(new)}" + f"  #{comment[2]}" * bool(comment[1])
        if span.start == span.end:
            before = ": " if item.name is not None and key_end == mark_end else " "
        if parent.is_block and not span.items and _open_levels(key) and not anchor:
            first, *rest = writing.value_text(new, column(text, item.start), 1).split("\n")
            return "\n".join([head + first + after, *rest])
        if span.kind == "alias" and _only_adds(old, new) and not self._is_json:
            own = {name: each for name, each in new.items() if each != old.get(name, _ABSENT)}
            merged = f"{{{MERGE}: {text[span.start : span.end]}, {self._flow(own)[1:]}"
            return head + before + merged + after
        return head + before + anchor + self._flow(new) + after

    def _kept(self, span: Span, key: Key, old: Any, new: Any) -> str | None:
        """Return a value's text if its own layout can hold the new value."""
        if is_same(old, new):
            return self._text[span.start : span.end]
        if not (span.items and new):
            return None
        if span.kind == "mapping" and isinstance(new, dict):
            return self._mapping(span, key, old, new)
        if span.kind == "list" and isinstance(new, list):
            return self._list(span, key, old, new)
        return None

    def _mapping(self, span: Span, key: Key, old: dict[str, Any], new: dict[str, Any]) -> str:
        items = span.items
        places = {item.name: place for place, item in enumerate(items)}
        inherited = {name: each for name, each in old.items() if name not in places}
        # A merge cannot leave out a key, so without one of its keys it is written out.
        has_merge = MERGE in places and MERGE not in old
        keeps_merge = has_merge and self._keeps_merges and all(x in new for x in inherited)
        old_names = _old_names(list(old), list(new))
        rows = []
        for name, value in new.items():
            old_name = old_names.get(name, name)
            if old_name in places:
                item = items[places[old_name]]
                written = self._item(span, item, (*key, name), old[old_name], value)
                rows.append(_Row(places[old_name], written))
            elif not (keeps_merge and is_same(inherited.get(name, _ABSENT), value)):
                rows.append(_Row(None, self._entry(span, (*key, name), value)))
        if keeps_merge:
            merge = items[places[MERGE]]
            rows.sort(key=lambda row: len(items) if row.origin is None else row.origin)
            place = sum(row.origin is not None and row.origin < places[MERGE] for row in rows)
            rows.insert(place, _Row(places[MERGE], self._text[merge.start : merge.end]))
        return self._joined(span, rows)

    def _list(self, span: Span, key: Key, old: list[Any], new: list[Any]) -> str:
        rows = []
        for place, (origin, value) in enumerate(zip(_origins(old, new), new, strict=True)):
            if origin is not None:
                written = self._item(span, span.items[origin], (*key, place), old[origin], value)
            elif span.is_block:
                written = writing.element_text(value, column(self._text, span.items[0].start))
            else:
                written = self._flow(value)
            rows.append(_Row(origin, written))
        return self._joined(span, rows)

    def _entry(self, parent: Span | None, key: Key, value: Any) -> str:
        name = str(key[-1])
        if parent and not parent.is_block:
            return f"{writing.name_text(name, self._is_json)}: {self._flow(value)}"
        indentation = column(self._text, parent.items[0].start) if parent else 0
        return writing.entry_text(name, value, indentation, _open_levels(key))

    def _joined(self, span: Span, rows: Sequence[_Row]) -> str:
        """Put the rows between the collection's ends, with the gaps that stood between items."""
        text = self._text
        items = span.items
        # An item that moves takes along the comments just above it.
        starts = [items[0].start, *(self._with_comments(span, item) for item in items[1:])]
        comments = [text[start : item.start] for start, item in zip(starts, items, strict=True)]
        gaps = ["", *(text[a.end : b] for a, b in zip(items, starts[1:], strict=False))]
        plain = self._plain_gap(span, gaps)
        slots = iter(sorted(row.origin for row in rows if row.origin is not None))
        parts = [text[span.start : starts[0]]]
        passed = 0

        def left_behind(until: int) -> str:
            """Return the comments above the items that were removed."""
            found = "".join(gaps[place] + comments[place] for place in range(passed, until))
            remarks = [row.strip() for row in found.split("\n") if row.lstrip().startswith("#")]
            return "".join(plain + remark for remark in remarks) if span.is_block else ""

        for place, row in enumerate(rows):
            gap = plain
            if row.origin is not None:
                slot = next(slots)
                gap = left_behind(slot) + (gaps[slot] or plain)
                passed = slot + 1
            if not place:
                gap = gap.lstrip() if span.is_block else ""
            if parts[-1].endswith(":") and not span.is_block:
                # An empty value, whose colon would otherwise join its key.
                gap = f" {gap}"
            parts += [gap, "" if row.origin is None else comments[row.origin], row.text]
        return "".join([*parts, left_behind(len(items)), text[items[-1].end : span.end]])

    def _plain_gap(self, span: Span, gaps: list[str]) -> str:
        if span.is_block:
            return "\n" + " " * column(self._text, span.items[0].start)
        return gaps[-1] if gaps[-1] and "#" not in gaps[-1] else ", "

    def _with_comments(self, span: Span, item: Item) -> int:
        text = self._text
        start = item.start
        indentation = column(text, start)
        while span.is_block:
            above = text.rfind("\n", 0, start - indentation - 1) + 1
            if not text.startswith(" " * indentation + "#", above):
                break
            start = above + indentation
        return start

    def _flow(self, value: Any) -> str:
        return writing.flow_text(value, self._is_json)


def _open_levels(key: Key) -> int:
    """A section of named things gets a line for each."""
    if key == ("fault_tree",):
        return 2
    is_modes = len(key) == 3 and key[::2] == ("components", "modes")
    return int(is_modes or (len(key) == 1 and key[0] in NAMED_SECTIONS))


def _only_adds(old: Any, new: Any) -> bool:
    are_mappings = isinstance(old, dict) and isinstance(new, dict)
    return are_mappings and old != new and all(name in new for name in old)


def _old_names(old: list[str], new: list[str]) -> dict[str, str]:
    """Return the key that each new key took the place of."""
    if len(old) != len(new):
        return {}
    gone = set(old).difference(new)
    added = set(new).difference(old)
    return {b: a for a, b in zip(old, new, strict=True) if a in gone and b in added}


def _origins(old: list[Any], new: list[Any]) -> list[int | None]:
    """Return the old place of each new element: that of its equal, or of the one it replaced."""
    old_texts = list(map(repr, old))
    new_texts = list(map(repr, new))
    origins: list[int | None] = [None] * len(new)
    stretches = difflib.SequenceMatcher(None, old_texts, new_texts, autojunk=False).get_opcodes()
    for tag, old_start, old_end, start, end in stretches:
        if tag == "equal":
            origins[start:end] = range(old_start, old_end)
    free = sorted(set(range(len(old))).difference(origins))
    for place, text in enumerate(new_texts):
        if origins[place] is None and (equals := [x for x in free if old_texts[x] == text]):
            origins[place] = equals[0]
            free.remove(equals[0])
    for _, old_start, old_end, start, end in stretches:
        replaced = [origin for origin in free if old_start <= origin < old_end]
        unplaced = [place for place in range(start, end) if origins[place] is None]
        for place, origin in zip(unplaced, replaced, strict=False):
            origins[place] = origin
    return origins
