"""The published scores of the rows that were dropped for a gap in some metric."""

from collections.abc import Set

from exactcone.formats.tables.column_choice import Choice, blank_keys
from exactcone.formats.tables.grid import Field, Sheet
from exactcone.formats.tables.parsed_columns import check_bits
from exactcone.scores.domains.metrics import DroppedScore


def dropped_scores(
    sheet: Sheet, choice: Choice, id_field: Field | None, lower: Set[str]
) -> tuple[DroppedScore, ...]:
    """None are given unless there is just one score. It is negated if ``lower`` names it."""
    if len(choice.published_in_all_rows) != 1 or len(choice.rows) == len(sheet.numbers):
        return ()
    ((field, reading),) = choice.published_in_all_rows.items()
    no_group = blank_keys(sheet, choice.by) if choice.by else ()
    rows = sorted(set(range(len(sheet.numbers))).difference(choice.rows, reading.missing, no_group))
    if not rows:
        return ()
    reading = reading.keep(rows)
    check_bits(sheet.where, [reading], common=True)
    scores, sign = reading.column(), -1 if field.name in lower else 1
    names = id_field.texts() if id_field else sheet.index
    groups = choice.by.texts() if choice.by else None
    return tuple(
        DroppedScore(
            (names[row] if names else "") or sheet.line(row, "row"),
            groups[row] if groups else None,
            sign * scores[t],
        )
        for t, row in enumerate(rows)
    )
