"""What only a weighted sum can say: that the score is none, or that this cannot be tested.

Its rows and its rounding are told as those of any formula.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from exactcone.documents.blocks import Block, Headline, Lines, Paragraph
from exactcone.documents.notation import amount, counted, figure, name, rough
from exactcone.documents.shortening import cut_note
from exactcone.exact.digits import last_place
from exactcone.formulas.policy import most_strays
from exactcone.formulas.writing import formula_text
from exactcone.results.formulas import coverage, findings
from exactcone.results.formulas.sum_as_index import sum_as_index
from exactcone.results.formulas.weighted_sum import FormulaFit, TestedSum
from exactcone.results.verdicts import TONES

_BRIEF_PARTS = 3


def headline(total: TestedSum) -> Headline:
    """The sum's verdict in words."""
    title, rows = name(total.column.title), counted(total.rows, "row")
    kind = "the stated weighted sum" if total.source == "stated" else "the nearest weighted sum"
    missing = f"misses {total.misfit_count:,} of {rows} by more than rounding explains"
    if total.verdict == "holds":
        words = f"The score is a weighted sum of the metrics: in {rows}, {title} fits {kind}."
    elif total.fits:
        words = (
            f"Too few rows to test a formula: one fits {title}, but with {rows} and "
            f"{counted(len(total.weights), 'metric')} one would fit almost any score."
        )
    elif not total.misfit_count:
        words = (
            f"The formula cannot be tested: {kind} misses {title} by up to "
            f"{rough(total.worst_miss)}, and the columns have too few digits to tell whether "
            "rounding is the cause. If they are exact, give the allowance with --rounding."
        )
    elif total.source == "stated":
        words = f"The stated formula for {title} {missing}."
    elif total.closest and total.closest > total.allowance:
        words = f"Not a weighted sum of these metrics as written: {_bound(total.closest)}"
    else:
        words = f"No weighted sum was found that fits {title}: the nearest {missing}."
        words += " But none is ruled out." if total.verdict == "undecided" else ""
    return Headline(words, TONES[total.verdict])


def _bound(closest: Fraction) -> str:
    least = closest - closest % last_place(closest, 3)
    return f"whatever the weights, some row's score is missed by at least {amount(least)}."


def blocks_of(total: TestedSum, *, brief: bool) -> Iterator[Block]:
    """All about the sum, for a score that has no other formula."""
    index = sum_as_index(total, [total])
    if total.parts:
        yield headline(total)
        yield from _parts(total, brief)
    elif total.misfits or total.verdict == "holds":
        said = findings.headlines(index)
        yield from [Headline(x, "open") for x in _standout(total, total)] or said
        yield from findings.where_wrong(index, brief=brief)
        yield from coverage.formula_lines(index, brief=brief)
    else:
        yield headline(total)
        if total.misfit_count and total.source == "recovered":
            is_grouped = total.column.scored.problem.get("groups")
            by_year = "" if is_grouped else ", or differ by year (see --by)"
            yield Paragraph(
                "No row is singled out. The score may use other columns, or ranks, bands or "
                f"products{by_year}."
            )
        yield from () if brief else coverage.formula_lines(index, brief=False)
    if not brief or (total.source == "stated" and total.misfits):
        yield from coverage.givens(index, brief=brief)
    if not brief:
        if total.closest:
            yield Paragraph(f"On the values as they are written, {_bound(total.closest)}")
        yield from (Paragraph(f"{each[0].upper()}{each[1:]}.") for each in total.cautions)


def _standout(total: TestedSum, fit: FormulaFit) -> Iterator[str]:
    if row := fit.standout:
        yield (
            f"A score stands out: {row.name} is published as {figure(row.published)}, but the "
            f"formula gives {figure(row.computed)}. Rounded metrics could explain that, yet most "
            "rows match to the score's last digit. If the metrics are exact, use --rounding "
            f"{amount(total.half_units[0])}."
        )


def _parts(total: TestedSum, brief: bool) -> Iterator[Block]:
    """The sums that parts of the table follow, and the rows that miss even those."""
    index = sum_as_index(total, total.parts)
    if len(total.parts) > 1:
        has_names = all(part.column for part in total.parts)
        yield Paragraph(
            "Parts of the table differ, as when a publisher changes its weights, or treats gaps in "
            "another way."
            + ("" if has_names else " If a column such as the year tells them apart, use --by.")
        )
    shown = total.parts[: _BRIEF_PARTS if brief else None]
    for part, test in zip(shown, index.tests, strict=False):
        rows = counted(part.rows, "row") + (f" where {test.where}" if test.where else "")
        if part.misfit_count > most_strays(part.rows):
            yield Paragraph(f"No formula was found for the {rows}.")
            continue
        kind = "the stated formula" if part.source == "stated" else "a formula that was found"
        yield Paragraph(f"Of the {rows}, {part.rows - part.misfit_count:,} follow {kind}:")
        yield Lines([formula_text(replace(test.formula, where=None))])
    if len(shown) < len(total.parts):
        yield cut_note(len(shown), len(total.parts), findings.MORE)
    if any(part.misfits for part in total.parts):
        yield from findings.where_wrong(index, brief=brief)
    for part in total.parts:
        yield from map(Paragraph, _standout(total, part))
