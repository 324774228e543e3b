"""Which columns and rows of a table are used, and what the user should know about the choice."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, islice
from shlex import quote

from exactcone.documents.messages import Message, Option, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.exact.shapes import Role
from exactcone.formats.tables.account import Account, Alert, leave_out
from exactcone.formats.tables.column_doubts import (
    about_codes,
    about_direction,
    about_footnotes,
    about_ids,
    about_ignored,
    about_keys,
    about_marks,
    about_metrics,
    about_twin,
    about_unreadable,
    holds_ranks,
    words_for_gaps,
)
from exactcone.formats.tables.decimal_marks import ColumnReader
from exactcone.formats.tables.earlier_rules import rules_of
from exactcone.formats.tables.gaps import kept_rows
from exactcone.formats.tables.identifiers import counts_rows
from exactcone.formats.tables.missing_values import as_flags
from exactcone.formats.tables.notations import holds_quantity, read_as, read_quantities, spelling_of
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.parsed_columns import ParsedColumn
from exactcone.formats.tables.spellings import is_missing, is_text
from exactcone.formats.tables.table import Field, InputTable

Used = dict[Field, ParsedColumn]


@dataclass(frozen=True)
class Choice:
    """The metrics and the published scores, each read on the ``rows`` that are kept.

    ``id`` is the stated one, and ``corner`` a first column under a blank header. The ``reader``
    goes on gathering the decisions of the view that this choice is for.
    """

    reader: ColumnReader
    metrics: dict[str, ParsedColumn]
    published: dict[str, ParsedColumn]
    id: Field | None
    corner: Field | None
    by: Field | None
    period: Field | None
    ignored: tuple[Field, ...]
    rows: Sequence[int]
    warnings: Sequence[str]
    published_in_all_rows: Used

    @property
    def table(self) -> InputTable:
        return self.reader.table

    def account(self, names: Field | None, warnings: Sequence[str] = ()) -> Account:
        """The view's account, given the column that ``names`` its rows and any further warnings."""
        table, kept = self.table, set(self.rows)
        dropped = [row for row in range(len(table.numbers)) if row not in kept]
        return Account(
            table.sources,
            table.options.given(),
            (*self.warnings, *warnings),
            ignored=(*(field.name for field in self.ignored), *table.ignored),
            id=names.name if names else None,
            left_out=leave_out(table.left_out, "missing", dropped, table.describe),
            reading=self.reader.record(),
        )


def choose(table: InputTable, options: TableOptions, role: Role = "numbers") -> Choice:
    """The columns that the options name, or else the numeric ones, on the rows that have values.

    The ``options`` are the table's own, with any changes that a view needs. In the ``role`` of
    ``formulas`` the columns are no metrics: they have no direction, and a row may lack them all.
    """
    reader, warnings = ColumnReader(table), list(table.warnings)
    scores = table.pick(options.score_columns, "--score-column")
    id_field, by, period = _keys(table, scores)
    replaying = reader.decisions.replaying
    corner = None if id_field or replaying else _corner(table, options, warnings)
    keys = {id_field, corner, by, period, *scores}
    wanted = [field for field in table.fields if field.name not in table.pinned]
    if options.columns:
        wanted = table.pick(options.columns, "--columns")
    offered = [field for field in wanted if field not in keys]
    if replaying:
        used = _recorded(reader, offered, scores, role)
    else:
        used = _numeric(reader, options, offered, scores, role, warnings)
    metrics = {field: used[field] for field in used if field not in scores}
    published = {field: used[field] for field in scores}
    if not metrics:
        raise InputError(_describe_no_metrics(table, options, warnings))
    _refuse_repeats(table, [field.name for field in used])
    _refuse_second_table(table, used)
    for field, reading in used.items():
        if reading.faults:
            advice = "" if table.all_numeric else _ways_out(field, reading, options)
            refuse_faults(table, field, reading, advice)
    gaps = {field: reading.missing for field, reading in metrics.items()}
    needed = {field: reading.missing for field, reading in published.items()}
    keyless = {field: blank_keys(reader, field) for field in (by, period) if field}
    needed |= keyless
    wanted_in, needed_in = (gaps, needed) if role == "numbers" else ({}, keyless)
    rows, about_gaps = kept_rows(table, wanted_in, needed_in, options.missing)
    warnings += about_metrics(metrics, role) + about_codes(used)
    warnings += about_keys(filter(None, (by, period))) + about_gaps
    taken = {*gaps, *needed, id_field}
    ignored = tuple(field for field in table.fields if field not in taken)
    read = _on(metrics, rows), _on(published, rows)
    return Choice(reader, *read, id_field, corner, by, period, ignored, rows, warnings, published)


def _recorded(
    reader: ColumnReader, offered: Sequence[Field], scores: Sequence[Field], role: Role
) -> Used:
    """The scores, and those of the offered columns that a record has as numbers."""
    used: Used = {}
    for field in [*offered, *scores]:
        if spelling := reader.decisions.replay(role, field):
            used[field] = read_as(reader, field, spelling)
        elif field in scores:
            raise InputError(f"it does not record how column {field.name!r} was read")
    return used


def _numeric(
    reader: ColumnReader,
    options: TableOptions,
    offered: Sequence[Field],
    scores: Sequence[Field],
    role: Role,
    warnings: list[str],
) -> Used:
    """The scores, and those of the offered columns that serve as metrics, as numbers."""
    table, all_numeric = reader.table, reader.table.all_numeric
    as_written = all_numeric or not rules_of(options.version).interprets_columns
    lower = table.pick(options.lower_is_better, "--lower-is-better")
    used: Used = {}
    ignored: Used = {}
    ranks, marked, first_named = [], {}, dict[str, Field]()
    for field in [*offered, *scores]:
        named = bool(options.columns) or field in scores
        # A search for formulas can do without a column, but a set of metrics cannot.
        is_optional = role == "formulas" and not (named or all_numeric or field.levels)
        twin = first_named.setdefault(field.name, field) if role == "formulas" else field
        if twin is not field and twin in used and (is_optional or field.texts() == twin.texts()):
            warnings.append(about_twin(field, twin))
            continue
        try:
            if as_written:
                reading, notation = reader.read(field), None
            else:
                reading, notation = read_quantities(reader, field, asked=named or field in lower)
        except InputError as error:
            if not is_optional:
                raise
            warnings.append(about_unreadable(field, error))
            continue
        labels = field is table.fields[0] and not (field.reading or reading.count) and reading.texts
        if not (named or reading.is_numeric or (all_numeric and not labels)):
            ignored[field] = reading
        elif not (as_written or named) and (
            remark := about_footnotes(table, field, reading) or about_ids(field, reading)
        ):
            warnings.append(remark)
        elif is_optional and reading.faults:
            warnings.append(
                about_unreadable(
                    field, _first_fault(table, field, reading, _if_gaps(field, reading))
                )
            )
        else:
            used[field] = reading
            spelling = spelling_of(field, reading, notation)
            reader.decisions.note(role, field, spelling)
            warnings += field.warnings
            if notation and notation.marked:
                marked[field] = notation.marked
            if notation and notation.how:
                warnings.append(f"in column {field.name!r}, {notation.how}")
            if spelling.notation in ("ranks", "bands") or (
                not as_written and holds_ranks(field, reading)
            ):
                ranks.append(field)
    warnings += about_ignored(ignored) + about_marks(marked) + reader.warnings
    if role == "numbers":
        warnings += about_direction([field for field in ranks if field not in lower])
    return used


def refuse_faults(table: InputTable, field: Field, reading: ParsedColumn, advice: str = "") -> None:
    """Raise for the column's first cell that is neither a number nor missing."""
    if reading.faults:
        raise InputError(_first_fault(table, field, reading, advice))


def _first_fault(table: InputTable, field: Field, reading: ParsedColumn, advice: str) -> Message:
    row, cause = next(iter(reading.faults.items()))
    message = cause or f"{excerpt(str(field.cells[row]).strip())} is not a number"
    if len(reading.faults) > 1:
        message += f" ({len(reading.faults):,} cells of this column cannot be read)"
    return Message("{}: {}{}", table.place(field, row), message, "" if cause else advice)


def _refuse_second_table(table: InputTable, used: Used) -> None:
    """Raise if a row has words in all the used columns, as the header of a second table has.

    Skipping that row would put the second table's numbers under the first one's names.
    """
    for row in islice(next(iter(used.values())).faults, 1):
        texts = {str(f.cells[row]) for f, r in used.items() if r.faults.get(row, "") is None}
        inside = 1 < row < len(table.numbers) - 1
        if inside and len(texts) == len(used) > 1 and not any(map(holds_quantity, texts)):
            raise InputError(
                f"{table.where}: {table.describe(row)} has words in place of all its numbers;"
                " if it heads another table, give each table a file or a sheet of its own"
            )


def _if_gaps(field: Field, reading: ParsedColumn) -> str:
    """Advice for a column whose text could be words for a missing value, or else nothing."""
    words = words_for_gaps(field, reading)
    return Message("; if it stands for a missing value, give {}", as_flags(words)) if words else ""


def _ways_out(field: Field, reading: ParsedColumn, options: TableOptions) -> str:
    if not field.named:
        return ""
    if advice := _if_gaps(field, reading):
        return advice
    if not options.columns:
        advice = Message("; if the column is no metric, name it with {--id} or {--exclude}")
    if reading.count and min(reading.digits) >= 0:
        condition = Option("where", quote(f"{field.name}>=0"))
        advice += Message("; {} keeps only the rows with a number", condition)
    return advice


def blank_keys(reader: ColumnReader, field: Field) -> list[int]:
    """The rows without a group or a period."""
    values = field.texts()
    blank = reader.gap_words("key", field, lambda: _gaps_among_keys(set(values)))
    return [row for row, value in enumerate(values) if value in blank]


def _gaps_among_keys(distinct: set[str]) -> set[str]:
    """The values of a column of groups or periods that mean a gap.

    Beside other words, NA can be North America, and None or Unknown a category.
    """
    blank = set(filter(is_missing, distinct))
    if any(value.isalpha() for value in distinct - blank):
        blank -= {"NA", "None", "Unknown"}
    return blank


def _on(used: Used, rows: Sequence[int]) -> dict[str, ParsedColumn]:
    return {f.name: r if len(rows) == len(r.digits) else r.keep(rows) for f, r in used.items()}


def _keys(table: InputTable, scores: Sequence[Field]) -> list[Field | None]:
    """The columns of --id, --by and --period."""
    keys = table.stated_keys("id", "by", "period")
    roles = [*keys.items(), *(("score-column", field) for field in scores)]
    for (flag, field), (other, second) in combinations(roles, 2):
        if field is second and (flag, other) != ("id", "score-column"):
            raise refusal(
                "{}: {} and {} both name {!r}", table.where, Option(flag), Option(other), field.name
            )
    return [keys.get(flag) for flag in ("id", "by", "period")]


def _corner(table: InputTable, options: TableOptions, warnings: list[str]) -> Field | None:
    """The first column if it has no name, since pandas and R write their row labels so."""
    first, *others = table.fields
    asked = any(first.name in pattern.split(",") for pattern in options.columns)
    asked |= first.name in (options.by, options.period)
    if first.named or asked or not any(field.named for field in others):
        return None
    if not (_counts_lines(table, first) or all(map(is_text, first.cells))):
        warnings.append(
            Alert(
                "the first column has no name, so it was taken to label the rows;"
                " {--columns} uses it as {}",
                first.name,
            )
        )
    return first


def _counts_lines(table: InputTable, field: Field) -> bool:
    """Whether the column counts the rows, or did so before some were left out."""
    if counts_rows(field.cells):
        return True
    pairs = list(zip(field.cells, table.numbers, strict=True))
    return any(all(str(cell) == str(n - first) for cell, n in pairs) for first in (1, 2))


def _refuse_repeats(table: InputTable, names: list[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(
                f"{table.where}: {count} columns are named {excerpt(name)}; rename all but one"
            )


def _describe_no_metrics(table: InputTable, options: TableOptions, warnings: list[str]) -> str:
    if alert := next(
        (w for w in warnings if isinstance(w, Alert) and w.startswith("ignored")), None
    ):
        return Message("{}: no column of numbers is left as a metric; {}", table.where, alert)
    if options.columns or options.score_columns:
        return f"{table.where}: no numeric column is left as a metric besides the id and the scores"
    field = table.fields[-1]
    is_unsplit = len(table.fields) == 1 and table.unit == "line"
    return Message(
        "{}: found {}, and no column of numbers to use as a metric{}",
        table.place(field, 0),
        excerpt(str(field.cells[0])),
        Message(" (is {--delimiter} needed?)") if is_unsplit else "",
    )
