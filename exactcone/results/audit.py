"""The result of auditing a score."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from math import inf, sqrt
from typing import Any

from exactcone.documents.blocks import Block
from exactcone.exact.evidence import Json
from exactcone.exact.numbers import show, square_root
from exactcone.exact.vectors import inner
from exactcone.results import audit_text
from exactcone.results.design import selected
from exactcone.results.metrics import Reading, ScoredMetrics
from exactcone.results.result import UNLISTED, Fractions, Result, fraction_rows, fractions


@dataclass(frozen=True)
class SquareRoot:
    """An irrational fall on the ball, held exactly by its ``square``."""

    square: Fraction
    _as_text_ = True

    def __float__(self) -> float:
        return sqrt(self.square)

    def __str__(self) -> str:
        return f"sqrt({show(self.square)})"


@dataclass(frozen=True)
class Unbounded:
    """A fall without limit."""

    _as_text_ = True

    def __float__(self) -> float:
        return inf

    def __str__(self) -> str:
        return "unbounded"


Fall = Fraction | SquareRoot | Unbounded


@dataclass(frozen=True)
class Pair:
    """Two rows of the table, by index among the rows used and by name."""

    from_row: int
    to_row: int
    from_name: str
    to_name: str


@dataclass(frozen=True)
class Counterexample:
    """Two points, as the metrics' and the scores' values; on ``finite`` also their ``rows``.

    Where optimality fails on the ball at an irrational point, ``length_squared`` is set, and the
    points are these vectors divided by its square root.
    """

    from_: Fractions
    to: Fractions
    from_scores: Fractions
    to_scores: Fractions
    rows: Pair | None
    length_squared: Fraction | None


@dataclass(frozen=True)
class Promise:
    """``holds``, ``fails`` or ``undecided``; ``vacuous`` if it holds because it never applies."""

    verdict: str
    vacuous: bool
    counterexample: Counterexample | None


@dataclass(frozen=True)
class Improvement(Promise):
    """With each metric's largest fall while no score falls, and on ``finite`` the counts."""

    worst_falls: dict[str, Fall]
    worst_pairs: dict[str, Pair] | None
    pairs: int | None
    violations: int | None
    share: Fraction | None


@dataclass(frozen=True)
class Optimality(Promise):
    """On ``finite``, ``dominated`` leads from each misleading best row to one that dominates it."""

    pareto_count: int | None
    best_count: int | None
    dominated: tuple[Pair, ...] | None


@dataclass(frozen=True)
class Selection:
    """Some metrics that do a job, and how many it takes at least."""

    metrics: tuple[str, ...]
    k: int
    lower_bound: int
    minimal: bool


@dataclass(frozen=True, repr=False)
class Audit(Result):
    """The verdicts on a score. ``repair`` lists metrics to add; ``design`` starts afresh."""

    domain: str
    metrics: tuple[str, ...]
    lower_is_better: tuple[str, ...]
    k: int
    weights: tuple[Fractions, ...] | None
    score_columns: tuple[str, ...] | None
    tolerance: dict[str, Fraction] | None
    improvement: Improvement | None
    optimality: Optimality | None
    monotonicity: Promise
    restrictions: dict[str, bool]
    vacuous: tuple[str, ...]
    repair: Selection | None
    design: Selection | None
    input: Reading
    _scored: ScoredMetrics = field(compare=False, metadata=UNLISTED)

    @classmethod
    def of(cls, certificate: Json, **extra: Any) -> Audit:
        reader = _Reader(certificate)
        scored, claims, problem = reader.scored, certificate["claims"], certificate["problem"]
        columns, tolerance = problem["score"].get("columns"), problem["tolerance"]
        repair, design = claims["repair"], claims["design"]
        return cls(
            domain=scored.domain,
            metrics=scored.names,
            lower_is_better=scored.lower,
            k=len(columns or reader.weights),
            weights=None if columns else reader.weights,
            score_columns=columns and tuple(columns),
            tolerance=tolerance and dict(zip(scored.names, fractions(tolerance), strict=True)),
            improvement=claims["improvement"] and reader.improvement(),
            optimality=claims["optimality"] and reader.optimality(),
            monotonicity=Promise(*reader.promise("monotone", "no_dominance")),
            restrictions=dict(claims["restrictions"]),
            vacuous=tuple(claims["vacuous"]),
            repair=repair and _selection(tuple(scored.names[j] for j in repair["added"]), repair),
            design=design and _selection(selected(design, scored), design),
            input=scored.reading,
            _scored=scored,
            certificate=certificate,
            **extra,
        )

    @property
    def verdict(self) -> str:
        """``fails`` if an audited objective does, else ``undecided`` if one is, else ``holds``."""
        verdicts = {promise.verdict for promise in (self.improvement, self.optimality) if promise}
        return next(
            (v for v in ("fails", "undecided") if v in verdicts),
            "holds" if verdicts else "undecided",
        )

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def _blocks(self) -> list[Block]:
        return audit_text.blocks(self, self._scored)


def _selection(metrics: tuple[str, ...], claim: Json) -> Selection:
    return Selection(
        metrics, len(metrics), claim["lower_bound"], claim["lower_bound"] == len(metrics)
    )


def _fall(claim: Any) -> Fall:
    if claim == "unbounded":
        return Unbounded()
    if isinstance(claim, str):
        return fractions([claim])[0]
    (square,) = fractions([claim["sqrt"]])
    root = square_root(square)
    return SquareRoot(square) if root is None else root


class _Reader:
    def __init__(self, certificate: Json) -> None:
        self.scored = ScoredMetrics(certificate)
        self._claims, self._evidence = certificate["claims"], certificate["evidence"]
        self._score = certificate["problem"]["score"]
        self.weights = fraction_rows(self._score.get("weights", []))

    def _pair(self, evidence: Json) -> Pair:
        start, end = evidence["from"], evidence["to"]
        return Pair(start, end, self.scored.label(start), self.scored.label(end))

    def promise(self, part: str, *reasons: str) -> tuple[str, bool, Counterexample | None]:
        claim, evidence = self._claims[part], self._evidence[part]
        if claim["verdict"] != "fails":
            vacuous = claim["verdict"] == "holds" and any(
                r in self._claims["vacuous"] for r in reasons
            )
            return claim["verdict"], vacuous, None
        start, end = (fractions(claim["counterexample"][key]) for key in ("from", "to"))
        rows = (
            self._pair(evidence.get("pair", evidence)) if self.scored.domain == "finite" else None
        )
        if rows and "values" in self._score:
            before, after = (
                fractions(self._score["values"][i]) for i in (rows.from_row, rows.to_row)
            )
        else:
            before, after = (
                tuple(Fraction(inner(row, f)) for row in self.weights) for f in (start, end)
            )
        length = (
            Fraction(inner(start, start))
            if (part, self.scored.domain) == ("optimality", "ball")
            else None
        )
        return (
            "fails",
            False,
            Counterexample(start, end, before, after, rows, None if length == 1 else length),
        )

    def improvement(self) -> Improvement:
        claim = self._claims["improvement"]
        promise = self.promise("improvement", "no_rise")
        falls = dict(zip(self.scored.names, map(_fall, claim["worst_falls"]), strict=True))
        if claim["counts"] is None:
            return Improvement(*promise, falls, None, None, None, None)
        attained = zip(falls.items(), self._evidence["improvement"]["worst_falls"], strict=True)
        worst = {metric: self._pair(each["pair"]) for (metric, fall), each in attained if fall}
        pairs, violations = claim["counts"]["pairs"], claim["counts"]["violations"]
        return Improvement(
            *promise, falls, worst, pairs, violations, Fraction(violations, pairs or 1)
        )

    def optimality(self) -> Optimality:
        promise = self.promise("optimality", "no_dominance", "no_best")
        if (counts := self._claims["optimality"]["counts"]) is None:
            return Optimality(*promise, None, None, None)
        return Optimality(
            *promise, counts["pareto"], counts["best"], tuple(map(self._pair, counts["dominated"]))
        )
