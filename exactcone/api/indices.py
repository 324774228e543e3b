"""Loading an index: its table, and its formulas from a file or from text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from os import PathLike
from typing import Any

from exactcone.api.domains import open_table
from exactcone.api.options import patterns
from exactcone.documents.messages import Message, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.run import Run
from exactcone.formats.formulas.files import Line, Rows, lines_of, parse_formulas, read_lines
from exactcone.formats.indices import found_index, stated_index
from exactcone.formats.loaded import Loaded
from exactcone.formats.scored_index import score_names, with_found, with_stated
from exactcone.formats.source import read_source
from exactcone.formats.tables.account import Account
from exactcone.formats.tables.index_view import index_rows, read_index, rows_meeting
from exactcone.formats.tables.metric_view import read_metrics
from exactcone.formats.tables.table import InputTable
from exactcone.formulas.formula import Formula
from exactcone.formulas.index import Index, ScoredIndex
from exactcone.formulas.table import IndexTable

FormulaFile = str | PathLike[str]
CUT_SHORT = "the time limit ended the search, so some formulas may not have been found"


def formula_lines(file: FormulaFile | None, texts: str | Sequence[str] | None) -> list[Line]:
    """The lines of the stated formulas, or none if they are to be found."""
    if file is not None and not isinstance(file, str | PathLike):
        raise InputError("formulas is the path of a file; give formulas as text with formula=")
    try:
        lines = [] if file is None else read_lines(read_source(file))
    except InputError as error:
        hint = Message("; a formula itself is given with {--formula}") if "=" in str(file) else ""
        raise refusal("{}{}", error, hint) from None
    given = patterns(texts)
    for number, text in enumerate(given, 1):
        place = Message("{--formula} {}", number) if len(given) > 1 else Message("{--formula}")
        if not (found := lines_of(text, place)):
            raise refusal("{}: holds no formula", place)
        lines += found if len(found) > 1 else [Line(place, found[0].text)]
    return lines


def load_index(
    table: InputTable, lines: Sequence[Line], rounding: Any, run: Run
) -> tuple[Index, Account]:
    """The index with the stated formulas, or else with those that can be found."""
    if lines:
        return stated_index(table, parsed_formulas(lines, table), rounding)
    from exactcone.formulas.search import find_formulas

    view = read_index(table, None, rounding)
    return found_index(table, view, find_formulas(view.table, run))


def load_scored(
    metrics: Any,
    options: Mapping[str, Any],
    lines: Sequence[Line],
    rounding: Any,
    run: Run,
    *,
    alone: bool = False,
    named: Sequence[str] = (),
) -> tuple[Loaded, ScoredIndex | None]:
    """A table's metrics and published scores, with the index that is stated or can be found.

    ``rounding`` gives half units by name. Formulas are found only around a single score, and
    with ``alone`` only its own. ``named`` has the names and globs in options about metrics.
    """
    opened = open_table(metrics, options)
    if lines:
        return with_stated(opened, parsed_formulas(lines, opened), rounding)
    if len(score_names(opened)) != 1:
        return read_metrics(opened), None
    from exactcone.formulas.search import find_formulas

    def find(table: IndexTable, score: str) -> list[Formula]:
        return find_formulas(table, run, score, alone=alone)

    return with_found(opened, find, rounding, named)


def parsed_formulas(
    lines: Sequence[Line], table: InputTable, *, any_top: bool = False
) -> list[Formula]:
    rows, meeting = index_rows(table), partial(rows_meeting, table)
    seen = Rows(table.names, len(rows), meeting, lambda row: table.describe(rows[row]))
    return parse_formulas(lines, seen, any_top=any_top)
