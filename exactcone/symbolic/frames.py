"""The structure of a cone: its lines, its extreme rays, and how few rows can generate it."""

from collections.abc import Sequence
from typing import NamedTuple

from exactcone.documents.notation import counted
from exactcone.exact.evidence import Json
from exactcone.symbolic.forms import (
    Form,
    Identity,
    Vector,
    combinations,
    identity,
    rationals,
    require,
    scaled,
    values,
    weighted,
)
from exactcone.symbolic.formulas import Math, join, listed, number, vector, words
from exactcone.symbolic.proof import TREE, Proof
from exactcone.symbolic.spans import Span, span_of


class Frame(NamedTuple):
    """``images`` are the rows modulo ``lines``, the lineality space."""

    rows: Sequence[Form]
    images: list[Form]
    cycle: list[int]
    basis: list[int]
    rays: list[int]
    lines: Span
    rank: int

    @property
    def lineality_rows(self) -> list[int]:
        return [i for i, image in enumerate(self.images) if not any(image.vector)]

    def least(self, *, generating: bool) -> int:
        """The generating rank, or the cone rank."""
        size = len(self.rays) + self.lines.rank if generating else self.rank
        return size + (self.lines.rank > 0)

    def direction(self, i: int) -> Vector:
        return scaled(1 / self.images[i].content, self.images[i].vector)


def names(rows: Sequence[Form]) -> Math:
    return listed([row.written for row in rows])


def show_identities(proof: Proof, identities: Sequence[Identity], relation: str = "=") -> None:
    """Those that say more than that two things are parallel come first."""
    ordered = sorted(identities, key=lambda each: len(each.right) < 2)
    proof.each(ordered, lambda each: each.formula(relation))


def show_frame(
    proof: Proof, evidence: Json, rows: Sequence[Form], width: int, free: str = "x"
) -> Frame:
    """``free`` is the letter by which the proof knows the rows' symbols."""
    zero = identity(weighted(evidence["cycle"], rows), [], width)
    cycle = sorted(map(int, evidence["cycle"]))
    lines = span_of(evidence["lineality"], [rows[i].vector for i in cycle], width)
    excesses = lines.excesses([row.vector for row in rows])
    images = [row.becoming(excess) for row, excess in zip(rows, excesses, strict=True)]
    rays = [images[i] for i in evidence["rays"]]
    remainder = span_of(evidence["span"], [ray.vector for ray in rays], width - lines.rank)
    basis = [cycle[i] for i in evidence["lineality"]["rows"]]
    frame = Frame(rows, images, cycle, basis, evidence["rays"], lines, lines.rank + remainder.rank)
    if lines.rank:
        proof.say(
            "A positive combination vanishes, so the cone holds the span of its terms, of "
            f"dimension {lines.rank}. Below, ≡ means equal up to a member of that span."
        )
        proof.show(zero.formula())
    kept = set(frame.rays)
    rest = [image for i, image in enumerate(images) if i not in kept and any(image.vector)]
    generated = combinations(evidence["combinations"], rest, rays)
    if rays:
        _show_rays(proof, evidence, frame, free)
    if generated:
        proof.say("The other rows are nonnegative combinations of the rays:")
        show_identities(proof, generated, "≡" if lines.rank else "=")
    proof.say(
        f"So the lineality space has dimension {lines.rank}, and the pointed remainder has "
        f"{counted(len(rays), 'extreme ray')}. Nonzero minors show that the rank is {frame.rank}."
    )
    return frame


def _show_rays(proof: Proof, evidence: Json, frame: Frame, free: str) -> None:
    rays = [frame.images[i] for i in frame.rays]
    points = [rationals(y) for y in (evidence["interior"], *evidence["separators"])]
    inside, *apart = values(points, [ray.vector for ray in rays])
    require(min(inside) > 0, "a ray is not positive at the interior point")
    for i, row in enumerate(apart):
        negative = [t for t, value in enumerate(row) if value < 0]
        require(negative == [i], f"{rays[i].written.text} is not separated from the other rays")
    require(len(apart) == len(rays), "a separator is missing")

    def place(y: Vector) -> Math:
        # A point at which the lineality space vanishes is fixed by its other coordinates.
        full = dict(zip(frame.lines.others, y, strict=True))
        (rest,) = values([y], [[z[j] for j in full] for z in frame.lines.basis])
        full |= {j: -x for j, x in zip(frame.lines.columns, rest, strict=True)}
        return join(words(" at "), f"{free} = ", vector([full[j] for j in sorted(full)]))

    if frame.lines.rank:
        proof.say("That span vanishes at each of the following points.")
    proof.say("These rays are all positive at one point, so they hold no line:")
    proof.show(join(names(rays), " > 0", place(points[0])))
    proof.say("Each is negative at a point where the others are not, so it is extreme:")
    proof.each(
        range(len(rays)),
        lambda i: join(rays[i].written, " = ", number(apart[i][i]), place(points[i + 1])),
    )


def show_subset_bound(
    proof: Proof, summands: list[Json], frame: Frame, claimed: int, given: int = 0
) -> None:
    """That at least ``claimed`` rows must join the first ``given`` to generate the cone."""
    if any(each["proof"] is not None for each in summands):
        proof.omit(f"that it takes at least {claimed:,} of these rows", TREE)
        return
    lineal = [i for i in frame.lineality_rows if any(frame.rows[i].vector)]
    require(sorted(i for each in summands for i in each["rows"]) == lineal, "a row has no summand")
    width = len(frame.lines.Z)
    ranks = [
        span_of(each["span"], [frame.rows[i].vector for i in each["rows"]], width).rank
        for each in summands
    ]
    require(sum(ranks) == frame.lines.rank, "the summands are not independent")
    have = [frame.direction(i) for i in range(given)]
    rays = sum(frame.direction(i) not in have for i in frame.rays)
    lines = sum(
        max(0, rank + 1 - sum(i < given for i in each["rows"]))
        for rank, each in zip(ranks, summands, strict=True)
    )
    require(rays + lines == claimed, "the lower bound is not the one that the cone gives")
    proof.say(
        "Each extreme ray takes a row"
        + (
            ", and each independent summand of the lineality space one more than its dimension "
            f"({', '.join(map(str, ranks))})"
            if ranks
            else ""
        )
        + f". So it takes at least {claimed:,}{' besides the scores' if given else ''}."
    )
