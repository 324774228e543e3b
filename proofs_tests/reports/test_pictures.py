"""Pictures are drawn where they can be true, and stay small."""

import random
import re
from fractions import Fraction

import matplotlib
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.path import Path

import exactcone
from exactcone.reports.pictures.flattening import flatten
from exactcone.reports.pictures.front import front_rows
from proofs_tests.reports.test_report import Page, report

FALLS, WEIGHTS = "The worst fall of each metric", "The weights"
SHARES = "How often each metric falls while no score does"
FRONT, CONES = "The rows and their Pareto front", "The metrics' cone and the score's cone"


def titles(html):
    return [value for key, value in Page(html).attributes if key == "aria-label"]


@pytest.mark.parametrize(
    ("case", "expected", "words"),
    [
        (
            "published",
            ["The index as a tree", "Published against computed scores", SHARES, FALLS, FRONT],
            ["Hazel", "Larch", "21 (100.0%)"],
        ),
        ("hull", [FALLS, WEIGHTS], ["unbounded", "-1/2"]),
        ("convex", [FALLS, WEIGHTS, CONES], ["4: care"]),
        ("ball", [FALLS, WEIGHTS, CONES], ["√(10/3)"]),
        (
            "both fail",
            [SHARES, FALLS, FRONT, WEIGHTS],
            ["best by score, yet beaten", "black arrow"],
        ),
        ("tolerance", [WEIGHTS, FALLS], ["within the tolerance"]),
        ("tradeoff", ["More scores against smaller falls"], ["number of scores"]),
        ("ranks", ["The cone of the rows"], ["v2"]),
    ],
)
def test_which_pictures_are_drawn(case, expected, words):
    assert titles(report(case)) == expected
    for each in words:
        assert each in Page(report(case)).text("pictures")


def test_drawing_leaves_matplotlibs_settings_alone():
    with matplotlib.rc_context({"font.size": 31}):
        before = matplotlib.rcParams.copy()
        assert titles(exactcone.report(exactcone.ranks([[1, 0], [1, 1]])))
        assert dict.__eq__(matplotlib.rcParams, before)


def covers(flat, spot):
    return any(Path([*r, r[0]]).contains_point(spot) for r in flat.regions)


@pytest.mark.parametrize("dimension", [2, 3])
@given(data=st.data())
def test_a_vector_is_drawn_inside_a_cone_just_if_it_is(dimension, data):
    entry = st.integers(-3, 3)
    last = entry if dimension == 2 else st.integers(1, 3)
    rows = data.draw(st.lists(st.tuples(*[entry] * (dimension - 1), last), min_size=1, max_size=5))
    # No such row, and no plane through two of them, meets this vector.
    vector = (101 * data.draw(entry) + 37, 1009 * data.draw(entry) + 212, 1501)[:dimension]
    found = flatten([vector], rows)
    if found and found[0] == dimension:
        _, inner, outer = found
        # A plane cone's regions end at the circle that holds its spots.
        spot = [x * (0.9 if dimension == 2 else 1) for x in inner.spots[0]]
        assert covers(outer, spot) == (vector in exactcone.Cone(rows))


def test_a_cone_with_a_line_in_space_is_not_drawn():
    assert flatten([(1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, 0, 1)], []) is None


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=1))
def test_the_front_is_the_unbeaten_points(points):
    front = [points[i] for i in front_rows(*map(list, zip(*points, strict=True)))]
    best = {
        p for p in points if not any(q != p and min(q[0] - p[0], q[1] - p[1]) >= 0 for q in points)
    }
    assert front == sorted(best, reverse=True)


HUGE = 10**5000


@pytest.mark.parametrize(
    "make",
    [
        lambda: exactcone.audit(
            [[HUGE, 1], [HUGE + 1, 0], [HUGE + 2, Fraction(1, HUGE)]], [HUGE, 1]
        ),
        lambda: exactcone.audit(exactcone.Ball(2), [[HUGE, -1]]),
        lambda: exactcone.ranks([[HUGE, 1, 1], [1, HUGE, 1], [1, 1, HUGE], [-1, 1, HUGE]]),
        lambda: exactcone.ranks([[HUGE, 1], [HUGE, 0], [-HUGE, 1]]),
        lambda: exactcone.tradeoff([[HUGE, 1, 0], [0, 2, 5], [3, 0, 1], [1, 1, 9]]),
    ],
)
def test_numbers_beyond_floats(make):
    html = exactcone.report(make())
    assert titles(html) and len(html) < 150_000
    assert not re.search(r"\b(nan|inf)\b", html)


@pytest.mark.parametrize(("height", "width"), [(4000, 2), (4, 300)])
def test_large_tables_give_small_reports(height, width):
    draw = random.Random(0).randrange
    rows = [[draw(1000) for _ in range(width)] for _ in range(height)]
    html = exactcone.report(exactcone.audit(rows, [1] * width, repair=False))
    assert titles(html) == [SHARES, FALLS, FRONT, WEIGHTS]
    assert len(html) < 250_000
