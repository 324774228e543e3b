"""Left sides that are no column, but look like one.

Such a formula is not tested, so a mistyped name would let the column's errors pass unseen.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches

from exactcone.exact.numbers import excerpt
from exactcone.formats.formulas.tokens import FormulaVocabulary
from exactcone.formulas.expression import renamed
from exactcone.formulas.formula import Formula

# The share of their letters that two names must have in common for one to pass as a typo of the
# other. It takes in one wrong letter in five, or two letters swapped in six.
LIKENESS = 0.8
_COMPARED_LETTERS = 200


def with_columns_in_any_case(formulas: list[Formula], columns: FormulaVocabulary) -> list[Formula]:
    """Take a left side that differs from a column only by case for that column.

    It stays a name of its own if the formulas use both, as in ``A = a / 100`` and ``t = A + b``.
    """
    read = {name for formula in formulas for name in formula.inputs}
    used = read.union(formula.name for formula in formulas)
    new_names = {
        formula.name: column
        for formula in formulas
        if formula.name not in columns.index
        and (column := columns.in_any_case(formula.name))
        and not (column in used and formula.name in read)
    }
    return [
        replace(
            formula,
            name=new_names.get(formula.name, formula.name),
            expression=renamed(formula.expression, new_names),
        )
        for formula in formulas
    ]


def near_misses(formulas: Sequence[Formula], columns: Sequence[str]) -> dict[str, str]:
    """An alert for each computed name that is nearly the name of a column left untested."""
    left_sides = dict.fromkeys(formula.name for formula in formulas)
    read = {name for formula in formulas for name in formula.inputs}
    untested = {_letters(column): column for column in columns if column not in left_sides}
    # Any of those can be meant by the same letters, but a typo is suspected only of an unused one.
    # Names such as pillar1 and pillar2 are a series, so only those with the same digits compare.
    unused: dict[str, list[str]] = {}
    for letters, column in untested.items():
        if column not in read:
            unused.setdefault(_digits(letters), []).append(letters)
    known, alerts = set(columns), {}
    for formula in (each for each in formulas if each.name not in known):
        letters = _letters(formula.name)
        close = get_close_matches(letters, unused.get(_digits(letters), []), 1, LIKENESS)
        meant = untested.get(letters) or (untested[close[0]] if close else None)
        if letters and meant and meant not in formula.inputs:
            alerts[formula.name] = (
                f"{excerpt(formula.name)} is no column, so its formula is not tested; if the "
                f"column {excerpt(meant)} is meant, write that name"
            )
    return alerts


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())[:_COMPARED_LETTERS]


def _digits(name: str) -> str:
    return re.sub(r"\D", "", name)
