"""Several designs with one certificate: all objectives and restrictions, or a trade-off."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exactcone.documents.blocks import Block, Bullets, Headline, Paragraph, Table
from exactcone.documents.notation import amount, counted, percent
from exactcone.exact.evidence import Json
from exactcone.results.design import Design, relation_blocks, score_blocks
from exactcone.results.metrics import (
    IMPROVEMENT,
    OPTIMALITY,
    VACUOUS,
    ScoredMetrics,
    ranges,
)
from exactcone.results.result import Result

_LONG = 12


@dataclass(frozen=True, repr=False)
class Designs(Result):
    """Several designs with one certificate. It can be indexed and iterated like ``designs``."""

    designs: tuple[Design, ...]

    @classmethod
    def of(cls, certificate: Json, **extra: Any) -> Designs:
        scored, count = ScoredMetrics(certificate), len(certificate["claims"]["designs"])
        designs = tuple(Design.of(certificate, t, scored) for t in range(count))
        return cls(designs, certificate=certificate, **extra)

    def __len__(self) -> int:
        return len(self.designs)

    def __getitem__(self, position: int) -> Design:
        return self.designs[position]

    def __iter__(self) -> Iterator[Design]:
        return iter(self.designs)

    def _blocks(self) -> list[Block]:
        return several(self.designs, self.designs[0]._scored)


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


def several(designs: Sequence[Design], scored: ScoredMetrics) -> list[Block]:
    blocks = _curve(designs, scored) if is_curve(designs) else _grid(designs, scored)
    return [*blocks, *relation_blocks(designs[0]), *scored.input_blocks()]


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
        blocks += score_blocks(design, scored, f"With {counted(design.k, 'score')}")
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
        blocks += score_blocks(group[0], scored, f"The score for {title}")
        vacuous = dict.fromkeys(reason for design in group for reason in design.vacuous)
        blocks += [Paragraph(VACUOUS[reason]) for reason in vacuous]
    return blocks
