import re
from fractions import Fraction

import pytest

from exactcone.cones.representation import Representation
from exactcone.exact.errors import InputError
from exactcone.formats.models.constraints import parse_constraints
from exactcone.formats.models.files import read_model
from exactcone.formats.source import Source
from exactcone.scores.domains.metrics import UnitBall

HEAD = 'metrics = ["x", "y"]\n'
HALF, QUARTER = Fraction(1, 2), Fraction(1, 4)


def read(text):
    return read_model(Source("m.toml", text.encode()))


def rows(text, names=("x", "y")):
    return parse_constraints(names, [text], "here")[0].rows


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("x >= y", (0, 1, -1)),
        ("x ≤ 2y − 1", (-1, -1, 2)),
        ("x=<2*y", (0, -1, 2)),
        ("x/4 + 1/2*y ⩾ 0", (0, QUARTER, HALF)),
        ("1/2x >= (1/4)y", (0, HALF, -QUARTER)),
        ("2(x - (y - 1)) ≥ -x", (2, 3, -2)),
        ("-(x + y)/2 >= --1", (-1, -HALF, -HALF)),
        ("50% x + y × 25 % >= 12.5%", (Fraction(-1, 8), HALF, QUARTER)),
        ("0.1x + .2x + 1e-30 y >= 1.", (-1, Fraction(3, 10), Fraction(1, 10**30))),
        ("x - y - 1 >= 8/2/2", (-3, 1, -1)),
        ("'x' + 2\"y\" + `x` + “y” == 0", (0, 2, 3)),
        ("x +\n y\u00a0>= x", (0, 0, 1)),
    ],
)
def test_one_comparison(text, row):
    assert rows(text) == (row,)


@pytest.mark.parametrize(
    ("names", "text"),
    [
        (["blood", "blood pressure"], "blood >= 2 blood  pressure"),
        (["30-day survival", "cost (net)"], "30-day survival>=2cost (net)"),
        (["women's health", "pass %"], "women's health >= 2*pass %"),
        (["score", "score 2"], "score >= 2 score 2"),
        (["a", "a-a"], "a >= 2*'a-a'"),
        (["2020", "2021"], "`2020` >= 2 `2021`"),
        (["qualité", "安全"], "qualite\u0301 >= 2安全"),
        (["m", "m²"], "m >= 2m²"),
        (["e", "a<b"], "e >= 2a<b"),
    ],
)
def test_names(names, text):
    assert rows(text, names) == ((0, 1, -2),)


@pytest.mark.parametrize(
    ("names", "text"),
    [
        (["a", "b", "a-b"], "a-b >= 0"),
        (["x", "2x"], "2x >= 0"),
        (["x", "100"], "x <= 100"),
        (["x", "e1"], "x <= 2e1"),
        (["x", "e"], "x <= 2e+3"),
        (["a", "c", "a-b", "b-c"], "a-b-c >= 0"),
    ],
)
def test_two_readings_are_refused(names, text):
    with pytest.raises(InputError, match=r"both a metric and|or holds the metric|overlap"):
        rows(text, names)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x < 1", "strict inequality"),
        ("x != 1", "not equal"),
        ("1 + 2x*y <= 1", "'2x*y' is not linear: it multiplies"),
        ("x y <= 1", "not linear"),
        ("1/(x + 1) <= 1", "divides by a metric"),
        ("x^2 <= 1", "power"),
        ("x² <= 1", "power"),
        ("|x| <= 1", "absolute value"),
        ("max(x, y) <= 1", "functions are not linear"),
        ("__import__('os') = 1", "functions are not linear"),
        ("x/(1 - 1) <= 1", "divides by zero"),
        ("X <= 1", "'X' is not a declared metric; did you mean 'x'?"),
        ("'z z' <= 1", "the names are 'x', 'y'"),
        ("x <= 0,5", "write decimals with '.'"),
        ("x <= 1 000", "expected an operator before '000'"),
        ("x <= 1 and y <= 1", "one constraint a string"),
        ("x >= 0\ny >= 0", "several lines"),
        ("x + y", "compares nothing"),
        ("", "expected a number or a metric at the end"),
        ("(x <= 1", "expected ')'"),
        ("'x <= 1", "not closed"),
        ("x <= 1e999999999", "exponent"),
        ("x <= " + "1e9999*" * 999 + "1", "digits"),
        ("(" * 9999 + "x <= 1", "more than 64 deep"),
    ],
    ids=lambda value: value[:30],
)
def test_constraint_refusals(text, message):
    with pytest.raises(InputError, match=r"^here: constraint 2, .*" + re.escape(message)):
        parse_constraints(["x", "y"], ["x >= 0", text], "here")


def test_constraints_keep_their_text_and_signs():
    model = read(HEAD + 'lower_is_better = ["y"]\nconstraints = ["y = x/2", "0 <= x ≤ 100"]')
    expected = ((0, -HALF, 1), (0, 1, 0), (100, -1, 0))
    assert model.region == Representation("H", 2, expected, frozenset({0}))
    assert model.labels == ("y = x/2", "0 <= x", "x ≤ 100")
    assert (model.names, model.lower_is_better, model.domain) == (("x", "y"), {"y"}, "convex")


@pytest.mark.parametrize(("rest", "count"), [("", 0), ('constraints = "x = y = 1"', 2)])
def test_equations_alone_give_the_hull(rest, count):
    model = read(HEAD + rest)
    assert (model.domain, len(model.region.rows)) == ("hull", count)


@pytest.mark.parametrize(
    "saved", [str, "\ufeff{}".format, *(lambda t, n=n: t.replace("\n", n) for n in ("\r\n", "\r"))]
)
def test_points_are_the_decimals_shown(saved):
    model = read(saved(HEAD + 'points = [[0.1, "1/3"], [1_0.5e-400, "12.5%"], [-2, "−1"]]\n'))
    x, y = ([column[i] for i in range(3)] for column in model.region.columns)
    assert x == [Fraction(1, 10), Fraction(105, 10**401), -2]
    assert y == [Fraction(1, 3), Fraction(1, 8), -1]
    assert model.domain == "convex"


def test_balls():
    l1, l2, linf = (read(HEAD + f'ball = "{norm}"') for norm in ("l1", "L2", "linf"))
    signed = ((1, 1, 0), (1, -1, 0), (1, 0, 1), (1, 0, -1))
    assert (l1.region, l1.domain) == (Representation("V", 2, signed), "convex")
    assert (l2.region, l2.domain) == (UnitBall(), "ball")
    assert (linf.region, linf.domain) == (Representation("H", 2, signed), "convex")
    assert parse_constraints(linf.names, linf.labels, "")[0] == linf.region


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "needs the names"),
        ('metrics = "x, y"', "list of names"),
        ("metrics = [1.5]", "list of names"),
        ('metrics = ["x", "x "]', "'x' is declared twice"),
        ('metrics = ["x", ""]', "metric 2 has an empty name"),
        ("metrics = [“x”]", "straight quotes"),
        ('metrics\u00a0= ["x"]', "U+00A0"),
        (HEAD + "constraint = []", "did you mean 'constraints'"),
        (HEAD + 'lower_is_better = ["Y"]', "lower_is_better: 'Y' is not a declared metric"),
        (HEAD + 'ball = "l1"\nconstraints = []', "has both 'constraints' and 'ball'"),
        (HEAD + "ball = 2", "'ball' must be"),
        (HEAD + "constraints = 1", "must be a list"),
        (HEAD + "constraints = [1]", "constraint 1: must be text"),
        (HEAD + "points = []", "at least one point"),
        (HEAD + "points = [[1, 2], [3]]", "point 2 must be a list of 2"),
        (HEAD + "points = [[1/3, 2]]", "put a fraction or a percentage in quotes"),
        (HEAD + "points = [[1, nan]]", "point 1, metric 'y': 'nan' is not a number"),
        (HEAD + "points = [[1, -inf]]", "'-inf' is not a number"),
        (HEAD + "points = [[1, true]]", "expected a number"),
        (HEAD + "points = [[1, 1e999999999]]", "exponent"),
        (HEAD + f"points = [[1, {'9' * 5000}]]", "put it in quotes"),
        (HEAD + "points = " + "[" * 99999, "nested too deeply"),
        ("a." * 99999 + "a = 1", "nested too deeply"),
        (f'metrics = {list(map(str, range(6000)))}\nball = "l1"', "50,000,000 cells"),
    ],
    ids=lambda value: value[-30:],
)
def test_model_refusals(text, message):
    with pytest.raises(InputError, match=r"^m\.toml: .*" + re.escape(message)):
        read(text)


def test_a_long_integer_in_quotes_is_read():
    model = read(HEAD + f'points = [[1, "{"9" * 5000}"]]')
    assert model.region.columns[1][0] == 10**5000 - 1


def test_names_are_not_read_in_a_guessed_code_page():
    source = Source("m.toml", 'metrics = ["qualité"]'.encode("gbk"))
    with pytest.raises(InputError, match=r"not UTF-8.*--encoding"):
        read_model(source)
    assert read_model(source, "gbk").names == ("qualité",)
    assert read_model(Source("m.toml", f"# café\n{HEAD}".encode("cp1252"))).names == ("x", "y")


def test_thousands_of_unquoted_names():
    names = [f"metric {i}" for i in range(3000)]
    assert rows(" + ".join(names) + " >= 0", names) == ((0, *[1] * 3000),)
