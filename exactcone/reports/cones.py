"""The report on the cone of a matrix's rows, with identities that a person can follow."""

from collections.abc import Iterator, Sequence
from functools import partial

from exactcone.checker.core.reading import weights
from exactcone.documents.blocks import Block, Heading, Lines, Paragraph, Table, joined
from exactcone.documents.notation import between, formula, vector
from exactcone.documents.shortening import left_out
from exactcone.exact.evidence import Json
from exactcone.reports.overview import Contents, opened
from exactcone.reports.pictures.canvas import Picture
from exactcone.reports.pictures.cones import Named, cones_picture
from exactcone.results.combinations import rescaled, stretch
from exactcone.results.cones import Containment, Decomposition, Ranks
from exactcone.results.result import Fractions, Result, fraction_rows, fractions

_ABOUT_CONES = (
    "The cone of some vectors is all their sums with nonnegative weights. It is pointed if it "
    "holds no whole line; the lines that it holds make up its lineality space."
)
_TITLES = {
    Ranks: "Cone ranks of a matrix",
    Decomposition: "Decomposition of a cone",
    Containment: "Containment in a cone",
}

_MOST = 25


def contents(result: Ranks | Decomposition | Containment) -> Contents:
    verdicts, said, rest = opened(result)
    ranks = _ranks(result) if isinstance(result, Ranks) else []
    return Contents(
        _TITLES[type(result)],
        [],
        verdicts,
        [*said, *ranks, Paragraph(_ABOUT_CONES)],
        [],
        joined(rest),
        # The result of a containment is its own evidence.
        [] if isinstance(result, Containment) else _evidence(result.certificate),
        partial(_pictures, result),
    )


def _ranks(ranks: Ranks) -> list[Block]:
    meanings = (
        ("subset", ranks.subset, "the fewest of its rows that generate the cone"),
        ("generating", ranks.generating, "the fewest vectors that generate the cone"),
        ("cone", ranks.cone, "the fewest vectors whose cone encloses it"),
    )
    rows = [[title, between(r.lower_bound, r.k), meaning] for title, r, meaning in meanings]
    return [Table(["rank", "value", "meaning"], rows, [False, True, False])]


def _numbered(title: str, stem: str, vectors: Sequence[Fractions]) -> Named:
    return Named(title, [f"{stem}{t + 1}" for t in range(len(vectors))], vectors)


def _pictures(result: Result) -> Iterator[Picture | None]:
    if isinstance(result, Ranks | Decomposition) and result.rank in (2, 3):
        rows = fraction_rows(result.certificate["problem"]["rows"])
        enclosing = result.cone.vectors if isinstance(result, Ranks) else ()
        yield cones_picture(
            "The cone of the rows",
            "Rows are numbered from 1."
            + (" The vectors v attain the cone rank." if enclosing else ""),
            _numbered("the rows' cone", "", rows),
            _numbered("the enclosing cone", "v", enclosing),
        )


def _evidence(certificate: Json) -> list[Block]:
    """For the kinds ``ranks`` and ``decomposition``."""
    rows, frame = fraction_rows(certificate["problem"]["rows"]), certificate["evidence"]["frame"]
    cycle = weights(frame["cycle"], len(rows))
    found: list[Block] = []
    if cycle:
        total = formula((w * stretch(rows[i]), row_name(i)) for i, w in sorted(cycle.items()))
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


def row_name(i: int) -> str:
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
    others = [(row_name(i), row) for i, row in enumerate(rows) if any(row) and i not in kept]
    if others:
        found.append(Heading("Why no other row is needed"))
        found += _sums(others, {row_name(i): rows[i] for i in rays}, frame["combinations"])
    return found


def _enclosure(rows: Sequence[Fractions], generators: list[int], certificate: Json) -> list[Block]:
    vectors = {f"v{t}": v for t, v in enumerate(fraction_rows(certificate["claims"]["cone"]), 1)}
    targets = [(row_name(i), rows[i]) for i in generators]
    return [
        Heading("Why the enclosing vectors suffice"),
        Paragraph("With v1, v2, … the vectors that attain the cone rank, in order:"),
        *_sums(targets, vectors, certificate["evidence"]["cone"]),
    ]
