"""Short directions of the hull, for counterexamples that a person can follow."""

from collections.abc import Callable, Iterator
from itertools import combinations, islice, product

from exactcone.exact.vectors import Row, bits, negated, primitive, rounded, unit
from exactcone.scores.domains.domain import Domain

_TRIES = 400


def readable(domain: Domain, found: Row, works: Callable[[Row], bool]) -> Row:
    """The direction Zy with the least entries among ``found`` and some plain y that also work."""
    options = [found, *islice(filter(works, _plain(domain, found)), 20)]
    return min(map(domain.hull.direction, options), key=lambda g: sum(map(abs, g)))


def _plain(domain: Domain, found: Row) -> Iterator[Row]:
    rank = len(found)
    sizes = [*range(1, 10), *(10**k for k in range(1, min(bits(found) // 3, 20)))]
    yield from (rounded(found, size) for size in sizes[:2])
    for t in range(rank):
        yield from (unit(t, rank), negated(unit(t, rank)))
    pairs = product(combinations(range(rank), 2), product((1, -1), repeat=2))
    for (s, t), (a, b) in islice(pairs, _TRIES):
        yield tuple(a * (u == s) + b * (u == t) for u in range(rank))
    yield from (rounded(found, size) for size in sizes[2:])
    if domain.has_table:
        # Where the relations have long coefficients, the table's own differences are shorter.
        free = [domain.table.columns[j] for j in domain.hull.free]
        for i in range(1, min(domain.table.points, _TRIES)):
            y = primitive([column[i] - column[0] for column in free])
            yield from (y, negated(y))
