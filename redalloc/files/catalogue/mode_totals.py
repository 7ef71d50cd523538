"""Rows of a table of failure modes that sum up others, and must not be counted beside them."""

import math
import re
from collections.abc import Iterator
from itertools import takewhile
from typing import Any, NamedTuple

from redalloc.files.catalogue.columns import LIFE_KEYS
from redalloc.files.catalogue.durations import Given, mean_of
from redalloc.files.catalogue.rows import is_total
from redalloc.files.problems import listed, shown
from redalloc.files.sheets.table import Row
from redalloc.files.units import fold

_ALL_MODES = re.compile(
    r"(all|any|overall|combined|(grand |sub ?)?totals?|sum( of)?( all)?|tod[oa]s( [oa]s)?|geral|"
    r"soma|alle|gesamt|insgesamt|summe)"
    r"( (of |de |dos |das |der |aller )?(all )?(failure )?(modes?|failures|rate|causes|"
    r"modos( de falhas?)?|falhas|ausfallarten|fehlerarten|ausfalle|fehlermodi|modi))*"
)
# OREDA's classes of severity, each of which heads the modes that it sums.
_SEVERITY = re.compile(
    r"(?:(?P<critical>critical|critic[oa]|kritisch)"
    r"|(?P<lesser>degraded|incipient|degradad[oa]|incipiente|beeintrachtigt|beginnend)"
    r"|(?P<unknown>unknown|desconhecid[oa]|unbekannt))(?: failures?)?"
)
# How far a sum of rounded rates may be from its total: if its name says that it is one, and if not.
_NAMED_WITHIN = 0.05
_UNNAMED_WITHIN = 0.005


class ModeRow(NamedTuple):
    row: Row
    name: str
    # Its keys, as a study file would give them.
    keys: dict[str, Any]
    # One over its mean life, or None if that is not known from the row alone.
    rate: float | None


class Verdict(NamedTuple):
    """What is done with a row."""

    mode: ModeRow
    # A warning, or "" for a total that agrees with its modes.
    cause: str
    is_left_out: bool = False


def rate_of(keys: dict[str, Any], time_unit: str) -> float | None:
    key = next((key for key in LIFE_KEYS if key in keys), None)
    mean = key and mean_of(Given(key, keys[key], []), time_unit)
    return 1 / mean if mean else None


def is_all_modes(name: str) -> bool:
    return is_total(name) or bool(_ALL_MODES.fullmatch(_words(name)))


def judge_totals(modes: list[ModeRow]) -> Iterator[Verdict]:
    """Yield what is to be said of one component's rows. At least one is not left out."""
    others = [mode for mode in modes if not is_all_modes(mode.name)]
    if not others:
        others = modes[:1]
    headings = list(_severity_headings(others))
    left_out = {verdict.mode.row.number for verdict in headings if verdict.is_left_out}
    counted = [mode for mode in others if mode.row.number not in left_out]
    kept = {mode.row.number for mode in others}
    for total in (mode for mode in modes if mode.row.number not in kept):
        yield Verdict(total, _disagreement(total, counted), is_left_out=True)
    yield from headings
    if len(counted) > 2 and not headings:
        for end, rest in ((counted[0], counted[1:]), (counted[-1], counted[:-1])):
            if _is_sum(end, rest, _UNNAMED_WITHIN):
                cause = f"{shown(end.name)} is counted as a mode, but its rate is the others' sum."
                yield Verdict(end, f'{cause} If it is their total, call it "All modes".')


def _disagreement(total: ModeRow, modes: list[ModeRow]) -> str:
    summed = _sum(modes)
    if not total.rate or summed is None or _is_sum(total, modes, _NAMED_WITHIN):
        return ""
    return (
        f"{shown(total.name)} is left out, as the total of the other modes. But their rates add up "
        f"to {summed / total.rate:.0%} of it: check that each is there once."
    )


def _severity_headings(modes: list[ModeRow]) -> Iterator[Verdict]:
    are_all_classes = all(map(_severity, modes))
    place = 0
    while place < len(modes):
        heading = modes[place]
        severity = _severity(heading)
        below = _summed_by(heading, modes[place + 1 :]) if severity else []
        place += 1 + len(below)
        if below and not are_all_classes:
            names = listed(mode.name for mode in below)
            cause = f"{shown(heading.name)} is left out, as the total of {names}."
            if severity == "lesser":
                cause += " Each of them stops the unit: remove the rows of those that do not."
            yield Verdict(heading, cause, is_left_out=True)
        elif severity in ("critical", "lesser") and not are_all_classes:
            cause = f"{shown(heading.name)} is counted as a mode beside the others."
            yield Verdict(heading, f"{cause} If it is a total of some of them, remove its row.")


def _summed_by(heading: ModeRow, following: list[ModeRow]) -> list[ModeRow]:
    """Return the rows up to the next class, if they add up to it. "Unknown" may be either."""
    most = list(takewhile(lambda mode: _severity(mode) in (None, "unknown"), following))
    ends = [len(most), *(place for place, mode in enumerate(most) if _severity(mode))]
    runs = [most[:end] for end in ends if _is_sum(heading, most[:end], _NAMED_WITHIN)]
    return min(runs, key=lambda run: abs((_sum(run) or 0) - (heading.rate or 0)), default=[])


def _severity(mode: ModeRow) -> str | None:
    match = _SEVERITY.fullmatch(_words(mode.name))
    return match and match.lastgroup


def _is_sum(total: ModeRow, modes: list[ModeRow], within: float) -> bool:
    summed = _sum(modes)
    return bool(total.rate and summed and math.isclose(total.rate, summed, rel_tol=within))


def _sum(modes: list[ModeRow]) -> float | None:
    rates = [mode.rate for mode in modes if mode.rate is not None]
    return math.fsum(rates) if len(rates) == len(modes) else None


def _words(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", fold(name)))
