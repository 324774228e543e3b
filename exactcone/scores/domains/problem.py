"""Metrics and a choice of domain, as a certificate states them."""

from typing import Any

from exactcone.checker.scores.domain_kinds import DOMAIN_KINDS
from exactcone.cones.representation import Representation
from exactcone.documents.messages import Option, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import table
from exactcone.exact.numbers import Column, show_all
from exactcone.scores.domains.metrics import DomainName, Metrics, Periods, Points, UnitBall
from exactcone.scores.shapes import FeasibleSet, MetricsProblem, PeriodsShape


def generators(region: Points | Representation) -> tuple[tuple[Column, ...], int]:
    """The points and then the rays, by column, and the number of points. A line is two rays."""
    if isinstance(region, Points):
        return region.columns, len(region)
    if not region.rows:
        raise InputError("the feasible set is empty: it has no points")
    points = [row[1:] for row in region.rows if row[0]] or [(0,) * region.dimension]
    rays = [row[1:] for row in region.rows if not row[0]]
    rays += [tuple(-x for x in region.rows[i][1:]) for i in sorted(region.linearity)]
    return tuple(map(Column.of, zip(*points, *rays, strict=True))), len(points)


def constraints(region: Representation) -> tuple[list[int], list[int]]:
    """The indices of the inequalities and of the equations."""
    return [i for i in range(len(region.rows)) if i not in region.linearity], sorted(
        region.linearity
    )


def rows_as_text(columns: tuple[Column, ...]) -> list[list[str]]:
    return list(map(list, zip(*(column.texts() for column in columns), strict=True)))


def state_problem(metrics: Metrics, domain: DomainName) -> MetricsProblem:
    region, labels = metrics.region, None
    stated: FeasibleSet
    if isinstance(region, UnitBall):
        form, stated = "ball", {"ball": "l2"}
    elif isinstance(region, Representation) and region.kind == "H":
        inequalities, equations = (
            table(region.rows[i] for i in each) for each in constraints(region)
        )
        form, stated = "constraints", {"inequalities": inequalities, "equations": equations}
    else:
        columns, count = generators(region)
        rows: list[list[Any]] = rows_as_text(columns)
        for j, gaps in enumerate(region.gaps if isinstance(region, Points) else ()):
            for i in gaps:
                rows[i][j] = None
        form = "points" if count == len(rows) else "rays"
        stated = {"points": rows[:count], "rays": rows[count:]}
        labels = list(metrics.labels) if metrics.labels and isinstance(region, Points) else None
    groups, periods = metrics.groups, metrics.periods
    by_rows = groups or metrics.fills or (isinstance(region, Points) and region.gaps)
    allowed = [
        name
        for name, kind in DOMAIN_KINDS.items()
        if form in kind.sets
        and kind.one_way == bool(periods)
        and (kind.compares_rows or not by_rows)
    ]
    if domain not in allowed and (by_rows or periods):
        keeping = Option("missing", "median" if metrics.fills else "pairwise")
        cause = Option("period") if periods else Option("by") if groups else keeping
        raise refusal("with {} the domain is {}, not {}", cause, allowed[0], domain)
    if DOMAIN_KINDS[domain].one_way and not periods:
        raise refusal("the domain moves needs a table and {--period}")
    if domain not in allowed:
        raise InputError(f"this set has no {domain!r} domain; choose {' or '.join(allowed)}")
    if not metrics.names:
        raise InputError("there are no metrics")
    problem: MetricsProblem = {
        "domain": domain,
        "metrics": list(metrics.names),
        "lower_is_better": [j for j, n in enumerate(metrics.names) if n in metrics.lower_is_better],
        "set": stated,
        "labels": labels,
        "groups": {"column": groups.column, "values": list(groups.values)} if groups else None,
        "periods": _periods(periods) if periods else None,
    }
    if metrics.fills:
        problem["fills"] = show_all(metrics.fills)
    if metrics.constraints:
        problem["constraints"] = metrics.constraints.stated
    return problem


def _periods(periods: Periods) -> PeriodsShape:
    return {
        "column": periods.column,
        "order": list(periods.order),
        "positions": list(periods.positions),
        "entities": list(periods.entities),
    }
