"""The ways in which one cell spells a number, or the lack of one."""

import re
from functools import cache
from typing import NamedTuple

from exactcone.exact.errors import InputError
from exactcone.exact.limits import MAX_EXPONENT
from exactcone.exact.numbers import excerpt, parse
from exactcone.formats.names import INVISIBLE

DASHES = frozenset({"-", "--", "---", "–", "—", "−"})
_MISSING = DASHES | {
    *("", ".", "..", "...", "…", "?", ":", "*", "\\n", "na", "n/a", "n.a.", "n.a", "#n/a", "<na>"),
    *("nan", "-nan", "null", "(null)", "none", "nil", "missing", "(blank)", "unknown", "n/d"),
    *("n.d.", "k.a.", "no data", "not available", "not applicable", "not reported", "suppressed"),
}
_TO_ASCII = (
    INVISIBLE
    | str.maketrans("−–‒‐‑－﹣＋％٪．٫，’ʼ⁄", "-------+%%..,''/")
    | str.maketrans("\xa0\u2007\u2009\u202f\u3000", "     ")
)
CURRENCY = (
    r"(?:US|[ACRS]|AU|CA|HK|NZ|MX)?\$|[¢-¥₠-₿＄￡￥円元]|zł|Kč|kr\.?|Fr\.|Rs\.?"
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|BRL|MXN|ZAR"
)
_SCALES = {"%": 2, "‰": 3}


class Typed(str):
    """The text of a cell that was stored as a number, so that its point is a decimal point."""

    __slots__ = ()


class Spelled(NamedTuple):
    """The number ``digits / 10**places / divisor``, and the sign of its unit if it had one."""

    digits: int
    places: int
    divisor: int = 1
    unit: str = ""


def is_missing(cell: str) -> bool:
    """Whether the cell is empty or says that there is no value."""
    return cell.translate(INVISIBLE).strip().casefold() in _MISSING


def is_number(cell: str) -> bool:
    """Whether the cell spells a number with either decimal mark, within the limits or not."""
    try:
        return bool(spell(cell, ".") or spell(cell, ","))
    except InputError:
        return True


def is_text(cell: str) -> bool:
    """Whether the cell is neither a number nor missing."""
    return not (is_missing(cell) or is_number(cell))


@cache
def _grammar(mark: str) -> re.Pattern[str]:
    other = "," if mark == "." else r"\."
    return re.compile(
        rf"(?P<lead>[-+]?) *+(?P<before>{CURRENCY}|%)? *+(?P<sign>[-+(]?) *+(?=[.,]?[0-9])"
        rf"(?P<whole>[0-9]*+"
        rf"|[1-9][0-9]{{0,2}}(?P<gap>[ '{other}])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*+"
        rf"|[1-9][0-9]?(?:,[0-9]{{2}}(?=,))++,[0-9]{{3}}(?!,))"
        rf"(?:[{mark}](?P<decimals>[0-9]*+))?"
        rf"(?:[eE](?P<exponent>[-+]?[0-9]++)| *+/ *+(?P<divisor>[0-9]++))?"
        rf" *+(?P<after>{CURRENCY}|[%‰])? *+(?P<trail>[-)]?)"
    )


def spell(cell: str, mark: str) -> Spelled | None:
    """The number that the cell shows if ``mark`` is the decimal mark, or None if it shows none.

    >>> spell("−1.234,5 €", ","), spell("12.5%", ".").places, spell("1,23", ".")
    (Spelled(digits=-12345, places=1, divisor=1, unit='€'), 3, None)
    """
    text = cell if cell.isascii() else _to_ascii(cell)
    text = text.strip()
    # Spreadsheets keep a number as text by writing '12 or ="12".
    text = text[2:-1] if text.startswith('="') and text.endswith('"') else text.strip("'")
    match = _grammar("." if isinstance(cell, Typed) else mark).fullmatch(
        f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text
    )
    if not match:
        return None
    lead, before, sign, whole, _, decimals, exponent, divisor, after, trail = match.groups("")
    signs = lead + sign + trail
    if signs not in ("", "+", "-", "()") or (before and after):
        return None
    if not whole.isdigit():
        whole = re.sub("[^0-9]", "", whole)
    power = _integer(exponent) if exponent else 0
    if abs(power) > MAX_EXPONENT:
        raise InputError(f"{excerpt(cell)} has an exponent beyond ±{MAX_EXPONENT:,}")
    digits, bottom, unit = _integer(whole + decimals), _integer(divisor or "1"), before + after
    if not bottom:
        raise InputError(f"{excerpt(cell)} divides by zero")
    places = len(decimals) - power + _SCALES.get(unit, 0)
    return Spelled(digits if signs in ("", "+") else -digits, places, bottom, unit)


def _to_ascii(cell: str) -> str:
    # Compatibility normalisation would also turn the footnote of 12² into a digit.
    return "".join(str(int(c)) if c.isdecimal() else c for c in cell.translate(_TO_ASCII))


def _integer(digits: str) -> int:
    return int(digits) if len(digits) < 600 else parse(digits).numerator
