"""A design's figure beside what the best of its size can reach, in words."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from exactcone.documents.blocks import Block, Heading, Headline, Paragraph, Table
from exactcone.documents.notation import counted, percent
from exactcone.documents.outwards import at_most, percent_at_least, percent_at_most
from exactcone.results import design_promises as words
from exactcone.results import new_rows
from exactcone.results.design_fields import DesignFields
from exactcone.results.explaining import least_explained

# Shares are claimed in millionths, and rounding can leave two between a best design and its bound.
SAME_SHARE = Fraction(2, 10**6)


def is_best(design: DesignFields) -> bool:
    """Whether no other design of its size and kind does better, for a share to the millionths."""
    if design.bound is None or design.attained is None:
        return False
    return abs(design.bound - design.attained) <= (SAME_SHARE if design.measure == "share" else 0)


def attained(design: DesignFields) -> str:
    """Its figure, rounded towards the worse."""
    assert design.attained is not None
    return (percent_at_least if design.measure == "share" else percent_at_most)(design.attained)


def bound(design: DesignFields) -> str:
    """What no other design of its size beats, rounded towards the better."""
    assert design.bound is not None
    return (percent_at_most if design.measure == "share" else percent_at_least)(design.bound)


def _rivals(design: DesignFields, number: str = "") -> str:
    kind = "selection" if design.restriction == "selection" else f"{design.restriction} design"
    weights = " with no negative weight" if design.nonnegative_bound is not None else ""
    return kind + number + weights + words.constrained(design)


def headline(design: DesignFields) -> Headline:
    size = f"{counted(design.k, 'score')} for {counted(len(design.metrics), 'metric')}"
    if design.measure == "share":
        does = f"at least {attained(design)} of each metric is explained"
    elif design.attained:
        does = f"if no score falls, no metric falls by more than {attained(design)} of its range"
    else:
        does = "if no score falls, no metric falls"
    standing = ", proven best of that size" if is_best(design) else ""
    if standing and design.nonnegative_bound is not None and design.attained:
        standing += " with no negative weight"
    standing += words.if_vacuous(design)
    text = f"{size}{standing} ({design.restriction}{words.constrained(design)}): {does}."
    return Headline(text, "good" if is_best(design) and not words.if_vacuous(design) else "open")


def standing(design: DesignFields) -> str:
    """What is proven of the other designs of its size."""
    rivals = _rivals(design, f" of {counted(design.k, 'score')}")
    if design.bound is None:
        return f"Another {rivals} may do better: no bound on that is proven."
    if is_best(design):
        digits = ", to within two millionths" if design.bound != design.attained else ""
        return f"No other {rivals} does better{digits}."
    if design.measure == "share":
        limit = f"none explains more than {bound(design)} of each metric"
    else:
        limit = f"each lets some metric fall by at least {bound(design)} of its range"
    return f"Another {rivals} may do better, but {limit}."


def more_or_fewer(design: DesignFields) -> list[Block]:
    """What one score more or fewer would change, as far as the certificate tells."""
    kind = design.restriction, design.measure
    others = [each for each in design._neighbours if (each.restriction, each.measure) == kind]
    sentences = [_with_size(each) for each in others if each.measure]
    is_relaxed = design.explain is not None or design.tolerance
    if not design.measure and is_relaxed and design.input.rows:
        if words.is_smallest(design) and design.k > 1:
            sentences.append(f"With one score fewer, no {_rivals(design)} keeps this promise.")
        sentences.append("Add --tradeoff to see what each number of scores achieves.")
    title = Heading("One score more or fewer", "neighbours")
    return [title, Paragraph(" ".join(sentences))] if sentences else []


def _with_size(design: DesignFields) -> str:
    which = f"the best {_rivals(design)}" + ("" if is_best(design) else " that was found")
    if design.measure == "share":
        does = f"explains {attained(design)} of each metric"
    elif design.attained:
        does = f"lets a metric fall by {attained(design)} of its range"
    else:
        does = "lets no metric fall" + (", but is vacuous" if words.if_vacuous(design) else "")
    return f"With {counted(design.k, 'score')}, {which} {does}."


def curve(designs: Sequence[DesignFields]) -> list[Block]:
    """The headline and the table of a trade-off."""
    first, last = designs[0], designs[-1]
    columns = _shares(designs) if first.explained else _falls(designs)
    metrics = columns.pop("metric")
    if not all(map(is_best, designs)) and any(each.bound is not None for each in designs):
        columns["none beats"] = ["" if each.bound is None else bound(each) for each in designs]
    if first.validation:
        estimates = (each.validation and new_rows.least_on_new_rows(each) for each in designs)
        columns["on new rows"] = [percent(each[0]) if each else "" for each in estimates]
    columns = {"scores": [str(each.k) for each in designs], **columns, "metric": metrics}
    rows = list(zip(*columns.values(), strict=True))
    gain = "larger shares explained" if first.explained else "smaller falls"
    blocks: list[Block] = [
        Headline(f"More scores against {gain} ({first.restriction}).", "good"),
        Paragraph(f"{_meaning(first, 'of its range' in columns)} {_others(designs)}"),
        Table(list(columns), rows, [title != "metric" for title in columns]),
    ]
    if first.validation:
        estimate = "“On new rows” is an estimate of the same figure, and is not proven."
        blocks.append(Paragraph(f"{estimate} {new_rows.method(first.validation.folds)}"))
    if last.explain is not None and (last.lower_bound > 1 or not last.measure):
        share = words.share_in_words(last.explain)
        promise = words.share_promise(last.explain)
        blocks.append(
            Paragraph(f"The last design explains {share} of each metric or more. {promise}")
        )
        blocks.append(Paragraph(words.minimality(last)))
    return blocks


def _shares(designs: Sequence[DesignFields]) -> dict[str, list[str]]:
    least = list(map(least_explained, designs))
    return {
        "least share explained": [percent_at_least(share) for share, _ in least],
        "metric": [metric if share < 1 else "" for share, metric in least],
    }


def _falls(designs: Sequence[DesignFields]) -> dict[str, list[str]]:
    scored = designs[0]._scored
    worst = [scored.worst_fall(design.max_drop or {}) for design in designs]
    falls = [
        (design.max_drop or {})[metric] for design, (_, metric) in zip(designs, worst, strict=True)
    ]
    columns = {"worst fall": list(map(at_most, falls))}
    if scored.ranges:
        columns["of its range"] = [percent_at_most(share) for share, _ in worst]
    columns["metric"] = [metric if share else "" for share, metric in worst]
    if words.if_vacuous(designs[-1]):
        columns["metric"][-1] += " (vacuous)"
    return columns


def _meaning(design: DesignFields, has_ranges: bool) -> str:
    if design.explained:
        return "Each share is proven: every metric is explained at least that much."
    further = "by a larger share of its range" if has_ranges else "by more"
    return f"Each fall is a proven bound, rounded up: if no score falls, no metric falls {further}."


def _others(designs: Sequence[DesignFields]) -> str:
    rivals = _rivals(designs[0], " of the same size")
    if all(map(is_best, designs)):
        return f"No other {rivals} does better."
    if any(each.bound is not None for each in designs):
        return f"Another {rivals} may do better, but never better than “none beats”."
    return "Another design of the same size may do better."
