"""A cone's lines, its extreme rays and its ranks, and the certificates about a matrix's rows."""

from collections.abc import Sequence
from typing import NamedTuple

from exactcone.documents.notation import counted
from exactcone.exact.evidence import Json
from exactcone.symbolic.forms import (
    Form,
    Identity,
    Span,
    Subspace,
    Vector,
    combinations,
    identity,
    rationals,
    require,
    scaled,
    span_of,
    values,
    weighted,
)
from exactcone.symbolic.proof import (
    TREE,
    Math,
    Proof,
    join,
    linear,
    listed,
    number,
    symbol,
    symbols,
    vector,
    words,
)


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

    def least(self, *, generating: bool) -> tuple[int, str]:
        """The generating rank or the cone rank, and why no fewer vectors will do."""
        lines = self.lines.rank
        if generating:
            size, reason = len(self.rays) + lines, "it takes one for each extreme ray"
            for_lines = f", and {lines} + 1 for the lines"
        else:
            size, reason = self.rank, f"the rank is {self.rank}"
            for_lines = ", and independent vectors generate no line"
        return (size + 1, reason + for_lines) if lines else (size, reason)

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
    reason = "Each extreme ray takes a row"
    if ranks:
        reason += ", and each independent summand of the lineality space one more than its "
        reason += f"dimension ({', '.join(map(str, ranks))})"
    proof.say(
        f"{reason}. So it takes at least {claimed:,}{' besides the scores' if given else ''}."
    )


def _define(proof: Proof, letter: str, rows: list[list[str]]) -> list[Form]:
    forms = [Form(symbol(letter, i), rationals(row)) for i, row in enumerate(rows)]
    x = symbols("x", len(rows[0]) if rows else 0)
    proof.each(forms, lambda f: join(f.label, " = ", linear(zip(f.vector, x, strict=True))))
    return forms


def _rows(proof: Proof, problem: Json) -> list[Form]:
    proof.heading("The rows")
    proof.say(
        f"The matrix has {counted(len(problem['rows']), 'row')}. Each is read as a linear "
        "polynomial in free symbols, one for each column."
    )
    return _define(proof, "w", problem["rows"])


def containment(proof: Proof, problem: Json, claims: Json, evidence: Json) -> None:
    rows = _rows(proof, problem)
    proof.heading("The vectors")
    vectors = _define(proof, "v", problem["vectors"])
    questions = [
        ("Does the cone of the rows hold the vectors?", vectors, rows),
        ("Does the cone of the vectors hold the rows?", rows, vectors),
    ][: 1 + problem["mutual"]]
    for (question, inner, outer), stray, given in zip(
        questions, claims["outside"], evidence["proofs"], strict=True
    ):
        proof.heading(question)
        if stray is None:
            proof.say("Yes. Each is a combination with no negative weight:")
            show_identities(proof, combinations(given, inner, outer))
            continue
        y = rationals(given)
        ((value, *others),) = values([y], [form.vector for form in (inner[stray], *outer)])
        require(value < 0 <= min(others, default=0), "the separator does not separate")
        proof.say("No. At this point no member of the cone is negative, as no generator is:")
        proof.show(join(inner[stray].label, " = ", number(value), words(" at "), "x = ", vector(y)))


def _structure(proof: Proof, problem: Json, claims: Json, evidence: Json) -> Frame:
    rows = _rows(proof, problem)
    proof.heading("The cone")
    frame = show_frame(proof, evidence["frame"], rows, problem["columns"])
    require(
        (claims["rank"], claims["lineality"]) == (frame.rank, frame.lines.rank),
        "the rank or the lineality is not the one claimed",
    )
    return frame


def _lines(frame: Frame) -> Subspace:
    return Subspace(frame.lines, "the lineality space, with an entry for each column")


def decomposition(proof: Proof, problem: Json, claims: Json, evidence: Json) -> Subspace:
    frame = _structure(proof, problem, claims, evidence)
    require(
        [claims[key] for key in ("lineality_rows", "basis", "rays")]
        == [frame.lineality_rows, frame.basis, frame.rays],
        "the lineality rows or the rays are not those claimed",
    )
    return _lines(frame)


def ranks(proof: Proof, problem: Json, claims: Json, evidence: Json) -> Subspace:
    frame = _structure(proof, problem, claims, evidence)
    generators = [frame.rows[i] for i in frame.cycle + frame.rays]

    proof.heading("Subset rank")
    chosen = [frame.rows[i] for i in claims["subset"]]
    found = combinations(evidence["subset"], generators, chosen)
    proof.say(f"The cone is generated by {counted(len(chosen), 'row')}.")
    if chosen:
        proof.show(names(chosen))
    labels = {row.label for row in chosen}
    show_identities(proof, [each for each in found if each.left[0][1].label not in labels])
    show_subset_bound(proof, evidence["summands"], frame, claims["subset_lower_bound"])

    for key, letter, verb in (("generating", "g", "generated"), ("cone", "v", "enclosed")):
        proof.heading(f"{key.capitalize()} rank")
        least, reason = frame.least(generating=key == "generating")
        require(len(claims[key]) == least, f"the {key} rank is {least}, not {len(claims[key])}")
        proof.say(f"The cone is {verb} by {counted(least, 'vector')}.")
        vectors = _define(proof, letter, claims[key])
        found = combinations(evidence[key], generators, vectors)
        if found:
            proof.say("They give the rays and lines above, with no negative weight:")
            show_identities(proof, found)
        if key == "generating" and vectors:
            proof.say("And they lie in the cone:")
            show_identities(proof, combinations(evidence["generating_inside"], vectors, generators))
        proof.say(f"No fewer will do: {reason}.")
    return _lines(frame)
