"""What is said about a published score's formula."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from exactcone.documents.blocks import Block, Headline, Paragraph, Table
from exactcone.documents.notation import amount, counted, formula, name, some
from exactcone.documents.shortening import cut_note
from exactcone.exact.digits import last_place, significant
from exactcone.formulas.policy import few
from exactcone.results.claims.formula_types import Formula, FormulaFit, Misfit
from exactcone.results.claims.promises import MORE

_BRIEF_ROWS, _BRIEF_PARTS, _BRIEF_CHARACTERS = 3, 3, 170
_GIVEN = "With the weights that the certificate's author gave"
_MAY_DIFFER = "The publisher's formula may differ."
_OTHER_GAPS = "Here a row's weights are scaled up for its gaps; the publisher may do otherwise."


def blocks_of(found: Formula, *, brief: bool) -> Iterator[Block]:
    """A headline, the formula or formulas, and the rows to look at."""
    if len(found.parts) > 1:
        yield from _divided(found, brief)
    elif found.has_slips:
        yield Headline(_few_misfits(found), "bad" if found.source == "stated" else "open")
        yield Paragraph(f"{_equation(found, found, brief)} {_explains(found, found)}")
        yield from _table(found.misfits, found, brief)
    elif found.fits:
        yield from _fitting(found, brief)
    elif found.source == "stated" and found.misfit_count:
        yield from _misstated(found, brief)
    else:
        yield from _not_found(found, brief)
    if not brief:
        yield from _background(found)


def _about(x: Fraction, place: Fraction | None = None) -> str:
    short = significant(x, 3) if place is None else round(x / place) * place
    return ("" if short == x else "≈") + amount(short)


def _scores(row: Misfit) -> tuple[str, str, str]:
    """The published and the computed score, to enough digits to differ, and their difference."""
    miss = row.published - row.computed
    place = min(last_place(miss, 3), last_place(row.computed, 4))
    return _about(row.published, place / 1000), _about(row.computed, place), _about(miss)


def _kind(fit: FormulaFit) -> str:
    return f"{fit.source} formula"


def _sum(fit: FormulaFit, found: Formula, brief: bool) -> str:
    weights, metrics = fit.weights, found.column.scored.names
    if len(weights) > 2 and len(set(weights)) == 1 and weights[0] in (1, Fraction(1, len(weights))):
        terms = [(1, f"the {'sum' if weights[0] == 1 else 'mean'} of the {len(weights):,} metrics")]
    else:
        terms = [
            (
                1 if w > 0 else -1,
                name(metric) if abs(w) == 1 else f"{amount(abs(w))} {name(metric)}",
            )
            for w, metric in zip(weights, metrics, strict=True)
            if w
        ]
    if fit.constant:
        terms.append((1 if fit.constant > 0 else -1, amount(abs(fit.constant))))
    shown = len(terms)
    while brief and shown > 1 and sum(len(text) for _, text in terms[:shown]) > _BRIEF_CHARACTERS:
        shown = min(shown - 1, _BRIEF_CHARACTERS)
    rest = f" and {counted(len(terms) - shown, 'more term')}" if shown < len(terms) else ""
    return formula(terms[:shown]) + rest


def _equation(fit: FormulaFit, found: Formula, brief: bool) -> str:
    origin = _GIVEN if fit.source == "stated" else "Recovered from the table"
    words = f"{origin}: {name(found.column.title)} = {_sum(fit, found, brief)}"
    if found.column.scored.incomplete:
        words += ", where a row's weights are scaled up to make up for its gaps"
    return f"{words}."


def _explains(fit: FormulaFit, found: Formula) -> str:
    where = " in a complete row" if found.column.scored.incomplete else ""
    return f"A miss of up to {_about(fit.allowance)} is allowed for rounding{where}."


def _few_misfits(found: Formula) -> str:
    """Only a stated formula makes a row "not add up"."""
    misfits, first = found.misfits, found.misfits[0]
    published, computed, _ = _scores(first)
    words = f"{counted(len(misfits), 'score')} {_fail(len(misfits), found.source)}: "
    if len(misfits) > 1:
        words += f"{some([each.name for each in misfits], 3)}. At worst, "
    words += f"{first.name} is published as {published}, but the {_kind(found)} gives {computed}."
    if others := found.rows - len(misfits):
        words += f" The other {counted(others, 'row')} follow{'s' if others == 1 else ''} it."
    words += "" if found.source == "stated" else f" {_MAY_DIFFER}"
    return words + _rule_for_gaps(misfits, found)


def _fail(count: int, source: str) -> str:
    verb = "does" if count == 1 else "do"
    return f"{verb} not add up" if source == "stated" else f"{verb} not follow a recovered formula"


def _rule_for_gaps(misfits: Sequence[Misfit], found: Formula) -> str:
    """What must be said beside any misfit that has a gap."""
    gappy = [each.name for each in misfits if None in found.column.scored.points[each.row]]
    if not gappy:
        return ""
    have = "has a gap" if len(gappy) == 1 else "have gaps"
    return f" {some(gappy, _BRIEF_ROWS)} {have}. {_OTHER_GAPS}"


def _table(misfits: Sequence[Misfit], found: Formula, brief: bool) -> Iterator[Block]:
    shown = misfits[: _BRIEF_ROWS if brief else None]
    if len(misfits) > 1 or not brief:
        rows = [[each.name, *_scores(each)] for each in shown]
        yield Table(["row", "published", "computed", "difference"], rows, [False, True, True, True])
    if len(shown) < len(misfits):
        yield cut_note(len(shown), len(misfits), MORE)


def _fitting(found: Formula, brief: bool) -> Iterator[Block]:
    title, rows = name(found.column.title), counted(found.rows, "row")
    if found.is_untested:
        yield Headline(
            f"Too few rows to test a formula: one fits {title}, but with {rows} and "
            f"{counted(len(found.weights), 'metric')} one would fit almost any score.",
            "open",
        )
    elif found.standout:
        yield Headline(f"A score stands out: {_standout(found.standout, found)}", "open")
    else:
        is_stated = found.source == "stated"
        verdict = "The scores add up" if is_stated else "The scores follow a formula"
        what = "the stated sum" if is_stated else "a weighted sum of the metrics"
        every = f"all {rows}" if found.rows > 1 else "the one row"
        within = f"to within the {_about(found.allowance)} that is allowed for rounding"
        within += " in a complete row" if found.column.scored.incomplete else ""
        yield Headline(f"{verdict}: in {every}, {title} is {what}, {within}.", "good")
    words = f"{_equation(found, found, brief)} The worst miss is {_about(found.worst_miss)}."
    is_plain = not (found.is_untested or found.standout)
    yield Paragraph(words if is_plain else f"{words} {_explains(found, found)}")


def _standout(row: Misfit, found: Formula) -> str:
    published, computed, _ = _scores(row)
    own = amount(found.half_units[0])
    return (
        f"{row.name} is published as {published}, but the formula gives {computed}. Rounded "
        "metrics could explain that, yet most rows match to the score's last digit. If the metrics "
        f"are exact, use --rounding {own}."
    )


def _missed(fit: FormulaFit) -> str:
    return (
        f"{fit.misfit_count:,} of {counted(fit.rows, 'row')} by more than rounding explains, at "
        f"worst by {_about(fit.worst_miss)}"
    )


def _misstated(found: Formula, brief: bool) -> Iterator[Block]:
    words = f"The stated formula fails: it misses {_missed(found)}."
    words += " That is too many for slips." if found.misfit_count > few(found.rows) else ""
    other = found.parts[0] if found.parts else None
    if other and other.fits and not other.is_untested:
        words += " Every row follows other weights."
    elif other and other.is_followed:
        words += f" All but {counted(other.misfit_count, 'row')} follow other weights."
    yield Headline(words + _rule_for_gaps(found.misfits, found), "bad")
    yield Paragraph(f"{_equation(found, found, brief)} {_explains(found, found)}")
    if other:
        yield Paragraph(_equation(other, found, brief))
        yield from _table(other.misfits, found, brief) if other.has_slips else ()
    elif found.closest and found.closest > found.allowance:
        yield Paragraph(f"No weights fit the values as written: {_bound(found.closest)}")


def _bound(closest: Fraction) -> str:
    least = closest - closest % last_place(closest, 3)
    return f"whatever the weights, some row's score is missed by at least {amount(least)}."


def _not_found(found: Formula, brief: bool) -> Iterator[Block]:
    title, count = name(found.column.title), found.misfit_count
    if not count:
        yield Headline(
            f"The formula cannot be tested: the {_kind(found)} misses {title} by up to "
            f"{_about(found.worst_miss)}, and the columns have too few digits to tell whether "
            "rounding is the cause.",
            "open",
        )
        yield Paragraph("If the values are exact, give the allowance for a miss with --rounding.")
        return
    if found.closest and found.closest > found.allowance:
        words = f"Not a weighted sum of these metrics as written: {_bound(found.closest)}"
        yield Headline(f"{words} No row is singled out.", "open")
    elif count <= few(found.rows):
        yield Headline(
            f"A weighted sum comes close: it misses {title} by at most {_about(found.worst_miss)}, "
            "which is too little evidence to single out a row.",
            "open",
        )
    else:
        yield Headline(
            f"No formula was found: no weighted sum that was tried gives {title}, but none is "
            "ruled out. No row is singled out.",
            "open",
        )
    yield Paragraph(
        f"The best sum that was found for {title} misses {count:,} of "
        f"{counted(found.rows, 'row')} by more than rounding explains. The score may use other "
        "columns, or ranks, bands or products"
        + ("." if found.column.scored.problem.get("groups") else ", or differ by year (see --by).")
    )
    if not brief:
        yield Paragraph(f"That sum is {_sum(found, found, brief)}. {_explains(found, found)}")


def part_names(found: Formula) -> list[str | None]:
    """Each part's groups or periods, or its gaps, where these tell it from the others."""
    points, titles = found.column.scored.points, list[str | None]()
    incomplete = found.column.scored.incomplete
    for part in found.parts:
        gaps = sum(None in points[i] for i in part.members) if incomplete else None
        if part.column is not None:
            titles.append(f"{name(part.column)} {some(part.values, 4)}")
        elif gaps == incomplete == part.rows:
            titles.append("the rows with gaps")
        elif gaps == 0 and part.rows + incomplete == len(points):
            titles.append("the complete rows")
        else:
            titles.append(None)
    return titles


def _divided(found: Formula, brief: bool) -> Iterator[Block]:
    parts = found.parts
    names = part_names(found)
    titles = [each or f"part {t}" for t, each in enumerate(names, 1)]
    has_names = all(names)
    named = sorted(
        (each for part in parts if part.has_slips for each in part.misfits),
        key=lambda each: -abs(each.published - each.computed),
    )
    follow = [part.is_followed for part in parts]
    others = some(titles[1:], 3) if has_names else counted(found.rows - parts[0].rows, "row")
    first = "the stated one" if parts[0].source == "stated" else "the rest of the table"
    if all(follow):
        verb = (
            "follows" if has_names and len(parts) == 2 and len(parts[1].values) == 1 else "follow"
        )
        what = "another formula" if len(parts) == 2 else "other formulas"
        words = f"{len(parts)} formulas were found: {others} {verb} {what} than {first}."
        words += "" if named else " Each row follows its own formula, within rounding."
    else:
        lost = [title for title, holds in zip(titles, follow, strict=True) if not holds]
        words = f"A formula holds for part of the table only: none was found for {some(lost, 3)}."
    if named:
        published, computed, _ = _scores(named[0])
        sources = {part.source for part in parts if part.has_slips}
        fail = _fail(len(named), "stated" if sources == {"stated"} else "recovered")
        words += (
            f" Besides, {counted(len(named), 'score')} {fail}: {named[0].name} is published as "
            f"{published}, but its part's formula gives {computed}."
        )
        words += "" if sources == {"stated"} else f" {_MAY_DIFFER}"
        words += _rule_for_gaps(named, found)
    standouts = [part.standout for part in parts if part.standout]
    yield Headline(words, "bad" if found.source == "stated" else "open")
    shown = _BRIEF_PARTS if brief else len(parts)
    for part, title, holds in list(zip(parts, titles, follow, strict=True))[:shown]:
        told = _sum(part, found, brief) + (
            ", as the certificate's author gave it" if part.source == "stated" else ""
        )
        if not holds:
            told = f"the {'stated' if part.source == 'stated' else 'nearest'} sum misses "
            told += _missed(part)
        yield Paragraph(f"For {title} ({counted(part.rows, 'row')}): {told}.")
    if len(parts) > shown:
        yield cut_note(shown, len(parts), MORE)
    if "the rows with gaps" in names:
        yield Paragraph(_OTHER_GAPS)
    elif not has_names:
        yield Paragraph("If a column such as the year tells the parts apart, name it with --by.")
    if standouts:
        yield Paragraph(f"A score stands out: {_standout(standouts[0], found)}")
    if named:
        yield from _table(named, found, brief)


def _background(found: Formula) -> Iterator[Block]:
    """The assumptions behind the figures, and the figures that the first screen leaves out."""
    title, (own, *halves) = found.column.title, found.half_units
    words = (
        "A row's miss is the difference between its published score and what the formula gives. "
    )
    if any(halves):
        words += (
            "The certificate records how far each column may be rounded, and the checker takes "
            "that as given. exactcone records half of the finest digit that a column uses, unless "
            f"--rounding sets the allowance. Here a miss may be as large as {amount(own)} for "
            f"{name(title)} itself, plus each metric's rounding times its weight."
        )
    else:
        words += (
            f"The certificate records an allowance of {amount(own)} for a miss, as --rounding sets "
            "it, and the checker takes that as given."
        )
    yield Paragraph(words)
    if found.closest:
        yield Paragraph(
            f"On the values as they are written, {_bound(found.closest)} Rounding could explain "
            "that only with weights that are large enough, since its effect grows with them."
            if found.closest > found.allowance
            else f"On the values as they are written, {_bound(found.closest)}"
        )
    for caution in found.cautions:
        yield Paragraph(f"{caution[0].upper()}{caution[1:]}.")
