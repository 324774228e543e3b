"""Monotonicity, optimality, and the facts that make a promise vacuous."""

from collections.abc import Iterator, Sequence, Set
from typing import Any

from exactcone.documents.notation import counted
from exactcone.exact.evidence import Json
from exactcone.symbolic.cones import show_identities
from exactcone.symbolic.domains import Move, Score, changes
from exactcone.symbolic.forms import (
    Form,
    Terms,
    Vector,
    at,
    combination,
    combinations,
    content,
    identity,
    mixture,
    rationals,
    require,
    rises,
    scaled,
)
from exactcone.symbolic.proof import SCAN, Math, Proof, join, listed, words
from exactcone.symbolic.regions import Generators


def show_monotone(proof: Proof, evidence: Any, score: Score) -> None:
    if score.domain.kind.compares_rows:
        proof.omit("that the score is monotone", SCAN)
    elif evidence is None:
        require(score.is_nonnegative, "a weight rewards getting worse")
        proof.say("No weight rewards getting worse, so the score is monotone.")
    else:
        proof.say("These identities on the hull have no negative weight, so the score is monotone:")
        show_identities(proof, combinations(evidence, score.on_hull, score.domain.metrics.on_hull))


def _balance(evidence: Json, rows: Sequence[Form], helpers: Sequence[Form], width: int) -> Math:
    """A strictly positive sum of the rows that equals a nonnegative sum of the helpers."""
    base: Terms = [(1 / row.content, row) for row in rows if any(row.vector)]
    target = Form(words("the sum"), mixture(base, width))
    opposites = [row.negated() for row in rows]
    found = combination(evidence, target, [*helpers, *opposites]).right
    extra = {id(form): weight for weight, form in found}
    left = [
        (1 / row.content + extra.get(id(opposite), 0), row)
        for row, opposite in zip(rows, opposites, strict=True)
        if any(row.vector)
    ]
    right = [(extra[id(form)], form) for form in helpers if id(form) in extra]
    return identity(left, right, width).formula()


def show_optimality(proof: Proof, evidence: Any, score: Score) -> None:
    domain = score.domain
    if domain.kind.compares_rows:
        proof.omit("that optimality holds", SCAN)
    elif domain.kind.is_round:
        require(rises([x for row in score.rows for x in row.vector]), "A is zero or not monotone")
        proof.say(
            "No weight rewards getting worse, and some weight is not zero. Halfway from a point to "
            "one that dominates it, no score has fallen and the ball leaves room to raise one. So "
            "optimality holds."
        )
    elif "tree" in evidence:
        _show_cases(proof, evidence["tree"], score)
    else:
        show_monotone(proof, evidence["monotone"], score)
        proof.say(
            "Every metric that varies counts with a positive weight in this identity on the hull. "
            "So where one rises and none falls, a score rises, and optimality holds:"
        )
        metrics = domain.metrics.on_hull
        proof.show(_balance(evidence["strict"], metrics, score.on_hull, domain.hull.rank))


def _leaves(tree: list[Json]) -> Iterator[tuple[Json, Set[int], Set[int]]]:
    """Each leaf, with the inequalities that are waived and that are tight on the way to it."""
    pending: list[tuple[frozenset[int], frozenset[int]]] = [(frozenset(), frozenset())]
    for node in tree:
        require(pending, "the cases go on after the tree is complete")
        waived, tight = pending.pop()
        if "branch" in node:
            pending += [(waived, tight | {node["branch"]}), (waived | {node["branch"]}, tight)]
        else:
            yield node, waived, tight
    require(not pending, "a case is missing")


def _positive(texts: list[str]) -> Vector:
    weights = rationals(texts)
    require(all(x > 0 for x in weights), "a weight is not positive")
    return weights


def _ascent(evidence: Any, score: Score, waived: Set[int] = frozenset()) -> Math:
    direction = score.domain.region.member(evidence, 0, waived)
    require(rises(score.along(direction)), "the score does not rise along an ascent")
    moved = changes(score.domain.metrics, direction)
    return join(moved, words(" gives "), changes(score, score.along(direction)))


def _show_cases(proof: Proof, tree: list[Json], score: Score) -> None:
    region, cases = score.domain.region, []
    for leaf, waived, tight in _leaves(tree):
        if "ascent" in leaf:
            verdict, lines = "the score can still rise", [_ascent(leaf["ascent"], score, waived)]
        elif "empty" in leaf:
            verdict, lines = "there is no such point", [region.empty(leaf["empty"], tight)]
        else:
            mu = _positive(leaf["weights"])
            top = region.bound(leaf["top"], mu)
            bottom = region.bound(leaf["bottom"], scaled(-1, mu), tight)
            require(top.value + bottom.value <= 0, "a face is not shown to be Pareto-optimal")
            verdict = "the face maximises a positive sum of all metrics"
            lines = [top.reason, bottom.reason]
        free, held = (
            listed([region.inequality(i) for i in sorted(each)]) if each else words("none")
            for each in (waived, tight)
        )
        title = join(words("Case: multiplier zero for "), free, words("; tight for "), held)
        cases.append([title, words(f"Then {verdict}:"), *lines])
    proof.say(
        "A point that is best by the score maximises a positive sum of the scores, so each "
        "inequality of the domain has multiplier zero or is tight there. That leaves "
        f"{counted(len(cases), 'case')}, none with a dominated best point, so optimality holds."
    )
    if isinstance(region, Generators):
        proof.say("Each point or ray has one inequality, that its weight is not negative.")
    proof.each(cases, list)


def not_optimal(evidence: Json, score: Score) -> tuple[Move, list[Math]]:
    """A dominating move, and why its start is best by the score (which ``finite`` leaves open)."""
    domain, pair = score.domain, evidence["pair"]
    if domain.kind.is_round:
        move = Move(rationals(pair["from"]), rationals(pair["to"]))
        require(at(move.end, move.end) <= at(move.start, move.start), "a point is outside the ball")
    else:
        move = domain.move(pair)
    require(rises(move.change), "the second point does not dominate the first")
    if domain.kind.compares_rows:
        return move, []
    if domain.kind.scale_free:
        require(not rises(score.change(move)), "the score prefers the second point")
        return move, [words("the score does not prefer the second, and the set may be these two")]
    terms = list(zip(_positive(evidence["best"]["weights"]), score.rows, strict=True))
    c = mixture(terms, domain.width)
    summed = join(domain.write(c), words(" is a positive sum of the scores"))
    if domain.kind.is_round:
        aligned = scaled(content(c) / content(move.start), move.start) == c
        require(aligned or not any(c), "the first point does not maximise the weighted scores")
        return move, [join(summed, words(", and on the ball it is largest at the first point"))]
    top = domain.region.bound(evidence["best"]["bound"], c)
    require(top.value == at(c, move.start), "the first point does not maximise the weighted scores")
    return move, [join(summed, words(", and the first point attains its bound:")), top.reason]


def show_vacuity(proof: Proof, reasons: list[str], evidence: Json, score: Score) -> None:
    domain = score.domain
    for reason in reasons:
        if reason == "no_best":
            proof.say("No point is best by the score, as this direction never leaves the set:")
            proof.show(_ascent(evidence[reason], score))
            continue
        subject, noun = (score, "score") if reason == "no_rise" else (domain.metrics, "metric")
        claim = f"no {noun} can rise unless another falls"
        if domain.kind.compares_rows:
            proof.omit(f"that {claim}", SCAN)
        else:
            proof.say(f"A positive sum is constant on the hull, so {claim}:")
            proof.show(_balance(evidence[reason], subject.on_hull, [], domain.hull.rank))
