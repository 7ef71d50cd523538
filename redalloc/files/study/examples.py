"""The example studies that ship with the package."""

import re
from pathlib import Path
from typing import Any

from redalloc.files.problems import Problems, advise, shown
from redalloc.model.errors import StudyError

DEFAULT_EXAMPLE = "water_cooling"
_PACKAGE = Path(__file__).parents[2]


def example_names() -> list[str]:
    return sorted(path.stem for path in _folder().glob("*.yaml"))


def example_text(name: str) -> str:
    """Return an example as a study that stands alone: a catalogue's rows are written into it."""
    stem = name.removeprefix("configs/").removesuffix(".yaml").replace("-", "_")
    if stem not in example_names():
        raise StudyError(f"There is no example {shown(name)}.{advise(stem, example_names())}")
    path = _folder() / f"{stem}.yaml"
    text = path.read_text(encoding="utf-8")
    return re.sub(r"(?m)^catalogue:.*\n", lambda _: _written_out(path), text)


def template_text() -> str:
    """Return a catalogue to fill in."""
    return (_folder() / "catalogue_template.csv").read_text(encoding="utf-8")


def _folder() -> Path:
    """A wheel holds the examples inside the package, and a checkout beside it."""
    packaged = _PACKAGE / "configs"
    return packaged if packaged.is_dir() else _PACKAGE.parent / "configs"


def _written_out(path: Path) -> str:
    from redalloc.files.catalogue.merging import add_catalogue
    from redalloc.files.study.tree import from_yaml
    from redalloc.files.study.writer import sections_yaml

    problems = Problems(str(path))
    tree = from_yaml(path.read_text(encoding="utf-8"), problems)
    add_catalogue(tree, path.parent, problems)
    problems.raise_if_any()
    return (
        "# The catalogue's rows are written out below, so that this file stands alone. To use a\n"
        "# spreadsheet, run `redalloc new --catalogue > parts.csv` and replace `components` with:\n"
        f"# catalogue: parts.csv\n{sections_yaml({'components': _typed(tree['components'])})}"
    )


def _typed(value: Any) -> Any:
    """Turn the texts that are bare numbers into numbers, which are written without quotes."""
    if isinstance(value, dict):
        return {key: _typed(each) for key, each in value.items()}
    return float(value) if re.fullmatch(r"[\d.]+", str(value)) else value
