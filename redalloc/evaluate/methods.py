"""The rules that each method can do. It refuses a plant that uses any other, by the rule's name."""

from typing import NamedTuple

from redalloc.model import rules
from redalloc.model.plant import Plant
from redalloc.model.rules import Rule


class Method(NamedTuple):
    # How a refusal starts.
    cannot_take: str
    rules: frozenset[Rule]


MONTE_CARLO = "monte-carlo"
IMPORTANCE = "importance"
EXACT = "exact"
AUTO = "auto"
FAULT_TREE = "fault-tree"
REPAIRED_TREE = "fault-tree with repair"

# What the kernel's basic and full loops play. Any other rule takes the extended one.
BASIC_RULES = frozenset({rules.REPAIR, rules.PM})
FULL_RULES = BASIC_RULES | {
    rules.DELAY,
    rules.IMPERFECT_REPAIR,
    rules.COMMON_CAUSE,
    rules.SYSTEM_SHOCKS,
    rules.STANDBY,
    rules.IMPERFECT_PM,
    rules.CALENDAR_PM,
    rules.PM_FIRST,
    rules.PM_ONLY_IF_REDUNDANT,
    rules.STRUCTURE,
    rules.NO_AGEING_WHILE_DOWN,
    rules.DEMAND,
    rules.DISCOUNTING,
}
# Those of the extended loop that both sampling methods have been taught.
_UNIT_RULES = {
    rules.MODES,
    rules.INITIAL_AGE,
    rules.PM_NOT_RESET,
    rules.WORK_BY_OTHERS,
    rules.RUNNING_TO_DEMAND,
    rules.START_TIME,
    rules.BACKUPS,
    rules.HIDDEN,
    rules.TESTS,
    rules.PARTIAL_TESTS,
    rules.TRADES,
}

# Each method has its own list, so that a rule is added to one only once it has been taught.
METHODS = {
    MONTE_CARLO: Method(
        "Monte Carlo cannot take",
        FULL_RULES | _UNIT_RULES | {rules.SHUTDOWNS, rules.BUFFERS, rules.SPARES},
    ),
    # An outage behind a buffer needs a long repair, and it forces only failures. A stock-out
    # comes of failures that are long repaired, where a probe has already ended.
    IMPORTANCE: Method("importance sampling cannot take", FULL_RULES | _UNIT_RULES),
    # Not in every combination, or with every distribution: `exact/routes.py` has the rest.
    EXACT: Method(
        "no exact method can take",
        frozenset(
            {
                rules.REPAIR,
                rules.DELAY,
                rules.IMPERFECT_REPAIR,
                rules.COMMON_CAUSE,
                rules.SYSTEM_SHOCKS,
                rules.STANDBY,
                rules.PM,
                rules.IMPERFECT_PM,
                rules.CALENDAR_PM,
                rules.STRUCTURE,
                rules.NO_AGEING_WHILE_DOWN,
                rules.DEMAND,
                rules.MODES,
                rules.INITIAL_AGE,
                rules.WORK_BY_OTHERS,
                rules.RUNNING_TO_DEMAND,
                rules.START_TIME,
                rules.BACKUPS,
                rules.HIDDEN,
                rules.TESTS,
                rules.PARTIAL_TESTS,
                rules.DISCOUNTING,
            }
        ),
    ),
    # Of a study's `static_study`. `faulttree/omissions.py` tells the user what is left out.
    FAULT_TREE: Method(
        "a fault tree cannot hold",
        frozenset(
            {
                rules.COMMON_CAUSE,
                rules.SYSTEM_SHOCKS,
                rules.STRUCTURE,
                rules.MODES,
                rules.INITIAL_AGE,
                # Left out, with a note or a warning.
                rules.STANDBY,
                rules.RUNNING_TO_DEMAND,
                rules.START_TIME,
                rules.BACKUPS,
                rules.HIDDEN,
                rules.WORK_BY_OTHERS,
                rules.TRADES,
                rules.SPARES,
                rules.REPAIR,
                rules.DELAY,
                rules.IMPERFECT_REPAIR,
                # These have no bearing on whether the system has failed.
                rules.NO_AGEING_WHILE_DOWN,
                rules.DEMAND,
                rules.DISCOUNTING,
            }
        ),
    ),
    # `faulttree/simplifications.py` tells the user which are simplified or left out.
    REPAIRED_TREE: Method(
        "a fault tree with repair cannot hold",
        FULL_RULES | _UNIT_RULES | {rules.SHUTDOWNS, rules.BUFFERS, rules.SPARES},
    ),
}


def can_take(method: str, used: frozenset[Rule]) -> bool:
    return used <= METHODS[method].rules


def require(method: str, plant: Plant) -> None:
    """Raise `StudyError` if the plant uses a rule that the method has not declared."""
    unknown = plant.rules - METHODS[method].rules
    found = plant.first_use(unknown) if unknown else None
    if found:
        rule, key = found
        cause = f"{METHODS[method].cannot_take} {rule.words}."
        is_tree = method in (FAULT_TREE, REPAIRED_TREE)
        raise plant.mistake(key, cause + ("" if is_tree else advice(plant, method)))


def advice(plant: Plant, refusing: str) -> str:
    """Return a sentence that names the other methods which can take the plant, if any can."""
    others = [name for name in (MONTE_CARLO, IMPORTANCE) if name != refusing]
    able = [name for name in others if can_take(name, plant.rules)]
    if not able:
        return ""
    return f" Use the method {', '.join([AUTO, *able[:-1]])} or {able[-1]}."
