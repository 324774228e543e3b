"""The report on one design, or on several."""

from collections.abc import Iterator, Sequence
from functools import partial

from exactcone.documents.blocks import (
    Block,
    Bullets,
    Heading,
    Headline,
    Paragraph,
    Section,
    Table,
)
from exactcone.documents.shortening import cut_note
from exactcone.reports.design_proof import evidence_of
from exactcone.reports.overview import (
    MOST_ROWS,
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


def contents(result: Design | Designs) -> Contents:
    scored = ScoredMetrics(result.certificate)
    verdicts, said, rest = opened(result)
    said.remove(Paragraph(scored.scope()))
    designs = (result,) if isinstance(result, Design) else result.designs
    if isinstance(result, Design):
        title = "Design of a score"
        background = [*in_words(result.weights, scored), *tolerated(result.tolerance)]
        findings = [*chosen(rest, "proven"), *said, Paragraph(_RESTRICTIONS[result.restriction])]
        findings += _first_rows(chosen(rest, "carriers"))
    else:
        title = "Designs compared"
        kinds = dict.fromkeys(_RESTRICTIONS[design.restriction] for design in designs)
        background = [Heading("The kinds of score"), Bullets(list(kinds))]
        if all(design.tolerance == designs[0].tolerance for design in designs):
            background += tolerated(designs[0].tolerance)
        findings = [Heading("The designs", "designs"), *_first_rows(said)]
        rest.insert(0, Section("designs", "The designs", said))
    return Contents(
        title,
        facts_of(scored),
        [*verdicts, *_small_sample(scored, designs[0].dimension), *_chance(designs)],
        [*domain_in_words(scored), *background],
        findings,
        untold(rest, findings),
        evidence_of(designs, scored, result.certificate["evidence"]["designs"]),
        partial(_pictures, result, scored),
    )


def _first_rows(blocks: Sequence[Block]) -> list[Block]:
    found: list[Block] = []
    for block in blocks:
        if isinstance(block, Table) and len(block.rows) > MOST_ROWS:
            found.append(block._replace(rows=block.rows[:MOST_ROWS]))
            found.append(cut_note(MOST_ROWS, len(block.rows)))
        else:
            found.append(block)
    return found


def _small_sample(scored: ScoredMetrics, dimension: int) -> list[Block]:
    if scored.kind.compares_rows or not scored.reading.rows or dimension == len(scored.names):
        return []
    if len(set(map(tuple, scored.points))) > dimension + 1:
        return []
    caution = "Few rows: so few always obey some linear relations, so those used may be accidents."
    return [Headline(caution, "open")]


def _chance(designs: Sequence[Design]) -> list[Block]:
    return [Headline(f"Few rows: {each}.", "open") for each in few_rows(designs)]


def _pictures(result: Design | Designs, scored: ScoredMetrics) -> Iterator[Picture | None]:
    if isinstance(result, Design):
        yield weights_picture(result.weights, scored)
        if result.explained:
            yield explained_picture(result)
        elif result.max_drop:
            yield falls_picture(result.max_drop, result.tolerance, scored)
        elif result.objective != "optimality":
            yield score_cone_picture(result.weights, scored)
    elif is_curve(result.designs):
        yield curve_picture(result.designs, scored)
