"""Metrics as they were loaded from any kind of input, with the account of reading them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Column, Number
from exactcone.formats.tables.account import Account, leave_out
from exactcone.scores.domains.metrics import DroppedScore, Metrics, Points, ScoreName


class Loaded(NamedTuple):
    """Metrics and any published scores beside them. ``rows`` are those of the input table."""

    metrics: Metrics
    published: dict[ScoreName, Column]
    account: Account = Account()
    rows: Sequence[int] = ()
    dropped_scores: tuple[DroppedScore, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.account.warnings

    @property
    def about(self) -> dict[str, Any]:
        """The ``about`` of a certificate on these metrics."""
        return self.account.about()

    def scored_by(self, weights: Sequence[Sequence[Number]]) -> Loaded:
        """Leave out the rows that have no metric of nonzero weight in one of these scores.

        A score whose weights are all zero is 0 on every row, so it leaves out none.
        """
        points = self.metrics.region
        if not isinstance(points, Points) or not points.gaps:
            return self
        gone: set[int] = set()
        for row in filter(any, weights):
            weighted = (gaps for gaps, weight in zip(points.gaps, row, strict=True) if weight)
            gone |= frozenset.intersection(*weighted)
        if not gone:
            return self
        if len(gone) == len(points):
            raise InputError("no row has a value in a metric of nonzero weight for every score")
        labels = self.metrics.labels or ()
        left_out = leave_out(self.account.left_out, "unscored", sorted(gone), labels.__getitem__)
        rows = [row for row in range(len(points)) if row not in gone]
        published = {
            name: replace(column, numerators=tuple(column.numerators[row] for row in rows))
            for name, column in self.published.items()
        }
        account = replace(self.account, left_out=left_out)
        places = self.rows and tuple(self.rows[row] for row in rows)
        return Loaded(self.metrics.on(rows), published, account, places)
