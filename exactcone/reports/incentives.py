"""The report on what a rating rewards."""

from functools import partial

from exactcone.documents.blocks import Block, Bullets, Heading, Paragraph
from exactcone.documents.notation import counted
from exactcone.reports.overview import Contents, chosen, rows_left_out
from exactcone.reports.pictures.incentives import incentives_pictures
from exactcone.results.incentives import Incentives
from exactcone.results.incentives_view import RatingView
from exactcone.results.incentives_words import ONE_AT_A_TIME, caveat, judged, reversal, sections_of

METHOD: list[Block] = [
    Heading("How this was proven"),
    Paragraph(ONE_AT_A_TIME),
    Paragraph(
        "For each value and count, the checker changed one cell and computed that row's score "
        "again, in exact arithmetic. That a score never favours worse values follows from the "
        "directions of the functions between the metric and the score, or from trying every "
        "combination of the metrics' values. That it can do so is shown by an example."
    ),
]


def contents(result: Incentives) -> Contents:
    view, whole = RatingView(result), sections_of(result, brief=False)
    background: list[Block] = [
        Heading("What this is about"),
        Paragraph(caveat(result) + rows_left_out(result.input)),
        *map(Paragraph, judged(view, brief=True)),
    ]
    findings = chosen(whole, "findings")
    examples: list[Block] = [
        Heading(f"Where getting worse improves {view.score}"),
        Bullets([reversal(view, each) for each in result.reversals]),
    ]
    details: list[Block] = [
        *chosen(whole, "row", "metrics"),
        *(examples if len(result.reversals) > 1 else []),
        *chosen(whole, "formulas", "input"),
    ]
    return Contents(
        "What a rating rewards",
        [counted(result.judged, "row"), counted(len(result.metrics), "metric")],
        chosen(whole, "verdicts"),
        background,
        [Heading("What pays, and what is free"), *findings] if findings else [],
        details,
        METHOD,
        partial(incentives_pictures, view),
    )
