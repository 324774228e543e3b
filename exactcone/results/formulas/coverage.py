"""What was tested of an index, what was not, and what was taken as given."""

from collections import Counter
from collections.abc import Iterator

from exactcone.documents.blocks import Block, Lines, Paragraph, Table
from exactcone.documents.notation import amount, counted, name, some
from exactcone.documents.outwards import at_most
from exactcone.documents.shortening import clipped, cut_note
from exactcone.formulas.expression import calls
from exactcone.formulas.writing import formula_text
from exactcone.results.formulas.findings import MORE
from exactcone.results.formulas.found import EXACT, inputs_without_formula, untested_columns
from exactcone.results.formulas.index import CheckedIndex, TestedFormula
from exactcone.results.result import fractions

_BRIEF_FORMULAS, _BRIEF_NAMES, _BRIEF_CHARACTERS = 12, 4, 200
UNTESTED = {
    "unpublished": "no value is published",
    "gap": "an input has a gap",
    "undefined": "the formula is undefined, as for the logarithm of 0",
    "doubted": "an input misses its own formula",
}


def tests_table(index: CheckedIndex, *, brief: bool) -> Iterator[Block]:
    """For each formula, how many rows were tested, and how large an error could hide."""
    tests = list(index.tests)
    if brief and len(tests) > _BRIEF_FORMULAS:
        tests = sorted(tests, key=lambda test: not test.misfit_count)[:_BRIEF_FORMULAS]
    if not tests:
        return
    header = ["column", "rows tested", "not tested", "misses", "error that could hide"]
    yield Table(header, list(map(_line, tests)), [False, True, True, True, True])
    if len(tests) < len(index.tests):
        yield cut_note(len(tests), len(index.tests), MORE)
    yield from map(Paragraph, _not_tested(index, brief))


def _line(test: TestedFormula) -> list[str]:
    hidden = "" if test.resolution is None else at_most(test.resolution)
    return [
        test.column + (f" where {test.where}" if test.where else ""),
        f"{test.tested:,}",
        f"{test.untested:,}",
        f"{test.misfit_count:,}",
        f"{hidden}; less if {EXACT}" if test.as_counts else hidden,
    ]


def _not_tested(index: CheckedIndex, brief: bool) -> Iterator[str]:
    def listed(counts: Counter[str]) -> str:
        parts = [f"{counted(n, 'row')} of {name(column)}" for column, n in counts.most_common()]
        return some(parts, _BRIEF_NAMES if brief else len(parts))

    for reason, words in UNTESTED.items():
        counts: Counter[str] = Counter()
        for test in index.tests:
            counts[test.column] += test.untested_reasons.get(reason, 0)
        if counts := +counts:
            yield f"Not tested because {words}: {listed(counts)}."
    uncovered = Counter({test.column: len(index.problem["labels"]) for test in index.tests})
    for test in index.tests:
        uncovered[test.column] -= test.tested + test.untested
    if uncovered := +uncovered:
        yield f"Not tested because they meet no formula's condition: {listed(uncovered)}."
    if index.source == "found":
        yield from inputs_without_formula(index, brief=brief)
        yield from untested_columns(index, brief=brief)


def formula_lines(index: CheckedIndex, *, brief: bool) -> Iterator[Block]:
    """The formulas as text. Of stated ones, a first screen repeats just those that rows miss."""
    texts = list(map(formula_text, index.formulas))
    if brief and index.source == "stated":
        texts = [test.text for test in index.tests if test.misfit_count]
    shown = (
        [clipped(text, _BRIEF_CHARACTERS) for text in texts[:_BRIEF_FORMULAS]] if brief else texts
    )
    if shown:
        yield Lines(shown)
    if len(shown) < len(texts):
        yield cut_note(len(shown), len(texts), MORE)


def givens(index: CheckedIndex, *, brief: bool) -> Iterator[Block]:
    """The assumptions behind every miss."""
    if index.formulas:
        yield Paragraph(_rounding(index, brief))
    used = (call for each in index.formulas for call in calls(each.expression))
    if whole := sorted({call.function for call in used if call.definition.reads_whole_column}):
        rows, groups = counted(len(index.problem["labels"]), "row"), index.problem["groups"]
        among = f"the rows with the same {name(groups['column'])}" if groups else f"these {rows}"
        yield Paragraph(
            f"Each {some(whole, len(whole))} is taken among {among}. If the publisher had other "
            "rows too, a miss may be no error."
        )
    if computed := list(dict.fromkeys(name(each.name) for each in index.computed)):
        listed = some(computed, _BRIEF_NAMES if brief else len(computed))
        yield Paragraph(f"Computed and passed on, since the table has no such column: {listed}.")


def _rounding(index: CheckedIndex, brief: bool) -> str:
    alike: dict[str, list[str]] = {}
    for title, column in index.columns.items():
        if title not in index.unused:
            halves = fractions(column["half_units"])
            ends = dict.fromkeys([amount(min(halves)), amount(max(halves))])
            alike.setdefault(" to ".join(ends), []).append(name(title))
    parts = [
        f"{half} in "
        + (
            counted(len(titles), "column")
            if brief and len(titles) > 2
            else some(titles, len(titles))
        )
        for half, titles in sorted(alike.items(), key=lambda pair: -len(pair[1]))
    ]
    if brief and len(parts) > _BRIEF_NAMES + 1:
        parts[_BRIEF_NAMES:] = ["other amounts in the rest"]
    return (
        f"Rounding is taken to have changed a value by at most {'; '.join(parts)}. exactcone "
        "infers that from the digits, unless --rounding 'NAME=T' gives it."
    )
