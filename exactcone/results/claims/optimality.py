"""Optimality, and the rows that are best."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from exactcone.documents.blocks import (
    Block,
    Paragraph,
    Section,
    Table,
)
from exactcone.documents.notation import amount
from exactcone.results.claims.audited import Audited
from exactcone.results.claims.promises import (
    Counterexample,
    Pair,
    Promise,
    ends,
    headline,
    read_pair,
    read_promise,
    side_by_side,
)
from exactcone.results.metrics import OPTIMALITY

if TYPE_CHECKING:
    from exactcone.scores.claims.optimality import OptimalityClaim

_MEANINGS = {
    "holds": OPTIMALITY,
    "fails": "something that is best by the scores is beaten in the metrics",
    "undecided": "there is neither a proof nor a counterexample",
}


@dataclass(frozen=True)
class Optimality(Promise):
    """On ``finite``, ``dominated`` leads from each misleading best row to one that dominates it."""

    pareto_count: int | None
    best_count: int | None
    dominated: tuple[Pair, ...] | None


def read_claim(claim: OptimalityClaim, evidence: Any, audited: Audited) -> Optimality:
    pair = evidence["pair"] if claim["counterexample"] else None
    verdict, vacuous, example = read_promise(claim, pair, audited, "no_dominance", "no_best")
    if example and audited.scored.kind.is_round:
        length = Fraction(sum(x * x for x in example.from_ if x))
        example = replace(example, length_squared=None if length == 1 else length)
    if (counts := claim["counts"]) is None:
        return Optimality(verdict, vacuous, example, None, None, None)
    dominated = tuple(read_pair(each, audited.scored) for each in counts["dominated"])
    return Optimality(verdict, vacuous, example, counts["pareto"], counts["best"], dominated)


def tell(optimality: Optimality, audited: Audited) -> Iterator[Section]:
    meaning, scored = _MEANINGS[optimality.verdict], audited.scored
    if optimality.verdict == "undecided" and scored.incomplete:
        meaning = "gaps leave it open whether a row that is best by the scores is beaten"
    elif scored.problem.get("groups"):
        meaning = f"within a group, {meaning}"
    yield headline("Optimality", optimality, meaning)
    if example := optimality.counterexample:
        if example.rows and example.from_scores == example.to_scores:
            yield Section("notes", "", [_tie(example, audited)])
        yield Section("optimality", "Where optimality fails", _story(example, audited))
    if optimality.dominated is not None and not audited.brief:
        yield Section("best", "The best rows", _best_rows(optimality))


def _tie(example: Counterexample, audited: Audited) -> Paragraph:
    """Under a monotone score, whatever beats a best row in the metrics ties with it."""
    start, end = ends(example)
    only = "only " if audited.values["monotone"].verdict == "holds" else ""
    return Paragraph(
        f"Optimality fails {only}through a tie: {start} and {end} tie at the top, although {end} "
        "is better in the metrics."
    )


def _story(example: Counterexample, audited: Audited) -> list[Block]:
    start, end = ends(example)
    alone = audited.scored.kind.scale_free
    rivals = "If only these two points are feasible, nothing" if alone else "Nothing"
    rivals += " in its group" if audited.scored.problem.get("groups") else ""
    story = f"{rivals} beats {start} by the scores. "
    story += f"Yet {end} is worse in no metric and better in some."
    if example.length_squared:
        root = f"sqrt({amount(example.length_squared)})"
        story += f" The points are irrational: divide each number by {root}."
    return [Paragraph(story), *side_by_side(example, audited)]


def _best_rows(optimality: Optimality) -> list[Block]:
    dominated = optimality.dominated or ()
    counts = (
        f"Rows that no other beats: {optimality.pareto_count:,} in the metrics, and "
        f"{optimality.best_count:,} by the scores. "
        f"Best by the scores but beaten in the metrics: {len(dominated):,}."
    )
    found: list[Block] = [Paragraph(counts)]
    if dominated:
        rows = [[pair.from_name, pair.to_name] for pair in dominated]
        found.append(
            Table(["best by the scores", "beaten in the metrics by"], rows, [False, False])
        )
    return found
