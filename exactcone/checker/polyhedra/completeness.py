"""That two lists of rows, whose products are not negative, generate dual cones.

docs/specification/polyhedra.md has the argument, which is Sperner's lemma for a cone's boundary.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations
from typing import Any

from exactcone.checker.cones.span import check_span
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import Row, combine
from exactcone.checker.core.reading import require
from exactcone.checker.polyhedra.listing import joined

# Python hashes an integer modulo 2^61 − 1, so many long masks would share a hash.
_MOST_BITS = 183
# One simplex in so many is enough to find a common corner. Which it is affects only the time.
_SAMPLING_STEP = 100


def check_completeness(
    evidence: Any, given: Sequence[Row], tight: list[list[int]], equations: int
) -> None:
    """``tight`` has for each homogenised row of the result the ``given`` rows where it is tight.

    ``equations`` independent rows of the result are tight everywhere, as are their negatives.
    """
    with read.within("completeness"):
        cycle, lineality, corners, flag, simplices = read.fields(
            evidence, "cycle", "lineality", "corners", "flag", "simplices"
        )
        width, cycle = len(given[0]), read.weights(cycle, len(given))
        require(not any(combine(cycle, given, width)), "the cycle does not sum to zero")
        lines = check_span(lineality, [given[i] for i in sorted(cycle)], width).rank
        walls, count = tight, len(given)
        if read.choice(corners, "problem", "result") == "result":
            walls, count = [[] for _ in given], len(tight)
            for i, places in enumerate(tight):
                for t in places:
                    walls[t].append(i)
        flag = [read.index(i, len(walls)) for i in read.items(flag)]
        require(len(flag) == width - lines - equations, "the flag's length is not the dimension")
        _check_cover(simplices, walls, _levels(flag, walls, count), len(flag) - 1)


def _levels(flag: list[int], walls: list[list[int]], count: int) -> dict[int, int]:
    """For each corner, the place in the flag of the first wall that is positive on it, if any."""
    levels: dict[int, int] = {}
    face = set(range(count))
    for level, i in enumerate(flag):
        leaving = face.difference(walls[i])
        require(leaving, "a step of the flag is not to a smaller face")
        levels |= dict.fromkeys(leaving, level)
        face -= leaving
    return levels


def _check_cover(evidence: Any, walls: list[list[int]], levels: dict[int, int], size: int) -> None:
    """Simplices of ``size`` corners form a cycle modulo 2 on the boundary, and of odd degree."""
    lists = read.items(evidence, len(walls))
    every = list(joined(lists))
    read.limit_bits(64 * size * size * len(every))
    require(set(map(type, joined(every))) <= {int}, "expected indices")
    require(set(map(len, every)) <= {size}, "a simplex has the wrong number of corners")
    require(set(map(len, map(set, every))) <= {size}, "a corner is repeated")
    nonzero = set(levels)
    for simplices, wall in zip(lists, walls, strict=True):
        if simplices:
            allowed = nonzero.intersection(wall)
            require(len(allowed) < len(nonzero), "a wall is tight everywhere")
            require(all(map(allowed.issuperset, simplices)), "a corner is zero, or off its wall")

    unpaired: set[object] = set()
    for ridges in _ridges(every, max(levels) + 1, size):
        unpaired.symmetric_difference_update(ridges)
    require(not unpaired, "the simplices leave a gap")
    lower = {t for t, level in levels.items() if level}
    spread = (len(set(map(levels.get, each))) for each in filter(lower.issuperset, every))
    require(sum(n == size for n in spread) % 2, "the simplices do not cover the flag")


def _ridges(simplices: list[list[int]], count: int, size: int) -> Iterator[Iterable[object]]:
    """For each simplex its sets of all corners but one: as bit masks, or else as tuples.

    Masks that hold the commonest corner are left out. The unpaired sets are a boundary, and so a
    cycle; if there are any, some therefore lack that corner.
    """
    if count > _MOST_BITS and size:
        yield from (combinations(sorted(simplex), size - 1) for simplex in simplices)
        return
    # Below each mask is a sum that only spreads the hashes. It stays under 2^28.
    code = [(1 << t + 28) + pow(48271, t + 1, 2**20 - 3) for t in range(_MOST_BITS)].__getitem__
    sample = Counter(chain.from_iterable(simplices[::_SAMPLING_STEP]))
    commonest = max(sample, key=sample.__getitem__, default=0)
    for simplex in simplices:
        if commonest in simplex:
            yield (sum(map(code, simplex)) - code(commonest),)
        else:
            whole = sum(codes := list(map(code, simplex)))
            yield {whole - each for each in codes}
