"""The fewest rows that generate a cone. Only the lineality space makes this hard."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exactcone.cones.frame import Frame
from exactcone.cones.lineality import distinct
from exactcone.exact.clauses import Clause, Indices
from exactcone.exact.evidence import Json
from exactcone.exact.hitting import smallest_hitting_set
from exactcone.exact.matrices import coordinates, independent, product, row_space
from exactcone.exact.numbers import show_all
from exactcone.exact.programs import Outside, Program
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row, negated, padded, restricted, row_sum

# A selection is tested on this many targets, divided by the square of the dimension. Each target
# can give another clause, at a cost that grows with the dimension.
_WORK = 8000


class Subset(NamedTuple):
    """Rows that generate the cone, and evidence that it takes ``lower_bound`` of them."""

    rows: list[int]
    lower_bound: int
    summands: list[Json]


def smallest_subset(frame: Frame, run: Run, given: int = 0, patience: int | None = None) -> Subset:
    """The fewest rows that generate the cone together with the first ``given`` rows."""
    chosen = [i for i in frame.rays if i >= given]
    bound, summands = len(chosen), []
    for members in _summands(frame):
        rows = [frame.rows[i] for i in members]
        free = frozenset(t for t, i in enumerate(members) if i < given)
        added, evidence = _positive_span(rows, frame.width, free, run, patience)
        chosen += [members[rows.index(rows[t])] for t in added]
        bound += evidence["bound"]
        summands.append({"rows": members, **evidence})
    return Subset(sorted(chosen), bound, summands)


def _summands(frame: Frame) -> list[list[int]]:
    """The finest partition of the nonzero lineality rows whose spans are independent."""
    members = [i for i in frame.lineality_rows if any(frame.rows[i])]
    if not members:
        return []
    free = frame.lineality.space.free
    basis, rows = (
        restricted([frame.rows[i] for i in each], free, frame.width)
        for each in (frame.lineality.basis, members)
    )
    groups: list[tuple[set[int], list[int]]] = []
    for i, vector in zip(members, coordinates(basis, rows)[0], strict=True):
        axes = {t for t, x in enumerate(vector) if x}
        touched = [group for group in groups if group[0] & axes]
        groups = [group for group in groups if not group[0] & axes]
        merged = axes.union(*(group[0] for group in touched))
        groups.append((merged, [i, *(j for group in touched for j in group[1])]))
    return sorted(sorted(group) for _, group in groups)


def _positive_span(
    rows: list[Row], width: int, given: Indices, run: Run, patience: int | None
) -> tuple[list[int], Json]:
    """The fewest rows to add to the given ones so that they positively span their subspace."""
    space = row_space(rows, width)
    vectors, rank = restricted(rows, space.free, width), space.rank
    targets = [vectors[t] for t in space.rows]
    targets.append(negated(row_sum(targets, rank)))

    def missed(selection: Indices) -> Iterator[Clause]:
        chosen = [vectors[t] for t in sorted(selection | given)]
        separators = _separators(chosen, targets[: 1 + _WORK // rank**2], run)
        for y, values in zip(separators, product(separators, vectors, rank), strict=True):
            below = frozenset(t for t, value in enumerate(values) if value < 0)
            yield Clause(below, show_all(padded(y, space.free, width)))

    floor = max(rank + 1 - len(given), 0)
    start = _circuits(vectors, rank, run) - given
    found = smallest_hitting_set(missed, start, run, floor=floor, patience=patience)
    searched = found.bound > floor
    return found.chosen, {
        "span": space.evidence(rows),
        "bound": max(found.bound, floor),
        "proof": found.proof if searched else None,
    }


def _separators(chosen: Sequence[Row], targets: Sequence[Row], run: Run) -> list[Row]:
    """Nonzero functionals nonnegative on the chosen rows; none if those span positively."""
    width = len(targets[0])
    program = Program(chosen, width, run)
    (balance,) = program.decide([negated(row_sum(chosen, width))])
    if not isinstance(balance, Outside):
        normals = row_space(chosen, width).normals()
        return [*normals, *map(negated, normals)]
    answers = program.decide(targets)
    return [balance.separator, *(a.separator for a in answers if isinstance(a, Outside))]


def _circuits(rows: Sequence[Row], width: int, run: Run) -> Indices:
    """A positive spanning set made of long circuits, each taken modulo those before.

    Every circuit costs one row more than the dimensions that it adds.
    """
    chosen: list[int] = []
    while (space := row_space([rows[i] for i in chosen], width)).rank < width:
        first, size = distinct(space.project(rows)), width - space.rank
        indices = list(first.values())
        chosen += [indices[t] for t in _long_circuit(list(first), size, run, climb=not chosen)]
    return frozenset(chosen)


def _long_circuit(rows: list[Row], width: int, run: Run, *, climb: bool) -> set[int]:
    """A minimal positive dependency. With rows in general position, the first one found is full."""
    tried = Program(rows, width, run).combinations([negated(row) for row in rows[:8]])
    longest = max(({t, *answer.weights} for t, answer in enumerate(tried)), key=len)
    if climb and len(longest) <= width < len(rows) - 1 and run.proposes(len(rows) * width):
        from exactcone.exact.proposals import circuits

        order = [*sorted(longest), *range(len(rows))]
        others = [order[1:][t] for t in independent([rows[i] for i in order[1:]], width)]
        proposed = circuits.long_circuit(rows, [order[0], *others], run)
        if len(guess := [t for t in proposed if 0 <= t < len(rows)]) > len(longest):
            first, *rest = guess
            (answer,) = Program([rows[t] for t in rest], width, run).decide([negated(rows[first])])
            if not isinstance(answer, Outside):
                longest = max(longest, {first, *(rest[t] for t in answer.weights)}, key=len)
    return longest
