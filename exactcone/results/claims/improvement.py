"""Improvement, and how far each metric can fall while no score falls."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import inf, sqrt
from typing import TYPE_CHECKING, Any

from exactcone.documents.blocks import (
    Block,
    Paragraph,
    Section,
    Table,
)
from exactcone.documents.notation import amount, counted, name, percent
from exactcone.exact.numbers import show, square_root
from exactcone.results.claims.audited import Audited
from exactcone.results.claims.promises import (
    Counterexample,
    Pair,
    Promise,
    ends,
    gains,
    headline,
    read_pair,
    read_promise,
    side_by_side,
)
from exactcone.results.metrics import IMPROVEMENT
from exactcone.results.result import fractions

if TYPE_CHECKING:
    from exactcone.scores.claims.improvement import ImprovementClaim, ImprovementEvidence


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
class Improvement(Promise):
    """With each metric's largest fall while no score falls, and on ``finite`` the counts."""

    worst_falls: dict[str, Fall]
    worst_pairs: dict[str, Pair] | None
    pairs: int | None
    violations: int | None
    share: Fraction | None


def _fall(claim: Any) -> Fall:
    if claim == "unbounded":
        return Unbounded()
    if isinstance(claim, str):
        return fractions([claim])[0]
    (square,) = fractions([claim["sqrt"]])
    root = square_root(square)
    return SquareRoot(square) if root is None else root


def read_claim(
    claim: ImprovementClaim, evidence: ImprovementEvidence, audited: Audited
) -> Improvement:
    scored = audited.scored
    promise = read_promise(claim, evidence["pair"], audited, "no_rise")
    falls = dict(zip(scored.names, map(_fall, claim["worst_falls"]), strict=True))
    if claim["counts"] is None:
        return Improvement(*promise, falls, None, None, None, None)
    attained = zip(falls.items(), evidence["worst_falls"], strict=True)
    worst = {metric: read_pair(each["pair"], scored) for (metric, fall), each in attained if fall}
    pairs, violations = claim["counts"]["pairs"], claim["counts"]["violations"]
    return Improvement(*promise, falls, worst, pairs, violations, Fraction(violations, pairs or 1))


def tell(improvement: Improvement, audited: Audited) -> Iterator[Section]:
    if example := improvement.counterexample:
        meaning = f"a metric can fall{audited.beyond} although no score falls"
        yield Section("improvement", "Where improvement fails", _story(example, audited))
    else:
        meaning = IMPROVEMENT + audited.beyond
    yield headline("Improvement", improvement, meaning)
    if found := _falls(improvement, audited):
        yield Section("falls", "How far a metric can fall while no score falls", found)


def _story(example: Counterexample, audited: Audited) -> list[Block]:
    gain, allowed = gains(example, audited.scored), audited.tolerance or {}
    metric = min((m for m in gain if gain[m] < -allowed.get(m, 0)), key=gain.__getitem__)
    start, end = ends(example)
    verb = "worsens" if metric in audited.scored.lower else "falls"
    fall = f"{name(metric)} {verb} by {amount(-gain[metric])}"
    story = f"From {start} to {end} no score falls, but {fall}."
    return [Paragraph(story), *side_by_side(example, audited, metric)]


def fall_text(fall: Fall) -> str:
    if isinstance(fall, Fraction):
        return amount(fall)
    return f"sqrt({amount(fall.square)})" if isinstance(fall, SquareRoot) else str(fall)


def _falls(improvement: Improvement, audited: Audited) -> list[Block]:
    found: list[Block] = []
    if improvement.pairs is not None:
        count = f"No score falls in {counted(improvement.pairs, 'ordered pair')} of rows"
        share = f" ({percent(improvement.share or 0)})" if improvement.violations else ""
        found.append(
            Paragraph(
                f"{count}. A metric falls{audited.beyond} in {improvement.violations:,} of "
                f"them{share}."
            )
        )
    if any(fall != 0 for fall in improvement.worst_falls.values()):
        header, rows = (
            ["metric", "worst fall"],
            [[m, fall_text(f)] for m, f in improvement.worst_falls.items()],
        )
        if audited.tolerance:
            header.append("tolerance")
            rows = [[*row, amount(audited.tolerance[row[0]])] for row in rows]
        numeric = [False, *[True] * (len(header) - 1)]
        if improvement.worst_pairs is not None:
            header, numeric = [*header, "from", "to"], [*numeric, False, False]
            pairs = (improvement.worst_pairs.get(row[0]) for row in rows)
            rows = [
                [*row, *((p.from_name, p.to_name) if p else ("", ""))]
                for row, p in zip(rows, pairs, strict=True)
            ]
        found.append(Table(header, rows, numeric))
    return found
