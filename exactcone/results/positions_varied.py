"""In words: the score whose weights were varied, where it came from, and reasons to doubt it."""

import re
from collections.abc import Iterator

from exactcone.documents.blocks import Block, Paragraph
from exactcone.documents.messages import Message
from exactcone.documents.notation import amount, counted, name, rough, some
from exactcone.formats.tables.identifiers import words_of
from exactcone.formulas.expression import Name
from exactcone.formulas.writing import expression_text
from exactcone.results.formulas.found import EXACT
from exactcone.results.formulas.weighted_sum import TestedSum
from exactcone.results.ranges import Ranges
from exactcone.scores.positions.top_formula import TopFormula

# A metric that spans this many times as much as another drowns it under equal weights.
_UNEVEN = 10
_SUMMARY = r"\b(total|overall|rank|ranking)\b|^(sum|average|mean|score|index)$"
_MOST_NAMED = 5


def _is_equal(found: Ranges) -> bool:
    return found.score_column is None and len(set(found._scored.oriented(found.weights))) == 1


def _recovered(fit: TestedSum, column: str) -> str:
    words = (
        f"The stated weights are those recovered from {column}, and positions are by that weighted "
        "sum, not by the column as published. "
    )
    words += f"The two differ by up to {rough(fit.worst_miss)}, "
    if fit.fits:
        words += f"where {rough(fit.allowance)} is allowed for rounding."
    else:
        listed = some([each.name for each in fit.misfits], _MOST_NAMED)
        words += f"and by more than the {rough(fit.allowance)} allowed for rounding in "
        words += f"{counted(fit.misfit_count, 'row')}{listed and ': ' + listed}."
    if row := fit.standout:
        words += f" {row.name} stands out: it is published as {rough(row.published)}, and is "
        words += f"ranked here by its sum, {rough(row.computed)}."
    return words


def _top_formula(found: Ranges, top: TopFormula, column: str) -> Iterator[str]:
    origin = f"the formula that was stated for {column}"
    if found._index and found._index.source == "found":
        origin = f"a formula that was found for {column}; the publisher's may be another"
    words = f"The stated weights are those of {origin}. Positions are by "
    columns = found.input.used
    words += expression_text(top.core)
    words += ", not by the column as published." if top.path[0].name in columns else "."
    if top.core != top.path[0].expression:
        words += " Rounding aside, the rest of the formula changes no position."
    is_lower = found.certificate["problem"]["top"]["lower_is_better"]
    words += f" A {'lower' if is_lower else 'higher'} {column} is taken to be better."
    yield " ".join([words, *_misses(found)])
    if any(not isinstance(term, Name) or term.name not in columns for term in top.terms):
        yield (
            "Inputs that are no columns were computed from the values as published. Where that "
            "leaves a range, as tied ranks do, its middle was taken."
        )
    if found.logarithm_digits is not None:
        yield (
            "The weights are exponents, so the score is a weighted sum of logarithms. The ranges "
            f"are for those logarithms rounded, each to within 10^-{found.logarithm_digits}. "
            "A zero in a metric of nonzero weight gives a row the lowest product."
        )


def _misses(found: Ranges) -> Iterator[str]:
    for test in found.formulas:
        values = f"{counted(test.tested, 'tested value')} of {name(test.column)}"
        if not test.misfit_count:
            yield f"Of {values}, none misses the formula by more than rounding explains."
            continue
        named = [] if test.most_rows_miss else [each.name for each in test.misfits]
        verb = "misses" if test.misfit_count == 1 else "miss"
        words = f"Of {values}, {test.misfit_count:,} {verb} the formula"
        words += f", if they are {EXACT}" if test.claim["assuming_exact"] else ""
        if named:
            words += f"{':' if len(named) == test.misfit_count else ', such as'} "
        yield f"{words}{some(named, _MOST_NAMED)}; exactcone recompute says more."


def what_was_varied(found: Ranges) -> Iterator[Block]:
    metrics, column = counted(len(found.metrics), "metric"), name(found.score_column or "")
    if found._top:
        yield from map(Paragraph, _top_formula(found, found._top, column))
    elif found.formula:
        yield Paragraph(_recovered(found.formula, column))
    elif _is_equal(found) and min(found.weights) > 0:
        yield Paragraph(
            f"The score is the sum of {metrics} as written, and the stated weights are equal."
        )
    else:
        yield Paragraph(f"The score is a sum of {metrics} as written, with the stated weights.")
    if found.held:
        mean = "mean" if found.logarithm_digits is None else "geometric mean"
        yield Paragraph(
            f"Values are missing in {counted(found.held, 'row')}. Each gap is held at the weighted "
            f"{mean} of the row's other metrics under the stated weights, so that the row's score "
            "is what passing over the gap gives. It stays there when the weights vary. A publisher "
            "who passed over the gap under each new weighting could get other positions."
        )
    if isinstance(found.vary, str):
        words = "Any weights are allowed, even all on one metric, if none rewards a worse value."
    else:
        words = f"Each weight may rise or fall by up to {amount(100 * found.vary)}% of itself, "
        words += "independently of the others."
        words += " A weight of zero stays zero." if 0 in found.weights else ""
    among = "" if found.by is None else f" and the same {name(found.by)}"
    yield Paragraph(
        f"{words} A row's position is 1 plus the number of rows with a higher score{among}, so "
        "rows that tie share a position."
    )


def doubts(found: Ranges) -> Iterator[tuple[str, str]]:
    """Where the weights are equal, each reason to doubt that they should be, with its remedy."""
    if not _is_equal(found):
        return
    if sums := [name(each) for each in found.metrics if re.search(_SUMMARY, words_of(each))]:
        yield (
            f"{some(sums, 3)} may be a summary of other metrics",
            Message(
                "name a published score with {--score-column}, or choose the metrics with "
                "{--columns}"
            ),
        )
    spreads = zip(found._scored.ranges or (), found.metrics, strict=True)
    if varying := sorted(each for each in spreads if each[0]):
        (least, small), (most, large) = varying[0], varying[-1]
        if most >= _UNEVEN * least:
            yield (
                f"the metrics are on very different scales: {name(large)} spans {rough(most)} and "
                f"{name(small)} only {rough(least)}, so the first counts for far more",
                Message("state weights with {--score}, or put the metrics on one scale"),
            )
