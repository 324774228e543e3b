"""Recomputing an index from its formulas."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Unpack

from exactcone.api.domains import open_table
from exactcone.api.indices import CUT_SHORT, FormulaFile, formula_lines, load_index
from exactcone.api.option_table import Options
from exactcone.api.options import known, start_run, table_options, uses_paper
from exactcone.api.public import public
from exactcone.documents.messages import Message, refusal
from exactcone.exact.evidence import Draft, certify
from exactcone.formulas.drafting import draft_index
from exactcone.results.reading import warnings_of
from exactcone.results.recomputation import Recomputation


@public()
def recompute(
    table: Any,
    formulas: FormulaFile | None = None,
    *,
    formula: str | Sequence[str] | None = None,
    rounding: str | Sequence[str] | Mapping[str, Any] | None = None,
    **options: Unpack[Options],
) -> Recomputation:
    """Test every subtotal, total and rank of a table against its formula, allowing for rounding.

    Parameters:
        columns: The columns to search for formulas, by names or globs. By default, all.
        lower_is_better: It makes no difference here.
        missing: It makes no difference here: a gap only leaves its formulas untested in that row.
        by: Compute ranks and other functions of a whole column within this column's groups.

    Returns:
        A ``Recomputation``, which is true just if its ``verdict`` is "holds".

    Example:
        >>> import exactcone
        >>> rows = [[2.0, 4.1, 3.1], [1.2, 5.0, 4.1], [0.5, 0.7, 0.6]]
        >>> found = exactcone.recompute(rows, formula="x3 = mean(x1, x2)", shortest=True)
        >>> found.verdict, [(each.name, str(each.high)) for each in found.formulas[0].misfits]
        ('fails', [('row 2', '63/20')])
    """
    known(options)
    if uses_paper(options):
        raise refusal("the paper has no algorithm for formulas; use {--method auto} or exact")
    reading, lines = table_options(options), formula_lines(formulas, formula)
    reading.refuse(
        "recompute", Message("does not apply here; group the rows with {--by}"), "period"
    )
    reading.refuse("recompute", "is for a design; a formula has its own rule for gaps", "median")
    if lines:
        reading.refuse("recompute", "does not apply, since the formulas name them", "columns")
    run = start_run(options)
    index, account = load_index(open_table(table, options), lines, rounding, run)
    about = account.about()
    problem, claims, outcomes = draft_index(*index, run)
    del index
    run.report("checking the proof", 0)
    certificate = certify(Draft("recomputation", problem, {"formulas": claims}, {}), about)
    warnings = warnings_of(certificate["about"])
    if run.cut_short:
        warnings += (CUT_SHORT,)
    return Recomputation.of(
        certificate, warnings=warnings, timed_out=run.cut_short, _outcomes=outcomes
    )
