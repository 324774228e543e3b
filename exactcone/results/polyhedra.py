"""The result of converting or reducing a polyhedron."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from exactcone.cones.shapes import (
    PolyhedronClaims,
    PolyhedronProblem,
)
from exactcone.documents.blocks import Block, Heading, Headline, Lines, Paragraph
from exactcone.documents.notation import counted, formula, vector
from exactcone.exact.evidence import Json
from exactcone.results.result import Fractions, Result, fraction_rows


@dataclass(frozen=True, repr=False)
class Description(Result):
    """A minimal representation, with ``rows`` as in a cdd file and ``linearity`` counted from 0.

    After a reduction, ``kept`` holds the indices that its rows had. ``complete`` says whether the
    certificate also proves that no row is missing; for a conversion that rests on cddlib.
    """

    representation: Literal["H", "V"]
    dimension: int
    empty: bool
    points: int | None
    rays: int | None
    lines: int | None
    facets: int | None
    equations: int | None
    rows: tuple[Fractions, ...]
    linearity: tuple[int, ...]
    kept: tuple[int, ...] | None
    complete: bool

    @classmethod
    def of(cls, certificate: Json, *, converted: bool = False, **extra: Any) -> Description:
        """``converted`` asks for the other representation of a set that is certified empty."""
        problem: PolyhedronProblem = certificate["problem"]
        claims: PolyhedronClaims = certificate["claims"]
        kind, dimension, empty = (
            problem["representation"],
            problem["dimension"],
            claims.get("empty", False),
        )
        complete, kept = certificate["kind"] == "reduction", None
        if complete and not converted:
            kept = tuple(claims["rows"])
            rows = fraction_rows(problem["rows"][i] for i in kept)
            linearity = tuple(t for t, i in enumerate(kept) if i in claims["linearity"])
        else:
            kind = "V" if kind == "H" else "H"
            absurd = ((Fraction(-1), *[Fraction(0)] * dimension),) if kind == "H" else ()
            rows = absurd if empty else fraction_rows(claims["rows"])
            linearity = () if empty else tuple(claims["linearity"])
        points = rays = lines = facets = equations = None
        if kind == "V":
            listed = sum(bool(row[0]) for row in rows)
            points = listed or (0 if empty else 1)
            rays, lines = len(rows) - listed - len(linearity), len(linearity)
            # Without any row the apex would be read as the empty set.
            rows = rows or ((Fraction(1), *[Fraction(0)] * dimension),) * points
        elif not empty:
            facets, equations = len(rows) - len(linearity), len(linearity)
        counts = (points, rays, lines, facets, equations)
        return cls(
            kind,
            dimension,
            empty,
            *counts,
            rows,
            linearity,
            kept,
            complete,
            certificate=certificate,
            **extra,
        )

    def summary(self) -> list[str]:
        """What the result is and what is proven about it, in sentences."""
        if self.empty:
            conflict = self.certificate["claims"]["rows"]
            listed = ", ".join(str(i + 1) for i in conflict)
            return [
                "The set is empty.",
                *([f"These rows of the input conflict: {listed}."] if conflict else []),
            ]
        nouns = ("point", "ray", "line", "facet", "equation")
        counts = (self.points, self.rays, self.lines, self.facets, self.equations)
        parts = ", ".join(
            counted(n, noun) for n, noun in zip(counts, nouns, strict=True) if n is not None
        )
        if self.kept is None:
            return [
                f"The {self.representation}-representation has {parts}.",
                "Proven: each row is valid, and none is redundant.",
                "Not proven: that no row is missing. Completeness rests on cddlib.",
            ]
        given = len(self.certificate["problem"]["rows"])
        return [
            f"Kept {len(self.kept):,} of {counted(given, 'row')}: {parts}.",
            "Proven: they describe the same set, and none is redundant.",
        ]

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
