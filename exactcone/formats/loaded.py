"""Metrics as they were loaded from any kind of input, with the account of reading them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Column, Number
from exactcone.formats.tables.account import Account, leave_out
from exactcone.scores.domains.metrics import DroppedScore, Metrics, Periods, Points, ScoreName

T = TypeVar("T")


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
        return self._on(rows, points, replace(self.account, left_out=left_out))

    def _on(self, rows: Sequence[int], points: Points, account: Account) -> Loaded:
        def kept(values: Sequence[T]) -> tuple[T, ...]:
            return tuple(values[row] for row in rows)

        def column(whole: Column) -> Column:
            return replace(whole, numerators=kept(whole.numerators))

        gaps = tuple(frozenset(i for i, r in enumerate(rows) if r in each) for each in points.gaps)
        labels, groups, periods = self.metrics.labels, self.metrics.groups, self.metrics.periods
        if periods:
            periods = Periods(*periods[:2], kept(periods.positions), kept(periods.entities))
        metrics = replace(
            self.metrics,
            region=Points(tuple(map(column, points.columns)), gaps if any(gaps) else ()),
            labels=labels and kept(labels),
            groups=groups and groups._replace(values=kept(groups.values)),
            periods=periods,
        )
        published = {name: column(each) for name, each in self.published.items()}
        return Loaded(metrics, published, account, self.rows and kept(self.rows))
