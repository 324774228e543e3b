"""The figure that no design of some size can beat: a share explained, or a worst fall."""

from fractions import Fraction
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import counted, show
from exactcone.checker.core.reading import require
from exactcone.checker.scores.domain import Move
from exactcone.checker.scores.explaining import Aim, check_share_bound
from exactcone.checker.scores.minimality import Goal
from exactcone.checker.scores.score import Score


def check_best(claim: Any, evidence: Any, score: Score, goal: Aim | Goal) -> list[str]:
    """The claim's ``bound`` holds for every design with at most its number of ``scores``."""
    with read.within("best of its size"):
        size, bound = read.fields(claim, "scores", "bound")
        require(len(score.weights) <= read.count(size), "the design has too many scores")
        if isinstance(goal, Goal):
            is_bounded = goal.tolerance is not None and not goal.domain.table.rays
            require(is_bounded, "a fall is measured only on points, and within a tolerance")
        if bound is None:
            read.absent(evidence)
            return []
        (figure,) = read.rationals([bound])
        rivals = f"{goal.rivals} with at most {counted(size, 'score')}"
        if isinstance(goal, Aim):
            _check_share(evidence, goal._replace(share=figure), size)
            return [f"No {rivals} explains more than {show(figure)} of every metric."]
        _check_fall(evidence, goal, figure, size)
        return [f"Each {rivals} lets some metric fall by {show(figure)} of its range, or more."]


def _check_share(evidence: Any, aim: Aim, size: int) -> None:
    """To explain the bound itself takes one score more. Nothing explains more than 1."""
    if aim.share == 1:
        read.absent(evidence)
    else:
        check_share_bound(evidence, aim, size + 1)


def _check_fall(evidence: Any, goal: Goal, share: Fraction | int, size: int) -> None:
    """In a design that does better, some score falls in each move that reaches the bound."""
    if share == 0:
        read.absent(evidence)
        return
    domain = goal.domain
    by, proof = read.fields(evidence, "by", "proof")
    table = domain.table
    # A gap is filled with a median, which widens no range.
    columns = zip(table.columns, table.denominators, strict=True)
    ranges = [Fraction(max(column) - min(column), q) for column, q in columns]
    limits = [-share * spread for spread in ranges]

    def harmful(pair: Any) -> Move:
        move = domain.move(pair)
        changes = zip(move.change, limits, strict=True)
        require(any(x <= limit < 0 for x, limit in changes), "no metric falls as far as the bound")
        return move

    if read.choice(by, "falling", "colouring") == "colouring":
        goal.check_colouring(proof, size + 1, harmful)
    else:
        require(goal.restriction == "selection", "this argument needs a selection")
        goal.constraints.check_selection_bound(proof, size + 1, lambda x: harmful(x).falling)
