"""Every way to the facets gives the same proven answer, whatever the proposers say."""

import os
import random
import subprocess
import sys
from fractions import Fraction
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given

import exactcone
from benchmarks import polytopes
from exactcone import InputError, Polyhedron, TimeLimitError, check, convert
from exactcone.cones import faces, facet_graph, hulls, insertion, triangulation
from exactcone.cones.child import in_child
from exactcone.cones.hulls import normals_of
from exactcone.exact.proposals import qhull
from exactcone.exact.vectors import primitive
from proofs_tests import definitions as by
from proofs_tests.cones.test_polyhedra import polyhedra

HONEST_INSERTION = insertion.facets
GRID = [[1, *point] for point in product(range(3), repeat=3)]
PRISMS = [[1, *a[1:], *b[1:]] for a in polytopes.axes(3) for b in polytopes.signs(2)]
SHAPES = {
    "sphere": ("V", polytopes.on_sphere(30, 3)),
    "Gaussian": ("V", polytopes.gaussian(12, 5)),
    "cyclic": ("V", polytopes.cyclic(10, 4)),
    "grid": ("V", GRID),
    "cube from vertices": ("V", polytopes.signs(5)),
    "cube from facets": ("H", polytopes.axes(5)),
    "permutohedron": ("H", polytopes.subset_sums(5)),
    "0/1 points": ("V", polytopes.zeros_and_ones(12, 6)),
    "degenerate on both sides": ("V", PRISMS),
    "unbounded": ("H", [[x * x + y * y, -2 * x, -2 * y, 1] for _, x, y, _ in GRID[::3]]),
    "far away": ("V", [[1, *(x + 10**400 for x in p[1:])] for p in polytopes.gaussian(15, 3)]),
    "nearly degenerate": ("V", [[1, *(x * 10**20 + i for x in p[1:])] for i, p in enumerate(GRID)]),
    "flat, with a line": ("V", [*([*p, sum(p), 0] for p in GRID), [0, 1, 0, 0, 1, 1]], [27]),
}


@pytest.fixture
def qhull_first(monkeypatch):
    monkeypatch.setattr(hulls, "_FIRST_STEPS", 0)


def without_cddlib(polyhedron, **options):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(hulls.Search, "from_cddlib", None)
        return convert(polyhedron, **options)


@given(polyhedra())
def test_small_conversions_are_complete_and_agree_with_cddlib(polyhedron):
    found, exact = without_cddlib(polyhedron), convert(polyhedron, method="exact")
    assert found == exact and found.complete
    if not found.empty:
        kind, width = polyhedron.representation, polyhedron.dimension + 1
        theirs = by.other_representation(kind, polyhedron.rows, polyhedron.linearity)
        ours = [*found.rows, *([-x for x in found.rows[i]] for i in found.linearity)]
        unit = [[1] + [0] * (width - 1)] * (kind == "V" or not any(row[0] for row in theirs))
        assert by.generates(ours + unit, theirs, width) and by.generates(theirs + unit, ours, width)


@pytest.mark.parametrize("name", SHAPES)
def test_each_method_proves_the_same_rows(name, monkeypatch):
    polyhedron = Polyhedron(*SHAPES[name])
    monkeypatch.setattr(hulls, "_INSTANT", 10**30)
    exact = convert(polyhedron, method="exact")
    assert exact.complete and "No row is missing" in check(exact.certificate).statements[-1]
    monkeypatch.setattr(hulls, "_FIRST_STEPS", 10**9)
    assert without_cddlib(polyhedron) == exact
    monkeypatch.setattr(faces, "FEW", 0)
    monkeypatch.setattr(triangulation, "_FEW_SIMPLICES", 0)
    with monkeypatch.context() as patch:
        patch.setattr(hulls.Search, "_section_for_qhull", lambda *given: None)
        assert without_cddlib(polyhedron) == exact
        patch.setattr(faces, "FEW", -len(polyhedron.rows) - 9)
        assert without_cddlib(polyhedron) == exact
    monkeypatch.setattr(hulls, "_FIRST_STEPS", 0)
    monkeypatch.setattr(hulls, "_MOST_CROWDING", 10**9)
    monkeypatch.setattr(hulls, "_SHORT_BITS", 0)
    if name != "nearly degenerate":
        monkeypatch.setattr(facet_graph, "facets", None)
    assert without_cddlib(polyhedron) == exact


def tamper_with_insertion(monkeypatch, change):
    def facets(*given):
        return change((yield from HONEST_INSERTION(*given)))

    monkeypatch.setattr(insertion, "facets", facets)


def spoilt(found, draw):
    return draw.choice(
        [
            found[1:],
            found[:0],
            found[:, 1:],
            found + 1000,
            found * 0,
            np.vstack([found, found]),
            np.array([[draw.randint(0, found.max()) for _ in row] for row in found]),
        ]
    )


@pytest.mark.parametrize("name", ["sphere", "grid", "cube from facets", "unbounded", "0/1 points"])
@pytest.mark.parametrize("most", [None, 0, 9, 30])
def test_qhull_losing_facets_or_talking_nonsense_changes_nothing(
    name, most, monkeypatch, qhull_first
):
    polyhedron, draw = Polyhedron(*SHAPES[name]), random.Random(name)
    monkeypatch.setattr(hulls, "_INSTANT", 10**30)
    monkeypatch.setattr(hulls, "_SHORT_BITS", 0)
    right, simplices = convert(polyhedron, method="exact"), qhull.simplices
    monkeypatch.setattr(qhull, "simplices", lambda *given: spoilt(simplices(*given), draw))
    for attempt in range(12):
        monkeypatch.setattr(triangulation, "_FEW_SIMPLICES", attempt % 2 * 10**9)
        found = convert(polyhedron, max_simplices=most)
        assert found.rows == right.rows and found.rests_on in ("proof", "double description")
        assert found.complete or most is not None


def test_past_the_size_of_proof_the_result_names_the_one_method_that_ran():
    cube = Polyhedron("V", polytopes.signs(3))
    proven = convert(cube, max_simplices=8)
    found = without_cddlib(cube, max_simplices=7)
    assert (proven.complete, found.complete, found.rows) == (True, False, proven.rows)
    assert (proven.rests_on, found.to_json()["rests_on"]) == ("proof", "double description")
    assert "rests on exactcone's exact" in found.warnings[0]
    assert "Not proven: that no row is missing. That rests on exactcone's" in found.to_cdd()
    assert "6 inequalities" in str(found) and "6 facets" in str(proven)
    assert "Not checked" in check(found).statements[-1]
    theirs = convert(cube, max_simplices=7, method="exact")
    assert theirs.rests_on == "cddlib" and "rests on cddlib" in theirs.warnings[0]
    assert theirs.certificate == found.certificate
    with pytest.raises(InputError, match="most simplices"):
        convert(cube, max_simplices=-1)


def test_cddlib_takes_over_from_rejected_rows_and_from_too_many(monkeypatch):
    cube = Polyhedron("V", polytopes.signs(3))
    right = convert(cube).rows
    tamper_with_insertion(monkeypatch, lambda found: dict(list(found.items())[1:]))
    assert convert(cube).rows == right
    tamper_with_insertion(monkeypatch, lambda found: found | {(0, 1, 0, 0): 1})
    rejected = convert(cube, max_simplices=0)
    monkeypatch.setattr(faces, "FEW", -99)
    monkeypatch.setattr(facet_graph, "_MOST_WORDS", 25)
    too_many = convert(cube, max_simplices=0)
    assert rejected.rests_on == too_many.rests_on == "cddlib"
    assert rejected.rows == too_many.rows == right


def test_a_small_conversion_does_not_import_numpy():
    program = (
        "import sys; from benchmarks import polytopes as of\n"
        "from exactcone import Polyhedron, convert\n"
        "for rows in (of.signs(6), of.axes(8), of.cuts(6), of.zeros_and_ones(16, 6)):\n"
        "    convert(Polyhedron('V', rows))\n"
        "print(sys.modules.keys() & {'numpy', 'cdd'})"
    )
    root = Path(__file__).parents[2]
    done = subprocess.run([sys.executable, "-c", program], cwd=root, capture_output=True, text=True)
    assert done.stdout == "set()\n", done.stderr


def test_a_report_speaks_of_facets_only_where_they_are_proven():
    certificate = convert(Polyhedron("V", polytopes.signs(2))).certificate
    assert "4 facets" in exactcone.report(certificate, "md")
    assert "Why no row is missing" in exactcone.report(certificate, "md")
    touching = [["2", str(x), str(y)] for x in (-1, 1) for y in (-1, 1)]
    certificate["claims"] |= {"rows": touching, "complete": False}
    certificate["evidence"]["completeness"] = None
    text = exactcone.report(certificate, "md")
    assert "4 inequalities" in text and "facet" not in text and "cddlib" not in text


@pytest.mark.parametrize("size", [3, 2**20, 2**40, 2**70])
def test_normals_are_exact_on_both_sides_of_machine_integers(size):
    draw = random.Random(size)
    rows = [tuple(draw.randint(-size, size) for _ in range(4)) for _ in range(6)]
    simplices = list(product(range(6), repeat=3))
    total = [sum(column) for column in zip(*rows, strict=True)]
    for simplex, normal in zip(simplices, normals_of(rows, simplices), strict=True):
        corners = [rows[t] for t in simplex]
        assert any(normal) == (by.rank([*corners, total]) == 4) and primitive(normal) == normal
        assert not any(by.dot(normal, row) for row in corners) and by.dot(normal, total) >= 0


def test_points_come_in_exact_order():
    tiny = Fraction(1, 10**30)
    found = convert(Polyhedron("H", [[-Fraction(1, 3), 1], [Fraction(1, 3) + tiny, -1]]))
    assert found.vertices == ((Fraction(1, 3),), (Fraction(1, 3) + tiny,))


def test_a_large_hull_is_proposed_in_a_child_and_obeys_the_time_limit(monkeypatch, qhull_first):
    points = Polyhedron(*SHAPES["sphere"])
    right = convert(points)
    monkeypatch.setattr(hulls, "_QUICK_FACETS", 0)
    monkeypatch.setattr(facet_graph, "facets", None)
    assert without_cddlib(points).certificate == right.certificate
    with pytest.raises(TimeLimitError):
        convert(points, time_limit=0.05)
    assert convert(Polyhedron("V", polytopes.signs(2)), time_limit=0).complete


def test_the_child_finds_the_packages_that_its_parent_found():
    """Without site-packages on its own path, the parent adds them at run time."""
    program = (
        f"import sys; sys.path[:] = {[str(Path(__file__).parents[2]), *sys.path]!r}\n"
        "from exactcone import Polyhedron, convert\n"
        "from exactcone.cones import hulls; hulls._INSTANT = 0\n"
        "print(convert(Polyhedron.from_points([[0], [1]]), method='exact').facets)"
    )
    bare = getattr(sys, "_base_executable", sys.executable)
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    done = subprocess.run([bare, "-c", program], env=environment, capture_output=True, text=True)
    assert done.stdout == "2\n", done.stderr


@pytest.mark.parametrize(
    ("function", "argument", "error", "words"),
    [
        ("absent_package:f", 0, ModuleNotFoundError, "absent_package"),
        ("builtins:int", "x", ValueError, "invalid literal"),
        ("os:_exit", 5, ChildProcessError, "status 5"),
        ("os:_exit", 0, ChildProcessError, "no answer"),
        ("signal:raise_signal", 15, ChildProcessError, "signal 15"),
        ("sys:exit", "GNU MP: Cannot allocate memory", MemoryError, "in cddlib"),
    ],
)
def test_a_failure_of_the_child_is_reported_as_what_it_was(function, argument, error, words):
    with pytest.raises(error, match=words):
        in_child("cddlib", function, (argument,), int)
