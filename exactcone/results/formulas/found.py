"""What is said of formulas that were found. Their rows follow them or do not, and no more: only a
stated formula makes a row "not add up".
"""

from collections.abc import Iterator, Sequence

from exactcone.documents.blocks import Headline
from exactcone.documents.notation import counted, name, some
from exactcone.formulas.expression import calls
from exactcone.formulas.naming import Reason
from exactcone.formulas.policy import looks_like_total
from exactcone.results.formulas.index import CheckedIndex, TestedFormula, Unnamed

_BRIEF_NAMES, _BRIEF_FORMULAS = 4, 3
# Each ends a sentence that begins "The row that misses it is not named, because".
_REASONS: dict[Reason, str] = {
    "gaps": "{each} has a gap{in_column}, which the publisher may have treated in another way",
    "code": "{each} has a number{in_column} that may stand for a missing value",
    "cap": "{each} has an extreme value, which the publisher may have capped",
    "rare_column": "{each} has an unusual value{in_column}, which may have a rule of its own",
    "group": "the misses go together with the {column}, so the method may differ by {column}",
    "order": "{each} is in the right order, and the publisher may have ranked other rows too",
    "slight": "{each} misses only slightly, as happens when values are rounded twice",
    "too_many": "so many misses point to another formula, and not to errors",
    "too_little_evidence": "the table has too little evidence that this is the right formula",
}
# The tight reading, in few words.
EXACT = "exact as written"
CAUTION = (
    "Formulas that are found in a table may differ from the publisher's. Before you report an "
    "error, write them out with recompute --save-formulas, compare them with the published "
    "method, and state them with --formulas."
)


def headline(
    index: CheckedIndex, worst: tuple[TestedFormula, str] | None, scores: Sequence[str]
) -> Headline:
    """``worst`` is the formula of the first row that is named, and what is said of that row."""
    tests = [test for test in index.tests if test.tested]
    missed = [test for test in tests if test.misfit_count]
    if worst:
        test, example = worst
        verb = "does" if test.misfit_count == 1 else "do"
        words = f"{_following(test)}, and {test.misfit_count:,} {verb} not"
        words += f", if the values are {EXACT}: {example}" if _assumes(test) else f": {example}"
        if others := [each.title for each in missed if each.misfits and each is not test]:
            words += f" Some rows also miss the formula for {some(others, _BRIEF_FORMULAS)}."
        return Headline(f"{words} The publisher's formula may differ.", "bad")
    if missed:
        words = f"No row is singled out. {_following(missed[0])}, which may be incomplete."
        if others := [each.title for each in missed[1:]]:
            words += f" Some rows also miss the formula for {some(others, _BRIEF_FORMULAS)}."
        return Headline(words, "open")
    if not tests:
        return Headline(
            "No formula was found, so nothing was tested. The search looks for sums, means, "
            "products, ranks, goalposts and cut points. If you know a formula, state it with "
            "--formulas.",
            "open",
        )
    values = counted(sum(test.tested for test in tests), "value")
    formulas = f"{len(tests):,} formulas that were" if len(tests) > 1 else "formula that was"
    following = f"all {values} that were tested follow the {formulas} found, within rounding."
    if totals := some(list(map(name, _untested_totals(index, scores))), _BRIEF_FORMULAS):
        return Headline(
            f"No formula was found for {totals}, so that is not tested. Elsewhere, {following}",
            "open",
        )
    if index.unused:
        following += f" That leaves out {counted(len(index.unused), 'column')} in no formula."
    return Headline(f"No error shows: {following}", "good")


def _untested_totals(index: CheckedIndex, scores: Sequence[str]) -> list[str]:
    """The scores, or else the columns that look like the total, if they have no formula.

    A column that goes into another, except into its own rank, is no total.
    """
    tested = {test.column for test in index.tests if test.tested}
    ranked, parts = set[str](), set[str]()
    for formula in index.formulas:
        is_rank = any(call.definition.is_rank for call in calls(formula.expression))
        (ranked if is_rank and len(formula.inputs) == 1 else parts).update(formula.inputs)
    totals = [x for x in index.columns if looks_like_total(x) and x not in parts]
    tops = scores or [x for x in totals if x in ranked] or totals
    return [] if not scores and tested.intersection(tops) else [x for x in tops if x not in tested]


def _assumes(test: TestedFormula) -> bool:
    return all(misfit.assumes_exact for misfit in test.misfits)


def _following(test: TestedFormula) -> str:
    following = test.tested - test.misfit_count
    verb = "follows" if following == 1 else "follow"
    rows = counted(test.tested, "row")
    return f"{following:,} of {rows} {verb} the formula that was found for {test.title}"


def why_unnamed(index: CheckedIndex, *, brief: bool) -> Iterator[str]:
    """For each formula, what the rows share that miss it and are not named."""
    tests = [test for test in index.tests if test.unnamed]
    shown = tests[: _BRIEF_FORMULAS if brief else None]
    for test in shown:
        yield " ".join(_unnamed(test, each) for each in test.unnamed)
    if rest := [test.title for test in tests[len(shown) :]]:
        yield f"Rows that miss the formula for {some(rest, _BRIEF_NAMES)} are not named either."


def excuse(reason: Reason, column: str | None, *, one: bool) -> str:
    return _REASONS[reason].format(
        each="it" if one else "each",
        column=name(column or ""),
        in_column=f" in {name(column)}" if column else "",
    )


def _unnamed(test: TestedFormula, unnamed: Unnamed) -> str:
    one = unnamed.count == 1
    reason = excuse(unnamed.reason, unnamed.column, one=one)
    rows = counted(unnamed.count, "row" if unnamed is test.unnamed[0] else "more row")
    subject = f"{rows} that {'misses' if one else 'miss'} the formula for {test.title}"
    return f"{subject} {'is' if one else 'are'} not named, because {reason}."


def inputs_without_formula(index: CheckedIndex, *, brief: bool) -> Iterator[str]:
    if index.leaves:
        yield f"Used as inputs, with no formula found for them: {_listed(index.leaves, brief)}."


def untested_columns(index: CheckedIndex, *, brief: bool) -> Iterator[str]:
    if index.unused:
        listed = _listed(index.unused, brief)
        yield f"Not tested because they are in no formula that was found: {listed}."


def _listed(columns: Sequence[str], brief: bool) -> str:
    return some(list(map(name, columns)), _BRIEF_NAMES if brief else len(columns))
