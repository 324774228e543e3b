"""What a certificate claims about an index's formulas."""

from collections.abc import Sequence
from typing import NamedTuple

from exactcone.checker.formulas.limits import MOST_LISTED, UNTESTED
from exactcone.exact.numbers import show
from exactcone.exact.run import Run
from exactcone.formulas.certificate import FormulaTest, IndexProblem, Source, state_index
from exactcone.formulas.formula import Formula
from exactcone.formulas.intervals import fraction
from exactcone.formulas.misfits import Outcome, Recomputed
from exactcone.formulas.table import IndexTable


class IndexDraft(NamedTuple):
    """An index's problem and claims, and the outcome of each formula that is tested."""

    problem: IndexProblem
    claims: list[FormulaTest | None]
    outcomes: list[Outcome]


def draft_index(
    table: IndexTable, formulas: Sequence[Formula], source: Source, run: Run
) -> IndexDraft:
    outcomes = Recomputed(table, formulas, run=run).outcomes
    problem = state_index(table, formulas, source, table.places)
    return IndexDraft(problem, claims_of(outcomes), list(filter(None, outcomes)))


def claims_of(outcomes: Sequence[Outcome | None]) -> list[FormulaTest | None]:
    """A claim for each formula that is tested against a column."""
    return [None if outcome is None else _claim(outcome) for outcome in outcomes]


def _claim(outcome: Outcome) -> FormulaTest:
    claim: FormulaTest = {
        "tested": outcome.tested,
        "untested": {reason: outcome.untested[reason] for reason in UNTESTED},
        "resolution": None if outcome.resolution is None else show(outcome.resolution),
        "as_counts": bool(outcome.tight_rows),
        "count": len(outcome.misses),
        "assuming_exact": sum(miss.assumes_exact for miss in outcome.misses),
        "slight": sum(miss.slight for miss in outcome.misses),
        "misfits": [
            {
                "row": miss.row,
                "low": show(fraction(miss.computed[0])),
                "high": show(fraction(miss.computed[1])),
                "slight": miss.slight,
                "assumes_exact": miss.assumes_exact,
                "explained_by": miss.explained_by,
            }
            for miss in outcome.misses[:MOST_LISTED]
        ],
    }
    if outcome.tight_rows:
        claim["tight_rows"] = outcome.tight_rows
    return claim
