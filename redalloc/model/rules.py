"""The optional rules of docs/model.md. A plant says which it uses, and a method which it can do."""

from typing import NamedTuple

from redalloc.model.errors import Key


class Rule(NamedTuple):
    # Its name in a refusal: "no exact method can take ...".
    words: str
    # Where a study file asks for it, if that is not under the name of the plant's field.
    key: Key = ()


REPAIR = Rule("corrective maintenance")
DELAY = Rule("a logistic delay")
IMPERFECT_REPAIR = Rule("imperfect repair")
COMMON_CAUSE = Rule("common-cause failures")
SYSTEM_SHOCKS = Rule("common-cause failures across blocks")
STANDBY = Rule("standby")
PM = Rule("preventive maintenance")
IMPERFECT_PM = Rule("imperfect PM")
CALENDAR_PM = Rule("PM by the calendar")
PM_ONLY_IF_REDUNDANT = Rule("PM that waits for redundancy")
STRUCTURE = Rule("blocks that are not in series")
NO_AGEING_WHILE_DOWN = Rule("ageing that stops while the system is down")
DEMAND = Rule("a demand")
MODES = Rule("several failure modes in one unit")
INITIAL_AGE = Rule("units that do not start new")
PM_NOT_RESET = Rule("an age-based PM clock that repairs do not restart")
PM_FIRST = Rule("a set date for the first PM")
WORK_BY_OTHERS = Rule("work that others do")
RUNNING_TO_DEMAND = Rule("standby units of unequal capacities that start to meet the demand")
START_TIME = Rule("standby units that take time to start")
BACKUPS = Rule("a block that backs up others")
HIDDEN = Rule("hidden failures")
TESTS = Rule("proof tests")
PARTIAL_TESTS = Rule("tests that cannot find every failure")
SHUTDOWNS = Rule("shutdowns")
BUFFERS = Rule("buffers")
SPARES = Rule("stocks of spares")
TRADES = Rule("trades with crews of their own")
DISCOUNTING = Rule("discounting", ("costs", "discount_rate"))
