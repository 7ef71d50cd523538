"""A warning for the reader of a report, who has neither the study's files nor their paths.

A result keeps its warnings as the terminal shows them, so this works from that text.
"""

import re
from pathlib import PureWindowsPath
from typing import NamedTuple

from redalloc.files.study.descriptions import DESCRIPTIONS

_TABLES = "csv|tsv|txt|xlsx|xlsm|xlsb|xls|ods"
_SUFFIXES = rf"ya?ml|json|xml|opsa|sqlite3?|db|{_TABLES}"
# A file with a known suffix, one with a line, a path from a root, or a study that was no file.
_PLACE = re.compile(
    rf"(?P<file>(?:(?!: ).)*?\.(?:{_SUFFIXES})(?:#[^:]*)?|[^\s:]+(?=:\d+: )"
    r"|(?:[A-Z]:|~|\.\.?)?[/\\][^:]*|study|--set)(?::(?P<line>\d+))?: ",
    re.IGNORECASE,
)
_ALTERNATIVE = re.compile(r'alternative "(.*?)": ')
_CELL = re.compile(r"cell ([A-Z]+\d+): ")
_KEY = re.compile(rf"((?:{'|'.join(DESCRIPTIONS['StudySpec'])})(?:\..*?)?): ")
_IS_TABLE = re.compile(rf"\.(?:{_TABLES})(?:#|$)", re.IGNORECASE)
_FOLDERS = re.compile(rf"(?<![^\s(])(?:[^\s\"(]*[/\\])+(?=[^\s/\\]+\.(?:{_SUFFIXES})\b)")
_SENTENCE_END = re.compile(r"(?<=[.?]) (?=[A-Z`])")
# How the sentences start that tell the author what to type.
_ADVICE = re.compile(
    r"(?:Add|Write|Set|Remove|Name|Put|Give|Raise|Lower|Rename|Keep|Use|Say|Did you mean"
    r"|Unless that is meant|To (?:confirm|change|give|read)|The study's \"columns\""
    r"|A column of your own|`redalloc check`"
    r"|(?:If|For) .*, (?:write|name|remove|put|rename|add))(?!\w)"
)
_THINGS = {
    "components": "Component",
    "blocks": "Block",
    "spares": "Spare",
    "trades": "Trade",
    "shutdowns": "Shutdown",
    "buffers": "Buffer",
    "alternatives": "Alternative",
    "limits": "Limit on",
}
_KEYS = {key for model, keys in DESCRIPTIONS.items() if model != "StudySpec" for key in keys}
_KEYS |= {"mean", "sd", "scale", "shape", "median", "value", "values", "step", "rate"}
_ABBREVIATIONS = ("pm", "mtbf", "mttf", "mttr")


class _Parts(NamedTuple):
    file: str
    line: str
    alternative: str
    cell: str
    key: str
    cause: str


def for_a_reader(warning: str, name_the_file: bool = False) -> str:
    """Return the warning under what it is about, less its path, its line and its advice.

    `name_the_file` is for a result that was made from several studies.
    """
    parts = _parts(warning)
    if parts is None:
        return without_folders(warning)
    name = file_name(parts.file)
    about = [_subject(parts.key)] if parts.key else []
    if not parts.key and _IS_TABLE.search(name):
        row = f", cell {parts.cell}" if parts.cell else ""
        if not row and parts.line and "this row" in parts.cause:
            row = f", row {parts.line}"
        about.append(f"the catalogue {name}{row}")
    elif name_the_file and "." in name:
        about.append(name)
    if parts.alternative:
        about.insert(bool(parts.key), f"alternative “{parts.alternative}”")
    first, *others = _SENTENCE_END.split(without_folders(parts.cause, parts.file))
    cause = " ".join([first, *(each for each in others if not _ADVICE.match(each))])
    text = f"{' in '.join(about)}: {cause}" if about else cause
    return text[:1].upper() + text[1:]


def file_name(path: str) -> str:
    """Return the last step of a path, whichever system it was written on."""
    return PureWindowsPath(path).name or path


def without_folders(text: str, file: str = "") -> str:
    """`file` is a path that the text may hold, and that may have spaces in it."""
    file = file.partition("#")[0]
    return _FOLDERS.sub("", text.replace(file, file_name(file)) if file else text)


def _parts(warning: str) -> _Parts | None:
    # A message that has no place of its own names its alternative first.
    named = _ALTERNATIVE.match(warning)
    place = _PLACE.match(warning, named.end() if named else 0)
    if place is None:
        return None
    rest = warning[place.end() :]
    found = []
    for pattern in (_ALTERNATIVE, _CELL, _KEY):
        match = pattern.match(rest)
        found.append(match[1] if match else "")
        rest = rest[match.end() :] if match else rest
    alternative, cell, key = found
    alternative = named[1] if named else alternative
    return _Parts(place["file"], place["line"] or "", alternative, cell, key, rest)


def _subject(key: str) -> str:
    """Turn `spares.rotor.lead_time` into `Spare “rotor”, lead time`. A name may hold dots."""
    section, *steps = key.split(".")
    if section not in _THINGS or not steps:
        return ", ".join(map(_key_words, [section, *(x for x in steps if not x.isdigit())]))
    keys: list[str] = []
    while len(steps) > 1 and steps[-2] != "modes" and _is_key(steps):
        keys.insert(0, steps.pop())
    name, _, mode = ".".join(steps).partition(".modes.")
    words = [f"{_THINGS[section]} “{name}”", f"mode “{mode}”" * bool(mode)]
    words.append(" ".join(_key_words(each) for each in keys if not each.isdigit()))
    return ", ".join(filter(None, words))


def _is_key(steps: list[str]) -> bool:
    return steps[-1] in _KEYS or (steps[-1].isdigit() and steps[-2] in _KEYS)


def _key_words(key: str) -> str:
    return " ".join(x.upper() if x in _ABBREVIATIONS else x for x in key.split("_"))
