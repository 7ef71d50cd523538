"""From YAML or Python data to a plain tree of dicts, lists and scalars.

A YAML scalar stays the text that was typed, since only its key tells whether `011001` is a name or
a number. `null` becomes None, and a value left empty becomes "".
"""

import numbers
import os
import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.composer import MaxDepthExceededError
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode
from ruamel.yaml.reader import ReaderError

from redalloc.files.problems import Problems, shown
from redalloc.files.reading_limits import MAX_DEPTH, MAX_ENTRIES, MAX_VALUES
from redalloc.model.errors import Key

_CORE = "tag:yaml.org,2002:"
_TAGS = {"str", "int", "float", "bool", "null", "map", "seq", "timestamp", "merge", "value"}
_TOO_DEEP = f"the nesting is deeper than the limit of {MAX_DEPTH} levels, or refers to itself."
_TOO_MANY = f"there are more than {MAX_VALUES:,} values, the limit, once aliases are expanded."
_BACKSLASHES = (
    'between double quotes, a backslash starts an escape such as "\\n". '
    "Put a Windows path in single quotes, or write it with forward slashes."
)
# Pasted from a web page or a word processor, these look like a space or like nothing.
_INVISIBLE = {0xA0: " ", 0x2007: " ", 0x202F: " ", 0x200B: None, 0x2060: None, 0xAD: None}


def clean(text: str) -> str:
    """Return text in the one form in which names are compared."""
    if not text.isascii():
        # JSON spells a character beyond 16 bits as two escapes.
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        text = unicodedata.normalize("NFC", text).translate(_INVISIBLE)
    return text.strip()


def from_yaml(text: str, problems: Problems, key: Key = ()) -> Any:
    """Return the tree of a YAML text. With a `key`, the text is that key's value and no file."""
    text = text.translate(_INVISIBLE)
    builder = _Builder(problems, with_lines=not key)
    if sum(map(text.count, ("\n", ",", "- "))) > MAX_ENTRIES:
        builder.give_up(
            key, f"there are more lines and list items than the limit, {MAX_ENTRIES:,}."
        )
    try:
        documents = _documents(text)
    except (YAMLError, ValueError, OverflowError, AssertionError) as error:
        line, cause = _syntax_error(error, text)
        return builder.give_up(key, cause, line)
    if len(documents) > 1:
        cause = 'a second document starts here. Remove the "---" above it.'
        builder.give_up(key, cause, documents[1].start_mark.line + 1)
    return builder.from_node(documents[0], key) if documents else ""


def _documents(text: str) -> list[Node]:
    try:
        return _composed(text)
    except YAMLError:
        if "\t" not in text:
            raise
    # YAML allows a tab wherever it does not indent, and ruamel's scanner does not.
    return _composed("\n".join(map(_with_spaces, text.split("\n"))))


def _composed(text: str) -> list[Node]:
    yaml = YAML(typ="safe", pure=True)
    yaml.max_depth = MAX_DEPTH
    yaml.composer.warn_double_anchors = False
    return [node for node in yaml.compose_all(text) if node.value != ""]


def _with_spaces(line: str) -> str:
    """Turn a line's tabs into spaces, except those that indent a key or a value."""
    content = line.lstrip(" \t")
    indentation = line[: len(line) - len(content)]
    if not content or content.startswith("#"):
        indentation = indentation.replace("\t", " ")
    return indentation + content.replace("\t", " ")


def from_python(value: Any, problems: Problems, key: Key = ()) -> Any:
    """Return a copy of Python data as a tree."""
    return _Builder(problems, with_lines=False).from_value(value, key)


class _Builder:
    def __init__(self, problems: Problems, with_lines: bool) -> None:
        self.problems = problems
        self.with_lines = with_lines
        self.values = 0

    def give_up(self, key: Key, cause: str, line: int | None = None) -> None:
        self.problems.error(key, cause, line if self.with_lines else None)
        self.problems.raise_if_any()

    def from_value(self, value: Any, key: Key) -> Any:
        self._count(key, len(key), value)
        if hasattr(value, "tolist"):
            value = value.tolist()
        if isinstance(value, Mapping):
            named = {clean(str(name)): each for name, each in value.items()}
            if len(named) < len(value):
                self.problems.error(key, "two keys here are the same name. Rename one.")
            return {name: self.from_value(each, (*key, name)) for name, each in named.items()}
        if isinstance(value, list | tuple | range):
            return [self.from_value(each, (*key, i)) for i, each in enumerate(value)]
        if isinstance(value, str | os.PathLike):
            return clean(os.fsdecode(value))
        return value if value is None or isinstance(value, numbers.Real) else str(value)

    def from_node(self, node: Node, key: Key, depth: int = 0) -> Any:
        self._count(key, depth, node.value)
        tag = str(node.tag).removeprefix(_CORE)
        if tag not in _TAGS:
            self._error(key, node, f"the tag {shown(tag)} is not read. Remove it, or add quotes.")
        if isinstance(node, MappingNode):
            return self._mapping(node, key, depth + 1)
        if isinstance(node, SequenceNode):
            return self._sequence(node, key, depth + 1)
        is_quoted = isinstance(node, ScalarNode) and node.style == '"'
        if key == ("catalogue",) and is_quoted and not node.value.isprintable():
            self.give_up(key, _BACKSLASHES, node.start_mark.line + 1)
        return None if tag == "null" and node.value else clean(node.value)

    def _mapping(self, node: MappingNode, key: Key, depth: int) -> dict[str, Any]:
        tree: dict[str, Any] = {}
        first_lines: dict[str, int] = {}
        for name_node, value in node.value:
            if not isinstance(name_node, ScalarNode):
                self._error(key, name_node, "a key must be text. Put it in quotes.")
                continue
            self._count(key, depth, name_node.value)
            name = clean(name_node.value)
            if name_node.tag == _CORE + "merge":
                self._merge(tree, value, key, depth)
            elif name in first_lines:
                cause = f"duplicate key: it is also on line {first_lines[name]}. Keep only one."
                self._error((*key, name), name_node, cause)
            else:
                first_lines[name] = name_node.start_mark.line + 1
                self._note_line((*key, name), name_node)
                tree[name] = self.from_node(value, (*key, name), depth)
        return tree

    def _merge(self, tree: dict[str, Any], node: Node, key: Key, depth: int) -> None:
        for source in node.value if isinstance(node, SequenceNode) else [node]:
            # What the mapping says itself wins over what it inherits, and so do its lines.
            with_lines, self.with_lines = self.with_lines, False
            inherited = self.from_node(source, key, depth)
            self.with_lines = with_lines
            if isinstance(inherited, dict):
                tree.update({name: each for name, each in inherited.items() if name not in tree})
            else:
                self._error(key, source, '"<<" merges a mapping, such as "<<: *pump".')

    def _sequence(self, node: SequenceNode, key: Key, depth: int) -> list[Any]:
        if pair := _decimal_comma(node):
            cause = f'"{pair}" reads as two numbers. Write a decimal point, or a space after ",".'
            self._error(key, node, cause)
        tree = []
        for index, item in enumerate(node.value):
            self._note_line((*key, index), item)
            tree.append(self.from_node(item, (*key, index), depth))
        return tree

    def _count(self, key: Key, depth: int, value: Any) -> None:
        # A long text weighs as many values, or aliases of it could cost minutes.
        self.values += 1 + (len(value) // 100 if isinstance(value, str) else 0)
        if depth > MAX_DEPTH or self.values > MAX_VALUES:
            self.give_up(key[:2], _TOO_DEEP if depth > MAX_DEPTH else _TOO_MANY)

    def _note_line(self, key: Key, node: Node) -> None:
        if self.with_lines:
            self.problems.lines[key] = node.start_mark.line + 1

    def _error(self, key: Key, node: Node, cause: str) -> None:
        self.problems.error(key, cause, node.start_mark.line + 1 if self.with_lines else None)


def _decimal_comma(node: SequenceNode) -> str | None:
    """Find the `1,5` in `[1,5, 2,5]`: digits joined by a bare comma, where others have a space."""
    pairs = list(zip(node.value, node.value[1:], strict=False)) if node.flow_style else []
    tight = [(a, b) for a, b in pairs if b.start_mark.index - a.end_mark.index == 1]
    if len(tight) < len(pairs):
        for a, b in tight:
            scalars = isinstance(a, ScalarNode) and isinstance(b, ScalarNode)
            if scalars and a.value.isdigit() and b.value[:1].isdigit():
                return f"{a.value},{b.value}"
    return None


def _syntax_error(error: Exception, text: str) -> tuple[int | None, str]:
    """Return the line and a plain cause."""
    if isinstance(error, ReaderError):
        line = text.count("\n", 0, error.position) + 1
        return line, f"the control character {error.character:#04x} is not allowed. Remove it."
    if not isinstance(error, MarkedYAMLError) or error.problem_mark is None:
        return None, f"this is not valid YAML: {str(error)[:100]}."
    line, problem = error.problem_mark.line + 1, str(error.problem)[:200]
    if isinstance(error, MaxDepthExceededError):
        return line, _TOO_DEEP
    if re.search("escape (character|sequence)", problem):
        return line, _BACKSLASHES
    if "\\t" in problem:
        return line, "YAML does not allow a tab here. Use spaces."
    if error.context_mark is not None and error.context_mark.line + 1 != line:
        problem += f", {error.context} from line {error.context_mark.line + 1}"
    advice = 'Check the indentation, the brackets and quotes, and the space after each ":".'
    return line, f"this is not valid YAML: {problem}. {advice}"
