"""The text of result files: strict JSON, and CSV that a spreadsheet cannot run."""

import csv
import io
import json
import math
from collections.abc import Iterable, Mapping
from typing import Any

# Python neither writes nor reads a whole number of over 4300 digits, such as a count of designs.
_LONGEST_PRINTABLE_BITS = 14_000
_FORMULA_STARTS = ("=", "+", "-", "@")


def json_text(document: Any) -> str:
    """Return strict JSON: infinity and NaN become null."""
    return json.dumps(_json_safe(document), allow_nan=False) + "\n"


def csv_text(header: Iterable[Any], rows: Iterable[Iterable[Any]]) -> str:
    """Return a table that starts with a byte-order mark, without which Excel garbles accents."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return "\ufeff" + text.getvalue()


def _json_safe(value: Any) -> Any:
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, int):
        return value if value.bit_length() < _LONGEST_PRINTABLE_BITS else None
    if isinstance(value, str) or value is None:
        return value
    if isinstance(value, Mapping):
        return {key: _json_safe(each) for key, each in value.items()}
    if hasattr(value, "tolist"):
        return _json_safe(value.tolist())
    return [_json_safe(each) for each in value]


def _cell(value: Any) -> Any:
    if isinstance(value, str) and value.lstrip().startswith(_FORMULA_STARTS):
        return "'" + value
    return None if isinstance(value, float) and math.isnan(value) else value
