"""Promises that no selection under the constraints can keep."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from exactcone.documents.blocks import Block, Headline, Paragraph
from exactcone.documents.notation import amount, name
from exactcone.results.design_promises import KINDS, share_in_words
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.parts import Part
from exactcone.results.result import UNLISTED, fractions
from exactcone.scores.shapes import ImpossibleClaim


@dataclass(frozen=True)
class Impossibility(Part):
    """A promise for which no design was found. It is proven that no selection can keep it.

    Attributes:
        objective: The promise that was asked for.
        restriction: The kind of score that was asked for.
        verdict: "fails" for a selection, and "undecided" for another kind.
        lost: A metric that all the allowed metrics together do not protect, unless the objective
            is optimality.
        tolerance: By metric, how far it was allowed to fall.
        explain: The share of every metric that was asked for.
    """

    objective: str
    restriction: str
    verdict: str
    lost: str | None
    tolerance: dict[str, Fraction] | None
    explain: Fraction | None
    _evidence: Any = field(compare=False, metadata=UNLISTED)

    @classmethod
    def of(cls, claim: ImpossibleClaim, evidence: Any, scored: ScoredMetrics) -> Impossibility:
        return cls(
            claim["objective"],
            claim["restriction"],
            "fails" if claim["restriction"] == "selection" else "undecided",
            None if claim["lost"] is None else scored.names[claim["lost"]],
            scored.by_metric(claim["tolerance"]),
            None if claim["explain"] is None else fractions([claim["explain"]])[0],
            evidence,
        )


def headline(found: Impossibility) -> Headline:
    lost = name(found.lost or "")
    if found.lost is None:
        does = "has optimality"
    elif found.explain is not None:
        does = f"explains {share_in_words(found.explain)} of {lost}"
    else:
        does = f"keeps {lost} from falling" + (" beyond its tolerance" if found.tolerance else "")
    proven = f"selection that obeys the constraints {does}"
    if found.verdict == "fails":
        return Headline(f"No design exists: no {proven}.", "bad")
    return Headline(f"Undecided: no {KINDS[found.restriction]} was found, and no {proven}.", "open")


def reason(found: Impossibility, scored: ScoredMetrics) -> list[Block]:
    if found.lost is None:
        words = (
            "By each such selection, something is best that is beaten in the metrics. "
            "Forbid or require fewer metrics."
        )
        return [Paragraph(words)]
    lost = name(found.lost)
    if found.explain is not None:
        why, measure = f"Even all the allowed metrics together explain less of {lost}.", ""
    else:
        why, measure = _fall_of(found, scored), " --measure fall"
    advice = f"Allow {lost} as a score"
    if scored.reading.rows:
        advice += f", or see with --tradeoff{measure or ' --measure share'} what the others achieve"
    return [Paragraph(f"{why} {advice}.")]


def _fall_of(found: Impossibility, scored: ScoredMetrics) -> str:
    assert found.lost is not None
    lost = name(found.lost)
    if not scored.kind.compares_rows:
        further = " by more than its tolerance" if found.tolerance else ""
        return f"On this domain, {lost} can fall{further} while none of the allowed metrics does."
    rows, j = (found._evidence["from"], found._evidence["to"]), scored.names.index(found.lost)
    before, after = (amount(fractions([scored.points[row][j]])[0]) for row in rows)
    start, end = map(scored.label, rows)
    return (
        f"From {start} to {end}, none of the allowed metrics falls, but {lost} goes from {before} "
        f"to {after}."
    )
