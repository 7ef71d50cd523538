"""Compile the kernel's steps only as far as linking needs.

numba optimises every function together with all that it calls, and makes machine code of it. The
steps are only ever called from an entry point, which does that work again, so it is skipped here.
That makes the first compile several times shorter, and leans on numba's internals: on releases
that it was not tried with, the steps compile in the ordinary way.
"""

from types import SimpleNamespace
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

_TRIED_WITH = [(0, 68)]
_IS_TRIED = tuple(numba.version_info.short) in _TRIED_WITH


def step_options() -> dict[str, Any]:
    quicker = {"pipeline_class": _StepCompiler, "no_rewrites": True} if _IS_TRIED else {}
    return {"no_cpython_wrapper": True, **quicker}


def once_for_all_constants(step: Any) -> Any:
    """Have a step compiled once for a type of argument, and not again for each constant of it."""
    if _IS_TRIED:
        template_for = step.get_call_template

        def get_call_template(arguments: Any, keywords: Any) -> Any:
            return template_for(tuple(map(numba.types.unliteral, arguments)), keywords)

        step.get_call_template = get_call_template
    return step


class _StepLibrary(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    @property
    def codegen(self) -> Any:
        # A finished function's environment would be stored beside its machine code. It has none.
        return SimpleNamespace(set_env=lambda *_: None) if self._finalized else self._codegen


class _StepCompiler(Compiler):
    def __init__(self, typing: Any, target: Any, _: Any, *rest: Any) -> None:
        super().__init__(typing, target, _StepLibrary(target.codegen(), "step"), *rest)
