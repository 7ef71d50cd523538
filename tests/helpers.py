"""What several test files share."""

from pathlib import Path

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"


def agrees(estimate, value, se=0.0, errors=4.0):
    """Whether an estimate lies within so many combined standard errors, or 1e-7 relative."""
    allowed = errors * (estimate.se**2 + se**2) ** 0.5
    return abs(estimate.mean - value) <= max(allowed, 1e-7 * abs(value))
