"""What several test files share."""

import subprocess
import sys
from pathlib import Path

import redalloc

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"


def agrees(estimate, value, se=0.0, errors=4.0):
    """Whether an estimate lies within so many combined standard errors, or 1e-7 relative."""
    allowed = errors * (estimate.se**2 + se**2) ** 0.5
    return abs(estimate.mean - value) <= max(allowed, 1e-7 * abs(value))


def case(name, *changes):
    return redalloc.load_study(CASES / f"{name}.yaml", changes)


def fixed(value):
    return {"distribution": "fixed", "value": value}


def weibull(shape, scale, **more):
    return {"distribution": "weibull", "shape": shape, "scale": scale, **more}


def one_block(component, count=1, mission=1000, block=None, **rest):
    """A study of one block of identical units."""
    blocks = {"main": {"units": {"unit": count}, **(block or {})}}
    return {"mission": mission, "components": {"unit": component}, "blocks": blocks, **rest}


def command(*arguments):
    return [sys.executable, "-m", "redalloc", *map(str, arguments)]


def run(*arguments, cwd=None):
    """Run the command in a process of its own, as a user would."""
    return subprocess.run(command(*arguments), cwd=cwd, capture_output=True, encoding="utf-8")


def without_timing(document):
    """A search's result less what depends on the cache and the clock."""
    timed = ("seconds", "simulated", "cache_hits", "histories", "generations", "warnings")
    return {key: value for key, value in document.items() if key not in timed}
