"""Pack data with long numeric columns into little text. scripts/model/unpack.js reads it.

Before compression there are four bytes that give the length of a JSON text, that text, and then
the columns. In the JSON, `{"packed": [type, offset, length]}` stands for a column. A column holds
its numbers' first bytes, then their second bytes, and so on: like bytes compress well together.
`{"lookup": [table, index]}` stands for the column `table[index]`.
"""

import base64
import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from redalloc.model.probability import Floats

Integers = NDArray[np.uint32]


@dataclass(frozen=True)
class Lookup:
    """The column `table[index]`. Many such columns can share one long `index`."""

    table: Integers
    index: Integers


def pack(data: Any) -> str:
    """Return base 64 text for JSON data that may hold `Lookup`s, `Floats` and `Integers`."""
    columns = bytearray()
    # Equal columns are stored once.
    offsets: dict[bytes, int] = {}

    def set_aside(column: NDArray[Any] | Lookup) -> dict[str, Any]:
        if isinstance(column, Lookup):
            return {"lookup": [column.table, column.index]}
        if column.dtype.kind != "f":
            column = column.astype(np.min_scalar_type(column.max(initial=0)))
        size = column.itemsize
        kind = f"{column.dtype.kind}{size}"
        content = column.astype(f"<{kind}").view(np.uint8).reshape(-1, size).T.tobytes()
        if content not in offsets:
            offsets[content] = len(columns)
            columns.extend(content)
        return {"packed": [kind, offsets[content], len(column)]}

    text = json.dumps(data, default=set_aside, separators=(",", ":"), allow_nan=False).encode()
    whole = len(text).to_bytes(4, "little") + text + columns
    return base64.b64encode(zlib.compress(whole, level=4)).decode()


def floats(values: Sequence[float | None]) -> Floats:
    """In a document, null is infinity."""
    column = np.array(values, dtype=float)
    return np.where(np.isnan(column), np.inf, column)


def integers(values: Sequence[int] | NDArray[Any]) -> Integers:
    return np.array(values, dtype=np.uint32)


def coarsened(values: Floats, step: Floats) -> Floats:
    """Round each value to a power of two no larger than its step, so that it packs smaller.

    A step of 0 keeps the value as it is.
    """
    usable = np.isfinite(values) & np.isfinite(step) & (step > np.abs(values) * 2.0**-52)
    unit = np.ldexp(0.5, np.frexp(np.where(usable, step, 1.0))[1])
    return np.where(usable, np.round(values / unit) * unit, values)
