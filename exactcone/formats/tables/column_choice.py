"""Which columns and rows of a sheet are used, and what the user should know about the choice."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from exactcone.exact.errors import InputError
from exactcone.exact.limits import MAX_TOTAL_BITS
from exactcone.exact.numbers import excerpt
from exactcone.formats.names import listing, match_names
from exactcone.formats.tables.decimal_marks import ColumnReader
from exactcone.formats.tables.grid import Field, Sheet
from exactcone.formats.tables.identifiers import counts_rows, identifier_kind
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.parsed_columns import ParsedColumn
from exactcone.formats.tables.spellings import is_text

Used = list[tuple[Field, ParsedColumn]]


@dataclass(frozen=True)
class Choice:
    """The metrics and the published scores, each read on the ``rows`` that are kept."""

    metrics: dict[str, ParsedColumn]
    published: dict[str, ParsedColumn]
    id: Field | None
    ignored: tuple[Field, ...]
    rows: Sequence[int]
    warnings: tuple[str, ...]


def choose(sheet: Sheet, options: TableOptions, *, all_numeric: bool = False) -> Choice:
    """The columns that the options name, or else the numeric ones, on their complete rows.

    With ``all_numeric`` a column of text is an error, unless it is the first and labels the rows.
    """
    warnings = list(sheet.warnings)
    reader = ColumnReader(sheet, options.decimal_mark)
    id_field = _id_field(sheet, options, warnings)
    scores = _pick(sheet, options.score_columns, "--score-column")
    wanted = _pick(sheet, options.columns, "--columns") if options.columns else sheet.fields
    published = [(field, reader.read(field)) for field in scores]
    metrics: Used = []
    for field in wanted:
        if field is id_field or any(field is score for score in scores):
            continue
        reading = reader.read(field)
        labels = field is sheet.fields[0] and not (field.reading or reading.count) and reading.texts
        if options.columns or reading.is_numeric or (all_numeric and not labels):
            metrics.append((field, reading))
        elif reading.count:
            warnings.append(
                f"ignored column {field.name!r}: it is mostly text, with a number in only"
                f" {reading.count:,} of {len(field.cells):,} rows"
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
    rows = _complete_rows(sheet, used, options.missing == "drop")
    warnings += reader.warnings + _doubts(metrics)
    taken = {id(field) for field, _ in used} | {id(id_field) if options.id else None}
    ignored = tuple(field for field in sheet.fields if id(field) not in taken)
    return Choice(
        _on(metrics, rows), _on(published, rows), id_field, ignored, rows, tuple(warnings)
    )


def check_bits(where: str, readings: Sequence[ParsedColumn], *, common: bool) -> None:
    """Refuse numbers that together need too much memory, before they are multiplied out."""
    total = 0.0
    for reading in readings:
        total += reading.bits(common=common)
        if total > MAX_TOTAL_BITS:
            raise InputError(
                f"{where}: the numbers are too long to hold exactly"
                f" (over {MAX_TOTAL_BITS // 2**23} MiB)"
            )


def refuse_faults(sheet: Sheet, field: Field, reading: ParsedColumn, *, hint: bool = False) -> None:
    """Raise for the column's first cell that is neither a number nor missing."""
    for row, cause in reading.faults.items():
        message = cause or f"{excerpt(str(field.cells[row]).strip())} is not a number"
        if len(reading.faults) > 1:
            message += f" ({len(reading.faults):,} cells of this column cannot be read)"
        if hint and not cause:
            message += "; if the column is no metric, name it with --id or choose with --columns"
        raise InputError(f"{sheet.place(field, row)}: {message}")


def _on(used: Used, rows: Sequence[int]) -> dict[str, ParsedColumn]:
    return {f.name: r if len(rows) == len(r.digits) else r.keep(rows) for f, r in used}


def _pick(sheet: Sheet, patterns: Sequence[str], option: str) -> Sequence[Field]:
    if not patterns:
        return ()
    names = [field.name for field in sheet.fields]
    picked = set(match_names(patterns, names, option=option, where=sheet.where))
    return [field for field in sheet.fields if field.name in picked]


def _id_field(sheet: Sheet, options: TableOptions, warnings: list[str]) -> Field | None:
    if options.id is not None:
        found = _pick(sheet, [options.id], "--id")
        if len(found) > 1:
            names = listing([field.name for field in found])
            raise InputError(f"{sheet.where}: --id must name one column, but matches {names}")
        return found[0]
    # pandas and R write their row labels under a blank header.
    first, *others = sheet.fields
    asked = any(first.name in pattern.split(",") for pattern in options.columns)
    if first.named or asked or not any(field.named for field in others):
        return None
    if not (counts_rows(first.cells) or all(map(is_text, first.cells))):
        warnings.append("the first column has no name, so it was taken to label the rows")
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


def _complete_rows(sheet: Sheet, used: Used, drop: bool) -> Sequence[int]:
    total = len(sheet.numbers)
    gaps = set().union(*(reading.missing for _, reading in used))
    if not gaps:
        return range(total)
    left = total - len(gaps)
    shortage = _describe_shortage(used, left, total) if left < (2 if total > 3 else 1) else None
    if not drop:
        row = min(gaps)
        field = next(field for field, reading in used if row in reading.missing)
        shown = str(field.cells[row]).strip()
        raise InputError(
            f"{sheet.place(field, row)}: the value is missing"
            + (f" ({excerpt(shown)})" if shown else "")
            + f"; {shortage or f'--missing drop leaves out such rows ({len(gaps):,} of {total:,})'}"
        )
    if shortage:
        raise InputError(f"{sheet.where}: {shortage}")
    return [row for row in range(total) if row not in gaps]


def _describe_shortage(used: Used, left: int, total: int) -> str:
    """Which columns empty the table, and how many rows there would be without them."""
    ranked = sorted((each for each in used if each[1].missing), key=lambda e: -len(e[1].missing))
    worst = ranked[:5]
    rest = total - len(set().union(*(reading.missing for _, reading in ranked[5:])))
    counts = ", ".join(f"{field.name!r} ({len(reading.missing):,})" for field, reading in worst)
    outlook = f"without these, {rest:,} rows are complete; " if len(worst) < len(used) else ""
    return (
        f"{'only one row' if left else 'no row'} of {total:,} is complete in the {len(used)}"
        f" columns used; the most values are missing in {counts};"
        f" {outlook}choose fewer columns with --columns"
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
    return doubts
