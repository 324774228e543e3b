"""What is known, or estimated, of a design on rows that it has not seen."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from exactcone.documents.blocks import Block, Heading, Paragraph, Table
from exactcone.documents.notation import amount, counted, name, percent, some
from exactcone.documents.outwards import at_most, percent_at_least
from exactcone.results.design_fields import DesignFields
from exactcone.results.validation import Validation

_TITLE = "On new rows (an estimate, not proven)"
# A metric that keeps its place in no more than this share of the folds is called unstable.
_UNSTABLE = Fraction(1, 2)


def about_these_rows(designs: Sequence[DesignFields]) -> list[Block]:
    """A share or a tolerance is fitted to the table, and so flatters the design."""
    first = designs[0]
    is_fitted = any(each.explain is not None or each.tolerance for each in designs)
    if not (is_fitted and first.input.rows) or any(each.validation for each in designs):
        return []
    promise = "This promise is" if len(designs) == 1 else "These promises are"
    words = (
        f"{promise} about these {counted(first.input.rows, 'row')}. On other rows a design often "
        "does worse, and --folds 10 estimates by how much."
    )
    return [Paragraph(words)]


def method(folds: int) -> str:
    return (
        f"The rows were split into {folds} parts, called folds. The design was made anew without "
        "each fold, and judged on the rows of that fold."
    )


def least_on_new_rows(design: DesignFields) -> tuple[Fraction, str]:
    """The least share, or the worst fall as a share of its metric's range, and that metric."""
    found = design.validation
    assert found is not None
    if found.explained:
        return min((share, metric) for metric, share in found.explained.items())
    return design._scored.worst_fall(found.worst_falls)


def estimate(design: DesignFields) -> list[Block]:
    if (found := design.validation) is None:
        return []
    sentences = [method(found.folds), _outcome(design, found), _stability(design, found)]
    return [Heading(_TITLE, "new rows"), Paragraph(" ".join(filter(None, sentences)))]


def _outcome(design: DesignFields, found: Validation) -> str:
    figure, metric = least_on_new_rows(design)
    if found.explained and design.explained and design.explain is not None:
        proven = percent_at_least(min(design.explained.values()))
        words = f"There the least share explained was about {percent(figure)}, of {name(metric)}"
        words += f", against a proven {proven} on the rows given."
        if short := sum(share < design.explain for share in found.explained.values()):
            words += f" The estimate is below the promise for {counted(short, 'metric')}."
        return words
    beyond = " by more than its tolerance" if design.tolerance else ""
    words = (
        f"No score fell in {counted(found.pairs, 'pair')} with such a row, and in "
        f"{f'{found.violations:,}' if found.violations else 'none'} of them a metric fell{beyond}."
    )
    if not figure:
        return words
    fall = amount(found.worst_falls[metric])
    return f"{words} The worst fall was {fall} in {name(metric)}, {percent(figure)} of its range."


def _stability(design: DesignFields, found: Validation) -> str:
    columns = zip(design.metrics, zip(*design.weights, strict=True), strict=False)
    used = [metric for metric, weights in columns if any(weights)]
    kept = "was chosen" if design.selected is not None else "shared its score with the same others"
    if all(found.chosen[metric] == found.folds for metric in used):
        return f"Each metric in the scores {kept} in every fold." if used else ""
    unstable = [name(m) for m in used if found.chosen[m] <= _UNSTABLE * found.folds]
    if not unstable:
        least = min(found.chosen[metric] for metric in used)
        return f"Each metric in the scores {kept} in at least {least} of the folds."
    each = "each of " if len(unstable) > 1 else ""
    return (
        f"The design is not stable: {each}{some(unstable, 4)} {kept} in at most half of the folds."
    )


def by_metric(design: DesignFields) -> list[Block]:
    """The proven figure and the estimate for each metric, the worst on new rows first."""
    if (found := design.validation) is None:
        return []
    if found.explained and design.explained:
        header = ["explained, proven", "on new rows"]
        order = sorted(design.metrics, key=found.explained.__getitem__)
        cells = {
            m: [percent_at_least(design.explained[m]), percent(found.explained[m])] for m in order
        }
    else:
        header, proven = ["worst fall, proven", "on new rows"], design.max_drop or {}
        shares = design._scored.relative(found.worst_falls)
        order = sorted(design.metrics, key=lambda metric: -shares[metric])
        cells = {m: [at_most(proven.get(m, 0)), amount(found.worst_falls[m])] for m in order}
    stable = "folds that chose it" if design.selected is not None else "folds with the same score"
    rows = [[metric, *cells[metric], str(found.chosen[metric])] for metric in order]
    table = Table(["metric", *header, stable], rows, [False, True, True, True])
    return [Heading("Each metric on new rows (an estimate)", "new rows by metric"), table]
