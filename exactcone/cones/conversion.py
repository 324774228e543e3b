"""From one representation of a polyhedron to the other."""

from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from exactcone.checker.core.reading import MAX_MATRIX_BITS
from exactcone.cones.hulls import FacetList, Method, Search, lexicographic
from exactcone.cones.lineality import Lineality, dependency, distinct, find_lineality
from exactcone.cones.reduction import draft_reduction, homogenise
from exactcone.cones.representation import Representation, problem_of
from exactcone.cones.shapes import CompletenessEvidence, ConversionEvidence, PolyhedronClaims
from exactcone.cones.triangulation import Cover, cover, flag_of
from exactcone.exact.evidence import Draft, DraftRejected, Json, certify, sparse, table
from exactcone.exact.matrices import row_space
from exactcone.exact.numbers import show_all, show_over
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row, bits, coprime, dot, padded, restricted, unit

# A proof may have this many simplices, or one for each pair of a generator and a facet. Either
# takes at most a few times as long as the rest of a degenerate conversion.
USUAL_SIMPLICES = 10_000


class Conversion(NamedTuple):
    """The certificate, and the method that found its rows. An empty set needs none."""

    certificate: Json
    method: Method | None


def certified_conversion(
    given: Representation, run: Run, about: Json | None = None, max_simplices: int | None = None
) -> Conversion:
    """The certificate of the other representation, minimal; for an empty set, of its reduction.

    Qhull's rows are used only with a proof of completeness. Those of an exact method are also used
    where that proof would be too large. cddlib serves where nothing else has.
    """
    rows, width = homogenise(given).rows, given.dimension + 1
    if rows and all(row[0] > 0 for row in rows):
        lineality = Lineality([], row_space([], width), rows, unit(0, width))
    else:
        lineality = find_lineality(rows, width, run)
    # Inequalities conflict just if −1 ≥ 0 follows from them, like 1 ≥ 0.
    if not rows or (given.kind == "H" and not any(lineality.images[0])):
        return Conversion(certify(draft_reduction(given, run), about), None)

    cone = _Pointed(given, rows, lineality, run, max_simplices)
    for hull in cone.search.hulls() if run.floats else ():
        proof = cone.cover(hull)
        if proof or hull.method != "Qhull":
            with suppress(DraftRejected):
                return Conversion(certify(cone.draft(hull, proof), about), hull.method)
    hull = cone.search.from_cddlib()
    return Conversion(certify(cone.draft(hull, cone.cover(hull)), about), hull.method)


def _texts(rows: list[Row], divisors: list[int]) -> list[list[str]]:
    """The rows over their divisors. A large result with short numbers shares their texts."""
    sample = rows[:: len(rows) // 100 + 1]
    if set(divisors) == {1} and max(map(bits, sample)) < 16:
        values = list(set(chain.from_iterable(rows)))
        text_of = dict(zip(values, show_all(values), strict=True)).__getitem__
        return [list(map(text_of, row)) for row in rows]
    return list(map(show_over, rows, divisors))


class _Pointed:
    """The homogenised cone, made pointed and full-dimensional. ``draft`` maps its facets back."""

    def __init__(
        self,
        given: Representation,
        rows: list[Row],
        lineality: Lineality,
        run: Run,
        max_simplices: int | None,
    ) -> None:
        self._given, self._rows, self._lineality = given, rows, lineality
        self._max_simplices = max_simplices
        first, width = distinct(lineality.images), len(lineality.interior)
        self._origins, self._span = list(first.values()), row_space(list(first), width)
        interior = [dot(lineality.interior, z) for z in zip(*self._span.basis(), strict=True)]
        most = MAX_MATRIX_BITS // (64 * self._span.rank**2)
        if max_simplices is not None:
            most = int(min(most, max_simplices))
        self.search = Search(
            restricted(first, self._span.free, width), coprime(interior), most, run
        )

    def cover(self, hull: FacetList) -> Cover | None:
        """The simplices that prove the hull complete, unless they would be too many."""
        count = len(self._origins)
        size = self._span.rank
        most = self.search.most
        if self._max_simplices is None:
            most = min(most, max(USUAL_SIMPLICES, count * len(hull.normals)))
        if hull.simplices and sum(map(len, hull.simplices)) <= min(most, 2 * len(hull.normals)):
            return Cover("problem", flag_of(hull.walls, size), hull.simplices)
        return cover(hull.walls, count, size, most, self.search.tick, hull.edges)

    def _lifted(self, normals: list[Row]) -> list[Row]:
        span, space = self._span, self._lineality.space
        if span.relations:
            normals = [padded(normal, span.free, span.width) for normal in normals]
        return list(map(space.pull_back, normals)) if space.rank else normals

    def draft(self, hull: FacetList, proof: Cover | None) -> Draft:
        width, normals = self._given.dimension + 1, self._lifted(hull.normals)
        lines = list(map(self._lineality.space.pull_back, self._span.normals()))
        if self._given.kind == "H":
            points = [i for i, normal in enumerate(normals) if normal[0]]
            order = [points[k] for k in lexicographic([normals[i] for i in points], unit(0, 1))]
            order += sorted(set(range(len(normals))) - set(points), key=normals.__getitem__)
            divisors = [normals[i][0] or 1 for i in order]
        else:
            # The facet that touches no point is 1 ≥ 0.
            rays = {k for k, t in enumerate(self._origins) if not self._rows[t][0]}
            order = [i for i, wall in enumerate(hull.walls) if not rays.issuperset(wall)]
            order.sort(key=normals.__getitem__)
            divisors = [1] * len(order)
        claims: PolyhedronClaims = {
            "rows": [*table(lines), *_texts([normals[i] for i in order], divisors)],
            "linearity": list(range(len(lines))),
            "complete": proof is not None,
        }
        evidence: ConversionEvidence = {
            "linearity": row_space(lines, width).evidence(lines),
            "completeness": proof and self._completeness(proof, order, len(normals), len(lines)),
        }
        return Draft("conversion", problem_of(self._given), claims, evidence)

    def _completeness(
        self, proof: Cover, order: list[int], facets: int, lines: int
    ) -> CompletenessEvidence:
        """The proof with each generator and facet numbered among the homogenised rows."""
        start = lines + (self._given.kind == "V")
        places = [0] * facets
        for place, i in enumerate(order, start):
            places[i] = place
        corners, walls, count = self._origins, places, start + len(order) + lines
        if proof.corners == "result":
            corners, walls, count = places, self._origins, len(self._rows)
        simplices: list[list[list[int]]] = [[] for _ in range(count)]
        same = corners == list(range(len(corners)))
        for wall, own in zip(walls, proof.simplices, strict=True):
            simplices[wall] = own if same else [[corners[t] for t in simplex] for simplex in own]
        cycle, space = self._lineality.cycle, self._lineality.space
        return {
            "cycle": sparse(dependency(self._rows, cycle, space.width, self.search.run)),
            "lineality": space.evidence([self._rows[i] for i in cycle]),
            "corners": proof.corners,
            "flag": [walls[i] for i in proof.flag],
            "simplices": simplices,
        }
