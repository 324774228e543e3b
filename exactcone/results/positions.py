"""The result of ``positions``."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import starmap
from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple

from exactcone.documents.blocks import Block, joined
from exactcone.documents.legend import with_legend
from exactcone.exact.evidence import Json
from exactcone.formats.sheets import Cell, write_sheet
from exactcone.results import positions_words
from exactcone.results.formulas.index import CheckedIndex, TestedFormula
from exactcone.results.formulas.weighted_sum import read_sum
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.ranges import Range, Ranges, Unranked
from exactcone.results.reading import Reading
from exactcone.results.result import fractions
from exactcone.results.tables import Listing, Tabular
from exactcone.scores.positions.top_formula import top_formula

if TYPE_CHECKING:
    from exactcone.scores.positions.shapes import RowClaim

_PLACES = ("position", "best", "worst", "best_bound", "worst_bound")


@dataclass(frozen=True, repr=False)
class Positions(Ranges, Tabular):
    """The ``Result`` of ``positions``: how far each row can move when the weights vary.

    Its frame is the table that ``save_table`` writes.

    Attributes:
        metrics: The metrics' names.
        lower_is_better: Those of which less is better.
        weights: The stated weights. All weights apply to the values as they were written.
        vary: The share by which each may change, or "any".
        exact: Whether every row's bounds are attained.
        rows: In the table's order, each row's ``name``, ``position``, ``best`` and ``worst``, with
            weights that give these and bounds that no weights pass.
        by: The column within whose groups the rows are ranked, or None.
        score_column: The published score, or None.
        formula: The weighted sum that was recovered from it, or None.
        formulas: Or else the formulas of an index that lead to it, each tested against its column.
        logarithm_digits: If the weights are exponents, the digits to which logarithms were taken.
        held: The number of rows with gaps, which are held at the row's own score.
        left_out: The rows that have a published score but are not ranked, the highest first.
        input: What was read, and what was left out.

    Example:
        >>> import exactcone
        >>> first = exactcone.positions([[9, 5], [6, 7], [2, 3]]).rows[0]
        >>> first.name, first.position, first.worst
        ('row 1', 1, 2)
    """

    @classmethod
    def of(cls, certificate: Json, **extra: Any) -> Positions:
        problem, claims = certificate["problem"], certificate["claims"]
        scored = (_Inputs if problem.get("top") else ScoredMetrics)(certificate)
        score, vary = problem["score"], problem["vary"]
        groups = scored.problem["groups"]
        formula = title = None
        if claims["formula"]:
            title, weights = score["columns"][0], claims["formula"]["whole"]["weights"]
            formula = read_sum(claims["formula"], scored, title, score["values"])
        else:
            (weights,) = score["weights"]
        tests: tuple[TestedFormula, ...] = ()
        top = index = None
        if problem.get("top"):
            index = CheckedIndex(problem["top"]["index"], claims["formulas"])
            title = problem["top"]["column"]
            top = top_formula(index.formulas, title, len(index.problem["labels"]))
            tests = index.tests
            scored.rename(top.names)
        logarithms = certificate["evidence"].get("logarithms")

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
            formulas=tests,
            logarithm_digits=logarithms["digits"] if logarithms else None,
            held=scored.incomplete,
            left_out=_left_out(_published(problem)),
            input=scored.reading,
            _scored=scored,
            _top=top,
            _index=index,
            certificate=certificate,
            **extra,
        )

    def save_table(self, path: str | PathLike[str]) -> None:
        """Write a line for each row to a file, whole or not at all.

        Parameters:
            path: A name that ends in ``.csv`` or ``.xlsx``.

        Example:
            >>> import exactcone
            >>> exactcone.positions([[9, 5], [6, 7], [2, 3]]).save_table("positions.xlsx")
        """
        write_sheet(path, lines_of(self))

    def _listing(self) -> Listing:
        return Listing.of_lines(lines_of(self))

    def _blocks(self) -> list[Block]:
        blocks = joined(positions_words.sections_of(self))
        return [*with_legend(blocks, self.metrics), *self._scored.input_blocks()]


class _Inputs(ScoredMetrics):
    """The inputs of an index's top formula. What was read is the index's own table."""

    def __init__(self, certificate: Json) -> None:
        super().__init__(certificate)
        self._index = certificate["problem"]["top"]["index"]

    @property
    def reading(self) -> Reading:
        found, unranked = super().reading, len(self._index["labels"]) - len(self.points)
        used = tuple(column["name"] for column in self._index["columns"])
        return replace(found, used=used, dropped=found.dropped + unranked)


class _Published(NamedTuple):
    """A row's published score, of which higher is better. Only a row that is left out is named."""

    score: Fraction
    group: str | None
    name: str | None


def _published(problem: Json) -> Iterator[_Published]:
    """The rows that have a published score, unless all of them are ranked."""
    if top := problem.get("top"):
        index = top["index"]
        labels = index["labels"]
        texts = next((x["values"] for x in index["columns"] if x["name"] == top["column"]), ())
        ranked, sign = set(top["rows"]), -1 if top["lower_is_better"] else 1
        groups = index["groups"]["values"] if index["groups"] else [None] * len(labels)
        for row, text in enumerate(texts if len(ranked) < len(labels) else ()):
            if text is not None:
                name = None if row in ranked else labels[row]
                yield _Published(sign * fractions([text])[0], groups[row], name)
    elif dropped := problem.get("left_out"):
        scores, by = problem["score"]["values"], problem["metrics"]["groups"]
        for row, texts in enumerate(scores):
            yield _Published(fractions(texts)[0], by["values"][row] if by else None, None)
        for each in dropped:
            yield _Published(fractions([each["published"]])[0], each["group"], each["name"])


def _left_out(published: Iterable[_Published]) -> tuple[Unranked, ...]:
    groups: dict[str | None, list[_Published]] = {}
    for row in published:
        groups.setdefault(row.group, []).append(row)
    found = []
    for group, rows in groups.items():
        scores = sorted(row.score for row in rows)
        found += [
            Unranked(row.name, group, 1 + len(scores) - bisect_right(scores, row.score))
            for row in rows
            if row.name is not None
        ]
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
