"""Weighted sums on a table's rows: what their kind is worth, and why it takes so many."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import cast

from exactcone.checker.scores.conditions import no_fall
from exactcone.checker.scores.domain import read_table
from exactcone.checker.scores.groups import read_pairing
from exactcone.checker.scores.pairs import Order
from exactcone.documents.blocks import Block, Heading, Paragraph, Table
from exactcone.documents.notation import counted, name, some
from exactcone.results import design_promises as words
from exactcone.results.design_fields import DesignFields
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.result import fractions
from exactcone.scores.shapes import BoundEvidence, DesignEvidence, PairShape

# A reader can follow a lower bound that rests on up to so many pairs of rows.
_FEW_PAIRS = 20
# To be monotone on the rows says little if no metric falls in under this share of the pairs. In
# a table of five unrelated metrics that share is 3%, and with three it is 13%.
FEW_COMPARABLE = Fraction(1, 20)


def cautions(designs: Sequence[DesignFields]) -> list[Block]:
    """What negative weights leave of a promise."""
    found: list[Block] = []
    if any(design.negative_weights for design in designs):
        found.append(Paragraph(_monotone_on_rows(designs[0]._scored)))
    if any(map(words.if_vacuous, designs)):
        found.append(
            Paragraph(
                "Vacuous means that the linear scores keep the promise only because one of them "
                "falls whenever another rises, so that they reward nothing. For scores that can be "
                "used, give --restriction monotone."
            )
        )
    return found


def _monotone_on_rows(scored: ScoredMetrics) -> str:
    table = read_table(scored.filled_points, len(scored.names), scored.signs, [])
    keys = scored.problem.get("groups"), scored.problem.get("periods")
    pairs = read_pairing(*keys, table.points).pairs
    comparable = Order(pairs, list(map(no_fall, table.columns))).total
    total = Order(pairs, []).total
    noun = "move" if scored.kind.one_way else "ordered pair"
    text = (
        "A monotone score may have negative weights here. It only must not fall from one row to "
        f"another if no metric does, which is so in {comparable:,} of the {counted(total, noun)}."
    )
    if comparable < FEW_COMPARABLE * total:
        text += (
            " These are so few that the restriction is nearly vacuous, and on other rows a score "
            "may well fall when a metric improves."
        )
    return text


def evidence_of_size(design: DesignFields) -> BoundEvidence:
    """That for the design's ``least_size``."""
    if words.least_size(design) > design.lower_bound:
        return cast(DesignEvidence, design._evidence)["nonnegative_bound"]
    return design._evidence["lower_bound"]


def why_so_many(design: DesignFields) -> list[Block]:
    """Where a few pairs of rows force the number of scores, those pairs."""
    bound = evidence_of_size(design)
    if design.measure or bound["by"] != "colouring" or words.if_vacuous(design):
        return []
    pairs, least = bound["proof"]["witnesses"], words.least_size(design)
    if len(pairs) > _FEW_PAIRS:
        return []
    rows = {row for pair in pairs for row in (pair["from"], pair["to"])}
    needed, kind = least - len(design.required), words.kind_in_words(design)
    far = " beyond its tolerance" if design.tolerance else ""
    text = f"In each of these pairs a metric falls{far}, so some score must fall too."
    if design.required:
        text += " No required metric does."
    if len(pairs) == needed > 1:
        text += f" No {kind} falls in two of the pairs, so each takes a score of its own."
    else:
        text += f" To fall in them all takes {counted(needed, 'score')} of this kind."
    if bound["proof"]["rises"]:
        text += " That also rests on other pairs, in which no metric falls and so no score may."
    title = f"Why these {counted(len(rows), 'row')} need {counted(least, 'score')}"
    return [Heading(title, "so many"), Paragraph(text), pairs_table(pairs, design._scored)]


def pairs_table(pairs: Sequence[PairShape], scored: ScoredMetrics) -> Table:
    rows = []
    for pair in pairs:
        ends = pair["from"], pair["to"]
        start, end = (scored.oriented(fractions(scored.filled_points[i])) for i in ends)
        falling = [name(m) for m, a, b in zip(scored.names, start, end, strict=True) if b < a]
        rows.append([*map(scored.label, ends), some(falling, 8)])
    return Table(["from", "to", "metrics that fall"], rows, [False] * 3)
