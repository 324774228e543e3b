"""Forgeries that each break one condition of the specification and meet all the others."""

import pytest

from exactcone.checker.certificate import verify
from exactcone.checker.cones.frame import check_frame
from exactcone.checker.cones.span import check_span
from exactcone.checker.cones.subset import check_subset_bound
from exactcone.checker.core import reading as read
from exactcone.checker.core.branching import leaves
from exactcone.checker.core.hitting import check_hitting_bound
from exactcone.checker.core.reading import Rejected
from exactcone.checker.scores.constraints import ScoreConstraints
from exactcone.checker.scores.domain import Domain
from exactcone.checker.scores.falls import check_falls
from exactcone.checker.scores.hull import check_hull
from exactcone.checker.scores.improvement import check_improvement, check_violation
from exactcone.checker.scores.minimality import Goal, check_lower_bound
from exactcone.checker.scores.monotone import check_monotone, check_not_monotone
from exactcone.checker.scores.optimality import check_not_optimal, check_optimality
from exactcone.checker.scores.regions import Constrained, Generated
from exactcone.checker.scores.vacuity import check_vacuity
from proofs_tests.checker.corpus import CORPUS, forged, without
from proofs_tests.checker.handmade import (
    ball,
    certificate,
    metrics,
    pair,
    plane,
    pointed_frame,
    score,
    span,
    table,
    text,
    unit_span,
    zero_span,
)


def each(cases):
    """The last entry of a case is the reason for its rejection."""
    split = [(case, reason) for *case, reason in cases.values()]
    return pytest.mark.parametrize(("case", "reason"), split, ids=cases)


def objection(check, *arguments):
    """Why the check rejects its arguments, without the place."""
    with pytest.raises(Rejected) as raised:
        check(*arguments)
    return str(raised.value).rpartition(": ")[2]


@each(
    {
        "a minor that is not square": (
            span([0], [0, 1], [[1]], []),
            [(1, 0)],
            "the minor is not square",
        ),
        "a singular minor": (unit_span([0, 1]), [(1, 1), (2, 2)], "the inverse is wrong"),
        "modulus 0": (span([0], [0], [[1]], [[0]], 0), [(1, 0)], "the modulus is below 2"),
        "modulus 1": (span([0], [0], [[1]], [[0]], 1), [(0, 0)], "the modulus is below 2"),
        "a false relation": (span([0], [0], [[1]], [[0]]), [(1, 0), (0, 1)], "a relation is false"),
        "a column twice": (
            span([0, 0], [0, 0], [[1, 0], [0, 1]], [[0, 0]]),
            [(1, 0)],
            "an index is repeated",
        ),
    }
)
def test_rank(case, reason):
    assert objection(check_span, *case, 2) == reason


@pytest.mark.parametrize("shift", range(8, 137, 8))
def test_a_relation_cannot_carry_into_the_next(shift):
    assert objection(check_span, zero_span(2), [(2**shift, -1)], 2) == "a relation is false"
    long_relation = span([0], [0], [[1]], [[2**shift], [0]])
    assert objection(check_span, long_relation, [(1, 0, 1)], 3) == "a relation is false"


QUADRANT = [(1, 0), (0, 1), (1, 1)]
FIRST_AXIS = span([0], [0], [[1]], [[0]])


def with_inner_ray(separator):
    separators = [[-1, 1], [1, -1], separator]
    return pointed_frame([0, 1, 2], [1, 1], separators, [], unit_span([0, 1])), QUADRANT


@each(
    {
        "a ray as a line": (
            pointed_frame([], [0], [], [], zero_span(1))
            | {"cycle": {"0": "1"}, "lineality": FIRST_AXIS},
            [(1, 0)],
            "the cycle does not sum to zero",
        ),
        "a line as two rays": (
            pointed_frame([0, 1], [0, 0], [[-1, 0], [1, 0]], [], FIRST_AXIS),
            [(1, 0), (-1, 0)],
            "the remainder is not shown to be pointed",
        ),
        "the separator of another ray": (
            *with_inner_ray([-1, 1]),
            "a ray is not shown to be extreme",
        ),
        "a separator that cuts other rays": (
            *with_inner_ray([-1, -1]),
            "a ray is not shown to be extreme",
        ),
        "a ray left out": (
            pointed_frame([0], [1, 0], [[-1, 0]], [{0: 1}], FIRST_AXIS),
            QUADRANT[:2],
            "a combination does not give its vector",
        ),
    }
)
def test_frame(case, reason):
    assert objection(check_frame, *case, 2) == reason


def packing(*witnesses):
    return {"packing": {str(i): "1" for i in witnesses}}


@each(
    {
        "overlapping clauses": (
            [[0, 1], [1, 2]],
            [packing(0, 1)],
            2,
            "a leaf does not reach the bound",
        ),
        "a clause that is met": (
            [[0]],
            [{"branch": 0}, packing(0), packing(0)],
            2,
            "a packed clause is already met",
        ),
        "the second case left open": (
            [[1], [0, 1]],
            [{"branch": 0}, packing(0)],
            2,
            "the proof tree leaves a case open",
        ),
        "no case at all": ([], [], 3, "the proof tree leaves a case open"),
        "an idle witness": ([[0], [1]], [packing(0)], 1, "a witness is never used"),
        "a negative weight": (
            [[0], [0]],
            [{"packing": {"0": "-1", "1": "2"}}],
            1,
            "a weight is not positive",
        ),
    }
)
def test_hitting_bound(case, reason):
    witnesses, tree, bound = case
    proof = {"witnesses": witnesses, "tree": tree}
    assert objection(check_hitting_bound, proof, bound, 3, set) == reason


@each(
    {
        "again in the first case": (
            [{"branch": 0}, {"branch": 0}, {}, {}, {}],
            "the proof tree branches twice on an index",
        ),
        "again in the second case": (
            [{"branch": 0}, {}, {"branch": 0}, {}, {}],
            "the proof tree branches twice on an index",
        ),
        "a surplus leaf": ([{}, {}], "the proof tree has a surplus node"),
    }
)
def test_tree(case, reason):
    assert objection(list, leaves(*case, 1)) == reason


LINE = [(1,), (-1,), (1,), (-1,)]


def summand(rows, bound, witnesses=None):
    proof = witnesses and {"witnesses": text(witnesses), "tree": [packing(*range(len(witnesses)))]}
    rank = span([0], [0], [[LINE[rows[0]][0]]], []) if rows else zero_span(1)
    return {"rows": rows, "span": rank, "bound": bound, "proof": proof}


@each(
    {
        "an empty summand": ([summand([0, 1, 2, 3], 2), summand([], 1)], 0, "a summand is empty"),
        "one line counted twice": (
            [summand([0, 1], 2), summand([2, 3], 2)],
            0,
            "the summands are not independent",
        ),
        "a given row left out": (
            [summand([1, 2, 3], 2)],
            1,
            "the summands do not partition the lineality rows",
        ),
        "an inflated bound": ([summand([0, 1, 2, 3], 3)], 0, "a summand's bound is wrong"),
        "an empty clause": (
            [summand([0, 1, 2, 3], 9, [[0]])],
            0,
            "a witness is negative on no row",
        ),
        "a clause that a given row meets": (
            [summand([0, 1, 2, 3], 2, [[1], [-1]])],
            1,
            "a given row meets a clause",
        ),
    }
)
def test_subset_bound(case, reason):
    line = {"cycle": text({0: 1, 1: 1}), "lineality": unit_span([0])}
    frame = check_frame(pointed_frame([], [], [], [], zero_span(0)) | line, LINE, 1)
    assert objection(check_subset_bound, case[0], frame, case[1]) == reason


def polyhedron(kind, rows, linearity=(), dimension=1):
    return {
        "representation": kind,
        "dimension": dimension,
        "rows": text(rows),
        "linearity": list(linearity),
    }


def conversion(problem, rows, linearity=(), rank=None):
    claims = {"rows": text(rows), "linearity": list(linearity)}
    rank = rank or zero_span(problem["dimension"] + 1)
    return certificate("conversion", problem, claims, {"linearity": rank})


def reduction(problem, rows, linearity, frame):
    claims = {"empty": False, "rows": rows, "linearity": linearity}
    return certificate("reduction", problem, claims, {"conflict": None, "frame": frame})


NO_ROOM = pointed_frame([], [0], [], [], zero_span(1))
SECOND_AXIS = span([0], [1], [[1]], [[0]])


@each(
    {
        "equations that follow from a contradiction": (
            conversion(polyhedron("V", []), [[1, 0], [0, 1]], [0, 1], unit_span([0, 1])),
            "the given polyhedron is empty",
        ),
        "an equation twice": (
            conversion(polyhedron("V", [[1, 0]]), [[0, 1], [0, 2]], [0, 1], SECOND_AXIS),
            "the linearity rows are not independent",
        ),
        "a ray of an empty set": (
            conversion(polyhedron("H", [[-1, 0]]), [[0, 1]], [0], SECOND_AXIS),
            "the result has no point",
        ),
        "the inequality 1 ≥ 0": (
            conversion(polyhedron("V", [[1, 0], [0, 1]]), [[0, 1], [1, 0]]),
            "an inequality touches no point",
        ),
        "a point twice": (
            conversion(polyhedron("H", [[0, 1]]), [[1, 0], [1, 0]]),
            "a row of the result is not shown to be irredundant",
        ),
        "an inequality as an equation": (
            conversion(polyhedron("V", [[1, 0], [1, 1]]), [[0, 1]], [0], SECOND_AXIS),
            "a row of the result is not valid",
        ),
        "a point with a negative lead": (
            conversion(polyhedron("V", [[-1, 0]]), []),
            "a V row starts with neither 0 nor 1",
        ),
        "a point with the lead 2": (
            conversion(polyhedron("V", [[2, 0]]), []),
            "a V row starts with neither 0 nor 1",
        ),
        "a ray without its apex": (
            conversion(polyhedron("H", [[0, 1]]), [[0, 1]]),
            "the result has no point",
        ),
        "a point as a line": (
            reduction(
                polyhedron("V", [[1, 0]], [0]),
                [0],
                [0],
                NO_ROOM | {"cycle": text({0: 1, 1: 1}), "lineality": FIRST_AXIS},
            ),
            "a point is listed as a line",
        ),
        "an empty set as not empty": (
            reduction(
                polyhedron("H", [[-1, 0]]),
                [],
                [],
                NO_ROOM | {"cycle": text({0: 1, 1: 1}), "lineality": FIRST_AXIS},
            ),
            "the inequalities have no solution",
        ),
        "a kept row that says 1 ≥ 0": (
            reduction(
                polyhedron("H", [[1, 0]]),
                [0],
                [],
                pointed_frame([1], [1, 0], [[-1, 0]], [{0: 1}], FIRST_AXIS),
            ),
            "a kept inequality only says 1 ≥ 0",
        ),
    }
)
def test_polyhedra(case, reason):
    assert objection(verify, *case) == reason


UNIT_INTERVAL = Constrained([[0, 1], [1, -1]], 1)
HALF_LINE = Generated([[0, 1]], [1], [[1]])


@each(
    {
        "a point beyond the generators": (
            HALF_LINE.point,
            text({0: 2, 1: -1}),
            "a weight is negative",
        ),
        "weights that sum to 2": (
            HALF_LINE.point,
            text({1: 2}),
            "the weights of the points do not sum to 1",
        ),
        "a bound along a ray": (HALF_LINE.bound, None, [1], "a ray exceeds the bound"),
        "a bound on no point": (
            HALF_LINE.bound,
            None,
            [-1],
            {0, 1},
            "a bound is claimed on an empty face",
        ),
        "a face with a point as empty": (
            HALF_LINE.check_empty,
            None,
            {0, 2},
            "the face is not empty",
        ),
        "a point beyond a row": (UNIT_INTERVAL.point, ["2"], "an inequality is violated"),
        "a direction out of the set": (
            UNIT_INTERVAL.direction,
            ["1"],
            {0},
            "an inequality is violated",
        ),
        "a negative multiplier": (
            UNIT_INTERVAL.bound,
            {"0": "-1"},
            [1],
            "a multiplier is negative",
        ),
        "a bound on another function": (
            UNIT_INTERVAL.bound,
            {},
            [1],
            "the multipliers do not give the bounded function",
        ),
        "a face of rows as empty": (UNIT_INTERVAL.check_empty, {}, {0}, "the face is not empty"),
        "an interval as a point": (
            check_hull,
            text({"origin": [0], "points": [], "ranges": [[{1: 1}, {0: 1}]]})
            | {"span": zero_span(1)},
            UNIT_INTERVAL,
            1,
            "a relation does not hold everywhere",
        ),
        "a hull with an idle point": (
            check_hull,
            text({"origin": [0], "points": [[1], [1]], "ranges": []}) | {"span": unit_span([0])},
            UNIT_INTERVAL,
            1,
            "the hull lists a surplus point",
        ),
    }
)
def test_regions(case, reason):
    assert objection(*case) == reason


def unchecked_domain(kind, width, region, **changes):
    return lambda: Domain(metrics(kind, width, region) | changes, None, rows_suffice=True)


POINT = text({"points": [[0, 0]], "rays": []})


@each(
    {
        "no metric": (
            unchecked_domain("ball", 0, {"ball": "l2"}),
            "the metrics need distinct names",
        ),
        "a name twice": (
            unchecked_domain("finite", 2, POINT, metrics=["a", "a"]),
            "the metrics need distinct names",
        ),
        "no point": (unchecked_domain("finite", 2, POINT | {"points": []}), "a table is empty"),
        "a finite ball": (
            unchecked_domain("finite", 2, {"ball": "l2"}),
            "the ball is no polyhedron",
        ),
        "a convex ball": (
            unchecked_domain("convex", 2, {"ball": "l2"}),
            "the ball is no polyhedron",
        ),
        "inequalities as the ball": (
            Domain,
            metrics("ball", 1, {"inequalities": [], "equations": []}),
            {"origin": ["0"], "points": [["1"]], "span": unit_span([0]), "ranges": []},
            "this domain is not given by constraints",
        ),
        "a metric that is twice lower-is-better": (
            unchecked_domain("finite", 2, POINT, lower_is_better=[0, 0]),
            "an index is repeated",
        ),
        "a finite ray": (
            unchecked_domain("finite", 2, POINT | {"rays": [["1", "0"]]}),
            "the set is of another kind",
        ),
        "finite inequalities": (
            unchecked_domain("finite", 2, {"inequalities": [], "equations": []}),
            "this domain is not given by constraints",
        ),
        "labels without points": (
            unchecked_domain("ball", 2, {"ball": "l2"}, labels=[]),
            "the set is not given by points",
        ),
        "points as the ball": (plane, "ball", "the set is of another kind"),
        "a point outside the ball": (
            lambda: ball().point(["1", "1"]),
            "a point is outside the ball",
        ),
        "a point outside the hull": (
            lambda: Domain(metrics("hull", 2, POINT), {"span": zero_span(2)}).point(["1", "0"]),
            "a point is outside the hull",
        ),
        "a tolerance on the hull": (
            lambda: plane("hull").tolerance(["1", "1"]),
            "a tolerance means nothing on the hull",
        ),
        "a negative tolerance": (lambda: ball().tolerance(["1", "-1"]), "a tolerance is negative"),
        "the hull of a table that has none": (
            lambda: table([[0]]).hull,
            "this evidence is not for a finite domain",
        ),
    }
)
def test_domains(case, reason):
    assert objection(*case) == reason


def ranged(*multipliers):
    return [{"multipliers": text(each), "range": [None, None]} for each in multipliers]


def best(start, end, weights, bound=None):
    return {"pair": pair(start, end), "best": {"weights": text(weights), "bound": bound}}


def fall_on_first(claim, evidence):
    """The claims and the evidence for a score whose first row is the second metric."""
    return [claim, "0"], [evidence, {"combination": {"0": "1"}}]


X, Y, LOW, HIGH = [1, 0], [0, 1], [-1, 0], [1, 1]
ORIGIN, RIGHT, TOP = {0: 1}, {1: 1}, {2: 1}


@each(
    {
        "improvement between rows": (
            lambda: check_improvement(None, score(table([X, Y]), X), None),
            "a metric falls further between two rows",
        ),
        "improvement on the hull": (
            lambda: check_improvement(text([{0: 1}, {0: 1}]), score(plane("hull"), X), None),
            "a combination does not give its vector",
        ),
        "a fall past the tolerance": (
            lambda: check_improvement(ranged({0: 1}, {}), score(plane("convex"), X), [0, 0]),
            "a metric may fall by more than its tolerance",
        ),
        "a score taken backwards": (
            lambda: check_improvement(ranged({0: -1}, {}), score(plane("convex"), LOW), [0, 1]),
            "a multiplier is negative",
        ),
        "a violation in which the score falls": (
            lambda: check_violation(pair(0, 1), score(table([X, Y]), X), None),
            "a score falls in the counterexample",
        ),
        "a violation within the tolerance": (
            lambda: check_violation(pair(0, 1), score(table([X, Y]), Y), [1, 1]),
            "no metric falls too far in the counterexample",
        ),
        "an understated fall between rows": (
            lambda: check_falls(["0"], [{"pair": pair(0, 0)}], score(table([[0], [1]]))),
            "a metric falls further between two rows",
        ),
        "a fall that the score sees": (
            lambda: check_falls(["1"], [{"pair": pair(1, 0)}], score(table([[0], [1]]), [1])),
            "a score falls",
        ),
        "no fall, by a wrong combination": (
            lambda: check_falls(
                *fall_on_first("0", {"combination": {"0": "1"}}), score(plane("hull"), Y)
            ),
            "a combination does not give its vector",
        ),
        "unbounded, by standing still": (
            lambda: check_falls(
                *fall_on_first("unbounded", {"pair": pair(X, X)}), score(plane("hull"), Y)
            ),
            "the metric does not fall",
        ),
        "unbounded, along no direction": (
            lambda: check_falls(
                *fall_on_first("unbounded", {"directions": [{}, {}]}), score(plane("convex"), Y)
            ),
            "the metric does not fall along the directions",
        ),
        "unbounded, while the score falls": (
            lambda: check_falls(
                *fall_on_first("unbounded", {"directions": [{"3": "1"}, {}]}),
                score(plane("convex", rays=[HIGH]), Y),
            ),
            "a score falls",
        ),
        "an understated fall in a polytope": (
            lambda: check_falls(
                *fall_on_first("0", {"pair": pair(TOP, TOP), **ranged({})[0]}),
                score(plane("convex"), Y),
            ),
            "the bound is not attained",
        ),
        "a fall on the ball that the score sees": (
            lambda: check_falls([{"sqrt": "4"}], [{"multipliers": {}}], score(ball(1), [1])),
            "a score falls",
        ),
        "an understated fall on the ball": (
            lambda: check_falls(["0", "0"], [{"multipliers": {"0": "1"}}] * 2, score(ball(), HIGH)),
            "the bound is not attained on the ball",
        ),
        "a negative fall on the ball": (
            lambda: check_falls(
                [{"sqrt": "-4"}], [{"multipliers": {"0": "2"}}], score(ball(1), [1])
            ),
            "a square root of a negative number",
        ),
        "monotone between rows": (
            lambda: check_monotone(None, score(table([[0], [1]]), [-1])),
            "a score falls between two rows",
        ),
        "monotone by negative weights": (
            lambda: check_monotone(None, score(ball(), LOW)),
            "a weight is negative",
        ),
        "monotone by a wrong combination": (
            lambda: check_monotone([{"0": "1"}], score(ball(), LOW)),
            "a combination does not give its vector",
        ),
        "not monotone, as a metric falls": (
            lambda: check_not_monotone(pair(X, Y), score(ball(), X)),
            "a metric falls in the counterexample",
        ),
        "not monotone, as nothing falls": (
            lambda: check_not_monotone(pair(X, X), score(ball(), X)),
            "no score falls in the counterexample",
        ),
    }
)
def test_improvement_and_monotonicity(case, reason):
    assert objection(*case) == reason


def face(weights):
    return {"tree": [{"weights": text(weights), "top": None, "bottom": None}]}


CORNER_TREE = {
    "tree": [
        {"branch": 0},
        {"ascent": text({0: -1, 1: 1})},
        {"branch": 2},
        {"ascent": text({2: -1, 1: 1})},
        *face([1, 1])["tree"],
    ]
}


def test_a_tree_proves_optimality_on_a_polytope_but_not_on_its_hull():
    check_optimality(CORNER_TREE, score(plane("convex"), X))
    on_the_hull = objection(check_optimality, CORNER_TREE, score(plane("hull"), X))
    assert on_the_hull == "this evidence is for a convex domain"


@each(
    {
        "a dominated best row": (
            lambda: check_optimality(None, score(table([X, HIGH]), X)),
            "a best row is dominated",
        ),
        "a zero score on the ball": (
            lambda: check_optimality(None, score(ball(), [0, 0])),
            "A is zero or not ≥ 0",
        ),
        "a negative weight on the ball": (
            lambda: check_optimality(None, score(ball(), [1, -1])),
            "A is zero or not ≥ 0",
        ),
        "a score that is not monotone": (
            lambda: check_optimality(
                {"monotone": None, "strict": {"0": "1"}}, score(plane("hull"), HIGH, LOW)
            ),
            "a weight is negative",
        ),
        "a score that is not strict": (
            lambda: check_optimality(
                {"monotone": None, "strict": {"0": "1"}}, score(plane("hull"), X)
            ),
            "a combination does not give its vector",
        ),
        "a flat ascent": (
            lambda: check_optimality({"tree": [{"ascent": {}}]}, score(plane("convex"), LOW)),
            "the score does not rise along an ascent",
        ),
        "the whole set as empty": (
            lambda: check_optimality({"tree": [{"empty": None}]}, score(plane("convex"), LOW)),
            "the face is not empty",
        ),
        "a face by zero weights": (
            lambda: check_optimality(face([0, 0]), score(plane("convex"), LOW)),
            "a weight is not positive",
        ),
        "a dominated face": (
            lambda: check_optimality(face([1, 1]), score(plane("convex"), LOW)),
            "a face is not shown to be Pareto-optimal",
        ),
        "a failure without dominance": (
            lambda: check_not_optimal(
                {"pair": pair(X, X), "best": None}, score(plane("hull"), HIGH)
            ),
            "the second point does not dominate the first",
        ),
        "a failure that the score sees": (
            lambda: check_not_optimal(
                {"pair": pair(X, HIGH), "best": None}, score(plane("hull"), HIGH)
            ),
            "the first point is not best by the score",
        ),
        "a failure at a row that a third beats": (
            lambda: check_not_optimal(
                {"pair": pair(0, 1), "best": None}, score(table([[0, 0], Y, [1, 2]]), X)
            ),
            "the first point is not best by the score",
        ),
        "a failure away from the maximum": (
            lambda: check_not_optimal(best(ORIGIN, TOP, [1]), score(plane("convex"), X)),
            "the first point does not maximise the weighted scores",
        ),
        "a failure by a zero weight": (
            lambda: check_not_optimal(best(ORIGIN, TOP, [0]), score(plane("convex"), X)),
            "a weight is not positive",
        ),
        "a rival outside the ball": (
            lambda: check_not_optimal(best(X, HIGH, [1]), score(ball(), X)),
            "the second point is outside the ball",
        ),
        "no rise between rows": (
            lambda: check_vacuity(["no_rise"], {"no_rise": None}, score(table([[0], [1]]), [1])),
            "one row dominates another",
        ),
        "no rise on the ball": (
            lambda: check_vacuity(["no_rise"], {"no_rise": {}}, score(ball(), X)),
            "a combination does not give its vector",
        ),
        "no best point in a polytope": (
            lambda: check_vacuity(["no_best"], {"no_best": {}}, score(plane("convex"), X)),
            "the score does not rise without end",
        ),
        "a reason twice": (
            lambda: check_vacuity(["no_rise"] * 2, {"no_rise": {}}, score(ball())),
            "a reason is repeated",
        ),
    }
)
def test_optimality_and_vacuity(case, reason):
    assert objection(*case) == reason


def two_clauses(first, second):
    return {"witnesses": [first, second], "tree": [packing(0, 1)]}


def refuted(*pairs):
    return [[{"pair": pair(*each), "best": None} for each in pairs]]


def width(inverse):
    pairs = [pair(ORIGIN, RIGHT), pair(ORIGIN, TOP)]
    return {"pairs": pairs, "columns": [0, 1], "inverse": text(inverse)}


RISING = two_clauses(pair([0, 0], X), pair([0, 0], Y))
FALLING = two_clauses(pair(X, Y), pair(Y, X))
REFUTED = refuted(([0, 0], Y), ([0, 0], X))
TWO = {
    "cone": ("convex", "improvement", None),
    "incomparable": ("hull", "improvement", pair(X, Y)),
    "width": ("convex", "improvement", width([X, Y])),
    "falling": ("hull", "improvement", FALLING),
    "rising": ("hull", "optimality", RISING),
    "refutations": ("hull", "optimality", REFUTED),
}


def prove_two(by, domain=None, objective=None, restriction=None, tolerance=None, proof=None):
    """That two scores are needed in the plane: validly, unless an argument is given."""
    kind, needed, valid = TWO[by]
    frame = pointed_frame([0, 1], HIGH, [LOW, [0, -1]], [], unit_span([0, 1]))
    domain = domain() if domain else plane(kind)
    goal = Goal(
        domain,
        objective or needed,
        restriction or ("linear" if by == "cone" else "selection"),
        tolerance,
        lambda: check_frame(frame, QUADRANT[:2], 2),
        ScoreConstraints(domain),
    )
    check_lower_bound({"by": by, "proof": valid if proof is None else proof}, goal, 2)


@pytest.mark.parametrize("by", TWO)
def test_a_lower_bound_holds_for_its_own_objective_alone(by):
    prove_two(by)
    other = "optimality" if TWO[by][1] == "improvement" else "improvement"
    assert objection(lambda: prove_two(by, objective=other)) == f"this argument needs {TWO[by][1]}"


@each(
    {
        "cone ranks on rows": (
            "cone",
            {"domain": lambda: plane("finite")},
            "the cone ranks do not bound this design",
        ),
        "cone ranks under a tolerance": (
            "cone",
            {"tolerance": [9, 9]},
            "the cone ranks do not bound this design",
        ),
        "a pair that only rises": (
            "incomparable",
            {"proof": pair([0, 0], X)},
            "the two points are comparable",
        ),
        "a pair that only falls": (
            "incomparable",
            {"proof": pair(X, [0, 0])},
            "the two points are comparable",
        ),
        "width on rows": (
            "width",
            {
                "domain": lambda: plane("finite"),
                "proof": width([X, Y]) | {"pairs": [pair(0, 1), pair(0, 2)]},
            },
            "the width argument needs a convex domain",
        ),
        "width by a wrong inverse": (
            "width",
            {"tolerance": [9, 9], "proof": width([[0, 0]] * 2)},
            "the inverse is wrong",
        ),
        "width within the tolerance": (
            "width",
            {"tolerance": [1, 0]},
            "the moves are too short for the tolerance",
        ),
        "falling, for weights": (
            "falling",
            {"restriction": "linear"},
            "this argument needs a selection",
        ),
        "falling, without witnesses": (
            "falling",
            {"proof": {"witnesses": [], "tree": []}},
            "the proof tree leaves a case open",
        ),
        "rising, for weights": (
            "rising",
            {"restriction": "monotone"},
            "this argument needs a selection",
        ),
        "rising, on the ball": ("rising", {"domain": ball}, "this argument needs the hull domain"),
        "rising, without dominance": (
            "rising",
            {"proof": FALLING},
            "the second point does not dominate the first",
        ),
        "rising, without witnesses": (
            "rising",
            {"proof": {"witnesses": [], "tree": []}},
            "the proof tree leaves a case open",
        ),
        "refutations, for weights": (
            "refutations",
            {"restriction": "linear"},
            "this argument needs a selection",
        ),
        "one selection refuted twice": (
            "refutations",
            {"proof": refuted(*[([0, 0], Y)] * 2)},
            "the first point is not best by the score",
        ),
        "refutations of nothing": (
            "refutations",
            {"domain": lambda: table([X]), "proof": [[]]},
            "refutations do not give this bound",
        ),
    }
)
def test_lower_bounds(case, reason):
    assert objection(lambda: prove_two(case[0], **case[1])) == reason


def test_no_refutations_prove_no_bound():
    domain = table([X, Y])
    goal = Goal(domain, "optimality", "selection", None, None, ScoreConstraints(domain))
    proof = {"by": "refutations", "proof": []}
    assert objection(check_lower_bound, proof, goal, 1) == "refutations do not give this bound"


CLAIM, PROOF = "claims/designs/0", "evidence/designs/0"
LONGER = text([{0: 1}, {1: 1}, {0: 1}])
AXES = text([X, Y, X])


@each(
    {
        "a surplus generating vector": (
            "pointed",
            {"claims/generating": AXES, "evidence/generating_inside": LONGER},
            "fewer vectors would do",
        ),
        "a surplus enclosing vector": ("pointed", {"claims/cone": AXES}, "fewer vectors would do"),
        "no design": (
            "ball design",
            {"claims/designs": [], "evidence/designs": []},
            "there is no design",
        ),
        "an idle frame": (
            "ball design",
            {"evidence/frame": CORPUS["hull linear"]["evidence"]["frame"]},
            "the frame is never used",
        ),
        "no score, below the bound of 1": (
            "finite within",
            {
                f"{CLAIM}/weights": [],
                f"{CLAIM}/tolerance": ["9", "9"],
                f"{CLAIM}/max_drop": ["5", "5"],
                f"{PROOF}/improvement": [{"pair": pair(2, 0)}, {"pair": pair(2, 1)}],
            },
            "the score has no row",
        ),
        "a tolerance for both objectives": (
            "finite within",
            {f"{CLAIM}/objective": "both"},
            "a tolerance applies to improvement alone",
        ),
        "published scores on a hull": (
            "audit published",
            {
                "problem/metrics/domain": "hull",
                "evidence/hull": {"span": unit_span([1, 2])},
                "claims/monotone": {"verdict": "holds", "counterexample": None},
                "evidence/monotone": None,
                **without("improvement", "optimality", "repair", "design"),
            },
            "published scores need a finite domain",
        ),
        "a comparison of another kind": (
            "audit finite holds",
            {"claims/design/restriction": "linear"},
            "the design is not the one to compare with",
        ),
        "a rival that does not dominate": (
            "audit published",
            {"claims/optimality/counts/dominated": [pair(1, 0)]},
            "a listed row is not dominated by its rival",
        ),
        "a separator of the whole cone": (
            "inside",
            {"claims/outside": [0], "evidence/proofs": text([LOW])},
            "the separator cuts the cone",
        ),
        "no published score": (
            "audit published",
            {"problem/score": {"columns": [], "values": [[]] * 4}},
            "a table is empty",
        ),
        "evidence for an undecided verdict": (
            "audit hull holds",
            {"claims/optimality/verdict": "undecided"},
            "expected null",
        ),
        "an example for an undecided verdict": (
            "audit hull",
            {"claims/optimality/verdict": "undecided", "evidence/optimality": None},
            "expected null",
        ),
        "holds, in spite of the falls": (
            "audit square",
            {
                "claims/improvement/verdict": "holds",
                "claims/improvement/counterexample": None,
                "evidence/improvement/pair": None,
            },
            "a metric falls too far",
        ),
        "a copy of a metric as not linear": (
            "audit published copy",
            {
                "claims/restrictions": {"selection": True, "monotone": False, "linear": False},
                "evidence/restrictions": span([1, 2], [2, 1], [X, Y], [X]),
            },
            "a metric is written by a score",
        ),
        "a producer that is no text": ("inside", {"about/producer": 1}, "expected strings"),
        "a negative number of dropped rows": ("inside", {"about/dropped": -1}, "expected a count"),
        "a digest that is no text": (
            "audit published",
            {"about/input/sha256": None},
            "expected strings",
        ),
        "options that are no object": (
            "audit published",
            {"about/input/options": []},
            "expected an object of options",
        ),
        "a nested option": (
            "audit published",
            {"about/input/options/id": [[]]},
            "expected strings",
        ),
    }
)
def test_whole_certificates(case, reason):
    assert objection(verify, forged(*case)) == reason


def test_other_spellings_of_a_number_have_its_value():
    assert read.rationals(["-0", "007", "-2/4", "0/5"]) == [0, 7, -0.5, 0]
    assert objection(read.weights, {"0": "-0"}, 1) == "a weight is not positive"
    assert objection(read.sparse, {"0": "0/5"}, 1) == "a sparse vector lists a zero"
