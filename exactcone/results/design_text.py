"""Designs, told for an auditor."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from exactcone.checker.arithmetic import common
from exactcone.checker.reading import quotients
from exactcone.documents.blocks import Block, Bullets, Heading, Headline, Lines, Paragraph, Table
from exactcone.documents.notation import amount, counted, formula, name, percent
from exactcone.results.metrics import IMPROVEMENT, OPTIMALITY, VACUOUS, ScoredMetrics

if TYPE_CHECKING:
    from exactcone.results.design import Design

_KINDS = {"selection": "selection", "monotone": "monotone score", "linear": "linear score"}
_AIMS = {"improvement": "improvement", "optimality": "optimality", "both": "both objectives"}
_LONG = 12


def one(design: Design, scored: ScoredMetrics) -> list[Block]:
    aim = _AIMS[design.objective] + (" within the tolerance" if design.tolerance else "")
    size = f"{counted(design.k, 'score')} for {counted(len(design.metrics), 'metric')}"
    proven = "proven minimal" if design.minimal else f"at least {design.lower_bound} needed"
    headline = f"{size}, {proven} ({aim}; {design.restriction})."
    blocks: list[Block] = [
        Headline(headline, "good" if design.minimal else "open"),
        Paragraph(scored.scope()),
        *map(Paragraph, _no_reduction(design)),
        *_score(design, scored, "The score"),
    ]
    if design.max_drop:
        blocks += [
            Heading("The most that each metric can fall while no score falls"),
            _fall_bounds(design),
        ]
    blocks += _relations(design)
    blocks += reasons(design, scored)
    return [*blocks, Heading("What is proven"), Bullets(_proven(design)), *scored.input_blocks()]


def _score(design: Design, scored: ScoredMetrics, title: str) -> list[Block]:
    if not design.k:
        return [Heading(title), Paragraph("No metric varies, so no score is needed.")]
    return [
        Heading(title),
        Lines(scored.score_lines(design.weights, scored.score_titles(design.k))),
    ]


def _no_reduction(design: Design) -> list[str]:
    if design.k < len(design.metrics) or not design.minimal:
        return []
    if design.k == 1:
        why = "there is only one metric"
    elif design.objective == "optimality":
        why = "each smaller selection rates as best something that is beaten in the metrics"
    elif design.tolerance:
        why = "with fewer scores, some metric can fall by more than its tolerance"
    elif design.domain != "finite" and not design.relations:
        why = "the metrics obey no exact linear relation, so each can fall while the others stay"
    elif design.restriction == "selection":
        why = "each metric can fall while none of the others falls"
    else:
        why = "with fewer scores of this kind, some metric can fall while no score falls"
    return [f"No reduction exists: {why}."]


def _fall_bounds(design: Design) -> Table:
    assert design.max_drop and design.tolerance
    rows = [[m, amount(design.max_drop[m]), amount(design.tolerance[m])] for m in design.metrics]
    return Table(["metric", "falls by at most", "tolerance"], rows, [False, True, True])


def _relations(design: Design) -> list[Block]:
    if not design.relations:
        return []
    title = f"Exact relations among the metrics (dimension {design.dimension})"
    return [Heading(title), Lines([str(relation) for relation in design.relations])]


def reasons(design: Design, scored: ScoredMetrics) -> list[Block]:
    if design.multipliers is None:
        if design.objective == "optimality" or design.k >= len(design.metrics):
            return []
        how = "by more than is listed" if design.tolerance else "either"
        reason = (
            f"Every ordered pair of rows was compared: where no score falls, no metric falls {how}."
        )
        return [Heading("Why no omitted metric can fall"), Paragraph(reason)]
    titles = [f"Δ{title}" for title in scored.score_titles(design.k)]
    own = {design.metrics[j] for row in design.weights for j in _alone(row)}
    lines = []
    for metric, sign, b in zip(design.metrics, scored.signs, design.multipliers, strict=True):
        fall = design.max_drop[metric] if design.max_drop else 0
        if metric not in own or sum(map(bool, b)) != 1 or fall:
            change = f"{'-' if sign < 0 else ''}Δ{name(metric)}"
            error = f"  ± {amount(fall)}" if fall else ""
            lines.append(f"{change} = {formula(zip(b, titles, strict=True))}{error}")
    if not lines:
        return []
    title = "Why no omitted metric can fall" + (" further" if design.tolerance else "")
    return [
        Heading(title),
        Paragraph("Each change (Δ) is a sum of the scores' changes, with no negative weight:"),
        Lines(lines),
    ]


def _alone(row: Sequence[Fraction]) -> list[int]:
    used = [j for j, weight in enumerate(row) if weight]
    return used if len(used) == 1 else []


def _proven(design: Design) -> list[str]:
    items = []
    if design.objective != "optimality":
        items.append(
            f"Improvement: {IMPROVEMENT}{' by more than is listed' if design.tolerance else ''}."
        )
    if design.objective != "improvement":
        items.append(f"Optimality: {OPTIMALITY}.")
    items += [VACUOUS[reason] for reason in design.vacuous]
    kind = _KINDS[design.restriction]
    if design.minimal:
        items.append(
            f"Minimality: no smaller {kind} can promise this on the {design.domain} domain."
        )
    else:
        items.append(
            f"Minimality is not proven: the smallest {kind} with this promise has between "
            f"{design.lower_bound} and {design.k} scores."
        )
    if design.domain == "finite" and design.restriction == "linear" and design.k > 2:
        items.append(
            "Two scores a·f and -a·f would do for improvement, for almost any a, but only because "
            "one falls whenever the other rises. Such a score can never rise, so it is not offered."
        )
    return items


def is_curve(designs: Sequence[Design]) -> bool:
    return all(
        d.max_drop and (d.restriction, d.max_drop) == (designs[0].restriction, d.tolerance)
        for d in designs
    )


def worst_share(design: Design, spreads: Sequence[Fraction] | None) -> tuple[Fraction, str]:
    """The largest certified fall, as a share of its metric's range if known, and that metric."""
    assert design.max_drop
    units = spreads or [Fraction(1)] * len(design.metrics)
    shares = [
        (design.max_drop[m] / r if r else r, m) for m, r in zip(design.metrics, units, strict=True)
    ]
    return max(shares, key=lambda each: each[0])


def ranges(scored: ScoredMetrics) -> list[Fraction] | None:
    """Each metric's highest less its lowest value, where the domain is bounded by its points."""
    if not scored.points or scored.domain == "hull" or scored.problem["set"]["rays"]:
        return None
    columns = (common(*quotients(list(set(c)))) for c in zip(*scored.points, strict=True))
    return [Fraction(max(column) - min(column), scale) for column, scale in columns]


def several(designs: Sequence[Design], scored: ScoredMetrics) -> list[Block]:
    blocks = _curve(designs, scored) if is_curve(designs) else _grid(designs, scored)
    return [*blocks, *_relations(designs[0]), *scored.input_blocks()]


def _curve(designs: Sequence[Design], scored: ScoredMetrics) -> list[Block]:
    spreads, rows = ranges(scored), []
    for design in designs:
        share, metric = worst_share(design, spreads)
        fall = (design.max_drop or {})[metric]
        shares = [percent(share)] if spreads else []
        rows.append([str(design.k), amount(fall), *shares, metric if fall else ""])
    header = ["scores", "worst fall", *(["of its range"] if spreads else []), "metric"]
    further = "by a larger share of its range" if spreads else "by more"
    blocks: list[Block] = [
        Headline(f"More scores against smaller falls ({designs[0].restriction}).", "good"),
        Paragraph(scored.scope()),
        Paragraph(
            f"Each fall is proven: if no score falls, no metric falls {further}. "
            "Each design is the best found for its size, which does not prove it the best possible."
        ),
        Table(header, rows, [title != "metric" for title in header]),
    ]
    for design in designs[:_LONG]:
        blocks += _score(design, scored, f"With {counted(design.k, 'score')}")
    if len(designs) > _LONG:
        blocks.append(
            Paragraph("The larger designs are in the certificate, and --json lists them.")
        )
    return blocks


def _grid(designs: Sequence[Design], scored: ScoredMetrics) -> list[Block]:
    sizes = {
        (d.restriction, d.objective): str(d.k) if d.minimal else f"{d.lower_bound} to {d.k}"
        for d in designs
    }
    restrictions, objectives = (list(dict.fromkeys(each)) for each in zip(*sizes, strict=True))
    rows = [[r, *(sizes.get((r, o), "") for o in objectives)] for r in restrictions]
    within = " by more than its tolerance" if designs[0].tolerance else ""
    blocks: list[Block] = [
        Headline(f"The fewest scores for {counted(len(scored.names), 'metric')}.", "good"),
        Paragraph(scored.scope()),
        Table(["restriction", *objectives], rows, [False, *[True] * len(objectives)]),
        Bullets(
            [
                "A single number is proven minimal. Of a range, the larger number is attained.",
                f"Improvement: {IMPROVEMENT}{within}.",
                *([f"Optimality: {OPTIMALITY}."] if objectives != ["improvement"] else []),
            ]
        ),
    ]
    alike: dict[object, list[Design]] = {}
    for design in designs:
        alike.setdefault(design.weights, []).append(design)
    for group in alike.values():
        title = "; ".join(f"{d.objective}, {d.restriction}" for d in group)
        blocks += _score(group[0], scored, f"The score for {title}")
        vacuous = dict.fromkeys(reason for design in group for reason in design.vacuous)
        blocks += [Paragraph(VACUOUS[reason]) for reason in vacuous]
    return blocks
