"""Several designs with one certificate: all objectives and restrictions, or a trade-off."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from exactcone.documents.blocks import Block, Bullets, Headline, Paragraph, Table
from exactcone.documents.notation import counted
from exactcone.exact.evidence import Json
from exactcone.results import design_best, design_rows, impossible, new_rows
from exactcone.results import design_promises as words
from exactcone.results.design import Design, relation_blocks, score_blocks, summary
from exactcone.results.impossible import Impossibility
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.result import Result
from exactcone.results.tables import Listing, Tabular

_LONG = 12


@dataclass(frozen=True, repr=False)
class Designs(Result, Tabular):
    """A ``Result`` that is a sequence of designs, with one certificate and a frame's row for each.

    Attributes:
        designs: Each ``Design``, as a tuple.
        impossible: An ``Impossibility`` for each promise that the constraints leave no design for.

    Example:
        >>> import exactcone
        >>> found = exactcone.design_all(exactcone.Ball(2))
        >>> len(found), found[0].objective, found[0].restriction
        (9, 'improvement', 'selection')
    """

    designs: tuple[Design, ...]
    impossible: tuple[Impossibility, ...] = ()

    @classmethod
    def of(cls, certificate: Json, paths: Sequence[str] = (), **extra: Any) -> Designs:
        scored, count = ScoredMetrics(certificate), len(certificate["claims"]["designs"])
        scored.paths = list(paths) or scored.paths
        designs = tuple(Design.of(certificate, t, scored) for t in range(count))
        claims, proofs = (
            certificate[side].get("impossible") or [] for side in ("claims", "evidence")
        )
        unmet = tuple(Impossibility.of(*each, scored) for each in zip(claims, proofs, strict=True))
        return cls(designs, unmet, certificate=certificate, **extra)

    def __len__(self) -> int:
        return len(self.designs)

    def __getitem__(self, position: int) -> Design:
        return self.designs[position]

    def __iter__(self) -> Iterator[Design]:
        return iter(self.designs)

    def _listing(self) -> Listing:
        optional = ("attained", "bound", "max_drop", "explained")
        filled = [name for name in optional if any(getattr(x, name) is not None for x in self)]
        return Listing.of_records(self.designs, [*Design._printed, *filled])

    def _blocks(self) -> list[Block]:
        return several(self, self[0]._scored if self.designs else ScoredMetrics(self.certificate))


def with_estimates(result: Result, solved: object) -> Result:
    """A result read from a certificate, which holds no estimates, with those of one ``solved``."""

    def estimated(design: Design, other: Design) -> Design:
        is_same = design.weights == other.weights
        return replace(design, validation=other.validation) if is_same else design

    if not isinstance(solved, Design | Designs):
        return result
    others = solved.designs if isinstance(solved, Designs) else (solved,)
    if isinstance(result, Designs) and len(result) == len(others):
        return replace(result, designs=tuple(map(estimated, result, others)))
    return estimated(result, others[0]) if isinstance(result, Design) and others else result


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


def several(found: Designs, scored: ScoredMetrics) -> list[Block]:
    designs, scope = found.designs, [Paragraph(scored.scope()), *scored.constraints_in_words()]
    headlines = list(dict.fromkeys(map(impossible.headline, found.impossible)))
    if not designs:
        why = impossible.reason(found.impossible[0], scored)
        return [*headlines, *why, *scope, *scored.input_blocks()]
    layout = _curve if is_curve(designs) else _grid if _is_grid(designs) else _one_by_one
    headline, *blocks = layout(designs, scored)
    return [
        headline,
        *scope,
        *(Paragraph(each.text) for each in headlines),
        *design_rows.cautions(designs),
        *map(Paragraph, words.unexamined(designs)),
        *new_rows.about_these_rows(designs),
        *blocks,
        *([] if designs[0].explained else relation_blocks(designs[0])),
        *scored.input_blocks(),
    ]


def _curve(designs: Sequence[Design], scored: ScoredMetrics) -> list[Block]:
    blocks = design_best.curve(designs)
    if measure := designs[0].measure:
        size = "--scores and its size" + (", and --measure fall," if measure == "fall" else "")
        stop = "--tolerance" if measure == "fall" else "--explain"
        advice = f"To adopt one of them, give {size} in place of --tradeoff and any {stop}."
        blocks.append(Paragraph(advice))
    for design in designs[:_LONG]:
        blocks += score_blocks(design, scored, f"With {counted(design.k, 'score')}")
        blocks += map(Paragraph, words.vacuity([design]))
    if len(designs) > _LONG:
        blocks.append(
            Paragraph("The larger designs are in the certificate, and --json lists them.")
        )
    return blocks


def _grid(designs: Sequence[Design], scored: ScoredMetrics) -> list[Block]:
    sizes = {(d.restriction, words.label(d)): _size(d) for d in designs}
    restrictions, objectives = (list(dict.fromkeys(each)) for each in zip(*sizes, strict=True))
    rows = [[r, *(sizes.get((r, o), "") for o in objectives)] for r in restrictions]
    promised = dict.fromkeys(each for design in designs for each in words.promises(design))
    narrow = ["The numbers for monotone scores are among those with no negative weight."]
    blocks: list[Block] = [
        Headline(f"The fewest scores for {counted(len(scored.names), 'metric')}.", "good"),
        Table(["restriction", *objectives], rows, [False, *[True] * len(objectives)]),
        Bullets(
            [
                f"A single number is proven minimal{words.constrained(designs[0])}. "
                "Of a range, the larger number is attained.",
                *(narrow if any(words.least_size(d) > d.lower_bound for d in designs) else ()),
                *promised,
                *words.tolerance_of(designs[0]),
            ]
        ),
        *words.towards_shares(designs),
    ]
    alike: dict[object, list[Design]] = {}
    for design in designs:
        alike.setdefault(design.weights, []).append(design)
    for group in alike.values():
        title = "; ".join(f"{words.label(d)}, {d.restriction}" for d in group)
        blocks += score_blocks(group[0], scored, f"The score for {title}")
        blocks += map(Paragraph, words.vacuity(group))
        blocks += new_rows.estimate(group[0])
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
    least = words.least_size(design)
    size = str(design.k) if least == design.k else f"{least} to {design.k}"
    return size + words.if_vacuous(design)
