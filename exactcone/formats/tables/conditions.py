"""``--where``: the rows that meet some conditions. A condition is parsed, never evaluated."""

import operator
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from exactcone.documents.messages import Message, Option, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.exact.precision import finest_digit
from exactcone.formats.names import suggestion, tidy
from exactcone.formats.tables.account import leave_out
from exactcone.formats.tables.column_doubts import about_keys
from exactcone.formats.tables.dates import date_readings, is_date
from exactcone.formats.tables.decimal_marks import ColumnReader
from exactcone.formats.tables.notations import read_as, read_quantities, spelling_of
from exactcone.formats.tables.parsed_columns import ParsedColumn, check_bits, read_cells
from exactcone.formats.tables.spellings import is_missing, is_number
from exactcone.formats.tables.table import Field, InputTable

_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    **dict.fromkeys(("!=", "<>", "≠"), operator.ne),
    **dict.fromkeys(("<=", "≤"), operator.le),
    **dict.fromkeys((">=", "≥"), operator.ge),
    **dict.fromkeys(("==", "="), operator.eq),
    "<": operator.lt,
    ">": operator.gt,
}
_SIGN = "|".join(_COMPARISONS)
_SAMENESS = (operator.eq, operator.ne)


class _Condition(NamedTuple):
    """A parsed condition. ``quoted`` says that its value is text, whatever it looks like."""

    text: str
    field: Field
    compare: Callable[[Any, Any], bool]
    value: str
    quoted: bool

    @property
    def option(self) -> Option:
        return Option("where", excerpt(self.text))


def filtered(table: InputTable) -> InputTable:
    """The rows that meet every condition. A column that one holds to a single value is pinned."""
    if not table.options.where:
        return table
    reader = ColumnReader(table)
    conditions = [_parse(table, text) for text in table.options.where]
    kept, warnings = set(range(len(table.numbers))), list(table.warnings)
    for condition in conditions:
        meeting = _meeting(reader, condition)
        option = condition.option
        if not meeting:
            raise refusal("{}: no row meets {}; {}", table.where, option, _hint(condition))
        if condition.compare is operator.ne and len(meeting) == len(table.numbers):
            warnings.append(Message("{} leaves out no row; {}", option, _hint(condition)))
        if not (kept := kept.intersection(meeting)):
            raise refusal("{}: no row meets both {} and those before it", table.where, option)
    gone = [row for row in range(len(table.numbers)) if row not in kept]
    left_out = leave_out(table.left_out, "where", gone, table.describe)
    warnings += about_keys(c.field for c in conditions if c.value and c.compare in _SAMENESS)
    # Keep each column's decimal mark, since the rows that are left out may be the only ones to show
    # it.
    table = replace(table, fields=tuple(replace(f, mark=reader.own_mark(f)) for f in table.fields))
    return replace(
        table.keep(sorted(kept)),
        left_out=left_out,
        warnings=tuple(warnings),
        decided=reader.decisions.record(),
        pinned=frozenset(each.field.name for each in conditions if each.compare is operator.eq),
    )


def surely_meeting(reader: ColumnReader, text: str) -> set[int]:
    """The rows that surely meet a formula's condition, or each of several that "and" joins."""
    table = reader.table
    rows = set(range(len(table.numbers)))
    for part in _joined_by_and(text):
        condition = _parse(table, part)
        _refuse_unknown_text(condition, is_filtered=bool(table.options.where))
        rows.intersection_update(_meeting(reader, condition, surely=True))
    return rows


def columns_in(table: InputTable, text: str) -> list[str]:
    """The columns that a formula's condition looks at."""
    return [_parse(table, part).field.name for part in _joined_by_and(text)]


def _joined_by_and(text: str) -> list[str]:
    """Split the text at each "and" that has a comparison on both sides.

    Any other "and" belongs to a name or a value, such as "Trinidad and Tobago".
    """
    first, *rest = re.split(r"( and )", text, flags=re.IGNORECASE)
    parts = [first]
    for word, part in zip(rest[::2], rest[1::2], strict=True):
        if re.search(_SIGN, parts[-1]) and re.search(_SIGN, part):
            parts.append(part)
        else:
            parts[-1] += word + part
    return parts


def _refuse_unknown_text(condition: _Condition, *, is_filtered: bool) -> None:
    """Raise if no row has the text that a formula's condition compares with.

    A misspelt value would put the formula on the wrong rows. After ``--where`` it is allowed, since
    that may have left out all the rows with the value.
    """
    _, field, compare, value, quoted = condition
    if not value or compare not in _SAMENESS or (is_number(value) and not quoted):
        return
    if value in field.texts():
        return
    problem = Message("{}: no row has the value {}", condition.option, excerpt(value))
    if re.search(_SIGN, value):
        raise refusal("{}; only 'and' joins conditions, so write 'or' as two formulas", problem)
    if not is_filtered:
        raise refusal("{}; {}", problem, _hint(condition))


def _parse(table: InputTable, text: str) -> _Condition:
    signs = list(re.finditer(_SIGN, text))
    if not signs or not text[: signs[-1].start()].strip():
        raise refusal(
            "{}: expected a column, then one of = != < <= > >=, then a value, as in 'year=2016'",
            Option("where", excerpt(text)),
        )
    # A name can hold such a sign itself, as "Age >65" does.
    names = {field.name for field in table.fields}
    sign = next((s for s in signs[::-1] if tidy(text[: s.start()]) in names), signs[0])
    name, value = tidy(text[: sign.start()]), tidy(text[sign.end() :])
    field = table.pick_one(name if name in names else _unquoted(name), "--where")
    bare = _unquoted(value)
    return _Condition(text, field, _COMPARISONS[sign[0]], bare, bare != value)


def _unquoted(text: str) -> str:
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"`" else text


def _meeting(reader: ColumnReader, condition: _Condition, surely: bool = False) -> list[int]:
    _, field, compare, value, quoted = condition
    if is_number(value) and not (quoted or is_date(value)):
        return _meeting_number(reader, condition, surely)
    cells = field.texts()
    if value and compare in _SAMENESS:
        return [row for row, cell in enumerate(cells) if compare(cell, value)]
    gaps = reader.gap_words("present", field, lambda: set(filter(is_missing, set(cells))))
    if compare in _SAMENESS:
        # A condition with no value, such as "code=", matches every way of writing a gap.
        return [row for row, cell in enumerate(cells) if compare(cell in gaps, True)]
    stated = set(cells) - gaps
    outcomes = {
        frozenset(cell for cell in stated if compare(dates[cell], bound[value]))
        for dates in date_readings(stated)
        for bound in date_readings([value])
    }
    if len(outcomes) != 1:
        cause = "dates that can be read in one way only" if outcomes else "numbers, or dates"
        raise refusal("{}: {} must compare {}", reader.table.where, condition.option, cause)
    (passing,) = outcomes
    return [row for row, cell in enumerate(cells) if cell in passing]


def _numbers(reader: ColumnReader, field: Field) -> ParsedColumn:
    decisions = reader.decisions
    if not decisions.replaying:
        reading, notation = read_quantities(reader, field, asked=True)
        decisions.note("compared", field, spelling_of(field, reading, notation))
        return reading
    if not (spelling := decisions.replay("compared", field)):
        raise InputError(f"it does not record how column {field.name!r} was read")
    return read_as(reader, field, spelling)


def _meeting_number(reader: ColumnReader, condition: _Condition, surely: bool) -> list[int]:
    """The rows that meet a condition on a number.

    ``surely`` leaves out a value so near the bound that rounding may have moved it across.
    """
    reading = _numbers(reader, condition.field)
    # A bound such as 1,234 can be read with either decimal mark, so its column's mark is tried
    # first.
    marks = ",." if "," in condition.value and (reader.stated or reading.mark) == "," else ".,"
    for mark in marks:
        if not (bound := read_cells([condition.value], mark)).faults:
            break
    else:
        raise refusal("{}: {}", condition.option, bound.faults[0])
    check_bits(reader.table.where, [reading], common=False)
    (value,), absent = bound.values(), {*reading.missing, *reading.faults}
    numbers = list(enumerate(reading.values()))
    if surely and condition.compare not in _SAMENESS:
        half = finest_digit(reading.column(), absent) / 2
        if 2 * half < 1:
            absent.update(row for row, x in numbers if -half < x - value < half)
    return [row for row, x in numbers if row not in absent and condition.compare(x, value)]


def _hint(condition: _Condition) -> str:
    values = [value for value in dict.fromkeys(condition.field.texts(10_000)) if value]
    if values:
        return suggestion(condition.value, values, f"values of {condition.field.name!r}")
    return f"column {condition.field.name!r} is empty"
