"""The published scores of the rows that were dropped for a gap in some metric."""

from collections.abc import Set

from exactcone.formats.tables.column_choice import Choice, blank_keys
from exactcone.formats.tables.parsed_columns import check_bits
from exactcone.formats.tables.table import Field
from exactcone.scores.domains.metrics import DroppedScore


def dropped_scores(
    choice: Choice, id_field: Field | None, lower: Set[str]
) -> tuple[DroppedScore, ...]:
    """The score of each row that was dropped for a gap, if there is just one published score.

    It is negated if ``lower`` names it.
    """
    table = choice.table
    if len(choice.published_in_all_rows) != 1 or len(choice.rows) == len(table.numbers):
        return ()
    ((field, reading),) = choice.published_in_all_rows.items()
    no_group = blank_keys(choice.reader, choice.by) if choice.by else ()
    rows = sorted(set(range(len(table.numbers))).difference(choice.rows, reading.missing, no_group))
    if not rows:
        return ()
    reading = reading.keep(rows)
    check_bits(table.where, [reading], common=True)
    scores, sign = reading.column(), -1 if field.name in lower else 1
    names = id_field.texts() if id_field else table.index
    groups = choice.by.texts() if choice.by else None
    return tuple(
        DroppedScore(
            (names[row] if names else "") or table.line(row, "row"),
            groups[row] if groups else None,
            sign * scores[t],
        )
        for t, row in enumerate(rows)
    )
