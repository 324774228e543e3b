"""The report on how far positions can move."""

from functools import partial

from exactcone.documents.blocks import Block, Heading, Headline, Paragraph, Section, joined
from exactcone.reports.overview import Contents, chosen, facts_of, rows_left_out
from exactcone.reports.pictures.positions import ranges_pictures
from exactcone.reports.score_words import first_names
from exactcone.results.positions import Positions
from exactcone.results.positions_varied import doubts
from exactcone.results.positions_words import (
    asked,
    in_order,
    sections_of,
    table_of,
    weights_of,
    widest,
    without_one,
)

# How many of the widest ranges are on the first screen, and among the details.
_FIRST_SCREEN = 5
_WIDEST = 20
# So many rows that can rise to first place have their weights shown.
_CHALLENGERS = 2
_METHOD = (
    "For each best and each worst position, the certificate gives weights, and the checker ranked "
    "the row under them. For each limit, it divides the allowed weights into parts. On each part, "
    "the checker counted the rows that are ahead throughout, or behind or level throughout. Where "
    "that is not enough, the certificate lists sets of rows of which one must be, and proves how "
    "many different rows that takes. Nothing was sampled."
)


def contents(found: Positions) -> Contents:
    parts, rows, moving = sections_of(found), in_order(found.rows), widest(found.rows)
    verdicts = chosen(parts, "verdicts")
    verdicts += [Headline(f"The weights are equal, but {x}.", "open") for x, _ in doubts(found)]
    findings: list[Block] = [
        Heading(f"The widest ranges{asked(found)}"),
        table_of(found, moving[:_FIRST_SCREEN]),
    ]
    challengers = [row for row in rows if row.best == 1 < row.position][:_CHALLENGERS]
    details = [weights_of(found, list(dict.fromkeys([*challengers, moving[0]])))]
    if len(rows) > _WIDEST:
        details.append(
            Section(
                "",
                f"The {_WIDEST} widest ranges{asked(found)}",
                [table_of(found, moving[:_WIDEST])],
            )
        )
    details.append(Section("", "The ranges in order of position", [table_of(found, rows)]))
    if rows[0].without:
        details.insert(1, without_one(found, rows))
    return Contents(
        "Positions under other weights",
        facts_of(found._scored),
        verdicts,
        [*chosen(parts, "varied"), _metrics(found)],
        [*findings, *chosen(parts, "notes")],
        joined(details),
        [Heading("Why no weights go further"), Paragraph(_METHOD)],
        partial(ranges_pictures, found),
    )


def _metrics(found: Positions) -> Block:
    words = f"Metrics: {first_names(found.metrics)}."
    if found.lower_is_better:
        words += f" Lower is better for {first_names(found.lower_is_better)}."
    return Paragraph(words + rows_left_out(found.input))
