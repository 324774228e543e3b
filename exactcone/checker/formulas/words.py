"""What is proven about an index, in words. Names are quoted, so none can pass for a statement."""

from collections.abc import Sequence

from exactcone.checker.core.notation import counted, show
from exactcone.checker.formulas.expressions import Formula, functions_in, written
from exactcone.checker.formulas.functions import FUNCTIONS
from exactcone.checker.formulas.misfits import Outcome
from exactcone.checker.formulas.table import Reading, Table

_MOST_NAMED = 10


def givens(formulas: Sequence[Formula], table: Table, source: str) -> list[str]:
    """Say what is taken on trust, and what it means that a row misses a formula."""
    origin = "states the formulas" if source == "stated" else "found the formulas in the table"
    statements = [
        f"The certificate's author {origin}. That they are the publisher's is not checked. A row "
        "misses a formula only if no unrounded values of its inputs give its published value. A "
        "row that fits may still be wrong."
    ]
    used = set[str]().union(*(functions_in(formula.expression) for formula in formulas))
    if whole := [name for name, each in FUNCTIONS.items() if each.of_column and name in used]:
        statements.append(
            f"Each {' and '.join(whole)} is taken among the rows of this table only"
            f"{grouping(table)}. "
            "A row whose argument is missing, or is computed from a value that misses its own "
            "formula, may take any place among the others. Equal values in a column are taken to "
            "be rounded alike. Where rounding leaves open whether a value under a root is "
            "negative, it is taken not to be, so its row counts among the others."
            + (" A quantile leaves out the rows with a gap." if "quantile" in used else "")
        )
    return statements


def grouping(table: Table) -> str:
    """The end of a sentence. The groups are a list of their own, even if a column has that name."""
    if table.by is None:
        return ""
    return f", within the groups that the certificate lists under the name {table.by!r}"


def _equation(formula: Formula) -> str:
    text = f"{formula.name!r} = {written(formula.expression)}"
    if formula.condition is None:
        return text
    rows = counted(len(formula.rows), "row")
    return f"{text}, on {rows} that the certificate describes as {formula.condition!r}"


def computed(formula: Formula) -> str:
    return (
        f"{_equation(formula)}. The table has no such column, so this formula is not tested; "
        "other formulas use its result."
    )


def tested(
    formula: Formula, outcome: Outcome, second: Reading | None, named: Sequence[int], table: Table
) -> str:
    """The outcome of one formula's test. ``named`` are the rows to name, the largest miss first."""
    assumed = sum(miss.assumes_exact for miss in outcome.misses.values())

    def examples(assumes_exact: bool) -> str:
        rows = [row for row in named if outcome.misses[row].assumes_exact == assumes_exact]
        labels = ", ".join(repr(table.labels[row]) for row in rows[:_MOST_NAMED])
        return f" (largest misses: {labels})" if labels else ""

    text = (
        f"{_equation(formula)}. Rows tested: {outcome.tested:,}; not tested: "
        f"{outcome.untested.total():,}; not fitting the formula: "
        f"{len(outcome.misses) - assumed:,}{examples(False)}."
    )
    if second == "written":
        text += f" Further rows that miss if all values are exact: {assumed:,}{examples(True)}."
    elif second:
        text += (
            f" Rows also tested in the tight reading: {outcome.retested:,}; missing only in that: "
            f"{assumed:,}{examples(True)}."
        )
    if outcome.resolution is not None:
        text += (
            f" An error of more than {show(outcome.resolution)} in a tested value of this column "
            "would show."
        )
    return text
