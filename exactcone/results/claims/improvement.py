"""Improvement, and how far each metric can fall while no score falls."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import inf, sqrt
from typing import TYPE_CHECKING, Any

from exactcone.documents.blocks import (
    Block,
    Headline,
    Paragraph,
    Section,
    Table,
)
from exactcone.documents.notation import amount, counted, name, percent
from exactcone.documents.shortening import cut_note
from exactcone.exact.numbers import show, square_root
from exactcone.results.claims.audited import Audited
from exactcone.results.claims.comparable import SHARES
from exactcone.results.claims.promises import (
    MORE,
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
from exactcone.results.metrics import IMPROVEMENT, tolerance_text
from exactcone.results.result import fractions
from exactcone.results.tables import Listing, Tabular

if TYPE_CHECKING:
    from exactcone.scores.claims.improvement import ImprovementClaim, ImprovementEvidence


_BRIEF_METRICS = 12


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
class Improvement(Promise, Tabular):
    """With each metric's largest fall while no score falls, and on a table the counts.

    ``falls`` has for each metric the pairs in which no score falls and that metric does.
    """

    worst_falls: dict[str, Fall]
    worst_pairs: dict[str, Pair] | None
    pairs: int | None
    violations: int | None
    share: Fraction | None
    falls: dict[str, int] | None = None

    def _listing(self) -> Listing:
        return Listing.of_columns("metric", self._by_metric())

    def _by_metric(self) -> dict[str, dict[str, Any] | None]:
        pairs = self.worst_pairs
        return {
            "worst_falls": self.worst_falls,
            "falls": self.falls,
            "from_name": None if pairs is None else {m: p.from_name for m, p in pairs.items()},
            "to_name": None if pairs is None else {m: p.to_name for m, p in pairs.items()},
        }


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
    each = claim["counts"].get("falls")
    by_metric = None if each is None else dict(zip(scored.names, each, strict=True))
    share = Fraction(violations, pairs or 1)
    return Improvement(*promise, falls, worst, pairs, violations, share, by_metric)


def tell(improvement: Improvement, audited: Audited) -> Iterator[Section]:
    meaning, inevitable = IMPROVEMENT + audited.beyond, None
    if example := improvement.counterexample:
        meaning = f"a metric can fall{audited.beyond} although no score falls"
        inevitable = _inevitable(improvement, example, audited)
        ties = [] if inevitable else _by_tie(audited)
        yield Section("notes", "", list(map(Paragraph, ties)))
        story, table = _story(example, audited)
        # A counterexample that any score would have says little about this one.
        kind = audited.scored.kind
        if audited.brief and kind.compares_rows and (inevitable or ties or kind.one_way):
            yield Section("example", "", [story])
        else:
            yield Section("improvement", "Where improvement fails", [story, *table])
    elif improvement.verdict == "undecided":
        meaning = f"no metric is seen to fall{audited.beyond} unless a score does, "
        meaning += "but a gap may hide one that does"
    if inevitable:
        yield Section("inevitable", "", [Headline(inevitable, "open")])
    else:
        yield headline("Improvement", improvement, meaning)
    if found := [*_counts(improvement, audited), *_falls(improvement, audited)]:
        title = "How far a metric can fall while no score falls"
        yield Section("shares", SHARES if improvement.pairs is not None else title, found)


def _inevitable(improvement: Improvement, example: Counterexample, audited: Audited) -> str | None:
    """One score does not fall in one of the two directions between two points."""
    scored, allowed = audited.scored, audited.tolerance or {}
    if len(audited.titles) != 1 or scored.kind.one_way:
        return None
    points = [(example.from_, example.to)] + [
        (scored.point(scored.points[pair.from_row]), scored.point(scored.points[pair.to_row]))
        for pair in (improvement.worst_pairs or {}).values()
    ]
    apart = any(
        all(any(sign * x > allowed.get(m, 0) for m, x in gain.items()) for sign in (1, -1))
        for gain in (gains(start, end, scored) for start, end in points)
    )
    if not (apart or (not any(allowed.values()) and _incomparable(audited))):
        return None
    return (
        "Improvement fails, and was bound to fail: here no single score can keep every metric from "
        f"falling{audited.beyond}."
    )


def _incomparable(audited: Audited) -> int | None:
    compared, comparable = audited.values["compared"], audited.values["comparable"]
    return None if comparable is None else int(compared // 2 - comparable)


def _by_tie(audited: Audited) -> list[str]:
    """If all rows are comparable, a monotone score allows a fall only where it stays level."""
    if _incomparable(audited) == 0 and audited.values["monotone"].verdict == "holds":
        return ["Improvement fails only through ties: a worse row has the same score as a better."]
    return []


def _story(example: Counterexample, audited: Audited) -> tuple[Paragraph, list[Block]]:
    gain, allowed = gains(example.from_, example.to, audited.scored), audited.tolerance or {}
    metric = min((m for m in gain if gain[m] < -allowed.get(m, 0)), key=gain.__getitem__)
    start, end = ends(example)
    verb = "worsens" if metric in audited.scored.lower else "falls"
    fall = f"{name(metric)} {verb} by {audited.amount(-gain[metric])}"
    tie = " The two tie in the scores." if example.from_scores == example.to_scores else ""
    story = Paragraph(f"From {start} to {end} no score falls, but {fall}.{tie}")
    return story, side_by_side(example, audited, metric)


def _fall_text(fall: Fall, audited: Audited) -> str:
    if isinstance(fall, Fraction):
        return audited.amount(fall)
    return f"sqrt({amount(fall.square)})" if isinstance(fall, SquareRoot) else str(fall)


def _counts(improvement: Improvement, audited: Audited) -> list[Block]:
    if improvement.pairs is None:
        return []
    pairs, compared = counted(improvement.pairs, audited.pair), audited.values["compared"]
    if compared is not None:
        pairs = f"{improvement.pairs:,} of the {counted(compared, audited.pair)}"
    pairs += "" if audited.scored.kind.one_way else " of rows"
    falls = "is seen to fall" if audited.scored.incomplete else "falls"
    share = f" ({percent(improvement.share or 0)})" if improvement.violations else ""
    words = f"A metric {falls}{audited.beyond} in {improvement.violations:,} of them{share}."
    return [Paragraph(f"No score falls in {pairs}. {words}")]


def _falls(improvement: Improvement, audited: Audited) -> list[Block]:
    """A line for each metric, with the columns that apply."""
    if all(fall == 0 for fall in improvement.worst_falls.values()):
        return []
    metrics, columns = list(improvement.worst_falls), dict[str, list[str]]()
    if counts := improvement.falls:
        metrics.sort(key=lambda m: -counts[m])
        columns["falls in"] = [f"{counts[m]:,}" for m in metrics]
        columns["share"] = [percent(Fraction(counts[m], improvement.pairs or 1)) for m in metrics]
    worst = "worst fall seen" if audited.scored.incomplete else "worst fall"
    columns[worst] = [_fall_text(improvement.worst_falls[m], audited) for m in metrics]
    if audited.tolerance:
        columns["tolerance"] = [tolerance_text(audited.tolerance[m]) for m in metrics]
    if explained := audited.values["explained"]:
        columns["explained"] = [percent(explained[m]) for m in metrics]
    numeric = [False, *[True] * len(columns)]
    if improvement.worst_pairs is not None and not audited.brief:
        pairs = [improvement.worst_pairs.get(m) for m in metrics]
        columns["from"] = [pair.from_name if pair else "" for pair in pairs]
        columns["to"] = [pair.to_name if pair else "" for pair in pairs]
        numeric += [False, False]
    rows = list(zip(metrics, *columns.values(), strict=True))
    if audited.brief and counts and len(rows) > _BRIEF_METRICS:
        shown = _BRIEF_METRICS // 2
        return [
            Table(["metric", *columns], rows[:shown], numeric),
            cut_note(shown, len(rows), MORE),
        ]
    return [Table(["metric", *columns], rows, numeric)]
