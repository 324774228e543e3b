"""The report on an index that was recomputed."""

from functools import partial

from exactcone.documents.blocks import Block, Heading, Paragraph, joined
from exactcone.documents.notation import counted
from exactcone.reports.index_tree import tree_sections
from exactcone.reports.overview import Contents, chosen, rows_left_out
from exactcone.reports.pictures.tree import tree_pictures
from exactcone.results.formulas import coverage
from exactcone.results.recomputation import Recomputation, sections_of

METHOD: list[Block] = [
    Heading("Why no rounding explains a miss"),
    Paragraph(
        "Each published value stands for a range: all the values that could have been rounded to "
        "it. The checker applied each formula to the ranges of its inputs, in exact arithmetic, "
        "and so found a range that holds every possible result. A value misses only if its own "
        "range and that one have no number in common. Each formula reads the published values of "
        "its inputs, so an error shows at the level where it was made."
    ),
]


def contents(result: Recomputation) -> Contents:
    index = result._index
    first, whole = (sections_of(result, brief=brief) for brief in (True, False))
    background: list[Block] = [
        Heading("What this is about"),
        Paragraph(origin(index.source) + rows_left_out(result.input)),
        *coverage.givens(index, brief=True),
    ]
    findings = chosen(first, "findings")
    if any(test.misfits for test in index.tests):
        findings = [Heading("Where to look"), *findings, *chosen(first, "formulas")]
    else:
        findings = [Heading("What was tested"), *coverage.tests_table(index, brief=True), *findings]
    details = [
        part._replace(title="Every value to look at") if part.topic == "findings" else part
        for part in whole
        if part.topic != "verdicts"
    ]
    return Contents(
        "An index recomputed from its formulas",
        [counted(len(index.problem["labels"]), "row"), counted(len(index.formulas), "formula")],
        chosen(first, "verdicts"),
        background,
        findings,
        joined([*details[:-1], *tree_sections(index), details[-1]]),
        METHOD,
        partial(tree_pictures, index),
    )


def origin(source: str) -> str:
    """Whose word the formulas rest on."""
    if source == "stated":
        return (
            "The author of this report's certificate gave the formulas. Whether they are the "
            "publisher's was not checked, so compare them with the published method."
        )
    return "The formulas were found in the table itself. The publisher's may differ."
