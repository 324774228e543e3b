import datetime
import io
import zipfile
from fractions import Fraction as Q

import openpyxl
import pytest

from exactcone.exact.errors import InputError
from exactcone.formats.source import Source
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.workbooks import choice
from proofs_tests.formats.tables.replaying import read_and_replay
from proofs_tests.formats.tables.test_tables import values


def saved(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        sheet["B2"].number_format = "0%"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def edited(data, old, new):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as before, zipfile.ZipFile(file, "w") as after:
        assert any(old in before.read(name) for name in before.namelist())
        for name in before.namelist():
            after.writestr(name, before.read(name).replace(old, new))
    return file.getvalue()


def read(data, **options):
    return read_and_replay(Source("standard input", data), TableOptions(**options))


def test_cells_are_the_decimals_that_they_show_whatever_the_format():
    day = datetime.date(2024, 1, 2)
    data = saved(S=[["a", "b", "c", "day"], [0.1, 0.12345, "1,5", day], [7, 0.75, 1.234, day]])
    table = read(edited(data, b"<v>0.75</v>", b"<f>0.1+0.2</f><v>0.30000000000000004</v>"))
    assert values(table) == {
        "a": [Q(1, 10), 7],
        "b": [Q(12345, 10**5), Q(3, 10)],
        "c": [Q(3, 2), Q(1234, 1000)],
    }
    assert table.account.ignored == ("day",)


def test_a_table_may_stand_anywhere_and_declare_a_wrong_size():
    data = saved(S=[[None, "Results"], [], [None, "a", "b"], [None, 1, 2], [None, 3, 4]])
    table = read(edited(data, b'ref="A1:C5"', b'ref="A1:A1"'))
    assert values(table) == {"a": [1, 3], "b": [2, 4]}
    assert table.metrics.labels == ("row 4", "row 5")


def test_the_first_sheet_with_a_table_is_read_unless_another_is_named():
    data = saved(Cover=[["Year", 2021]], Old=[["a"], [1], [2], [3]], New=[["a"], [4]])
    assert values(read(data)) == {"a": [1, 2, 3]}
    assert "--sheet" in read(data).warnings[0]
    assert values(read(data, sheet="new")) == values(read(data, sheet="3")) == {"a": [4]}
    with pytest.raises(InputError, match="did you mean 'New'"):
        read(data, sheet="Neww")


@pytest.mark.parametrize(
    ("cell", "message"), [("=A2*2", "formula has no saved value"), ("#REF!", "error #REF!")]
)
def test_cells_without_a_value_are_explained(cell, message):
    with pytest.raises(InputError, match=f"sheet 'S', cell B2, column 'b': .*{message}"):
        read(saved(S=[["a", "b"], [1, cell]]), missing="drop")


def test_damaged_foreign_and_oversized_workbooks_are_refused(monkeypatch):
    data = saved(S=[["a"], [1]])
    for damaged, message in [
        (data[:200], "not a readable xlsx"),
        (edited(data, b"</sheetData>", b"<"), "not a readable xlsx"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "not a readable xls "),
    ]:
        with pytest.raises(InputError, match=message):
            read(damaged)
    monkeypatch.setattr(choice, "MAX_FILE_BYTES", len(data))
    with pytest.raises(InputError, match="unpacks to more than"):
        read(data)
