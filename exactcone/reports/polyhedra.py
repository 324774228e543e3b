"""The report on the reduction or the conversion of a polyhedron."""

from fractions import Fraction

from exactcone.checker.core.reading import weights
from exactcone.documents.blocks import Block, Heading, Lines, Paragraph, joined
from exactcone.documents.notation import counted, formula
from exactcone.exact.evidence import Json
from exactcone.reports.cones import row_name
from exactcone.reports.overview import Contents, opened
from exactcone.results.combinations import stretch
from exactcone.results.polyhedra import Description
from exactcone.results.result import fraction_rows

_ABOUT_POLYHEDRA = (
    "An H-representation lists inequalities and equations. A V-representation lists points, rays "
    "and lines. Each is a way to describe a polyhedron."
)


def contents(result: Description) -> Contents:
    verdicts, said, rest = opened(result)
    title = f"{result.certificate['kind'].capitalize()} of a polyhedron"
    background = [*said, Paragraph(_ABOUT_POLYHEDRA)]
    evidence = _evidence(result.certificate)
    return Contents(title, [], verdicts, background, [], joined(rest), evidence, tuple)


def _evidence(certificate: Json) -> list[Block]:
    problem, claims = certificate["problem"], certificate["claims"]
    if certificate["kind"] == "conversion":
        why = (
            "The checker found that no row of the result has a negative product with a row of the "
            "input, so each is valid. Where the products are zero shows that none follows from "
            "the others."
        )
        return [Heading("Why each row belongs"), Paragraph(why), *_completeness(certificate)]
    if (conflict := certificate["evidence"]["conflict"]) is not None:
        return [
            Heading("Why the set is empty"),
            Paragraph(
                "This sum of the rows would have to be nonnegative, but it is a negative constant:"
            ),
            Lines([_contradiction(problem, conflict)]),
        ]
    why = (
        f"For each of the {counted(len(problem['rows']) - len(claims['rows']), 'row')} removed, "
        "the certificate shows how it follows from those kept. For each row kept, it shows that "
        "the others cannot replace it."
    )
    return [Heading("Why these rows and no others"), Paragraph(why)]


def _completeness(certificate: Json) -> list[Block]:
    if (proof := certificate["evidence"].get("completeness")) is None:
        return []
    count = sum(map(len, proof["simplices"]))
    corners, walls = ("input", "result") if proof["corners"] == "problem" else ("result", "input")
    why = (
        f"The certificate lists {count:,} {'simplex' if count == 1 else 'simplices'}, with rows of "
        f"the {corners} as corners. Each lies where a row of the {walls} is tight. The checker "
        "found that they fit together without a gap and cover the whole boundary of the cone that "
        f"the rows of the {corners} generate. So the two representations describe the same set."
    )
    return [Heading("Why no row is missing"), Paragraph(why)]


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
    return f"{formula((w, row_name(i)) for w, i in terms)} = {formula([], constant)}"
