"""The simplices and the flag that prove a conversion complete, from incidences alone.

The corners are the rows of one representation and the walls those of the other. A wall is given as
the corners at which it is tight, in a pointed cone of dimension ``size``.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import accumulate
from operator import and_, itemgetter
from random import Random
from typing import Any, Literal, NamedTuple

from exactcone.cones.faces import Masks, mask_of, maximal, members_of

Walls = Sequence[list[int]]
Simplices = list[list[list[int]]]

# A proof is still attempted if its sampled size is so many times too large.
_ESTIMATE_ERROR = Fraction(3, 2)
# With at most this many simplices for each wall, the dual cone cannot give a much smaller proof.
_FEW_TO_A_WALL = 3
# The dual cone is also passed over unless its number of walls is within this factor.
_CLOSE_SIDES = 20
# So many simplices are pulled one by one in about the time that importing numpy takes.
_FEW_SIMPLICES = 20_000
# With more corners than this the masks are long, and Python's integers are quicker than arrays.
_MOST_CORNERS_IN_BULK = 640


class Cover(NamedTuple):
    """Simplices for each wall. The ``corners`` are the cone's generators, or else its facets."""

    corners: Literal["problem", "result"]
    flag: list[int]
    simplices: Simplices


def cover(
    walls: Walls, count: int, size: int, most: int, tick: Callable[[], None], edges: Any = None
) -> Cover | None:
    """At most ``most`` simplices on the boundary of a cone or of its dual, if pulling finds them.

    ``walls`` are the facets of the cone of ``count`` distinct generators, and ``edges`` their
    adjacent pairs, if those are known.
    """
    if most < size:
        return None
    if max(map(len, walls)) < size:
        found = [[wall] for wall in walls]
        return Cover("problem", flag_of(walls, size), found) if len(walls) <= most else None
    through = transposed(walls, count)
    extreme = extreme_corners(walls, through)
    if len(extreme) < size:
        return None
    duals = [through[t] for t in extreme]
    if len(extreme) < count:
        kept = set(extreme)
        walls = [[t for t in wall if t in kept] for wall in walls]
    sides = [(walls, count), (duals, len(walls))]
    for pulling, estimate in _promising(sides, size, int(most * _ESTIMATE_ERROR), tick):
        is_primal = pulling.walls is walls
        if (pulled := pulling.simplices(most, estimate, edges if is_primal else None)) is None:
            continue
        flag = flag_of(pulling.walls, size)
        if is_primal:
            return Cover("problem", flag, pulled)
        own = dict(zip(extreme, pulled, strict=True))
        return Cover("result", [extreme[k] for k in flag], [own.get(t, []) for t in range(count)])
    return None


def _promising(
    sides: list[tuple[Walls, int]], size: int, most: int, tick: Callable[[], None]
) -> list[tuple["Pulling", int]]:
    """The sides that are estimated to take at most so many simplices, the smaller first."""
    # The side with more walls has fewer corners on each.
    first, second = sorted(sides, key=lambda side: -len(side[0]))
    pulling = Pulling(*first, size, tick)
    estimate = pulling.estimate(most)
    found = [(pulling, estimate)]
    many = len(first[0])
    if estimate > _FEW_TO_A_WALL * many and _CLOSE_SIDES * len(second[0]) > many:
        other = Pulling(*second, size, tick)
        found.append((other, other.estimate(min(estimate, most))))
    return sorted((each for each in found if each[1] <= most), key=itemgetter(1))


def transposed(walls: Sequence[Sequence[int]], count: int) -> list[list[int]]:
    """For each of ``count`` corners, the walls through it."""
    through: list[list[int]] = [[] for _ in range(count)]
    for i, wall in enumerate(walls):
        for t in wall:
            through[t].append(i)
    return through


def extreme_corners(walls: Walls, through: Walls) -> list[int]:
    """The corners that alone lie on all the walls ``through`` them."""
    mask = cache(lambda i: mask_of(walls[i]))
    return [t for t, own in enumerate(through) if 1 << t in accumulate(map(mask, own), and_)]


def flag_of(walls: Walls, size: int) -> list[int]:
    """Walls of which each cuts a facet from the face that the earlier ones have in common."""
    flag, face = [0], set(walls[0])
    candidates = list(range(len(walls)))
    for dimension in range(size - 2, -1, -1):
        shared: dict[int, int] = {}
        seen = 0
        for i in candidates:
            seen += 1
            if dimension <= (count := len(face.intersection(walls[i]))) < len(face):
                shared[i] = count
                # None can have more in common with the face.
                if count == len(face) - 1:
                    break
        candidates[:seen] = shared
        flag.append(max(shared, key=shared.__getitem__, default=0))
        face.intersection_update(walls[flag[-1]])
    return flag


class _Face(NamedTuple):
    mask: int
    dimension: int
    # The other facets of a face of which this one is a facet.
    siblings: list[int]


class Pulling:
    """The triangulation that joins each face's first corner to its facets without that corner.

    Every wall must be a facet, and every corner on a wall must be an extreme ray.
    """

    def __init__(self, walls: Walls, count: int, size: int, tick: Callable[[], None]) -> None:
        self.walls, self._size, self._tick = walls, size, tick
        self._crowded = [i for i, wall in enumerate(walls) if len(wall) >= size]
        # A corner on many large walls leaves few facets to be joined to it.
        weights = [0] * count
        for wall in walls:
            weight = (len(wall) - size + 2) ** 2
            for t in wall:
                weights[t] += weight
        self._order = sorted(range(count), key=weights.__getitem__, reverse=True)
        place = {t: k for k, t in enumerate(self._order)}
        masks = (mask_of(map(place.__getitem__, wall)) for wall in walls)
        self._faces = Masks(list(masks) if self._crowded else [])
        self._known: dict[int, list[list[int]]] = {}

    def _facet(self, i: int) -> _Face:
        near = self._faces.sharing(i, self._size - 2)
        return _Face(self._faces.masks[i], self._size - 1, [self._faces.masks[k] for k in near])

    def _split(self, face: _Face) -> tuple[list[int], list[_Face]]:
        """The facets without the face's first corner: those that are simplices, and the others."""
        self._tick()
        mask, dimension, apex = face.mask, face.dimension - 1, face.mask & -face.mask
        shared = {cut for other in face.siblings if (cut := mask & other).bit_count() >= dimension}
        shared.discard(mask)
        facets = maximal(list(shared))
        bases = [each for each in facets if not each & apex]
        return [each for each in bases if each.bit_count() == dimension], [
            _Face(each, dimension, facets) for each in bases if each.bit_count() > dimension
        ]

    def estimate(self, enough: int) -> int:
        """About how many simplices there are, by Chen's stratified sampling of the recursion.

        Of the faces with the same dimension and number of corners, a random one stands for all.
        The count stops once it is past ``enough``.
        """
        draw, total = Random(0), len(self.walls) - len(self._crowded)
        alike: dict[int, list[int]] = {}
        for i in self._crowded:
            alike.setdefault(len(self.walls[i]), []).append(i)
        level = [(self._facet(draw.choice(each)), len(each)) for each in alike.values()]
        while level and total + sum(weight for _, weight in level) <= enough:
            strata: dict[int, tuple[_Face, int]] = {}
            for face, weight in level:
                simple, crowded = self._split(face)
                total += weight * len(simple)
                for base in crowded:
                    corners = base.mask.bit_count()
                    chosen, others = strata.get(corners, (base, 0))
                    chosen = base if draw.randrange(others + weight) < weight else chosen
                    strata[corners] = chosen, others + weight
            level = list(strata.values())
        return total + sum(weight for _, weight in level)

    def simplices(self, most: int, estimate: int, edges: Any) -> Simplices | None:
        """The simplices of each wall, unless there are more than ``most`` in all."""
        simple = len(self.walls) - len(self._crowded)
        room = most - simple
        if estimate - simple > _FEW_SIMPLICES and len(self._order) <= _MOST_CORNERS_IN_BULK:
            from exactcone.cones.bulk_pulling import pull

            pulled = pull(self._faces.words, edges, self._order, self._size, room, self._tick)
        else:
            pulled = self._one_by_one(room)
        if pulled is None:
            return None
        return [pulled.get(i, [wall]) for i, wall in enumerate(self.walls)]

    def _one_by_one(self, room: int) -> dict[int, list[list[int]]] | None:
        pulled = {}
        for i in self._crowded:
            pulled[i] = self._pulled(self._facet(i), room)
            if (room := room - len(pulled[i])) < 0:
                break
        return pulled if room >= 0 else None

    def _pulled(self, face: _Face, room: int) -> list[list[int]]:
        """The simplices of a face; or just some of them, if those are more than ``room``."""
        if face.mask not in self._known:
            simple, crowded = self._split(face)
            apex = self._order[(face.mask & -face.mask).bit_length() - 1]
            found = [[apex, *members_of(mask, self._order)] for mask in simple]
            for base in crowded:
                if len(found) <= room:
                    found += [[apex, *each] for each in self._pulled(base, room - len(found))]
            self._known[face.mask] = found
        return self._known[face.mask]
