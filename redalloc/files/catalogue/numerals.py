"""Numbers as spreadsheets in any country write them: `1.234,5`, `1,5E-06`, `R$ 90`, `36 h`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from redalloc.files.catalogue.currencies import currency
from redalloc.files.problems import Mistake, shown
from redalloc.files.units import fold

_LONGEST = 80
_NUMERAL = re.compile(
    r"(?P<sign>[-+]?) ?(?P<prefix>[^\d\s.,+-]{1,4}\.?)?? ?(?P<inner_sign>[-+]?)"
    r"(?P<digits>[.,]?\d(?:[.,]?\d|[ '\u2019_](?=\d{3}(?!\d))\d)*)(?:[.,]-*(?!\d))?"
    r"(?:(?:e| ?[x*\u00d7\u00b7] ?10(?:\^|(?=-)))(?P<exponent>[-+]?\d{1,3}))? ?(?P<unit>.*)",
    re.A,
)
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:_\d{3})+|[1-9]\d?(?:_\d\d)+_\d{3}")
_ACCOUNTING_ZERO = re.compile(r"(?P<before>[^\d\s-]{0,4}) ?-{1,2} ?(?P<after>[^\d\s-]{0,4})")
_OTHER = {".": ",", ",": "."}


@dataclass(frozen=True)
class Numeral:
    """A number whose decimal mark may be in doubt. `unit` may be a currency."""

    text: str
    sign: str
    digits: str
    exponent: str
    unit: str

    @property
    def is_ambiguous(self) -> bool:
        return not self.exponent and bool(_EITHER.fullmatch(self.digits))

    @property
    def decimal_mark(self) -> str | None:
        """The decimal mark that this number proves its table to use, if it does."""
        marks = re.findall("[.,]", self.digits)
        if not marks or self.is_ambiguous:
            return None
        return _OTHER[marks[-1]] if marks.count(marks[-1]) > 1 else marks[-1]

    def plain(self, usual_mark: str | None) -> str:
        """Return the number with a decimal point and no grouping, or raise `Mistake`."""
        if self.is_ambiguous and usual_mark is None:
            whole = re.sub("[.,]", "", self.digits)
            raise Mistake(
                f"{shown(self.text)} may be {whole} or {int(whole) / 1000:g}, and the other cells "
                f'do not settle which. Write "{whole}", or "{self.digits}0" for the decimal.'
            )
        whole, point, fraction = self.digits.partition(self.decimal_mark or usual_mark or ".")
        whole = re.sub(r"\D", "_", whole)
        if ("_" in whole and not _GROUPED.fullmatch(whole)) or re.search("[.,]", fraction):
            raise Mistake(f"{shown(self.text)} is not a number. Check its points and commas.")
        digits = whole.replace("_", "") + "." * bool(point) + re.sub(r"\D", "", fraction)
        return self.sign + digits + (f"e{self.exponent}" if self.exponent else "")


def read_numeral(text: str) -> Numeral:
    folded = fold(text[:_LONGEST]).replace("\u2013", "-").removeprefix("'")
    # The accounting format shows 0 as "$ -".
    zero = _ACCOUNTING_ZERO.fullmatch(folded.replace("\u2014", "-"))
    if zero and currency(unit := zero["before"] + zero["after"]):
        return Numeral(text, "", "0", "", unit)
    if folded.startswith("(") and folded.endswith(")"):
        folded = "-" + folded[1:-1]
    match = _NUMERAL.fullmatch(folded) if len(text) <= _LONGEST else None
    if not match or (match["prefix"] and (match["unit"] or not currency(match["prefix"]))):
        raise Mistake(f"expected a number; found {shown(text)}. Correct it, or empty the cell.")
    sign = "-" * ("-" in match["sign"] + match["inner_sign"])
    unit = match["prefix"] or match["unit"]
    return Numeral(text, sign, match["digits"], match["exponent"] or "", unit)


def is_number(text: str) -> bool:
    """Whether the text starts as a number does, whatever follows."""
    try:
        read_numeral(text)
    except Mistake:
        return False
    return True


def split_list(text: str) -> list[str]:
    """Split a cell that lists values: `4; 6; 11`, `[4, 6, 11]` or `4 6 11`."""
    text = text.strip("[] ")
    for separator in (r"[;|\n]", r",\s", r"\s(?=[\d.])"):
        if re.search(separator, text):
            return [piece.strip() for piece in re.split(separator, text) if piece.strip()]
    if text.count(",") == 1:
        raise Mistake(f'{shown(text)} may be one value or two. Put ";" after each value.')
    return text.split(",")


def decimal_marks(numerals: Iterable[Numeral]) -> set[str]:
    """Return the decimal marks that these numbers are proven to use."""
    return {mark for numeral in numerals if (mark := numeral.decimal_mark)}
