"""Designs within groups and along moves, against a search over all subsets."""

from itertools import permutations

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactcone import InputError, check, design, design_all, tradeoff
from proofs_tests import definitions as by
from proofs_tests.strategies import matrices

small = matrices(rows=(2, 8), columns=(1, 4), elements=st.integers(0, 3))
methods = st.sampled_from(["auto", "exact"])


@st.composite
def paired(draw, ways=("by", "period", "both")):
    """Rows, the frame and the options that give them, and the ordered pairs that count."""
    rows, way = draw(small), draw(st.sampled_from(ways))
    frame = pd.DataFrame(rows).add_prefix("m")
    options, counted = {}, list(permutations(range(len(rows)), 2))
    if way != "period":
        frame["g"] = groups = [draw(st.sampled_from("ab")) for _ in rows]
        options["by"] = "g"
        counted = [(i, t) for i, t in counted if groups[i] == groups[t]]
    if way != "by":
        span = draw(st.integers(2, 3))
        frame["name"] = [f"e{i // span}" for i in range(len(rows))]
        frame["year"] = [2000 + i % span for i in range(len(rows))]
        options |= {"period": "year", "id": "name"}
        counted = [(i, t) for i, t in counted if t == i + 1 and t % span]
    return rows, frame, options, counted


def worst_falls(rows, weights, counted):
    scores = [by.apply(weights, row) for row in rows]
    level = [(i, t) for i, t in counted if by.at_least(scores[t], scores[i])]
    return [max([0, *(rows[i][j] - rows[t][j] for i, t in level)]) for j in range(len(rows[0]))]


def is_optimal(rows, weights, counted):
    def beaten(values):
        return {i for i, t in counted if by.dominates(values[t], values[i])}

    return beaten(rows) <= beaten([by.apply(weights, row) for row in rows])


def keeps(found, rows, weights, counted, tolerance):
    improves = max(worst_falls(rows, weights, counted)) <= tolerance
    return (improves or found.objective == "optimality") and (
        found.objective == "improvement" or is_optimal(rows, weights, counted)
    )


def one_score_will_do(rows, counted, tolerance, restriction):
    """Whether some weights make every harmful move fall, by a linear program of cddlib's."""
    d = len(rows[0])
    changes = [[b - a for a, b in zip(rows[i], rows[t], strict=True)] for i, t in counted]
    limits = [[0, *(-x for x in c), -1] for c in changes if min(c) < -tolerance]
    limits += [[0, *row, 0] for row in by.identity(d) if restriction == "monotone"]
    limits += [[0, *c, 0] for c in changes if min(c) >= 0 and restriction == "monotone on the rows"]
    return by.maximum([0] * d + [1], [*limits, [1, *[0] * d, -1]]) > 0


@given(paired(), st.sampled_from([None, 0, 1]), methods)
def test_every_design_keeps_its_promise_and_its_bound(case, tolerance, method):
    rows, frame, options, counted = case
    designs = design_all(frame, tolerance=tolerance, method=method, **options)
    moves, units = "period" in options, by.identity(len(rows[0]))
    assert len(designs) == (3 if moves or tolerance is not None else 9)
    for found in designs:
        assert found.domain == ("moves" if moves else "finite")
        assert keeps(found, rows, found.weights, counted, tolerance or 0)
        least = by.fewest(
            len(units),
            lambda s, found=found: keeps(
                found, rows, [units[j] for j in s], counted, tolerance or 0
            ),
            min(found.dimension, 1),
        )
        assert found.lower_bound <= found.k <= least
        if found.restriction == "selection":
            assert found.lower_bound == least
        elif moves and found.dimension:
            case = rows, counted, tolerance or 0
            assert (found.k == 1) == one_score_will_do(*case, found.restriction)
            widest = "monotone on the rows" if found.restriction == "monotone" else "linear"
            assert (found.lower_bound == 1) == one_score_will_do(*case, widest)


@given(paired(), st.sampled_from(["selection", "monotone", "linear"]), methods)
def test_the_curve_gives_the_falls_over_the_pairs_that_count(case, restriction, method):
    rows, frame, options, counted = case
    curve = tradeoff(frame, restriction, method=method, **options)
    assert [d.k for d in curve] == (list(range(1, len(curve) + 1)) if curve[0].dimension else [0])
    for found in curve:
        assert list(found.max_drop.values()) == worst_falls(rows, found.weights, counted)
    assert not any(curve[-1].max_drop.values())


YEARS = pd.DataFrame(
    {"name": list("aabb"), "year": [1, 2, 1, 2], "x": [1, 2, 5, 7], "y": [8, 9, 1, 2]}
)
MOVES = {"id": "name", "period": "year"}


def test_fewer_pairs_take_fewer_scores_and_the_text_says_which_pairs():
    assert design(YEARS[["x", "y"]], domain="finite").k == 2
    for options, pairs in [
        (MOVES, "Every move was"),
        ({"by": "name", "columns": "x,y"}, "Every ordered pair of rows within a group was"),
    ]:
        found = design(YEARS, **options)
        assert found.k == 1 and pairs in " ".join(str(found).split())
        assert check(found, symbolic=True).accepted


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({**MOVES, "objective": "optimality"}, "no meaning on moves"),
        ({**MOVES, "objective": "both", "restriction": "linear"}, "no meaning on moves"),
        ({**MOVES, "domain": "hull"}, "the domain is moves"),
        ({"by": "year", "domain": "convex"}, "the domain is finite"),
        ({"missing": "pairwise"}, "a value for each gap"),
    ],
)
def test_what_has_no_meaning_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        design(YEARS, **options)
