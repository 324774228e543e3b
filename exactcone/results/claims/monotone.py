"""Monotonicity, and its inversions: the pairs in which no metric falls and a score does."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from exactcone.documents.blocks import Block, Bullets, Headline, Paragraph, Section, Table
from exactcone.documents.notation import counted, percent
from exactcone.documents.shortening import cut_note
from exactcone.results.claims.audited import Audited
from exactcone.results.claims.promises import (
    MORE,
    Pair,
    Promise,
    ends,
    gains,
    headline,
    read_promise,
    side_by_side,
)
from exactcone.results.result import fractions

if TYPE_CHECKING:
    from exactcone.scores.claims.monotone import MonotoneClaim
    from exactcone.scores.shapes import PairShape

_BRIEF_PAIRS = 5
_MEANINGS = {
    "holds": "if no metric falls, no score falls",
    "fails": "a score can fall although no metric falls",
    "undecided": "gaps leave it open whether a score can fall although no metric falls",
}


@dataclass(frozen=True)
class Inversion(Pair):
    """The ``score`` with the largest ``fall``, and how many metrics the two rows share.

    ``by_rounding`` says that the rounding of the table's columns can explain it.
    """

    score: str
    fall: Fraction
    from_score: Fraction
    to_score: Fraction
    shared: int

    _printed = ("from_name", "to_name", "score", "from_score", "to_score", "fall")
    by_rounding: bool = False


@dataclass(frozen=True)
class Monotonicity(Promise):
    """On a table, how many ``inversions`` there are, and the ``worst``.

    With gaps, their rows share at least ``min_shared`` metrics, and ``apparent`` have a gap.
    If a few rows are in most of them, ``involved`` has their names, and ``involving`` that count.
    """

    inversions: int | None = None
    worst: tuple[Inversion, ...] | None = None
    apparent: int | None = None
    min_shared: int | None = None
    involved: tuple[str, ...] = ()
    involving: int = 0


def read_claim(claim: MonotoneClaim, evidence: Any, audited: Audited) -> Monotonicity:
    pair = evidence if claim["counterexample"] else None
    promise = read_promise(claim, pair, audited, "no_dominance")
    if (found := claim.get("inversions")) is None:
        return Monotonicity(*promise)
    worst = tuple(_inversion(each, audited) for each in found["worst"])
    apparent = None if found["min_shared"] is None else found["count"] - found["complete"]
    few = found.get("involved") or {"rows": [], "count": 0}
    names = tuple(map(audited.scored.label, few["rows"]))
    least = found["min_shared"]
    return Monotonicity(*promise, found["count"], worst, apparent, least, names, few["count"])


def _inversion(pair: PairShape, audited: Audited) -> Inversion:
    scored, i, t = audited.scored, pair["from"], pair["to"]
    start, end = scored.point(scored.points[i]), scored.point(scored.points[t])
    scores = zip(audited.titles, audited.scores(start, i), audited.scores(end, t), strict=True)
    title, a, b = max(scores, key=lambda each: each[1] - each[2])
    gain = gains(start, end, scored)
    by_rounding = _is_by_rounding((i, t), gain, a - b, audited)
    labels = scored.label(i), scored.label(t)
    return Inversion(i, t, *labels, title, a - b, a, b, len(gain), by_rounding)


def _is_by_rounding(
    rows: tuple[int, int], gain: dict[str, Fraction], fall: Fraction, audited: Audited
) -> bool:
    """Before it was rounded, a metric in which the two rows tie may have been lower in the second.

    That explains a fall of one step of the score, and any fall between two rows that both follow a
    weighted sum in which no metric counts against a row.
    """
    claim, scored = audited.claims.get("formula"), audited.scored
    if claim is None or len(gain) < len(scored.names):
        return False
    own, *halves = fractions(claim["half_units"])
    if not any(half and gain[m] < 2 * half for m, half in zip(scored.names, halves, strict=True)):
        return False
    whole = claim["whole"]
    is_listed = len(whole["misfits"]) == whole["count"] and (whole["fits"] or whole["count"])
    follow = is_listed and set(rows).isdisjoint(whole["misfits"])
    is_rising = min(scored.oriented(fractions(whole["weights"]))) >= 0
    return fall <= 2 * own or bool(follow and is_rising)


def tell(monotonicity: Monotonicity, audited: Audited) -> Iterator[Section]:
    counted_here = monotonicity.inversions is not None
    if counted_here:
        topic = "inversions" if monotonicity.inversions else "no inversions"
        yield Section(topic, "Inversions", _inversions(monotonicity, audited))
    if counted_here and audited.brief:
        return
    if example := monotonicity.counterexample:
        start, end = ends(example)
        story = Paragraph(f"From {start} to {end} no metric gets worse, but a score falls.")
        blocks = [story, *side_by_side(example, audited)]
        yield Section("monotonicity", "Where monotonicity fails", blocks)
    yield Section("properties", "Other properties", [Bullets([_sentence(monotonicity.verdict)])])


def verdict_of(monotonicity: Monotonicity) -> Section:
    """For an audit whose exit status depends on it."""
    return headline("Monotonicity", monotonicity, _MEANINGS[monotonicity.verdict])


def _sentence(verdict: str) -> str:
    state = "is undecided" if verdict == "undecided" else verdict
    return f"Monotonicity {state}: {_MEANINGS[verdict]}."


def _inversions(found: Monotonicity, audited: Audited) -> list[Block]:
    count, worst, least = found.inversions or 0, found.worst or (), found.min_shared
    moves = audited.scored.kind.one_way
    is_reversed = any(audited.score_name(title).lower_is_better for title in audited.titles)
    lower = "worse" if is_reversed else "lower"
    metrics = "every metric" if least is None else "every metric that both have"
    other = "another of its group" if audited.scored.problem.get("groups") else "another"
    known = "any metric" if least is None else "any metric known for both periods"
    if not count:
        words = (
            f"no entity loses score in a move in which it gets no worse in {known}"
            if moves
            else f"a row that is at least as good as {other} in {metrics} never scores {lower}"
        )
        if found.verdict == "holds":
            return [Headline(f"No inversions: {words}.", "good")]
        among = (
            f", among pairs that share at least {counted(least or 0, 'metric')}" if least else ""
        )
        return [Headline(f"No inversions are seen: {words}{among}.", "open")]
    words = (
        f"an entity loses score although it gets no worse in {known}"
        if moves
        else f"a row scores {lower} than {other} although it is at least as good in {metrics}"
    )
    noun = "apparent inversion" if found.apparent == count else "inversion"
    first = worst[0]
    below = "worse than" if audited.score_name(first.score).lower_is_better else "below"
    words += (
        f". At worst, {first.to_name} is {audited.amount(first.fall)} {below} {first.from_name}."
    )
    rounded = sum(each.by_rounding for each in worst)
    if rounded == len(worst):
        which = "it" if count == 1 else "each" if count == rounded else f"the {rounded} largest"
        words += f" Rounding explains {which}."
    is_sure = found.counterexample and rounded < len(worst)
    blocks: list[Block] = [
        Headline(f"{counted(count, noun)}: {words}", "bad" if is_sure else "open")
    ]
    if names := found.involved:
        share = "All" if found.involving == count else f"{found.involving:,}"
        rows = names[0] if len(names) == 1 else f"{', '.join(names[:-1])} or {names[-1]}"
        those = "that row" if len(names) == 1 else "those rows"
        blocks.append(Paragraph(f"{share} of them involve {rows}, so look at {those} first."))
    if rounded:
        blocks.append(
            Paragraph(
                "Two rows that tie in a metric as it is published may have differed before it was "
                "rounded, and that can put their scores in either order."
            )
        )
    if found.counterexample and audited.brief:
        blocks.append(Paragraph(_sentence("fails")))
    if found.apparent:
        which = "" if found.apparent == count else f"Of these, {found.apparent:,} are apparent. "
        blocks.append(
            Paragraph(
                f"{which}In an apparent inversion the rows share at least "
                f"{counted(least or 0, 'metric')}, but a missing value may explain the scores."
            )
        )
    elif len(audited.titles) == 1 and (comparable := audited.values["comparable"]):
        blocks.append(
            Paragraph(
                f"Of the {counted(comparable, 'pair')} in which one row is at least as good in "
                f"every metric, that is {percent(Fraction(count, comparable))}."
            )
        )
    shown = worst[:_BRIEF_PAIRS] if audited.brief else worst
    blocks.append(_table(shown, audited))
    if len(shown) < count:
        where = MORE if count == len(worst) else f"The certificate names the worst {len(worst)}"
        blocks.append(cut_note(len(shown), count, where))
    return blocks


def _table(worst: tuple[Inversion, ...], audited: Audited) -> Table:
    header = ["from", "score", "to (no worse)", "score", "fall"]
    rows = [
        [
            p.from_name,
            audited.amount(audited.score_name(p.score).sign * p.from_score),
            p.to_name,
            audited.amount(audited.score_name(p.score).sign * p.to_score),
            audited.amount(p.fall),
        ]
        for p in worst
    ]
    numeric = [False, True, False, True, True]
    if len(audited.titles) > 1:
        header, numeric = [*header, "in"], [*numeric, False]
        columns = (audited.score_name(p.score).column for p in worst)
        rows = [[*row, column] for row, column in zip(rows, columns, strict=True)]
    if audited.scored.incomplete:
        header, numeric = [*header, "shared"], [*numeric, True]
        rows = [[*row, str(p.shared)] for row, p in zip(rows, worst, strict=True)]
    if any(p.by_rounding for p in worst):
        header, numeric = [*header, "cause"], [*numeric, False]
        rows = [
            [*row, "rounding" if p.by_rounding else ""] for row, p in zip(rows, worst, strict=True)
        ]
    return Table(header, rows, numeric)
