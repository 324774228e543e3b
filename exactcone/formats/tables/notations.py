"""Quantities that are written as text: ranks, yes and no, durations, and amounts such as $1.5M.

One such cell alone could be anything, so a notation is chosen for a whole column.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from exactcone.documents.messages import refusal
from exactcone.exact.numbers import excerpt, show
from exactcone.exact.shapes import Notation
from exactcone.formats.names import tidy
from exactcone.formats.tables.dates import is_date
from exactcone.formats.tables.decimal_marks import ColumnReader
from exactcone.formats.tables.decisions import Spelling
from exactcone.formats.tables.identifiers import names_ranks, words_of
from exactcone.formats.tables.parsed_columns import ParsedColumn
from exactcone.formats.tables.spellings import CURRENCY, Typed, is_missing, is_number
from exactcone.formats.tables.table import Field

_WHOLE = r"[1-9][0-9]{0,8}|[1-9][0-9]{0,2},[0-9]{3}"
_RANK = rf"(?i)(?:[=#] ?|T-?|joint )?({_WHOLE})(?:st|nd|rd|th)?(?: ?=| ?\((?:tie|joint)d?\))?"
_BAND = rf"(?i)=?({_WHOLE})(?:st|nd|rd|th)?(?: ?(?:[-–—−]|to) ?({_WHOLE})(?:st|nd|rd|th)?| ?\+)"
# A ranking has a few bands. With more, they are ranges of values.
_MOST_BANDS = 100
_TRUTHS = {
    **dict.fromkeys(("true", "yes", "y", "t", "✓", "✔"), "1"),
    **dict.fromkeys(("false", "no", "n", "f", "✗", "✘"), "0"),
}
_DURATION = r"(?:([0-9]{1,9}) days?,? )?([0-9]{1,9}(?::[0-5][0-9]){1,2})(?:[.,]([0-9]{1,9}))?"
_POWERS = {
    **dict.fromkeys(("k", "thousand"), 3),
    **dict.fromkeys(("m", "mn", "million"), 6),
    **dict.fromkeys(("b", "bn", "billion"), 9),
    **dict.fromkeys(("t", "tn", "trillion"), 12),
}
_AMOUNT = (
    rf"([-+−]?(?:{CURRENCY})? ?[-+−]?[0-9][0-9.,]{{0,30}}) ?([A-Za-z]{{1,8}})( ?(?:{CURRENCY}))?"
)
# Footnote marks after a number. Letters that are common units (g, h, m, s) are not among them.
_MARK = (
    r"\s(?:[a-fnpruz](?:, ?[a-z])*|(?=..)b?d?e?p?u?)"
    r"|\s?(?:[*†‡§]{1,3}|[ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖ][,ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖ]*|\([a-f]\)|(?:\[\w{1,2}\])+)"
)
_NO_VALUE = (
    r"(?i): [a-z]{1,3}|n/?r|reporter|unranked|not (?:ranked|rated|scored)|too few to report"
    r"|number of cases too small"
)
_NUMBER = r"[-+−]?[0-9][0-9.,]*+"
_QUANTITY = (
    rf"(?:[<>≤≥~≈=#]=? ?|ca?\. ?)?(?:(?:{CURRENCY}|[A-Z]{{3}} ) ?)?{_NUMBER} ?%?"
    rf"(?: ?(?:[^\W\d_]{{1,12}}[²³]?(?:/\w{{1,8}})?\.?|°[CF]?|[*†‡+¹²³⁰-⁹]+"
    r"|\(.{1,30}\)|\[.{1,30}\]"
    rf"|(?:[-–—:±]|\+/-|to|of|out of) ?{_NUMBER} ?%?|[hm] ?{_NUMBER} ?[a-z]{{1,3}}))?|[★☆⭐]+"
)


class Respelled(NamedTuple):
    """A column in plain numbers, and how it was read. ``marked`` is a cell that lost a mark."""

    field: Field
    how: str
    notation: Notation | None = None
    marked: str = ""


def is_footnote_mark(text: str) -> bool:
    """Whether the text is such as a, c,d, (e), [1] or **."""
    mark = r"(?:([a-z])\1?|a[a-z]|[*†‡§¶#]{1,3}|[¹²³⁰-⁹]{1,2}|\([a-z]\)|\[\w{1,2}\])"
    return bool(re.fullmatch(rf"(?:{mark}(?:[,; ]+|$))+", text[:40]))


def says_no_value(text: str) -> bool:
    """Whether the text is a publisher's own word for a missing value, such as Unranked."""
    return bool(re.fullmatch(_NO_VALUE, text))


def holds_quantity(text: str) -> bool:
    """Whether text that is no number still seems to measure something.

    >>> [holds_quantity(text) for text in ("$1.5M", "12 kg", "<5", "TRUE", "12 Elm Road", "A1")]
    [True, True, True, True, False, False]
    """
    text = tidy(text[:100])
    if text.replace(" ", "").isalpha() or text in _TRUTHS:
        return text.casefold() in _TRUTHS
    written = re.fullmatch(_QUANTITY, text) or re.fullmatch(_DURATION, text) or _unmarked(text)
    return bool(written) and not is_date(text)


def read_quantities(
    reader: ColumnReader, field: Field, *, asked: bool
) -> tuple[ParsedColumn, Respelled | None]:
    """The column as numbers. Its text is respelled if it is ``asked`` for, or is mostly numbers."""
    reading = reader.read(field)
    if field.reading or not reading.texts or not (asked or reading.is_numeric):
        return reading, None
    if not (found := respelled(reader.blanked(field))):
        return reading, None
    return reader.read(found.field), found


def spelling_of(field: Field, reading: ParsedColumn, found: Respelled | None) -> Spelling:
    """What ``read_quantities`` guessed, such that ``read_as`` can repeat it."""
    if field.reading:
        return Spelling()
    words = set(map(tidy, {field.cells[row] for row in reading.missing}))
    # A number is a gap only by --missing-value, which is recorded as an option.
    gaps = sorted(word for word in words if word and not is_number(word))
    return Spelling(reading.mark, found.notation if found else None, tuple(gaps))


def read_as(reader: ColumnReader, field: Field, spelling: Spelling) -> ParsedColumn:
    """The column as numbers in a recorded spelling. No other word is a gap."""
    if field.reading:
        return reader.read(field)
    if reader.stated not in (None, spelling.decimal):
        raise refusal("its decimal mark for column {!r} is not that of {--decimal}", field.name)
    stated_gaps = reader.missing_values
    plain = dict.fromkeys((*spelling.gaps, *stated_gaps.texts), "")
    if spelling.notation:
        stated = [text for text in dict.fromkeys(field.texts()) if text and text not in plain]
        plain |= _NOTATIONS[spelling.notation](stated)[0] if stated else {}
    field = field.rewritten(plain)
    cells, reading = field.cells, field.parsed(spelling.decimal or ".")
    unrecorded: dict[int, str | None] = {row: None for row in reading.missing if tidy(cells[row])}
    missing = [row for row in reading.missing if row not in unrecorded]
    reading = replace(reading, missing=missing, faults=reading.faults | unrecorded)
    return stated_gaps.applied(reading)


def respelled(field: Field) -> Respelled | None:
    """The column in the first notation that fits it. Cells in no notation stay as they are."""
    stated = [text for text in dict.fromkeys(field.texts()) if not is_missing(text)]
    gaps = dict.fromkeys(filter(says_no_value, stated), "")
    stated = [text for text in stated if text not in gaps]
    hows = [f"{excerpt(text)} counts as missing" for text in gaps if text[0] != ":"][:1]
    for notation in _likely_notations(field.name, stated):
        plain, how = _NOTATIONS[notation](stated)
        if plain:
            marked = next(iter(plain)) if notation == "marked" else ""
            told = ", and ".join(filter(None, [how, *hows]))
            return Respelled(field.rewritten(plain | gaps), told, notation, marked)
    return Respelled(field.rewritten(gaps), "".join(hows)) if gaps else None


def _likely_notations(name: str, texts: Sequence[str]) -> list[Notation]:
    if not texts:
        return []
    bands = _bands_in(texts)
    banded = bands and (names_ranks(name) or _leave_room(texts, bands))
    clock: list[Notation] = [] if "ratio" in words_of(name).split() else ["durations"]
    return ["bands" if banded else "ranks", "truths", *clock, "amounts", "marked"]


def _unmarked(text: str) -> str:
    """The number in a cell such as ``12.5 b`` or ``12.5*``, or nothing."""
    found = re.fullmatch(rf"(.{{0,40}}?[0-9%])(?:{_MARK})", text)
    return found[1] if found and is_number(found[1]) else ""


def _marked(texts: Sequence[str]) -> tuple[dict[str, str], str]:
    return {text: number for text in texts if (number := _unmarked(text))}, ""


def _whole(digits: str) -> int:
    return int(digits.replace(",", ""))


def _places_in(texts: Sequence[str]) -> dict[str, int]:
    return {text: _whole(found[1]) for text in texts if (found := re.fullmatch(_RANK, text))}


def _bands_in(texts: Sequence[str]) -> dict[str, range]:
    bands = {
        text: range(_whole(found[1]), _whole(found[2] or "9" * 10) + 1)
        for text in texts
        if (found := re.fullmatch(_BAND, text))
    }
    return {text: band for text, band in bands.items() if len(band) > 1}


def _leave_room(texts: Sequence[str], bands: dict[str, range]) -> bool:
    """Whether ranges such as 4-5 can be bands: the ranks start at 1, and none lies in one."""
    places = _places_in(texts).values()
    has_first = 1 in places or any(band.start == 1 for band in bands.values())
    if not has_first or len(bands) > _MOST_BANDS:
        return False
    return not any(place in band for band in bands.values() for place in places)


def _ranks(texts: Sequence[str], *, banded: bool) -> tuple[dict[str, str], str]:
    places = _places_in(texts)
    if any(is_number(text) and text not in places for text in texts):
        return {}, ""
    bands = _bands_in(texts) if banded else {}
    plain = {text: place for text, place in places.items() if not is_number(text)}
    plain |= {text: band.start for text, band in bands.items()}
    how = ""
    if band := next(iter(bands), None):
        how = f"a band such as {excerpt(band)} counts as its first rank, so that its rows tie"
    return {text: Typed(place) for text, place in plain.items()}, how


def _truths(texts: Sequence[str]) -> tuple[dict[str, str], str]:
    if not all(text.casefold() in _TRUTHS or text in ("0", "1") for text in texts):
        return {}, ""
    plain = {text: _TRUTHS.get(text.casefold(), text) for text in texts}
    return plain, " and ".join(f"{text!r} counts as {plain[text]}" for text in texts[:2])


def _durations(texts: Sequence[str]) -> tuple[dict[str, str], str]:
    plain: dict[str, str] = {}
    for text in texts:
        if not (found := re.fullmatch(_DURATION, text)):
            return {}, ""
        days, clock, decimals = found.groups("0")
        parts = list(map(int, clock.split(":")))
        total = sum(part * 60**power for power, part in enumerate(reversed(parts)))
        total += int(days) * 24 * 60 ** (len(parts) - 1)
        plain[text] = Typed(show(total + Fraction(int(decimals), 10 ** len(decimals))))
    return plain, f"a duration such as {excerpt(texts[0])} counts as {plain[texts[0]]}"


def _amounts(texts: Sequence[str]) -> tuple[dict[str, str], str]:
    plain = {}
    for text in texts:
        if (found := re.fullmatch(_AMOUNT, text)) and (power := _POWERS.get(found[2].lower())):
            number, suffix, after = found.groups("")
            # Without a currency, 5m may be metres or minutes, and 12b may have a footnote.
            money = after or re.search(CURRENCY, number)
            if money or len(suffix) > 1 or (suffix in "kKMB" and len(texts) > 1):
                plain[text] = f"{number.strip()}e{power}{after}"
    if len(plain) == 1 and len(texts) > 2 and not re.search(CURRENCY, "".join(plain)):
        return {}, ""
    example = next(iter(plain), "")
    return plain, f"an amount such as {excerpt(example)} counts as {plain.get(example)}"


# Each gives the plain numbers for some of a column's texts, and says how it read them. Certificates
# record these names, so a notation that reads a text differently needs a name of its own.
_NOTATIONS: dict[Notation, Callable[[Sequence[str]], tuple[dict[str, str], str]]] = {
    "ranks": partial(_ranks, banded=False),
    "bands": partial(_ranks, banded=True),
    "truths": _truths,
    "durations": _durations,
    "amounts": _amounts,
    "marked": _marked,
}
