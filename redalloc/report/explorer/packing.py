"""Pack data with long numeric columns into little text. scripts/unpack.js reads it.

Before compression there are four bytes that give the length of a JSON text, that text, and then
the columns. In the JSON, `{"packed": [type, offset, length]}` stands for a column. A column holds
its numbers' first bytes, then their second bytes, and so on: like bytes compress well together.
"""

import base64
import json
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray


def pack(data: Any) -> str:
    """Return base 64 text for JSON data that may hold arrays of floats or of unsigned integers."""
    columns = bytearray()

    def set_aside(column: NDArray[Any]) -> dict[str, Any]:
        if column.dtype.kind != "f":
            column = column.astype(np.min_scalar_type(column.max(initial=0)))
        kind = column.dtype.kind
        size = column.itemsize
        place = [f"{kind}{size}", len(columns), len(column)]
        columns.extend(column.astype(f"<{kind}{size}").view(np.uint8).reshape(-1, size).T.tobytes())
        return {"packed": place}

    text = json.dumps(data, default=set_aside, separators=(",", ":"), allow_nan=False).encode()
    whole = len(text).to_bytes(4, "little") + text + columns
    return base64.b64encode(zlib.compress(whole, level=4)).decode()


def coarsened(values: NDArray[np.float64], step: NDArray[np.float64]) -> NDArray[np.float64]:
    """Round each value to a power of two no larger than its step, so that it packs smaller.

    A step of 0 keeps the value as it is.
    """
    usable = np.isfinite(values) & np.isfinite(step) & (step > np.abs(values) * 2.0**-52)
    unit = np.ldexp(0.5, np.frexp(np.where(usable, step, 1.0))[1])
    return np.where(usable, np.round(values / unit) * unit, values)
