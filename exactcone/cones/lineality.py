"""The lineality space of a cone: the largest subspace inside it."""

from collections.abc import Sequence
from dataclasses import dataclass

from exactcone.exact.matrices import Space, independent, product, row_space
from exactcone.exact.programs import Inside, Program
from exactcone.exact.run import Run
from exactcone.exact.vectors import (
    Coefficients,
    Row,
    bits,
    negated,
    padded,
    primitive_coefficients,
    restricted,
    rounded,
    row_sum,
    unit,
)


@dataclass(frozen=True)
class Lineality:
    """The rows in ``cycle`` positively span the lineality space, and ``space`` is their span.

    ``images`` are all the rows in the quotient by that space, where they generate a pointed cone:
    ``interior`` is positive on each of them but zero.
    """

    cycle: list[int]
    space: Space
    images: list[Row]
    interior: Row

    @property
    def basis(self) -> list[int]:
        return [self.cycle[t] for t in self.space.rows]


def distinct(images: Sequence[Row]) -> dict[Row, int]:
    """Each nonzero row with the first index at which it occurs, in that order."""
    first: dict[Row, int] = {}
    for i, image in enumerate(images):
        if any(image):
            first.setdefault(image, i)
    return first


def find_lineality(rows: Sequence[Row], width: int, run: Run) -> Lineality:
    """Divide out positive dependencies among primitive rows until none is left."""
    cycle: list[int] = []
    while True:
        space = row_space([rows[i] for i in cycle], width)
        images, size = space.project(rows), width - space.rank
        first = distinct(images)
        found = _opposites(first, size) or _interior_or_cycle(first, size, run)
        if isinstance(found, tuple):
            return Lineality(cycle, space, images, found)
        cycle = sorted(cycle + found)


def _opposites(first: dict[Row, int], width: int) -> list[int]:
    paired = [row for row in first if row < (0,) * width and negated(row) in first]
    chosen = [paired[t] for t in row_space(paired, width).rows] if paired else []
    return [first[each] for row in chosen for each in (row, negated(row))]


def _interior_or_cycle(first: dict[Row, int], width: int, run: Run) -> Row | list[int]:
    """Gordan's alternative: a functional positive on every row, or a positive dependency."""
    free = row_space(list(first), width).free
    rows, rank = restricted(first, free, width), len(free)
    if not rows:
        return (0,) * width

    def is_interior(y: Row) -> bool:
        return len(y) == rank and min(product([y], rows, rank)[0]) > 0

    if run.proposes(len(rows) * rank):
        from exactcone.exact.proposals import frame

        guess = frame.interior(rows)
        if guess is not None and is_interior(guess):
            return padded(guess, free, width)
    lifted = [(*row, max(map(abs, row))) for row in rows]
    (answer,) = Program(lifted, rank + 1, run).decide([unit(rank, rank + 1)])
    if isinstance(answer, Inside):
        indices = list(first.values())
        return [indices[t] for t in answer.weights]
    exact = answer.separator[:rank]
    sizes = (2**2**k for k in range(1, bits(exact).bit_length()))
    short = (y for size in sizes if is_interior(y := rounded(exact, size)))
    return padded(next(short, exact), free, width)


def dependency(rows: Sequence[Row], members: Sequence[int], width: int, run: Run) -> Coefficients:
    """Positive weights on all the members that sum to zero, given that they span a subspace."""
    vectors = [rows[i] for i in members]
    (rest,) = Program(vectors, width, run).combinations([negated(row_sum(vectors, width))])
    return primitive_coefficients(
        {i: rest.multiple + rest.weights.get(t, 0) for t, i in enumerate(members)}
    )


def simplex(
    rows: Sequence[Row], members: Sequence[int], width: int, run: Run
) -> list[Coefficients]:
    """The fewest nonnegative combinations of the members that positively span what they do.

    These are a basis among the members, and one combination of the rest.
    """
    if not members:
        return []
    basis = [members[t] for t in independent([rows[i] for i in members], width)]
    rest = {i: w for i, w in dependency(rows, members, width, run).items() if i not in basis}
    return [*({i: 1} for i in basis), primitive_coefficients(rest)]
