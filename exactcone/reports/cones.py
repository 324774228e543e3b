"""The report on the cone of a matrix's rows."""

from collections.abc import Iterator, Sequence
from functools import partial

from exactcone.documents.blocks import (
    Block,
    Paragraph,
    Table,
    joined,
)
from exactcone.documents.notation import between
from exactcone.reports.cone_proof import of_cone
from exactcone.reports.overview import (
    Contents,
    opened,
)
from exactcone.reports.pictures.canvas import Picture
from exactcone.reports.pictures.cones import Named, cones_picture
from exactcone.results.cones import Containment, Decomposition, Ranks
from exactcone.results.result import Fractions, Result, fraction_rows

_ABOUT_CONES = (
    "The cone of some vectors is all their sums with nonnegative weights. It is pointed if it "
    "holds no whole line; the lines that it holds make up its lineality space."
)
_TITLES = {
    Ranks: "Cone ranks of a matrix",
    Decomposition: "Decomposition of a cone",
    Containment: "Containment in a cone",
}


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
        [] if isinstance(result, Containment) else of_cone(result.certificate),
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
