"""Ranks that miss only because the publisher left some rows out of the ranking."""

from dataclasses import replace

from exactcone.exact.evidence import Draft, certify
from exactcone.exact.run import Run
from exactcone.formulas.drafting import draft_index
from exactcone.formulas.expression import Call
from exactcone.formulas.formula import Formula
from exactcone.results.formulas.index import CheckedIndex, TestedFormula


def among_ranked(index: CheckedIndex, test: TestedFormula) -> Formula | None:
    """The formula among the rows that have a rank, if the checker finds that they all fit it."""
    call = test.formula.expression
    if not (isinstance(call, Call) and call.definition.takes_among and call.among is None):
        return None
    if "unpublished" not in test.untested_reasons:
        return None
    other = replace(test.formula, expression=replace(call, among=test.column))
    formulas = [other if each is test.formula else each for each in index.formulas]
    problem, claims, _ = draft_index(index.table, formulas, "stated", Run())
    claim = claims[formulas.index(other)]
    if not claim or claim["count"] or claim["tested"] < test.tested:
        return None
    certify(Draft("recomputation", problem, {"formulas": claims}, {}), {})
    return other
