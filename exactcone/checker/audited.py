"""What every claim of an audit is about."""

from typing import Any, NamedTuple

from exactcone.checker import reading as read
from exactcone.checker.domain import Domain, Move, Score, SharedFrame, read_table
from exactcone.checker.reading import Rationals, require
from exactcone.checker.words import between, formulas


class Audited(NamedTuple):
    """``proven`` holds the claims that have been verified so far, by key."""

    score: Score
    tolerance: Rationals | None
    frame: SharedFrame
    proven: dict[str, Any]


def read_score(value: Any, domain: Domain) -> tuple[Score, str]:
    if read.has(value, "weights"):
        (weights,) = read.fields(value, "weights")
        score = Score(domain, [domain.oriented(row) for row in read.items(weights)])
        return score, f"The audited design {formulas(score)}"
    names, values = read.fields(value, "columns", "values")
    require(domain.kind.compares_rows, "published scores need a finite domain")
    names = read.texts(names)
    table = read_table(read.items(values, domain.table.points), len(names), [1] * len(names), [])
    description = f"The audited score is {', '.join(map(repr, names))}, as published."
    return Score(domain, [], table), description


def counterexample(claim: Any, move: Move, domain: Domain) -> str:
    """The claimed points, in words, once they are seen to be the proven ones."""
    points = [domain.oriented(point) for point in read.fields(claim, "from", "to")]
    require(points == [move.start, move.end], "the claimed counterexample is not the proven one")
    return between(move, domain)
