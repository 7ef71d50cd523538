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
DISCOUNTING = Rule("discounting", ("costs", "discount_rate"))
