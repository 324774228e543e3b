"""An index as it is read: a table together with its formulas, and the account of reading both."""

from collections.abc import Sequence
from dataclasses import replace

from exactcone.exact.errors import InputError
from exactcone.formats.tables.account import Account, Alert
from exactcone.formats.tables.index_view import IndexView, read_index, rows_meeting, with_conditions
from exactcone.formats.tables.table import InputTable
from exactcone.formulas.certificate import IndexProblem, formulas_of
from exactcone.formulas.formula import Formula
from exactcone.formulas.index import Index


def stated_index(
    table: InputTable, formulas: Sequence[Formula], rounding: object
) -> tuple[Index, Account]:
    """The columns that the formulas use. Text in any other is no error."""
    used = {name for formula in formulas for name in formula.names}
    names = [name for name in dict.fromkeys(table.names) if name in used]
    parts = [set(rows) for rows in {each.where.rows for each in formulas if each.where}]
    view = read_index(table, names, rounding, parts)
    account = view.account.warned(Alert("{}", text) for each in formulas for text in each.alerts)
    return Index(view.table, formulas, "stated"), account_of(table, account, formulas)


def found_index(
    table: InputTable, view: IndexView, formulas: Sequence[Formula]
) -> tuple[Index, Account]:
    """The formulas were found in this view of the table."""
    index = Index(view.table, [_with_rows(each, table) for each in formulas], "found")
    return index, account_of(table, view.account, formulas)


def account_of(table: InputTable, account: Account, formulas: Sequence[Formula]) -> Account:
    """A view's account, together with how the formulas' conditions were read."""
    return with_conditions(table, account, [each.where.text for each in formulas if each.where])


def reread_index(
    table: InputTable, problem: IndexProblem, *, by_name: bool
) -> tuple[Index, Account]:
    """The index with a certificate's formulas, and all else from the table.

    Found formulas come with all columns of numbers, or ``by_name`` with the certificate's.
    """
    if problem["source"] == "stated":
        return stated_index(table, reread_formulas(table, problem), None)
    names = [each["name"] for each in problem["columns"]]
    for formula in problem["formulas"]:
        if formula["name"] in table.names and formula["name"] not in names:
            raise InputError(f"it computes {formula['name']!r}, which is a column of the table")
    return found_index(table, read_index(table, names if by_name else None), formulas_of(problem))


def reread_formulas(table: InputTable, problem: IndexProblem) -> list[Formula]:
    return [_with_rows(each, table) for each in formulas_of(problem)]


def _with_rows(formula: Formula, table: InputTable) -> Formula:
    """The formula on the rows that meet its condition in the table, whatever rows it lists."""
    if formula.where is None:
        return formula
    where = formula.where._replace(rows=rows_meeting(table, formula.where.text))
    return replace(formula, where=where)
