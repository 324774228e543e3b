"""What a workbook's values do not show is noticed in xlsx, xls and ods alike."""

import io
import struct
import zipfile
from contextlib import suppress
from datetime import timedelta
from fractions import Fraction as Q

import openpyxl
import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st
from odf import opendocument, table, text

from exactcone.exact.errors import InputError
from exactcone.formats.tables.workbooks.pages import letter
from proofs_tests.formats.tables.test_layouts import alerts
from proofs_tests.formats.tables.test_tables import values
from proofs_tests.formats.tables.test_workbooks import edited, read


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def xlsx(rows, hidden_rows=(), hidden_columns=(), merges=()):
    """Rows and columns count from 0, and a merge is (top, bottom, left, right)."""
    sheet = openpyxl.Workbook().active
    for row in rows:
        sheet.append(row)
    for i in hidden_rows:
        sheet.row_dimensions[i + 1].hidden = True
    for j in hidden_columns:
        sheet.column_dimensions[letter(j)].hidden = True
    for top, bottom, left, right in merges:
        sheet.merge_cells(f"{letter(left)}{top + 1}:{letter(right)}{bottom + 1}")
    return saved(sheet.parent)


def xls(rows, hidden_rows=(), hidden_columns=(), merges=()):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet", cell_overwrite_ok=True)
    for merge in merges:
        sheet.merge(*merge)
    for i, row in enumerate(rows):
        sheet.row(i).hidden = i in hidden_rows
        for j, value in enumerate(row):
            if isinstance(value, timedelta):
                sheet.write(i, j, value / timedelta(1), xlwt.easyxf(num_format_str="[h]:mm"))
            elif value == "#DIV/0!":
                sheet.row(i).set_cell_error(j, value)
            elif value is not None:
                sheet.write(i, j, xlwt.Formula(value[1:]) if str(value)[0] == "=" else value)
    for j in hidden_columns:
        sheet.col(j).hidden = True
    return saved(book)


def ods_cell(value):
    if isinstance(value, timedelta):
        hours, seconds = divmod(int(value.total_seconds()), 3600)
        return table.TableCell(valuetype="time", timevalue=f"PT{hours}H{seconds // 60}M00S")
    if isinstance(value, bool):
        return table.TableCell(valuetype="boolean", booleanvalue=str(value).lower())
    if isinstance(value, int | float):
        return table.TableCell(valuetype="float", value=value)
    if value is None or value[0] == "=":
        return table.TableCell(formula=f"of:{value}") if value else table.TableCell()
    cell = table.TableCell(valuetype="string")
    if value[0] == "#":
        cell.setAttribute("formula", "of:=1/0")
        cell.setAttribute("stringvalue", "")
    cell.addElement(text.P(text=value))
    return cell


def ods(rows, hidden_rows=(), hidden_columns=(), merges=()):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet")
    shown = {True: "collapse", False: "visible"}
    for j in range(len(rows[0])):
        sheet.addElement(table.TableColumn(visibility=shown[j in hidden_columns]))
    cells = [list(map(ods_cell, row)) for row in rows]
    for top, bottom, left, right in merges:
        cells[top][left].setAttribute("numberrowsspanned", bottom - top + 1)
        cells[top][left].setAttribute("numbercolumnsspanned", right - left + 1)
    for i, row in enumerate(cells):
        sheet.addElement(line := table.TableRow(visibility=shown[i in hidden_rows]))
        for cell in row:
            line.addElement(cell)
    # Spreadsheet programs pad a sheet to its full size.
    sheet.addElement(line := table.TableRow(numberrowsrepeated=1_048_000))
    line.addElement(table.TableCell(numbercolumnsrepeated=16_384))
    book.spreadsheet.addElement(sheet)
    return saved(book)


each_format = pytest.mark.parametrize("write", [xlsx, xls, ods])
ROWS = [["n", "a", "b"], ["Åsh", 0.1, 7], ["Elm", 0.1 + 0.2, "1,5"], ["Oak", -3, 1e-20]]


@each_format
def test_values(write):
    found = read(write(ROWS))
    assert values(found) == {"a": [Q(1, 10), Q(3, 10), -3], "b": [7, Q(3, 2), Q(1, 10**20)]}
    assert (found.metrics.labels, found.warnings) == (("Åsh", "Elm", "Oak"), ())


@each_format
def test_a_large_sheet(write):
    rows = [["a", "b"], *([i, i / 4] for i in range(2000))]
    assert values(read(write(rows))) == {
        "a": list(range(2000)),
        "b": [Q(i, 4) for i in range(2000)],
    }


@each_format
def test_durations_are_their_stored_days_and_truths_are_named(write):
    found = read(write([["a", "b"], [timedelta(hours=3), True], [timedelta(hours=36), False]]))
    assert values(found) == {"a": [Q(1, 8), Q(3, 2)]}
    assert "ignored column 'b'" in alerts(found)[0]


def test_a_time_is_not_rounded_to_what_its_format_shows():
    sheet = openpyxl.Workbook().active
    sheet.append(["a"])
    for value, shown in (0.123456789, "h:mm AM/PM"), (2.5, '[Red]mm:ss" days"'):
        sheet.cell(sheet.max_row + 1, 1, value).number_format = shown
    assert values(read(saved(sheet.parent))) == {"a": [Q(123456789, 10**9), Q(5, 2)]}


@each_format
@pytest.mark.parametrize(
    ("cell", "cause"), [("=A2*2", "no saved value"), ("#DIV/0!", "error #DIV/0!")]
)
def test_a_cell_without_a_value_is_no_gap(write, cell, cause):
    with pytest.raises(InputError, match=f"cell B2, column 'b': .*{cause}"):
        read(write([["a", "b"], [1, cell], [2, 3], [3, 4]]), missing="drop")


def test_a_writers_placeholder_is_not_a_formulas_value():
    data = xlsx([["a", "b", "c"], [1, "=A2", "=A2"], [2, "=A3", "=A3"]])
    empty = (
        b"<v></v>"
        if b"<v></v>" in zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")
        else b"<v />"
    )
    zeros = edited(data, empty, b"<v>0</v>")
    with pytest.raises(InputError, match=r"cell B2.* no saved value"):
        read(zeros)
    assert values(read(zeros, columns=("a",))) == {"a": [1, 2]}
    calculated = edited(zeros, b' fullCalcOnLoad="1"', b"")
    assert values(read(calculated))["b"] == [0, 0]
    assert "'b' has the saved value 0 in 2 of its 2" in alerts(read(calculated))[0]
    assert not read(edited(calculated, b"A2</f><v>0", b"A2</f><v>1")).warnings


@each_format
def test_what_is_hidden_is_used_with_an_alert(write):
    data = write(ROWS, hidden_rows=[2], hidden_columns=[2])
    column, row = alerts(read(data))
    assert "'b' is hidden" in column and "hidden row is used like any other: 'Elm'" in row
    assert not read(data, columns=("a",), where=("n!=Elm",)).warnings


@each_format
def test_merged_cells(write):
    rows = [
        ["Area", "Town", "Care", None, "Cost", None, None],
        [None, None, "men", "women", "men", "women", "Total"],
        ["North", "Ash", 1, 2, 3, 4, 5],
        [None, "Elm", 2, 3, 4, 5, 6],
        ["Coast", None, None, None, None, None, None],
        ["South", "Oak", 3, 4, 5, 6, 7],
    ]
    merges = [(0, 1, 0, 0), (0, 1, 1, 1), (0, 0, 2, 3), (0, 0, 4, 5), (2, 3, 0, 0), (4, 4, 0, 6)]
    found = read(write(rows, merges=merges), by="Area").metrics
    assert found.names == ("Care men", "Care women", "Cost men", "Cost women", "Total")
    assert (found.labels, found.groups.values) == (
        ("Ash", "Elm", "Oak"),
        ("North", "North", "South"),
    )


def test_a_few_bytes_cannot_repeat_a_cell_past_the_limits():
    repeat = b'table:number-columns-repeated="30000"'
    with pytest.raises(InputError, match="more than 20,000 columns"):
        read(edited(ods(ROWS), b'office:value="7"', b'office:value="7" ' + repeat))
    padded = b'table:number-columns-repeated="16384"'
    with pytest.raises(InputError, match="more than 50,000,000 cells"):
        read(edited(ods(ROWS), padded, padded + b' office:value-type="float" office:value="1"'))


@pytest.mark.parametrize("place", [b"<office:spreadsheet>", b"</table:table>"])
def test_the_saved_values_of_a_link_are_no_sheet(place):
    link = (
        b"<table:dde-links><table:dde-link><table:table><table:table-row>"
        b'<table:table-cell office:value-type="float" office:value="99"/>'
        b"</table:table-row></table:table></table:dde-link></table:dde-links>"
    )
    linked = read(edited(ods(ROWS), place, place + link))
    assert values(linked) == {"a": [Q(1, 10), Q(3, 10), -3], "b": [7, Q(3, 2), Q(1, 10**20)]}


def test_a_workbook_with_print_titles_prints_nothing(capsys):
    sheet = openpyxl.Workbook().active
    for row in ROWS:
        sheet.append(row)
    sheet.print_title_rows = "1:1"
    data = saved(sheet.parent)
    capsys.readouterr()
    assert read(data).metrics.names == ("a", "b")
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("name", "cause"), [("EncryptedPackage", "has a password"), ("WordDocument", "has no sheets")]
)
def test_another_old_office_file_is_named_as_such(name, cause):
    data = bytearray(xls(ROWS))
    entry = data.index("Workbook".encode("utf-16-le"))
    data[entry : entry + 66] = struct.pack("<64sH", name.encode("utf-16-le"), 2 * len(name) + 2)
    with pytest.raises(InputError, match=cause):
        read(bytes(data))


def test_a_web_page_under_a_workbooks_name_is_named_as_such():
    with pytest.raises(InputError, match="is an HTML or XML page"):
        read(b"<html><table><tr><td>1</td></tr></table></html>")


@given(
    st.sampled_from([xls(ROWS), ods(ROWS)]), st.integers(0, 6000), st.binary(min_size=1, max_size=4)
)
def test_damaged_workbooks(data, position, patch):
    position %= len(data)
    with suppress(InputError):
        assert read(data[:position] + patch + data[position + len(patch) :]).metrics.names
