"""What a rating rewards."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Unpack

from exactcone.api.domains import open_table
from exactcone.api.indices import CUT_SHORT, FormulaFile, formula_lines, parsed_formulas
from exactcone.api.option_table import Options
from exactcone.api.options import known, patterns, start_run, table_options, uses_paper
from exactcone.api.public import public
from exactcone.documents.messages import Message, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import certify
from exactcone.exact.numbers import Vector, excerpt, rational
from exactcone.exact.run import Run
from exactcone.formats.formulas.files import Line
from exactcone.formats.indices import found_index, stated_index
from exactcone.formats.names import listing, match_rows, suggestion
from exactcone.formats.tables.account import Account
from exactcone.formats.tables.conditions import columns_in
from exactcone.formats.tables.index_view import read_index
from exactcone.formats.tables.table import InputTable
from exactcone.formulas.expression import calls
from exactcone.formulas.formula import Formula, leaves, names_under
from exactcone.formulas.incentives.drafting import draft_incentives
from exactcone.formulas.incentives.rating import Rating
from exactcone.formulas.index import Index
from exactcone.results.incentives import Incentives
from exactcone.results.reading import warnings_of


@public()
def incentives(
    table: Any,
    formulas: FormulaFile | None = None,
    *,
    score_column: str | None = None,
    formula: str | Sequence[str] | None = None,
    cut: Any = None,
    rows: str | Sequence[str] | None = None,
    rounding: Any = None,
    **options: Unpack[Options],
) -> Incentives:
    """Show what a rating rewards: getting worse, not reporting, and the nearest way up a level.

    Parameters:
        columns: The columns to search for formulas, by names or globs. By default, all.
        missing: It makes no difference here: the formulas say what a gap does.
        by: Compute ranks and other functions of a whole column within this column's groups.

    Returns:
        ``Incentives``, which is true just if its ``verdict`` is "holds".

    Example:
        >>> import exactcone
        >>> rows = [[2, 8], [6, None], [9, 5]]
        >>> found = exactcone.incentives(rows, formula="s = mean(x1, x2)", score_column="s", cut=6)
        >>> found.verdict, found.withholding, found.rows[0].needs
        ('holds', {'x1': None, 'x2': 0}, {'x1': Fraction(4, 1), 'x2': None})
    """
    known(options)
    if uses_paper(options):
        raise refusal("the paper has no algorithm for incentives; use {--method auto} or exact")
    if score_column is None:
        raise refusal("name the score with {--score-column}")
    reading, lines, cuts = table_options(options), formula_lines(formulas, formula), _cuts(cut)
    reading.refuse(
        "incentives", Message("does not apply here; group the rows with {--by}"), "period"
    )
    if lines:
        reading.refuse("incentives", "does not apply, since the formulas name them", "columns")
    run = start_run(options)
    # The certificate states the directions itself, since the score need not be a column.
    opened = open_table(table, {**options, "lower_is_better": None})
    if lines:
        score, index, account = _stated(opened, lines, score_column, rounding)
    else:
        score, index, account = _found(opened, score_column, rounding, run)
    lower = opened.pick_names(reading.lower_is_better, "--lower-is-better", [score])
    rating = Rating(index, score, lower, cuts)
    if not rating.standings and rating.frozen.open_peers:
        raise refusal(
            "{}: a function of a whole column cannot be computed, since it is open whether its "
            "argument has a value for {!r}; a condition or a divisor may be on its edge there",
            opened.where,
            index.table.labels[min(rating.frozen.open_peers)],
        )
    if not rating.standings:
        raise refusal(
            "{}: the formulas give the published {!r} in no row, so nothing can be judged; "
            "recompute shows where they miss",
            opened.where,
            score,
        )
    told = None if rows is None else match_rows(patterns(rows), index.table.labels)
    draft = draft_incentives(rating, told, run)
    del rating
    run.report("checking the proof", 0)
    certificate = certify(draft, account.about())
    warnings = warnings_of(certificate["about"]) + ((CUT_SHORT,) if run.cut_short else ())
    return Incentives.of(certificate, warnings=warnings, timed_out=run.cut_short)


def _cuts(given: Any) -> Vector:
    cuts = set()
    for text in patterns(given):
        try:
            cuts.add(rational(text))
        except InputError:
            raise refusal("{--cut} takes one number each time, not {}", excerpt(text)) from None
    return tuple(sorted(cuts))


def _score(opened: InputTable, computed: Sequence[str], pattern: str) -> str:
    if len(names := opened.pick_names(patterns(pattern), "--score-column", computed)) != 1:
        raise refusal("{--score-column} must name one score, but matches {}", listing(names))
    return names[0]


def _stated(
    opened: InputTable, lines: Sequence[Line], pattern: str, rounding: Any
) -> tuple[str, Index, Account]:
    formulas = parsed_formulas(lines, opened, any_top=True)
    given = list(dict.fromkeys(each.name for each in formulas))
    if (score := _score(opened, given, pattern)) not in given:
        hint = suggestion(score, given, "names with a formula")
        raise InputError(f"{opened.where}: no formula gives the score {score!r}; {hint}")
    return score, *stated_index(opened, _under(score, formulas, opened), rounding)


def _found(opened: InputTable, pattern: str, rounding: Any, run: Run) -> tuple[str, Index, Account]:
    from exactcone.formulas.search import find_formulas

    score = _score(opened, (), pattern)
    if columns := opened.options.columns:
        opened = opened.with_options(columns=(*columns, score))
    view = read_index(opened, None, rounding)
    formulas = find_formulas(view.table, run, score) if score in view.table.columns else []
    if score not in (each.name for each in formulas):
        if run.cut_short:
            raise run.timeout()
        raise refusal(
            "{}: no formula was found for {!r}; state it with {--formula} or {--formulas}",
            opened.where,
            score,
        )
    return score, *found_index(opened, view, _under(score, formulas, opened))


def _under(score: str, formulas: Sequence[Formula], opened: InputTable) -> list[Formula]:
    """The formulas that the score needs. Which of them a row has must not depend on its metrics."""
    under = set(names_under(formulas, score))
    if not (metrics := under.intersection(leaves(formulas, opened.names))):
        raise InputError(f"{opened.where}: the score's formula uses no column")
    needed = [each for each in formulas if each.name in under]
    for each in needed:
        for among in {call.among for call in calls(each.expression)} - {None, each.name, *metrics}:
            if among in under or metrics.intersection(names_under(formulas, str(among))):
                raise InputError(
                    f"the formula for {each.name!r} looks at the rows that have {among!r}, which "
                    "would change with the metrics; name a column that has no formula there"
                )
    for name, where in ((each.name, each.where) for each in needed if each.where):
        for column in columns_in(opened, where.text):
            if metrics.intersection(names_under(formulas, column)):
                raise InputError(
                    f"the formula for {name!r} holds where {where.text}, but {column!r} would "
                    "change with the metrics; write that rule with if(condition, a, b)"
                )
    return needed
