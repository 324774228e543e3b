"""Several designs with one certificate: all objectives and restrictions, or a trade-off."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

from exactcone.documents.blocks import Block, Bullets, Headline, Paragraph, Table
from exactcone.documents.notation import counted
from exactcone.documents.outwards import at_most, percent_at_most
from exactcone.exact.evidence import Json
from exactcone.results import design_promises as words
from exactcone.results.design import Design, relation_blocks, score_blocks, summary
from exactcone.results.explaining import share_curve
from exactcone.results.metrics import ScoredMetrics, ranges
from exactcone.results.result import Result
from exactcone.results.tables import Listing, Tabular

_LONG = 12


@dataclass(frozen=True, repr=False)
class Designs(Result, Tabular):
    """A ``Result`` that is a sequence of designs, with one certificate and a frame's row for each.

    Attributes:
        designs: Each ``Design``, as a tuple.

    Example:
        >>> import exactcone
        >>> found = exactcone.design_all(exactcone.Ball(2))
        >>> len(found), found[0].objective, found[0].restriction
        (9, 'improvement', 'selection')
    """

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

    def _listing(self) -> Listing:
        by_metric = [name for name in ("max_drop", "explained") if getattr(self[0], name)]
        return Listing.of_records(self.designs, [*Design._printed, *by_metric])

    def _blocks(self) -> list[Block]:
        return several(self.designs, self.designs[0]._scored)


def is_curve(designs: Sequence[Design]) -> bool:
    """Whether they are of one restriction and of growing size, each with its own bounds."""
    falls = all(d.max_drop and d.max_drop == d.tolerance for d in designs)
    growing = all(d.k < e.k and d.restriction == e.restriction for d, e in pairwise(designs))
    return growing and (falls or all(d.explained for d in designs))


def _is_grid(designs: Sequence[Design]) -> bool:
    """Whether one table of sizes, by restriction and objective, says all that sets them apart."""
    cells, first = {(d.restriction, d.objective) for d in designs}, designs[0]
    alike = all((d.tolerance, d.explain) == (first.tolerance, first.explain) for d in designs)
    return alike and len(cells) == len(designs)


def worst_share(design: Design, spreads: Sequence[Fraction] | None) -> tuple[Fraction, str]:
    """The largest certified fall, as a share of its metric's range if known, and that metric."""
    assert design.max_drop
    units = spreads or [Fraction(1)] * len(design.metrics)
    shares = [
        (design.max_drop[m] / r if r else r, m) for m, r in zip(design.metrics, units, strict=True)
    ]
    return max(shares, key=lambda each: each[0])


def several(designs: Sequence[Design], scored: ScoredMetrics) -> list[Block]:
    layout = _curve if is_curve(designs) else _listing if _is_grid(designs) else _one_by_one
    headline, *blocks = layout(designs, scored)
    return [
        headline,
        Paragraph(scored.scope()),
        *map(Paragraph, words.unexamined(designs)),
        *blocks,
        *([] if designs[0].explained else relation_blocks(designs[0])),
        *scored.input_blocks(),
    ]


def _fall_curve(designs: Sequence[Design], scored: ScoredMetrics) -> list[Block]:
    spreads, rows = ranges(scored), []
    for design in designs:
        share, metric = worst_share(design, spreads)
        fall = (design.max_drop or {})[metric]
        shares = [percent_at_most(share)] if spreads else []
        rows.append([str(design.k), at_most(fall), *shares, metric if fall else ""])
    header = ["scores", "worst fall", *(["of its range"] if spreads else []), "metric"]
    further = "by a larger share of its range" if spreads else "by more"
    return [
        Headline(f"More scores against smaller falls ({designs[0].restriction}).", "good"),
        Paragraph(
            f"Each fall is a proven bound, rounded up: if no score falls, no metric falls "
            f"{further}. Another design of the same size may do better."
        ),
        Table(header, rows, [title != "metric" for title in header]),
    ]


def _curve(designs: Sequence[Design], scored: ScoredMetrics) -> list[Block]:
    blocks = share_curve(designs) if designs[0].explained else _fall_curve(designs, scored)
    for design in designs[:_LONG]:
        blocks += score_blocks(design, scored, f"With {counted(design.k, 'score')}")
        blocks += map(Paragraph, words.vacuity([design]))
    if len(designs) > _LONG:
        blocks.append(
            Paragraph("The larger designs are in the certificate, and --json lists them.")
        )
    return blocks


def _listing(designs: Sequence[Design], scored: ScoredMetrics) -> list[Block]:
    sizes = {(d.restriction, words.label(d)): _size(d) for d in designs}
    restrictions, objectives = (list(dict.fromkeys(each)) for each in zip(*sizes, strict=True))
    rows = [[r, *(sizes.get((r, o), "") for o in objectives)] for r in restrictions]
    promised = dict.fromkeys(each for design in designs for each in words.promises(design))
    blocks: list[Block] = [
        Headline(f"The fewest scores for {counted(len(scored.names), 'metric')}.", "good"),
        Table(["restriction", *objectives], rows, [False, *[True] * len(objectives)]),
        Bullets(
            [
                "A single number is proven minimal. Of a range, the larger number is attained.",
                *promised,
                *words.tolerance_of(designs[0]),
            ]
        ),
        *map(Paragraph, words.towards_shares(designs)),
    ]
    alike: dict[object, list[Design]] = {}
    for design in designs:
        alike.setdefault(design.weights, []).append(design)
    for group in alike.values():
        title = "; ".join(f"{words.label(d)}, {d.restriction}" for d in group)
        blocks += score_blocks(group[0], scored, f"The score for {title}")
        blocks += map(Paragraph, words.vacuity(group))
    return blocks


def _one_by_one(designs: Sequence[Design], scored: ScoredMetrics) -> list[Block]:
    title = f"{counted(len(designs), 'design')}, each with a promise of its own."
    rows = [
        [str(number), d.restriction, words.aim(d), _size(d)] for number, d in enumerate(designs, 1)
    ]
    blocks: list[Block] = [
        Headline(title, "good"),
        Table(
            ["design", "restriction", "promise", "fewest scores"], rows, [True, False, False, True]
        ),
    ]
    for number, design in enumerate(designs, 1):
        blocks += score_blocks(design, scored, f"Design {number}: {summary(design)}")
        promised = [*words.promises(design), *words.tolerance_of(design), *words.vacuity([design])]
        blocks.append(Bullets([*promised, words.minimality(design)]))
    return blocks


def _size(design: Design) -> str:
    return str(design.k) if design.minimal else f"{design.lower_bound} to {design.k}"
