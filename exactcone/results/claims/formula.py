"""Whether a published score follows a formula, and which rows miss it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from exactcone.documents.blocks import Section
from exactcone.formulas.expression import WeightedSum
from exactcone.formulas.policy import few
from exactcone.results.claims.audited import Audited
from exactcone.results.claims.formula_types import (
    Formula,
    FormulaFit,
    FormulaPart,
    PublishedColumn,
)
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.result import fractions
from exactcone.scores.claims.formula_verdict import verdict_of
from exactcone.scores.domains.metrics import ScoreName

if TYPE_CHECKING:
    from exactcone.exact.shapes import Texts
    from exactcone.scores.claims.formula import FitClaim, FormulaClaim, PartClaim


def read_claim(claim: FormulaClaim, evidence: Any, audited: Audited) -> Formula:
    values = audited.problem["score"]["values"]
    return read_formula(_as_named(claim, audited), audited.scored, audited.columns[0], values)


def _as_named(claim: FormulaClaim, audited: Audited) -> FormulaClaim:
    """A recovered sum lists only rows that are named under the index's formula for the score."""
    if not audited.index or claim["source"] == "stated":
        return claim
    tests = [test for test in audited.index.tests if test.column == audited.score_names[0]]
    named = {misfit.row for test in tests for misfit in test.misfits}
    rows = audited.problem["index"]["rows"] or range(len(audited.scored.points))

    def cut(fit: FitClaim) -> FitClaim:
        return {**fit, "misfits": [row for row in fit["misfits"] if rows[row] in named]}

    parts: list[PartClaim] = [{**part, "fit": cut(part["fit"])} for part in claim["parts"]]
    return {**claim, "whole": cut(claim["whole"]), "parts": parts}


def read_formula(
    claim: FormulaClaim, scored: ScoredMetrics, title: str, values: Sequence[Texts]
) -> Formula:
    """``title`` and ``values`` are the published column as the certificate holds it."""
    score = ScoreName.recorded(title)
    column = PublishedColumn(scored, score.column, score.sign, values)
    halves = fractions(claim["half_units"])

    def fit_of(fit: FitClaim, rows: int) -> FormulaFit:
        own, first = (
            fractions([each["constant"], *each["weights"]]) for each in (fit, claim["whole"])
        )
        source = claim["source"] if own == first else "recovered"
        return _read_fit(fit, source, rows, column, halves[0])

    listed = [part["rows"] or [] for part in claim["parts"]]
    members = [sorted(set(range(len(values))).difference(*listed)), *listed[1:]] if listed else []
    parts = []
    for part, rows in zip(claim["parts"], members, strict=True):
        key, names = _named(rows, scored)
        fit = vars(fit_of(part["fit"], len(rows)))
        parts.append(FormulaPart(**fit, column=key, values=names, members=rows))
    whole = fit_of(claim["whole"], len(values))
    closest = None if claim["closest"] is None else fractions([claim["closest"]])[0]
    return Formula(
        **vars(whole),
        closest=closest,
        parts=tuple(parts),
        dependent=None if claim["dependent"] is None else scored.names[claim["dependent"]],
        half_units=halves,
        verdict=verdict_of(claim, len(values)),
        column=column,
    )


def _read_fit(
    fit: FitClaim, source: str, rows: int, column: PublishedColumn, own: Fraction
) -> FormulaFit:
    weights = tuple(column.sign * w for w in fractions(fit["weights"]))
    constant, allowance, worst = fractions([fit["constant"], fit["allowance"], fit["worst_miss"]])
    constant *= column.sign
    formula = WeightedSum.of(column.scored.names, weights, constant)
    misfits = tuple(column.compared(i, formula) for i in fit["misfits"])
    stands_out = fit["fits"] and worst > max(4 * own, allowance / 10)
    stands_out = stands_out and fit["inexact"] <= min(few(rows), rows // 4)
    standout = column.compared(fit["worst_row"], formula) if stands_out else None
    return FormulaFit(
        source,
        weights,
        constant,
        allowance,
        worst,
        fit["fits"],
        misfits,
        fit["count"],
        rows,
        standout,
    )


def _named(rows: Sequence[int], scored: ScoredMetrics) -> tuple[str | None, tuple[str, ...]]:
    """A column and some of its values, if just these rows have them."""
    labellings = []
    if periods := scored.problem.get("periods"):
        order = periods["order"]
        labellings.append((periods["column"], [order[t] for t in periods["positions"]], order))
    if groups := scored.problem.get("groups"):
        labellings.append((groups["column"], groups["values"], groups["values"]))
    for column, keys, order in labellings:
        inside, everywhere = Counter(keys[i] for i in rows), Counter(keys)
        if all(everywhere[key] == count for key, count in inside.items()):
            return column, tuple(key for key in dict.fromkeys(order) if key in inside)
    return None, ()


def tell(formula: Formula, audited: Audited) -> Iterator[Section]:
    from exactcone.results.claims.formula_words import blocks_of

    # The formulas of an index say more, wherever one of them gives the score.
    if any(test.column == formula.column.title for test in audited.values["formulas"] or ()):
        return
    yield Section("formula", "The formula", list(blocks_of(formula, brief=audited.brief)))
