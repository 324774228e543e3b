"""A pass can be trusted: wrong implementations fail, right ones pass, and gaps are said."""

from fractions import Fraction
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from exactcone.oracle import Case, generate, judge
from exactcone.oracle.replies import as_json
from exactcone.oracle.verdicts import compare
from proofs_tests.oracle.solvers import RIGHT, WRONG, mapped, rounded, single

HULLS = Path(__file__).parents[2] / "examples" / "float_hulls.py"
TOLERANCE = Fraction(1, 10**9)
FAR = 10**12
# From 10^9 to 2·10^9, as inequalities.
SEGMENT = Case.of([[-1e9, 1], [2e9, -1]], task="vertices")
# A square of side 2 that is far away, with its centre.
CORNERS = [[FAR + x, FAR + y] for x, y in [(0, 0), (2, 0), (2, 2), (0, 2), (1, 1)]]
SQUARE = Case.of(CORNERS, task="facets")
SIDES = [[-FAR, 1, 0], [-FAR, 0, 1], [FAR + 2, -1, 0], [FAR + 2, 0, -1]]
WALLS = Case.of([*SIDES, [FAR + 3, -1, 0]], task="redundant")
# The points with x − y between 10^12 and 10^12 + 1.
STRIP = Case.of([[-FAR, 1, -1], [FAR + 1, -1, 1]], task="vertices")
FLAT = Case.of([[FAR, 0], [FAR + 1, 0]], task="facets")
CUBE = Case.of([[x, y, z] for x in (0, 1) for y in (0, 1) for z in (0, 1)], task="facets")
TRIANGLES = [
    *([0, 1, 2], [1, 2, 3], [4, 5, 6], [5, 6, 7], [0, 1, 4], [1, 4, 5]),
    *([2, 3, 6], [3, 6, 7], [0, 2, 4], [2, 4, 6], [1, 3, 5], [3, 5, 7]),
]
HALF_PLANE = Case.of([[0, 0, 1]], task="vertices")
QUADRANT = Case.of([[1, 0], [1, 1], [0, 2]])


@cache
def every_case(task, precision=64):
    return generate(families="all", task=task, precision=precision)


def verdict(case, reply, tolerance=TOLERANCE, same_set=False):
    return compare(case, as_json(reply, case.task), tolerance, same_set)


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_implementation_fails(name):
    task, wrong = WRONG[name]
    cases = sorted(every_case(task), key=lambda case: len(case.rows))
    failing = next((case for case in cases if not verdict(case, wrong(case.rows))), None)
    assert failing is not None and not verdict(failing, wrong(failing.rows), 0)
    assert verdict(failing, rounded(task)(failing.rows))


@pytest.mark.slow
@pytest.mark.parametrize("task", RIGHT)
def test_correctly_rounded_answers_pass_at_every_difficulty(task):
    for i, case in enumerate(every_case(task)):
        reply = rounded(task)(case.rows)
        assert verdict(case, reply), case
        assert i % 5 or verdict(case, reply, same_set=True), case
    for case in every_case(task, 32)[::5]:
        assert verdict(case, rounded(task, single)(case.rows), Fraction(1, 10**6)), case


@pytest.mark.parametrize("family", ["far-away", "badly-scaled", "flat", "with-lines", "tiny"])
@pytest.mark.parametrize("same_set", [False, True])
def test_doubled_vertices_fail_wherever_one_is_not_the_origin(family, same_set):
    for case in every_case("vertices").select(family):
        points = RIGHT["vertices"](case.rows)["vertices"]
        doubled = {"vertices": mapped(lambda x: 2 * float(x), points)}
        assert verdict(case, doubled, same_set=same_set).passed != any(map(any, points)), case


@pytest.mark.parametrize(
    ("case", "reply", "kind"),
    [
        (SEGMENT, {"vertices": [[5e9], [9e15]]}, "displaced"),
        (SEGMENT, {"vertices": [[1e9], [1e9]]}, "displaced"),
        (SEGMENT, {"vertices": [[1e9], [2e9 + 2]]}, "displaced"),
        (SQUARE, {"vertices": [0, 1, 2, 4]}, "displaced"),
        (SQUARE, {"facets": [*SIDES[:3], [FAR + 3, 0, -1]]}, "displaced"),
        (SQUARE, {"facets": [*SIDES[:3], [FAR + 1, 0, -1]]}, "displaced"),
        (SQUARE, {"facets": [*SIDES[:3], SIDES[1]]}, "displaced"),
        (STRIP, {"vertices": [[FAR + 1, 1], [FAR + 5, 5]]}, "displaced"),
        (FLAT, {"facets": [[-FAR, 1, 0], [FAR + 2, -1, 0]]}, "displaced"),
        (WALLS, {"kept": [0, 1, 3, 4]}, "loosened"),
    ],
)
def test_what_angles_cannot_see(case, reply, kind):
    found = verdict(case, reply)
    assert {miss.kind for miss in found.misses if miss.squared_distance > TOLERANCE**2} == {kind}
    assert not found and not verdict(case, reply, same_set=True)


@pytest.mark.parametrize(
    ("case", "reply"),
    [
        (SEGMENT, {"vertices": [[2e9 + 0.5], [1e9 - 0.5]]}),
        (SQUARE, {"vertices": np.nextafter(CORNERS[:4], 0)}),
        (SQUARE, {"facets": np.array(SIDES) / 3}),
        (STRIP, {"vertices": [[1 / 3, 1 / 3 - FAR], [2 * FAR + 1, FAR]]}),
        (FLAT, {"facets": [[-FAR / 3, 1 / 3, 5], [FAR + 1, -1, -7]]}),
        (FLAT, {"vertices": [[FAR, 1e-12], [FAR + 1, 0]]}),
    ],
)
def test_what_the_tolerance_and_the_last_places_excuse(case, reply):
    assert verdict(case, reply) and verdict(case, reply, same_set=True)
    assert not verdict(case, reply, 0)


@pytest.mark.parametrize(("precision", "last_place"), [(64, 2.0**-52), (32, 2.0**-23)])
def test_a_few_units_in_the_last_place_are_forgiven_and_no_more(precision, last_place):
    case = Case.of([[-1, 1], [1 + 64 * last_place, -1]], task="vertices", precision=precision)
    ends = np.array([[1], [1 + 64 * last_place]])
    assert verdict(case, {"vertices": ends + 3 * last_place}, Fraction(1, 10**4))
    assert not verdict(case, {"vertices": ends + 6 * last_place}, Fraction(1, 10**4))


def test_a_facet_that_faces_outwards_fails_where_rounding_hides_its_place():
    case = Case.of([[2**51], [2**51 + 1]], task="facets")
    assert verdict(case, {"facets": [[-(2**51), 1], [2**51 + 2, -1]]})
    assert not verdict(case, {"facets": [[-(2**51), 1], [-(2**51) - 1, 1]]})


def test_rays_are_compared_across_the_lines():
    # The ray and the line that the exact answer has are nearly parallel.
    case = Case.of([[0, 1, 2.0**-40]], task="vertices")
    (ray,) = RIGHT["vertices"](case.rows)["rays"]
    for representative in ray, [1, 0], [0, 1]:
        assert verdict(case, {"rays": [representative]})
        assert not verdict(case, {"rays": [[-x for x in representative]]})


@pytest.mark.parametrize(
    ("case", "reply"),
    [
        (SQUARE, {"vertices": [0, 1, 2, 3, 4, 0]}),
        (SQUARE, {"vertices": [*CORNERS, [FAR + 1 / 3, FAR - 2.0**-13]]}),
        (SQUARE, {"facets": [*SIDES, *np.array(SIDES) / 3, [-2 * FAR, 1, 1], [1, 0, 0]]}),
        (FLAT, {"facets": [[-FAR, 1, 0], [FAR + 1, -1, 0], [1e-17, 0, 1], [-1e-17, 0, -1]]}),
        (CUBE, {"facets": {"incidences": TRIANGLES}}),
        (WALLS, {"kept": [0, 1, 2, 3, 4]}),
        (
            HALF_PLANE,
            {"vertices": [[0, 0], [3, 9]], "rays": [[1, 0], [-1, 0], [1, 1]], "lines": []},
        ),
        (QUADRANT, {"subset": [0, 1, 2], "generating": [[1, 0], [2, 0], [0, 1]]}),
    ],
)
def test_the_same_set_passes_only_on_request(case, reply):
    assert verdict(case, reply, same_set=True) and not verdict(case, reply)


@pytest.mark.parametrize(
    ("case", "reply", "reason"),
    [
        (SQUARE, {"vertices": [0, 1, 2, 4, 4]}, "fall short of rows[3], by 5.00e-1"),
        (
            SQUARE,
            {"vertices": [*CORNERS, [FAR + 3, FAR]]},
            "vectors[5] is out of place, by 5.00e-1",
        ),
        (
            SQUARE,
            {"facets": [*SIDES, [-2 * FAR - 1, 1, 1]]},
            "vectors[4] is out of place, by 2.49e-1",
        ),
        (SQUARE, {"facets": SIDES[:3] * 2}, "fall short of the exact result's row"),
        (SQUARE, {"facets": 5}, "facets is 4, but 5"),
        (SEGMENT, {"vertices": []}, "vertices"),
        (CUBE, {"facets": {"incidences": TRIANGLES[1:]}}, "no facet has the points [0, 1, 2, 3]"),
        (CUBE, {"facets": {"incidences": [*TRIANGLES, [0, 1, 7]]}}, "incidences[12]"),
        (HALF_PLANE, {"rays": [[1, 0], [0, 1]], "lines": []}, "lines: the exact result's row 0"),
        (HALF_PLANE, {"rays": [[-1, 0], [0, 1]], "lines": []}, "lines: the exact result's row 0"),
        (QUADRANT, {"cone": [[1, 0], [0, 1], [-1, -1]]}, "cone is 2, but 3"),
    ],
)
def test_another_set_fails_on_request_too(case, reply, reason):
    found = verdict(case, reply, same_set=True)
    assert not found and reason in repr(found)


@pytest.mark.slow
def test_qhulls_facets_pass_as_the_same_set_and_the_report_says_so():
    easy = generate(task="facets").select(max_difficulty=8)
    options = {"implementation": f"{HULLS}:equations", "shrink_time": 0}
    found = judge(suite=easy, same_set=True, tolerance=1e-9, **options)
    assert all(found.verdicts) and "failed" not in repr(found)
    strict = repr(judge(suite=easy.select(max_difficulty=4), **options))
    assert "use same_set=True." in strict and "See tolerance=." in strict
    assert "same_set" not in repr(judge(suite=easy[:9], same_set=True, **options))
    assert "tolerance=" not in repr(judge(suite=easy[:9], tolerance=1e-9, **options))


def test_a_real_miss_is_not_put_down_to_rounding():
    found = judge(
        lambda _: {"vertices": [[1e9], [3e9]]}, [Case.of([[0, 1], [1, -1]], task="vertices")]
    )
    assert not found and "rounding" not in repr(found) and "same_set" not in repr(found)


@pytest.mark.parametrize(
    ("task", "name", "key"),
    [("facets", "never flat", "affine_dimension"), ("vertices", "lines constant", "lines")],
)
def test_a_key_that_was_not_tested_is_named(task, name, key):
    _, wrong = WRONG[f"{task}: {name}"]
    found = judge(wrong, task=task)
    assert found.passed and found.to_json()["untested"] == [key]
    assert f'size: {key}. Try families="all".' in repr(found)
    found = judge(wrong, every_case(task), shrink_time=0)
    assert not found and found.untested == () and "Not tested" not in repr(found)


def test_vectors_that_vary_are_tested_although_their_number_does_not():
    suite = generate(0, "nearly-degenerate", 3, task="facets")
    assert judge(RIGHT["facets"], suite).untested == ("affine_dimension",)
    assert judge(lambda _: {"facets": 7}, suite).untested == ("facets",)
