"""Loading an index: its table, and its formulas from a file or from text."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from typing import Any

from exactcone.api.options import patterns
from exactcone.exact.errors import InputError
from exactcone.exact.run import Run
from exactcone.formats.formulas.files import Line, Rows, lines_of, parse_formulas, read_lines
from exactcone.formats.indices import Index, stated_index
from exactcone.formats.source import read_source
from exactcone.formats.tables.index_reader import IndexReader

FormulaFile = str | PathLike[str]


def formula_lines(file: FormulaFile | None, texts: str | Sequence[str] | None) -> list[Line]:
    """The lines of the stated formulas, or none if they are to be found."""
    if file is not None and not isinstance(file, str | PathLike):
        raise InputError("formulas is the path of a file; give formulas as text with formula=")
    try:
        lines = [] if file is None else read_lines(read_source(file))
    except InputError as error:
        hint = "; a formula itself is given with --formula" if "=" in str(file) else ""
        raise InputError(f"{error}{hint}") from None
    given = patterns(texts)
    for number, text in enumerate(given, 1):
        place = f"--formula {number}" if len(given) > 1 else "--formula"
        if not (found := lines_of(text, place)):
            raise InputError(f"{place}: holds no formula")
        lines += found if len(found) > 1 else [Line(place, found[0].text)]
    return lines


def load_index(reader: IndexReader, lines: Sequence[Line], rounding: Any, run: Run) -> Index:
    if not lines:
        raise InputError("state the formulas with --formulas FILE or --formula TEXT")
    rows = Rows(reader.columns, len(reader.rows), reader.meeting, reader.describe)
    return stated_index(reader, parse_formulas(lines, rows), rounding)
