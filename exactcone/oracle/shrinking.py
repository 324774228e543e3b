"""Making a failing case smaller while it fails in the same way."""

import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import permutations, product
from math import frexp

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Matrix, Number, Vector
from exactcone.exact.vectors import mixture
from exactcone.oracle.cases import Case, exact_rows, is_double
from exactcone.oracle.verdicts import Verdict


def _size(rows: Matrix) -> tuple[int, int]:
    length = sum(x.numerator.bit_length() + x.denominator.bit_length() for r in rows for x in r)
    return len(rows) * len(rows[0]), length


def _transposed(rows: Matrix) -> Matrix:
    return tuple(zip(*rows, strict=True))


def _with(rows: Matrix, i: int, row: Vector) -> Matrix:
    return (*rows[:i], row, *rows[i + 1 :])


def _fewer_rows(rows: Matrix) -> Iterator[Matrix]:
    run = len(rows) // 2
    while run:
        yield from (rows[:i] + rows[i + run :] for i in range(0, len(rows), run))
        run //= 2


def _quotients(rows: Matrix) -> Iterator[Matrix]:
    """The other rows modulo one row, which keeps a near-dependency that deleting it would lose."""
    width = len(rows[0])
    for i, j in product(range(len(rows)), range(width)):
        if rows[i][j] and len(rows) > 1 and width > 1:
            others = rows[:i] + rows[i + 1 :]
            reduced = (mixture([(rows[i][j], r), (-r[j], rows[i])], width) for r in others)
            yield tuple(row[:j] + row[j + 1 :] for row in reduced)


def _rescaled_rows(rows: Matrix) -> Iterator[Matrix]:
    for i, row in enumerate(rows):
        if top := max(abs(Fraction(x)) for x in row):
            for divisor in (top, Fraction(2) ** (frexp(top)[1] - 1)):
                yield _with(rows, i, tuple(x / divisor for x in row))


def _sheared_rows(rows: Matrix) -> Iterator[Matrix]:
    for (i, j), sign in product(permutations(range(len(rows)), 2), (1, -1)):
        yield _with(rows, i, mixture([(1, rows[i]), (sign, rows[j])], len(rows[0])))


def _simpler_entries(rows: Matrix) -> Iterator[Matrix]:
    for i, j in product(range(len(rows)), range(len(rows[0]))):
        x = rows[i][j]
        sign, power = (1 if x > 0 else -1), Fraction(2) ** (frexp(x)[1] - 1)
        simpler: tuple[Number, ...] = (0, sign, round(x), sign * power)
        yield from (_with(rows, i, (*rows[i][:j], y, *rows[i][j + 1 :])) for y in simpler)


def _by_column(move: Callable[[Matrix], Iterator[Matrix]]) -> Callable[[Matrix], Iterator[Matrix]]:
    return lambda rows: map(_transposed, move(_transposed(rows)))


_MOVES = (
    _fewer_rows,
    _by_column(_fewer_rows),
    _quotients,
    _rescaled_rows,
    _by_column(_rescaled_rows),
    _by_column(_sheared_rows),
    _simpler_entries,
)


def _alike(found: Verdict, original: Verdict) -> bool:
    """Without this, shrinking would drift to an unrelated failure on some trivial matrix.

    A matrix that the implementation declines is no failure, and so is never taken.
    """
    if found.outcome != original.outcome:
        return False
    if original.outcome == "wrong":
        return not set(found.wrong).isdisjoint(original.wrong)
    return found.reasons[0].partition(":")[0] == original.reasons[0].partition(":")[0]


def shrink(failure: Verdict, examine: Callable[[Case], Verdict], seconds: float) -> Verdict:
    """The verdict on the smallest case found. No new attempt starts after ``seconds``."""
    deadline, best, case = time.monotonic() + seconds, failure, failure.case
    name = case.name[:190].removesuffix("-shrunk") + "-shrunk"
    tried: set[Matrix] = set()

    def improve(move: Callable[[Matrix], Iterator[Matrix]]) -> Verdict | None:
        rows = exact_rows(best.case)
        size = _size(rows)
        for smaller in move(rows):
            if time.monotonic() >= deadline:
                break
            fits = all(is_double(x) for row in smaller for x in row)
            if fits and _size(smaller) < size and smaller not in tried:
                tried.add(smaller)
                try:
                    candidate = Case.of(smaller, name, case.family, case.difficulty, task=case.task)
                except InputError:
                    # Not every matrix is a question of the task.
                    continue
                if _alike(found := examine(candidate), failure):
                    return found
        return None

    before = None
    while best is not before:
        before = best
        for move in _MOVES:
            while (found := improve(move)) is not None:
                best = found
    return best
