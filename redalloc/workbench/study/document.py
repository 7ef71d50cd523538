"""The open study: its text, the texts before and after it, and its file."""

from collections import deque
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from redalloc.files.problems import joined
from redalloc.files.reading_limits import MAX_STUDY_BYTES
from redalloc.files.study.loading import as_result
from redalloc.files.text import check_size, decode
from redalloc.model.errors import Key, StudyError, dotted
from redalloc.workbench.folder import STUDY_SUFFIXES, Folder
from redalloc.workbench.study.disk import Conflict, digest_of, read_file, replace_file
from redalloc.workbench.study.edits import edited
from redalloc.workbench.text.encoding import encoded
from redalloc.workbench.text.pieces import parse
from redalloc.workbench.text.splicing import is_same, splice

MOST_UNDONE = 200
EMPTY_STUDY = "mission: 10 years\n"


class Document:
    """A study with no file yet starts from `text`. Every change is a change of the text."""

    def __init__(self, folder: Folder, name: str, text: str | None = None) -> None:
        self.folder = folder
        self.name = name
        # The file's bytes and text as they were last read or written. None if there was no file.
        self._data: bytes | None = None
        self._saved_text: str | None = None
        # The warning, if the file's encoding was a guess.
        self.encoding_warning: str | None = None
        self._first_text = EMPTY_STUDY if text is None else text
        if text is None and (data := read_file(self.path)) is not None:
            self._first_text = self._take(data)
        self.text = self._first_text
        self.earlier: deque[str] = deque(maxlen=MOST_UNDONE)
        self.later: list[str] = []

    @property
    def path(self) -> Path:
        """It is checked on each use, since a link may have taken the file's place."""
        return self.folder.inside(self.name)

    @property
    def has_file(self) -> bool:
        return self._data is not None

    @property
    def is_saved(self) -> bool:
        return self.text == self._saved_text

    @property
    def has_unsaved_work(self) -> bool:
        """An example that nobody has touched is not saved, but nothing is lost with it."""
        return not self.is_saved and (self.has_file or self.text != self._first_text)

    def edit(self, edits: Sequence[dict[str, Any]]) -> list[str]:
        """Make all the edits as one step, or raise `StudyError` and make none.

        Return a warning if an alias has carried them to other keys too.
        """
        parsed = parse(self.text, self.name)
        old = parsed.tree or {}
        if not isinstance(old, dict):
            raise StudyError(f"{self.name} is not a study. Correct it in the YAML view.")
        tree = edited(old, edits)
        if is_same(old, tree):
            return []
        result = splice(parsed, tree, self.name)
        self.write(result.text)
        others = joined(map(dotted, _differences(tree, result.tree or {})))
        return [f"Through an alias in the YAML, this also changed {others}."] if others else []

    def write(self, text: str) -> None:
        data = text.encode("utf-8", "replace")
        check_size(Path(self.name), data, MAX_STUDY_BYTES)
        text = decode(Path(self.name), data)[0]
        if text != self.text:
            self.earlier.append(self.text)
            self.later.clear()
            self.text = text

    def undo(self) -> None:
        if self.earlier:
            self.later.append(self.text)
            self.text = self.earlier.pop()

    def redo(self) -> None:
        if self.later:
            self.earlier.append(self.text)
            self.text = self.later.pop()

    def has_changed_on_disk(self) -> bool:
        return read_file(self.path) not in (None, self._data)

    def follow_disk(self) -> None:
        """Take up what another program wrote, unless that would displace unsaved work."""
        if self.is_saved:
            self.reload()

    def reload(self) -> None:
        """Take up the file as it now is. Undo brings back what that displaces."""
        if (data := read_file(self.path)) is not None:
            self.write(self._take(data))

    def save(self, name: str | None = None, replacing: str | None = None) -> None:
        """Raise `Conflict` if the file holds what was never read, unless `replacing` names it."""
        name = name or self.name
        is_same_file = name == self.name
        path = self.path if is_same_file else self.folder.file(name, STUDY_SUFFIXES)
        found = read_file(path)
        expected = self._data if is_same_file else None
        if found is not None and found != expected and digest_of(found) != replacing:
            cause = "exists already" if expected is None else "has changed on disk"
            raise Conflict(f"{name} {cause}.", digest_of(found))
        data = encoded(self.text, self._data or b"")
        if data != found:
            replace_file(path, data)
        self.name = name
        self.text = self._take(data)

    def _take(self, data: bytes) -> str:
        if as_result(data) is not None:
            advice = "`redalloc export` prints one of its designs as a study."
            raise StudyError(f"{self.name}: this is a result, which is not edited. {advice}")
        text, self.encoding_warning = decode(Path(self.name), data)
        self._data = data
        self._saved_text = text
        return text


def _differences(one: Any, other: Any, key: Key = ()) -> Iterator[Key]:
    if one != other and isinstance(one, dict) and isinstance(other, dict):
        for name in one | other:
            yield from _differences(one.get(name), other.get(name), (*key, name))
    elif one != other:
        yield key
