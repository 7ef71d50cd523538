"""Which sampling method `auto` takes: the one whose worst measure has the least error for the work.

Pilot runs decide. Their histories are far from any that enter a result, so the choice biases none.
"""

import math

from redalloc.evaluate.kernel import layout
from redalloc.evaluate.methods import IMPORTANCE, MONTE_CARLO, can_take
from redalloc.evaluate.plant.assembly import Assembly
from redalloc.evaluate.sampling import PILOT_START, chunks, effort, play, run_chunk
from redalloc.evaluate.statistics.outcome import Outcome

PILOT_HISTORIES = 250
# Plain histories tell every measure once so many of the pilot's have a system failure.
PILOT_FAILURES = 10
_WEIGHTED_HISTORIES = 32
# Where outages cause less than this share of the lost production, that is the measure that counts.
_NEGLIGIBLE = 1e-9
# The squared relative error of the downtime in a single outage, were its length exponential.
_ONE_OUTAGE = 2.0
_MEASURED = (layout.DOWNTIME, layout.FAILED, layout.LOST)


def sampling_method(assembly: Assembly, seed: int) -> str:
    is_forceable = any(block.forceable for block in assembly.blocks)
    if not (is_forceable and can_take(IMPORTANCE, assembly.plant.rules)):
        return MONTE_CARLO
    failed, is_quiet = _plain_pilot(assembly, seed)
    if failed >= PILOT_FAILURES:
        return MONTE_CARLO
    if is_quiet:
        return IMPORTANCE
    weighted = run_chunk(assembly, IMPORTANCE, seed, PILOT_START, _WEIGHTED_HISTORIES)
    mean = weighted.mean
    if not mean[layout.FAILED] or mean[layout.DOWNTIME] < _NEGLIGIBLE * mean[layout.LOST]:
        return MONTE_CARLO
    plain_error = max(1 / mean[layout.FAILED], _ONE_OUTAGE / mean[layout.OUTAGES])
    weighted_error = max(_squared_error(weighted, column) for column in _MEASURED)
    plain_cost = plain_error * effort(assembly, MONTE_CARLO)
    return IMPORTANCE if weighted_error * effort(assembly, IMPORTANCE) < plain_cost else MONTE_CARLO


def _plain_pilot(assembly: Assembly, seed: int) -> tuple[int, bool]:
    """Return how many histories had a system failure, and whether none lost any production."""
    failed = 0
    is_quiet = True
    starts = chunks(assembly, MONTE_CARLO, PILOT_START, PILOT_HISTORIES)
    for start in starts:
        memory = assembly.lay_out(seed)
        memory["plan"]["stop_after"] = PILOT_FAILURES - failed
        play(assembly, MONTE_CARLO, memory, start, min(starts.step, starts.stop - start))
        played = memory["plan"]["stop_after"][0]
        column = memory["columns"][layout.FAILED]
        failed += round(column["total"] + column["first"] * played)
        is_quiet = is_quiet and not memory["columns"][layout.LOST]["largest"]
        if failed >= PILOT_FAILURES:
            break
    return failed, is_quiet


def _squared_error(outcome: Outcome, column: int) -> float:
    """Return one history's squared relative error. So few histories cannot show it below 1."""
    mean = outcome.mean[column]
    variance = outcome.spread[column] / (outcome.histories - 1)
    return max(variance / mean**2, 1.0) if mean**2 else math.inf
