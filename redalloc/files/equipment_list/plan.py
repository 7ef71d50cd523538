"""The blocks and components that a list's rows stand for."""

import dataclasses
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from redalloc.files.equipment_list.duty import Arrangement, Duty, arrangement, stated_count
from redalloc.files.equipment_list.entry import Entry
from redalloc.files.equipment_list.findings import Assumption, Findings
from redalloc.files.equipment_list.grouping import duties, is_standby_row, shared_duty
from redalloc.files.equipment_list.tags import read_tag
from redalloc.files.problems import Mistake, Spot
from redalloc.files.reading_limits import MAX_NAME_LENGTH

# Room is left for the number that tells two equal names apart.
_LONGEST_NAME = MAX_NAME_LENGTH - len(" (10000)")


@dataclass(frozen=True)
class PlannedBlock:
    name: str
    description: str
    area: str
    # The count of each component, those on duty first.
    units: dict[str, int]
    need: int
    # None where all units run.
    dormancy: int | None
    # Where the list has it, and what it says of its duty.
    spots: list[Spot]
    duty_text: str


@dataclass
class Plan:
    blocks: list[PlannedBlock] = field(default_factory=list)
    components: dict[str, dict[str, Any]] = field(default_factory=dict)


class Planner:
    def __init__(self, findings: Findings) -> None:
        self.findings = findings
        self.plan = Plan()
        self._names: set[str] = set()
        # The first row of each tag.
        self._tags: dict[str, Spot] = {}

    def place(self, entries: list[Entry]) -> Plan:
        for group in duties([entry for entry in entries if self._is_new(entry)]):
            try:
                self._add(group)
            except Mistake as mistake:
                for entry in group:
                    self.findings.leave_out(entry.spot, entry.label, str(mistake))
        return self.plan

    def _is_new(self, entry: Entry) -> bool:
        first = self._tags.setdefault(entry.tag, entry.spot)
        if entry.tag and first != entry.spot:
            self.findings.leave_out(entry.spot, entry.label, f"its tag is also at {first}.")
            return False
        return True

    def _add(self, group: list[Entry]) -> None:
        assumed = [each for entry in group for each in entry.assumptions]
        if len(group) == 1:
            counts = [_quantity(group[0], assumed)]
            duty, size = group[0].duty or Duty(), _alone(group[0], counts[0], assumed)
        else:
            group = sorted(group, key=is_standby_row)
            counts = [entry.quantity or len(read_tag(entry.tag).letters) or 1 for entry in group]
            duty = shared_duty(group) or _duty_of_rows(group, counts)
            size = arrangement(duty, sum(counts), group[0].duty_text)
            assumed.append(Assumption.JOINED)
        units: dict[str, int] = {}
        for entry, count in zip(group, counts, strict=True):
            component = self._component(entry, count, units, assumed)
            units[component] = units.get(component, 0) + count
        name = _unique(_block_name(group), self._names)
        self._names.add(name)
        waits = duty.is_standby and size.installed > size.need
        first = group[0]
        description = first.description or first.name
        block = PlannedBlock(
            name=name,
            description="" if description == name else description,
            area=first.area,
            units=units,
            need=size.need,
            dormancy=int(duty.is_hot) if waits else None,
            spots=[entry.spot for entry in group],
            duty_text="; ".join(dict.fromkeys(each.duty_text for each in group if each.duty_text)),
        )
        self.plan.blocks.append(block)
        for assumption in (*assumed, *_of_the_duty(duty, size)):
            if assumption is not Assumption.COST_OF_ONE or size.installed > 1:
                self.findings.assume(assumption, name)

    def _component(
        self, entry: Entry, count: int, beside: Collection[str], assumed: list[Assumption]
    ) -> str:
        """Add the row's component, unless one `beside` it in the block is the same."""
        component = dict(entry.component)
        if entry.total_price is not None:
            component["price"] = f"{float(entry.total_price) / count:.15g}"
            if count > 1:
                assumed.append(Assumption.SHARED_PRICE)
        if "price" not in component:
            assumed.append(Assumption.NO_PRICE)
        if "mttr" not in component and "repair" not in component:
            assumed.append(Assumption.NO_REPAIR)
        components = self.plan.components
        if same := next((name for name in beside if components[name] == component), None):
            return same
        name = entry.name or entry.description
        if entry.tag and (not name or name in components or len(name) > _LONGEST_NAME):
            name = entry.tag
        name = _unique(name, components)
        components[name] = component
        return name


def _quantity(entry: Entry, assumed: list[Assumption]) -> int:
    letters = len(read_tag(entry.tag).letters)
    duty = entry.duty
    stated = stated_count(duty) if duty else None
    # "Duty" and "Duty/Standby" may stand for more units than they name.
    if entry.quantity is None and duty and duty.is_loose and letters > (stated or 1):
        stated = None
    if quantity := entry.quantity or stated:
        if letters > 1 and letters != quantity:
            assumed.append(Assumption.TAG_DIFFERS)
        return quantity
    if letters > 1:
        assumed.append(Assumption.COUNT_FROM_TAG)
        return letters
    if duty and duty.need:
        return duty.need
    if duty and (duty.spare or duty.copies > 1) and not is_standby_row(entry):
        raise Mistake("its duty needs a quantity, and none is given.")
    assumed.append(Assumption.ONE_UNIT)
    return 1


def _alone(entry: Entry, quantity: int, assumed: list[Assumption]) -> Arrangement:
    duty = entry.duty
    if duty is None:
        if quantity > 1:
            assumed.append(Assumption.ALL_NEEDED)
        return Arrangement(quantity, quantity)
    if is_standby_row(entry):
        raise Mistake("it is a standby, and no row on duty has its tag or its description.")
    if duty.is_loose and duty.spare and quantity > (stated_count(duty) or quantity):
        assumed.append(Assumption.MORE_ON_DUTY)
    return arrangement(duty, quantity, entry.duty_text)


def _duty_of_rows(group: list[Entry], counts: list[int]) -> Duty:
    said = [entry.duty for entry in group if entry.duty]
    spare = sum(count for entry, count in zip(group, counts, strict=True) if is_standby_row(entry))
    standby = next(duty for duty in said if duty.is_standby)
    has_assist = any(duty.has_assist for duty in said)
    return dataclasses.replace(standby, spare=spare, has_assist=has_assist, is_loose=False)


def _of_the_duty(duty: Duty, size: Arrangement) -> list[Assumption]:
    assumed = []
    if duty.has_assist:
        assumed.append(Assumption.ASSIST)
    if duty.copies > 1 and size.need > 1:
        assumed.append(Assumption.POOLED)
    if size.installed > size.need:
        if not duty.is_standby:
            assumed.append(Assumption.ALL_RUN)
        else:
            assumed.append(Assumption.HOT_STANDBY if duty.is_hot else Assumption.COLD_STANDBY)
    return assumed


def _block_name(group: list[Entry]) -> str:
    tags = [read_tag(entry.tag) for entry in group]
    if len(group) > 1 and tags[0].letters:
        return f"{tags[0].stem} {'/'.join(sorted(each for tag in tags for each in tag.letters))}"
    return "/".join(entry.tag for entry in group if entry.tag) or group[0].label


def _unique(name: str, taken: Collection[str]) -> str:
    # "P#2" is how a study calls the second unit of the block "P".
    stem, _, number = name.rpartition("#")
    name = (f"{stem} #{number}" if stem[-1:].strip() and number.isdigit() else name)[:_LONGEST_NAME]
    name = name.strip()
    candidate, count = name, 1
    while candidate in taken:
        count += 1
        candidate = f"{name} ({count})"
    return candidate
