"""XML as elements that remember where they were written."""

import codecs
import contextlib
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from redalloc.files.problems import Problems, printable, shown
from redalloc.files.reading_limits import MEGABYTE
from redalloc.files.text import decode
from redalloc.model.errors import StudyError

MAX_MODEL_BYTES = 32 * MEGABYTE
MAX_ELEMENTS = 500_000

_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.:-]{1,40})["']""")
_DECLARATION = re.compile(r"\s*<\?xml\s[^>]{0,300}\?>", re.IGNORECASE)


@dataclass(eq=False, slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list["Element"] = field(default_factory=list)
    text: str = ""
    # The tag in the file, where that is a dialect's word for `tag`.
    written_as: str = ""

    @property
    def place(self) -> str:
        """The start of a message, such as `pumps.xml:14: <gate name="no-flow">`."""
        name = self.attributes.get("name")
        named = "" if name is None else f" name={shown(name)}"
        tag = self.written_as or self.tag
        return printable(f"{self.file}:{self.line}: <{tag[:60]}{named}>")

    def descendants(self) -> Iterator["Element"]:
        """Yield this element and all within it."""
        pending = [self]
        while pending:
            element = pending.pop()
            yield element
            pending.extend(reversed(element.children))


def complain(problems: Problems, element: Element, cause: str) -> None:
    problems.add(f"{element.place}: {cause}", element.line)


def xml_text(path: Path, data: bytes) -> tuple[str, str | None]:
    """Return a file's text, and a warning if its encoding was a guess.

    Editors change the encoding and leave the declaration, so it counts only for a code page.
    """
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        if declared := _DECLARED.match(data):
            with contextlib.suppress(LookupError, ValueError):
                encoding = codecs.lookup(declared[1].decode()).name
                if not encoding.startswith("utf"):
                    data = data.decode(encoding).encode()
    return decode(path, data)


def parse(file: str, text: str, room: int) -> tuple[Element, int]:
    """Return the root element and the number of elements, which `room` limits."""
    if declaration := _DECLARATION.match(text):
        text = re.sub(r"[^\n]", " ", declaration[0]) + text[declaration.end() :]
    builder = _Builder(file, room)
    try:
        builder.parser.feed(text.encode("utf-8", "replace"))
        builder.parser.close()
    except ParseError as error:
        line, column = error.position
        cause = f"{ErrorString(error.code)} at column {column + 1}{builder.hint()}"
        raise StudyError(
            printable(f"{file}:{line}: this is not well-formed XML: {cause}.")
        ) from None
    except DefusedXmlException:
        cause = "XML entities are not read. Write their text in their place."
        raise StudyError(f"{file}:{builder.line()}: {cause}") from None
    return builder.open[0].children[0], room - builder.room


class _Builder:
    def __init__(self, file: str, room: int) -> None:
        self.file = file
        self.room = room
        self.open = [Element("", {}, file, 0)]
        self.parser = DefusedXMLParser(target=self, encoding="utf-8")
        self._expat = self.parser.parser

    def line(self) -> int:
        return self._expat.CurrentLineNumber

    def hint(self) -> str:
        last = self.open[-1]
        return f", inside the <{last.tag[:60]}> of line {last.line}" if last.tag else ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.room -= 1
        if self.room < 0:
            cause = f"the model passes the limit of {MAX_ELEMENTS:,} XML elements."
            raise StudyError(f"{self.file}:{self.line()}: {cause}")
        # Attributes in a namespace, such as a schema's location, say nothing about the model.
        own = {key: value.strip() for key, value in attributes.items() if key[0] != "{"}
        element = Element(sys.intern(tag.rpartition("}")[2]), own, self.file, self.line())
        self.open[-1].children.append(element)
        self.open.append(element)

    def end(self, tag: str) -> None:
        self.open.pop()

    def data(self, text: str) -> None:
        if len(self.open[-1].text) < 1000 and not text.isspace():
            self.open[-1].text += text[:1000]
