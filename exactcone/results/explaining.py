"""Designs that explain a share of every metric, in words."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from exactcone.checker.scores.domain import read_table
from exactcone.checker.scores.groups import read_pairing
from exactcone.checker.scores.scatter import Scatter
from exactcone.documents.blocks import Block, Bullets, Heading, Table
from exactcone.documents.notation import counted, name, some
from exactcone.documents.outwards import percent_at_least
from exactcone.results.design_fields import DesignFields

_ONE = {"s": "s", "scores": "a score of its own", "it": "it is"}
_MANY = {"s": "", "scores": "scores of their own", "it": "they are"}


def carriers(design: DesignFields) -> list[Block]:
    """Which scores carry each metric, and which metrics are scores of their own."""
    assert design.explained is not None
    metrics, titles = design.metrics, design.score_names
    own = {
        metrics[row.index(max(row))]: t
        for t, row in enumerate(map(design._scored.oriented, design.weights))
        if sum(map(bool, row)) == 1 and max(row) > 0
    }
    rows, leading, used_by = [], set[int](), closest_scores(design)
    for metric in sorted((m for m in metrics if m not in own), key=design.explained.__getitem__):
        used = used_by[metric]
        leading.update(t for _, t in used[:1])
        main = [titles[used[0][1]], percent_at_least(used[0][0])] if used else ["", ""]
        others = some([titles[t] for _, t in used[1:]], 1 if design.pillars else 3)
        rows.append([metric, percent_at_least(design.explained[metric]), *main, others])

    blocks: list[Block] = [Heading("Which scores carry each metric", "carriers")]
    if rows:
        shown = 2 if design.k == 1 else 5 if any(row[4] for row in rows) else 3
        header = ["metric", "explained", "main score", "by it alone", "other scores"]
        numeric = [False, True, False, True, False]
        blocks.append(Table(header[:shown], [row[:shown] for row in rows], numeric[:shown]))
    columns = zip(metrics, zip(*design.weights, strict=True), strict=False)
    lists = {
        "stand{s} alone, as {scores} and the main score of no other metric": [
            metric for metric, t in own.items() if t not in leading
        ],
        "count{s} as {scores}, and also as the main score of another metric": [
            metric for metric, t in own.items() if t in leading
        ],
        "appear{s} in no score, so {it} explained only through the other metrics": [
            metric for metric, weights in columns if not any(weights) and not design.selected
        ],
    }
    notes = [
        f"{some(list(map(name, each)), 20)} {words.format_map(_ONE if len(each) == 1 else _MANY)}."
        for words, each in lists.items()
        if each
    ]
    return [*blocks, *([Bullets(notes)] if notes else [])] if design.k else []


def closest_scores(design: DesignFields) -> dict[str, list[tuple[Fraction, int]]]:
    """For each metric the scores in its fit, or else all, by the share that each explains alone."""
    scored = design._scored
    table = read_table(scored.filled_points, len(scored.names), scored.signs, [])
    groups = read_pairing(scored.problem.get("groups"), None, table.points).groups
    columns = zip(*scored.points, strict=True)
    gaps = [frozenset(i for i, x in enumerate(column) if x is None) for column in columns]
    scatter = Scatter(table, groups, gaps)
    scores, found = [table.values(scored.oriented(row)) for row in design.weights], {}
    for j, metric in enumerate(scored.names):
        used = design.multipliers[j] if design.multipliers else [1] * design.k
        shares = {t: scatter.alone(scores[t], j) for t, b in enumerate(used) if b}
        ranked = sorted(shares, key=shares.__getitem__, reverse=True)
        found[metric] = [(max(shares[t], Fraction(0)), t) for t in ranked]
    return found


def least_explained(design: DesignFields) -> tuple[Fraction, str]:
    assert design.explained is not None
    metric = min(design.explained, key=design.explained.__getitem__)
    return design.explained[metric], metric


def few_rows(designs: Sequence[DesignFields]) -> list[str]:
    """A fit has as many free directions as the table has rows, less one for each group."""
    sizes = [design.k for design in designs if design.explain is not None]
    scored = designs[0]._scored
    rows, width = len(scored.points), len(scored.names)
    groups = len(set(given["values"])) if (given := scored.problem.get("groups")) else 1
    if not any(sizes) or rows - groups >= max(30, 2 * width, 5 * max(sizes)):
        return []
    within = f" in {counted(groups, 'group')}" if groups > 1 else ""
    return [
        f"with only {counted(rows, 'row')}{within} for {counted(width, 'metric')}, a fit can be "
        "close by chance; the shares are proven for this table, but may be much lower on other rows"
    ]
