"""Which pictures a result gets."""

from collections.abc import Iterator, Sequence

from exactcone.reports.pictures.canvas import Picture
from exactcone.reports.pictures.cones import Named, cones_picture
from exactcone.reports.pictures.falls import curve_picture, falls_picture
from exactcone.reports.pictures.front import front_picture
from exactcone.reports.pictures.weights import weights_picture
from exactcone.results.audit import Audit
from exactcone.results.cones import Decomposition, Ranks
from exactcone.results.design import Design, Designs
from exactcone.results.design_text import is_curve
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.result import Fractions, Result, fraction_rows


def pictures(result: Result, scored: ScoredMetrics | None) -> list[Picture]:
    found = _of_scores(result, scored) if scored else _of_rows(result)
    return [each for each in found if each]


def _of_scores(result: Result, scored: ScoredMetrics) -> Iterator[Picture | None]:
    if isinstance(result, Audit):
        if result.improvement:
            yield falls_picture(result.improvement.worst_falls, result.tolerance, scored)
        yield front_picture(result, scored)
        if result.weights:
            yield weights_picture(result.weights, scored)
            if result.improvement and not result.tolerance:
                yield _score_cone(result.weights, scored)
    elif isinstance(result, Design):
        yield weights_picture(result.weights, scored)
        if result.max_drop:
            yield falls_picture(result.max_drop, result.tolerance, scored)
        elif result.objective != "optimality":
            yield _score_cone(result.weights, scored)
    elif isinstance(result, Designs) and is_curve(result.designs):
        yield curve_picture(result.designs, scored)


def _score_cone(weights: Sequence[Fractions], scored: ScoredMetrics) -> Picture | None:
    # On a table's rows alone, a metric outside the cone need not be able to fall.
    if scored.domain == "finite" or len(scored.free) not in (2, 3):
        return None
    return cones_picture(
        "The metrics' cone and the score's cone",
        "A cone is all sums with no negative weight. A metric in the score's cone cannot fall "
        "unless a score does; one outside it can.",
        Named("the metrics' cone", scored.names, scored.basis),
        Named("the score's cone", scored.score_titles(len(weights)), scored.images(weights)),
    )


def _numbered(title: str, stem: str, vectors: Sequence[Fractions]) -> Named:
    return Named(title, [f"{stem}{t + 1}" for t in range(len(vectors))], vectors)


def _of_rows(result: Result) -> Iterator[Picture | None]:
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
