"""An index: a table together with its formulas."""

from collections.abc import Sequence
from typing import NamedTuple

from exactcone.formulas.certificate import ScoredIndexShape, Source, state_index
from exactcone.formulas.formula import Formula
from exactcone.formulas.table import IndexTable


class Index(NamedTuple):
    table: IndexTable
    formulas: Sequence[Formula]
    source: Source


class ScoredIndex(NamedTuple):
    """The ``whole`` index around a published score.

    ``rows`` has its row for each row of the metrics. It keeps the rows that were dropped for a
    gap, since a rank is among them too.
    """

    whole: Index
    rows: Sequence[int]

    def problem(self) -> ScoredIndexShape:
        table = self.whole.table
        rows = None if len(self.rows) == table.height else list(self.rows)
        return {"problem": state_index(*self.whole, table.places), "rows": rows}
