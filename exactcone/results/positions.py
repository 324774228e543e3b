"""The result of ``positions``."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import starmap
from os import PathLike
from typing import TYPE_CHECKING, Any

from exactcone.documents.blocks import Block, joined
from exactcone.documents.legend import with_legend
from exactcone.exact.evidence import Json
from exactcone.formats.sheets import Cell, write_sheet
from exactcone.results import positions_words
from exactcone.results.claims.formula import read_formula
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.ranges import Range, Ranges, Unranked
from exactcone.results.result import fractions

if TYPE_CHECKING:
    from exactcone.scores.positions.shapes import RowClaim

_PLACES = ("position", "best", "worst", "best_bound", "worst_bound")


@dataclass(frozen=True, repr=False)
class Positions(Ranges):
    """How far each of the ``rows`` can move when the ``weights`` vary."""

    @classmethod
    def of(cls, certificate: Json, **extra: Any) -> Positions:
        scored, claims = ScoredMetrics(certificate), certificate["claims"]
        score, vary = certificate["problem"]["score"], certificate["problem"]["vary"]
        groups = scored.problem["groups"]
        formula = title = None
        if claims["formula"]:
            title, weights = score["columns"][0], claims["formula"]["whole"]["weights"]
            formula = read_formula(claims["formula"], scored, title, score["values"])
        else:
            (weights,) = score["weights"]

        # The ends of most rows are at the same few values of each weight.
        number = cache(lambda text: fractions([text])[0])

        def read(t: int, claim: RowClaim) -> Range:
            without = [positions[t] for positions in claims.get("without") or ()]
            return Range(
                claim["row"],
                scored.label(claim["row"]),
                groups["values"][claim["row"]] if groups else None,
                claim["position"],
                claim["best"],
                claim["worst"],
                claim["best_bound"],
                claim["worst_bound"],
                tuple(map(number, claim["best_weights"])),
                tuple(map(number, claim["worst_weights"])),
                dict(zip(scored.names, without, strict=True)) if without else None,
            )

        rows = tuple(sorted(starmap(read, enumerate(claims["rows"])), key=lambda each: each.row))
        return cls(
            metrics=scored.names,
            lower_is_better=scored.lower,
            weights=fractions(weights),
            vary="any" if vary == "any" else fractions([vary])[0],
            exact=all(row.exact for row in rows),
            rows=rows,
            by=groups["column"] if groups else None,
            score_column=title,
            formula=formula,
            held=scored.incomplete,
            left_out=_left_out(certificate["problem"]),
            input=scored.reading,
            _scored=scored,
            certificate=certificate,
            **extra,
        )

    def save_table(self, path: str | PathLike[str]) -> None:
        """Write a line for each row to a ``.csv`` or ``.xlsx`` file, whole or not at all."""
        write_sheet(path, lines_of(self))

    def _blocks(self) -> list[Block]:
        blocks = joined(positions_words.sections_of(self))
        return [*with_legend(blocks, self.metrics), *self._scored.input_blocks()]


def _left_out(problem: Json) -> tuple[Unranked, ...]:
    if not (dropped := problem.get("left_out")):
        return ()
    texts = [text for (text,) in problem["score"]["values"]]
    groups = (problem["metrics"]["groups"] or {}).get("values") or [None] * len(texts)
    groups = [*groups, *(row["group"] for row in dropped)]
    scores = fractions([*texts, *(row["published"] for row in dropped)])
    ranked: dict[str | None, list[Fraction]] = {}
    for group, score in zip(groups, scores, strict=True):
        ranked.setdefault(group, []).append(-score)
    for each in ranked.values():
        each.sort()
    found = (
        Unranked(row["name"], row["group"], 1 + bisect_left(ranked[row["group"]], -score))
        for row, score in zip(dropped, scores[len(texts) :], strict=True)
    )
    return tuple(sorted(found, key=lambda row: row.position))


def lines_of(found: Positions) -> list[list[Cell]]:
    """The header, and then the rows in the table's order."""
    weights = [f"{end} weight: {metric}" for end in ("best", "worst") for metric in found.metrics]
    keys = ["name", *(["group"] if found.by is not None else []), *_PLACES]
    without = [f"without {metric}" for metric in found.rows[0].without or ()]
    rows = (
        [
            *(getattr(row, key) for key in keys),
            *row.best_weights,
            *row.worst_weights,
            *(row.without or {}).values(),
        ]
        for row in found.rows
    )
    return [[*keys, *weights, *without], *rows]
