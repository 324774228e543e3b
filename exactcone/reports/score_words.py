"""A score in a few sentences, without formulas."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from exactcone.documents.blocks import Block, Bullets, Heading, Paragraph
from exactcone.documents.notation import coefficient, counted, name, some
from exactcone.documents.shortening import clipped
from exactcone.results.metrics import ScoredMetrics, tolerance_text
from exactcone.results.result import Fractions

IN_WORDS = Heading("The score in words")


def first_names(metrics: Sequence[str]) -> str:
    """As many of the names as suit a sentence, and a count of the others."""
    most = 8 if sum(map(len, metrics[:9])) < 160 else 3
    return some([name(clipped(metric, 80)) for metric in metrics], most)


def tolerated(tolerance: Mapping[str, Fraction] | None) -> list[Block]:
    if not tolerance:
        return []
    low, high = tolerance_text(min(tolerance.values())), tolerance_text(max(tolerance.values()))
    size = low if low == high else f"an amount from {low} to {high}"
    return [Paragraph(f"Tolerance: each metric may fall by {size}, in its own units.")]


def in_words(
    weights: Sequence[Fractions], titles: Sequence[str], scored: ScoredMetrics
) -> list[Block]:
    sentences = _sentences(weights, titles, scored) if weights else ["There is no score at all."]
    return [IN_WORDS, Bullets(sentences) if len(sentences) > 1 else Paragraph(sentences[0])]


def _sentences(
    weights: Sequence[Fractions], titles: Sequence[str], scored: ScoredMetrics
) -> list[str]:
    # A selected metric has weight -1 where lower is better.
    terms = [
        [
            (metric, w, sign)
            for metric, w, sign in zip(scored.names, row, scored.signs, strict=True)
            if w
        ]
        for row in weights
    ]
    if all(len(row) == 1 and row[0][1] == row[0][2] for row in terms):
        each = "as the only score" if len(terms) == 1 else "each as a score of its own"
        return [f"Keep {first_names([row[0][0] for row in terms])}, {each}."]
    most, sentences = (6 if len(terms) == 1 else 3), []
    for title, row in zip(titles, terms[:4], strict=False):
        row.sort(key=lambda term: -abs(term[1]))
        clauses = []
        for verb, side in (("adds", 1), ("subtracts", -1)):
            parts = [
                (f"{coefficient(abs(w))} × " if abs(w) != 1 else "") + name(clipped(metric, 80))
                for metric, w, _ in row
                if w * side > 0
            ]
            clauses += [f"{verb} {some(parts, most)}"] if parts else []
        sentences.append(f"{title} {', and '.join(clauses) or 'is always 0'}.")
    if len(terms) > 4:
        sentences.append(f"The details have {counted(len(terms) - 4, 'more score')}.")
    return sentences
