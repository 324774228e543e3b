"""What the user should know about the columns that are used, and about those that are not."""

from collections.abc import Mapping
from itertools import islice

from exactcone.exact.numbers import excerpt
from exactcone.formats.tables.account import Alert
from exactcone.formats.tables.grid import Field
from exactcone.formats.tables.identifiers import identifier_kind, names_entities, names_ranks
from exactcone.formats.tables.notations import holds_quantity, respelled
from exactcone.formats.tables.parsed_columns import ParsedColumn
from exactcone.formats.tables.spellings import is_missing


def about_ignored(field: Field, reading: ParsedColumn) -> list[str]:
    """Warnings for a column that was passed over because it is not mostly numbers."""
    ignored = f"ignored column {field.name!r}"
    if not (reading.count or reading.texts):
        return [f"{ignored}: all its values are missing"]
    texts = [str(field.cells[row]) for row in islice(reading.faults, 50)]
    quantities = [text for text in texts if not is_missing(text) and holds_quantity(text)]
    labelled = names_entities(field.name) or identifier_kind(field.name, [0])
    if 2 * len(quantities) > len(texts) and not labelled:
        found = respelled(field)
        kind = "ranks" if found and found.ranks else "quantities"
        way_out = "name it in --columns" if found else "write them as plain numbers"
        example = excerpt(quantities[0].strip())
        return [
            Alert(f"{ignored}, which seems to hold {kind} such as {example}; to use it, {way_out}")
        ]
    if reading.count:
        count = f"{reading.count:,} of {len(field.cells):,} rows"
        warning = f"{ignored}: it is mostly text, with a number in only {count}"
        # A few numbers among names are names too.
        return [warning if labelled or 10 * reading.count < reading.texts else Alert(warning)]
    return []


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


def about_direction(field: Field, reading: ParsedColumn, written_as_ranks: bool) -> list[str]:
    """An alert for ranks of which more is taken to be better."""
    if not written_as_ranks and not (
        names_ranks(field.name) and min(reading.digits) >= 0 and not any(reading.places)
    ):
        return []
    return [
        Alert(
            f"column {field.name!r} seems to hold ranks, but a higher number counts as better;"
            " if 1 is the best, name it in --lower-is-better"
        )
    ]
