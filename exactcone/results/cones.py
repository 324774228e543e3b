"""Results about the cone of a matrix's rows."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from exactcone.cones.shapes import (
    ContainmentClaims,
    ContainmentEvidence,
    ContainmentProblem,
    DecompositionClaims,
    MatrixProblem,
    RanksClaims,
)
from exactcone.documents.blocks import Block, Heading, Headline, Lines, Paragraph
from exactcone.documents.notation import between, counted, formula, vector
from exactcone.exact.evidence import Json
from exactcone.paper.vectors import orthogonal_basis, project_off
from exactcone.results.combinations import rescaled
from exactcone.results.parts import Part
from exactcone.results.result import Fractions, Result, fraction_rows, fractions
from exactcone.results.tables import Labels, Listing, Tabular


@dataclass(frozen=True)
class Rank(Part):
    """``k`` vectors that attain a rank. For the subset rank, ``rows`` are their indices."""

    k: int
    lower_bound: int
    minimal: bool
    vectors: tuple[Fractions, ...]
    rows: tuple[int, ...] | None

    def _labels(self, field: str) -> Labels:
        return Labels("vector") if self.rows is None else Labels("row", self.rows)


def _shape(result: Ranks | Decomposition) -> Headline:
    problem: MatrixProblem = result.certificate["problem"]
    size = f"{len(problem['rows']):,} × {problem['columns']:,} matrix of rank {result.rank}"
    if result.pointed:
        return Headline(f"A {size}. The cone of its rows is pointed.", "good")
    space = f"its lineality space has dimension {result.lineality}"
    return Headline(f"A {size}. The cone of its rows is not pointed: {space}.", "good")


@dataclass(frozen=True, repr=False)
class Ranks(Result, Tabular):
    """The ``Result`` of ``ranks``. Its frame has a row for each of the three cone ranks.

    Each has its value ``k``, a proven ``lower_bound``, whether it is ``minimal``, and ``vectors``
    that attain it.

    Attributes:
        rank: The matrix's ordinary rank.
        lineality: The dimension of the largest linear space in the cone of its rows.
        pointed: Whether that is 0.
        subset: The fewest of the rows that generate the cone; ``rows`` has their indices.
        generating: The fewest vectors that generate it.
        cone: The fewest vectors whose cone encloses it.

    Example:
        >>> import exactcone
        >>> found = exactcone.ranks([[1, 0], [1, 1], [0, 1]])
        >>> found.pointed, found.subset.k, found.subset.rows
        (True, 2, (0, 2))
    """

    rank: int
    lineality: int
    pointed: bool
    subset: Rank
    generating: Rank
    cone: Rank

    @classmethod
    def of(cls, certificate: Json, **extra: Any) -> Ranks:
        claims: RanksClaims = certificate["claims"]
        rows = certificate["problem"]["rows"]
        chosen, bound = tuple(claims["subset"]), claims["subset_lower_bound"]
        vectors = fraction_rows(rows[i] for i in chosen)
        subset = Rank(len(chosen), bound, bound == len(chosen), vectors, chosen)
        generating, cone = (
            Rank(len(listed), len(listed), True, fraction_rows(listed), None)
            for listed in (claims["generating"], claims["cone"])
        )
        rank, lineality = claims["rank"], claims["lineality"]
        return cls(
            rank,
            lineality,
            not lineality,
            subset,
            generating,
            cone,
            certificate=certificate,
            **extra,
        )

    def _listing(self) -> Listing:
        ranks = {"subset": self.subset, "generating": self.generating, "cone": self.cone}
        rows = [(name, rank.k, rank.lower_bound, rank.minimal) for name, rank in ranks.items()]
        return Listing(["rank", "k", "lower_bound", "minimal"], rows)

    def _blocks(self) -> list[Block]:
        subset, rows = self.subset, self.subset.rows or ()
        blocks: list[Block] = [
            _shape(self),
            Heading(f"Subset rank: {between(subset.lower_bound, subset.k)}"),
        ]
        if not self.rank:
            return [*blocks, Paragraph("The cone is the origin alone, so all three ranks are 0.")]
        blocks += [
            Paragraph(
                f"These {counted(subset.k, 'row')} generate the cone (counting rows from 1):"
            ),
            Lines([f"row {i + 1}: {vector(v)}" for i, v in zip(rows, subset.vectors, strict=True)]),
        ]
        for title, verb, rank in (
            ("Generating", "generate", self.generating),
            ("Cone", "enclose", self.cone),
        ):
            blocks.append(Heading(f"{title} rank: {rank.k}"))
            if rank.vectors == subset.vectors:
                blocks.append(Paragraph(f"The same rows; no fewer vectors {verb} the cone."))
            else:
                blocks.append(Paragraph(f"These vectors {verb} the cone, and no fewer do:"))
                blocks.append(Lines(list(map(vector, rank.vectors))))
        return blocks


@dataclass(frozen=True, repr=False)
class Decomposition(Result):
    """The ``Result`` of ``Cone.decompose``: a cone as its lineality space plus a pointed cone.

    Attributes:
        rank: The dimension of the cone.
        lineality: The dimension of the largest linear space in it.
        pointed: Whether that is 0.
        lines: Rows that form a basis of that space.
        lineality_rows: The indices of all rows in it.
        rays: A row for each extreme ray of the remainder.
        ray_rows: Their indices.

    Example:
        >>> import exactcone
        >>> found = exactcone.Cone([[1, 0], [-1, 0], [1, 1]]).decompose()
        >>> found.lineality_rows, found.ray_rows
        ((0, 1), (2,))
    """

    rank: int
    lineality: int
    pointed: bool
    lines: tuple[Fractions, ...]
    lineality_rows: tuple[int, ...]
    rays: tuple[Fractions, ...]
    ray_rows: tuple[int, ...]

    @classmethod
    def of(cls, certificate: Json, **extra: Any) -> Decomposition:
        claims: DecompositionClaims = certificate["claims"]
        rows = certificate["problem"]["rows"]
        return cls(
            claims["rank"],
            claims["lineality"],
            not claims["lineality"],
            fraction_rows(rows[i] for i in claims["basis"]),
            tuple(claims["lineality_rows"]),
            fraction_rows(rows[i] for i in claims["rays"]),
            tuple(claims["rays"]),
            certificate=certificate,
            **extra,
        )

    @property
    def pointed_part(self) -> tuple[Fractions, ...]:
        """The rays, projected onto the orthogonal complement of the lineality space."""
        axes = list(orthogonal_basis(self.lines).values())
        return tuple(project_off(ray, axes) for ray in self.rays)

    def _labels(self, field: str) -> Labels:
        return Labels("row", self.ray_rows) if field == "rays" else Labels("line")

    def _blocks(self) -> list[Block]:
        blocks: list[Block] = [_shape(self)]
        for title, vectors in (
            ("Basis of the lineality space", self.lines),
            ("Extreme rays", self.rays),
        ):
            if vectors:
                blocks += [Heading(title), Lines(list(map(vector, vectors)))]
        return blocks


@dataclass(frozen=True, repr=False)
class Containment(Result):
    """The ``Result`` of ``Cone.contains`` and ``Cone.equals``. It is true just if it ``holds``.

    Attributes:
        holds: Whether the vectors lie in the cone, or the cones are equal.
        weights: If so, for each vector the nonnegative weights of the rows that sum to it.
        outside: If not, a vector that one cone lacks.
        separator: A vector that is negative on that one, and nonnegative on that cone.

    Example:
        >>> import exactcone
        >>> found = exactcone.Cone([[1, 0], [0, 1]]).contains([-1, 0])
        >>> found.holds, found.separator[0] > 0
        (False, True)
    """

    holds: bool
    weights: tuple[Fractions, ...] | None
    outside: Fractions | None
    separator: Fractions | None

    @classmethod
    def of(cls, certificate: Json, **extra: Any) -> Containment:
        problem: ContainmentProblem = certificate["problem"]
        claims: ContainmentClaims = certificate["claims"]
        evidence: ContainmentEvidence = certificate["evidence"]
        proofs = evidence["proofs"]
        rows, vectors = fraction_rows(problem["rows"]), fraction_rows(problem["vectors"])
        for inside, stray, proof in zip((vectors, rows), claims["outside"], proofs, strict=False):
            if stray is not None:
                return cls(
                    False, None, inside[stray], fractions(proof), certificate=certificate, **extra
                )
        weights = tuple(
            rescaled(proof, rows, v) for proof, v in zip(proofs[0], vectors, strict=True)
        )
        return cls(True, weights, None, None, certificate=certificate, **extra)

    def __bool__(self) -> bool:
        return self.holds

    def _labels(self, field: str) -> Labels:
        rows = self.certificate["problem"]["rows"]
        return Labels("vector", None, [f"row {i + 1}" for i in range(len(rows))])

    def _blocks(self) -> list[Block]:
        if self.outside is not None and self.separator is not None:
            return [
                Headline(f"No: {vector(self.outside)} lies outside the cone.", "bad"),
                Paragraph(
                    f"{vector(self.separator)} is negative on it and nonnegative on the cone."
                ),
            ]
        problem: ContainmentProblem = self.certificate["problem"]
        vectors = fraction_rows(problem["vectors"])
        sums = [
            f"{vector(v)} = {formula((w, f'(row {i + 1})') for i, w in enumerate(weights))}"
            for v, weights in zip(vectors, self.weights or (), strict=True)
        ]
        equal = problem["mutual"]
        return [
            Headline("Yes: the cones are equal." if equal else "Yes: it lies in the cone.", "good"),
            Lines(sums),
        ]
