"""An index as it is read: a table together with its formulas."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from exactcone.formats.tables.index_reader import IndexReader
from exactcone.formulas.certificate import IndexProblem, Source, formulas_of
from exactcone.formulas.formula import Formula
from exactcone.formulas.table import IndexTable


class Index(NamedTuple):
    table: IndexTable
    formulas: Sequence[Formula]
    source: Source


def stated_index(reader: IndexReader, formulas: Sequence[Formula], rounding: object) -> Index:
    """The columns that the formulas use. Text in any other is no error."""
    used = {name for formula in formulas for name in (formula.name, *formula.inputs)}
    names = [name for name in dict.fromkeys(reader.columns) if name in used]
    return Index(reader.table(names, rounding), formulas, "stated")


def found_index(
    reader: IndexReader, find: Callable[[IndexTable], Sequence[Formula]], rounding: object
) -> Index:
    """All columns of numbers, and the formulas that a search finds among them."""
    table = reader.table(None, rounding)
    return Index(table, [_with_rows(each, reader) for each in find(table)], "found")


def reread_index(reader: IndexReader, problem: IndexProblem) -> Index:
    """The index with a certificate's formulas, and all else from the table."""
    formulas = formulas_of(problem)
    if problem["source"] == "found":
        return found_index(reader, lambda _: formulas, None)
    return stated_index(reader, [_with_rows(each, reader) for each in formulas], None)


def _with_rows(formula: Formula, reader: IndexReader) -> Formula:
    """The formula on the rows that meet its condition in the table, whatever rows it lists."""
    if formula.where is None:
        return formula
    where = formula.where._replace(rows=tuple(reader.meeting(formula.where.text)))
    return Formula(formula.name, formula.expression, where)
