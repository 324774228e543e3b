"""Names for the rows that people recognise, and that tell the rows apart."""

import re
from collections import Counter
from collections.abc import Sequence

from exactcone.documents.messages import Option
from exactcone.formats.tables.account import Alert
from exactcone.formats.tables.column_choice import Choice
from exactcone.formats.tables.dates import is_date
from exactcone.formats.tables.identifiers import is_year, names_entities, words_of
from exactcone.formats.tables.spellings import is_text
from exactcone.formats.tables.table import Field, InputTable

_SAMPLE = 2000
_TIME = r"\b(year|yr|fy|jahr|année|año|date|period|edition|wave|quarter|month|season|time)$"
_REMARK = r"\b(notes?|comments?|remarks?|description|address|url|link|website|source|e ?mail)$"


def name_column(choice: Choice) -> Field | None:
    """The stated id, or else the unused column that best names the rows: a name before a code."""
    return choice.id or choice.reader.decisions.column_for("names", lambda: _best_names(choice))


def _best_names(choice: Choice) -> Field | None:
    table = choice.table
    if table.index and not all(map(str.isdigit, table.index)):
        return None
    keys = [each for each in (choice.by, choice.period or _time_column(table)) if each]
    key_cells = [key.texts(_SAMPLE) for key in keys]
    key_cells += [table.files[:_SAMPLE]] if table.files else []
    candidates = {}
    for field in choice.ignored:
        cells = field.texts(_SAMPLE)
        is_id = not table.index and (field is choice.corner or names_entities(field.name))
        if field not in keys and (is_id or holds_names(cells)):
            told_apart = len({each for each in zip(cells, *key_cells, strict=True) if each[0]})
            # A constant column ranks last, so it is chosen only if no other names the rows.
            if 2 * told_apart > len(cells):
                candidates[field] = told_apart if len(set(cells)) > 1 else 1
    most = max(candidates.values(), default=0)
    return max((f for f in candidates if candidates[f] >= 0.7 * most), key=merit, default=None)


def holds_names(cells: Sequence[str]) -> bool:
    """Whether most of the first cells are text other than dates."""
    return 2 * sum(is_text(cell) and not is_date(cell) for cell in cells[:20]) > len(cells[:20])


def merit(field: Field) -> tuple[bool, ...]:
    """How well people would recognise rows by this column: larger is better."""
    cells, words = field.texts(20), words_of(field.name)
    remarks = bool(re.search(_REMARK, words)) or sum(map(len, cells)) > 80 * len(cells)
    codes = all(
        re.fullmatch(r"[A-Z]{2,4}(\.[A-Z]+)?|[A-Z-]*[0-9_][A-Z0-9_-]*|", cell) for cell in cells
    )
    codes |= bool(re.search(r"\b(id|code|key)$", words))
    return not remarks, holds_names(cells), not codes, words.endswith(("name", "label"))


def _time_column(table: InputTable) -> Field | None:
    """The first column that looks like several years or dates."""
    for field in table.fields:
        first = field.texts(20)
        dated = all(map(is_date, first)) or all(map(is_year, first))
        timely = dated or re.search(_TIME, words_of(field.name))
        if timely and 1 < len(set(field.texts())) < len(field.cells):
            return field
    return None


def row_labels(choice: Choice, column: Field | None) -> tuple[tuple[str, ...], list[str]]:
    """A different label for each row that is kept, and warnings.

    A name that repeats is followed by its group or its year, and failing that by its place.
    """
    table, rows, warnings = choice.table, choice.rows, list[str]()

    def kept(cells: Sequence[str]) -> list[str]:
        return [cells[row] for row in rows]

    if column is None and not table.index:
        return tuple([table.line(row, "row") for row in rows]), warnings
    names = kept(column.texts() if column else table.index or ())
    if not choice.period and all(names) and len(set(names)) == len(names):
        return tuple(names), warnings
    keys = [kept(choice.period.texts())] if choice.period else []
    if choice.by and _tells_apart(groups := kept(choice.by.texts()), names, keys) > 0:
        keys.insert(0, groups)
    if not choice.period and len(set(zip(names, *keys, strict=True))) < len(names):
        time = choice.reader.decisions.column_for("times", lambda: _time_column(table))
        times = kept(time.texts() if time else table.files or [""] * len(table.numbers))
        if 5 * _tells_apart(times, names, keys) >= len(names):
            keys.append(times)
            warnings.append(_describe_times(time))
    parts: list[tuple[str, ...]] = list(zip(names, *keys, strict=True))
    uses = Counter(parts)
    labels = []
    for row, part in zip(rows, parts, strict=True):
        name, *details = part
        if not name:
            name = table.line(row, "row")
        elif uses[part] > 1:
            details.append(table.line(row, "row"))
        labels.append(f"{name} ({', '.join(filter(None, details))})" if any(details) else name)
    return tuple(labels), warnings


def entities_of(choice: Choice, column: Field | None) -> tuple[str, ...] | None:
    """The name of each row that is kept, or else its place. None if no two have the same."""
    table = choice.reader.table
    names = column.texts() if column else table.index or ()
    if len(set(names)) == len(names):
        return None
    return tuple(names[row] or table.line(row, "row") for row in choice.rows)


def _tells_apart(values: Sequence[str], names: Sequence[str], keys: list[list[str]]) -> int:
    """How many more rows can be told apart with these values."""
    before = len(set(zip(names, *keys, strict=True)))
    return len(set(zip(names, *keys, values, strict=True))) - before


def _describe_times(time: Field | None) -> Alert:
    name = repr(time.name) if time else "file"
    across = f"column {name}, which looks like a year or a date" if time else "the files"
    return Alert(
        "names repeat across {}, so different periods are compared with each other;"
        " {} compares within each period, and {} follows each name from one period to the next",
        across,
        Option("by", name),
        Option("period", name),
    )
