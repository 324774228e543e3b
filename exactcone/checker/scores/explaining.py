"""Designs that explain a share of every metric, and how small one can be."""

from collections.abc import Callable
from fractions import Fraction
from operator import mul
from typing import Any, NamedTuple

from exactcone.checker.cones.frame import Frame
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import cleared, combine, dot
from exactcone.checker.core.hitting import check_hitting_bound
from exactcone.checker.core.notation import show
from exactcone.checker.core.reading import require
from exactcone.checker.scores.domain import Domain
from exactcone.checker.scores.minimality import least_rank
from exactcone.checker.scores.scatter import SHARE, Scatter, fits, percentages
from exactcone.checker.scores.score import Score


class Aim(NamedTuple):
    """The ``share`` of every metric that a score of the ``restriction`` must explain."""

    domain: Domain
    scatter: Scatter
    restriction: str
    share: Fraction | int
    frame: Callable[[], Frame]


def check_shares(claim: Any, evidence: Any, score: Score, aim: Aim) -> list[str]:
    shares = read.rationals(claim, aim.domain.width)
    require(0 <= aim.share <= min(shares), "a metric is explained less than is asked")
    attained = zip(shares, fits(evidence, score.columns, aim.scatter), strict=True)
    require(all(share <= fit.share for share, fit in attained), "a share is not attained")
    return [f"It explains at least {percentages(aim.domain, shares)}. {SHARE}"]


def check_share_bound(evidence: Any, aim: Aim, bound: int) -> str:
    """No score with fewer than ``bound`` rows meets the aim, which is returned in words."""
    with read.within("lower bound"):
        by, proof = read.fields(evidence, "by", "proof")
        argument = _ARGUMENTS[read.choice(by, *_ARGUMENTS)]
        require(argument(proof, aim, bound) == bound, "the claimed bound is not the proven one")
    return f"{aim.restriction} design that explains {show(aim.share)} of every metric"


def _nonempty(proof: Any, aim: Aim, bound: int) -> int:
    read.absent(proof)
    return 1 if aim.domain.varying else 0


def _cone(proof: Any, aim: Aim, bound: int) -> int:
    """Over all pairs, to explain everything is to have improvement on the hull.

    A score can be monotone on the rows and not on the hull, so only the cone rank bounds those.
    """
    require(aim.share == 1 and len(aim.domain.pairing.groups) == 1, "the cone gives no bound")
    return least_rank(
        proof, aim.frame(), "selection" if aim.restriction == "selection" else "linear"
    )


def _unexplained(proof: Any, aim: Aim, bound: int) -> int:
    """With y = Σg, a selection with no y_i > 0 leaves ρΣg ≥ y_j, so ρΣρ ≥ y_j² / g·y."""
    require(aim.restriction == "selection", "this argument needs a selection")
    scatter, width = aim.scatter, aim.domain.width

    def clause_of(witness: Any) -> set[int]:
        metric, direction = read.fields(witness, "metric", "direction")
        j, given = read.index(metric, width), read.sparse(direction, width)
        g, _ = cleared([Fraction(x, scatter.metrics[i][1]) for i, x in given.items()])
        y = combine(dict(enumerate(g)), list(map(scatter.row, given)), width)
        allowed = (1 - aim.share) * scatter.row(j)[j] * dot(g, [y[i] for i in given])
        require(y[j] > 0 and y[j] ** 2 > allowed, "the direction leaves too little unexplained")
        return {i for i, x in enumerate(y) if x > 0}

    check_hitting_bound(proof, bound, width, clause_of)
    return bound


def _spectrum(proof: Any, aim: Aim, bound: int) -> int:
    """Of M, which is Σ for the scaled metrics, k scores explain at most its k largest eigenvalues.

    With t enough to make tI + Σ plus² − Σ minus² − M diagonally dominant, M is below
    tI + Σ plus², whose k largest eigenvalues sum to at most kt + Σ |plus|².
    """
    scales, *vectors = read.fields(proof, "scales", "plus", "minus")
    given = sorted(read.sparse(scales, aim.domain.width).items())
    plus, minus = ([read.integers(v, len(given)) for v in read.items(each)] for each in vectors)
    w, q = cleared([Fraction(x, aim.scatter.metrics[j][1]) for j, x in given])
    columns = [aim.scatter.metrics[j][0] for j, _ in given]
    entries = [[v[i] for v in (*plus, *minus)] for i in range(len(given))]
    t = trace = 0
    for i, u in enumerate(columns):
        signed = [x if n < len(plus) else -x for n, x in enumerate(entries[i])]
        row = [w[i] * x * aim.scatter.product(u, v) for x, v in zip(w, columns, strict=True)]
        rest = [q * q * sum(map(mul, signed, e)) - m for e, m in zip(entries, row, strict=True)]
        t = max(t, sum(map(abs, rest)) - abs(rest[i]) - rest[i])
        trace += row[i]
    most = (bound - 1) * t + q * q * sum(dot(v, v) for v in plus)
    require(most < aim.share * trace, "fewer scores may explain enough")
    return bound


_ARGUMENTS: dict[str, Callable[[Any, Aim, int], int]] = {
    "nonempty": _nonempty,
    "cone": _cone,
    "unexplained": _unexplained,
    "spectrum": _spectrum,
}
