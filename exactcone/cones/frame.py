"""A cone's frame: its lineality space, and the extreme rays of the pointed remainder.

The rays are found by Clarkson's output-sensitive method.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from exactcone.cones.lineality import Lineality, dependency, distinct, find_lineality
from exactcone.exact.evidence import sparse, table
from exactcone.exact.matrices import coordinates, product, row_space
from exactcone.exact.numbers import show_all
from exactcone.exact.programs import Inside, Outside, Program
from exactcone.exact.run import Run
from exactcone.exact.shapes import FrameEvidence
from exactcone.exact.vectors import (
    Coefficients,
    Row,
    coprime,
    dot,
    negated,
    padded,
    restricted,
    unit,
)


@dataclass(frozen=True)
class Frame:
    """The structure of the cone of primitive ``rows``. Of parallel rows, ``rays`` has the first.

    ``recipes`` gives each nonzero image as a combination of the rays' images, by position.
    """

    rows: Sequence[Row]
    width: int
    lineality: Lineality
    rays: list[int]
    recipes: dict[Row, Coefficients]
    rank: int
    evidence: FrameEvidence

    @property
    def lineality_rows(self) -> list[int]:
        return [i for i, image in enumerate(self.lineality.images) if not any(image)]

    @property
    def generating_rank(self) -> int:
        dimension = self.lineality.space.rank
        return len(self.rays) + (dimension + 1 if dimension else 0)

    @property
    def cone_rank(self) -> int:
        return self.rank + (1 if self.lineality.cycle else 0)


def find_frame(rows: Sequence[Row], width: int, run: Run) -> Frame:
    """The frame of the cone of primitive rows.

    >>> frame = find_frame([(1, 0), (-1, 0), (1, 1), (0, 1)], 2, Run())
    >>> frame.lineality_rows, frame.rays
    ([0, 1], [2])
    """
    lineality = find_lineality(rows, width, run)
    size = width - lineality.space.rank
    first = distinct(lineality.images)
    images, indices = list(first), list(first.values())

    span = row_space(images, size)
    interior = [dot(lineality.interior, column) for column in zip(*span.basis(), strict=True)]
    found = extreme_rays(restricted(images, span.free, size), coprime(interior), run)

    position = {t: p for p, t in enumerate(found.separators)}
    recipes: dict[Row, Coefficients] = {images[t]: {p: 1} for t, p in position.items()}
    for t, weights in found.combinations.items():
        recipes[images[t]] = {position[u]: weight for u, weight in weights.items()}
    rays = [indices[t] for t in position]
    kept, chosen = [images[t] for t in position], set(rays)
    evidence: FrameEvidence = {
        "cycle": sparse(dependency(rows, lineality.cycle, width, run)),
        "lineality": lineality.space.evidence([rows[i] for i in lineality.cycle]),
        "interior": show_all(lineality.interior),
        "rays": rays,
        "separators": table(padded(y, span.free, size) for y in found.separators.values()),
        "combinations": [
            sparse(recipes[image])
            for i, image in enumerate(lineality.images)
            if i not in chosen and any(image)
        ],
        "span": row_space(kept, size).evidence(kept),
    }
    return Frame(rows, width, lineality, rays, recipes, lineality.space.rank + span.rank, evidence)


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
        program = Program([rows[i] for i in kept], width, run)
        for i, answer in zip(stale, program.combinations([rows[i] for i in stale]), strict=True):
            combinations[i] = {kept[t]: weight for t, weight in answer.weights.items()}
    return Rays(separators, combinations)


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
        answers = program.decide([rows[i] for i in tested], hints=hints)
        for i, answer in zip(tested, answers, strict=True):
            if isinstance(answer, Inside):
                combinations[i] = {kept[t]: weight for t, weight in answer.weights.items()}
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
