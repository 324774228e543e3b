"""Improvement: while no score falls, how far can a metric fall?"""

from typing import Any, NamedTuple

from sympy import QQ

from exactcone.exact.evidence import Json
from exactcone.symbolic.cones import show_identities
from exactcone.symbolic.domains import Score, changes, require_no_fall, row_name
from exactcone.symbolic.forms import (
    Form,
    Identity,
    Rational,
    Vector,
    at,
    combination,
    combinations,
    minus,
    mixture,
    rational,
    require,
    scaled,
    sparse,
)
from exactcone.symbolic.proof import (
    SCAN,
    Math,
    Proof,
    join,
    linear,
    number,
    root,
    symbol,
    symbols,
    words,
)
from exactcone.symbolic.regions import spread


class Fall(NamedTuple):
    """A fall of ``size`` (None is unbounded) or of its square root, and the lines that show it."""

    size: Rational | None
    lines: list[Math]
    is_root: bool = False

    @property
    def signed_square(self) -> Rational | None:
        """What falls are compared by, whether they are written as rationals or as roots."""
        return self.size if self.size is None or self.is_root else self.size * abs(self.size)

    def within(self, tolerance: Rational) -> bool:
        square = self.signed_square
        return square is not None and square <= tolerance * abs(tolerance)


def show_improvement(
    proof: Proof, evidence: Any, score: Score, tolerance: Vector | None
) -> Vector | None:
    """That improvement holds. With a tolerance on a polyhedron, it returns the bounds on falls."""
    domain = score.domain
    if domain.kind.compares_rows:
        proof.omit("that improvement holds", SCAN)
        return None
    if tolerance is None:
        found = combinations(evidence, domain.metrics.on_hull, score.on_hull)
        show_on_hull(proof, score)
        proof.say("These expand to identities with no negative weight, so improvement holds:")
        show_identities(proof, found)
        return None
    falls = [_bounded(each, score, j) for j, each in enumerate(evidence)]
    require(len(falls) == domain.width, "a metric has no bound")
    require(all(map(Fall.within, falls, tolerance)), "a metric may fall beyond its tolerance")
    proof.say(
        "Each metric is a nonnegative combination of the scores plus a residual ρ. While no score "
        "falls, it falls by no more than ρ varies, and that is within its tolerance:"
    )
    proof.each(falls, lambda fall: fall.lines)
    return [fall.size for fall in falls]


def show_on_hull(proof: Proof, score: Score) -> None:
    t = [join("Δ", each) for each in symbols("t", score.domain.hull.rank)]
    if score.rows:
        proof.say("On the hull the scores change by:")
    proof.each(
        score.on_hull, lambda v: join(v.written, " = ", linear(zip(v.vector, t, strict=True)))
    )


def _residual(multipliers: Json, score: Score, j: int) -> tuple[Vector, list[Math]]:
    domain, b = score.domain, sparse(multipliers)
    require(all(x > 0 for x in b.values()), "a multiplier is negative")
    metric, terms = domain.metrics.rows[j], [(x, score.rows[i]) for i, x in b.items()]
    rho = Form(join("Δ", symbol("ρ", j)), minus(metric.vector, mixture(terms, domain.width)))
    split = Identity([(QQ.one, metric)], [*terms, (QQ.one, rho)]).formula()
    return rho.vector, [
        split,
        join(words("where "), symbol("ρ", j), " = ", domain.write(rho.vector)),
    ]


def _at_least(score: Score, j: int, size: Math, remark: str = "") -> Math:
    metric = score.domain.metrics.rows[j]
    sign = " ≤ " if metric.sign < 0 else " ≥ " if size.text == "0" else " ≥ -"
    return join(words("so "), metric.label, sign, size, words(remark))


def _bounded(evidence: Json, score: Score, j: int, remark: str = "") -> Fall:
    rho, lines = _residual(evidence["multipliers"], score, j)
    size, reasons = spread(score.domain.region, evidence["range"], rho, symbol("ρ", j))
    ending = _at_least(score, j, number(size, decimal=True), remark)
    return Fall(size, [*lines, *(reasons if any(rho) else []), ending])


def show_worst_falls(
    proof: Proof, claims: list[Any], evidence: list[Json], score: Score
) -> list[Fall]:
    domain = score.domain
    falls = [_worst(evidence[j], score, j) for j in range(domain.width)]
    for claim, fall, name in zip(claims, falls, domain.names, strict=True):
        is_root = isinstance(claim, dict)
        size = None if claim == "unbounded" else rational(claim["sqrt"] if is_root else claim)
        require(
            Fall(size, [], is_root).signed_square == fall.signed_square,
            f"the worst fall of {name!r} is not the one claimed",
        )
    if any("combination" in each for each in evidence):
        show_on_hull(proof, score)
    proof.say("While no score falls, each metric can fall this far:")
    proof.each(falls, lambda fall: fall.lines)
    if domain.kind.compares_rows:
        proof.omit("that no other pair of rows shows a larger fall", SCAN)
    return falls


def _worst(evidence: Json, score: Score, j: int) -> Fall:
    domain = score.domain
    if "combination" in evidence:
        found = combination(evidence["combination"], domain.metrics.on_hull[j], score.on_hull)
        return Fall(QQ.zero, [join(found.formula(), words(", so it cannot fall"))])
    if domain.kind.is_round:
        return _on_ball(evidence, score, j)
    where = ""
    if "directions" in evidence:
        start, end = (domain.region.member(each, 0) for each in evidence["directions"])
        change = minus(end, start)
        by_score = score.along(change)
    else:
        move = domain.move(evidence["pair"])
        change, by_score = move.change, score.change(move)
        if move.rows:
            where = " from {} to {}".format(*(row_name(domain, i) for i in move.rows))
    require_no_fall(by_score, "score")
    metric = domain.metrics.rows[j]
    line = join(metric.label, " = ", number(metric.sign * change[j], decimal=True), words(where))
    if by_score:
        line = join(line, words(", with "), changes(score, by_score))
    if domain.kind.compares_rows:
        return Fall(-change[j], [line])
    if "range" in evidence:
        bound = _bounded(evidence, score, j, ", and two points attain that:")
        require(bound.size == -change[j], "a bound on a fall is not attained")
        return Fall(bound.size, [*bound.lines, line])
    require(change[j] < 0, "a metric does not fall along its direction")
    return Fall(None, [join(line, words(", at any scale: no bound"))])


def _on_ball(evidence: Json, score: Score, j: int) -> Fall:
    rho, lines = _residual(evidence["multipliers"], score, j)
    require_no_fall(score.along(scaled(-1, rho)), "score")
    require(rho[j] == at(rho, rho), "a bound on a fall is not attained on the ball")
    remark = ", twice the length of ρ, and the diameter against ρ attains that"
    size = root(join("(", number(4 * rho[j]), ")"))
    return Fall(4 * rho[j], [*lines, _at_least(score, j, size, remark)], is_root=True)
