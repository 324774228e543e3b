"""An audit's verdict on optimality, with the counts of best rows."""

from typing import Any

from exactcone.checker.claims.audited import Audited, counterexample
from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import require
from exactcone.checker.scores.domain import rises
from exactcone.checker.scores.optimality import check_not_optimal, check_optimality, misleading_rows
from exactcone.checker.scores.score import Score
from exactcone.checker.scores.words import OPTIMALITY


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    score, domain = audited.score, audited.score.domain
    verdict, example, counts = read.fields(claim, "verdict", "counterexample", "counts")
    if read.choice(verdict, "holds", "fails", "undecided") == "fails":
        with read.within("optimality"):
            where = counterexample(example, check_not_optimal(evidence, score), domain)
        scaled = " (both divided by the length of the first)" if domain.kind.is_round else ""
        among = " in the set of these two" if domain.kind.scale_free else ""
        statements = [
            f"Optimality fails: {where}{scaled} some metric rises and none falls, "
            f"although the first is Pareto-optimal for the score{among}."
        ]
    elif verdict == "holds":
        read.absent(example)
        check_optimality(evidence, score)
        statements = [f"Optimality holds: {OPTIMALITY}."]
    else:
        read.absent(example)
        read.absent(evidence)
        statements = ["Nothing is claimed about optimality."]
    if not domain.kind.compares_rows or domain.incomplete or domain.kind.one_way:
        read.absent(counts)
        return statements
    return [*statements, _best_rows(counts, score)]


def _best_rows(claim: Any, score: Score) -> str:
    domain = score.domain
    pareto, best, dominated = read.fields(claim, "pareto", "best", "dominated")
    require(
        [read.count(pareto), read.count(best)] == [sum(domain.order.best), sum(score.order.best)],
        "the counts of Pareto-optimal rows are wrong",
    )
    rows = misleading_rows(score)
    for row, move in zip(rows, map(domain.move, read.items(dominated, len(rows))), strict=True):
        require(move.rows[0] == row, "the list of dominated best rows is wrong")
        require(rises(move.change), "a listed row is not dominated by its rival")
    return (
        f"Pareto-optimal rows: {pareto:,} in the metrics and {best:,} for the score, "
        f"{len(rows):,} of the latter dominated in the metrics."
    )
