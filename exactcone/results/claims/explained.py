"""The share of each metric that an audited score explains, and the metrics that it misses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from exactcone.documents.blocks import Block, Paragraph, Section, Table
from exactcone.documents.notation import name, percent, some
from exactcone.documents.shortening import clipped, cut_note
from exactcone.results.claims.audited import Audited
from exactcone.results.claims.comparable import SHARES
from exactcone.results.claims.promises import MORE
from exactcone.results.result import fractions

if TYPE_CHECKING:
    from exactcone.scores.claims.explained import ExplainedClaim

# Shares are claimed in millionths, rounded down, so one that is below this truly is.
_LITTLE = Fraction(5, 100)
_BRIEF_METRICS = 6


def read_claim(claim: ExplainedClaim, evidence: Any, audited: Audited) -> dict[str, Fraction]:
    return dict(zip(audited.scored.names, fractions(claim["shares"]), strict=True))


def tell(shares: dict[str, Fraction], audited: Audited) -> Iterator[Section]:
    if not audited.values["compared"] or not audited.titles:
        return
    improvement, one = audited.values["improvement"], len(audited.titles) == 1
    listed = improvement and any(fall != 0 for fall in improvement.worst_falls.values())
    if audited.brief and not listed and min(shares.values()) == 1:
        return
    meaning = (
        "“Explained” is the share of a metric's variation between rows that goes up and down with "
        + ("the score." if one else "the scores.")
    )
    if not audited.brief:
        meaning += (
            " Add up the squares of the metric's falls from row to row: if 80% is explained, then "
            "at most 20% of that sum comes from pairs in which no score falls."
        )
    words = Paragraph(" ".join([meaning, *_least_explained(shares, audited)]))
    yield Section("explained", SHARES, [*([] if listed else _table(shares, audited)), words])


def _table(shares: dict[str, Fraction], audited: Audited) -> list[Block]:
    rows = [[m, percent(shares[m])] for m in sorted(shares, key=shares.__getitem__)]
    shown = _BRIEF_METRICS if audited.brief and len(rows) > 2 * _BRIEF_METRICS else len(rows)
    table = Table(["metric", "explained"], rows[:shown], [False, True])
    return [table, cut_note(shown, len(rows), MORE)] if shown < len(rows) else [table]


def _least_explained(shares: dict[str, Fraction], audited: Audited) -> Iterator[str]:
    claim: ExplainedClaim = audited.claims["explained"]
    opposed = dict(zip(shares, fractions(claim["opposed"]), strict=True))
    against = sorted((m for m in shares if opposed[m] >= _LITTLE), key=lambda m: -opposed[m])
    unexplained = sorted(
        (m for m in shares if shares[m] < _LITTLE and m not in against), key=shares.__getitem__
    )
    subject = "The score" if len(audited.titles) == 1 else "Each score"

    def listed(metrics: Sequence[str]) -> str:
        if not audited.brief:
            return some(list(map(name, metrics)), 12)
        return some(
            [name(clipped(m, 60)) for m in metrics], 2 if max(map(len, metrics)) < 25 else 1
        )

    if against:
        verb = "tends" if len(against) == 1 else "tend"
        yield (
            f"{subject} works against {listed(against)}, which {verb} to be worse where the score "
            "is higher."
        )
    little = f"less than {float(_LITTLE):.0%}"
    if unexplained and len(audited.titles) == 1:
        each = "it" if len(unexplained) == 1 else "each"
        yield (
            f"The score says little about {listed(unexplained)}: {little} of {each} is explained. "
            "That can happen under any weights, since a share also depends on the other metrics."
        )
    elif unexplained:
        # One of several scores may yet work against such a metric.
        each = "" if len(unexplained) == 1 else "each of "
        yield f"The scores explain {little} of {each}{listed(unexplained)}."
