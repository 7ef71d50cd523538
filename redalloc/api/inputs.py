"""The forms in which the public functions take a study."""

import os
from collections.abc import Mapping
from typing import Any

from redalloc.files.study_file import load_study
from redalloc.model.study import Study

StudySource = Study | str | os.PathLike[str] | Mapping[str, Any]


def as_study(source: StudySource) -> Study:
    return source if isinstance(source, Study) else load_study(source)
