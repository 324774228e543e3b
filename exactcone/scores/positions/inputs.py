"""The inputs of an index's top formula, as the metrics of the rows that it can rank."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from exactcone.checker.positions.top_formula import NEGLIGIBLE_WIDTH, WIDEST_SHARE
from exactcone.documents.messages import Message, join_messages, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Column, Vector
from exactcone.formulas.evaluation import Evaluation
from exactcone.formulas.expression import Name
from exactcone.formulas.formula import Formula
from exactcone.formulas.intervals import ZERO, Cell, fraction
from exactcone.formulas.table import IndexTable
from exactcone.scores.domains.metrics import Groups, Metrics, Points
from exactcone.scores.positions.top_formula import TopFormula


class Inputs:
    """``rows`` are those that are ranked. ``left_out`` counts the others by the reason.

    A gap is kept if the formula passes over it. ``missing`` can keep all gaps, or none.
    """

    def __init__(
        self, table: IndexTable, formulas: Sequence[Formula], top: TopFormula, missing: str
    ) -> None:
        self._table, self._top = table, top
        evaluation = Evaluation(table, formulas, as_written=True)
        self._cells = list(map(evaluation.cells, top.terms))
        passes_over_gaps = top.gaps != "spread"
        self._keeps_gaps = missing == "pairwise" or (passes_over_gaps and missing != "drop")
        reasons = list(map(self._why_left_out, range(table.height)))
        self.rows = [row for row, reason in enumerate(reasons) if reason is None]
        self.left_out = Counter(filter(None, reasons))
        if not self.rows:
            raise refusal("no row can be ranked, for {}", join_messages(" or ", self.left_out))

    def _why_left_out(self, row: int) -> str | None:
        cells = [column[row] for column in self._cells]
        published = self._table.columns.get(self._top.path[0].name)
        if published and row in published.gaps:
            return "having no published score"
        if "undefined" in cells:
            return "an input that is undefined"
        if all(x == "gap" for x, weight in zip(cells, self._top.weights, strict=True) if weight):
            return "having no input of nonzero weight"
        if "gap" in cells and not self._keeps_gaps:
            return Message("a gap in an input, which {--missing pairwise} would hold")
        if self._top.is_geometric and any(_middle(x) < 0 for x in cells):
            return "a negative input, which has no logarithm"
        return None

    def uncertain(self, rows: Sequence[int]) -> dict[str, Fraction]:
        """The inputs that are ranges in some of the rows, each with its widest as a share of the
        distance between its least and greatest middle.
        """
        shares = {}
        for name, term, column in zip(self._top.names, self._top.terms, self._cells, strict=True):
            if isinstance(term, Name) and name in self._table.columns:
                continue
            cells = [column[row] for row in rows]
            ranges = [x for x in cells if not isinstance(x, str)]
            widest = fraction(max((high - low for low, high in ranges), default=ZERO))
            if widest > NEGLIGIBLE_WIDTH:
                middles = list(map(_middle, cells if self._top.gaps == "skip" else ranges))
                shares[name] = widest / (max(middles) - min(middles) or widest)
        return shares

    def metrics(self, weights: Vector, direction: int) -> Metrics:
        """Lower is better where a weight is negative, or is zero and the ``direction`` is."""
        table, names = self._table, self._top.names
        if repeated := [name for name, count in Counter(names).items() if count > 1]:
            raise InputError(f"the formula has {repeated[0]!r} twice; give it one weight")
        cells = [[column[row] for row in self.rows] for column in self._cells]
        for name, share in self.uncertain(self.rows).items():
            if share > WIDEST_SHARE:
                raise refusal(
                    "gaps or ties leave the input {!r} too uncertain to rank by. Leave out the "
                    "rows with gaps with {--where}, or add its values to the table as a column",
                    name,
                )
        columns = tuple(Column.of(list(map(_middle, column))) for column in cells)
        gaps = tuple(frozenset(i for i, x in enumerate(column) if x == "gap") for column in cells)
        # In a sum, to pass over a gap is to take it as 0.
        points = Points(columns, gaps if any(gaps) and self._top.gaps != "skip" else ())
        lower = (name for name, w in zip(names, weights, strict=True) if (w or direction) < 0)
        labels = tuple(table.labels[row] for row in self.rows)
        groups = None
        if table.by is not None:
            groups = Groups(table.by, tuple(table.groups[row] for row in self.rows))
        return Metrics(names, frozenset(lower), points, labels, None, groups)


def _middle(cell: Cell) -> Fraction:
    return Fraction(0) if isinstance(cell, str) else fraction((cell[0] + cell[1]) / 2)
