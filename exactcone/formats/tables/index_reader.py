"""The table of an index: the columns that formulas use, on every row, gaps and all."""

from collections.abc import Sequence, Set
from dataclasses import replace

from exactcone.exact.errors import InputError
from exactcone.formats.tables.account import Account
from exactcone.formats.tables.column_choice import blank_keys, choose
from exactcone.formats.tables.conditions import rows_meeting
from exactcone.formats.tables.grouping import key_values
from exactcone.formats.tables.labels import name_column, row_labels
from exactcone.formats.tables.opening import OpenTable
from exactcone.formats.tables.parsed_columns import check_bits
from exactcone.formats.tables.row_doubts import row_doubts
from exactcone.formats.tolerances import read_half_units
from exactcone.formulas.rounding import index_table
from exactcone.formulas.table import IndexTable


class IndexReader:
    """``rows`` are the sheet's rows that the index has: all but those without a group."""

    def __init__(self, opened: OpenTable) -> None:
        self._opened = opened
        self._sheet = sheet = opened.sheet
        stated = {"--by": opened.options.by, "--period": opened.options.period}
        self._keys = [sheet.pick_one(name, flag) for flag, name in stated.items() if name]
        blank = {row for key in self._keys for row in blank_keys(sheet, key)}
        self.rows = [row for row in range(len(sheet.numbers)) if row not in blank]
        self.columns = [field.name for field in sheet.fields]
        self._account = Account()

    def describe(self, row: int) -> str:
        return self._sheet.describe(self.rows[row])

    def meeting(self, condition: str) -> list[int]:
        """The rows that meet a condition, or each of several that "and" joins."""
        found = rows_meeting(self._sheet, self._opened.options, condition)
        return [i for i, row in enumerate(self.rows) if row in found]

    def table(
        self, names: Sequence[str] | None, rounding: object = None, parts: Sequence[Set[int]] = ()
    ) -> IndexTable:
        """The named columns, or else those that the options choose, or else the numeric ones.

        ``rounding`` gives half units by name, as ``--rounding`` does. Each of the ``parts`` is a
        set of rows that may have been rounded in a way of their own.
        """
        sheet, options = self._sheet, replace(self._opened.options, missing="pairwise")
        if names is not None:
            options = replace(options, columns=tuple(names), score_columns=())
        opened = self._opened
        choice = choose(
            sheet, options, opened.pinned, all_numeric=opened.all_numeric, role="formulas"
        )
        read = choice.metrics | choice.published
        if taken := [name for name in names or () if name not in read]:
            raise InputError(
                f"{sheet.where}: a formula uses column {taken[0]!r}, so --id, --by and --period "
                "cannot name it"
            )
        check_bits(sheet.where, list(read.values()), common=True)
        id_field = name_column(sheet, choice)
        labels, _ = row_labels(sheet, choice, id_field)
        self._account = replace(
            choice.account,
            id=id_field.name if id_field else None,
            warnings=(*choice.account.warnings, *row_doubts(sheet, choice, id_field, labels)),
        )
        keys = list(zip(*(key_values(sheet, key) for key in self._keys), strict=True))
        stated = read_half_units(rounding, self.columns, sheet.where)
        in_order = [(name, read[name]) for name in self.columns if name in read]
        return index_table(
            {name: (each.column(), frozenset(each.missing)) for name, each in in_order},
            labels,
            by=" and ".join(key.name for key in self._keys) or None,
            groups=[", ".join(keys[row]) for row in self.rows] if keys else (),
            origins=[
                (sheet.files[row] if sheet.files else "", *(i in part for part in parts))
                for i, row in enumerate(self.rows)
            ],
            stated=stated,
        )

    def account(self) -> Account:
        """What reading has left out and decided so far."""
        return replace(self._account, reading=self._sheet.record())
