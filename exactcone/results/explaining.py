"""Designs that explain a share of every metric, in words."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from exactcone.checker.scores.domain import read_table
from exactcone.checker.scores.groups import read_pairing
from exactcone.checker.scores.scatter import Scatter
from exactcone.documents.blocks import Block, Bullets, Heading, Headline, Paragraph, Table
from exactcone.documents.notation import counted, name, some
from exactcone.documents.outwards import percent_at_least
from exactcone.results.design_fields import DesignFields
from exactcone.results.design_promises import minimality, share_in_words, share_promise

_ONE = {"s": "s", "scores": "a score of its own", "it": "it is"}
_MANY = {"s": "", "scores": "scores of their own", "it": "they are"}


def carriers(design: DesignFields) -> list[Block]:
    """Which scores carry each metric, and which metrics are scores of their own."""
    assert design.explained is not None
    metrics, titles = design.metrics, design._scored.score_titles(design.k)
    own = {
        metrics[row.index(max(row))]: t
        for t, row in enumerate(map(design._scored.oriented, design.weights))
        if sum(map(bool, row)) == 1 and max(row) > 0
    }
    rows, leading, used_by = [], set[int](), _used(design)
    for metric in sorted((m for m in metrics if m not in own), key=design.explained.__getitem__):
        used = used_by[metric]
        leading.update(t for _, t in used[:1])
        main = [titles[used[0][1]], percent_at_least(used[0][0])] if used else ["", ""]
        others = some([titles[t] for _, t in used[1:]], 3)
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


def _used(design: DesignFields) -> dict[str, list[tuple[Fraction, int]]]:
    """For each metric the scores in its fit, by the share that each explains alone."""
    scored = design._scored
    table = read_table(scored.points, len(scored.names), scored.signs, [])
    scatter = Scatter(table, read_pairing(scored.problem.get("groups"), None, table.points).groups)
    scores, found = [table.values(scored.oriented(row)) for row in design.weights], {}
    for j, multipliers in enumerate(design.multipliers or ()):
        shares = {t: scatter.alone(scores[t], j) for t, b in enumerate(multipliers) if b}
        ranked = sorted(shares, key=shares.__getitem__, reverse=True)
        found[scored.names[j]] = [(max(shares[t], Fraction(0)), t) for t in ranked]
    return found


def least_explained(design: DesignFields) -> tuple[Fraction, str]:
    assert design.explained is not None
    metric = min(design.explained, key=design.explained.__getitem__)
    return design.explained[metric], metric


def share_curve(designs: Sequence[DesignFields]) -> list[Block]:
    rows = []
    for design in designs:
        share, metric = least_explained(design)
        rows.append([str(design.k), percent_at_least(share), metric if share < 1 else ""])
    last = designs[-1]
    assert last.explain is not None
    return [
        Headline(f"More scores against larger shares explained ({last.restriction}).", "good"),
        Paragraph(
            "Each share is proven: every metric is explained at least that much. Another design of "
            "the same size may do better."
        ),
        Table(["scores", "least share explained", "metric"], rows, [True, True, False]),
        Paragraph(
            f"The last design explains {share_in_words(last.explain)} of each metric or more. "
            + share_promise(last.explain)
        ),
        Paragraph(minimality(last)),
    ]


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
