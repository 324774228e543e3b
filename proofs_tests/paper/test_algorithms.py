"""The published algorithms against the definitions, by a brute force that uses no LP."""

from fractions import Fraction
from functools import cache
from itertools import combinations

import pytest
from flint import fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

from exactcone.paper.cones import decompose_cone, is_cone_pointed, is_in_cone, lp_1
from exactcone.paper.ranks import get_cgr, get_cr, get_cr_pointed, get_csr, get_csr_subspace
from exactcone.paper.simplex import Feasible, solve
from exactcone.paper.strategies import design
from exactcone.paper.vectors import dot, project_off, times

SQUARE = [(1, 1, 1), (1, -1, 1), (1, -1, -1), (1, 1, -1)]
PLANE = [(1, 1), (-1, 1), (-1, -1), (1, -1)]
PLANE_AND_SQUARE = [(*w, 0, 0, 0) for w in PLANE] + [(0, 0, *w) for w in SQUARE]


@st.composite
def matrices(draw):
    entries = st.integers(-2, 2) | st.just(Fraction(1, 3))
    first = draw(st.sampled_from([entries, st.integers(0, 2)]))
    row = st.tuples(first, *[entries] * draw(st.integers(0, 3)))
    W = draw(st.lists(row, min_size=1, max_size=5))
    for factor in draw(st.lists(st.sampled_from([-1, 0, 2]), max_size=2)):
        W.append(tuple(factor * entry for entry in draw(st.sampled_from(W))))
    return draw(st.permutations(W))


def flint_matrix(W):
    return fmpq_mat([[fmpq(a.numerator, a.denominator) for a in w] for w in W])


def rank(W):
    return flint_matrix(W).rank() if W else 0


@cache
def in_simplicial_cone(x, U):
    reduced, found = flint_matrix([*U, x]).transpose().rref()
    k = len(U)
    return found == k and all(reduced[i, i] == 1 and reduced[i, k] >= 0 for i in range(k))


def member(x, W):
    """By Carathéodory's theorem, linearly independent rows are enough."""
    subsets = (U for k in range(len(x) + 1) for U in combinations(W, k))
    return any(in_simplicial_cone(tuple(x), U) for U in subsets)


def encloses(V, W):
    return all(member(w, V) for w in W)


def same_cone(V, W):
    return encloses(V, W) and encloses(W, V)


def lineal_rows(W):
    return [w for w in W if member(times(-1, w), W)]


def smallest_subset(W):
    sizes = range(len(W) + 1)
    return next(k for k in sizes if any(encloses(U, W) for U in combinations(W, k)))


def product(A, Z):
    return [tuple(dot(a, column) for column in zip(*Z, strict=True)) for a in A]


@given(matrices())
def test_membership_comes_with_its_proof(matrix):
    x, *W = matrix
    assert is_in_cone(x, W) == member(x, W)
    outcome = solve(x, W)
    if isinstance(outcome, Feasible):
        assert all(weight >= 0 for weight in outcome.weights)
        assert all(dot(outcome.weights, [w[j] for w in W]) == x[j] for j in range(len(x)))
    else:
        assert all(dot(outcome.separator, w) >= 0 for w in W)
        assert dot(outcome.separator, x) < 0


@given(matrices())
def test_decomposition(W):
    L, P = decompose_cone(W)
    assert is_cone_pointed(W) == (rank(lineal_rows(W)) == 0)
    assert same_cone(L, lineal_rows(W))
    assert same_cone(L + P, W)
    assert not lineal_rows(P)
    assert all(dot(p, line) == 0 for p in P for line in L)


@given(matrices())
def test_three_ranks(W):
    lineal = lineal_rows(W)
    lineality, k = rank(lineal), smallest_subset(W)
    chosen, generating, enclosing = get_csr(W), get_cgr(W), get_cr(W)
    assert len(chosen) == k
    assert encloses([W[i] for i in chosen], W)
    assert len(generating) == k - smallest_subset(lineal) + lineality + bool(lineality)
    assert same_cone(generating, W)
    assert len(enclosing) == rank(W) + bool(lineality)
    assert encloses(enclosing, W)
    assert rank(enclosing + W) == rank(W)
    assert all(type(entry) is Fraction for v in generating + enclosing for entry in v)


@pytest.mark.parametrize(
    ("W", "ranks"),
    [
        ([(2,), (1,)], (1, 1, 1)),
        ([(2,), (-1,)], (2, 2, 2)),
        ([(1, 0), (1, 1), (0, 1)], (2, 2, 2)),
        ([(1, 0), (-1, 0), (1, 1)], (3, 3, 3)),
        (PLANE, (4, 3, 3)),
        (SQUARE, (4, 4, 3)),
        (PLANE_AND_SQUARE, (8, 7, 6)),
        ([(1, t, t * t) for t in range(12)], (12, 12, 3)),
        ([(0, 0)], (0, 0, 0)),
        ([], (0, 0, 0)),
    ],
)
def test_examples(W, ranks):
    assert (len(get_csr(W)), len(get_cgr(W)), len(get_cr(W))) == ranks


@pytest.mark.parametrize("scale", [1, 10**400, Fraction(1, 10**400)], ids=["1", "huge", "tiny"])
def test_enclosure_in_more_dimensions(scale):
    W = [(1, *(scale * sign * (i == j) for j in range(5))) for i in range(5) for sign in (1, -1)]
    V = tuple(get_cr([*W, (2, *[scale] * 5)]))
    assert len(V) == 6
    assert all(in_simplicial_cone(w, V) for w in W)


@given(matrices(), st.sampled_from(["improvement", "optimality", "both"]))
@pytest.mark.parametrize("restriction", ["selection", "monotone", "linear"])
def test_designs(restriction, Z, objective):
    A = design(Z, objective, restriction)
    V = product(A, Z)
    if restriction == "selection":
        assert all(sorted(a) == [0] * (len(Z) - 1) + [1] for a in A)
        assert all(map(any, V))
    if (objective, restriction) != ("improvement", "linear"):
        assert all(weight >= 0 for a in A for weight in a)
    if objective != "optimality":
        assert encloses(V, Z)
        linear = get_cgr if objective == "both" else get_cr
        attain = {"selection": get_csr, "monotone": get_cgr, "linear": linear}[restriction]
        assert len(A) == len(attain(Z))
    elif restriction == "selection":
        assert len(A) == rank(V) == rank(Z)
    else:
        assert [(1,) * len(Z)] * bool(rank(Z)) == A


def test_constant_metrics_need_no_score():
    assert design([(), ()], "optimality", "linear") == design([(), ()], "both", "selection") == []


def test_the_earliest_of_parallel_metrics_is_kept():
    assert get_csr([(0, 0), (1, 2), (2, 4), (1, 0), (3, 0)]) == [1, 3]


def test_zero_rows_would_keep_the_published_decomposition_going():
    projected = [project_off(w, [(1, 0)]) for w in [(1, 0), (-1, 0), (0, 1)]]
    assert isinstance(lp_1(projected), Feasible)
    assert is_cone_pointed(projected)


def test_special_cases_refuse_other_cones():
    with pytest.raises(ValueError, match="not pointed"):
        get_cr_pointed(PLANE)
    with pytest.raises(ValueError, match="not a linear subspace"):
        get_csr_subspace(SQUARE)


@pytest.mark.parametrize("algorithm", [is_cone_pointed, decompose_cone, get_csr, get_cgr, get_cr])
def test_a_tick_can_end_a_run(algorithm):
    allowance = iter(range(2))

    def tick():
        if next(allowance, None) is None:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        algorithm(PLANE_AND_SQUARE, tick=tick)
