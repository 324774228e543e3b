"""A tested weighted sum as an index, so that it has the words and pictures of any formula."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from exactcone.documents.notation import name, some
from exactcone.exact.numbers import show, show_all
from exactcone.formulas.certificate import FormulaTest, MisfitClaim, Source, state_index
from exactcone.formulas.expression import WeightedSum
from exactcone.formulas.formula import Condition, Formula
from exactcone.formulas.misfits import SLIGHT_FACTOR
from exactcone.formulas.table import IndexTable
from exactcone.formulas.weighted_sum import sum_of
from exactcone.results.formulas.index import CheckedIndex
from exactcone.results.formulas.weighted_sum import FormulaFit, FormulaPart, Misfit, TestedSum
from exactcone.results.result import fractions

_MOST_NAMED = 4


def sum_as_index(total: TestedSum, fits: Sequence[FormulaFit]) -> CheckedIndex:
    """The index whose formulas are these ``fits``: the sum itself, or some of its parts.

    Its tests restate what the checker has accepted, and nothing is evaluated anew.
    """
    scored, title, sign, texts = total.column
    labels = tuple(map(scored.label, range(total.rows)))
    source: Source = "stated" if all(fit.source == "stated" for fit in fits) else "found"
    problem = state_index(IndexTable({}, labels), [_formula(total, x) for x in fits], source, 0)
    scores = show_all([sign * x for x in fractions([text for (text,) in texts])])
    columns = [scores, *zip(*scored.points, strict=True)]
    problem["columns"] = [
        {"name": column, "values": list(values), "half_units": [show(half)]}
        for column, values, half in zip(
            [title, *scored.names], columns, total.half_units, strict=True
        )
    ]
    return CheckedIndex(problem, [_test(total, fit) for fit in fits], names_all_listed=True)


def _formula(total: TestedSum, fit: FormulaFit) -> Formula:
    scored = total.column.scored
    expression = sum_of(dict(zip(scored.names, fit.weights, strict=True)), fit.constant)
    if isinstance(expression, WeightedSum) and not scored.incomplete:
        expression = replace(expression, gaps="spread")
    where = None
    if isinstance(fit, FormulaPart) and fit.rows < total.rows:
        where = Condition(_describe_part(total, fit), tuple(fit.members))
    return Formula(total.column.title, expression, where)


def _describe_part(total: TestedSum, part: FormulaPart) -> str:
    """Words that follow "where"."""
    scored = total.column.scored
    if part.column is not None:
        verb = "is" if len(part.values) == 1 else "is one of"
        return f"{name(part.column)} {verb} {some(part.values, _MOST_NAMED)}"
    with_gaps = sum(None in scored.points[row] for row in part.members)
    if with_gaps == scored.incomplete == part.rows:
        return "a value is missing"
    if not with_gaps and part.rows + scored.incomplete == total.rows:
        return "no value is missing"
    number = next(t for t, each in enumerate(total.parts, 1) if each is part)
    return f"the part is {number}"


def _test(total: TestedSum, fit: FormulaFit) -> FormulaTest:
    misfits = [_misfit(total, fit, each) for each in fit.misfits]
    return {
        "tested": fit.rows,
        "untested": {},
        "resolution": show(2 * fit.allowance),
        "as_counts": False,
        "count": fit.misfit_count,
        "assuming_exact": 0,
        "slight": sum(each["slight"] for each in misfits),
        "misfits": misfits,
    }


def _misfit(total: TestedSum, fit: FormulaFit, misfit: Misfit) -> MisfitClaim:
    scored, (own, *halves) = total.column.scored, total.half_units
    point = scored.points[misfit.row]
    present = [None if text is None else half for text, half in zip(point, halves, strict=True)]
    slack: Fraction = WeightedSum.of(scored.names, list(map(abs, fit.weights))).at(present)
    return {
        "row": misfit.row,
        "low": show(misfit.computed - slack),
        "high": show(misfit.computed + slack),
        "slight": abs(misfit.published - misfit.computed) <= SLIGHT_FACTOR * (own + slack),
        "assumes_exact": False,
        "explained_by": None,
    }
