"""No evidence proves a conversion complete that lacks a row, and each condition is needed."""

import random
from collections import Counter
from itertools import combinations, compress, permutations, product

import pytest

from exactcone import Polyhedron, convert
from exactcone.checker.certificate import verify
from exactcone.checker.core import reading
from exactcone.checker.core.reading import Rejected, Unreadable
from exactcone.checker.polyhedra import completeness
from exactcone.checker.polyhedra.completeness import check_completeness
from exactcone.checker.polyhedra.incidence import check_incomparable, tight_sets
from exactcone.cones.lineality import dependency, find_lineality
from exactcone.exact.evidence import sparse
from exactcone.exact.run import Run
from exactcone.exact.vectors import primitive
from proofs_tests import definitions as by
from proofs_tests.checker.edits import altered, edited, misshapen, nodes
from proofs_tests.checker.handmade import span, text, zero_span

SQUARE = [[1, 0, 0], [1, 1, 0], [1, 1, 1], [1, 0, 1]]
SIDES = [[0, 0, 1], [1, -1, 0], [1, 0, -1], [0, 1, 0]]
EDGES = [[], [[0, 1]], [[1, 2]], [[2, 3]], [[0, 3]]]
POSITIVE = [(1, 1)]
ORIGIN = convert(Polyhedron("V", [[1, 0]])).certificate


def conversion(kind, given, rows, flag, simplices, *, lines=(), **changes):
    """A certificate whose result has no linearity; ``lines`` is that of the problem."""
    width = len(given[0])
    proof = {
        "cycle": {},
        "lineality": zero_span(width),
        "corners": "problem",
        "flag": flag,
        "simplices": simplices,
    }
    return ORIGIN | {
        "problem": {
            "representation": kind,
            "dimension": width - 1,
            "rows": text(given),
            "linearity": list(lines),
        },
        "claims": {"rows": text(rows), "linearity": [], "complete": True},
        "evidence": {"linearity": zero_span(width), "completeness": proof | changes},
    }


def square(flag=(1, 2, 3), simplices=EDGES, rows=SIDES, given=SQUARE, **changes):
    return conversion("V", given, rows, list(flag), simplices, **changes)


def test_a_proof_by_hand_is_accepted_from_either_side():
    said = verify(square())
    assert said[-1] == "No row is missing: the result describes the same set."
    corners = [[[1, 4]], [[1, 2]], [[2, 3]], [[3, 4]]]
    assert verify(square([0, 1, 2], corners, corners="result")) == said


def test_repeated_inner_and_needless_corners_do_no_harm():
    given = [*SQUARE, [1, "1/2", 0], [1, 0, 0], [1, "1/2", "1/2"]]
    split = [[], [[5, 4], [4, 1], [0, 5], [0, 1], [1, 0]], *EDGES[2:]]
    assert verify(square(simplices=split, given=given)) == verify(square())


def test_the_leads_of_v_rows_count_by_value():
    given = [["2/2", 0, 0], ["01", 1, 0], *SQUARE[2:], ["-0", 0, 0]]
    assert verify(square(given=given)) == verify(square())


SECOND_AXIS = span([0], [1], [[1]], [[0]])
FLAT = convert(Polyhedron.from_points([[0, 0], [1, 0]])).certificate
FORGERIES = {
    "a missing facet": (square([1, 2, 3], EDGES[:4], SIDES[:3]), "leave a gap"),
    "its simplex on another wall": (
        square([1, 2, 3], [[], [[0, 1], [0, 3]], *EDGES[2:4]], SIDES[:3]),
        "off its wall",
    ),
    "no simplices": (square([1, 2, 3], [[]] * 4, SIDES[:3]), "do not cover"),
    "each simplex twice": (
        square([1, 2, 3], [each * 2 for each in EDGES[:4]], SIDES[:3]),
        "do not cover",
    ),
    "a missing vertex": (
        conversion("H", SIDES, SQUARE[:3], [0, 1, 2], [[[1, 4]], [[1, 2]], [[2, 3]]]),
        "leave a gap",
    ),
    "a missing ray": (conversion("H", [[0, 1]], [[1, 0]], [0, 0], [[[1]]]), "smaller face"),
    "a missing line": (conversion("H", [[1, 0]], [[1, 0]], [0], [[[]]]), "not the dimension"),
    "a missing equation": (
        conversion(
            "V", [[1, 0, 0], [1, 1, 0]], [[0, 1, 0], [1, -1, 0]], [1, 2], [[], [[0]], [[1]]]
        ),
        "not the dimension",
    ),
    "the same, with a longer flag": (
        conversion("V", [[1, 0, 0], [1, 1, 0]], [[0, 1, 0], [1, -1, 0]], [1, 2, 2], [[], [], []]),
        "smaller face",
    ),
    "a ray taken for a line": (
        conversion("V", [[1, 0], [0, 1]], [], [0], [[[]]], cycle={"1": "1"}, lineality=SECOND_AXIS),
        "does not sum to zero",
    ),
    "a zero corner that closes the cycle": (
        conversion("V", [[1, 0], [1, 1], [0, 0]], [[0, 1]], [1, 0], [[], [[0], [2]]]),
        "a corner is zero",
    ),
    "an equation as a wall": (
        FLAT
        | {
            "claims": {"rows": text([[0, 0, 1], [0, 1, 0]]), "linearity": [0], "complete": True},
            "evidence": FLAT["evidence"]
            | {
                "completeness": FLAT["evidence"]["completeness"]
                | {"flag": [2, 0], "simplices": [[], [[1]], [[0]], []]}
            },
        },
        "tight everywhere",
    ),
    "a simplex that is too short": (square(simplices=[[], [[0]], [[1]], [], []]), "wrong number"),
    "a corner twice": (square(simplices=[[], [[0, 1], [0, 0]], *EDGES[2:]]), "repeated"),
    "true as a corner": (square(simplices=[[], [[0, True]], *EDGES[2:]]), "expected indices"),
    "a claim with no evidence": (
        edited(square(), ("evidence", "completeness"), None),
        "expected an object",
    ),
    "evidence with no claim": (edited(square(), ("claims", "complete"), False), "expected null"),
    "the claim in format version 1": (square() | {"version": 1}, "exactly the keys"),
    "a point with the lead 2": (square(given=[[2, 0, 0], *SQUARE[1:]]), "neither 0 nor 1"),
    "a point as a line": (square(lines=[0]), "listed as a line"),
    "rays without their point": (
        conversion("H", [[0, 1]], [[0, 1]], [0, 1], [[[0]], [[1]]]),
        "has no point",
    ),
    "a row of another length": (square(rows=[*SIDES[:3], [0, 1]]), "rows of 3 entries"),
}


@pytest.mark.parametrize("name", FORGERIES)
@pytest.mark.parametrize("bits", [0, 100], ids=["tuples", "masks"])
def test_a_forgery_is_rejected_for_its_own_reason(name, bits, monkeypatch):
    monkeypatch.setattr(completeness, "_MOST_BITS", bits)
    assert verify(square()) and verify(ORIGIN)
    forgery, reason = FORGERIES[name]
    with pytest.raises(Rejected, match=reason):
        verify(forgery)


@pytest.mark.parametrize(
    "polyhedron",
    [
        Polyhedron.from_points([[0, 0, 1], [1, 0, 1]], lines=[[0, 1, 0]]),
        Polyhedron("H", [[0, 1, 0], [0, 0, 1], [0, 1, 1]]),
    ],
)
def test_no_small_change_passes_unless_the_result_is_still_the_same_set(polyhedron):
    certificate = convert(polyhedron).certificate
    for part in ("problem", "claims", "evidence"):
        for path, value in nodes(certificate[part], (part,)):
            for wrong in misshapen(value):
                with pytest.raises((Rejected, Unreadable)):
                    verify(edited(certificate, path, wrong))
            for new in altered(value):
                try:
                    verify(changed := edited(certificate, path, new))
                except (Rejected, Unreadable):
                    continue
                kind, width = changed["problem"]["representation"], polyhedron.dimension + 1
                given = homogenised(kind, changed["problem"], width)
                result = homogenised("V" if kind == "H" else "H", changed["claims"], width)
                assert are_dual(given, result), (path, new)


def homogenised(kind, listing, width):
    rows = [primitive(reading.rationals(row)) for row in listing["rows"]]
    unit = [(1,) + (0,) * (width - 1)] * (kind == "H" or not any(row[0] for row in rows))
    return [*unit, *rows, *(tuple(-x for x in rows[i]) for i in listing["linearity"])]


def dual_generators(rows):
    normals = by.other_representation("H", [[0, *row] for row in rows])
    return [primitive(row[1:]) for row in normals if any(row[1:])]


def are_dual(given, result):
    valid = all(by.dot(u, v) >= 0 for u in given for v in result)
    return valid and by.generates(result, dual_generators(given), len(given[0]))


def cycles(simplices):
    """A basis of the sets of simplices in which every ridge lies an even number of times."""
    reduced = {}
    for k, (_, simplex) in enumerate(simplices):
        ridges, chosen = set(combinations(simplex, len(simplex) - 1) if simplex else ()), {k}
        while ridges and min(ridges) in reduced:
            other = reduced[min(ridges)]
            ridges, chosen = ridges ^ other[0], chosen ^ other[1]
        if ridges:
            reduced[min(ridges)] = ridges, chosen
        else:
            yield [simplices[each] for each in chosen]


@pytest.mark.parametrize("size", [1, 2, 3])
def test_every_set_of_simplices_with_an_unpaired_ridge_leaves_a_gap(size):
    """The checker passes over the ridges at one corner, which must hide nothing."""
    every = [list(each) for each in combinations(range(5), size)]
    walls = [list(range(5))]
    levels = dict.fromkeys(range(6), 0)
    for chosen in product((False, True), repeat=len(every)):
        simplices = list(compress(every, chosen))
        ridges = Counter(ridge for each in simplices for ridge in combinations(each, size - 1))
        reason = "leave a gap" if any(n % 2 for n in ridges.values()) else "do not cover"
        with pytest.raises(Rejected, match=reason):
            completeness._check_cover([simplices], walls, levels, size)


def some_evidence_passes(given, result, corners):
    """Try every flag with a basis of all cycles. The last condition is linear, so that decides."""
    width = len(given[0])
    tight = [[t for t, u in enumerate(given) if not by.dot(u, v)] for v in result]
    equations = by.rank([v for v in result if tuple(-x for x in v) in result])
    found = find_lineality(given, width, Run())
    if (size := width - found.space.rank - equations) < 1:
        return False
    walls, points = (result, given) if corners == "problem" else (given, result)
    nonzero = [t for t, u in enumerate(points) if any(by.dot(u, v) for v in walls)]
    on = [[t for t in nonzero if not by.dot(points[t], v)] for v in walls]
    proper = [i for i in range(len(walls)) if len(on[i]) < len(nonzero)]
    basis = list(cycles([(i, s) for i in proper for s in combinations(on[i], size - 1)]))
    evidence = {
        "cycle": sparse(dependency(given, found.cycle, width, Run())),
        "lineality": found.space.evidence([given[i] for i in found.cycle]),
        "corners": corners,
    }
    for flag, cycle in product(permutations(proper, size), basis):
        simplices = [[list(s) for i, s in cycle if i == wall] for wall in range(len(walls))]
        try:
            proof = evidence | {"flag": list(flag), "simplices": simplices}
            check_completeness(proof, given, tight, equations)
        except Rejected as rejection:
            assert "smaller face" in str(rejection) or "do not cover" in str(rejection)
        else:
            return True
    return False


def seeded_pair(seed):
    """A small cone, and valid rows: its dual's generators, with some lost and some sums added."""
    draw = random.Random(seed)
    width = draw.randint(1, 4)
    given = [
        primitive([draw.choice((0, 1, 1, 1)), *(draw.randint(-1, 1) for _ in range(width - 1))])
        for _ in range(draw.randint(1, 5))
    ]
    result = dual_generators(given)
    sums = [primitive([a + b for a, b in zip(*draw.choices(result, k=2), strict=True)])
            for _ in range(draw.randint(0, 1) if result else 0)]  # fmt: skip
    if result and draw.random() < 0.6:
        result.remove(draw.choice(result))
    return given, result + sums


def test_some_evidence_passes_just_if_no_row_is_missing():
    outcomes = []
    for seed in range(150):
        given, result = seeded_pair(seed)
        # The checker knows as equations only those that come with their negatives.
        everywhere = [v for v in result if not any(by.dot(u, v) for u in given)]
        paired = all(tuple(-x for x in v) in result for v in everywhere)
        if len(everywhere) < len(result):
            truth = are_dual(given, result)
            for corners in ("problem", "result"):
                passes = some_evidence_passes(given, result, corners)
                assert passes == truth or (truth and not paired), (seed, corners)
                outcomes.append(passes)
    assert 50 < sum(outcomes) < len(outcomes) - 50


@pytest.mark.parametrize("lead", [lambda draw: 1, lambda draw: draw.randint(-9, 9)])
def test_boxes_hide_no_zero_and_no_negative_product(lead):
    draw = random.Random(0)
    # The polygon of the points (t, t²), seen through a map that changes the first entries.
    a, b = lead(draw) - 1, lead(draw) - 1
    scales = [draw.randint(1, 5) for _ in range(200)]
    rows = [(s * (1 + a * t + b * t * t), s * t, s * t * t) for t, s in enumerate(scales, -100)]

    def chord(p, q):
        return (p * q, -(p + q) - a * p * q, 1 - b * p * q)

    sides = [chord(t, t + 1) for t in range(-100, 99)]
    assert list(map(sorted, tight_sets(sides, rows, 3))) == [[t, t + 1] for t in range(199)]
    for t in range(-100, 98, 7):
        with pytest.raises(Rejected, match="not valid"):
            tight_sets([*sides, chord(t, t + 2)], rows, 3)


@pytest.mark.parametrize("length", [1, 2, 3, 5, 13, 21, 29, 30, 70])
def test_tight_sets_by_their_definition_for_slots_of_each_size(length):
    draw, top = random.Random(length), 2**length - 1
    rows = [(top, x, y) for x in (-top, 0, top) for y in (-top, top)]
    pairs = [(draw.randint(-top, top) // 2, draw.randint(-top, top) // 2) for _ in range(1100)]
    vectors = [(abs(a) + abs(b) + draw.randint(0, 1), a, b) for a, b in pairs]
    assert list(map(sorted, tight_sets(vectors, rows, 3))) == [
        [t for t, (p, x, y) in enumerate(rows) if c * p + a * x + b * y == 0] for c, a, b in vectors
    ]
    for place in (0, 511, 512, 1100):
        with pytest.raises(Rejected, match="not valid"):
            tight_sets([*vectors[:place], (top - 1, -top, 0), *vectors[place:]], rows, 3)


def test_incomparable_sets_by_their_definition():
    draw = random.Random(1)
    for _ in range(300):
        sets = [draw.sample(range(5), draw.randint(0, 3)) for _ in range(draw.randint(0, 4))]
        if any(set(u) <= set(v) for u, v in permutations(sets, 2)):
            with pytest.raises(Rejected, match="not shown to be irredundant"):
                check_incomparable(sets)
        else:
            check_incomparable(sets)


@pytest.mark.parametrize(
    ("limit", "most", "work"),
    [
        ("MAX_DERIVED_ENTRIES", 3, lambda: tight_sets([(0, 1)] * 2, [(1, 0)] * 2, 2)),
        ("MAX_MATRIX_BITS", 100, lambda: tight_sets([(0, 2**60)], [(1, 0)], 2)),
        ("MAX_MATRIX_BITS", 1000, lambda: verify(square())),
        (
            "MAX_MATRIX_BITS",
            10**6,
            lambda: tight_sets(POSITIVE * 100, [(2**999, 1), *POSITIVE * 999], 2),
        ),
    ],
)
def test_what_is_derived_is_limited(monkeypatch, limit, most, work):
    assert work()
    monkeypatch.setattr(reading, limit, most)
    with pytest.raises(Unreadable, match="past the limit"):
        work()
