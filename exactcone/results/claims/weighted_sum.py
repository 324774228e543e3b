"""Whether a published score is a weighted sum of the metrics, and which rows miss it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from exactcone.documents.blocks import Block, Headline, Paragraph, Section
from exactcone.formulas.shares import linear_weights
from exactcone.results.claims.audited import Audited
from exactcone.results.formulas.weighted_sum import TestedSum, read_sum

if TYPE_CHECKING:
    from exactcone.scores.claims.weighted_sum import FitClaim, PartClaim, SumClaim


def read_claim(claim: SumClaim, evidence: Any, audited: Audited) -> TestedSum:
    values = audited.problem["score"]["values"]
    return read_sum(_as_named(claim, audited), audited.scored, audited.columns[0], values)


def _as_named(claim: SumClaim, audited: Audited) -> SumClaim:
    """A recovered sum lists only rows that are named under the index's formula for the score."""
    if not audited.index or claim["source"] == "stated":
        return claim
    named = {misfit.row for test in audited.score_tests for misfit in test.misfits}
    rows = audited.problem["index"]["rows"] or range(len(audited.scored.points))

    def cut(fit: FitClaim) -> FitClaim:
        return {**fit, "misfits": [row for row in fit["misfits"] if rows[row] in named]}

    parts: list[PartClaim] = [{**part, "fit": cut(part["fit"])} for part in claim["parts"]]
    return {**claim, "whole": cut(claim["whole"]), "parts": parts}


def is_told(audited: Audited) -> bool:
    """Whether the sum has words of its own. A formula that gives the score speaks for it, unless
    the audit's verdict is the sum's, and the formulas are about something else or end otherwise.
    """
    total, index, tests = audited.values["formula"], audited.index, audited.score_tests
    if not (total and index and tests):
        return bool(total)
    are_sums = all(linear_weights(test.formula.expression) for test in tests)
    decides = audited.objective == "formula" and index.source == "found"
    return decides and not (are_sums and index.verdict == total.verdict)


def tell(total: TestedSum, audited: Audited) -> Iterator[Section]:
    from exactcone.results.formulas import sum_verdict

    if not is_told(audited):
        return
    blocks: list[Block] = [sum_verdict.headline(total)]
    if not audited.score_tests:
        blocks = list(sum_verdict.blocks_of(total, brief=audited.brief))
    if audited.index and audited.index.source == "stated":
        # Beside stated formulas, a sum that was only recovered is an aside.
        blocks = [Paragraph(x.text) if isinstance(x, Headline) else x for x in blocks]
        yield Section("other sum", "The nearest weighted sum", blocks)
    else:
        yield Section("formula", "The formula", blocks)
