"""Keeping an entry point's machine code between runs, in one file with a checksum.

numba's own cache will not do. It loads code unchecked, so one damaged block crashes every later
run. It notices edits to the entry point's file only, and its paths are too long for Windows.
"""

import contextlib
import hashlib
import inspect
import os
import pickle
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import llvmlite
import numba
import platformdirs
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from redalloc.version import __version__

_KERNEL = Path(__file__).parent.parent
_CHECKSUM_BYTES = hashlib.sha256().digest_size


class MachineCodeCache(NullCache):
    """Takes the place of a numba dispatcher's cache. No failure here may cost more than time.

    `on_compile` is called before compiling, with whether the code has somewhere to be kept.
    """

    def __init__(self, entry: Callable[..., int], on_compile: Callable[[bool], None]) -> None:
        self._entry = entry
        self._on_compile = on_compile
        self._path: Path | None = None

    def load_overload(self, signature: Any, context: Any) -> CompileResult | None:
        context.refresh()
        name = self._file_name(signature, context)
        for folder in _folders():
            if found := _load(folder / name, context):
                return found
            if _can_write(folder / name):
                self._path = folder / name
                break
        self._on_compile(self._path is not None)
        return None

    def save_overload(self, signature: Any, result: CompileResult) -> None:
        # Code that holds an address of this process would crash another.
        if self._path is None or result.library.has_dynamic_globals:
            return
        with contextlib.suppress(Exception):
            code = dumps(result._reduce())
            # A write that is cut short, or mixed with another run's, only fails its checksum.
            self._path.write_bytes(_checksum(self._path, code) + code)

    def _file_name(self, signature: Any, context: Any) -> str:
        """Name the file after all that decides the code: the source, the tools and the CPU."""
        tools = (__version__, numba.__version__, llvmlite.__version__, sys.version)
        target = (self._entry.__module__, str(signature), context.codegen().magic_tuple())
        digest = hashlib.sha256(repr((tools, target)).encode())
        for path in [Path(inspect.getfile(self._entry)), *sorted(_KERNEL.rglob("*.py"))]:
            digest.update(path.read_bytes())
        return f"{self._entry.__name__}-{digest.hexdigest()[:16]}.nbc"


def _folders() -> list[Path]:
    usual = [_KERNEL / "__pycache__", Path(platformdirs.user_cache_dir("redalloc"))]
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return [Path(chosen), *usual] if chosen else usual


def _load(path: Path, context: Any) -> CompileResult | None:
    with contextlib.suppress(Exception):
        stored = path.read_bytes()
        code = stored[_CHECKSUM_BYTES:]
        if stored[:_CHECKSUM_BYTES] == _checksum(path, code):
            return CompileResult._rebuild(context, *pickle.loads(code))
    return None


def _can_write(path: Path) -> bool:
    """Try the very file, which also shows whether its path is too long."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.open("ab").close()
    except OSError:
        return False
    return True


def _checksum(path: Path, code: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + code).digest()
