"""What is said first about an index: whether anything is wrong, and where."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from exactcone.documents.blocks import Block, Bullets, Headline, Paragraph, Table
from exactcone.documents.notation import amount, counted, figure, name, some
from exactcone.documents.outwards import at_most
from exactcone.documents.shortening import cut_note
from exactcone.exact.digits import last_place, significant
from exactcone.formulas.expression import calls
from exactcone.formulas.writing import formula_text
from exactcone.results.formulas import found as found_words
from exactcone.results.formulas.found import EXACT
from exactcone.results.formulas.index import CheckedIndex, MisfitValue, TestedFormula
from exactcone.results.formulas.unranked import among_ranked

MORE = "--full prints more, and -o saves every row"
_BRIEF_ROWS, _BRIEF_INPUTS, _MOST_NAMED = 8, 5, 3
# A test in which an error of this share of a column's range could hide is said to be weak.
COARSE_SHARE = Fraction(1, 2)


class Finding(NamedTuple):
    test: TestedFormula
    misfit: MisfitValue


def findings(index: CheckedIndex) -> list[Finding]:
    """The values to look at: first those that are sure, not slight, and no mere consequence."""
    found = [
        Finding(test, misfit)
        for test in index.tests
        if not test.most_rows_miss
        for misfit in test.misfits
    ]
    spreads = {column: index.spread(column) or 1 for column in {f.test.column for f in found}}

    def priority(finding: Finding) -> tuple[bool, bool, bool, Fraction]:
        test, misfit = finding
        share = abs(misfit.difference) / spreads[test.column]
        return misfit.slight, misfit.assumes_exact, misfit.explained_by is not None, -share

    return sorted(found, key=priority)


def is_coarse(test: TestedFormula, index: CheckedIndex) -> bool:
    if test.resolution is None or test.as_counts:
        return False
    return test.resolution > COARSE_SHARE * index.spread(test.column) > 0


def headlines(index: CheckedIndex, scores: Sequence[str] = ()) -> list[Headline]:
    if index.source == "found":
        worst = [(each.test, _example(each, "that formula")) for each in findings(index)[:1]]
        return [found_words.headline(index, worst[0] if worst else None, scores)]
    doubtful = [test for test in index.tests if test.most_rows_miss]
    others = [test for test in index.tests if not test.most_rows_miss]
    said = [_doubtful(doubtful)] if doubtful else []
    if any(test.misfit_count for test in others):
        said.append(_missing(others, index))
    elif not doubtful:
        said.append(_fitting(index))
    return said


def _example(finding: Finding, formula: str) -> str:
    test, misfit = finding
    return (
        f"for {misfit.name}, {name(test.column)} is published as {figure(misfit.published)}, "
        f"but {formula} gives {computed_range(misfit)}."
    )


def _doubtful(tests: Sequence[TestedFormula]) -> Headline:
    (first, *others), titles = tests, some([test.title for test in tests], _MOST_NAMED)
    missing = f"{first.misfit_count:,} of {counted(first.tested, 'row')} miss"
    if others:
        words = (
            f"These are probably not the publisher's formulas for {titles}: most rows miss each."
        )
    else:
        words = f"This is probably not the publisher's formula for {titles}: {missing} it."
    return Headline(f"{words} No row is singled out for that.", "bad")


def _fitting(index: CheckedIndex) -> Headline:
    tested = [test for test in index.tests if test.tested]
    if not tested:
        return Headline(
            "Nothing could be tested: no row has the values that a formula needs.", "open"
        )
    count = sum(test.tested for test in tested)
    values = (
        "the one value that was tested fits"
        if count == 1
        else f"all {count:,} values that were tested fit"
    )
    formulas = "their formulas" if len(tested) > 1 else "the formula"
    if all(is_coarse(test, index) for test in tested):
        return Headline(f"The test is too coarse to show much: {values} {formulas}.", "open")
    return Headline(f"No error shows: {values} {formulas}, within rounding.", "good")


def _missing(tests: Sequence[TestedFormula], index: CheckedIndex) -> Headline:
    count, tested = (
        sum(getattr(test, key) for test in tests) for key in ("misfit_count", "tested")
    )
    assumed = sum(test.claim["assuming_exact"] for test in tests)
    slight = sum(test.claim["slight"] for test in tests)
    proven = count - assumed
    words = f"{proven or assumed:,} of {counted(tested, 'value')} "
    words += f"{'does' if (proven or assumed) == 1 else 'do'} not add up"
    if not proven:
        words = f"If the values are {EXACT}, {words}"
    elif assumed:
        words += f", and {assumed:,} more if the values are {EXACT}"
    if slight == count:
        words += ", but only slightly"
    worst = next(each for each in findings(index) if not (proven and each.misfit.assumes_exact))
    return Headline(f"{words}: {_example(worst, 'its formula')}", "bad")


def computed_range(misfit: MisfitValue) -> str:
    """Rounded outwards, with enough digits to leave the published value outside."""
    low, high = misfit.low, misfit.high
    distance = max(low - misfit.published, misfit.published - high)
    place = min(last_place(distance, 2), last_place(high - low or low, 2 if high > low else 6))
    ends = [amount(floor(low / place) * place), amount(ceil(high / place) * place)]
    return ends[0] if ends[0] == ends[1] else " to ".join(ends)


def _difference(misfit: MisfitValue) -> str:
    short = significant(misfit.difference, 3)
    exact = misfit.low == misfit.high and short == misfit.difference
    text = amount(short)
    sign = "" if exact and text[0] != "≈" else "≈"
    return f"{sign}{'+' if short > 0 else ''}{text.removeprefix('≈')}"


def _has_gap(finding: Finding, index: CheckedIndex) -> bool:
    """Under a found formula, a row is named only if its gaps cannot explain its miss."""
    return index.source == "stated" and None in finding.misfit.inputs.values()


def _rules_for_gaps(found: Sequence[Finding], index: CheckedIndex) -> Iterator[str]:
    rules = {
        rule: None
        for test in (each.test for each in found if _has_gap(each, index))
        for formula in (test.formula, *index.computed)
        if formula is test.formula or formula.name in index.read_by(test.formula)
        for call in calls(formula.expression)
        if (rule := call.definition.gap_words)
    }
    if rules:
        yield (
            f"A row that is marked “gap” lacks an input. There, {'; '.join(rules)}. If the "
            "publisher has another rule for gaps, such a row may be right."
        )


def _remark(finding: Finding, index: CheckedIndex) -> str:
    misfit = finding.misfit
    remarks = {
        "gap": _has_gap(finding, index),
        f"if {EXACT}": misfit.assumes_exact,
        f"because of {name(misfit.explained_by or '')}": misfit.explained_by is not None,
        "slight": misfit.slight,
    }
    return "; ".join(remark for remark, applies in remarks.items() if applies)


def where_wrong(index: CheckedIndex, *, brief: bool) -> Iterator[Block]:
    """The table of the values to look at, and what its remarks mean."""
    if found := findings(index):
        shown = found[: _BRIEF_ROWS if brief else None]
        yield _table(shown, index)
        total = sum(t.misfit_count for t in index.tests if not t.most_rows_miss)
        total -= sum(each.count for test in index.tests for each in test.unnamed)
        if len(shown) < total:
            yield cut_note(len(shown), total, MORE)
        yield Bullets([_with_inputs(each, index, brief) for each in shown])
        yield from map(Paragraph, [*_explanations(shown), *_rules_for_gaps(shown, index)])
    yield from map(Paragraph, _ranks_among_fewer(index))
    if index.source == "found" and any(test.misfit_count for test in index.tests):
        yield from map(Paragraph, found_words.why_unnamed(index, brief=brief))
        yield from _excused(index, brief)
        yield Paragraph(found_words.CAUTION)
    if coarse := [test for test in index.tests if is_coarse(test, index)]:
        first, titles = coarse[0], some([test.title for test in coarse], _MOST_NAMED)
        yield Paragraph(
            f"The test of {titles} is weak: in {name(first.column)}, an error as large as "
            f"{at_most(first.resolution or 0)} could hide, and its values span only "
            f"{figure(index.spread(first.column))}."
        )


def _with_inputs(finding: Finding, index: CheckedIndex, brief: bool) -> str:
    """Where the value stands, and what it was computed from."""
    test, misfit = finding

    def shown(column: str, value: Fraction | None) -> str:
        if value is None:
            return f"no {name(column)}"
        levels = dict(enumerate(index.columns[column].get("levels") or (), 1))
        return f"{name(column)} = {levels.get(int(value)) or figure(value)}"

    inputs = [shown(*each) for each in misfit.inputs.items()]
    listed = some(inputs, _BRIEF_INPUTS if brief else len(inputs)) or "no column"
    place = f" ({misfit.place})" if misfit.place else ""
    return f"For {misfit.name}{place}, {name(test.column)} is computed from {listed}."


def _excused(index: CheckedIndex, brief: bool) -> Iterator[Block]:
    found = [(test, misfit) for test in index.tests for misfit in test.excused]
    if found and brief:
        yield Paragraph("--full lists the rows that are not named.")
    elif found:
        yield Paragraph("These rows are not named, but are worth a look. Each may well be right.")
        header = ["row", "place", "column", "published", "computed", "why it is not named"]
        rows = [
            [
                misfit.name,
                misfit.place or "",
                test.column,
                figure(misfit.published),
                computed_range(misfit),
                found_words.excuse(misfit.reason, misfit.column, one=True),
            ]
            for test, misfit in found
        ]
        yield Table(header, rows, [False, False, False, True, True, False])


def _ranks_among_fewer(index: CheckedIndex) -> Iterator[str]:
    for test in index.tests:
        if test.misfits and (other := among_ranked(index, test)):
            yield (
                f"Some rows have no {name(test.column)}, and the publisher may have left them out "
                f"of the ranking. Among the others, every value fits: state {formula_text(other)}."
            )


def _table(found: Sequence[Finding], index: CheckedIndex) -> Table:
    rows = [
        [m.name, test.column, figure(m.published), computed_range(m), _difference(m), remark]
        for (test, m), remark in ((each, _remark(each, index)) for each in found)
    ]
    header = ["row", "column", "published", "computed", "difference", "remark"]
    numeric = [False, False, True, True, True, False]
    width = len(header) if any(row[-1] for row in rows) else len(header) - 1
    return Table(header[:width], [row[:width] for row in rows], numeric[:width])


def _explanations(found: Sequence[Finding]) -> Iterator[str]:
    misfits = [misfit for _, misfit in found]
    if any(misfit.low < misfit.high for misfit in misfits):
        yield (
            "The computed range holds every result that the inputs could give before they were "
            "rounded. The error may be in the published value, or in one of its inputs."
        )
    for test, misfit in [each for each in found if each.misfit.explained_by is not None][:1]:
        cause = name(misfit.explained_by or "")
        yield (
            f"One cell explains two misses: with its computed {cause} in place of the published "
            f"one, the {name(test.column)} of {misfit.name} fits."
        )
    for test, _ in [each for each in found if each.misfit.assumes_exact][:1]:
        # Format version 3 tested only counts in this way, and all their rows.
        rows = test.claim.get("tight_rows", test.tested)
        yield (
            f"The remark “if {EXACT}” assumes that whole numbers are exact, and that all values "
            f"of a column were rounded to its finest digit. In {name(test.column)}, at least nine "
            f"in ten of the {counted(rows, 'row')} that test this bear it out. Coarser rounding "
            "could explain the marked rows. If you know the rounding, state it with --rounding, "
            "as in --rounding 'NAME=0' for an exact column."
        )
    if any(misfit.slight for misfit in misfits):
        yield (
            "A slight miss is at most twice what rounding explains, or 1 among exact whole "
            "numbers. Rounding twice, or cutting digits off, causes such misses."
        )
