"""Whether a saved design keeps its promise on another table."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from exactcone.documents.blocks import Block, Headline, Paragraph, Section, Table
from exactcone.documents.notation import counted, name, some
from exactcone.documents.outwards import percent_at_least
from exactcone.documents.shortening import cut_note
from exactcone.results.claims.audited import Audited
from exactcone.results.claims.promises import MORE
from exactcone.results.design_promises import share_in_words
from exactcone.results.metrics import IMPROVEMENT, OPTIMALITY
from exactcone.results.parts import Part
from exactcone.results.result import fractions
from exactcone.results.verdicts import TONES

_BRIEF_METRICS = 12
_VACUOUS = " (but only because this never applies)"
_OPENINGS = {
    "holds": "The design keeps its promise on this table",
    "fails": "The design does not keep its promise on this table",
    "undecided": "It is undecided whether the design keeps its promise on this table",
}


@dataclass(frozen=True)
class Promised(Part):
    """What a saved design promised: its ``objective``, or to ``explain`` a share of each metric.

    ``short`` has the metrics that are explained less than that, or that fall too far.
    """

    objective: str
    explain: Fraction | None
    short: tuple[str, ...]


def read_promised(audited: Audited) -> Promised | None:
    """The claims must have been read."""
    if not (stated := audited.problem.get("promise")):
        return None
    if stated["explain"] is not None:
        short = (audited.scored.names[j] for j in audited.claims["explained"]["short"])
        ranked = sorted(short, key=audited.values["explained"].__getitem__)
        return Promised(stated["objective"], fractions([stated["explain"]])[0], tuple(ranked))
    improvement, allowed = audited.values["improvement"], audited.tolerance or {}
    falls = improvement.worst_falls if improvement else {}
    short = (metric for metric, fall in falls.items() if _exceeds(fall, allowed.get(metric, 0)))
    return Promised(stated["objective"], None, tuple(short))


def _exceeds(fall: object, allowed: Fraction | int) -> bool:
    """On a table's rows a fall is a fraction, and elsewhere it may be unbounded."""
    return not isinstance(fall, Fraction) or fall > allowed


def topics_hidden(promised: Promised, *, brief: bool) -> set[str]:
    """The sections of an audit that would distract from the promise, or seem to contradict it."""
    hidden = {"verdicts", "inevitable", "inversions", "no inversions"}
    if brief:
        hidden |= {"settled", "explained", "properties"}
    if promised.explain is not None:
        hidden |= {"example", "improvement", *(("shares", "notes") if brief else ())}
    return hidden


def tell(promised: Promised, verdict: str, audited: Audited) -> Iterator[Section]:
    if promised.explain is None:
        finding = _about_objective(promised, verdict, audited)
    else:
        finding = _about_share(promised, promised.explain, audited)
        title = "The share of each metric that the scores explain"
        yield Section("promised shares", title, _shares(promised, promised.explain, audited))
    tone = "open" if verdict == "holds" and _VACUOUS in finding else TONES[verdict]
    yield Section("promise", "", [Headline(f"{_OPENINGS[verdict]}: {finding}.", tone)])


def _about_objective(promised: Promised, verdict: str, audited: Audited) -> str:
    if promised.short:
        listed = some(list(map(name, promised.short)), 4)
        return f"{listed} can fall{audited.beyond} although no score falls"
    if verdict == "fails":
        return "something that is best by the scores is beaten in the metrics"
    meanings = {"improvement": IMPROVEMENT + audited.beyond, "optimality": OPTIMALITY}
    judged = {text: promise for key, text in meanings.items() if (promise := audited.values[key])}
    return ", and ".join(text + _VACUOUS * promise.vacuous for text, promise in judged.items())


def _about_share(promised: Promised, share: Fraction, audited: Audited) -> str:
    if not promised.short:
        return f"the scores explain at least {share_in_words(share)} of each metric"
    least = promised.short[0]
    words = (
        f"the scores explain less than the promised {share_in_words(share)} of "
        f"{len(promised.short):,} of the {counted(len(audited.scored.names), 'metric')}"
    )
    explained = percent_at_least(audited.values["explained"][least])
    return f"{words}, and least of {name(least)} ({explained})"


def _shares(promised: Promised, share: Fraction, audited: Audited) -> list[Block]:
    shares: dict[str, Fraction] = audited.values["explained"]
    rows = [
        [metric, percent_at_least(shares[metric]), "too little" * (metric in promised.short)]
        for metric in sorted(shares, key=shares.__getitem__)
    ]
    shown = rows[:_BRIEF_METRICS] if audited.brief else rows
    words = (
        f"The promise is {share_in_words(share)}. The scores are those that were saved, and each "
        "share is the most that they explain on these rows, rounded down."
    )
    width = 3 if promised.short else 2
    header, numeric = ["metric", "explained", "remark"][:width], [False, True, False][:width]
    table = Table(header, [row[:width] for row in shown], numeric)
    cut = [] if shown == rows else [cut_note(len(shown), len(rows), MORE)]
    return [table, *cut, Paragraph(words)]
