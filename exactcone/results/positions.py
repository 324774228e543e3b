"""The result of ``positions``."""

from __future__ import annotations

from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Any

from exactcone.documents.blocks import Block, joined
from exactcone.documents.legend import with_legend
from exactcone.exact.evidence import Json
from exactcone.formats.sheets import Cell, write_sheet
from exactcone.results import positions_words
from exactcone.results.claims.formula import read_formula
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.ranges import Range, Ranges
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

        def read(claim: RowClaim) -> Range:
            return Range(
                claim["row"],
                scored.label(claim["row"]),
                groups["values"][claim["row"]] if groups else None,
                claim["position"],
                claim["best"],
                claim["worst"],
                claim["best_bound"],
                claim["worst_bound"],
                fractions(claim["best_weights"]),
                fractions(claim["worst_weights"]),
            )

        rows = tuple(sorted(map(read, claims["rows"]), key=lambda each: each.row))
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


def lines_of(found: Positions) -> list[list[Cell]]:
    """The header, and then the rows in the table's order."""
    weights = [f"{end} weight: {metric}" for end in ("best", "worst") for metric in found.metrics]
    keys = ["name", *(["group"] if found.by is not None else []), *_PLACES]
    rows = (
        [*(getattr(row, key) for key in keys), *row.best_weights, *row.worst_weights]
        for row in found.rows
    )
    return [[*keys, *weights], *rows]
