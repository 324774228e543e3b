"""What every claim of an audit is about."""

from typing import Any, NamedTuple

from exactcone.checker import reading as read
from exactcone.checker.arithmetic import cleared, collect, common
from exactcone.checker.domain import Domain, Move, SharedFrame, read_table
from exactcone.checker.reading import Rationals, require
from exactcone.checker.regions import Generated
from exactcone.checker.score import Score
from exactcone.checker.words import between, formulas


class Audited(NamedTuple):
    """``columns`` names a published score. ``proven`` has the claims verified so far, by key."""

    score: Score
    columns: list[str]
    tolerance: Rationals | None
    frame: SharedFrame
    proven: dict[str, Any]


def read_score(value: Any, domain: Domain) -> tuple[Score, list[str], str]:
    if read.has(value, "weights"):
        (weights,) = read.fields(value, "weights")
        score = Score(domain, [domain.oriented(row) for row in read.items(weights)])
        words = f"The audited design {formulas(score)}"
        if domain.incomplete:
            words += " Each row's weights are rescaled over the metrics that it has."
            score = Score(domain, [], _rescaled(score))
        return score, [], words
    names, values = read.fields(value, "columns", "values")
    require(domain.kind.compares_rows, "published scores need a finite domain")
    names = read.texts(names)
    table = read_table(read.items(values, domain.table.points), len(names), [1] * len(names), [])
    description = f"The audited score is {', '.join(map(repr, names))}, as published."
    return Score(domain, [], table), names, description


def _rescaled(score: Score) -> Generated:
    """Each row's scores, from weights whose absolute values keep their sum despite its gaps."""
    domain, table = score.domain, score.domain.table
    require(score.weights, "with gaps there must be a score")
    read.limit_entries(len(score.weights) * table.points)
    denominators = []

    def column(weights: Rationals) -> list[int]:
        sizes = list(map(abs, cleared(weights)[0]))
        whole = sum(sizes)
        present = [whole] * table.points
        for size, gaps in zip(sizes, domain.gaps, strict=True):
            for i in gaps:
                present[i] -= size
        require(all(present), "a row has no metric of nonzero weight")
        values, scale = table.values(weights)
        values, denominator = common([whole * x for x in values], present)
        denominators.append(denominator * scale)
        return values

    return Generated(collect(map(column, score.weights)), denominators, [])


def counterexample(claim: Any, move: Move, domain: Domain) -> str:
    """The claimed points, in words, once they are seen to be the proven ones."""
    proven = map(domain.table.generator, move.rows) if move.rows else (move.start, move.end)
    for t, (point, values) in enumerate(zip(read.fields(claim, "from", "to"), proven, strict=True)):
        gaps = [bool(move.rows) and move.rows[t] in each for each in domain.gaps]
        require([x is None for x in read.items(point)] == gaps, "a point has other gaps")
        filled = domain.oriented(["0" if x is None else x for x in point])
        require(filled == values, "the claimed counterexample is not the proven one")
    return between(move, domain)
