"""A cell is its stored number, whatever its format or comment, in xlsx, xls and ods alike."""

import re
import struct
from datetime import datetime, timedelta
from fractions import Fraction as Q

import openpyxl
import pytest
import xlwt
from odf import office, opendocument, table, text
from openpyxl.comments import Comment

from exactcone import InputError
from exactcone.formats.tables.workbooks.xls import _numbers_in
from proofs_tests.formats.tables.test_tables import values
from proofs_tests.formats.tables.test_workbook_formats import saved
from proofs_tests.formats.tables.test_workbooks import edited, read

# A format, with the type and the text that a spreadsheet program gives its cell in an ods file.
FORMATS = {
    "General": ("float", "1"),
    "0%": ("percentage", "100%"),
    "$#,##0.00;($#,##0.00)": ("currency", "($1.00)"),
    '"#"0': ("float", "#1"),
    '"#N/A"': ("float", "#N/A"),
    "0.0000000000": ("float", "###"),
    ";;;": ("float", ""),
    "@": ("float", "1"),
    "# ?/?": ("float", "1/4"),
    "0.0E+00": ("float", "1.0E+00"),
    '0.0 "days"': ("float", "1.0 days"),
    "0.0\\m": ("float", "1.0m"),
    "0_m": ("float", "1"),
    "[Red][>5]0;0": ("float", "1"),
    "#,##0,": ("float", "0"),
    "h:mm": ("time", "18:00"),
    "h:mm:ss AM/PM": ("time", "06:00:00 PM"),
    "hh:mm:ss.000": ("time", "18:00:00.000"),
    "mm:ss": ("time", "00:00"),
    "[h]:mm:ss": ("time", "24:00:00"),
    "[mm]:ss": ("time", "1440:00"),
    "[$-409]h:mm": ("time", "18:00"),
}
NUMBERS = ["-0.25", "1", "0.123456789", "1.5", "60", "-3", "45000.75", "1234567.89", "12.34"]


def xlsx(formats, numbers):
    sheet = openpyxl.Workbook().active
    for j, shown in enumerate(formats, 1):
        sheet.cell(1, j, f"c{j}")
        for i, number in enumerate(numbers, 2):
            sheet.cell(i, j, float(number)).number_format = shown
        sheet.cell(2, j).comment = Comment("#1 in class", "")
    return saved(sheet.parent)


def xls(formats, numbers):
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for j, shown in enumerate(formats):
        sheet.write(0, j, f"c{j + 1}")
        style = xlwt.easyxf(num_format_str=shown)
        for i, number in enumerate(numbers, 1):
            sheet.write(i, j, float(number), style)
    return saved(book)


def ods_cell(kind, shown, number):
    if kind == "time":
        seconds = f"{abs(float(number)) * 86400 % 3600:.9f}"
        hours = int(abs(Q(number)) * 24)
        stored = {"timevalue": f"{'-' * (Q(number) < 0)}PT{hours}H00M{seconds}S"}
    elif kind == "date":
        stored = {"datevalue": (datetime(1899, 12, 30) + timedelta(float(number))).isoformat()}
    else:
        stored = {"value": number}
    cell = table.TableCell(valuetype=kind, formula=f"of:={number}", **stored)
    cell.addElement(comment := office.Annotation())
    comment.addElement(text.P(text="#1 in class"))
    cell.addElement(text.P(text=shown))
    return cell


def ods(formats, numbers):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="S")
    sheet.addElement(row := table.TableRow())
    for j in range(len(formats)):
        row.addElement(cell := table.TableCell(valuetype="string"))
        cell.addElement(comment := office.Annotation())
        comment.addElement(text.P(text="A remark"))
        cell.addElement(text.P(text=f"c{j + 1}"))
    for number in numbers:
        sheet.addElement(row := table.TableRow())
        for kind, shown in formats.values():
            row.addElement(ods_cell(kind, shown, number))
    book.spreadsheet.addElement(sheet)
    return saved(book)


each_type = pytest.mark.parametrize("write", [xlsx, xls, ods])


@each_type
def test_one_workbook_with_many_formats(write):
    found = read(write(FORMATS, NUMBERS))
    assert list(values(found).values()) == [list(map(Q, NUMBERS))] * len(FORMATS)
    assert found.metrics.names == tuple(f"c{j + 1}" for j in range(len(FORMATS)))
    warned = [each.split("'")[1] for each in found.warnings if "holds times" in each]
    assert warned == [f"c{j}" for j, (kind, _) in enumerate(FORMATS.values(), 1) if kind == "time"]


DATED = {"0": ("float", "1"), "yyyy-mm-dd h:mm": ("date", "2031-01-01")}


@each_type
def test_a_date_is_no_metric_but_a_small_number_is_no_date(write):
    assert read(write(DATED, ["45000", "45001.5"])).metrics.names == ("c1",)
    small = ["0.25", "1", "1.5", "59", "60", "-0.25", "-3"]
    assert values(read(write(DATED, small)))["c2"] == list(map(Q, small))


def built_in(number, values, *, from_1904=False):
    """An xlsx and an xls file with a built-in format in column c2, which they do not spell out."""
    rows = [["c1", "c2"], *([i, float(value)] for i, value in enumerate(values, 1))]
    new, old = openpyxl.Workbook(), xlwt.Workbook()
    sheet, style = old.add_sheet("S"), xlwt.easyxf(num_format_str="D-MMM-YY")
    old.dates_1904 = from_1904
    new.epoch = datetime(1904, 1, 1) if from_1904 else new.epoch
    for i, (first, second) in enumerate(rows):
        new.active.append([first, second])
        new.active.cell(i + 1, 2).number_format = "d-mmm-yy"
        sheet.write(i, 0, first)
        sheet.write(i, 1, second, style)
    # This format has the number 15. In xls it follows the head of a style's record, and a font.
    old_data, count = re.subn(
        rb"(?s)(?<=\xe0\0\x14\0..)\x0f\0", lambda _: struct.pack("<H", number), saved(old)
    )
    assert count == 1
    return edited(saved(new), b'numFmtId="15"', b'numFmtId="%d"' % number), old_data


# The numbers of the built-in formats, from ECMA-376, 18.8.30.
DATES = [*range(14, 18), 22, *range(27, 32), 36, 50, 51, 54, 57, 58, *range(71, 75), 77, 81]
TIMES = [*range(18, 22), 32, 33, 45, 46, 47, 75, 76, 78, 79, 80]
EITHER = [34, 35, 52, 53, 55, 56]


@pytest.mark.parametrize("number", DATES + EITHER)
def test_a_date_in_any_built_in_format_is_no_number(number):
    for data in built_in(number, ["45000", "45001.5"]):
        assert read(data).metrics.names == ("c1",)
        first, second = read(data, id="c2").metrics.labels
        assert first.startswith("2023-03-15") and second == "2023-03-16 12:00:00"


def test_a_regional_date_may_count_from_1904():
    for data in built_in(31, ["45000.5", "45001.5"], from_1904=True):
        assert read(data, id="c2").metrics.labels == ("2027-03-16 12:00:00", "2027-03-17 12:00:00")


@pytest.mark.parametrize("number", TIMES + EITHER)
def test_a_time_in_any_built_in_format_is_in_days_with_a_warning(number):
    for found in map(read, built_in(number, ["0.25", "1.5"])):
        assert values(found)["c2"] == [Q(1, 4), Q(3, 2)]
        assert "'c2' holds times" in found.warnings[0]


@pytest.mark.parametrize("number", [37, 44, 48, 59, 62, 67, 70])
def test_the_other_built_in_formats_show_numbers(number):
    for found in map(read, built_in(number, ["45000", "0.5"])):
        assert values(found)["c2"] == [45000, Q(1, 2)]


@pytest.mark.parametrize("version", [1, 2, 3])
def test_earlier_versions_took_a_regional_date_for_a_number(version):
    for data in built_in(31, ["45000", "45001.5"]):
        assert values(read(data, version=version))["c2"] == [45000, Q(90003, 2)]


@pytest.mark.parametrize("shown", ["#DIV/0!", "#WERT!", "#¡VALOR!", "Err:502", "Fehler:522"])
def test_an_error_that_an_older_program_stores_as_zero_is_no_number(shown):
    with pytest.raises(InputError, match="cell B2"):
        read(ods({"0": ("float", "0"), "": ("float", shown)}, ["0", "1", "2"]))


def test_a_formula_in_xls_has_its_stored_number():
    assert _numbers_in(0x06, struct.pack("<HHHd", 1, 2, 17, -0.25)) == [(17, -0.25)]
    assert _numbers_in(0x06, struct.pack("<HHH6sH", 1, 2, 17, b"", 0xFFFF)) == []


@pytest.mark.parametrize(
    ("name", "last", "warned"),
    [("updated", 47999, True), ("employed", 91000, False), ("income", 47999, False)],
)
def test_dates_that_lost_their_format_get_a_warning(name, last, warned):
    found = read(f"n,{name}\nAsh,47880\nElm,{last}\n".encode())
    assert any("looks like dates" in each for each in found.warnings) == warned
