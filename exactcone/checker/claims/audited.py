"""What every claim of an audit is about."""

from fractions import Fraction
from typing import Any, NamedTuple

from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import Rationals, require
from exactcone.checker.scores.domain import Domain, Move, SharedFrame
from exactcone.checker.scores.score import Score
from exactcone.checker.scores.words import between


class Audited(NamedTuple):
    """``columns`` names a published score. ``proven`` has the claims verified so far, by key.

    ``index`` is that part of the problem, not yet read. ``share`` is what a design promised.
    """

    score: Score
    columns: list[str]
    tolerance: Rationals | None
    frame: SharedFrame
    proven: dict[str, Any]
    index: Any = None
    share: Fraction | int | None = None


def counterexample(claim: Any, move: Move, domain: Domain) -> str:
    """The claimed points, in words, once they are seen to be the proven ones."""
    proven = map(domain.table.generator, move.rows) if move.rows else (move.start, move.end)
    for t, (point, values) in enumerate(zip(read.fields(claim, "from", "to"), proven, strict=True)):
        gaps = [bool(move.rows) and move.rows[t] in each for each in domain.gaps]
        require([x is None for x in read.items(point)] == gaps, "a point has other gaps")
        claimed = domain.oriented(["0" if x is None else x for x in point])
        present = [0 if gap else x for x, gap in zip(values, gaps, strict=True)]
        require(claimed == present, "the claimed counterexample is not the proven one")
    return between(move, domain)
