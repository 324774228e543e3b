"""The computed values of an index as a table to save, with the misfits marked."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from exactcone.exact.digits import significant
from exactcone.formats.sheets import Cell, Lines
from exactcone.formulas.evaluation import Evaluation
from exactcone.formulas.expression import Name
from exactcone.formulas.intervals import Cell as Computed
from exactcone.formulas.intervals import fraction
from exactcone.formulas.misfits import Miss, Outcome, Recomputed
from exactcone.results.formulas.coverage import UNTESTED
from exactcone.results.formulas.found import EXACT
from exactcone.results.formulas.index import CheckedIndex, TestedFormula

# What a spreadsheet keeps of a number.
_DIGITS = 15
# The enclosure of a root or a logarithm is narrower than this, and counts as one value.
_POINT_WIDTH = Fraction(1, 10**6)
_TITLES = ("", " (computed)", " (lowest)", " (highest)", " (result)")


def lines_of(index: CheckedIndex, outcomes: Sequence[Outcome] | None) -> Lines:
    """For each formula's column: the published value, the one from the inputs as they are written,
    the range that their rounding allows, and the result of the test.

    The ranges are in the tests' ``outcomes``. A certificate holds only those of the misfits, so
    for a result that was loaded from one, they are computed here.
    """
    table, places = index.table, index.problem["places"]
    if outcomes is None:
        outcomes = list(filter(None, Recomputed(table, index.formulas, places).outcomes))
    doubted: dict[str, set[int]] = {}
    for test, outcome in zip(index.tests, outcomes, strict=True):
        doubted.setdefault(test.column, set()).update(miss.row for miss in outcome.misses)
    as_written = Evaluation(table, index.formulas, doubted, places=places, as_written=True)
    cells: dict[str, list[list[Cell]]] = {}
    for test, outcome in zip(index.tests, outcomes, strict=True):
        if test.column not in cells:
            published = map(_value, as_written.published(test.column))
            cells[test.column] = [[value, "", "", "", "no formula"] for value in published]
        written = as_written.cells(test.formula.expression)
        for row, result in _results(test, outcome):
            line = cells[test.column][row]
            result = f"not tested: {UNTESTED['unpublished']}" if line[0] == "" else result
            line[1:] = [_value(written[row]), *_ends(outcome.computed[row]), result]
    header = ["row", *(column + title for column in cells for title in _TITLES)]
    for name in dict.fromkeys(formula.name for formula in index.computed):
        header.append(f"{name} (computed)")
        cells[name] = [[_value(cell)] for cell in as_written.cells(Name(name))]
    rows = zip(table.labels, *cells.values(), strict=True)
    return [header, *([label, *(x for part in parts for x in part)] for label, *parts in rows)]


def _results(test: TestedFormula, outcome: Outcome) -> Iterator[tuple[int, str]]:
    misses = {miss.row: miss for miss in outcome.misses}
    named = {misfit.row for misfit in test.misfits}
    for row in test.formula.rows(len(outcome.computed)):
        if isinstance(lack := outcome.computed[row], str):
            yield row, f"not tested: {UNTESTED[lack]}"
        elif row not in misses:
            yield row, "fits"
        elif test.most_rows_miss:
            yield row, "undecided: this is probably not the publisher's formula"
        elif test.source == "stated":
            yield row, _marked("does not add up", misses[row])
        elif row in named:
            yield row, _marked("does not follow the found formula", misses[row])
        else:
            yield row, "undecided: the found formula may be incomplete"


def _marked(words: str, miss: Miss) -> str:
    words += f" if {EXACT}" if miss.assumes_exact else ""
    return f"{words} (slight)" if miss.slight else words


def _short(value: Fraction) -> Fraction:
    return value if value.denominator == 1 else significant(value, _DIGITS)


def _value(cell: Computed) -> Cell:
    """Blank where the inputs as written leave a range, as a tie or a gap does for a rank."""
    if isinstance(cell, str):
        return ""
    low, high = map(fraction, cell)
    is_point = high - low <= _POINT_WIDTH * max(high, -low, Fraction(1))
    return _short((low + high) / 2) if is_point else ""


def _ends(cell: Computed) -> list[Cell]:
    return ["", ""] if isinstance(cell, str) else [_short(fraction(end)) for end in cell]
