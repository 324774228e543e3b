"""Checked scores and values in words. Names are quoted, so none can pass for a statement."""

from collections.abc import Sequence
from fractions import Fraction

from exactcone.checker.core.notation import counted, show
from exactcone.checker.core.reading import Rationals
from exactcone.checker.scores.domain import Domain, Move
from exactcone.checker.scores.falls import Fall
from exactcone.checker.scores.score import Score

IMPROVEMENT = "if no score falls, no metric falls"
OPTIMALITY = "every point that is Pareto-optimal for the score is Pareto-optimal in the metrics"


def by_metric(domain: Domain, values: Sequence[Fraction | int | Fall]) -> str:
    texts = [str(v) if isinstance(v, Fall) else show(v) for v in values]
    if len(set(texts)) == 1:
        return f"{texts[0]} for every metric"
    return ", ".join(f"{text} for {name!r}" for name, text in zip(domain.names, texts, strict=True))


def within(domain: Domain, tolerance: Rationals | None) -> str:
    """The words that must follow "improvement" wherever a tolerance weakens it."""
    return "" if tolerance is None else f" within {by_metric(domain, tolerance)}"


def formulas(score: Score) -> str:
    """The score's rows in the user's names and signs."""
    domain, rows = score.domain, []
    for row in score.weights:
        terms = [
            ("- " if w * sign < 0 else "+ ")
            + ("" if abs(w) == 1 else f"{show(max(w, -w))} ")
            + repr(name)
            for w, sign, name in zip(row, domain.signs, domain.names, strict=True)
            if w
        ]
        rows.append(" ".join(terms).removeprefix("+ ") or "0")
    return f"has {counted(len(rows), 'score')}" + (f": {'; '.join(rows)}." if rows else ".")


def between(move: Move, domain: Domain) -> str:
    if move.rows and domain.labels:
        start, end = (repr(domain.labels[i]) for i in move.rows)
    elif domain.incomplete:
        start, end = (f"row {i + 1}" for i in move.rows)
    else:
        start, end = (
            f"({', '.join(show(x * sign) for x, sign in zip(point, domain.signs, strict=True))})"
            for point in (move.start, move.end)
        )
    return f"from {start} to {end}"
