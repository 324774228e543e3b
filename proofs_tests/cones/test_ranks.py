from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactcone
from benchmarks import families
from exactcone import Cone, ranks
from proofs_tests import definitions as by
from proofs_tests.strategies import floats_everywhere, matrices, vectors

SQUARE = [[1, 1, 1], [1, -1, 1], [1, -1, -1], [1, 1, -1]]
EIGHT = [[a, b, 0, 0, 0] for a in (1, -1) for b in (1, -1)] + [[0, 0, *row] for row in SQUARE]
TINY = Fraction(1, 10**400)


def sizes(matrix, **options):
    found = ranks(matrix, **options)
    assert found.subset.minimal
    return found.subset.k, found.generating.k, found.cone.k


@pytest.mark.parametrize("method", ["auto", "exact", "paper"])
@pytest.mark.parametrize(
    ("matrix", "expected"),
    [
        ([[2, 1], [4, 2]], (1, 1, 1)),
        ([[2, 1], [-2, -1]], (2, 2, 2)),
        ([[2, 1], [-2, 1], [1, 2]], (2, 2, 2)),
        ([[2, 1], [-2, -1], [1, 2], [-2, 2]], (3, 3, 3)),
        ([[1, 1], [-1, 1], [-1, -1], [1, -1]], (4, 3, 3)),
        ([[2], [1]], (1, 1, 1)),
        ([[2], [-1]], (2, 2, 2)),
        (SQUARE, (4, 4, 3)),
        (EIGHT, (8, 7, 6)),
        ([[0, 0]], (0, 0, 0)),
        ([[3, -1]], (1, 1, 1)),
        ([[0, 0], [1, 0], [1, 0], [2, 0]], (1, 1, 1)),
        ([[1, 2, 3], [2, 4, 6], [-1, -2, -3], [0, 0, 0]], (2, 2, 2)),
        ([[1, 0, 1], [0, 1, 1], [1, 1, 2]], (2, 2, 2)),
    ],
)
def test_published_and_degenerate_cones(matrix, expected, method):
    assert sizes(matrix, method=method) == expected


@pytest.mark.parametrize(("gap", "lineality", "expected"), [(TINY, 0, 2), (0, 1, 3), (-TINY, 2, 3)])
def test_either_side_of_being_non_pointed(gap, lineality, expected):
    with floats_everywhere():
        found = ranks([[1, 0], [-1, gap], [0, 1]])
    assert (found.lineality, found.subset.k, found.cone.k) == (lineality, expected, expected)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_large_cone_a_hair_from_a_wedge(sign):
    ends = [[sign, side * 10**400, 0, 0] for side in (1, -1)]
    matrix = families.mixed(families.cube(80, 4) + ends)
    found = ranks(matrix)
    assert found.lineality == (0 if sign > 0 else 4)
    assert sizes(matrix, method="exact") == (found.subset.k, found.generating.k, found.cone.k)


@given(matrices())
def test_ranks_agree_with_brute_force_and_cddlib(matrix):
    found, width = ranks(matrix), len(matrix[0])
    assert (found.rank, found.lineality) == (by.rank(matrix), by.lineality(matrix))
    assert found.subset.k == found.subset.lower_bound == by.subset_rank(matrix)
    assert found.generating.k == by.generating_rank(matrix)
    assert found.cone.k == found.rank + (not found.pointed)
    assert [list(v) for v in found.subset.vectors] == [matrix[i] for i in found.subset.rows]
    for attained in (found.subset, found.generating, found.cone):
        assert by.generates(attained.vectors, matrix, width)
    assert by.generates(matrix, found.generating.vectors, width)


@given(matrices(rows=(1, 12), columns=(1, 5)), st.randoms(use_true_random=False))
def test_ranks_survive_scaling_permuting_and_a_change_of_basis(matrix, rng):
    changed = families.mixed(matrix) if len(matrix[0]) > 1 else [[-x] for (x,) in matrix]
    factors = [Fraction(rng.randint(1, 9), 10 ** rng.randint(0, 400)) for _ in changed]
    changed = [[x * factor for x in row] for row, factor in zip(changed, factors, strict=True)]
    rng.shuffle(changed)
    assert sizes(changed) == sizes(matrix)


@given(matrices(rows=(1, 9)))
def test_the_three_methods_agree(matrix):
    with floats_everywhere():
        assert sizes(matrix) == sizes(matrix, method="exact") == sizes(matrix, method="paper")


@given(matrices(rows=(3, 9), columns=(2, 4)))
def test_every_side_of_the_enclosure_is_a_facet(matrix):
    matrix = [[abs(row[0]) + 1, *row[1:]] for row in matrix]
    found = ranks(matrix)
    for side in combinations(found.cone.vectors, found.rank - 1):
        touching = [row for row in matrix if by.rank([*side, row]) < found.rank]
        assert by.rank(touching) == found.rank - 1
    if found.subset.k == found.rank:
        assert found.cone.vectors == found.subset.vectors


def test_a_long_apex_is_rounded_outwards():
    found = ranks(families.cube(40, 6, size=10**80))
    assert found.cone.k == 6
    assert max(abs(x.numerator) for vector in found.cone.vectors for x in vector) < 10**110
    assert Cone(found.subset.vectors) <= Cone(found.cone.vectors)


@pytest.mark.parametrize("seed", range(4))
def test_the_fewest_arcs_that_keep_a_digraph_strongly_connected(seed):
    matrix = families.digraph(6, 11, seed)

    def connected(chosen):
        arcs = [(matrix[t].index(1), matrix[t].index(-1)) for t in chosen]
        return families.is_strongly_connected(6, arcs)

    assert sizes(matrix)[0] == by.fewest(len(matrix), connected, least=6)


def test_a_time_limit_leaves_a_valid_subset_and_proven_bounds():
    matrix = families.digraph(20, 50, 3)
    hurried, patient = ranks(matrix, time_limit=0), ranks(matrix)
    assert hurried.timed_out and not hurried.subset.minimal
    assert hurried.subset.lower_bound <= patient.subset.k <= hurried.subset.k
    assert Cone(hurried.subset.vectors) == Cone(matrix)
    assert patient.subset.minimal and not patient.timed_out


def test_work_without_a_partial_answer_ends_after_its_grace(monkeypatch):
    monkeypatch.setattr("exactcone.exact.run.GRACE_SECONDS", 0)
    with pytest.raises(exactcone.TimeLimitError):
        ranks(families.cube(100, 4), time_limit=0)


def test_direct_summands_bound_the_subset_rank_without_a_search():
    axes = [[sign * (i == j) for j in range(25)] for i in range(25) for sign in (1, -1)]
    found = ranks(families.mixed(axes), time_limit=0)
    assert (found.subset.k, found.subset.lower_bound, found.timed_out) == (50, 50, False)


@given(st.data())
def test_membership_comes_with_its_evidence(data):
    matrix = data.draw(matrices())
    vector = data.draw(vectors(len(matrix[0])))
    answer = Cone(matrix).contains(vector)
    assert bool(answer) == by.generates(matrix, [vector], len(vector))
    if answer:
        assert min(answer.weights[0]) >= 0
        assert by.apply(list(zip(*matrix, strict=True)), answer.weights[0]) == vector
    else:
        assert by.dot(answer.separator, vector) < 0 <= min(by.apply(matrix, answer.separator))


@given(matrices())
def test_a_cone_is_its_lineality_space_plus_an_orthogonal_pointed_part(matrix):
    cone = Cone(matrix)
    parts = cone.decompose()
    assert cone.is_pointed() == (by.lineality(matrix) == 0)
    assert not any(by.dot(line, ray) for line in parts.lines for ray in parts.pointed_part)
    assert Cone(parts.pointed_part, cone.dimension).is_pointed()
    opposites = [[-x for x in line] for line in parts.lines]
    assert Cone([*parts.lines, *opposites, *parts.pointed_part], cone.dimension) == cone


@given(matrices())
def test_the_dual_of_the_dual_is_the_cone(matrix):
    dual = Cone(matrix).dual()
    assert all(by.dot(y, row) >= 0 for y in dual.rows for row in matrix)
    assert dual.dual() == Cone(matrix)


def test_containment_and_equality():
    quadrant, half = Cone([[1, 0], [0, 1]]), Cone([[1, 0], [-1, 0], [0, 1]])
    assert quadrant <= half and not half <= quadrant and quadrant != half
    assert quadrant.equals(half).outside == half.equals(quadrant).outside == (-1, 0)
    assert Cone.from_inequalities([[0, 1]]) == half
    assert half.facets() == (((0, 1),), ())
    with pytest.raises(exactcone.InputError, match="2 entries"):
        quadrant.contains([1, 2, 3])


def test_among_parallel_rows_the_earliest_is_kept():
    assert ranks(EIGHT + [[3 * x for x in row] for row in EIGHT]).subset.rows == tuple(range(8))
