"""Choose redundancy, repair crews and preventive maintenance by availability and cost.

The names in `__all__` are the public API. Every module below this one is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from redalloc.version import __version__

if TYPE_CHECKING:
    from redalloc.api.comparison import ComparisonResult, compare
    from redalloc.api.fault_tree import FaultTreeResult, analyze_fault_tree
    from redalloc.api.optimization import optimize
    from redalloc.api.search_result import OptimizationResult, load_result
    from redalloc.api.simulation import SimulationResult, simulate
    from redalloc.files.study.loading import load_study
    from redalloc.model.errors import StudyError
    from redalloc.model.measures import Estimate
    from redalloc.model.study import Study
    from redalloc.search.genetic.problem import AllocationProblem

# Loaded on first use, so that `redalloc --help` does not wait for numba and pandas.
_HOMES = {
    "AllocationProblem": "redalloc.search.genetic.problem",
    "ComparisonResult": "redalloc.api.comparison",
    "Estimate": "redalloc.model.measures",
    "FaultTreeResult": "redalloc.api.fault_tree",
    "OptimizationResult": "redalloc.api.search_result",
    "SimulationResult": "redalloc.api.simulation",
    "Study": "redalloc.model.study",
    "StudyError": "redalloc.model.errors",
    "analyze_fault_tree": "redalloc.api.fault_tree",
    "compare": "redalloc.api.comparison",
    "load_result": "redalloc.api.search_result",
    "load_study": "redalloc.files.study.loading",
    "optimize": "redalloc.api.optimization",
    "simulate": "redalloc.api.simulation",
}

__all__ = [
    "AllocationProblem",
    "ComparisonResult",
    "Estimate",
    "FaultTreeResult",
    "OptimizationResult",
    "SimulationResult",
    "Study",
    "StudyError",
    "__version__",
    "analyze_fault_tree",
    "compare",
    "load_result",
    "load_study",
    "optimize",
    "simulate",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'redalloc' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
