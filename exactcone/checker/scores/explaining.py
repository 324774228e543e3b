"""Designs that explain a share of every metric, and how small one can be."""

from collections.abc import Callable
from fractions import Fraction
from operator import mul
from typing import Any, NamedTuple

from exactcone.checker.cones.frame import Frame
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import cleared, combine, dot
from exactcone.checker.core.notation import show
from exactcone.checker.core.reading import require
from exactcone.checker.scores.constraints import ScoreConstraints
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
    constraints: ScoreConstraints

    @property
    def rivals(self) -> str:
        """The designs that a bound is about, in words."""
        return f"{self.restriction} design{self.constraints.words}"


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
    return f"{aim.rivals} that explains {show(aim.share)} of every metric"


def _nonempty(proof: Any, aim: Aim, bound: int) -> int:
    read.absent(proof)
    return len(aim.constraints.required) or min(1, len(aim.domain.varying))


def _cone(proof: Any, aim: Aim, bound: int) -> int:
    """Over all pairs, to explain everything is to have improvement on the hull.

    A score can be monotone on the rows and not on the hull, so only the cone rank bounds those.
    """
    all_pairs = len(aim.domain.pairing.groups) == 1 and not aim.domain.incomplete
    require(aim.share == 1 and all_pairs, "the cone gives no bound")
    return least_rank(
        proof, aim.frame(), "selection" if aim.restriction == "selection" else "linear"
    )


def _unexplained(proof: Any, aim: Aim, bound: int) -> int:
    require(aim.restriction == "selection", "this argument needs a selection")
    aim.constraints.check_selection_bound(
        proof, bound, lambda witness: unexplained_clause(witness, aim.scatter, aim.share)
    )
    return bound


def unexplained_clause(witness: Any, whole: Scatter, share: Fraction | int) -> set[int]:
    """The metrics of which a selection needs one, to explain the share of the witness's metric.

    With y = Σg, a selection with no y_i > 0 leaves ρΣg ≥ y_j, so ρΣρ ≥ y_j² / g·y.
    """
    metric, direction = read.fields(witness, "metric", "direction")
    width = len(whole.metrics)
    j, given = read.index(metric, width), read.sparse(direction, width)
    scatter = whole.over(j)
    g, _ = cleared([Fraction(x, scatter.metrics[i][1]) for i, x in given.items()])
    y = combine(dict(enumerate(g)), list(map(scatter.row, given)), width)
    allowed = (1 - share) * scatter.row(j)[j] * dot(g, [y[i] for i in given])
    require(y[j] > 0 and y[j] ** 2 > allowed, "the direction leaves too little unexplained")
    return {i for i, x in enumerate(y) if x > 0}


def _spectrum(proof: Any, aim: Aim, bound: int) -> int:
    """Of M, which is Σ for the scaled metrics, k scores explain at most its k largest eigenvalues.

    With t enough to make tI + Σ plus² − Σ minus² − M diagonally dominant, M is below
    tI + Σ plus², whose k largest eigenvalues sum to at most kt + Σ |plus|².
    """
    scales, *vectors = read.fields(proof, "scales", "plus", "minus")
    given = sorted(read.sparse(scales, aim.domain.width).items())
    gaps = {aim.domain.gaps[j] for j, _ in given}
    require(len(gaps) == 1, "the scaled metrics must have the same gaps")
    scatter = aim.scatter.over(given[0][0])
    plus, minus = ([read.integers(v, len(given)) for v in read.items(each)] for each in vectors)
    w, q = cleared([Fraction(x, aim.scatter.metrics[j][1]) for j, x in given])
    columns = [aim.scatter.metrics[j][0] for j, _ in given]
    entries = [[v[i] for v in (*plus, *minus)] for i in range(len(given))]
    t = trace = 0
    for i, u in enumerate(columns):
        signed = [x if n < len(plus) else -x for n, x in enumerate(entries[i])]
        row = [w[i] * x * scatter.product(u, v) for x, v in zip(w, columns, strict=True)]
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
