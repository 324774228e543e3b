"""The evidence about a cone or a polyhedron, as identities that a person can follow."""

from collections.abc import Sequence
from fractions import Fraction

from exactcone.checker.reading import weights
from exactcone.documents.blocks import Block, Heading, Lines, Paragraph, Table
from exactcone.documents.notation import counted, formula, vector
from exactcone.documents.shortening import left_out
from exactcone.exact.evidence import Json
from exactcone.results.combinations import rescaled, stretch
from exactcone.results.result import Fractions, fraction_rows, fractions

_MOST = 25


def of_cone(certificate: Json) -> list[Block]:
    """For the kinds ``ranks`` and ``decomposition``."""
    rows, frame = fraction_rows(certificate["problem"]["rows"]), certificate["evidence"]["frame"]
    cycle = weights(frame["cycle"], len(rows))
    found: list[Block] = []
    if cycle:
        total = formula((w * stretch(rows[i]), _row(i)) for i, w in sorted(cycle.items()))
        found += [
            Heading("Why the cone holds whole lines"),
            Paragraph("These rows cancel, so the negative of each is in the cone too:"),
            Lines([f"{total} = 0"]),
            Paragraph(
                "With their span divided out, the certificate shows for each remaining extreme "
                "ray that the others cannot replace it, and how they sum to every other row."
            ),
        ]
    elif frame["rays"]:
        found += _pointed(rows, frame)
    if certificate["kind"] == "ranks" and (cycle or frame["rays"]):
        generators = [*sorted(cycle), *frame["rays"]]
        found += _enclosure(rows, generators, certificate)
    return found


def _row(i: int) -> str:
    return f"(row {i + 1})"


def _sums(
    targets: Sequence[tuple[str, Fractions]], parts: dict[str, Fractions], proofs: Sequence[Json]
) -> list[Block]:
    vectors = list(parts.values())
    lines = [
        f"{title} = {formula(zip(rescaled(proof, vectors, target), parts, strict=True))}"
        for (title, target), proof in zip(targets[:_MOST], proofs, strict=False)
    ]
    return [Lines(lines), *left_out(len(targets) - _MOST)]


def _pointed(rows: Sequence[Fractions], frame: Json) -> list[Block]:
    rays = frame["rays"]
    listed = [
        [str(i + 1), vector(fractions(y))]
        for i, y in zip(rays[:_MOST], frame["separators"], strict=False)
    ]
    found: list[Block] = [
        Heading("Why the cone is pointed, and each extreme ray is needed"),
        Paragraph(
            f"The product with {vector(fractions(frame['interior']))} is positive for every "
            "nonzero row. A separator's product is negative for its own row, and nonnegative for "
            "the other extreme rays."
        ),
        Table(["row", "separator"], listed, [True, False]),
        *left_out(len(rays) - _MOST),
    ]
    kept = set(rays)
    others = [(_row(i), row) for i, row in enumerate(rows) if any(row) and i not in kept]
    if others:
        found.append(Heading("Why no other row is needed"))
        found += _sums(others, {_row(i): rows[i] for i in rays}, frame["combinations"])
    return found


def _enclosure(rows: Sequence[Fractions], generators: list[int], certificate: Json) -> list[Block]:
    vectors = {f"v{t}": v for t, v in enumerate(fraction_rows(certificate["claims"]["cone"]), 1)}
    targets = [(_row(i), rows[i]) for i in generators]
    return [
        Heading("Why the enclosing vectors suffice"),
        Paragraph("With v1, v2, … the vectors that attain the cone rank, in order:"),
        *_sums(targets, vectors, certificate["evidence"]["cone"]),
    ]


def of_polyhedron(certificate: Json) -> list[Block]:
    """For the kinds ``reduction`` and ``conversion``."""
    problem, claims = certificate["problem"], certificate["claims"]
    if certificate["kind"] == "conversion":
        why = (
            "The checker multiplied each row of the result with each row of the input. No product "
            "is negative, so each row is valid; where the products are zero shows that none is "
            "redundant."
        )
        return [Heading("Why each row belongs"), Paragraph(why)]
    if (conflict := certificate["evidence"]["conflict"]) is not None:
        return [
            Heading("Why the set is empty"),
            Paragraph("This sum of the rows would have to be nonnegative, but it is constant:"),
            Lines([_contradiction(problem, conflict)]),
        ]
    why = (
        f"For each of the {counted(len(problem['rows']) - len(claims['rows']), 'row')} removed, "
        "the certificate shows how it follows from those kept. For each row kept, it shows that "
        "the others cannot replace it."
    )
    return [Heading("Why these rows and no others"), Paragraph(why)]


def _contradiction(problem: Json, conflict: Json) -> str:
    rows = fraction_rows(problem["rows"])
    # The evidence counts the row 1 ≥ 0 first, and the negated equations last.
    stems = [(1, i) for i in range(len(rows))] + [(-1, i) for i in problem["linearity"]]
    terms: list[tuple[Fraction, int]] = []
    for t, w in sorted(weights(conflict, len(stems) + 1).items()):
        if t:
            sign, i = stems[t - 1]
            terms.append((sign * w * stretch(rows[i]), i))
    constant = sum(w * rows[i][0] for w, i in terms)
    return f"{formula((w, _row(i)) for w, i in terms)} = {formula([], constant)}"
