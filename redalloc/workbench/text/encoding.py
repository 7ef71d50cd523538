"""From an edited text back to a file's bytes, in its own encoding and with its own line ends."""

import contextlib
import difflib
import re
from pathlib import Path

from redalloc.files.text import decode
from redalloc.model.errors import StudyError

_CODECS = (
    *("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"),
    *("cp1252", "cp1250", "cp850", "mac_roman", "cp1251", "cp1253", "cp1254", "cp1257"),
    *("cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950"),
)
_LINE_END = re.compile(r"(\r\r\n|\r\n|\r|\n)")
_MARK = "\ufeff"


def encoded(text: str, original: bytes) -> bytes:
    """Return bytes that read as `text`, in which each untouched line is as it was.

    They are UTF-8 if the original's encoding cannot hold the text, or would be misread with it.
    """
    old_text = _read(original)
    if text == old_text:
        return original
    codec, raw = _codec_of(original, old_text)
    written = _laid_over(text, old_text, raw)
    with contextlib.suppress(UnicodeError, StudyError):
        data = written.encode(codec)
        if _read(data) == _read(written.encode()):
            return data
    return written.encode()


def _read(data: bytes) -> str:
    return decode(Path(), data)[0]


def _codec_of(original: bytes, text: str) -> tuple[str, str]:
    """Return the encoding in which the bytes were read, and their text with nothing tidied."""
    for codec in _CODECS:
        with contextlib.suppress(UnicodeError, StudyError):
            raw = original.decode(codec)
            if "\0" not in raw.rstrip("\0") and _read(raw.encode()) == text:
                return codec, raw
    return "utf-8", text.replace("\n", "\r\n") if b"\r\n" in original else text


def _laid_over(text: str, old_text: str, raw: str) -> str:
    parts = _LINE_END.split(raw.removeprefix(_MARK).rstrip("\0\x1a"))
    old_rows = parts[::2]
    old_ends = parts[1::2]
    usual = max(dict.fromkeys(old_ends), key=old_ends.count, default="\n")
    old_ends.append(usual)
    rows = text.split("\n")
    ends = [usual] * len(rows)
    matcher = difflib.SequenceMatcher(None, old_text.split("\n"), rows)
    for tag, old_start, old_end, start, end in matcher.get_opcodes():
        if tag == "equal":
            rows[start:end] = old_rows[old_start:old_end]
        if old_end - old_start == end - start:
            ends[start:end] = old_ends[old_start:old_end]
    ends[-1] = ""
    return _MARK * raw.startswith(_MARK) + "".join(map(str.__add__, rows, ends))
