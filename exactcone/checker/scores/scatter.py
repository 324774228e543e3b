"""Σ, the sum of ΔΔᵀ over the unordered pairs of rows that count, and the shares that it defines."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import compress
from operator import mul, sub
from typing import Any, NamedTuple

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import cleared, integer_dot
from exactcone.checker.core.reading import Rationals
from exactcone.checker.scores.domain import Domain
from exactcone.checker.scores.regions import Generated

# A value for each row, as numerators over one denominator.
Series = tuple[list[int], int]

STEPS = 10**6
SHARE = (
    "So the pairs in which no score falls hold at most the rest of the sum of a metric's "
    "squared falls."
)


def percentages(domain: Domain, shares: Rationals) -> str:
    """Shares of the metrics, rounded down to millionths."""
    parts = (divmod(share * STEPS // 1, STEPS // 100) for share in shares)
    texts = (f"{whole}.{rest:04}".rstrip("0").rstrip(".") for whole, rest in parts)
    return ", ".join(f"{text}% of {name!r}" for text, name in zip(texts, domain.names, strict=True))


class Scatter:
    """Products of columns over the rows in the groups, each computed when it is first needed.

    ``gaps`` has for each metric the rows that lack it.
    """

    def __init__(
        self, table: Generated, groups: list[list[int]], gaps: Sequence[frozenset[int]] = ()
    ) -> None:
        self.metrics = list(zip(table.columns, table.denominators, strict=True))
        self._table, self._groups, self._gaps = table, groups, gaps
        sizes = {i: len(group) for group in groups for i in group}
        self._sizes = [sizes.get(i, 0) for i in range(table.points)]
        self._is_whole = len(groups) == 1 and len(sizes) == table.points
        self._without: dict[frozenset[int], Scatter] = {}
        # A column is known by its identity, and is kept so that no other can take that over.
        self._sums: dict[int, tuple[list[int], list[int]]] = {}
        self._products: dict[tuple[int, int], int] = {}
        self._rows: dict[int, list[int]] = {}

    @classmethod
    def of(cls, domain: Domain) -> "Scatter":
        both_ways = domain.kind.compares_rows and not domain.kind.one_way
        read.require(both_ways, "a share needs pairs of rows that count in both orders")
        return cls(domain.table, domain.pairing.groups, domain.gaps)

    def over(self, j: int) -> "Scatter":
        """The same over the rows that have this metric."""
        if not (gaps := self._gaps and self._gaps[j]):
            return self
        if gaps not in self._without:
            groups = [[i for i in group if i not in gaps] for group in self._groups]
            self._without[gaps] = Scatter(self._table, groups)
        return self._without[gaps]

    def _by_group(self, u: list[int]) -> list[int]:
        if id(u) not in self._sums:
            parts = [u] if self._is_whole else (map(u.__getitem__, rows) for rows in self._groups)
            self._sums[id(u)] = u, list(map(sum, parts))
        return self._sums[id(u)][1]

    def product(self, u: list[int], v: list[int]) -> int:
        """The sum of Δu·Δv over the pairs, which for a group of n rows is n·Σuv − Σu·Σv."""
        key = min(id(u), id(v)), max(id(u), id(v))
        if key not in self._products:
            terms = map(mul, u, v)
            if self._is_whole:
                whole = len(u) * sum(terms)
            elif len(self._groups) == 1:
                whole = len(self._groups[0]) * sum(compress(terms, self._sizes))
            else:
                whole = integer_dot(self._sizes, terms)
            self._products[key] = whole - integer_dot(self._by_group(u), self._by_group(v))
        return self._products[key]

    def row(self, j: int) -> list[int]:
        """A metric's products with all the metrics."""
        if j not in self._rows:
            self._rows[j] = [self.product(self.metrics[j][0], v) for v, _ in self.metrics]
        return self._rows[j]

    def alone(self, score: Series, j: int) -> Fraction:
        """The share of a metric that one score explains; negative if it explains the opposite."""
        u, v, product = score[0], self.metrics[j][0], self.over(j).product
        shared = product(u, v)
        return Fraction(shared * abs(shared), product(u, u) * product(v, v) or 1)


class Fit(NamedTuple):
    """The ``share`` that some multipliers explain, and whether no others explain more."""

    share: Fraction
    best: bool


def fits(evidence: Any, scores: Sequence[Series], scatter: Scatter) -> list[Fit]:
    """For each metric, what its multipliers b ≥ 0 achieve, with the residual ρ = metric − b·scores.

    They are best if ρ has no positive product with any score, and none at all with those used.
    """
    found = []
    for j, each in enumerate(read.items(evidence, len(scatter.metrics))):
        (v, q), product = scatter.metrics[j], scatter.over(j).product
        b = read.sparse(each, len(scores))
        read.require(min(b.values(), default=1) > 0, "a multiplier is negative")
        c, scale = cleared([Fraction(x * q, scores[t][1]) for t, x in b.items()])
        used = [scores[t][0] for t in b]
        moments = [scale * product(u, v) for u, _ in scores]
        fitted = [integer_dot(c, (product(u, w) for w in used)) for u, _ in scores]
        left = list(map(sub, moments, fitted))
        whole = scale * scale * product(v, v)
        part = integer_dot(c, (moments[t] + left[t] for t in b))
        best = max(left, default=0) <= 0 and not any(left[t] for t in b)
        found.append(Fit(Fraction(part, whole) if whole else Fraction(1), best))
    return found
