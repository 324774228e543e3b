"""What the user should know about the columns that are used, and about those that are not."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice

from exactcone.documents.messages import Message
from exactcone.exact.limits import MAX_TOTAL_BITS
from exactcone.exact.numbers import excerpt
from exactcone.exact.shapes import Role
from exactcone.formats.names import listing, tidy
from exactcone.formats.tables.account import Alert
from exactcone.formats.tables.identifiers import (
    identifier_kind,
    names_footnotes,
    names_ids,
    names_ranks,
    words_of,
)
from exactcone.formats.tables.missing_values import as_flags, likely_codes
from exactcone.formats.tables.notations import holds_quantity, respelled
from exactcone.formats.tables.parsed_columns import ParsedColumn
from exactcone.formats.tables.table import Field, InputTable

# Names of an index's overall rank. Passing over such a column loses no metric, so it is no alert.
_OVERALL = r"(overall |world |global )?(rank|ranking|position|place)"
# A publisher has a few short words for a missing value. More text than that is something else.
_MOST_GAP_WORDS = 3
_LONGEST_GAP_WORD = 40
_SAMPLE = 2000
_WHEN = r"\b(date|datum|day|month|period|when|as of)\b|ed( at| on)?$"
# The years 2000 to 2049, as spreadsheets number their days.
_RECENT_DAYS = range(36_526, 54_789)


def about_ignored(columns: Mapping[Field, ParsedColumn]) -> list[str]:
    """Warnings for the columns that were passed over because they are not mostly numbers."""
    warnings: list[str] = []
    if empty := [field for field, reading in columns.items() if not reading.count + reading.texts]:
        its = "its" if len(empty) == 1 else "their"
        warnings.append(f"ignored {_agreeing(empty)[0]}: all {its} values are missing")
    examples: dict[Field, str] = {}
    for field, reading in columns.items():
        texts = [str(field.cells[row]).strip() for row in islice(reading.faults, 50)]
        quantities = list(filter(holds_quantity, texts))
        labels = names_ids(field.name) or identifier_kind(field.name, [None])
        if re.fullmatch(_OVERALL, words_of(field.name)) and quantities:
            warnings.append(
                Message("ignored column {!r} of ranks; {--columns} can name it", field.name)
            )
        elif 2 * len(quantities) > len(texts) and not labels:
            examples[field] = quantities[0]
        elif len(reading.faults) == len(field.cells) == reading.count:
            warnings.append(f"ignored column {field.name!r}: no cell holds a readable number")
        elif reading.count:
            warnings.append(_about_text(field, reading, is_label=bool(labels)))
    readable = [field for field in examples if respelled(field)]
    unreadable = [field for field in examples if field not in readable]
    warnings += _about_quantities(readable, examples, is_readable=True)
    return warnings + _about_quantities(unreadable, examples, is_readable=False)


def _about_quantities(
    fields: Sequence[Field], examples: Mapping[Field, str], *, is_readable: bool
) -> list[str]:
    """An alert for passing over columns of text such as 12 kg."""
    if not fields:
        return []
    columns, seem, them = _agreeing(fields)
    such = listing([examples[field][:60] for field in fields[:3]])
    finding = f"ignored {columns}, which {seem} to hold quantities such as {such}; to use {them}"
    if is_readable:
        return [Alert("{}, name {} in {--columns}", finding, them)]
    return [Alert("{}, write {} as plain numbers", finding, them)]


def _about_text(field: Field, reading: ParsedColumn, *, is_label: bool) -> Message:
    """The warning for passing over a column that is mostly text, but has some numbers."""
    # A few numbers among many names are names too, so no metric is likely to be lost.
    kind = Message if is_label or 10 * reading.count < reading.texts else Alert
    warning = kind(
        "ignored column {!r}: it is mostly text, with a number in only {:,} of {:,} rows",
        field.name,
        reading.count,
        len(field.cells),
    )
    if words := words_for_gaps(field, reading):
        warning += Message("; if the text stands for missing values, give {}", as_flags(words))
    return warning


def _agreeing(fields: Sequence[Field]) -> tuple[str, str, str]:
    """The columns by name, with "seems" and "it" or "seem" and "them" to agree."""
    names = listing([field.name for field in fields], 20)
    one = len(fields) == 1
    return (f"column {names}", "seems", "it") if one else (f"columns {names}", "seem", "them")


def about_footnotes(table: InputTable, field: Field, reading: ParsedColumn) -> str | None:
    """The warning for passing over a column, if its numbers seem to be those of footnotes."""
    if not (reading.missing and reading.is_numeric):
        return None
    if names_footnotes(field.name):
        return f"ignored column {field.name!r}: it holds footnotes"
    is_sparse = len(reading.missing) > reading.count and max(reading.digits) < 100
    lacks_name = not field.named and any(f.named for f in table.fields)
    if is_sparse and lacks_name and not any(reading.places):
        return Alert(
            "ignored column {!r}, which has no name and only a few small numbers,"
            " as footnotes; to use it, name it in {--columns}",
            field.name,
        )
    return None


def about_ids(field: Field, reading: ParsedColumn) -> str | None:
    """The warning for passing over a column, if it holds ids.

    Either its name says so and some cells have letters, or pandas has called it "Unnamed: 0".
    """
    lettered = reading.texts and identifier_kind(field.name, [None]) in ("ids", "ZIP codes")
    # A column called No can count answers.
    lettered = lettered and words_of(field.name) != "no"
    if (lettered or field.name == "Unnamed: 0") and not any(reading.places):
        return Message("ignored column {!r}: it holds ids; {--columns} can name it", field.name)
    return None


def about_unreadable(field: Field, cause: object) -> Message:
    """The warning for leaving a column out of a search for formulas, as it cannot be read."""
    kind = Message if names_ids(field.name) else Alert
    return kind("ignored column {!r}, so it is not tested: {}", field.name, cause)


def about_twin(field: Field, first: Field) -> str:
    """The warning for leaving out a column that has the name of an earlier one."""
    if field.texts() == first.texts():
        return f"ignored a second column named {field.name!r}, which has the same values"
    return Alert("ignored a second column named {!r}; to have it tested, rename it", field.name)


def about_marks(examples: Mapping[Field, str]) -> list[str]:
    """An alert for the columns whose numbers were read without the marks beside them."""
    if not examples:
        return []
    return [
        Alert(
            "in {}, the mark in a value such as {} was taken for a footnote and ignored;"
            " if it is a unit, write plain numbers",
            _agreeing(list(examples))[0],
            excerpt(next(iter(examples.values()))),
        )
    ]


def words_for_gaps(field: Field, reading: ParsedColumn) -> list[str]:
    """All the text among a column's numbers, if it could be a publisher's words for no value."""
    words = list(dict.fromkeys(tidy(str(field.cells[row])) for row in reading.faults))
    if not reading.count or reading.texts < len(reading.faults) or len(words) > _MOST_GAP_WORDS:
        return []
    return words if all(map(_may_mean_gap, words)) else []


def _may_mean_gap(word: str) -> bool:
    return 0 < len(word) <= _LONGEST_GAP_WORD and not any(map(str.isdigit, word))


def about_codes(columns: Mapping[Field, ParsedColumn]) -> list[str]:
    """One alert for all the columns that have numbers such as -999."""
    found = {field: codes for field, each in columns.items() if (codes := likely_codes(each))}
    if not found:
        return []
    codes = list(dict.fromkeys(code for each in found.values() for code in each))
    used = "which is used as a number; if it stands"
    if len(codes) > 1:
        used = "which are used as numbers; if each stands"
    have = "has" if len(found) == 1 else "have"
    finding = f"{_agreeing(list(found))[0]} {have} {' and '.join(codes)}, {used}"
    return [Alert("{} for a missing value, give {}", finding, as_flags(codes))]


def _holds_day_numbers(field: Field, reading: ParsedColumn) -> bool:
    """Whether a column with a name such as "Updated" holds dates as day numbers, such as 47880."""
    if not re.search(_WHEN, words_of(field.name)) or any(reading.places):
        return False
    return reading.count > 0 and all(day in _RECENT_DAYS for day in reading.digits if day)


def about_metrics(metrics: Mapping[Field, ParsedColumn], role: Role) -> list[str]:
    """Warnings for used columns that look like ids or dates, mix units, or are empty."""
    doubts: list[str] = []
    for field, reading in metrics.items():
        is_metric = field.named and role == "numbers"
        kind = identifier_kind(field.name, field.cells) if is_metric else None
        if is_metric and _holds_day_numbers(field, reading):
            kind = "dates"
        if kind:
            finding = f"column {field.name!r} looks like {kind} but is used as a metric"
            doubts.append(Message("{}; {--id} or {--columns} leaves it out", finding))
        if len(reading.units - {""}) > 1 or {"", "%"} <= reading.units:
            units = ", ".join(unit or "bare numbers" for unit in sorted(reading.units))
            doubts.append(
                f"column {field.name!r} mixes units ({units}); each cell is read as written"
            )
        if len(reading.missing) == len(reading.digits):
            doubts.append(f"column {field.name!r} is used, but all its values are missing")
    return doubts


def about_keys(fields: Iterable[Field]) -> list[str]:
    """Alerts for columns of groups that seem to name each group only in its first row."""
    alerts: list[str] = []
    for field in dict.fromkeys(fields):
        cells = field.texts(_SAMPLE)
        stated = list(filter(None, cells))
        once = cells[0] and 1 < len(stated) == len(set(stated)) <= len(cells) / 2
        if once:
            alerts.append(
                Alert(
                    "column {!r} has each value once, with blank cells below it; those"
                    " rows count as having no value, so if they share the one above, fill it in",
                    field.name,
                )
            )
    return alerts


def holds_ranks(field: Field, reading: ParsedColumn) -> bool:
    """Whether the column's name and values are those of ranks.

    A rank can be 2.5 after a tie, but a value between 0 and 1 shows percentiles.
    """
    if not names_ranks(field.name) or min(reading.digits) < 0:
        return False
    if not any(reading.places):
        return True
    return reading.bits(common=False) <= MAX_TOTAL_BITS and not any(
        0 < x < 1 for x in reading.values()
    )


def about_direction(ranks: Sequence[Field]) -> list[str]:
    """An alert for columns of ranks in which more is taken to be better."""
    if not ranks:
        return []
    columns, seem, them = _agreeing(ranks)
    finding = f"{columns} {seem} to hold ranks, but a higher number counts as better"
    return [Alert("{}; if 1 is the best, name {} in {--lower-is-better}", finding, them)]
