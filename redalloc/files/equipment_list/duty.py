"""How many units a row has, and how many it needs: `Duty/Standby`, `2oo3`, `2 x 100%`, `N+1`."""

import dataclasses
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from redalloc.files.problems import Mistake, shown
from redalloc.files.units import fold

_LONGEST = 120
_WORDS = {"installed": "quantity", "need": "units on duty", "spare": "spare units"}
# Three units of "33%" make up the whole.
_WHOLE_PERCENT = 99
_DUTY = (
    r"duty|working|running|operating|operational|service|active|lead|main|continuous|intermittent"
    r"|operando|operacao|operacional|operantes?|titular(?:es)?|principal|ativ[oa]s?|servico"
    r"|continuo|intermitente"
    r"|betrieb|op|[dwob]"
)
_ASSIST = r"assist|lag|apoio|auxiliar|spitzenlast|a"
_STANDBY = r"stand[- ]?bys?|st?d?by|s/by?|spares?|back[- ]?up|reserv[ae]s?|res|[sr]"
_ROLE = re.compile(
    r"(?:(?P<number>\d{1,4}) ?(?:x|nos?\.?|nr\.?|off|in|im|em|de|on)? ?)?(?<![a-z])"
    r"(?P<warmth>(?:hot|cold|installed|common|shared) )?"
    rf"(?:(?P<standby>{_STANDBY})|(?P<assist>{_ASSIST})|{_DUTY})(?![a-z])"
)
# What may stand around the duty words without changing them.
_FILLER = re.compile(
    r"\b(?:and|und|e|plus|with|all|both|only|each|units?|pumps?|redundancy|redundant|voting"
    r"|configuration|installed|capacity|in|im|em|de|nos?|nr|off)\b|[\s/+&,;:.()\[\]-]"
)


@dataclass(frozen=True)
class Duty:
    """What a row says of its units. None is not said."""

    installed: int | None = None
    need: int | None = None
    # The units beyond those needed.
    spare: int | None = None
    # How many times the needed units are installed: 2 for "2N".
    copies: int = 1
    # Whether the spare units wait, and whether they age while they do.
    is_standby: bool = False
    is_hot: bool = False
    has_assist: bool = False
    # Whether `need` and `spare` only count words, as "Duty/Standby" may stand for more than two.
    is_loose: bool = False


class Arrangement(NamedTuple):
    installed: int
    need: int


def _k_out_of_n(match: re.Match[str]) -> Duty:
    return Duty(installed=int(match[2]), need=int(match[1]))


def _shares(match: re.Match[str]) -> Duty:
    return dataclasses.replace(_share_of_each(match), installed=int(match[1]))


def _share_of_each(match: re.Match[str]) -> Duty:
    share = float(match["share"].replace(",", "."))
    if not share:
        raise Mistake("units of 0% can meet no need.")
    return Duty(need=math.ceil(_WHOLE_PERCENT / share))


def _copies_with_spares(match: re.Match[str]) -> Duty:
    return Duty(copies=int(match[1]), spare=int(match[1]) * int(match[2]))


def _n_plus(match: re.Match[str]) -> Duty:
    return Duty(copies=int(match[1] or 1), spare=int(match[2] or 0))


def _sum(match: re.Match[str]) -> Duty:
    return Duty(need=int(match[1]), spare=int(match[2]))


_COUNT = r"(?<![\d.,])(\d{1,4})"
_SHARE = r"(?P<share>\d{1,3}(?:[.,]\d+)?) ?%"
_COUNT_AFTER_ROLE = re.compile(r"([a-z]{2,}) ?[x\u00d7] ?(\d{1,4})(?= ?(?:[/+,&]|$))")
_NOTATIONS: tuple[tuple[re.Pattern[str], Callable[[re.Match[str]], Duty]], ...] = (
    (re.compile(rf"{_COUNT}[ -]?(?:oo|out[ -]of|of|de|aus|von|v)[ -]?(\d{{1,4}})"), _k_out_of_n),
    (re.compile(rf"{_COUNT} ?(?:nos?\.? ?)?[x*@\u00d7] ?{_SHARE}"), _shares),
    # Without "each", a share may be that of the time for which a unit runs.
    (re.compile(rf"{_SHARE} (?:each|cada)"), _share_of_each),
    (re.compile(r"(?<![\d.,])([1-9]) ?x? ?\(n ?\+ ?(\d)\)"), _copies_with_spares),
    (re.compile(r"(?<![\w.,])([1-9])?n(?: ?\+ ?(\d{1,3}))?(?![\w.])"), _n_plus),
    (re.compile(rf"{_COUNT} ?\+ ?(\d{{1,4}})(?! ?[\w%+])"), _sum),
)


def read_duty(text: str) -> Duty | None:
    """Return None unless the whole text is understood. Raise `Mistake` if it is at odds."""
    if len(text) > _LONGEST:
        return None
    rest = fold(text).replace("\u2013", "-")
    rest = _COUNT_AFTER_ROLE.sub(r"\2 \1", rest)
    found = []
    for pattern, read in _NOTATIONS:
        found += [read(match) for match in pattern.finditer(rest)]
        rest = pattern.sub(" ", rest)
    if roles := list(_ROLE.finditer(rest)):
        found.append(_roles(roles))
        rest = _ROLE.sub(" ", rest)
    if not found or _FILLER.sub("", rest):
        return None
    duty = found[0]
    for other in found[1:]:
        duty = combined(duty, other)
    return duty


def _roles(roles: list[re.Match[str]]) -> Duty:
    standby = [role for role in roles if role["standby"]]
    spare = sum(int(role["number"] or 1) for role in standby)
    need = sum(int(role["number"] or 1) for role in roles) - spare
    return Duty(
        # "1 standby" says nothing of the others.
        need=need or None,
        spare=spare if standby or not roles[0]["number"] else None,
        is_standby=bool(standby),
        is_hot=any(role["warmth"] == "hot " for role in standby),
        has_assist=any(role["assist"] for role in roles),
        is_loose=not any(role["number"] for role in roles),
    )


def combined(first: Duty, second: Duty) -> Duty:
    """Return what two statements say together, as in "3 x 50% (duty/standby)"."""
    if first.is_loose and not second.is_loose:
        first, second = second, first
    says_enough = first.need is not None or first.spare is not None
    numbers = {}
    for name in ("installed", "need", "spare"):
        one, other = getattr(first, name), getattr(second, name)
        if second.is_loose and says_enough:
            other = None
        if None not in (one, other) and one != other:
            raise Mistake(f"the row gives both {one} and {other} as its {_WORDS[name]}.")
        numbers[name] = other if one is None else one
    return Duty(
        **numbers,
        copies=max(first.copies, second.copies),
        is_standby=first.is_standby or second.is_standby,
        is_hot=first.is_hot or second.is_hot,
        has_assist=first.has_assist or second.has_assist,
        is_loose=second.is_loose and not says_enough,
    )


def stated_count(duty: Duty) -> int | None:
    """Return the number of units that the duty alone implies, if it does."""
    if duty.installed is None and duty.need is not None and duty.spare is not None:
        return duty.need * duty.copies + duty.spare
    return duty.installed


def arrangement(duty: Duty, quantity: int, said: str) -> Arrangement:
    """Return the k-out-of-n of so many units, or raise `Mistake` if the duty is at odds with it."""
    stated = stated_count(duty)
    if duty.is_loose and stated is not None and stated <= quantity:
        # The cautious reading: all units beyond those named are on duty.
        duty = dataclasses.replace(duty, need=None)
    elif stated not in (None, quantity):
        raise Mistake(f"{shown(said)} means {stated} units, but the quantity is {quantity}.")
    need = duty.need
    if duty.spare is not None:
        derived, left_over = divmod(quantity - duty.spare, duty.copies)
        if left_over or need not in (None, derived):
            raise Mistake(f"{shown(said)} does not add up to a quantity of {quantity}.")
        need = derived
    need = quantity if need is None else need
    if need < 1:
        raise Mistake(f"{shown(said)} leaves no unit on duty, with a quantity of {quantity}.")
    if need > quantity:
        raise Mistake(f"{shown(said)} needs {need} units, but the quantity is {quantity}.")
    return Arrangement(quantity, need)
