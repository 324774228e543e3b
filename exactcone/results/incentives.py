"""What a rating rewards, read from a certificate."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from os import PathLike
from statistics import median
from typing import Any

from exactcone.documents.blocks import Block, joined
from exactcone.exact.evidence import Json
from exactcone.formats.sheets import Lines, write_sheet
from exactcone.formulas.certificate import formulas_of
from exactcone.formulas.incentives.drafting import MetricClaim, PairClaim, RatingProblem
from exactcone.formulas.writing import formula_text
from exactcone.results.parts import Part
from exactcone.results.reading import Reading
from exactcone.results.result import UNLISTED, Fractions, Result, fractions
from exactcone.results.tables import Listing, Tabular

Values = dict[str, Fraction | None]


@dataclass(frozen=True)
class RowIncentives(Part):
    """Where a row stands, and by metric what a change in just that one would do.

    ``needs`` reaches a better level, and ``may_fall_to`` keeps the level. ``gains`` are those of
    one standard deviation, and ``without`` is the score if the metric were missing. Each is None
    where there is no such value. The row would surely gain without any one of ``gains_without``.
    """

    row: int
    name: str
    score: Fraction
    published: Fraction | None
    level: int | None
    values: dict[str, Fraction | None]
    needs: dict[str, Fraction | None]
    may_fall_to: dict[str, Fraction | None]
    gains: dict[str, Fraction | None]
    without: dict[str, Fraction | None]
    gains_without: tuple[str, ...]


@dataclass(frozen=True)
class Reversal(Part):
    """With these ``values``, the score improves from ``before`` to ``after`` if a ``metric`` gets
    worse and moves ``to`` another value. They are the ``row``'s own but for those ``changed``.
    """

    metric: str
    row: int
    name: str
    values: dict[str, Fraction | None]
    changed: tuple[str, ...]
    to: Fraction
    before: Fraction
    after: Fraction


@dataclass(frozen=True, repr=False)
class Incentives(Result, Tabular):
    """The ``Result`` of ``incentives``: what a rating rewards, under its formulas.

    Its frame is the table that ``save_table`` writes.

    Attributes:
        verdict: "fails" if getting worse or not reporting can pay, "holds" if neither can, and
            else "undecided".
        score: The score's name.
        formulas: The text of the formulas under the score.
        source: Whether they were "stated" or "found".
        metrics: The columns from which the score is computed.
        lower_is_better: The metrics, and perhaps the score, of which less is better.
        cuts: The scores at which a higher level starts.
        judged: The number of rows that are judged.
        left_out: The number of the others.
        left_out_reasons: How many are "unpublished", have "no_score", or are a "misfit".
        directions: By metric, the values that the score favours: "higher", "lower", "neither",
            "mixed" or "undecided".
        reversals: For each metric in which getting worse is shown to pay, an example.
        steps: By metric, its last digit.
        deviations: By metric, its standard deviation, in whole steps.
        gains: By metric, the median gain from one standard deviation.
        lifted: By metric, the rows that one standard deviation takes to a better level.
        free_falls: By metric, the rows that keep their level when it is one step worse.
        withholding: By metric, the rows that would surely gain if it were missing, or None if no
            judged row lacks it.
        withholding_open: By metric, the other rows for which that cannot be ruled out.
        withholders: The rows that would surely gain without some metric.
        rows: The judged rows, or those that were asked about, each with its ``name``, ``score``
            and ``level``, and by metric ``needs``, ``may_fall_to`` and ``without``.
        input: What was read, and what was left out.

    Example:
        >>> import exactcone
        >>> found = exactcone.incentives([[1, 2], [4, 5]], formula="s = x1 - x2", score_column="s")
        >>> found.verdict, found.directions
        ('fails', {'x1': 'higher', 'x2': 'lower'})
    """

    verdict: str
    score: str
    formulas: tuple[str, ...]
    source: str
    metrics: tuple[str, ...]
    lower_is_better: tuple[str, ...]
    cuts: Fractions
    judged: int
    left_out: int
    left_out_reasons: dict[str, int]
    directions: dict[str, str]
    reversals: tuple[Reversal, ...]
    steps: dict[str, Fraction]
    deviations: dict[str, Fraction]
    gains: dict[str, Fraction | None]
    lifted: dict[str, int]
    free_falls: dict[str, int]
    withholding: dict[str, int | None]
    withholding_open: dict[str, int]
    withholders: int
    rows: tuple[RowIncentives, ...]
    input: Reading
    _judged: Sequence[RowIncentives] = field(compare=False, metadata=UNLISTED)

    @classmethod
    def of(cls, certificate: Json, **extra: Any) -> Incentives:
        problem: RatingProblem = certificate["problem"]
        index, left_out = problem["index"], certificate["claims"]["left_out"]
        claims: dict[str, MetricClaim] = {x["name"]: x for x in certificate["claims"]["metrics"]}
        judged = list(_rows(problem, certificate["claims"], claims))
        by_row, told = {each.row: each for each in judged}, problem["rows"]
        worse = {x: "higher" if x in problem["lower_is_better"] else "lower" for x in claims}
        pairs = {
            x: each["higher"] if worse[x] == "higher" else each["lower"]
            for x, each in claims.items()
        }
        reversals = tuple(_reversal(x, pair, by_row) for x, pair in pairs.items() if pair)
        withholders = sum(bool(each.gains_without) for each in judged)
        is_open = any(
            x["open"] or x["direction"] in ("undecided", worse[m]) for m, x in claims.items()
        )
        gains = {
            x: [gain for each in judged if (gain := each.gains[x]) is not None] for x in claims
        }
        columns = tuple(each["name"] for each in index["columns"])
        return cls(
            verdict="fails" if reversals or withholders else "undecided" if is_open else "holds",
            score=problem["score"],
            formulas=tuple(map(formula_text, formulas_of(index))),
            source=index["source"],
            metrics=tuple(claims),
            lower_is_better=tuple(problem["lower_is_better"]),
            cuts=fractions(problem["cuts"]),
            judged=len(judged),
            left_out=len(index["labels"]) - len(judged),
            left_out_reasons={why: len(rows) for why, rows in left_out.items() if rows},
            directions={x: each["direction"] for x, each in claims.items()},
            reversals=reversals,
            steps=dict(zip(claims, fractions(problem["steps"]), strict=True)),
            deviations={x: fractions([each["deviation"]])[0] for x, each in claims.items()},
            gains={x: median(each) if each else None for x, each in gains.items()},
            lifted={x: each["lifted"] for x, each in claims.items()},
            free_falls={x: sum(r.may_fall_to[x] != r.values[x] for r in judged) for x in claims},
            withholding={
                x: None if each["without"] is None else len(each["withholders"])
                for x, each in claims.items()
            },
            withholding_open={x: len(each["open"]) for x, each in claims.items()},
            withholders=withholders,
            rows=tuple(judged if told is None else (by_row[i] for i in told if i in by_row)),
            input=Reading.of(certificate["about"], len(index["labels"]), columns),
            _judged=judged,
            certificate=certificate,
            **extra,
        )

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def save_table(self, path: str | PathLike[str]) -> None:
        """Write what each row needs, and what it may let go, to a file.

        Parameters:
            path: A name that ends in ``.csv`` or ``.xlsx``.

        Example:
            >>> import exactcone
            >>> found = exactcone.incentives([[1, 2], [4, 5]], formula="s = x1", score_column="s")
            >>> found.save_table("incentives.xlsx")
        """
        write_sheet(path, lines_of(self))

    def _listing(self) -> Listing:
        return Listing.of_lines(lines_of(self))

    def _blocks(self) -> list[Block]:
        from exactcone.results.incentives_words import sections_of

        return joined(sections_of(self, brief=True))


def _numbers(texts: Iterable[str | None]) -> list[Fraction | None]:
    """Few of the texts differ, so each is read once."""
    texts = list(texts)
    present = list({text for text in texts if text is not None})
    values: dict[str | None, Fraction] = dict(zip(present, fractions(present), strict=True))
    return list(map(values.get, texts))


def _rows(
    problem: RatingProblem, claims: Json, metrics: Mapping[str, MetricClaim]
) -> Iterator[RowIncentives]:
    index, cuts = problem["index"], fractions(problem["cuts"])
    gone = {row for rows in claims["left_out"].values() for row in rows}
    rows = [row for row in range(len(index["labels"])) if row not in gone]
    columns = {each["name"]: [each["values"][row] for row in rows] for each in index["columns"]}
    nothing = [None] * len(rows)

    def by_metric(lists: Iterable[Any]) -> Iterator[Values]:
        numbers = zip(*(_numbers(each or nothing) for each in lists), strict=True)
        return (dict(zip(metrics, each, strict=True)) for each in numbers)

    keys = "needs", "may_fall_to", "gains", "without"
    parts = [by_metric(each[key] for each in claims["metrics"]) for key in keys]
    gaining = {name: set(each["withholders"]) for name, each in metrics.items()}
    for row, score, published, values, needs, falls, gains, without in zip(
        rows,
        fractions(claims["scores"]),
        _numbers(columns.get(problem["score"], nothing)),
        by_metric(map(columns.get, metrics)),
        *parts,
        strict=True,
    ):
        level = None
        if cuts:
            level = 1 + bisect_right(cuts, score if published is None else published)
        elif problem["scale"] and score.denominator == 1:
            level = int(score)
        paying = tuple(name for name, rows in gaining.items() if row in rows)
        name = index["labels"][row]
        yield RowIncentives(
            row, name, score, published, level, values, needs, falls, gains, without, paying
        )


def _reversal(metric: str, pair: PairClaim, rows: Mapping[int, RowIncentives]) -> Reversal:
    own = rows[pair["row"]]
    values = dict(zip(own.values, _numbers(pair["values"]), strict=True))
    changed = tuple(name for name, value in values.items() if value != own.values[name])
    numbers = fractions([pair["to"], pair["before"], pair["after"]])
    return Reversal(metric, own.row, own.name, values, changed, *numbers)


def lines_of(result: Incentives) -> Lines:
    """A line for each row, with five columns for each metric."""
    titles = "", ": needs", ": may fall to", ": gain", ": score without it"
    header = ["name", "score", "level", *(x + title for x in result.metrics for title in titles)]
    lines: list[list[Any]] = [[*header, "would gain without"]]
    for row in result.rows:
        parts = row.values, row.needs, row.may_fall_to, row.gains, row.without
        numbers = [row.score, row.level, *(part[x] for x in result.metrics for part in parts)]
        cells = ["" if x is None else x for x in numbers]
        lines.append([row.name, *cells, ", ".join(row.gains_without)])
    return lines
