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


def parsed(text, columns=COLUMNS):
    rows = Rows(columns, 2, lambda condition: [len(condition) % 2], str)
    return parse_formulas(lines_of(text, "f"), rows)


def written(text, columns=COLUMNS):
    return [formula_text(each, columns) for each in parsed(text, columns)]


def alerts(text, columns=COLUMNS):
    return [alert for each in parsed(text, columns) for alert in each.alerts]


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
        ("t = max(0,100-a)", "t = max(0, 100 - a)"),
        ("t = scale(a,0,5)", "t = scale(a, 0, 5)"),
        ("t = min(a+1,5)", "t = min(a + 1, 5)"),
        ("t = 2020a", "t = 2020.0 * 'a'"),
        ("t = if(a>=1 AND b<>2 or c==3, 1, -1)", "t = if(a >= 1 and b != 2 or c = 3, 1, -1)"),
        ("t = if((a<1 or (b)≤2)and(c>3), a, b)", "t = if((a < 1 or b <= 2) and c > 3, a, b)"),
        ("t = if((a + b) * 2 > (c), a, b)", "t = if(2 * (a + b) > c, a, b)"),
        (
            "t = if(air 1 > 2020.0 and rank < 2, 1, 0)",
            "t = if('air 1' > 2020.0 and 'rank' < 2.0, 1.0, 0.0)",
        ),
        ("rank = rank(-a, rank)", "rank = rank(-a, rank)"),
        ("t = count('air *') + quantile(a, 5%)", "t = count('air 1', 'air 2') + quantile(a, 0.05)"),
        ("t = a + # why (\n\n# more\n b *\n 2 where c > 1", "t = a + 2 * b where c > 1"),
        ("t = mean(a,\n b\n)", "t = mean(a, b)"),
        ("t = if(a = 1 and\n b = 2,\n '#n', it's)", "t = if(a = 1 and b = 2, '#n', \"it's\")"),
        ("t = a + #n +\n b", "t = a + '#n' + b"),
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
        ("t = if(a, 1, 2)", "expected a comparison, such as x >= 3, before ', 1, 2"),
        ("t = if(1 < a < 2, 1, 2)", "join two comparisons with 'and'"),
        ("t = if(a < 2, b > 1, 2)", "expected an operator, a comma or"),
        ("t = rank(a, 2 * b)", "among must be a column"),
        ("t = rank(a, m)\nm = b", "among must be a column"),
        ("t = quantile(a, 50)", "the share must be a number from 0 to 1"),
        ("t = a +\nb = c", "line 1: expected a number, a name or a function at the end"),
        ("t = a\nb = mean(a,\n d)", "line 2: 'd' is no column"),
        ("t = if(" + "(" * 500 + "a > 1" + ")" * 500 + ", 1, 2)", "nested more than 64 levels"),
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
PIECES += ["if(", "<", " and ", " or "]


@given(st.lists(st.sampled_from(PIECES)).map("".join) | st.text())
def test_any_text_is_read_or_refused(text):
    try:
        found = written(f"t = {text}")
    except InputError as error:
        assert str(error).startswith("f, line ")
        return
    assert written("\n".join(found)) == found


@pytest.mark.parametrize(
    "text",
    [
        "t = 0,5 * a",
        "t = (0,5 * a) + b",
        "t = a ^ 0,5",
        "t = min(0,667*a+0,333*b)",
        "t = max(a*1,5,b)",
        "t = max(a^0,5,b)",
        "t = min(-0,5,a)",
        "t = min(1,000,a)",
        "t = min(2,5 * a, b)",
        "t = sqrt(2,5*a)",
        "t = log(a+2,5)",
        "t = round(2,5*a)",
        "t = fill(a,2,5)",
        "t = scale(a,0,5,10)",
        "t = sum(2,5*a,b)",
    ],
)
def test_a_decimal_comma_is_refused_where_two_arguments_make_no_sense(text):
    with pytest.raises(InputError, match="write decimals with a point"):
        parsed(text)


def test_a_comma_that_can_be_read_both_ways_gets_an_alert():
    (alert,) = alerts("t = max(2,5*a,b)")
    assert "the comma in '2,5' is taken to separate two arguments of max" in alert
    assert alerts("t = band(a,1,5,2,5)")
    for plain in ("max(2, 5*a, b)", "max(0,100-a)", "scale(a,0,5)", "round(a/2,1)", "max(a,0,b)"):
        assert not alerts(f"t = {plain}")


NAMES = ["total", "people", "planet", "air", "air quality", "Größe", "pillar1", "x", "X"]


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("Total = PEOPLE + 'Planet'", "total = people + planet"),
        ("People = air\ntotal = People", "people = air\ntotal = people"),
        ("People = air\ntotal = people", "people = air\ntotal = people"),
        ("total = air Quality - AIR + größe", "total = 'air quality' - air + Größe"),
        ("total = x + X", "total = x + X"),
        ("Air = air / 100\ntotal = Air", "Air = air / 100\ntotal = Air"),
        ("Air = 2 * x\ntotal = Air + air", "Air = 2 * x\ntotal = Air + air"),
    ],
)
def test_a_name_is_its_column_in_any_case_unless_the_formulas_use_both(text, meaning):
    assert "\n".join(written(text, NAMES)) == meaning


@pytest.mark.parametrize("text", ["t = AB", "t = Airy", "t = Air(ab)"])
def test_another_case_picks_no_column_among_two_and_no_part_of_a_word(text):
    with pytest.raises(InputError, match=r"is no (function and no )?column"):
        parsed(text, ["t", "ab", "Ab", "air"])


def test_a_column_in_another_case_is_tested():
    found = recomputed("a,part,t;1.0,2.0,2.0;2.0,9.0,9.0", ["Part = 2 * a", "t = Part"])
    assert (missing(found, "part"), missing(found, "t")) == ([1], [])


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("peple", "people"),
        ("poeple", "people"),
        ("peoples", "people"),
        ("air_quality", "air quality"),
        ("pilar1", "pillar1"),
        ("pillar2", None),
        ("plant_mean", None),
        ("purple", None),
    ],
)
def test_a_near_miss_of_an_unused_column_gets_an_alert(name, meant):
    found = alerts(f"{name} = air\ntotal = {name}", NAMES)
    expected = f"'{name}' is no column, so its formula is not tested; if the column '{meant}' is"
    assert [each[: len(expected)] for each in found] == [expected] * bool(meant)


def test_a_name_made_from_its_like_gets_no_alert():
    assert not alerts("peoples = 2 * people\nAir = air / 100\ntotal = peoples + Air", NAMES)
    assert alerts("Air = 2 * x\ntotal = Air + air", NAMES)


AWKWARD = ["1", "2", "2.0", "0.5", "-1", "1/3", "3", "a - b", "2 * a", "-a", "b + 1", "(a + b)"]
AWKWARD += ["a < b", "b and b", "and", "OR", "2 or a"]
PLAIN = [
    "t = 2 * a - b + 1",
    "t = a - b + 0.5",
    "t = -a + 1/3 * b ^ -1",
    "t = sum(a: -1, b: 2) / (a + b)",
    "t = round(a, 2) where b > 2",
    "t = if(a < b and b > 2 or a = 1, rank(a, b), 3)",
]


@pytest.mark.parametrize("text", PLAIN)
@pytest.mark.parametrize("others", [*([each] for each in AWKWARD), AWKWARD], ids=str)
def test_a_written_formula_reads_back_whatever_the_columns_are_called(text, others):
    (formula,), columns = parsed(text), ["t", "a", "b", *others]
    assert parsed(formula_text(formula, columns), columns) == [formula]


def test_names_that_look_like_the_later_parts_of_the_language_stay_names():
    columns = ["t", "u", "a", "b", "a and b", "a<5", "log10(a)", "age 65+", "cost (net"]
    text = "t = a and b + a<5 + log10(a) + age 65+\nu = cost (net\nb = a where a = A+\na = 1"
    inputs = [each.inputs for each in parsed(text, columns)]
    assert inputs == [("a and b", "a<5", "log10(a)", "age 65+"), ("cost (net",), ("a",), ()]


def test_the_deepest_formula_is_checked():
    assert recomputed("a,t;2,2", "t = " + "max(" * 63 + "a" + ")" * 63).verdict == "holds"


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
