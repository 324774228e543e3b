"""One sheet of a workbook in any format, and its cells as a ``RawTable``."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from typing import Any, Literal, NamedTuple

from exactcone.documents.messages import Message
from exactcone.formats.tables.account import Alert
from exactcone.formats.tables.parsed_columns import UNCALCULATED
from exactcone.formats.tables.raw_table import Merge, RawTable
from exactcone.formats.tables.spellings import Typed

Shown = Literal["date", "time", "date or time", "number"]

# The built-in formats of Chinese, Japanese, Korean and Thai workbooks, by their numbers (ECMA-376,
# 18.8.30). A file does not spell them out, and some are a date or a time according to the language.
REGIONAL_FORMATS: dict[int, Shown] = {
    **dict.fromkeys((27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 77, 81), "date"),
    **dict.fromkeys((32, 33, 75, 76, 78, 79, 80), "time"),
    **dict.fromkeys((34, 35, 52, 53, 55, 56), "date or time"),
}
DAY_ZERO = datetime(1899, 12, 30)
_DAY = timedelta(days=1)
# From March 1900 to the year 9999. Programs count the days before that differently.
_FIRST_DAY, _END_OF_DAYS = 61, 2_958_466


@dataclass
class Cells:
    """A sheet's ``rows`` by their number, and what their values do not show.

    ``formulas`` has the numbers of the rows with one, by the index of their column. ``stale`` says
    that the program which wrote the file left the calculating to the next one. ``times`` has the
    indices of the columns in which a number is shown as a time.
    """

    rows: dict[int, list[str]] = field(default_factory=dict)
    formulas: defaultdict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    stale: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)
    times: set[int] = field(default_factory=set)

    def get(self, number: int, column: int) -> str:
        row = self.rows.get(number, ())
        return row[column] if column < len(row) else ""

    def put(self, number: int, column: int, text: str) -> None:
        row = self.rows.setdefault(number, [])
        row += [""] * (column + 1 - len(row))
        row[column] = text


class Page(NamedTuple):
    """A sheet that is read only if it is needed. ``read`` takes its name in messages."""

    title: str
    visible: bool
    read: Callable[[str], Cells]


def text_of(value: Any) -> str:
    if isinstance(value, float):
        # Spreadsheets show 15 significant digits; any beyond are left over from binary arithmetic.
        return Typed(format(value, ".15g"))
    if type(value) is int:
        return Typed(value)
    return "" if value is None else str(value)


def shown_as(number_format: str) -> Shown:
    """What a cell's format makes of its number.

    >>> list(map(shown_as, ["d/m/yy h:mm", "mmm", "[h]:mm", '0.0 "days"', "[Red]0.0E+00_m"]))
    ['date', 'date', 'time', 'number', 'number']
    """
    literals = r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^]]*\]'
    codes = re.sub(literals, "", number_format.lower()).partition(";")[0]
    if re.search(r"[hs]|\[m", codes) and not re.search("[dy]", codes):
        return "time"
    return "date" if re.search("[dmy]", codes) else "number"


def is_day(number: float) -> bool:
    """Whether a number that is formatted as a date can be one."""
    return _FIRST_DAY <= number < _END_OF_DAYS


def meaning_of(number: float, shown: Shown) -> Shown:
    """Whether this number is a date, a time or just a number, given what its format shows.

    >>> meaning_of(45000, "date"), meaning_of(0.5, "date"), meaning_of(0.5, "date or time")
    ('date', 'number', 'time')
    """
    if shown == "date":
        return "date" if is_day(number) else "number"
    if shown == "date or time":
        return "date" if is_day(number) else "time"
    return shown


def in_days(value: Any) -> Any:
    """A time or a duration as the number that a spreadsheet stores; anything else as it is."""
    if isinstance(value, time):
        value = datetime.combine(datetime.min, value.replace(tzinfo=None)) - datetime.min
    # Past 24 hours, a time of day is taken for a date at the start of the calendar.
    elif isinstance(value, datetime) and datetime(1899, 12, 31) <= value < datetime(1900, 3, 1):
        value -= datetime(1899, 12, 31)
    return value / _DAY if isinstance(value, timedelta) else value


def letter(column: int) -> str:
    """A spreadsheet's name for the column with this index.

    >>> letter(0), letter(26)
    ('A', 'AA')
    """
    return (letter(column // 26 - 1) if column > 25 else "") + chr(ord("A") + column % 26)


def raw_table_of(
    where: str, cells: Cells, warnings: tuple[str, ...], *, doubt_zeros: bool
) -> RawTable:
    """The rows that are not blank, with warnings about the columns that may mislead."""
    doubts: defaultdict[int, list[str]] = defaultdict(list)
    for column in cells.hidden_columns:
        doubts[column].append(Alert("is hidden but is used; {--columns} can leave it out"))
    for column in cells.times:
        doubts[column].append(
            Message(
                "holds times, which are read as days, so that 12:00 is 0.5;"
                " if they are times of day and no metric, {--columns} can leave it out"
            )
        )
    if doubt_zeros:
        _doubt_zeros(cells, doubts)
    numbers = sorted(number for number, row in cells.rows.items() if "".join(row).strip())
    rows = [cells.rows[number] for number in numbers]
    width = max(map(len, rows), default=0)
    padded = [row + [""] * (width - len(row)) for row in rows]
    hidden = frozenset(cells.hidden_rows)
    return RawTable(where, padded, numbers, None, warnings, cells.merges, hidden, doubts)


def _doubt_zeros(cells: Cells, doubts: defaultdict[int, list[str]]) -> None:
    """Programs that cannot calculate save 0 as the value of every formula."""
    values = {j: [cells.get(number, j) for number in rows] for j, rows in cells.formulas.items()}
    uncalculated = cells.stale and all(
        {*each} <= {"0", "", UNCALCULATED} for each in values.values()
    )
    for j, rows in cells.formulas.items():
        zeros = [number for number, value in zip(rows, values[j], strict=True) if value == "0"]
        if uncalculated:
            for number in zeros:
                cells.put(number, j, UNCALCULATED)
        elif zeros and (cells.stale or 1 < len(zeros) == len(rows)):
            doubt = (
                f"has the saved value 0 in {len(zeros):,} of its {len(rows):,} formulas, which may"
                " never have been calculated; recalculate the workbook and save it again"
            )
            doubts[j].append(Alert("{}", doubt))
