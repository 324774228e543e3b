"""Tuples and dicts that are tables: they print briefly, and turn into pandas frames."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from fractions import Fraction
from itertools import chain
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple

from exactcone.documents.blocks import Block, Paragraph, Table
from exactcone.documents.notation import amount
from exactcone.documents.terminal import as_text

if TYPE_CHECKING:
    from pandas import DataFrame

# What fits on a screen beside other output.
_MOST_ROWS = 10
_MOST_COLUMNS = 9
_CELL_WIDTH = 48
_CUT_WIDTH = len("(, … 100 more)")
# A plain tuple or dict of numbers prints as Python prints it, until that takes about five lines.
_PLAIN_LENGTH = 500
# The attributes that can name a record, and so become a frame's index.
_NAMING = ("name", "column", "metric", "reason", "from_name", "to_name")


class Labels(NamedTuple):
    """A noun for a matrix's rows, and the names of its rows and columns, if it has any."""

    key: str = "row"
    rows: Sequence[Any] | None = None
    columns: Sequence[str] | None = None


class Listing(NamedTuple):
    """A table with a ``header``, whose first so many columns, the ``keys``, name the rows."""

    header: Sequence[str]
    rows: Sequence[Sequence[Any]]
    keys: int = 1

    @classmethod
    def of_rows(cls, rows: Sequence[Sequence[Any]], labels: Labels) -> Listing:
        key, names, columns = labels
        if columns is None:
            columns = [f"x{j + 1}" for j in range(len(rows[0]) if rows else 0)]
        named = zip(names or range(len(rows)), rows, strict=False)
        return cls([key, *columns], [(name, *row) for name, row in named])

    @classmethod
    def of_lines(cls, lines: Sequence[Sequence[Any]]) -> Listing:
        """From the lines of a sheet, where an empty cell is empty text."""
        header, *rows = lines
        return cls(header, [[name, *(None if x == "" else x for x in row)] for name, *row in rows])

    @classmethod
    def of_columns(
        cls, key: str, columns: Mapping[str, Mapping[str, Any] | None], names: Iterable[str] = ()
    ) -> Listing:
        """From mappings with the rows' ``names`` as keys. A column that is None is left out."""
        present = {title: column for title, column in columns.items() if column is not None}
        names = dict.fromkeys(chain(names, *present.values()))
        rows = [[name, *(column.get(name) for column in present.values())] for name in names]
        return cls([key, *present], rows)

    @classmethod
    def of_records(cls, records: Sequence[Any], attributes: Sequence[str]) -> Listing:
        """A row for each record. A dict gives a column for each key, and records give none."""
        columns: dict[str, list[Any]] = {}
        for attribute in attributes:
            values = [getattr(record, attribute) for record in records]
            if any(isinstance(value, dict) for value in values):
                for key in dict.fromkeys(key for value in values for key in value or ()):
                    columns[f"{attribute}: {key}"] = [(value or {}).get(key) for value in values]
            elif not any(isinstance(value, Records) for value in values):
                columns[attribute] = values
        keys = [title for title in _NAMING if None not in columns.get(title, [None])]
        header = [*keys, *(title for title in columns if title not in keys)]
        return cls(header, list(zip(*map(columns.__getitem__, header), strict=True)), len(keys))

    def frame(self, floats: bool) -> DataFrame:
        try:
            import pandas as pd
        except ImportError:
            raise ImportError("to_frame() needs pandas: pip install pandas") from None
        rows = [[_float(x) for x in row] for row in self.rows] if floats else self.rows
        # By position, since a metric may have the same name as a column of keys.
        frame = pd.DataFrame(list(rows), columns=range(len(self.header)))
        if self.keys:
            frame = frame.set_index(list(range(self.keys))).rename_axis(self.header[: self.keys])
        return frame.set_axis(list(self.header[self.keys :]), axis="columns")

    def blocks(self, total: int) -> list[Block]:
        """The first of ``total`` rows, in the first columns that have anything in them."""
        rows = self.rows[:_MOST_ROWS]
        filled = [j for j in range(len(self.header)) if any(row[j] is not None for row in rows)]
        shown = filled[:_MOST_COLUMNS]
        table = Table(
            [clip(self.header[j], _CELL_WIDTH) for j in shown],
            [[_cell(row[j]) for j in shown] for row in rows],
            [all(_is_number(row[j]) or row[j] is None for row in rows) for j in shown],
        )
        cuts = [
            f"{count:,} of {whole:,} {noun}"
            for count, whole, noun in (
                (len(rows), total, "rows"),
                (len(shown[self.keys :]), len(filled[self.keys :]), "columns"),
            )
            if count < whole
        ]
        note = Paragraph(f"Shown: {' and '.join(cuts)}. to_frame() has all.")
        return [table, note] if cuts else [table]


def _is_number(value: Any) -> bool:
    return type(value) in (int, Fraction) or hasattr(value, "_as_text_")


def _float(value: Any) -> Any:
    if type(value) is int or not _is_number(value):
        return value
    try:
        return float(value)
    except OverflowError:
        return -inf if isinstance(value, Fraction) and value < 0 else inf


def clip(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return clip(value, _CELL_WIDTH)
    return "" if value is None else in_brief(value, _CELL_WIDTH)


def listed(record: Any) -> list[str]:
    """The attributes of a dataclass that its JSON has."""
    return [each.name for each in fields(record) if each.metadata.get("listed", True)]


def in_brief(value: Any, width: int) -> str:
    """A value in about so many characters. A number is never cut, and is marked if rounded.

    >>> in_brief(tuple(Fraction(1, n) for n in range(1, 100)), 30)
    '(1, 0.5, 1/3, 0.25, … 95 more)'
    """
    if _is_number(value):
        return str(value) if hasattr(value, "_as_text_") else amount(value)
    inner = width - _CUT_WIDTH
    if isinstance(value, dict):
        entries = (f"{key!r}: {in_brief(x, inner - len(key))}" for key, x in value.items())
        return "{" + _first(entries, len(value), width) + "}"
    if isinstance(value, tuple):
        entries = (in_brief(each, inner) for each in value)
        return f"({_first(entries, len(value), width)}{',' if len(value) == 1 else ''})"
    if is_dataclass(value):
        kind = type(value).__name__
        names_first = sorted(listed(value), key=lambda name: name not in _NAMING)
        names = getattr(value, "_printed", None) or names_first
        names = [name for name in names if getattr(value, name) is not None]
        entries = (f"{name}={in_brief(getattr(value, name), width)}" for name in names)
        return f"{kind}({_first(entries, len(listed(value)), width - len(kind), cut='…')})"
    return repr(clip(value, max(width, _CUT_WIDTH)) if isinstance(value, str) else value)


def _first(entries: Iterable[str], count: int, width: int, cut: str = "… {:,} more") -> str:
    """The first entry, as many others as fit, and a mark for the rest."""
    kept: list[str] = []
    for entry in entries:
        room = width - (len(cut) + 2 if len(kept) + 1 < count else 0)
        if kept and len(", ".join([*kept, entry])) > room:
            break
        kept.append(entry)
    return ", ".join([*kept, cut.format(count - len(kept))] if len(kept) < count else kept)


class Tabular:
    """A result, or a part of one, that is a table."""

    def _listing(self) -> Listing:
        raise NotImplementedError

    def to_frame(self, *, floats: bool = False) -> DataFrame:
        """This table as a pandas frame, with named rows and columns. It needs pandas.

        Parameters:
            floats: Round the exact fractions to floats, as a plot needs.

        Returns:
            A new ``pandas.DataFrame``.

        Example:
            >>> import exactcone
            >>> found = exactcone.audit([[1, 5], [4, 3], [2, 2]], [1, 1], names=["care", "speed"])
            >>> found.improvement.worst_falls.to_frame(floats=True)["worst_falls"].to_dict()
            {'care': 1.0, 'speed': 2.0}
        """
        return self._listing().frame(floats)


class _Container(Tabular):
    """A tuple or a dict in all but its printing."""

    def _shown(self) -> list[Block] | None:
        """None if Python's own way to print it will do."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return as_text(blocks) if (blocks := self._shown()) else super().__repr__()

    def _repr_html_(self) -> str | None:
        from exactcone.documents.html import fragment

        return fragment(blocks) if (blocks := self._shown()) else None


def _is_short(rows: Iterable[Iterable[Any]]) -> bool:
    length = 0
    for row in rows:
        length += len(repr(row))
        if length > _PLAIN_LENGTH:
            return False
    return True


class Records(_Container, tuple[Any, ...]):
    """A tuple of parts of one ``kind``, which is a table with a column for each attribute."""

    kind: Any = None

    def _listing(self) -> Listing:
        return Listing.of_records(self, self._attributes())

    def _attributes(self) -> list[str]:
        kind = type(self[0]) if self else self.kind
        return listed(kind) if kind else []

    def _shown(self) -> list[Block] | None:
        if not self:
            return None
        first = self[0]
        attributes = getattr(first, "_printed", ()) or [
            name
            for name in self._attributes()
            if not isinstance(getattr(first, name), tuple | dict)
        ]
        return Listing.of_records(self[:_MOST_ROWS], attributes).blocks(len(self))


class Vectors(_Container, tuple[tuple[Fraction, ...], ...]):
    """A tuple of rows of numbers."""

    labels = Labels()

    def _listing(self) -> Listing:
        return Listing.of_rows(self, self.labels)

    def _shown(self) -> list[Block] | None:
        if _is_short(self):
            return None
        return Listing.of_rows(self[:_MOST_ROWS], self.labels).blocks(len(self))


def labelled(rows: Iterable[Any], labels: Labels) -> Vectors:
    vectors = Vectors(rows)
    vectors.labels = labels
    return vectors


class ByName(_Container, dict[str, Any]):
    """A dict from names to values under a ``title``, to records, or to such dicts."""

    title = "value"

    def _holds_records(self) -> bool:
        return any(is_dataclass(x) and not _is_number(x) for x in self.values())

    def _listing(self) -> Listing:
        values = list(self.values())
        if values and isinstance(values[0], dict):
            return Listing.of_columns("name", self)
        if self._holds_records():
            titles = listed(values[0])
            rows = [[name, *(getattr(x, t) for t in titles)] for name, x in self.items()]
            return Listing(["name", *titles], rows)
        return Listing.of_columns("name", {self.title: self})

    def _shown(self) -> list[Block] | None:
        if _is_short(self.items()) and not self._holds_records():
            return None
        listing = self._listing()
        return listing.blocks(len(listing.rows))
