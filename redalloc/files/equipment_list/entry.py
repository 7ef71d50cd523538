"""One row of an equipment list."""

import re
import unicodedata
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from redalloc.files.catalogue.cells import is_blank, spelling
from redalloc.files.catalogue.columns import Meaning
from redalloc.files.catalogue.header import Header
from redalloc.files.equipment_list.duty import Duty
from redalloc.files.equipment_list.findings import Assumption
from redalloc.files.problems import Spot
from redalloc.files.sheets.table import Row

_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")


@dataclass
class Entry:
    """A row that describes equipment."""

    spot: Spot
    # What tells it from every other row of the file.
    row_id: str
    tag: str
    name: str
    description: str
    area: str
    quantity: int | None = None
    duty: Duty | None = None
    # The duty as the row words it.
    duty_text: str = ""
    component: dict[str, Any] = field(default_factory=dict)
    total_price: Decimal | None = None
    assumptions: list[Assumption] = field(default_factory=list)

    @property
    def label(self) -> str:
        return self.tag or self.name or self.description

    @property
    def key(self) -> tuple[str, str]:
        """Where its component's mistakes are kept, until it has a name."""
        return "components", self.row_id


def cell_text(header: Header, row: Row, meaning: Meaning) -> str:
    column = header.find(meaning)
    if column is None:
        return ""
    text = one_line(spelling(row.cell(column.index)))
    return "" if is_blank(text) else text


def one_line(text: str) -> str:
    """Return the text with nothing in it that a study file or a terminal would not take."""
    plain = _COLOUR_CODE.sub("", text)
    kept = (" " if unicodedata.category(c) in ("Cc", "Cs", "Cn") else c for c in plain)
    return " ".join("".join(kept).split())
