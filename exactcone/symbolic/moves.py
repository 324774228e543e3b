"""Counterexamples, by substitution."""

from exactcone.exact.evidence import Json
from exactcone.symbolic.domains import Domain, Move, Score
from exactcone.symbolic.forms import Vector, require
from exactcone.symbolic.formulas import Math, join, listed, number, words
from exactcone.symbolic.proof import Proof


def falls_beyond(change: Vector, tolerance: Vector | None) -> bool:
    return any(x < -(tolerance[j] if tolerance else 0) for j, x in enumerate(change))


def require_no_fall(change: Vector, what: str) -> None:
    require(not falls_beyond(change, None), f"a {what} falls between the two points")


def require_claimed(claim: Json, move: Move, domain: Domain) -> None:
    claimed = [domain.oriented(claim["counterexample"][key]) for key in ("from", "to")]
    require(claimed == [move.start, move.end], "the counterexample is not the one in the evidence")


def changes(score: Score, change: Vector) -> Math:
    """Each score's change, the falls first so that none is cut off."""
    pairs = sorted(
        zip([*score.published, *score.rows], change, strict=True), key=lambda pair: pair[1] >= 0
    )
    return listed([join(f.label, " = ", number(f.sign * x, decimal=True)) for f, x in pairs])


def row_name(domain: Domain, i: int) -> str:
    return domain.labels[i] if domain.labels else f"row {i + 1}"


def show_move(proof: Proof, score: Score, move: Move) -> None:
    """The metrics' and the scores' changes between the two points."""
    domain, change = score.domain, move.change
    if move.rows:
        start, end = (row_name(domain, i) for i in move.rows)
        proof.show(words(f"from {start} to {end}"))

    def line(j: int) -> Math:
        start, end, step = (
            number(domain.signs[j] * v[j], decimal=True) for v in (move.start, move.end, change)
        )
        label = domain.metrics.rows[j].label
        return join(label, " = ", step, words(", from "), start, words(" to "), end)

    proof.each(sorted(range(domain.width), key=lambda j: (change[j] >= 0, not change[j])), line)
    if score.rows or score.published:
        proof.show(changes(score, score.change(move)))
