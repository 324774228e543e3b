"""The extreme rays of a pointed cone, by Clarkson's output-sensitive method."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exactcone.exact.matrices import coordinates, product
from exactcone.exact.programs import Inside, Outside, Program
from exactcone.exact.run import Run
from exactcone.exact.vectors import Coefficients, Row, coprime, negated, unit


class Rays(NamedTuple):
    """The extreme rows, each with a functional negative on it alone; and the others from them."""

    separators: dict[int, Row]
    combinations: dict[int, Coefficients]


def extreme_rays(rows: Sequence[Row], interior: Row, run: Run) -> Rays:
    """The rows are primitive, distinct and of full rank, and ``interior`` is positive on all."""
    width = len(interior)
    if len(rows) == width:
        inverse, _ = coordinates(rows, [unit(j, width) for j in range(width)])
        duals = (coprime(negated(column)) for column in zip(*inverse, strict=True))
        return Rays(dict(enumerate(duals)), {})
    kept: list[int] = []
    guesses: dict[int, Row | None] = {}
    bases: dict[int, list[int]] = {}
    if run.proposes(len(rows) * width):
        from exactcone.exact.proposals import frame

        proposal = frame.frame(rows, interior, run)
        guesses = dict(zip(proposal.kept, proposal.separators, strict=False))
        kept, bases = sorted(i for i in guesses if 0 <= i < len(rows)), proposal.bases

    combinations = _cover(rows, kept, bases, interior, run)
    separators = _isolate(rows, kept, guesses, width, run)
    if dropped := set(kept) - separators.keys():
        stale = [i for i, weights in combinations.items() if not dropped.isdisjoint(weights)]
        stale += sorted(dropped)
        kept = list(separators)
        answers = Program([rows[i] for i in kept], width, run).combinations(
            [rows[i] for i in stale]
        )
        combinations.update(zip(stale, (_renamed(a, kept) for a in answers), strict=True))
    return Rays(separators, combinations)


def _renamed(answer: Inside, kept: list[int]) -> Coefficients:
    return {kept[t]: weight for t, weight in answer.weights.items()}


def _cover(
    rows: Sequence[Row], kept: list[int], bases: dict[int, list[int]], interior: Row, run: Run
) -> dict[int, Coefficients]:
    """Extend ``kept`` until it generates every row, and return the other rows' combinations."""
    width = len(interior)
    combinations: dict[int, Coefficients] = {}
    pending = sorted(set(range(len(rows))) - set(kept))
    batch = len(pending) if bases else 1
    program = None
    while pending:
        if program is None:
            program = Program([rows[i] for i in kept], width, run)
            position = {i: t for t, i in enumerate(kept)}
        tested, pending = pending[:batch], pending[batch:]
        hints = [[position.get(j, -1) for j in bases[i]] if i in bases else None for i in tested]
        strays = {}
        for i, answer in zip(
            tested, program.decide([rows[i] for i in tested], hints=hints), strict=True
        ):
            if isinstance(answer, Inside):
                combinations[i] = _renamed(answer, kept)
            else:
                strays[i] = answer.separator
        batch *= 2
        if strays:
            pending = [*strays, *pending]
            vectors = [rows[i] for i in pending]
            found = {pending[_deepest(vectors, y, interior)] for y in set(strays.values())}
            kept += sorted(found)
            pending = [i for i in pending if i not in found]
            batch, program = len(strays), None
        run.report("extreme rays", len(rows) - len(pending), len(rows))
    kept.sort()
    return combinations


def _deepest(rows: Sequence[Row], separator: Row, interior: Row) -> int:
    """The row that is cut off most; among ties the lexicographically least, which is extreme."""
    values, heights = product([separator, interior], rows, len(interior))
    depths = {t: Fraction(v, heights[t]) for t, v in enumerate(values) if v < 0}
    deepest = min(depths.values())
    tied = (t for t, depth in depths.items() if depth == deepest)
    return min(tied, key=lambda t: [Fraction(x, heights[t]) for x in rows[t]])


def _isolate(
    rows: Sequence[Row], kept: list[int], guesses: dict[int, Row | None], width: int, run: Run
) -> dict[int, Row]:
    """A separator for each kept row that the other kept rows do not generate."""
    vectors = [rows[i] for i in kept]
    separators: dict[int, Row] = {}
    if guesses and kept:
        from exactcone.exact.signs import isolating

        confirmed = isolating([guesses.get(i) for i in kept], vectors)
        separators = {
            i: y for i, ok in zip(kept, confirmed, strict=True) if ok and (y := guesses[i])
        }
    if hard := [t for t, i in enumerate(kept) if i not in separators]:
        answers = Program(vectors, width, run).decide([vectors[t] for t in hard], without=hard)
        for t, answer in zip(hard, answers, strict=True):
            if isinstance(answer, Outside):
                separators[kept[t]] = answer.separator
    return dict(sorted(separators.items()))
