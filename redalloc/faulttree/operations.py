"""What each Open-PSA operation computes, and the range in which its arguments must lie."""

import math
from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from redalloc.faulttree import built_ins


class Range(NamedTuple):
    """What an argument is called, and its ends. Those of an `open` range are not in it."""

    name: str
    low: float = 0.0
    high: float = math.inf
    open: bool = False

    def holds(self, value: Any) -> Any:
        if self.open:
            return (self.low < value) & (value < self.high)
        return (self.low <= value) & (value <= self.high) & np.isfinite(value)

    def describe(self) -> str:
        if self.high < math.inf:
            ends = "between {:g} and {:g}" if self.open else "from {:g} to {:g}"
            return ends.format(self.low, self.high)
        if self.low == -math.inf:
            return "a finite number"
        return f"{'above' if self.open else 'at least'} {self.low:g}"


def _folded(operation: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *values: reduce(operation, values)


def _switch(*values: Any) -> Any:
    chosen = values[-1]
    for condition, value in zip(values[-3::-2], values[-2::-2], strict=True):
        chosen = np.where(condition != 0, value, chosen)
    return chosen


HAZARDS: dict[str, Callable[..., Any]] = {
    "exponential": built_ins.exponential_hazard,
    "Weibull": built_ins.weibull_hazard,
}
_SAME_NAME = "abs exp log log10 sqrt ceil floor cos sin tan acos asin atan cosh sinh tanh pow"
OPERATIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in _SAME_NAME.split()},
    "neg": np.negative,
    "mod": np.fmod,
    "add": _folded(np.add),
    "sub": _folded(np.subtract),
    "mul": _folded(np.multiply),
    "div": _folded(np.divide),
    "min": _folded(np.minimum),
    "max": _folded(np.maximum),
    "mean": lambda *values: sum(values) / len(values),
    "not": np.logical_not,
    "and": lambda *values: reduce(np.logical_and, values, True),
    "or": lambda *values: reduce(np.logical_or, values, False),
    "eq": np.equal,
    "df": np.not_equal,
    "lt": np.less,
    "gt": np.greater,
    "leq": np.less_equal,
    "geq": np.greater_equal,
    "ite": _switch,
    "switch": _switch,
    "probability": np.positive,
    "exponential": lambda *values: -np.expm1(-built_ins.exponential_hazard(*values)),
    "Weibull": lambda *values: -np.expm1(-built_ins.weibull_hazard(*values)),
    "GLM": built_ins.repairable,
    "periodic-test": built_ins.periodic_test,
}

_RATE = Range("failure rate")
_REPAIR = Range("repair rate")
_TIME = Range("time")
_TESTS = (Range("test interval", open=True), Range("time of the first test"))
_SHAPE = Range("shape", open=True)
_SCALE = Range("scale", open=True)
_SD = Range("standard deviation")
# By operation and number of arguments.
RANGES: dict[tuple[str, int], tuple[Range, ...]] = {
    ("probability", 1): (Range("probability", 0, 1),),
    ("exponential", 2): (_RATE, _TIME),
    ("GLM", 4): (Range("probability on demand", 0, 1), _RATE, _REPAIR, _TIME),
    ("Weibull", 4): (_SCALE, _SHAPE, Range("time shift"), _TIME),
    ("periodic-test", 4): (_RATE, *_TESTS, _TIME),
    ("periodic-test", 5): (_RATE, _REPAIR, *_TESTS, _TIME),
    ("periodic-test", 11): (
        *(_RATE, Range("failure rate under test"), _REPAIR, *_TESTS),
        *(Range("probability of failure by a test", 0, 1), Range("duration of a test")),
        *(Range("availability under test", 0, 1), Range("test coverage", 0, 1)),
        *(Range("probability of a bad restart", 0, 1), _TIME),
    ),
    ("normal-deviate", 2): (Range("mean", -math.inf), _SD),
    ("lognormal-deviate", 2): (Range("mean of the logarithm", -math.inf), _SD),
    ("lognormal-deviate", 3): (
        Range("mean", open=True),
        Range("error factor", 1),
        Range("confidence level", 0.5, 1, open=True),
    ),
    ("gamma-deviate", 2): (_SHAPE, _SCALE),
    ("beta-deviate", 2): (_SHAPE, _SHAPE),
}
