"""No row of data is skipped unseen, and no entity is taken for a summary."""

import csv
import io

import pytest

from proofs_tests.formats.tables.test_layouts import alerts
from proofs_tests.formats.tables.test_tables import read, values

ROWS = [
    ["town", "a", "b"],
    ["Elm, Upper", "1", "8"],
    ["Ash", "2", "7"],
    ['Oak "Hill"', "3", "6"],
    ["Yew", "4", "5"],
    ["Fir; Lower", "5", "4"],
]


def line(cells, delimiter, quoting=csv.QUOTE_MINIMAL):
    written = io.StringIO()
    csv.writer(written, delimiter=delimiter, quoting=quoting, lineterminator="").writerow(cells)
    return written.getvalue()


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("padding", [0, 2])
@pytest.mark.parametrize("wrapped", [[1], [3], [5], [1, 2, 3, 4, 5], [0], range(6)])
def test_lines_in_quotes_are_rows(delimiter, padding, wrapped):
    lines = [line(row, delimiter) for row in ROWS]
    for i in wrapped:
        lines[i] = line([lines[i]], delimiter, csv.QUOTE_ALL) + delimiter * (padding if i else 0)
    table = read("\n".join(lines))
    assert values(table) == {"a": [1, 2, 3, 4, 5], "b": [8, 7, 6, 5, 4]}
    assert table.metrics.labels == tuple(row[0] for row in ROWS[1:])
    assert "wrapped in quotes" in table.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        '"Results, 2031"\ntown,a\nAsh,1\nElm,2\n"Source: nobody, 2031"\n',
        'town,a\nAsh,1\n"Oak,7",\nElm,2\n',
        'a,b\n1,1\n"1,5",\n2,2\n',
        'a\n"1,0"\n"2,0"\n',
    ],
)
def test_titles_names_and_numbers_in_quotes_stay_whole(text):
    table = read(text, missing="drop")
    assert values(table)["a"] == [1, 2]
    assert not any("wrapped" in each for each in table.warnings)


BODY = "Ash,1,8\nElm,2,7\nOak,3,6\nYew,4,5\n"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (f"town,a,b\n{BODY}# Fir,5,4,old\n{BODY}", {}),
        (f"town,a,b\nFir;5;4\n{BODY}", {}),
        (f"town,a,b\n{BODY}\nFir 5 4\n", {}),
        (f'town,a,b\n{BODY}\n"Fir, 5, 4"\n', {}),
        (f"Fir,5,4\ntown,a,b\n{BODY}", {"header": "2"}),
    ],
)
def test_a_skipped_line_with_a_rows_worth_of_numbers_is_an_alert(text, options):
    assert any(
        "looks like data" in each and "Fir" in each for each in alerts(read(text, **options))
    )


def test_a_title_with_a_year_is_no_alert():
    assert not alerts(read(f"Table 3: results of 2031\ntown,a,b\n{BODY}\nSource: nobody 2031\n"))


@pytest.mark.parametrize(
    ("name", "place", "summary"),
    [
        ("Ida Valley", 19, False),
        ("Ida", 19, False),
        ("All Saints", 19, False),
        ("Max", 10, False),
        ("Target", 10, False),
        ("Max", 19, True),
        ("IDA only", 10, True),
        ("IDA & IBRD total", 10, True),
        ("All schools", 10, True),
    ],
)
def test_names_that_only_look_like_summaries(name, place, summary):
    names = [name if i == place else f"Town {i}" for i in range(20)]
    table = read("n,a\n" + "".join(f"{each},{i % 7}\n" for i, each in enumerate(names)))
    assert bool(alerts(table)) == summary


@pytest.mark.parametrize(
    ("cells", "ranks"), [("1 2.5 2.5", True), ("1.0 2.0 3.0", True), ("0.25 0.5 1", False)]
)
def test_ranks_with_ties_are_ranks(cells, ranks):
    table = read("n,home_rank\n" + "".join(f"r{i},{x}\n" for i, x in enumerate(cells.split())))
    assert any("to hold ranks" in each for each in alerts(table)) == ranks
