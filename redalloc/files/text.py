"""Reading a file's bytes, and finding their encoding."""

import codecs
import os
import re
import stat
import unicodedata
from collections.abc import Collection
from pathlib import Path

from redalloc.files.problems import Spot, suggest
from redalloc.files.reading_limits import MEGABYTE
from redalloc.model.errors import StudyError

# UTF-32 goes first, since its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY = re.compile("[\udc80-\udcff]")
_WESTERN = "cp1252"
_CODE_PAGES = (_WESTERN, "cp1250", "cp850", "mac_roman", "cp1251", "cp1253", "cp1254", "cp1257")
_CODE_PAGES_OF_OTHER_SCRIPTS = ("cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950")


def read_bytes(path: Path, limit: int, regular: bool = False) -> bytes:
    """Return the file's content, or raise `StudyError` if it is unreadable or above `limit`.

    With `regular`, a pipe or a device is refused, since reading one may wait for ever.
    """
    try:
        mode = path.stat().st_mode
        if stat.S_ISDIR(mode) or (regular and not stat.S_ISREG(mode)):
            raise OSError("it is a folder" if stat.S_ISDIR(mode) else "it is a device or a pipe")
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise _refusal(path, f"there is no such file.{_similar_file(path)}") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise _refusal(path, f"cannot read the file: {cause}.") from None
    check_size(path, data, limit)
    return data


def check_size(path: Path, data: bytes, limit: int) -> None:
    if len(data) > limit:
        raise _refusal(path, f"the file is larger than the limit of {limit // MEGABYTE} MB.")


def decode(path: Path, data: bytes, expected: Collection[str] = ()) -> tuple[str, str | None]:
    """Return the text, and a warning if its encoding was a guess.

    A code page is not marked in the file. The one in which the `expected` names appear is taken.
    """
    warning = None
    encoding = _unicode_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise _refusal(path, "the file is cut short or damaged. Save it again.") from None
        data = data.removeprefix(codecs.BOM_UTF8)
        text, warning = _with_stray_bytes(path, data) or _from_code_page(path, data, expected)
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise _refusal(path, "this is not a text file. Save it as plain text, in UTF-8.")
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n")
    return unicodedata.normalize("NFC", text.replace("\r", "\n")), warning


def _refusal(path: Path, cause: str) -> StudyError:
    return StudyError(Spot(str(path)).problem(cause))


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 4:
            return encoding
    return "utf-8"


def _with_stray_bytes(path: Path, data: bytes) -> tuple[str, str] | None:
    """Read UTF-8 into which some code-page text was pasted, or return None if it is not that."""
    text = data.decode("utf-8", "surrogateescape")
    sound = len(data.decode("utf-8", "ignore").encode()) - len(data.decode("ascii", "ignore"))
    if sound < 2 * len(_STRAY.findall(text)):
        return None
    line = _STRAY.split(text, 1)[0].count("\n") + 1
    text = _STRAY.sub(lambda m: bytes([ord(m[0]) - 0xDC00]).decode(_WESTERN, "replace"), text)
    cause = "this line is not in UTF-8 like the rest. Check its accents."
    return text, Spot(str(path), line).problem(cause)


def _from_code_page(path: Path, data: bytes, expected: Collection[str]) -> tuple[str, str | None]:
    accented = [name for name in expected if not name.isascii()][:20]
    pages = (*_CODE_PAGES, *_CODE_PAGES_OF_OTHER_SCRIPTS)
    found = {
        page: sum(name in text for name in accented)
        for page in pages
        for text in [data.decode(page, "replace") if accented else ""]
    }
    page = max(found, key=found.__getitem__)
    if found[page]:
        return data.decode(page, "replace"), None
    page = _likeliest_page(data, pages)
    text = data.decode(page, "replace")
    sample = next((word for word in text.split() if not word.isascii()), "")[:40]
    return text, Spot(str(path)).problem(
        f"the file is not in UTF-8, and was read as code page {page}. "
        f"If {sample!r} looks wrong, save it as UTF-8."
    )


def _likeliest_page(data: bytes, pages: tuple[str, ...]) -> str:
    """Prefer the Western page, since a detector cannot judge a few accents in a table."""
    high = sum(byte > 127 for byte in data[:100_000])
    runs = bytes(byte > 127 for byte in data[:100_000]).count(b"\1\1\1")
    if runs * 10 < high:
        return _WESTERN
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=list(pages)).best()
    return best.encoding if best else _WESTERN


def _similar_file(path: Path) -> str:
    try:
        with os.scandir(path.parent) as entries:
            return suggest(path.name, [entry.name for entry in entries])
    except OSError:
        return ""
