"""The report on one design, or on several."""

from collections.abc import Iterator, Sequence
from functools import partial

from exactcone.documents.blocks import Block, Headline, Paragraph
from exactcone.reports.design_proof import evidence_of
from exactcone.reports.overview import (
    Contents,
    chosen,
    domain_in_words,
    facts_of,
    opened,
    untold,
)
from exactcone.reports.pictures.canvas import Picture
from exactcone.reports.pictures.cones import score_cone_picture
from exactcone.reports.pictures.curves import curve_picture
from exactcone.reports.pictures.explained import explained_picture
from exactcone.reports.pictures.falls import falls_picture
from exactcone.reports.pictures.weights import weights_picture
from exactcone.reports.score_words import in_words, tolerated
from exactcone.results.design import Design
from exactcone.results.designs import Designs, is_curve
from exactcone.results.explaining import few_rows
from exactcone.results.metrics import ScoredMetrics

_RESTRICTIONS = {
    "selection": "Selection: each score is one of the metrics.",
    "monotone": "Monotone: each score is a weighted sum that does not fall unless a metric does.",
    "linear": "Linear: each score is a weighted sum, with weights of either sign.",
}


def _restriction(design: Design, scored: ScoredMetrics) -> str:
    words = _RESTRICTIONS[design.restriction]
    if design.restriction == "monotone" and scored.incomplete:
        words += " For that, a gap counts as it does in the scores."
    return words


def contents(result: Design | Designs) -> Contents:
    """The first screen has sentences. Only a comparison has a table there, at its full width."""
    scored = ScoredMetrics(result.certificate)
    verdicts, said, rest = opened(result)
    said.remove(Paragraph(scored.scope()))
    designs = (result,) if isinstance(result, Design) else result.designs
    about = domain_in_words(scored)
    kinds = list(dict.fromkeys(_restriction(design, scored) for design in designs))
    if isinstance(result, Design):
        title, told = "Design of a score", chosen(rest, "coverage")
        background = [*about, *map(Paragraph, kinds), *tolerated(result.tolerance), *said]
        background += chosen(rest, "proven")
        findings = told or in_words(result.weights, result.score_names, scored)
        findings += chosen(rest, "so many", "neighbours", "new rows", "gaps")
        details = untold(rest, [*background, *findings])
    else:
        title, findings = "Designs compared" if designs else "Design of a score", []
        background = [*said, *about, *map(Paragraph, kinds)]
        if designs and all(design.tolerance == designs[0].tolerance for design in designs):
            background += tolerated(designs[0].tolerance)
        details = untold(rest, ())
    if designs:
        verdicts += [*_small_sample(scored, designs[0].dimension), *_chance(designs)]
    return Contents(
        title,
        facts_of(scored),
        verdicts,
        background,
        findings,
        details,
        evidence_of(designs, scored, result.certificate["evidence"]["designs"]),
        partial(_pictures, result, scored),
    )


def _small_sample(scored: ScoredMetrics, dimension: int) -> list[Block]:
    if scored.kind.compares_rows or not scored.reading.rows or dimension == len(scored.names):
        return []
    if len(set(map(tuple, scored.points))) > dimension + 1:
        return []
    caution = "Few rows: so few always obey some linear relations, so those used may be accidents."
    return [Headline(caution, "open")]


def _chance(designs: Sequence[Design]) -> list[Block]:
    unestimated = [] if designs[0].validation else few_rows(designs)
    return [Headline(f"Few rows: {each}.", "open") for each in unestimated]


def _pictures(result: Design | Designs, scored: ScoredMetrics) -> Iterator[Picture | None]:
    if isinstance(result, Design):
        yield weights_picture(result.weights, result.score_names, scored)
        if result.explained:
            yield explained_picture(result)
        elif result.max_drop:
            yield falls_picture(result.max_drop, result.tolerance, scored)
        elif result.objective != "optimality":
            yield score_cone_picture(result.weights, scored)
    elif result.designs and is_curve(result.designs):
        yield curve_picture(result.designs, scored)
