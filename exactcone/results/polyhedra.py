"""The result of converting or reducing a polyhedron."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any, Literal, cast

from exactcone.checker.core.reading import rationals
from exactcone.cones.shapes import PolyhedronClaims, PolyhedronProblem
from exactcone.documents.blocks import Block, Heading, Headline, Lines, Paragraph
from exactcone.documents.notation import counted, formula, vector
from exactcone.exact.evidence import Json
from exactcone.results.result import UNLISTED, Fractions, Result, fractions
from exactcone.results.rows import PolyhedronRows, row_labels
from exactcone.results.tables import Listing, Tabular, labelled

# What completeness may rest on without a proof, in words.
EXACT_METHODS: dict[str | None, str] = {
    "double description": "exactcone's exact double description",
    "cddlib": "cddlib's exact double description",
}


def _rows(result: Description) -> tuple[Fractions, ...]:
    """Each distinct text is read once, since the rows of a large result share most entries."""
    rows = result._texts()
    texts = list(set(chain.from_iterable(rows)))
    value_of = dict(zip(texts, fractions(texts), strict=True)).__getitem__
    exact = [tuple(map(value_of, row)) for row in rows]
    return labelled(
        exact, row_labels(result.representation, result.dimension, exact, result.linearity)
    )


@dataclass(frozen=True, kw_only=True, repr=False)
class Description(Result, PolyhedronRows, Tabular):
    """The ``Result`` of ``reduce`` and ``convert``: a minimal representation of a polyhedron.

    Its frame is its ``rows``. The counts of the representation that it is not in are None.

    Attributes:
        representation: "H" for inequalities, or "V" for points and rays.
        dimension: The number of variables.
        empty: Whether the set is empty.
        points: The number of points.
        rays: The number of rays.
        lines: The number of lines.
        facets: The number of inequalities.
        equations: The number of equations.
        rows: The rows, as in a cdd file.
        linearity: The indices of those that are equations or lines.
        kept: After a reduction, the indices that the rows had.
        complete: Whether the certificate also proves that no row is missing. Only then are the
            inequalities proven to be facets, and the points to be vertices.
        rests_on: Then "proof". Otherwise the exact method that found the rows, "double description"
            or "cddlib", which the certificate does not record.

    Example:
        >>> import exactcone
        >>> found = exactcone.convert(exactcone.Polyhedron("H", [[0, 1], [1, -1]]))
        >>> found.representation, sorted(int(x) for (x,) in found.vertices)
        ('V', [0, 1])
    """

    representation: Literal["H", "V"]
    dimension: int
    empty: bool
    points: int | None
    rays: int | None
    lines: int | None
    facets: int | None
    equations: int | None
    # Writing a file needs no fractions, so they are made on first use.
    rows: tuple[Fractions, ...] = field(init=False, default=cast(Any, cached_property(_rows)))
    linearity: tuple[int, ...]
    kept: tuple[int, ...] | None
    complete: bool
    rests_on: str | None = field(default=None, compare=False)
    _listed: list[list[str]] = field(compare=False, metadata=UNLISTED)

    @classmethod
    def of(
        cls, certificate: Json, *, converted: bool = False, method: str | None = None, **extra: Any
    ) -> Description:
        """``converted`` asks for the other representation of a set that is certified empty."""
        problem: PolyhedronProblem = certificate["problem"]
        claims: PolyhedronClaims = certificate["claims"]
        kind, dimension = problem["representation"], problem["dimension"]
        empty = claims.get("empty", False)
        reduced, kept = certificate["kind"] == "reduction", None
        if reduced and not converted:
            kept, linear = tuple(claims["rows"]), set(claims["linearity"])
            rows = [problem["rows"][i] for i in kept]
            linearity = tuple(t for t, i in enumerate(kept) if i in linear)
        else:
            kind = "V" if kind == "H" else "H"
            absurd = [["-1", *["0"] * dimension]] if kind == "H" else []
            rows = absurd if empty else claims["rows"]
            linearity = () if empty else tuple(claims["linearity"])
        points = rays = lines = facets = equations = None
        if kind == "V":
            listed = sum(map(bool, rationals([row[0] for row in rows])))
            points = listed or (0 if empty else 1)
            rays, lines = len(rows) - listed - len(linearity), len(linearity)
            # Without any row the apex would be read as the empty set.
            rows = rows or [["1", *["0"] * dimension]] * points
        elif not empty:
            facets, equations = len(rows) - len(linearity), len(linearity)
        complete = reduced or claims.get("complete", False)
        return cls(
            representation=kind,
            dimension=dimension,
            empty=empty,
            points=points,
            rays=rays,
            lines=lines,
            facets=facets,
            equations=equations,
            linearity=linearity,
            kept=kept,
            complete=complete,
            rests_on="proof" if complete else method,
            _listed=rows,
            certificate=certificate,
            **extra,
        )

    @property
    def vertices(self) -> tuple[Fractions, ...] | None:
        """The points. A set with lines has no vertex, and gets a point on each smallest face."""
        listed = self._generators(1, False)
        return ((Fraction(0),) * self.dimension,) if self.points and not listed else listed

    @cached_property
    def incidences(self) -> tuple[tuple[int, ...], ...] | None:
        """After a conversion, for each row, the rows of the input at which it is tight."""
        from exactcone.checker.core.arithmetic import read_rows
        from exactcone.checker.polyhedra.incidence import tight_sets

        if self.kept is not None:
            return None
        width = self.dimension + 1
        given = read_rows(self.certificate["problem"]["rows"], width)
        if self.empty or not given:
            return ((),) * len(self._listed)
        tight = tight_sets(read_rows(self._texts(), width), given, width)
        return tuple(tuple(sorted(places)) for places in tight)

    @cached_property
    def input_incidences(self) -> tuple[tuple[int, ...], ...] | None:
        """The same for each row of the input: the rows of the result that are tight at it."""
        from exactcone.cones.triangulation import transposed

        if self.incidences is None:
            return None
        count = len(self.certificate["problem"]["rows"])
        return tuple(map(tuple, transposed(self.incidences, count)))

    def _texts(self) -> list[list[str]]:
        return self._listed

    def _comments(self) -> list[str]:
        return self.summary()

    def summary(self) -> list[str]:
        """What the result is, and what is proven about it.

        Returns:
            A list of sentences.

        Example:
            >>> import exactcone
            >>> exactcone.convert(exactcone.Polyhedron("H", [[0, 1], [1, -1]])).summary()[0]
            'The V-representation has 2 points, 0 rays, 0 lines.'
        """
        if self.empty:
            conflict = self.certificate["claims"]["rows"]
            listed = ", ".join(str(i + 1) for i in conflict)
            return [
                "The set is empty.",
                *([f"These rows of the input conflict: {listed}."] if conflict else []),
            ]
        nouns = ("point", "ray", "line", "facet", "equation")
        counts = (self.points, self.rays, self.lines, self.facets, self.equations)
        parts = [counted(n, noun) for n, noun in zip(counts, nouns, strict=True) if n is not None]
        if not self.complete:
            # With a row missing, a valid inequality need not be a facet.
            if self.facets is not None:
                parts[0] = f"{self.facets:,} inequalit{'y' if self.facets == 1 else 'ies'}"
            unproven = "Not proven: that no row is missing."
            if self.rests_on in EXACT_METHODS:
                unproven += f" That rests on {EXACT_METHODS[self.rests_on]}."
            needless = (
                "follows from" if self.representation == "H" else "is a nonnegative combination of"
            )
            return [
                f"The result has {', '.join(parts)}.",
                f"Proven: each row is valid, and none {needless} the others.",
                unproven,
            ]
        if self.kept is None:
            return [
                f"The {self.representation}-representation has {', '.join(parts)}.",
                "Proven: it describes the same set, so no row is missing, and none is redundant.",
            ]
        given = self.certificate["problem"]["rows"]
        if self.points and len(self.kept) == (self.rays or 0) + (self.lines or 0):
            parts = [*parts[1:], "and the origin is implied"]
        return [
            f"Kept {len(self.kept):,} of {counted(len(given), 'row')}: {', '.join(parts)}.",
            "Proven: they describe the same set, and none is redundant.",
        ]

    def _listing(self) -> Listing:
        return cast(Tabular, self.rows)._listing()

    def _blocks(self) -> list[Block]:
        first, *rest = self.summary()
        blocks: list[Block] = [Headline(first, "good"), *map(Paragraph, rest)]
        if self.rows:
            blocks += [Heading("Rows"), Lines([self._line(i) for i in range(len(self.rows))])]
        return blocks

    def _line(self, i: int) -> str:
        lead, *rest = self.rows[i]
        if self.representation == "V":
            return f"{'point' if lead else 'line' if i in self.linearity else 'ray'} {vector(rest)}"
        left = formula(((a, f"x{j + 1}") for j, a in enumerate(rest)), lead)
        return f"{left} {'=' if i in self.linearity else '>='} 0"
