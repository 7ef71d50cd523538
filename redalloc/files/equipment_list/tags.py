"""The letters that tell a duty's units apart in a tag: `P-101 A/B/C`, `F-401 A-D`, `P-101B`."""

import re
from typing import NamedTuple

_LETTERED = re.compile(r"(.*\d)[ _-]?([A-Za-z](?: ?(?:[/,&+\u2013-]|to|\.\.+) ?[A-Za-z])*)")
_RANGE = re.compile(r"([A-Z]) ?(?:[\u2013-]|TO|\.\.+) ?([A-Z])")


class Tag(NamedTuple):
    stem: str
    # One for each unit. A tag such as "FIT-101" has none.
    letters: tuple[str, ...]


def read_tag(text: str) -> Tag:
    match = _LETTERED.fullmatch(text)
    if not match:
        return Tag(text, ())
    letters = match[2].upper()
    if span := _RANGE.fullmatch(letters):
        return Tag(match[1], tuple(map(chr, range(ord(span[1]), ord(span[2]) + 1))))
    return Tag(match[1], tuple(re.findall(r"\b[A-Z]\b", letters)))
