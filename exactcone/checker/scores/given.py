"""The score that a problem gives: weights, or published columns."""

from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import collect, common
from exactcone.checker.core.reading import Rationals, require
from exactcone.checker.scores.domain import Domain, read_table
from exactcone.checker.scores.regions import Generated
from exactcone.checker.scores.score import Score
from exactcone.checker.scores.weighted_sums import present_weights
from exactcone.checker.scores.words import formulas


def read_score(value: Any, domain: Domain) -> tuple[Score, list[str], str]:
    if read.has(value, "weights"):
        (weights,) = read.fields(value, "weights")
        score = Score(domain, [domain.oriented(row) for row in read.items(weights)])
        words = f"The audited design {formulas(score)}"
        if domain.incomplete and not domain.fills:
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
        whole, parts = present_weights(weights, domain.gaps)
        present = [parts.get(row, whole) for row in range(table.points)]
        require(all(present), "a row has no metric of nonzero weight")
        values, scale = table.values(weights)
        values, denominator = common([whole * x for x in values], present)
        denominators.append(denominator * scale)
        return values

    return Generated(collect(map(column, score.weights)), denominators, [])
