"""Writing a plan as a study file, with comments for whoever edits it next."""

import json
import re
import textwrap
from collections.abc import Iterator
from typing import Any

from redalloc.files.equipment_list.entries import TIME_UNIT
from redalloc.files.equipment_list.plan import Plan, PlannedBlock
from redalloc.files.problems import printable

_WIDTH = 100
_PLAIN_NAME = re.compile(r"(?!(?i:null|true|false|yes|no|on|off|[yn])$)[^\W\d_][\w ./+-]*")
_PLAIN_VALUE = re.compile(r"[\w.][\w ./+%^-]*")
_SETTINGS = f"""\
time_unit: {TIME_UNIT}      # of any time that has no unit of its own

# The list does not give these. Replace them with your own.
mission: 20 years
crews: unlimited     # or a number, or a range to search: {{min: 1, max: 3}}
costs:
  crew: 0 /year      # for one crew
  downtime: 0 /h     # for the whole plant standing still
  discount_rate: 0%  # a year, for the present value"""


def study_text(
    name: str, plan: Plan, assumptions: list[str], left_out: list[str], leave_open: bool
) -> str:
    lines = ["# A study made from an equipment list.", "#", "# Assumed:", *_bullets(assumptions)]
    if left_out:
        lines += ["#", "# Missing from this study:", *_bullets(left_out)]
    lines += ["", f"name: {_name(name)}", _SETTINGS, "", "components:"]
    for component, values in plan.components.items():
        lines.append(f"  {_name(component)}:")
        lines += [f"    {key}: {_value(value)}".rstrip() for key, value in values.items()]
    lines += ["", "# The plant is up while every block has `need` of its units running.", "blocks:"]
    for block in plan.blocks:
        lines += _block(block, leave_open)
    return "\n".join(lines) + "\n"


def _bullets(texts: list[str]) -> Iterator[str]:
    for text in texts:
        yield from textwrap.wrap(
            printable(text),
            _WIDTH,
            initial_indent="# - ",
            subsequent_indent="#   ",
            break_long_words=False,
            break_on_hyphens=False,
        )


def _block(block: PlannedBlock, leave_open: bool) -> Iterator[str]:
    installed = sum(block.units.values())
    rows = ", ".join(str(spot.line) for spot in block.spots)
    listed = f"row{'s' * (len(block.spots) > 1)} {rows}: {installed} installed"
    duty = f", {printable(block.duty_text)}" if block.duty_text else ""
    yield f"  {_name(block.name)}:    # {listed}{duty}"
    if block.description:
        yield f"    description: {_name(block.description)}"
    if block.area:
        yield f"    area: {_name(block.area)}"
    if leave_open:
        yield f"    choose: [{', '.join(map(_name, block.units))}]"
        yield f"    count: {{min: {block.need}, max: {installed + 1}}}"
    else:
        units = ", ".join(f"{_name(name)}: {count}" for name, count in block.units.items())
        yield f"    units: {{{units}}}"
    yield f"    need: {block.need}"
    if block.dormancy is not None:
        yield f"    standby: {{dormancy: {block.dormancy}, start_failure: 0}}"


def _name(text: str) -> str:
    """A JSON string is a YAML one too."""
    return text if _PLAIN_NAME.fullmatch(text) else json.dumps(text, ensure_ascii=False)


def _value(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{_name(key)}: {_value(each)}" for key, each in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if value == "":
        return "   # fill this in"
    return value if _PLAIN_VALUE.fullmatch(value) else json.dumps(value, ensure_ascii=False)
