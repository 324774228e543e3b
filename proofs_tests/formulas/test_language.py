"""How formulas are read, and what is said of bad ones."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactcone
from exactcone import InputError
from exactcone.formats.formulas.files import Rows, lines_of, parse_formulas
from exactcone.formulas.writing import formula_text
from proofs_tests.formulas.tables import frame, missing, recomputed

COLUMNS = ["t", "a", "b", "c", "air 1", "air 2", "rank", "rank (2020)", "2020", "x.y", "it's", "#n"]


def written(text):
    rows = Rows(COLUMNS, 2, lambda condition: [len(condition) % 2], str)
    return [formula_text(each) for each in parse_formulas(lines_of(text, "f"), rows)]


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("t = a - (b - c)", "t = a - (b - c)"),
        ("t = a - b - c", "t = a - b - c"),
        ("t = a / b / c", "t = a / b / c"),
        ("t = a / (b * c)", "t = a / (b * c)"),
        ("t = -a^2", "t = -a ^ 2"),
        ("t = (-a)**2", "t = (-a) ^ 2"),
        ("t = a^-1 + b^(1/3)", "t = a ^ (-1) + b ^ (1/3)"),
        ("t = 40% a + 0.6b − c×2", "t = 0.4 * a + 0.6 * b - 2 * c"),
        ("t = 1/3 * a + 1e-2", "t = 1/3 * a + 0.01"),
        ("t = mean('air *': 2, a: 1/2)", "t = mean('air 1': 2, 'air 2': 2, a: 0.5)"),
        ("'air 1' = max('air *', 'a')", "'air 1' = max('air 2', a)"),
        ("'air 1*' = 2 * 'air *2'", "'air 1' = 2 * 'air 2'"),
        ('t = air 1 + x.y + “air 2” + "it\'s"', "t = 'air 1' + 'x.y' + 'air 2' + \"it's\""),
        ("t = rank(rank) + 'rank (2020)' + '2020'", "t = rank(rank) + 'rank (2020)' + '2020'"),
        ("t = round(a)  # a comment, with 'a quote", "t = round(a, 0)"),
        ("t = '#n' where c = 'a # b' # why", "t = '#n' where c = 'a # b'"),
        ("t = band(a,6,12)", "t = band(a, 6, 12)"),
    ],
)
def test_what_a_line_means(text, meaning):
    assert written(text) == [meaning]
    assert written(meaning) == [meaning]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("t = a\n\nb = aor 1", "f, line 3: 'aor 1' is no column, and no formula gives it; did you"),
        ("t = mean(a, 'air 3')", "'air 3' is no column.*did you mean 'air 2', 'air 1'"),
        ("t = average(a)", "'average' is no function and no column; did you mean 'mean'"),
        ("t = a\na = b + 1\nb = 2 * t", r"line \d: the formulas form a cycle: '.' needs .* needs"),
        ("t = t + 1", "line 1: the formulas form a cycle: 't' needs 't'"),
        ("t = a\nt = b", "line 2: 't' has two formulas in 0; the other is at f, line 1"),
        ("t = a where c=1\nt = b where c>1", "line 2: 't' has two formulas in 1"),
        ("t = a\nrnak = rank(t)", "line 2: 'rnak' is no column, and no formula uses it.*'rank'"),
        ("t a + b", "expected a name, then =, then an expression"),
        ("t =", "expected a number, a name or a function at the end"),
        ("t = mean(a b)", "expected an operator, a comma or '\\)' before 'b\\)'"),
        ("t = mean(a, b", "expected '\\)' at the end"),
        ("t = mean(a; b)", "separate arguments with commas"),
        ("t = 0,5 * a", "write decimals with a point"),
        ("t = mean(a: 0,5, b: 0,5)", "write decimals with a point"),
        ("t = 2020 * a", "'2020' is both a column and an expression"),
        ("t = 'air *' + 1", "must match one column here, but matches 'air 1', 'air 2'"),
        ("'air *' = a", "must match one column here"),
        ("t = sum('z*')", "'z\\*' matches no column"),
        ("t = sum('t*')", "matches only the formula's own column"),
        ("t = 'a", "the quote ' is not closed"),
        ("t = mean(a: b)", "a weight must be a number, not 'b'"),
        ("t = mean(a: -1, b)", "cannot be negative, or all zero"),
        ("t = max(a: 2)", "max takes no weights"),
        ("t = scale(a, 1)", r"scale is written scale\(x, low, high\), but has 2"),
        ("t = a^b", "an exponent must be a number from -100 to 100"),
        ("t = a^101", "an exponent must be a number from -100 to 100"),
        ("t = round(a, 0.5)", "must be a whole number"),
        ("t = a / 0", "'a / 0' divides by zero"),
        ("t = a > 1", "a condition follows the word 'where'"),
        ("t = " + "(" * 5000 + "a" + ")" * 5000, "nested more than 64 levels"),
        ("t = a" + " * a" * 64, "nested more than 64 levels"),
        ("t = a" + " + a" * 20_000, "more than 20,000 names"),
        ("t = a" + " + a" * 50_000, "longer than 200,000 characters"),
        ("t = a\n" * 5001, "line 5001: there are over 5,000 formulas"),
        ("t = __import__('os')", "is no function and no column"),
    ],
    ids=lambda value: value[:25],
)
def test_a_bad_formula_gets_its_line_and_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        written(text)


PIECES = [*COLUMNS, *"()+-*/^,:'=#% \n", "mean(", "rank(", "round(", " where ", "1", "0.5", "'a*'"]


@given(st.lists(st.sampled_from(PIECES)).map("".join) | st.text())
def test_any_text_is_read_or_refused(text):
    try:
        found = written(f"t = {text}")
    except InputError as error:
        assert str(error).startswith("f, line ")
        return
    try:
        assert written("\n".join(found)) == found
    except InputError as error:
        # "2020a" is written as "2020 * a", and the table has a column of that name.
        assert "is both a column and an expression" in str(error)


def test_the_deepest_formula_is_checked():
    assert recomputed("a,t;2,2", "t = " + "max(" * 63 + "a" + ")" * 63).verdict == "holds"


def test_repeated_squaring_is_refused():
    lines = ["s0 = a", *(f"s{k + 1} = s{k} * s{k}" for k in range(40)), "t = s40"]
    with pytest.raises(InputError, match=r"the formula for 't'.*more than 65,536 bits"):
        recomputed("a,t;3,2", lines)


def test_text_is_an_error_only_in_a_column_that_a_formula_uses():
    table = "a,b,t;1,2,1;2,oops,2;3,4,3"
    assert recomputed(table, "t = a").verdict == "holds"
    with pytest.raises(InputError, match="column 'b': 'oops' is not a number"):
        recomputed(table, "t = b")


def test_conditions_choose_the_rows_of_a_formula():
    table = "kind,year,a,t;x,2020,1.5,1.5;x,2021,1.5,3.1;y,2021,1.5,4.5;y,2019,1.5,9.9"
    lines = ["t = a where year = 2020", "t = 2 * a where year > 2020 and kind != y"]
    found = recomputed(table, [*lines, "t = 4 * a where kind = y and year >= 2021"])
    assert ([each.tested for each in found.formulas], missing(found)) == ([1, 1, 1], [2])
    assert "meet no formula's condition: 1 row of t" in str(found)
    with pytest.raises(InputError, match=r"^formula: .*where 'yaer' matches no name"):
        recomputed(table, "t = a where yaer = 2020")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, ending):
    text = "# Méthode\n\n\tt\u00a0= mean(‘qualité’ : 3, b)  \n".replace("\n", ending)
    (tmp_path / "f").write_bytes(text.encode(encoding))
    found = exactcone.recompute(frame("qualité,b,t;1,5,2"), tmp_path / "f")
    assert (found.formulas[0].text, found.verdict) == ("t = mean(qualité: 3, b: 1)", "holds")
