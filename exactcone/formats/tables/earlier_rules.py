"""The rules by which earlier releases read a table, kept so that ``check --input`` can repeat them.

A certificate records the reader's guesses, but only from format version 3 on, and never what a
workbook's cell holds. So a change to anything else needs a field in ``Rules``, and the old value
under the last version that had it. No reader compares versions: each asks ``rules_of``.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from exactcone.documents.messages import Message
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import VERSION, Json
from exactcone.exact.shapes import Role, TableRecord
from exactcone.formats.inputs import load_metrics, matrix_in
from exactcone.formats.names import tidy
from exactcone.formats.source import CODE_PAGES, MIXED, Source, decode, decoded
from exactcone.formats.tables.identifiers import names_entities
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.parsed_columns import UNCALCULATED
from exactcone.formats.tables.spellings import is_text
from exactcone.formats.tables.table import Field
from exactcone.formats.tables.workbooks import ods
from exactcone.formats.tables.workbooks.pages import Shown, shown_as

if TYPE_CHECKING:
    from exactcone.formats.tables.column_choice import Choice

# The column that names the rows, if one does, and the label of each row that is kept.
Labels = tuple[Field | None, tuple[str, ...]]
# ASCII letters, and any characters beyond ASCII, as a wrong code page makes signs of letters.
_WORD = r"[A-Za-z\x80-\U0010ffff]+"


@dataclass(frozen=True)
class Rules:
    """How a table is read. The defaults are today's rules."""

    # Whether a header can have several rows, and a table headings, footnotes and merged cells.
    finds_layout: bool = True
    # Whether a line that is wrapped in quotes as a whole is split into cells.
    splits_quoted_lines: bool = True
    # Whether a sheet with a name such as "Cover" is tried after the others.
    tries_front_matter_last: bool = True
    # Whether formulas with the saved value 0 are suspected of never having been calculated.
    doubts_zeros: bool = True
    # Whether the built-in dates and times of East Asian and Thai workbooks are known as such.
    knows_regional_formats: bool = True
    # Whether a time or a duration in an xlsx file is a number of days.
    xlsx_times_as_days: bool = True
    # What a format shows that openpyxl takes for a date. None leaves its cells to openpyxl.
    xlsx_shown_as: Callable[[str], Shown | None] = shown_as
    # Whether numbers come from an xls file's own records, and not from calamine.
    xls_stored_numbers: bool = True
    # The text of an ods cell, or "" to leave it to calamine.
    ods_text: Callable[[Any], str] = ods.stored_text
    # Whether text such as 1st or $1.5M can be a number, and ids and footnotes are passed over.
    interprets_columns: bool = True
    # Whether a table that seems to need --long gets an alert or is refused.
    detects_long_form: bool = True
    # Whether a score is refused if its name ends like that of a negated score.
    reserves_negated_names: bool = True
    # How the rows are labelled. None leaves that to labels.py.
    row_labels: Callable[[Choice], Labels] | None = None

    # Whether a certificate says which rows were left out and why, and which column names the rows.
    records_omissions: bool = True
    # Whether it records the reader's guesses.
    records_guesses: bool = True
    # Whether a certificate of positions lists the published scores of the rows that were dropped.
    records_dropped_scores: bool = True
    # The roles in which it may record a column that none of its own formulas' conditions reads.
    spare_roles: tuple[Role, ...] = ()


def _xlsx_shown_in_version_2(number_format: str) -> Shown | None:
    codes = re.sub(r'"[^"]*"|\\.|\[(?![hms]+\])[^]]*\]', "", number_format.lower())
    return "time" if re.search(r"[hs]|\[m", codes) and not re.search("[dy]", codes) else None


def _ods_text_in_version_2(cell: Any) -> str:
    """The cell's error or duration. A formula whose text or comment begins with # is an error."""
    formula, shown = cell.get(ods.TABLE + "formula"), "".join(cell.itertext()).strip()
    marked = cell.get(ods.CALC + "value-type") == "error"
    if marked or (formula and shown.startswith(("#", "Err:"))):
        return shown if shown.startswith("#") else "#VALUE!"
    if formula and not len(cell) and not any(key.endswith("value") for key in cell.attrib):
        return UNCALCULATED
    return ods.duration_in_days(cell)


def _labels_in_version_1(choice: Choice) -> Labels:
    """The first unused column of names that nearly all differ. A name that repeats stays so."""

    def serves(field: Field) -> bool:
        cells = [str(field.cells[row]) for row in choice.rows[:1000]]
        textual = 2 * sum(map(is_text, cells[:20])) > len(cells[:20])
        return (textual or names_entities(field.name)) and 10 * len(set(cells)) >= 9 * len(cells)

    table = choice.table
    field = choice.id or choice.corner or next(filter(serves, choice.ignored), None)
    cells = field.cells if field else [""] * len(table.numbers)
    return field, tuple(tidy(str(cells[row])) or table.line(row, "row") for row in choice.rows)


def with_code_page_of(certificate: Json, source: Source) -> Source:
    """The source with the code page that was guessed for a certificate which does not record it.

    That is the one in which the file has the most of the certificate's words, such as its names.
    Of several, it is the one that the certificate's warning names, or else the likeliest.
    """
    saved = json.dumps(certificate, ensure_ascii=False)
    known = set(re.findall(_WORD, saved))
    has_utf8 = not source.data.decode("utf-8", "ignore").isascii()
    names = (MIXED, *CODE_PAGES) if has_utf8 else CODE_PAGES
    agreement = {}
    # A workbook is no text, and a code page may lack some of the bytes.
    with suppress(InputError):
        for name in names if decoded(source).guessed else ():
            with suppress(InputError):
                shared = known.intersection(re.findall(_WORD, decode(source, name)))
                agreement[name] = len(shared), f"was read as {name};" in saved
    return replace(source, code_page=max(agreement, key=agreement.__getitem__, default=None))


_TODAY = Rules()
_VERSION_3 = replace(_TODAY, knows_regional_formats=False, spare_roles=("compared", "present"))
_VERSION_2 = replace(
    _VERSION_3,
    splits_quoted_lines=False,
    xlsx_shown_as=_xlsx_shown_in_version_2,
    xls_stored_numbers=False,
    ods_text=_ods_text_in_version_2,
    records_guesses=False,
    records_dropped_scores=False,
)
_VERSION_1 = replace(
    _VERSION_2,
    finds_layout=False,
    tries_front_matter_last=False,
    doubts_zeros=False,
    xlsx_times_as_days=False,
    xlsx_shown_as=lambda number_format: None,
    interprets_columns=False,
    detects_long_form=False,
    reserves_negated_names=False,
    row_labels=_labels_in_version_1,
    records_omissions=False,
)


def rules_of(version: int) -> Rules:
    """The rules of reading that made the certificates of a format version."""
    return {1: _VERSION_1, 2: _VERSION_2, 3: _VERSION_3}.get(version, _TODAY)


def as_read_earlier(
    then: TableRecord, files: Sequence[Source], options: TableOptions, *, is_matrix: bool
) -> TableRecord:
    """The account of a table for a certificate that records no guesses, with today's alerts too.

    ``then`` is what reading the files by that certificate's rules has given.
    """
    alerts = _alerts_of_today(files, options, is_matrix=is_matrix)
    account = then.copy()
    account.pop("reading", None)
    account["alerts"] = [*then["alerts"], *(each for each in alerts if each not in then["alerts"])]
    return account


def _alerts_of_today(
    files: Sequence[Source], options: TableOptions, *, is_matrix: bool
) -> list[str]:
    earlier = "the certificate was made by earlier rules of reading"
    today = replace(options, version=VERSION)
    try:
        if is_matrix:
            before, now = (matrix_in(files[0], each) for each in (options, today))
            same, about = before.rows == now.rows, now.about
        else:
            old, new = (load_metrics(files, each) for each in (options, today))
            same = (old.metrics.region, old.published) == (new.metrics.region, new.published)
            about = new.about
    except InputError as error:
        return [Message("{}, and the file is now refused: {}", earlier, error)]
    changed = f"{earlier}, and the file now gives other rows or columns; run the command again"
    alerts: list[str] = about["table"]["alerts"]
    return alerts if same else [changed, *alerts]
