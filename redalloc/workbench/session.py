"""One workbench: its folder, its open study and its runs. All of it outlasts a reload."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from redalloc.files.study.examples import example_names, example_text
from redalloc.model.errors import StudyError
from redalloc.workbench.folder import STUDY_SUFFIXES, TABLE_SUFFIXES, Folder
from redalloc.workbench.runs.orders import study_order
from redalloc.workbench.runs.runner import Runner
from redalloc.workbench.study import sources
from redalloc.workbench.study.disk import read_file, replace_file
from redalloc.workbench.study.document import EMPTY_STUDY, Document
from redalloc.workbench.study.review import Case, Review, review
from redalloc.workbench.study.trees import packed
from redalloc.workbench.text.pieces import parse


class Session:
    def __init__(self, study: Path | None) -> None:
        """`study` is a file, which need not exist yet, or a folder. None is the current folder."""
        study = study or Path()
        home = study if study.is_dir() else study.parent
        if not home.is_dir():
            raise StudyError(f"{home}: there is no such folder.")
        self.folder = Folder(home)
        self.runner = Runner(self.folder)
        self.document = None if study.is_dir() else Document(self.folder, study.name)
        # It counts the changes, so that a page which has missed one cannot edit what it never saw.
        self.revision = 0
        self._stated: tuple[Document | None, str] = (None, "")
        # The diagrams from when the study last had no mistake.
        self._cases: list[Case] = []

    @property
    def opened(self) -> Document:
        if self.document is None:
            raise StudyError("No study is open.")
        return self.document

    def state(self) -> dict[str, Any]:
        """Return all that the page shows of the study."""
        document = self.document
        if document is None:
            return {"revision": self.revision, "study": None, "runs": []}
        if self._stated != (document, document.text):
            self._stated = (document, document.text)
            self.revision += 1
        found = self._review()
        self._cases = found.cases or self._cases
        study = {
            "name": document.name,
            "text": document.text,
            "hasFile": document.has_file,
            "isSaved": document.is_saved,
            "hasUnsavedWork": document.has_unsaved_work,
            "hasChangedOnDisk": _has_changed(document),
            "canUndo": bool(document.earlier),
            "canRedo": bool(document.later),
            "tree": packed(found.tree),
            "listed": packed(found.listed),
            "findings": found.findings,
            "designs": found.designs,
            "cases": self._cases,
        }
        return {"revision": self.revision, "study": study, "runs": self.runs()}

    def runs(self) -> list[dict[str, Any]]:
        return self.runner.describe(self.document.text if self.document else "")

    def choices(self) -> dict[str, Any]:
        """Return what there is to start from."""
        examples = example_names()
        return {
            "folder": str(self.folder.path),
            "files": self.folder.studies(),
            "examples": examples,
        }

    def open_file(self, name: str) -> None:
        if read_file(self.folder.file(name, STUDY_SUFFIXES)) is None:
            raise StudyError(f"{name}: there is no such file.")
        self._open(Document(self.folder, name))

    def open_example(self, name: str | None) -> None:
        """With no name, the study is empty."""
        self._open_new(name or "study", example_text(name) if name else EMPTY_STUDY)

    def take_study(self, name: str, data: bytes) -> None:
        self.runner.check_idle()
        self.open_file(sources.keep_file(self.folder, name, data, STUDY_SUFFIXES))

    def take_list(
        self, name: str, data: bytes, leave_open: bool, columns: Sequence[str]
    ) -> list[str]:
        """Open the study that an equipment list stands for, and return what to tell of it."""
        text, notes = sources.imported_text(self.folder, name, data, leave_open, columns)
        self._open_new(Path(name).stem, text)
        return notes

    def take_catalogue(self, name: str, data: bytes) -> None:
        name = sources.keep_file(self.folder, name, data, TABLE_SUFFIXES)
        if self.document is None:
            self.open_example(None)
        self.opened.edit([{"action": "set", "path": ["catalogue"], "value": name}])

    def paste(self, text: str) -> list[str]:
        """Add or replace the components in rows under their headings, and return any warnings."""
        document = self.opened
        tree = parse(document.text, document.name).tree or {}
        components, warnings = sources.read_pasted(self.folder, text, tree)
        return warnings + document.edit(
            [
                {"action": "set", "path": ["components", name], "value": packed(component)}
                for name, component in components.items()
            ]
        )

    def run(self, command: str, options: Mapping[str, str]) -> None:
        """A run reads the study's file, as on the command line, so the study is saved first."""
        document = self.opened
        order = study_order(command, document.name, options)
        self.runner.check_idle()
        if mistakes := [each["text"] for each in self._review().findings if each["isMistake"]]:
            raise StudyError(*mistakes)
        document.save()
        self.runner.start(order, document.text)

    def close(self) -> Path | None:
        """Stop any run. Put unsaved work in a file beside the study, and return that file."""
        try:
            document = self.document
            if document is None or not document.has_unsaved_work:
                return None
            name = Path(document.name)
            path = self.folder.inside(self.folder.free_name(f"{name.stem}-unsaved{name.suffix}"))
            replace_file(path, document.text.encode())
            return path
        finally:
            self.runner.close()

    def _review(self) -> Review:
        document = self.opened
        warnings = filter(None, [document.encoding_warning])
        return review(document.text, document.name, self.folder, warnings)

    def _open_new(self, stem: str, text: str) -> None:
        name = self.folder.free_name(f"{Path(stem).name}.yaml")
        self._open(Document(self.folder, name, text))

    def _open(self, document: Document) -> None:
        self.runner.clear()
        self.document = document
        self._cases = []


def _has_changed(document: Document) -> bool:
    try:
        return document.has_changed_on_disk()
    except StudyError:
        return True
