"""What improvement, optimality and monotonicity share: a verdict, and a counterexample."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

from exactcone.documents.blocks import (
    Block,
    Headline,
    Section,
    Table,
)
from exactcone.documents.notation import amount
from exactcone.documents.shortening import cut_note
from exactcone.results.claims.audited import Audited
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.parts import Part
from exactcone.results.result import Fractions
from exactcone.results.verdicts import TONES
from exactcone.scores.shapes import PairShape, VerdictClaim

MORE = "The rest is in the report's details, and --full prints it"
_BRIEF_LINES = 7


@dataclass(frozen=True)
class Pair(Part):
    """Two rows of the table, by index among the rows used and by name."""

    from_row: int
    to_row: int
    from_name: str
    to_name: str

    _printed: ClassVar[tuple[str, ...]] = ("from_name", "to_name")


@dataclass(frozen=True)
class Counterexample(Part):
    """Two points, as the metrics' and the scores' values; on a table also their ``rows``.

    A gap is None. Where optimality fails on the ball at an irrational point, ``length_squared``
    is set, and the points are these vectors divided by its square root.
    """

    from_: tuple[Fraction | None, ...]
    to: tuple[Fraction | None, ...]
    from_scores: Fractions
    to_scores: Fractions
    rows: Pair | None
    length_squared: Fraction | None

    _printed = ("rows", "from_", "to")


@dataclass(frozen=True)
class Promise(Part):
    """``holds``, ``fails`` or ``undecided``; ``vacuous`` if it holds because it never applies."""

    verdict: str
    vacuous: bool
    counterexample: Counterexample | None


def read_pair(pair: PairShape, scored: ScoredMetrics) -> Pair:
    start, end = pair["from"], pair["to"]
    return Pair(start, end, scored.label(start), scored.label(end))


def read_promise(
    claim: VerdictClaim, pair: PairShape | None, audited: Audited, *reasons: str
) -> tuple[str, bool, Counterexample | None]:
    """The fields of a ``Promise``. Any of the ``reasons`` makes it vacuous."""
    verdict, example = claim["verdict"], claim["counterexample"]
    if example is None:
        vacuous = verdict == "holds" and any(each in audited.claims["vacuous"] for each in reasons)
        return verdict, vacuous, None
    start, end = audited.scored.point(example["from"]), audited.scored.point(example["to"])
    rows = read_pair(pair, audited.scored) if pair and audited.scored.kind.compares_rows else None
    before = audited.scores(start, rows.from_row if rows else None)
    after = audited.scores(end, rows.to_row if rows else None)
    return verdict, False, Counterexample(start, end, before, after, rows, None)


def headline(title: str, promise: Promise, meaning: str) -> Section:
    state = "is undecided" if promise.verdict == "undecided" else promise.verdict
    state += ", but only vacuously" if promise.vacuous else ""
    tone = "open" if promise.vacuous else TONES[promise.verdict]
    return Section("verdicts", "", [Headline(f"{title} {state}: {meaning}.", tone)])


def gains(
    start: Sequence[Fraction | None], end: Sequence[Fraction | None], scored: ScoredMetrics
) -> dict[str, Fraction]:
    """How much better each metric gets, of those that both points have."""
    rows = zip(scored.names, scored.signs, start, end, strict=True)
    return {m: sign * (b - a) for m, sign, a, b in rows if a is not None and b is not None}


def ends(example: Counterexample) -> tuple[str, str]:
    rows = example.rows
    if rows is None:
        return "point A", "point B"
    if rows.from_name == rows.to_name:
        return (
            f"{rows.from_name} (no. {rows.from_row + 1})",
            f"{rows.to_name} (no. {rows.to_row + 1})",
        )
    return rows.from_name, rows.to_name


def side_by_side(
    example: Counterexample, audited: Audited, named: str | None = None
) -> list[Block]:
    """The scores and the metrics at both ends. In a long table, the ``named`` metric leads."""
    rows = []
    for title, a, b in zip(audited.titles, example.from_scores, example.to_scores, strict=True):
        column, sign = (score := audited.score_name(title)).column, score.sign
        values = amount(sign * a), amount(sign * b), _signed(sign * (b - a))
        remark = "worse" if score.lower_is_better else "falls"
        rows.append([f"{column} (score)", *values, remark if b < a else ""])
    gain = gains(example.from_, example.to, audited.scored)
    listed = [
        [metric, *("missing" if x is None else amount(x) for x in (a, b)), "", ""]
        if a is None or b is None
        else [metric, amount(a), amount(b), _signed(b - a), _remark(gain[metric])]
        for metric, a, b in zip(audited.scored.names, example.from_, example.to, strict=True)
    ]
    total = len(rows) + len(listed)
    cut = audited.brief and total > _BRIEF_LINES + 1
    if cut or len(listed) > 12:
        listed.sort(key=lambda row: (row[0] != named, row[-1] != "worse", not row[-1]))
    rows = (rows[:3] + listed)[:_BRIEF_LINES] if cut else rows + listed
    table = Table(["", *ends(example), "change", ""], rows, [False, True, True, True, False])
    return [table, cut_note(len(rows), total, MORE)] if cut else [table]


def _remark(gain: Fraction) -> str:
    return "worse" if gain < 0 else "better" if gain else ""


def _signed(x: Fraction) -> str:
    text = amount(x)
    return text if x <= 0 else f"≈+{text[1:]}" if text[0] == "≈" else f"+{text}"
