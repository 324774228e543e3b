"""An audit, told in the user's names and units."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Literal

from exactcone.documents.blocks import Block, Bullets, Heading, Headline, Lines, Paragraph, Table
from exactcone.documents.notation import amount, between, counted, name, names, percent
from exactcone.results.metrics import IMPROVEMENT, OPTIMALITY, VACUOUS, ScoredMetrics

if TYPE_CHECKING:
    from exactcone.results.audit import Audit, Counterexample, Fall, Improvement, Optimality

_TONES: dict[str, Literal["good", "bad", "open"]] = {
    "holds": "good",
    "fails": "bad",
    "undecided": "open",
}


def blocks(audit: Audit, scored: ScoredMetrics) -> list[Block]:
    found: list[Block] = [*_headlines(audit), Paragraph(scored.scope()), Heading("The score")]
    titles = score_titles(audit, scored)
    if audit.weights is None:
        found.append(Paragraph(f"{names(titles)}, as published in the table."))
    else:
        found.append(Lines(scored.score_lines(audit.weights, titles) or ["(no rows)"]))
    found += counterexamples(audit, scored)
    if audit.improvement:
        found += _falls(audit, audit.improvement)
    if audit.optimality and audit.optimality.dominated is not None:
        found += _best_rows(audit.optimality)
    found += _repair(audit)
    found += [Heading("Other properties"), Bullets(_properties(audit))]
    if audit.monotonicity.counterexample:
        found += _Teller(audit, scored).monotonicity(audit.monotonicity.counterexample)
    return [*found, *scored.input_blocks()]


def score_titles(audit: Audit, scored: ScoredMetrics) -> list[str]:
    return list(audit.score_columns or scored.score_titles(audit.k))


def counterexamples(audit: Audit, scored: ScoredMetrics, most: int | None = None) -> list[Block]:
    """Where the objectives fail. Tables of over ``most`` rows keep those that matter most."""
    found: list[Block] = []
    tell = _Teller(audit, scored, most)
    if audit.improvement and audit.improvement.counterexample:
        found += tell.improvement(audit.improvement.counterexample)
    if audit.optimality and audit.optimality.counterexample:
        found += tell.optimality(audit.optimality.counterexample)
    return found


def _headlines(audit: Audit) -> list[Headline]:
    more = " by more than its tolerance" if audit.tolerance else ""
    words = {
        ("Improvement", "holds"): IMPROVEMENT + more,
        ("Improvement", "fails"): f"a metric can fall{more} although no score falls",
        ("Optimality", "holds"): OPTIMALITY,
        ("Optimality", "fails"): "something that is best by the scores is beaten in the metrics",
        ("Optimality", "undecided"): "the search stopped before a proof or a counterexample",
    }
    headlines = []
    for title, promise in (("Improvement", audit.improvement), ("Optimality", audit.optimality)):
        if promise:
            state = "is undecided" if promise.verdict == "undecided" else promise.verdict
            state += ", but only vacuously" if promise.vacuous else ""
            tone = "open" if promise.vacuous else _TONES[promise.verdict]
            headlines.append(Headline(f"{title} {state}: {words[title, promise.verdict]}.", tone))
    return headlines


class _Teller:
    def __init__(self, audit: Audit, scored: ScoredMetrics, most: int | None = None) -> None:
        self._audit, self._scored, self._most = audit, scored, most
        self._titles = score_titles(audit, scored)

    def _gains(self, example: Counterexample) -> dict[str, Fraction]:
        rows = zip(self._scored.names, self._scored.signs, example.from_, example.to, strict=True)
        return {metric: sign * (after - before) for metric, sign, before, after in rows}

    def _ends(self, example: Counterexample) -> tuple[str, str]:
        rows = example.rows
        if rows is None:
            return "point A", "point B"
        if rows.from_name == rows.to_name:
            return (
                f"{rows.from_name} (no. {rows.from_row + 1})",
                f"{rows.to_name} (no. {rows.to_row + 1})",
            )
        return rows.from_name, rows.to_name

    def _table(self, example: Counterexample, named: str | None = None) -> list[Block]:
        scores = zip(self._titles, example.from_scores, example.to_scores, strict=True)
        rows = [
            [f"{title} (score)", amount(a), amount(b), _signed(b - a), "falls" if b < a else ""]
            for title, a, b in scores
        ]
        metrics = zip(self._gains(example).items(), example.from_, example.to, strict=True)
        changed = [
            (
                gain >= 0,
                [
                    metric,
                    amount(a),
                    amount(b),
                    _signed(b - a),
                    "worse" if gain < 0 else "better" if gain else "",
                ],
            )
            for (metric, gain), a, b in metrics
        ]
        total = len(rows) + len(changed)
        cut = self._most is not None and total > self._most
        if cut or len(changed) > 12:
            changed.sort(key=lambda each: (each[1][0] != named, each[0], not each[1][-1]))
        listed = [row for _, row in changed]
        rows = (rows[:3] + listed)[: self._most] if cut else rows + listed
        header = ["", *self._ends(example), "change", ""]
        table = Table(header, rows, [False, True, True, True, False])
        return [table, cut_note(len(rows), total)] if cut else [table]

    def improvement(self, example: Counterexample) -> list[Block]:
        gains, allowed = self._gains(example), self._audit.tolerance or {}
        metric = min((m for m in gains if gains[m] < -allowed.get(m, 0)), key=gains.__getitem__)
        start, end = self._ends(example)
        verb = "worsens" if metric in self._scored.lower else "falls"
        fall = f"{name(metric)} {verb} by {amount(-gains[metric])}"
        story = f"From {start} to {end} no score falls, but {fall}."
        return [Heading("Where improvement fails"), Paragraph(story), *self._table(example, metric)]

    def optimality(self, example: Counterexample) -> list[Block]:
        start, end = self._ends(example)
        rivals = (
            "If only these two points are feasible, nothing"
            if self._audit.domain == "hull"
            else "Nothing"
        )
        story = f"{rivals} beats {start} by the scores. "
        story += f"Yet {end} is worse in no metric and better in some."
        if example.length_squared:
            root = f"sqrt({amount(example.length_squared)})"
            story += f" The points are irrational: divide each number by {root}."
        return [Heading("Where optimality fails"), Paragraph(story), *self._table(example)]

    def monotonicity(self, example: Counterexample) -> list[Block]:
        start, end = self._ends(example)
        story = f"From {start} to {end} no metric gets worse, but a score falls."
        return [Heading("Where monotonicity fails"), Paragraph(story), *self._table(example)]


def cut_note(shown: int, total: int) -> Paragraph:
    return Paragraph(f"Shown: {shown} of {total:,} lines. The details have more.")


def _signed(x: Fraction) -> str:
    text = amount(x)
    return text if x <= 0 else f"≈+{text[1:]}" if text[0] == "≈" else f"+{text}"


def fall_text(fall: Fall) -> str:
    if isinstance(fall, Fraction):
        return amount(fall)
    return f"sqrt({amount(fall.square)})" if hasattr(fall, "square") else str(fall)


def _falls(audit: Audit, improvement: Improvement) -> list[Block]:
    found: list[Block] = []
    if improvement.pairs is not None:
        count = f"No score falls in {counted(improvement.pairs, 'ordered pair')} of rows"
        share = f" ({percent(improvement.share or 0)})" if improvement.violations else ""
        more = " by more than its tolerance" if audit.tolerance else ""
        found.append(
            Paragraph(
                f"{count}. A metric falls{more} in {improvement.violations:,} of them{share}."
            )
        )
    if any(fall != 0 for fall in improvement.worst_falls.values()):
        header, rows = (
            ["metric", "worst fall"],
            [[m, fall_text(f)] for m, f in improvement.worst_falls.items()],
        )
        if audit.tolerance:
            header.append("tolerance")
            rows = [[*row, amount(audit.tolerance[row[0]])] for row in rows]
        numeric = [False, *[True] * (len(header) - 1)]
        if improvement.worst_pairs is not None:
            header, numeric = [*header, "from", "to"], [*numeric, False, False]
            pairs = (improvement.worst_pairs.get(row[0]) for row in rows)
            rows = [
                [*row, *((p.from_name, p.to_name) if p else ("", ""))]
                for row, p in zip(rows, pairs, strict=True)
            ]
        found.append(Table(header, rows, numeric))
    return [Heading("How far a metric can fall while no score falls"), *found] if found else []


def _best_rows(optimality: Optimality) -> list[Block]:
    dominated = optimality.dominated or ()
    counts = (
        f"Rows that no other beats: {optimality.pareto_count:,} in the metrics, and "
        f"{optimality.best_count:,} by the scores. "
        f"Best by the scores but beaten in the metrics: {len(dominated):,}."
    )
    found: list[Block] = [Heading("The best rows"), Paragraph(counts)]
    if dominated:
        rows = [[pair.from_name, pair.to_name] for pair in dominated]
        found.append(
            Table(["best by the scores", "beaten in the metrics by"], rows, [False, False])
        )
    return found


def _repair(audit: Audit) -> list[Block]:
    repair, design, items = audit.repair, audit.design, []
    if repair:
        fewest = (
            "No fewer would do." if repair.minimal else f"It takes at least {repair.lower_bound}."
        )
        items.append(
            f"Add {counted(repair.k, 'metric')} to the score and improvement holds, with "
            f"{counted(audit.k + repair.k, 'score')} in all: {names(repair.metrics)}. {fewest}"
        )
    if design:
        size = between(design.lower_bound, design.k)
        example = f": {names(design.metrics)}" if design.metrics else ""
        found = "" if design.minimal else f"; one with {design.k} is"
        items.append(
            f"The smallest selection of metrics with improvement has size {size}{found}{example}."
        )
    return (
        [Heading("How to mend it" if repair else "For comparison"), Bullets(items)] if items else []
    )


def _properties(audit: Audit) -> list[str]:
    met = [restriction for restriction, is_met in audit.restrictions.items() if is_met]
    unmet = [restriction for restriction in audit.restrictions if restriction not in met]
    holds = audit.monotonicity.verdict == "holds"
    return [
        "Monotonicity holds: if no metric falls, no score falls."
        if holds
        else "Monotonicity fails.",
        f"Restrictions met: {', '.join(met) or 'none'}. Not met: {', '.join(unmet) or 'none'}.",
        *(VACUOUS[reason] for reason in audit.vacuous),
    ]
