from typing import NamedTuple

import pytest

from redalloc.files.equipment_list.importing import import_study


class Result(NamedTuple):
    study: object
    assumed: str
    warnings: list

    @property
    def sizes(self):
        """Each block's units and need, by its name."""
        return {block.name: (block.max_count, block.need) for block in self.study.blocks}


@pytest.fixture
def imported(load_text, tmp_path):
    """Import a list from its text or bytes, and load the study that is printed."""

    def run(content, *columns, leave_open=False):
        data = content.encode() if isinstance(content, str) else content
        (tmp_path / "list.csv").write_bytes(data)
        result = import_study("list.csv", leave_open, columns)
        return Result(load_text(result.text), "\n".join(result.assumptions), result.warnings)

    return run
