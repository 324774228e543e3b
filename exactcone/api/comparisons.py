"""Comparing parts of a certificate's problem with what its files give."""

from typing import Any

from exactcone.checker.core.reading import rationals
from exactcone.documents.notation import some
from exactcone.exact.errors import InputError
from exactcone.formulas.certificate import IndexProblem, formulas_of, state_index
from exactcone.formulas.index import Index

_MOST_NAMED = 20
_ROUNDING = ("half_units", "cell_half_units", "tight_half_units", "scale")


def confirm(parts: dict[str, bool]) -> None:
    """Raise for the first part that is not the same."""
    for part, same in parts.items():
        if not same:
            raise InputError(f"the {part} differ")


def same_numbers(stated: Any, found: Any) -> bool:
    """Whether two JSON values are equal, with the numbers that they spell taken by value."""
    if stated == found:
        return True
    if isinstance(stated, dict) and isinstance(found, dict) and stated.keys() == found.keys():
        return all(same_numbers(stated[key], found[key]) for key in stated)
    if isinstance(stated, list) and isinstance(found, list) and len(stated) == len(found):
        return all(map(same_numbers, stated, found))
    texts = isinstance(stated, str) and isinstance(found, str)
    return texts and rationals([stated]) == rationals([found])


def compare_index(stated: IndexProblem, index: Index, has_file: bool) -> str:
    """Raise unless a certificate's index is the one in its files. Return any remark on rounding."""
    found = state_index(*index, stated["places"])
    confirm({"columns": [each["name"] for each in stated["columns"]] == list(index.table.columns)})
    pairs = list(zip(stated["columns"], found["columns"], strict=True))
    conditions = [each.where for each in formulas_of(stated)]
    confirm(
        {
            "values": all(same_numbers(ours["values"], read["values"]) for ours, read in pairs),
            "levels": all(ours.get("levels") == read.get("levels") for ours, read in pairs),
            "groups": stated["groups"] == found["groups"],
            "rows of a formula's condition": conditions == [x.where for x in index.formulas],
            "names of the rows": not has_file or stated["labels"] == found["labels"],
            "lines of the rows": not has_file or _lines(stated) in (None, _lines(found)),
        }
    )
    other = [
        repr(ours["name"])
        for ours, read in pairs
        if stated["blocks"] != found["blocks"]
        or not all(same_numbers(ours.get(key), read.get(key)) for key in _ROUNDING if key in ours)
    ]
    if not other:
        return ""
    return (
        f" The rounding that it takes for {some(other, _MOST_NAMED)} is not the one that the "
        "digits in the file show."
    )


def _lines(problem: IndexProblem) -> object:
    """The files' names are left out, since they may have moved."""
    origin = problem.get("origin")
    return origin and (origin["numbers"], origin["letters"])
