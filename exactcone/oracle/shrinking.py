"""Making a failing case smaller while it fails in the same way."""

import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import accumulate, pairwise, permutations, product
from math import frexp

from exactcone.cones.lineality import find_lineality
from exactcone.exact.errors import InputError
from exactcone.exact.matrices import row_space
from exactcone.exact.numbers import Matrix, Number, Vector
from exactcone.exact.run import Run
from exactcone.exact.vectors import mixture, primitive, unit
from exactcone.oracle.cases import Case, are_floats, exact_rows
from exactcone.oracle.tasks import TASKS, Task
from exactcone.oracle.verdicts import Verdict

# The lowest difficulty of every family: the bits between a number and its nudge or its offset.
_EASY_GAP = 4
# At that difficulty the families' digits lie within so many binary places, too few to upset floats.
_EASY_PLACES = 16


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


def _fewer_columns(rows: Matrix) -> Iterator[Matrix]:
    """Also without the inequalities that then have no variable left, as those of a box."""
    for narrower in map(_transposed, _fewer_rows(_transposed(rows))):
        yield narrower
        yield tuple(row for row in narrower if any(row[1:])) or narrower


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
    _fewer_columns,
    _quotients,
    _rescaled_rows,
    _by_column(_rescaled_rows),
    _by_column(_sheared_rows),
    _simpler_entries,
)


def _kind(task: Task, rows: Matrix) -> tuple[bool, ...]:
    """Whether the set is empty, a point, flat, bounded or has lines, as far as it can be."""
    run, width = Run(floats=False), len(task.homogeneous(rows)[0])
    own = [primitive(row) for row in task.homogeneous(rows)[task.first_is_asked :]]
    if task.representation != "H":
        rank, has_lines = row_space(own, width).rank, bool(find_lineality(own, width, run).cycle)
        return rank <= (task.representation == "V"), rank < width, has_lines
    equations = find_lineality([unit(0, width), *own], width, run)
    if not any(equations.images[0]):
        return ()
    normals = [primitive(row[1:]) for row in own]
    is_bounded = find_lineality(normals, width - 1, run).space.rank == width - 1
    return bool(equations.cycle), is_bounded, row_space(normals, width - 1).rank < width - 1


def _signed_digits(x: Number) -> Iterator[tuple[int, int]]:
    """The signs and places of a few powers of two that sum to a float: 7 is 2^3 − 2^0."""
    while x:
        mantissa, exponent = frexp(x)
        sign, place = (1 if x > 0 else -1), exponent - (abs(mantissa) < 0.75)
        yield sign, place
        x -= sign * Fraction(2) ** place


def _eased(rows: Matrix) -> Matrix | None:
    """The matrix as it would be at the lowest difficulty, if its digits tell that.

    A difficulty shows as binary places that no entry uses, and these gaps are narrowed.

    >>> _eased(((1 + Fraction(1, 2**30), -1),)), _eased(((2**40 - 1, 1),))
    (((Fraction(17, 16), Fraction(-1, 1)),), ((Fraction(15, 1), Fraction(1, 1)),))
    """
    digits = [[list(_signed_digits(x)) for x in row] for row in rows]
    places = sorted({0, *(place for row in digits for entry in row for _, place in entry)})
    steps = accumulate((min(b - a, _EASY_GAP) for a, b in pairwise(places)), initial=0)
    narrowed = dict(zip(places, steps, strict=True))
    if narrowed[places[-1]] > _EASY_PLACES:
        return None
    powers = {place: Fraction(2) ** (narrowed[place] - narrowed[0]) for place in places}
    return tuple(tuple(sum(s * powers[p] for s, p in entry) for entry in row) for row in digits)


def _faults(verdict: Verdict) -> set[object]:
    """The keys at fault. A wrong count or truth value is another fault than a vector's miss."""
    truth = vars(verdict.case.answer)
    misstated: set[object] = {
        (key, truth[key] if type(truth[key]) in (bool, str) else None)
        for key in verdict.wrong
        if type(truth[key]) in (bool, str, int) and verdict.reported.get(key) != truth[key]
    }
    return misstated or set(verdict.wrong)


def _alike(found: Verdict | None, original: Verdict) -> bool:
    """A matrix that the implementation declines is no failure, and so is never taken."""
    if found is None or found.outcome != original.outcome:
        return False
    if original.outcome == "wrong":
        return not _faults(found).isdisjoint(_faults(original))
    return found.reasons[0].partition(":")[0] == original.reasons[0].partition(":")[0]


def _same_sort(case: Case, keeps_dimension: bool) -> Callable[[Matrix], bool]:
    """The test of whether a matrix asks the same sort of question as the case.

    Without it, shrinking would drift to an unrelated failure on some trivial matrix.
    """
    task, original = TASKS[case.task], exact_rows(case)

    def is_plain(rows: Matrix) -> tuple[bool, bool]:
        """Whether it has more rows than dimensions, and whether it has no vector of zeros."""
        own, dimension = rows[task.first_is_asked :], task.dimension(rows[0])
        has_zero = task.representation != "V" and not all(any(row[-dimension:]) for row in own)
        return len(own) > dimension, not has_zero

    def fits(rows: Matrix) -> bool:
        dimension = task.dimension(rows[0])
        return (
            (dimension == case.dimension if keeps_dimension else dimension > 0)
            and all(now or not before for now, before in zip(is_plain(rows), plain, strict=True))
            and are_floats(rows, case.precision)
            and _kind(task, rows) == kind
        )

    plain, kind = is_plain(original), _kind(task, original)
    return fits


def shrink(
    examine: Callable[[Case], Verdict],
    seconds: float,
    keeps_dimension: bool,
    failure: Verdict,
    easier_passed: bool,
) -> Verdict:
    """The verdict on the smallest case found. No new attempt starts after ``seconds``."""
    if not seconds:
        return failure
    deadline, best, case = time.monotonic() + seconds, failure, failure.case
    name = case.name[:190].removesuffix("-shrunk") + "-shrunk"
    fits, tried = _same_sort(case, keeps_dimension), set[Matrix]()

    def verdict_on(rows: Matrix | None) -> Verdict | None:
        if rows is None or not fits(rows):
            return None
        label = name, case.family, case.difficulty
        try:
            candidate = Case.of(rows, *label, task=case.task, precision=case.precision)
        except InputError:
            # Its answer is too large to prove.
            return None
        return examine(candidate)

    # If the fault needs a hard matrix, then one that also fails when eased shows another fault.
    eased = verdict_on(_eased(exact_rows(case)))
    needs_difficulty = easier_passed if eased is None else not _alike(eased, failure)

    def improve(move: Callable[[Matrix], Iterator[Matrix]]) -> Verdict | None:
        rows = exact_rows(best.case)
        size = _size(rows)
        for smaller in move(rows):
            if time.monotonic() >= deadline:
                break
            if _size(smaller) < size and smaller not in tried:
                tried.add(smaller)
                if _alike(found := verdict_on(smaller), failure) and not (
                    needs_difficulty and _alike(verdict_on(_eased(smaller)), failure)
                ):
                    return found
        return None

    before = None
    while best is not before:
        before = best
        for move in _MOVES:
            while (found := improve(move)) is not None:
                best = found
    return best
