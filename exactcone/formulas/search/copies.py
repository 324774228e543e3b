"""Columns that say the same in other units. They count as one."""

from collections.abc import Iterator
from fractions import Fraction

from exactcone.exact.fitting import CONSTANT
from exactcone.exact.matrices import product
from exactcone.formulas.search.columns import Columns
from exactcone.formulas.search.selection import NOISE, Target

# Only columns whose squared correlation reaches this are compared row by row.
_LEAST_CORRELATION = Fraction(49, 50)
# A copy that is not exact tells so many values apart. A band of a score is none.
_LEAST_LEVELS = 20


def copies(columns: Columns, among: list[int]) -> list[list[int]]:
    """The columns in groups, each of which are linear functions of their first, within rounding."""
    groups: dict[int, list[int]] = {}
    likely = set(_correlated(columns, among))
    for j in among:
        first = next((k for k in groups if (k, j) in likely and _is_copy(columns, j, k)), j)
        groups.setdefault(first, []).append(j)
    return list(groups.values())


def _correlated(columns: Columns, among: list[int]) -> Iterator[tuple[int, int]]:
    alike: dict[frozenset[int], list[int]] = {}
    for j in among:
        alike.setdefault(columns.gaps[j], []).append(j)
    for members in alike.values():
        rows = columns.present(members[0], columns.sample)
        values = [tuple(columns.values[j].numerators[i] for i in rows) for j in members]
        sums, gram = list(map(sum, values)), product(values, values, len(rows))
        variances = [len(rows) * gram[t][t] - total**2 for t, total in enumerate(sums)]
        least, scale = _LEAST_CORRELATION.as_integer_ratio()
        for s in range(len(members)):
            for t in range(s):
                covariance = len(rows) * gram[s][t] - sums[s] * sums[t]
                if scale * covariance**2 >= least * variances[s] * variances[t] > 0:
                    yield members[t], members[s]


def _is_copy(columns: Columns, j: int, original: int) -> bool:
    target, rows = Target(columns, j), columns.present(j, range(columns.table.height))
    used = target.independent(rows, [original])
    if used == [CONSTANT]:
        return False
    weights, _ = target.model.minimax(rows, used)
    allowance = target.allowance(weights)
    is_fine = _LEAST_LEVELS * 2 * allowance * target.tick <= columns.ranges[j]
    return max(target.sizes(weights, rows)) <= (allowance if is_fine else NOISE)
