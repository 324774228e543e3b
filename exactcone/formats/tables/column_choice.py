"""Which columns and rows of a sheet are used, and what the user should know about the choice."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import combinations

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.formats.tables.account import Account, Alert, leave_out
from exactcone.formats.tables.decimal_marks import ColumnReader
from exactcone.formats.tables.gaps import kept_rows
from exactcone.formats.tables.grid import Field, Sheet
from exactcone.formats.tables.identifiers import counts_rows, identifier_kind
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.parsed_columns import ParsedColumn
from exactcone.formats.tables.spellings import is_missing, is_text

Used = list[tuple[Field, ParsedColumn]]


@dataclass(frozen=True)
class Choice:
    """The metrics and the published scores, each read on the ``rows`` that are kept.

    ``id`` is the stated one, and ``corner`` a first column under a blank header.
    """

    metrics: dict[str, ParsedColumn]
    published: dict[str, ParsedColumn]
    id: Field | None
    corner: Field | None
    by: Field | None
    period: Field | None
    ignored: tuple[Field, ...]
    rows: Sequence[int]
    account: Account


def choose(
    sheet: Sheet, options: TableOptions, pinned: Collection[str] = (), *, all_numeric: bool = False
) -> Choice:
    """The columns that the options name, or else the numeric ones, on the rows that have values.

    The ``pinned`` columns are metrics only if they are asked for. With ``all_numeric`` a column of
    text is an error, unless it is the first and labels the rows.
    """
    warnings = list(sheet.warnings)
    reader = ColumnReader(sheet, options.decimal_mark)
    scores = sheet.pick(options.score_columns, "--score-column")
    id_field, by, period = _keys(sheet, options, scores)
    corner = None if id_field else _corner(sheet, options, warnings)
    wanted = sheet.pick(options.columns, "--columns") or [
        field for field in sheet.fields if field.name not in pinned
    ]
    published = [(field, reader.read(field, asked=True)) for field in scores]
    metrics: Used = []
    for field in wanted:
        if field in (id_field, corner, by, period, *scores):
            continue
        reading = reader.read(field, asked=bool(options.columns))
        labels = field is sheet.fields[0] and not (field.reading or reading.count) and reading.texts
        if options.columns or reading.is_numeric or (all_numeric and not labels):
            metrics.append((field, reading))
        elif reading.count:
            warnings.append(
                Alert(
                    f"ignored column {field.name!r}: it is mostly text, with a number in only"
                    f" {reading.count:,} of {len(field.cells):,} rows"
                )
            )
        elif not reading.texts:
            warnings.append(f"ignored column {field.name!r}: all its values are missing")
    if not metrics:
        raise InputError(_describe_no_metrics(sheet, options))
    used = metrics + published
    _refuse_repeats(sheet, [field.name for field, _ in used])
    hint = not (options.columns or all_numeric)
    for field, reading in used:
        refuse_faults(sheet, field, reading, hint=hint and field.named)
    needed = {field: reading.missing for field, reading in published}
    needed |= {field: blank_keys(field) for field in (by, period) if field}
    gaps = {field: reading.missing for field, reading in metrics}
    rows, advice = kept_rows(sheet, gaps, needed, options.missing, pairwise_helps=not all_numeric)
    warnings += [warning for field, _ in used for warning in field.warnings]
    warnings += reader.warnings + _doubts(metrics) + advice
    taken = {*gaps, *needed, id_field}
    ignored = tuple(field for field in sheet.fields if field not in taken)
    dropped = sorted(set(range(len(sheet.numbers))).difference(rows))
    account = Account(
        (*(field.name for field in ignored), *sheet.ignored),
        id_field.name if id_field else None,
        leave_out(sheet.left_out, "missing", dropped, sheet.describe),
        tuple(warnings),
    )
    read = _on(metrics, rows), _on(published, rows)
    return Choice(*read, id_field, corner, by, period, ignored, rows, account)


def refuse_faults(sheet: Sheet, field: Field, reading: ParsedColumn, *, hint: bool = False) -> None:
    """Raise for the column's first cell that is neither a number nor missing."""
    for row, cause in reading.faults.items():
        message = cause or f"{excerpt(str(field.cells[row]).strip())} is not a number"
        if len(reading.faults) > 1:
            message += f" ({len(reading.faults):,} cells of this column cannot be read)"
        if hint and not cause:
            message += "; if the column is no metric, name it with --id or choose with --columns"
        raise InputError(f"{sheet.place(field, row)}: {message}")


def blank_keys(field: Field) -> list[int]:
    """The rows without a group or a period. Among names, NA is a place and None a category."""
    values = field.texts()
    distinct = set(values)
    blank = set(filter(is_missing, distinct))
    if any(value.isalpha() for value in distinct - blank):
        blank -= {"NA", "None", "Unknown"}
    return [row for row, value in enumerate(values) if value in blank]


def _on(used: Used, rows: Sequence[int]) -> dict[str, ParsedColumn]:
    return {f.name: r if len(rows) == len(r.digits) else r.keep(rows) for f, r in used}


def _keys(sheet: Sheet, options: TableOptions, scores: Sequence[Field]) -> list[Field | None]:
    """The columns of --id, --by and --period."""
    patterns = {"--id": options.id, "--by": options.by, "--period": options.period}
    keys = {flag: sheet.pick_one(name, flag) for flag, name in patterns.items() if name is not None}
    roles = [*keys.items(), *(("--score-column", field) for field in scores)]
    for (flag, field), (other, second) in combinations(roles, 2):
        if field is second and (flag, other) != ("--id", "--score-column"):
            raise InputError(f"{sheet.where}: {flag} and {other} both name {field.name!r}")
    return [keys.get(flag) for flag in patterns]


def _corner(sheet: Sheet, options: TableOptions, warnings: list[str]) -> Field | None:
    """pandas and R write their row labels under a blank header."""
    first, *others = sheet.fields
    asked = any(first.name in pattern.split(",") for pattern in options.columns)
    asked |= first.name in (options.by, options.period)
    if first.named or asked or not any(field.named for field in others):
        return None
    if not (counts_rows(first.cells) or all(map(is_text, first.cells))):
        warnings.append(
            Alert(
                "the first column has no name, so it was taken to label the rows;"
                f" --columns uses it as {first.name}"
            )
        )
    return first


def _refuse_repeats(sheet: Sheet, names: list[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(
                f"{sheet.where}: {count} columns are named {excerpt(name)}; rename all but one"
            )


def _describe_no_metrics(sheet: Sheet, options: TableOptions) -> str:
    if options.columns or options.score_columns:
        return f"{sheet.where}: no numeric column is left as a metric besides the id and the scores"
    field = sheet.fields[-1]
    hint = " (is --delimiter needed?)" if len(sheet.fields) == 1 and sheet.unit == "line" else ""
    return (
        f"{sheet.place(field, 0)}: found {excerpt(str(field.cells[0]))},"
        f" and no column of numbers to use as a metric{hint}"
    )


def _doubts(metrics: Used) -> list[str]:
    doubts = []
    for field, reading in metrics:
        if field.named and (kind := identifier_kind(field.name, field.cells)):
            doubts.append(
                f"column {field.name!r} looks like {kind} but is used as a metric;"
                " --id or --columns leaves it out"
            )
        if len(reading.units - {""}) > 1 or {"", "%"} <= reading.units:
            units = ", ".join(unit or "bare numbers" for unit in sorted(reading.units))
            doubts.append(
                f"column {field.name!r} mixes units ({units}); each cell is read as written"
            )
        if len(reading.missing) == len(reading.digits):
            doubts.append(f"column {field.name!r} is used, but all its values are missing")
    return doubts
