"""An index as it is read: a table together with its formulas."""

from collections.abc import Sequence

from exactcone.exact.errors import InputError
from exactcone.formats.tables.index_reader import IndexReader
from exactcone.formulas.certificate import IndexProblem, formulas_of
from exactcone.formulas.formula import Formula
from exactcone.formulas.index import Index
from exactcone.formulas.table import IndexTable


def stated_index(reader: IndexReader, formulas: Sequence[Formula], rounding: object) -> Index:
    """The columns that the formulas use. Text in any other is no error."""
    used = {name for formula in formulas for name in (formula.name, *formula.inputs)}
    names = [name for name in dict.fromkeys(reader.columns) if name in used]
    parts = [set(rows) for rows in {each.where.rows for each in formulas if each.where}]
    return Index(reader.table(names, rounding, parts), formulas, "stated")


def found_index(reader: IndexReader, table: IndexTable, formulas: Sequence[Formula]) -> Index:
    """``table`` is ``reader.table(None)``, and the formulas were found in it."""
    return Index(table, [_with_rows(each, reader) for each in formulas], "found")


def reread_index(reader: IndexReader, problem: IndexProblem, *, by_name: bool) -> Index:
    """The index with a certificate's formulas, and all else from the table.

    Found formulas come with all columns of numbers, or ``by_name`` with the certificate's.
    """
    if problem["source"] == "stated":
        return stated_index(reader, reread_formulas(reader, problem), None)
    names = [each["name"] for each in problem["columns"]]
    for formula in problem["formulas"]:
        if formula["name"] in reader.columns and formula["name"] not in names:
            raise InputError(f"it computes {formula['name']!r}, which is a column of the table")
    return found_index(reader, reader.table(names if by_name else None), formulas_of(problem))


def reread_formulas(reader: IndexReader, problem: IndexProblem) -> list[Formula]:
    return [_with_rows(each, reader) for each in formulas_of(problem)]


def _with_rows(formula: Formula, reader: IndexReader) -> Formula:
    """The formula on the rows that meet its condition in the table, whatever rows it lists."""
    if formula.where is None:
        return formula
    where = formula.where._replace(rows=tuple(reader.meeting(formula.where.text)))
    return Formula(formula.name, formula.expression, where)
