"""Warnings about values that read, but probably not as they were meant."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from redalloc.files.problems import Problems, listed, shown
from redalloc.files.study.changes import COMMAND_LINE
from redalloc.files.study.components import LABELS
from redalloc.files.study.running_costs import bare_yearly_costs
from redalloc.files.study.usage import bought_names, modes_in
from redalloc.files.units import time_unit_name
from redalloc.model.errors import Key
from redalloc.model.study import Study

_POINTED = re.compile(r"(?P<digits>\d*\.\d+) ?(?P<unit>\D*)")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
# Keys that hold names, and numbers that are never in the thousands.
_NEVER_THOUSANDS = {
    *("name", "catalogue", "columns", "structure", "fault_tree", "objectives"),
    *("choose", "area", "description", "backs_up", "spare", "trade", "hours"),
    *("shape", "error_factor", "log_mean", "log_sd", "failure_rate", "rate"),
}
# Sections of prose, in which a point tells nothing of how numbers are written.
_PROSE = ("project", "revision", "author", "currency", "assumptions", "acknowledged", "as_typed")
_DOUBTFUL_REFILL = 5
_DOTTED_CLOCK = re.compile(r"\d\d?\.(15|30|45)")
_NOON = 12
_NAMED = ("components", "blocks", "shutdowns", "buffers", "spares", "trades")


class _Pointed(NamedTuple):
    """A number that was typed with a point."""

    key: Key
    digits: str
    unit: str


def slips(tree: dict[str, Any], study: Study, problems: Problems) -> Iterator[tuple[Key, str]]:
    yield from _about_points(tree, problems)
    yield from _about_plain_lives(tree, study, problems)
    yield from _about_refills(tree, study)
    yield from _about_shifts(tree, study)
    yield from bare_yearly_costs(tree, study)


def _about_points(tree: dict[str, Any], problems: Problems) -> Iterator[tuple[Key, str]]:
    """Much of the world writes 20.000 for twenty thousand."""
    typed = list(_pointed(tree, (), problems))
    doubtful = [each for each in typed if _THOUSANDS.fullmatch(each.digits) and _may_be_large(each)]
    # Among other decimals, 1.125 is one more. Nobody pads a decimal to 20.000, though.
    has_decimals = any(not _THOUSANDS.fullmatch(each.digits) for each in typed)
    is_telling = any(each.digits[-1] == "0" or _is_in_hours(each) for each in doubtful)
    if doubtful and (is_telling or not has_decimals):
        first, *others = doubtful
        also = f" So is the point in {listed(each.digits for each in others)}." if others else ""
        yield (
            first.key,
            f"{shown(first.digits)} is read as {float(first.digits):g}, since the point is a "
            f"decimal point.{also} If it marks thousands, remove it.",
        )


def _pointed(value: Any, key: Key, problems: Problems) -> Iterator[_Pointed]:
    if isinstance(value, dict | list):
        for step, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _pointed(each, (*key, step), problems)
    elif isinstance(value, str) and (match := _POINTED.fullmatch(value)):
        holders = (key[:length] for length in range(1, len(key) + 1))
        if not any(_is_from_catalogue(each, problems) or _is_prose(each) for each in holders):
            yield _Pointed(key, match["digits"], match["unit"])


def _is_prose(key: Key) -> bool:
    if key[:1] == ("components",):
        return key[2:] in [
            (*mode, label) for mode in ((), ("modes", *key[3:4])) for label in LABELS
        ]
    return bool(key) and key[0] in _PROSE


def _may_be_large(number: _Pointed) -> bool:
    section, *below = number.key
    if section == "blocks" and len(below) == 1:
        return False
    # Below these sections, and below `modes`, comes a name of the user's own, which is no key.
    keys = below[1:] if section in _NAMED else list(number.key)
    if keys[:1] == ["modes"]:
        keys = keys[2:]
    return number.unit != "%" and _NEVER_THOUSANDS.isdisjoint(keys)


def _is_in_hours(number: _Pointed) -> bool:
    return time_unit_name(number.unit) == "hour"


def _is_from_catalogue(key: Key, problems: Problems) -> bool:
    return problems.origins.get(key, COMMAND_LINE) != COMMAND_LINE


def _written(tree: Any, key: Key) -> Any:
    for step in key:
        tree = tree[step]
    return tree


def _about_refills(tree: dict[str, Any], study: Study) -> Iterator[tuple[Key, str]]:
    """Unlike other shares, this one may be above 1, so a forgotten % is no error."""
    for name, buffer in study.buffers.items():
        key = ("buffers", name, "refill")
        if buffer.refill >= _DOUBTFUL_REFILL and "%" not in str(_written(tree, key)):
            cause = f"the buffer fills {buffer.refill:g} times as fast as it drains."
            yield (
                key,
                f'{cause} Write "{buffer.refill * 100:g}%" if so, or else "{buffer.refill:g}%".',
            )
            return


def _about_shifts(tree: dict[str, Any], study: Study) -> Iterator[tuple[Key, str]]:
    """People write 7.30 for half past seven, and "from: 8, to: 5" for office hours."""
    for name, trade in study.trades.items():
        if trade.hours is None:
            continue
        key = ("trades", name, "hours")
        written = {end: str(text) for end, text in _written(tree, key).items()}
        for end, text in written.items():
            if _DOTTED_CLOCK.fullmatch(text):
                cause = f"{shown(text)} is read as {float(text):g} hours after midnight."
                yield (*key, end), f'{cause} For minutes, write "{text.replace(".", ":")}".'
        start = trade.hours.start
        last = trade.hours.end
        # A result writes its hours as floats, and a leading 0 shows a 24-hour clock.
        is_plain = re.fullmatch(r"[1-9](:\d\d)?", written.get("to", ""))
        if is_plain and last < start <= _NOON:
            hour, minutes = divmod(round(last * 60), 60)
            yield (
                (*key, "to"),
                f"the shift runs overnight, for {trade.hours.shift:g} hours. For the afternoon, "
                f'write "{hour + _NOON}:{minutes:02}". For the morning, "{hour:02}:{minutes:02}" '
                "confirms it.",
            )


def _about_plain_lives(
    tree: dict[str, Any], study: Study, problems: Problems
) -> Iterator[tuple[Key, str]]:
    """A table's "Life" is a design life or a mean far more often than a certain one."""
    plain = [
        mode
        for mode in modes_in(study, bought_names(study))
        if mode.life.family == "fixed"
        if not isinstance(_written(tree, mode.key).get("life"), dict)
    ]
    doubtful = [
        mode
        for mode in plain
        if mode.life.mean >= study.mission or _is_from_catalogue((*mode.key, "life"), problems)
    ]
    if doubtful:
        names = listed(mode.source for mode in doubtful)
        yield (
            (*doubtful[0].key, "life"),
            f"the life of {names} is read as fixed: a unit fails at exactly that age, "
            'and never if the mission is shorter. For a mean life, write "mtbf" in place of '
            '"life". If a fixed one is meant, name the distribution "fixed".',
        )
