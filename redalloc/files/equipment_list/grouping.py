"""Joining the rows of a list that gives each unit its own, such as P-101A and P-101B."""

import re

from redalloc.files.equipment_list.duty import Duty, stated_count
from redalloc.files.equipment_list.entry import Entry
from redalloc.files.equipment_list.tags import read_tag
from redalloc.files.units import fold

# What tells "Feed pump 1" from "Feed pump No. 2 (standby)".
_OF_ONE_UNIT = re.compile(
    r"\b(?:duty|assist|stand[- ]?by|spare|reserv[ae]|no|nr|\d{1,2}|[a-h])\b|\W"
)


def duties(entries: list[Entry]) -> list[list[Entry]]:
    """Return the rows of each duty, in the list's order. Most duties have one."""
    families: dict[tuple[str, str, str], list[Entry]] = {}
    for entry in entries:
        families.setdefault(_family(entry), []).append(entry)
    groups = []
    for family in families.values():
        if len(family) > 1 and (_has_a_standby_row(family) or shared_duty(family)):
            groups.append(family)
        else:
            groups += [[entry] for entry in family]
    order = {id(entry): position for position, entry in enumerate(entries)}
    return sorted(groups, key=lambda group: order[id(group[0])])


def is_standby_row(entry: Entry) -> bool:
    """Whether all of the row's units stand by for those of another row."""
    duty = entry.duty
    if duty is None or not duty.is_standby or duty.need is not None:
        return False
    return duty.is_loose or entry.quantity in (None, duty.spare)


def shared_duty(family: list[Entry]) -> Duty | None:
    """Return the duty of rows of one unit each, if it speaks of just that many."""
    said = {entry.duty for entry in family if entry.duty}
    if len(said) != 1:
        return None
    (duty,) = said
    count = stated_count(duty)
    is_one_each = all(
        entry.quantity == 1 or (entry.quantity is None and len(read_tag(entry.tag).letters) == 1)
        for entry in family
    )
    fits = count == len(family) or (count is None and bool(duty.spare) and not duty.is_standby)
    return duty if is_one_each and fits else None


def _family(entry: Entry) -> tuple[str, str, str]:
    tag = read_tag(entry.tag)
    if tag.letters:
        return "tag", entry.area, tag.stem
    words = _OF_ONE_UNIT.sub("", fold(entry.name or entry.description))
    return ("words", entry.area, words) if words else ("row", "", str(entry.spot))


def _has_a_standby_row(family: list[Entry]) -> bool:
    """Whether some rows stand by for the others, which have no standby of their own."""
    others = [entry for entry in family if not is_standby_row(entry)]
    are_plain = all(
        entry.duty is None or not (entry.duty.spare or entry.duty.installed) for entry in others
    )
    return 0 < len(others) < len(family) and are_plain
