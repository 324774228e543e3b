"""For someone who must defend a design: each score in words, and what it covers well and least."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from exactcone.documents.blocks import Block, Bullets, Heading, Paragraph
from exactcone.documents.notation import counted, name, percent, some
from exactcone.documents.outwards import at_most, percent_at_least, percent_at_most
from exactcone.results.design_fields import DesignFields
from exactcone.results.explaining import closest_scores

# So many scores are told one by one, and so many of the metrics that are covered least.
_MOST_SCORES, _LEAST_COVERED = 20, 3
# A score of which more than this share is filled in mostly tells which rows have a gap.
_MOSTLY_FILLED = Fraction(1, 2)


def coverage(design: DesignFields) -> list[Block]:
    if design.objective == "optimality" or not design.k:
        return []
    covered = _covered(design)
    if design.selected is not None and not any(covered):
        return []
    items = [_score_in_words(design, t, covered[t]) for t in range(design.k)[:_MOST_SCORES]]
    if design.k > _MOST_SCORES:
        items.append(f"The list above has {counted(design.k - _MOST_SCORES, 'more score')}.")
    return [Heading("What each score covers", "coverage"), Bullets(items), *_least(design)]


def _covered(design: DesignFields) -> list[list[str]]:
    """For each score, the metrics outside it that rest on it."""
    if design.explain is None and design.multipliers is not None:
        rests_on = [[t for t, b in enumerate(row) if b] for row in design.multipliers]
    else:
        closest = closest_scores(design)
        rests_on = [[t for share, t in closest[m][:1] if share] for m in design.metrics]
    return [
        [
            m
            for m, weight, on in zip(design.metrics, row, rests_on, strict=True)
            if t in on and not weight
        ]
        for t, row in enumerate(design.weights)
    ]


def _score_in_words(design: DesignFields, t: int, covered: Sequence[str]) -> str:
    terms = [(m, w) for m, w in zip(design.metrics, design.weights[t], strict=True) if w]
    added, taken = ([name(m) for m, w in terms if w * side > 0] for side in (1, -1))
    if len(terms) == 1:
        what = f"is {added[0]}" if added else f"rises as {taken[0]} goes down"
    else:
        parts = [
            f"{verb} {some(x, 8)}" for verb, x in (("adds up", added), ("subtracts", taken)) if x
        ]
        what = ", and ".join(parts) or "is always 0"
    words = f"{name(design.score_names[t])} {what}."
    if not covered:
        return words
    listed = some(list(map(name, covered)), 6)
    if design.explain is None and design.multipliers is not None:
        return f"{words} It also helps to keep {listed} from falling."
    return f"{words} It is also the closest score to {listed}."


def _least(design: DesignFields) -> list[Block]:
    if design.explained:
        order = sorted((share, m) for m, share in design.explained.items() if share < 1)
        worst = [f"{name(m)} ({percent_at_least(share)})" for share, m in order]
        opening = "Covered least, with the share that is explained"
    elif design.max_drop and design._scored.ranges:
        falls, shares = design.max_drop, design._scored.relative(design.max_drop)
        metrics = sorted((m for m in shares if shares[m]), key=lambda m: -shares[m])
        worst = [
            f"{name(m)} ({at_most(falls[m])}, or {percent_at_most(shares[m])} of its range)"
            for m in metrics
        ]
        opening = "Covered least, with the most that it can fall"
    else:
        return []
    return (
        [Paragraph(f"{opening}: {some(worst[:_LEAST_COVERED], _LEAST_COVERED)}.")] if worst else []
    )


def filled_shares(design: DesignFields) -> list[Fraction]:
    """For each score, the share of the values that it is made of which are filled in."""
    lacking, height = design._scored.gap_counts, len(design._scored.points)
    used = ([n for n, w in zip(lacking, row, strict=True) if w] for row in design.weights)
    return [Fraction(sum(each), height * len(each) or 1) for each in used]


def gaps(design: DesignFields) -> list[Block]:
    """How much of each score is filled in, and what that rewards."""
    shares = filled_shares(design) if design.fills else []
    if not any(shares):
        return []
    named = sorted(zip(shares, map(name, design.score_names), strict=True), key=lambda x: -x[0])
    listed = some([f"{percent(share)} in {title}" for share, title in named if share], _MOST_SCORES)
    words = f"The share of the values that is filled in is {listed}."
    if mostly := [title for share, title in named if share > _MOSTLY_FILLED]:
        words += f" So for most rows, {some(mostly, 6)} can tell little."
    reward = (
        "Filling rewards a row for not reporting a value that is worse than the median, so the "
        "agency needs a rule against that. On the saved formulas, the command incentives counts "
        "the rows that would gain."
    )
    return [Heading("Gaps", "gaps"), Paragraph(f"{words} {reward}")]
