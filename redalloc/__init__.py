"""Choose redundancy, repair crews and preventive maintenance by availability and cost.

The names in `__all__` are the public API. Every module below this one is private.
"""

from importlib import import_module
from typing import Any

from redalloc.version import __version__

# Loaded on first use, so that `redalloc --help` does not wait for numba and pandas.
_HOMES = {
    "Study": "redalloc.model.study",
    "StudyError": "redalloc.model.errors",
}

__all__ = [
    "Study",
    "StudyError",
    "__version__",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'redalloc' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
