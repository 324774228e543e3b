"""Audits within groups, along moves and with gaps, against the definitions."""

import random
from fractions import Fraction
from itertools import product
from unittest.mock import patch

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactcone
from proofs_tests import definitions as by

ENTITIES, YEARS = "PQRS", (2001, 2002, 2003)


def frame(rows, scores, keys):
    table = {"name": [entity for entity, _ in keys], "year": [year for _, year in keys]}
    for stem, values in (("m", rows), ("s", scores)):
        table |= {f"{stem}{j}": column for j, column in enumerate(zip(*values, strict=True))}
    return pd.DataFrame(table)


def audited(rows, scores, keys, pairing, **options):
    return exactcone.audit(
        frame(rows, scores, keys),
        score_column=[f"s{t}" for t in range(len(scores[0]))],
        columns="m*",
        id="name",
        **({pairing: "year"} if pairing else {}),
        **options,
    )


def counted_pairs(keys, pairing):
    years = sorted({year for _, year in keys})
    return [
        (i, t)
        for (i, (e, y)), (t, (f, z)) in product(enumerate(keys), repeat=2)
        if i != t
        and {
            None: True,
            "by": y == z,
            "period": e == f and years.index(z) == years.index(y) + 1,
        }[pairing]
    ]


@st.composite
def tables(draw, most=9, gaps=0):
    every = st.sampled_from(list(product(ENTITIES, YEARS)))
    keys = draw(st.lists(every, min_size=2, max_size=most, unique=True))
    d, k = draw(st.integers(2, 3)), draw(st.integers(1, 2))
    rows = [[draw(st.integers(0, 2)) for _ in range(d)] for _ in keys]
    scores = [[sum(row) + draw(st.integers(-1, 1)) for _ in range(k)] for row in rows]
    for i in draw(st.lists(st.integers(1, len(keys) - 1), min_size=bool(gaps), max_size=gaps)):
        j = draw(st.integers(0, d - 1))
        if sum(x is not None for x in rows[i]) > 1:
            rows[i][j] = None
    return rows, scores, keys


pairings = st.sampled_from([None, "by", "period"])


def seen_falls(rows, i, t, slack=0):
    both = enumerate(zip(rows[i], rows[t], strict=True))
    return {j for j, (a, b) in both if None not in (a, b) and b < a - slack}


def shared(rows, i, t):
    return sum(None not in both for both in zip(rows[i], rows[t], strict=True))


def compare_counts(found, rows, scores, pairs, slack=0, least=0):
    kept = [(i, t) for i, t in pairs if by.at_least(scores[t], scores[i])]
    falling = [seen_falls(rows, i, t, slack) for i, t in kept]
    metrics, improvement = range(len(rows[0])), found.improvement
    assert (found.compared, improvement.pairs) == (len(pairs), len(kept))
    assert improvement.violations == sum(map(bool, falling))
    assert list(improvement.falls.values()) == [sum(j in each for each in falling) for j in metrics]
    assert list(improvement.worst_falls.values()) == [
        max([0, *(rows[i][j] - rows[t][j] for i, t in kept if j in seen_falls(rows, i, t))])
        for j in metrics
    ]
    inverted = {
        (i, t): max(a - b for a, b in zip(scores[i], scores[t], strict=True))
        for i, t in set(pairs) - set(kept)
        if not seen_falls(rows, i, t) and shared(rows, i, t) >= least
    }
    worst = found.monotonicity.worst
    assert found.monotonicity.inversions == len(inverted)
    assert [each.fall for each in worst] == sorted(inverted.values(), reverse=True)[:10]
    assert all(inverted[each.from_row, each.to_row] == each.fall for each in worst)


def promises(rows, scores, pairs, slack=0):
    """Whether each promise holds, on complete rows."""
    beaten = {i for i, t in pairs if by.dominates(rows[t], rows[i])}
    outscored = {i for i, t in pairs if by.dominates(scores[t], scores[i])}
    kept = {(i, t) for i, t in pairs if by.at_least(scores[t], scores[i])}
    return {
        "improvement": not any(seen_falls(rows, i, t, slack) for i, t in kept),
        "optimality": beaten <= outscored,
        "monotonicity": all(seen_falls(rows, i, t) for i, t in set(pairs) - kept),
    }


@settings(max_examples=150)
@given(tables(), pairings, st.sampled_from([None, 1]))
def test_complete_tables(table, pairing, tolerance):
    rows, scores, keys = table
    found = audited(*table, pairing, tolerance=tolerance)
    pairs, slack = counted_pairs(keys, pairing), tolerance or 0
    compare_counts(found, rows, scores, pairs, slack)
    expected = promises(rows, scores, pairs, slack)
    if pairing == "period":
        assert (found.domain, found.optimality, found.comparable) == ("moves", None, None)
        del expected["optimality"]
    else:
        ordered = {frozenset((i, t)) for i, t in pairs if by.at_least(rows[t], rows[i])}
        assert found.comparable == len(ordered)
    for promise, holds in expected.items():
        assert getattr(found, promise).verdict == ("holds" if holds else "fails")
    if found.repair:

        def mends(chosen):
            longer = [[*s, *(row[j] for j in chosen)] for s, row in zip(scores, rows, strict=True)]
            return promises(rows, longer, pairs, slack)["improvement"]

        assert found.repair.k == found.repair.lower_bound == by.fewest(len(rows[0]), mends)
    assert str(found) and exactcone.check(found, symbolic=len(rows) < 4).accepted


def fillings(rows):
    """Every way to fill the gaps that the order of the values can tell apart."""
    places = [(i, j) for i, row in enumerate(rows) for j, x in enumerate(row) if x is None]
    for values in product(
        [Fraction(x, 2) for x in (-8, -4, 0, 1, 2, 3, 4, 8, 12)], repeat=len(places)
    ):
        given = dict(zip(places, values, strict=True))
        yield [[given.get((i, j), x) for j, x in enumerate(row)] for i, row in enumerate(rows)]


@settings(max_examples=150)
@given(tables(most=5, gaps=2), pairings, st.sampled_from([None, 1]), st.integers(1, 2))
def test_a_verdict_is_true_however_the_gaps_are_filled(table, pairing, tolerance, least):
    rows, scores, keys = table
    found = audited(*table, pairing, tolerance=tolerance, missing="pairwise", min_shared=least)
    pairs = counted_pairs(keys, pairing)
    compare_counts(found, rows, scores, pairs, tolerance or 0, least)
    outcomes = [promises(filled, scores, pairs, tolerance or 0) for filled in fillings(rows)]
    for promise in outcomes[0]:
        if judged := getattr(found, promise):
            possible = {"holds" if each[promise] else "fails" for each in outcomes}
            assert judged.verdict == "undecided" or possible == {judged.verdict}
    assert (found.repair, found.design, found.comparable, found.vacuous) == (None, None, None, ())
    assert exactcone.report(found, "md") and exactcone.check(found, symbolic=True).accepted


@pytest.mark.parametrize(
    ("rows", "scores", "verdicts"),
    [
        ([[1, 1], [0, None]], [[2], [1]], ("undecided", "holds", "holds")),
        ([[1, 1], [0, None]], [[1], [2]], ("fails", "undecided", "undecided")),
        ([[1, 1], [2, 2], [0, None]], [[3], [2], [1]], ("fails", "fails", "fails")),
        (
            [[1, 1], [2, 2], [0, None]],
            [[1, 1], [2, 2], [0, 9]],
            ("holds", "undecided", "undecided"),
        ),
    ],
)
def test_gaps_leave_open_only_what_they_must(rows, scores, verdicts):
    keys = list(product(ENTITIES, YEARS[:1]))[: len(rows)]
    found = audited(rows, scores, keys, None, missing="pairwise")
    assert (
        found.improvement.verdict,
        found.optimality.verdict,
        found.monotonicity.verdict,
    ) == verdicts


def test_weights_are_rescaled_over_the_metrics_that_a_row_has():
    table = pd.DataFrame(
        {"a": [10, None, 4, None], "b": [0, 8, 4, None], "c": [1, 1, 1, 1]}, index=list(ENTITIES)
    )
    found = exactcone.audit(table, {"a": 3, "b": -1}, missing="pairwise", lower_is_better="b")
    assert (found.input.rows, found.input.dropped) == (3, 1)
    assert found.improvement.pairs == 3 and found.improvement.violations == 0
    found = exactcone.audit(table, {"a": 3, "b": 1}, missing="pairwise")
    example = found.improvement.counterexample
    assert (found.improvement.violations, example.from_scores, example.to_scores) == (
        1,
        (16,),
        (30,),
    )
    with pytest.raises(exactcone.InputError, match="nonzero weight"):
        exactcone.audit(table, [0, 0, 0], missing="pairwise")


@pytest.mark.parametrize("pairing", [None, "by", "period"])
@pytest.mark.parametrize(("d", "k", "gaps"), [(3, 1, 0), (3, 2, 0), (4, 1, 0.2), (17, 1, 0)])
def test_tables_of_several_blocks(pairing, d, k, gaps):
    rng = random.Random(d + k)
    keys = list(product([f"e{i}" for i in range(45)], YEARS))
    levels = [rng.randint(0, 12 if d < 10 else 3) for _ in keys]
    rows = [
        [None if j and rng.random() < gaps else level + rng.randint(0, 5) for j in range(d)]
        for level in levels
    ]
    scores = [[level + rng.randint(0, 9) for _ in range(k)] for level in levels]
    options = {"missing": "pairwise"} if gaps else {}
    with (
        patch("exactcone.scores.domains.ranked.BLOCK", 64 if d < 10 else 16),
        patch("exactcone.scores.claims.inversions._BATCH", 2),
    ):
        found = audited(rows, scores, keys, pairing, repair=d > 10 and not pairing, **options)
    compare_counts(found, rows, scores, counted_pairs(keys, pairing), least=2 if gaps else 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"period": "year", "objective": "optimality"}, "no meaning on moves"),
        ({"period": "year", "domain": "finite"}, "with period= the domain is moves"),
        ({"by": "year", "domain": "hull"}, "with by= the domain is finite"),
        ({"domain": "moves"}, "needs a table and period="),
        ({"min_shared": 1}, 'only with missing="pairwise"'),
        ({"min_shared": 3, "missing": "pairwise"}, "from 1 to 2"),
        ({"rounding": 1}, "one published score"),
        ({"objective": "formula"}, "one published score"),
    ],
)
def test_options_that_do_not_go_together(options, message):
    table = frame([[1, 2], [2, 1]], [[1], [2]], [("P", 2001), ("P", 2002)])
    with pytest.raises(exactcone.InputError, match=message):
        exactcone.audit(table, [1, 1], columns="m*", id="name", **options)


@pytest.mark.parametrize(
    ("scores", "verdict"), [([[1], [2], [3]], "holds"), ([[2], [1], [3]], "fails")]
)
def test_the_verdict_can_rest_on_monotonicity_alone(scores, verdict):
    keys = list(product("PQR", YEARS[:1]))
    found = audited([[1, 1], [2, 2], [9, 0]], scores, keys, None, objective="monotonicity")
    assert (found.verdict, found.improvement.verdict) == (verdict, "fails")
    assert f"Monotonicity {verdict}: " in str(found)
