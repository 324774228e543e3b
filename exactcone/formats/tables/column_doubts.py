"""What the user should know about the columns that are used, and about those that are not."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice

from exactcone.formats.names import listing
from exactcone.formats.tables.account import Alert
from exactcone.formats.tables.grid import Field, Sheet
from exactcone.formats.tables.identifiers import (
    identifier_kind,
    names_entities,
    names_footnotes,
    names_ranks,
    words_of,
)
from exactcone.formats.tables.notations import holds_quantity, respelled
from exactcone.formats.tables.parsed_columns import ParsedColumn

# The rank that an index itself gives is no metric that went missing.
_OVERALL = r"(overall |world |global )?(rank|ranking|position|place)"


def about_ignored(columns: Mapping[Field, ParsedColumn]) -> list[str]:
    """Warnings for the columns that were passed over because they are not mostly numbers."""
    warnings: list[str] = []
    examples: dict[Field, str] = {}
    for field, reading in columns.items():
        texts = [str(field.cells[row]).strip() for row in islice(reading.faults, 50)]
        quantities = list(filter(holds_quantity, texts))
        labels = names_entities(field.name) or identifier_kind(field.name, [0])
        if not (reading.count or reading.texts):
            warnings.append(f"ignored column {field.name!r}: all its values are missing")
        elif re.fullmatch(_OVERALL, words_of(field.name)) and quantities:
            warnings.append(f"ignored column {field.name!r} of ranks; --columns can name it")
        elif 2 * len(quantities) > len(texts) and not labels:
            examples[field] = quantities[0]
        elif reading.count:
            count = f"{reading.count:,} of {len(field.cells):,} rows"
            told = (
                f"ignored column {field.name!r}: it is mostly text, with a number in only {count}"
            )
            # A few numbers among names are names too.
            warnings.append(told if labels or 10 * reading.count < reading.texts else Alert(told))
    readable = [field for field in examples if respelled(field)]
    for fields, way_out in (
        (readable, "name {} in --columns"),
        ([field for field in examples if field not in readable], "write {} as plain numbers"),
    ):
        if fields:
            columns_named, seem, them = _agreeing(fields)
            such = listing([examples[field][:60] for field in fields[:3]])
            warnings.append(
                Alert(
                    f"ignored {columns_named}, which {seem} to hold quantities such as {such};"
                    f" to use {them}, {way_out.format(them)}"
                )
            )
    return warnings


def _agreeing(fields: Sequence[Field]) -> tuple[str, str, str]:
    names = listing([field.name for field in fields], 20)
    one = len(fields) == 1
    return (f"column {names}", "seems", "it") if one else (f"columns {names}", "seem", "them")


def about_footnotes(sheet: Sheet, field: Field, reading: ParsedColumn) -> str | None:
    """The warning for passing over a column, if its numbers seem to be those of footnotes."""
    if not (reading.missing and reading.is_numeric):
        return None
    if names_footnotes(field.name):
        return f"ignored column {field.name!r}: it holds footnotes"
    few = len(reading.missing) > reading.count and max(reading.digits) < 100
    if few and not (field.named or any(reading.places)) and any(f.named for f in sheet.fields):
        return Alert(
            f"ignored column {field.name!r}, which has no name and only a few small numbers,"
            " as footnotes; to use it, name it in --columns"
        )
    return None


def about_metrics(metrics: Mapping[Field, ParsedColumn]) -> list[str]:
    doubts = []
    for field, reading in metrics.items():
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


def holds_ranks(field: Field, reading: ParsedColumn) -> bool:
    return names_ranks(field.name) and min(reading.digits) >= 0 and not any(reading.places)


def about_direction(ranks: Sequence[Field]) -> list[str]:
    """An alert for columns of ranks in which more is taken to be better."""
    if not ranks:
        return []
    columns, seem, them = _agreeing(ranks)
    return [
        Alert(
            f"{columns} {seem} to hold ranks, but a higher number counts as better;"
            f" if 1 is the best, name {them} in --lower-is-better"
        )
    ]
