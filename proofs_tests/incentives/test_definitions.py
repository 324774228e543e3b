"""Every count and value, against changing one cell and computing the row again."""

import re
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from functools import cache
from random import Random

import pytest

import exactcone
from proofs_tests.formulas.truth import LEAVES, TooLarge, draw, is_value, number, text
from proofs_tests.incentives import truth
from proofs_tests.incentives.truth import CLOSE

SEEDS, BATCHES = range(400), 20


@cache
def case(seed):
    """A random rating with its result, or None if no row has a score."""
    rng = Random(seed)
    rows, groups = truth.random_table(rng)
    tree = "mean", [draw(rng, LEAVES, rng.randint(1, 3))], ["1"]
    rating = truth.Rating(tree, rows, groups)
    try:
        scores = [x for i in range(len(rows)) if is_value(x := rating.score(i))]
    except TooLarge:
        return None
    cuts = {Fraction(round(float(x) * 8), 8) for x in scores[:2]} if seed % 2 else ()
    lower = [name for name in ("s", *LEAVES) if rng.random() < 0.3]
    options = {"score_column": "s", "cut": cuts, "lower_is_better": lower, "by": "g", "id": "name"}
    try:
        table = truth.frame(rows, groups)
        return rating, exactcone.incentives(table, formula=f"s = {text(tree)}", **options)
    except exactcone.InputError as error:
        if not re.search("in no row|it is open whether", str(error)):
            raise
        return None


def sign(found, name):
    return -1 if name in found.lower_is_better else 1


def compare(rating, found):
    """Assert that what is called sure is true, and that nothing is missed where no tie is met.

    Return how many answers could be compared in full.
    """
    better, compared = sign(found, "s"), 0

    def level(i, **changes):
        return truth.level(rating.score(i, **changes), found.cuts, better)

    for metric in found.metrics:
        values = [row[metric] for row in rating.rows if row[metric] is not None]
        step, way = found.steps[metric], sign(found, metric)
        is_tested = any(row.values[metric] is None for row in found.rows)
        is_proven = found.directions[metric] in ("higher", "lower", "neither")
        assert found.deviations[metric] == truth.deviation(values, step)
        assert (found.withholding[metric] is not None) == is_tested
        counts, gains, all_exact = Counter(), [], True
        for row in (each for each in found.rows if each.values[metric] is not None):
            i, own, rating.met_tie = row.row, row.values[metric], False
            assert own == rating.rows[i][metric]
            score, start = rating.score(i), level(i)
            up, down = (truth.ladder(own, w, step, values) for w in (way, -way))
            levels = {x: level(i, **{metric: x}) for x in (own, *up, *down, None)}
            rises = {x for x, new in levels.items() if new is not None and new > start + CLOSE}
            keeps = {x for x, new in levels.items() if new is not None and new > start - CLOSE}
            far = min(max(own + way * found.deviations[metric], min(values)), max(values))
            improved, without = (rating.score(i, **{metric: x}) for x in (far, None))
            is_exact = truth.is_rational(rating.tree) and not rating.met_tie
            all_exact &= is_exact

            needs, falls_to = row.needs[metric], row.may_fall_to[metric]
            assert needs is None or needs in rises
            assert falls_to in keeps
            assert falls_to in (own, *down)
            assert metric not in row.gains_without or None in rises
            if (gain := row.gains[metric]) is not None:
                assert number(gain) <= better * (improved - score) + CLOSE
            if is_tested and None in rises:
                assert metric in row.gains_without or found.withholding_open[metric]
            if not is_exact:
                continue
            compared += 1
            assert abs(number(row.score) - score) < CLOSE
            assert not found.cuts or row.level == better * start
            if is_value(improved):
                gains.append(better * (improved - score))
                assert abs(number(gain) - gains[-1]) < CLOSE
            if is_tested and is_value(without):
                assert abs(number(row.without[metric]) - without) < CLOSE
            else:
                assert row.without[metric] is None
            counts.update(
                lifted=far in rises, free=bool(down) and down[0] in keeps, gap=None in rises
            )
            if is_proven and None not in (levels[x] for x in (*up, *down)):
                assert needs == next((x for x in (*up, *down) if x in rises), None)
                assert falls_to == [x for x in (own, *down) if x in keeps][-1]
        if all_exact:
            assert (found.lifted[metric], found.free_falls[metric]) == (
                counts["lifted"],
                counts["free"],
            )
            assert found.withholding[metric] == (counts["gap"] if is_tested else None)
            assert not gains or abs(number(found.gains[metric]) - truth.middle(gains)) < CLOSE
    assert found.withholders == sum(bool(row.gains_without) for row in found.rows)
    return compared


def sample_directions(rating, found, rng):
    """Any values within the ranges, and any gaps in the other metrics."""
    ladders = {}
    for name in found.metrics:
        values = [row[name] for row in rating.rows if row[name] is not None]
        ladders[name] = [min(values), *truth.ladder(min(values), 1, found.steps[name], values)]
    allowed = {"higher": {0, 1}, "lower": {0, -1}, "neither": {0}}
    for metric, direction in found.directions.items():
        for _ in range(40 if direction in allowed else 0):
            row = {x: None if rng.random() < 0.25 else rng.choice(ladders[x]) for x in ladders}
            i, ends = rng.choice(found.rows).row, sorted(rng.choices(ladders[metric], k=2))
            low, high = (rating.score(i, **row | {metric: x}) for x in ends)
            if is_value(low) and is_value(high):
                change = sign(found, "s") * (high - low)
                assert (change > CLOSE) - (change < -CLOSE) in allowed[direction]
    for each in found.reversals:
        before = rating.score(each.row, **each.values)
        after = rating.score(each.row, **each.values | {each.metric: each.to})
        assert sign(found, each.metric) * (each.to - each.values[each.metric]) < 0
        assert sign(found, "s") * (after - before) > CLOSE


@pytest.mark.parametrize("seed", range(BATCHES))
def test_a_random_rating_agrees_with_the_definitions(seed):
    """A case without any score, or with a value too large for the truth, is passed over."""
    for each in range(seed, len(SEEDS), BATCHES):
        with suppress(TooLarge):
            if found := case(each):
                compare(*found)
                sample_directions(*found, Random(each))


@pytest.mark.slow
def test_the_random_ratings_reach_every_answer():
    cases = list(filter(None, map(case, SEEDS)))
    directions = Counter(x for _, found in cases for x in found.directions.values())
    assert min(directions[x] for x in ("higher", "lower", "neither", "mixed")) >= 5
    assert directions["undecided"] < directions.total() / 8
    assert {found.verdict for _, found in cases} == {"holds", "fails", "undecided"}
    assert sum(found.certificate["evidence"]["combinations"] for _, found in cases) >= 5
    assert sum(compare(*each) for each in cases if truth.is_rational(each[0].tree)) > 300


@pytest.mark.parametrize("function", ["rank", "denserank", "percentile", "minmax", "zscore"])
def test_a_whole_column_stays_as_it_is(function):
    """No step of a meets the value of another row, and one row has none."""
    pairs = [(1, "0.1"), (4, "0.3"), (6, "0.2"), (9, "0.4"), (5, None)]
    rows = [{"a": Fraction(a), "b": b and Fraction(b)} for a, b in pairs]
    rating = truth.Rating((function, [("+", ["a", "b"], None)], None), rows, "xxxxx")
    found = exactcone.incentives(
        truth.frame(rows, [*"xxxxx"]), formula=f"s = {function}(a + b)", score_column="s"
    )
    for row in found.rows:
        far = min(row.values["a"] + found.deviations["a"], 9)
        gain = rating.score(row.row, a=far) - rating.score(row.row)
        assert abs(number(row.gains["a"]) - gain) < 1e-10
    assert (found.judged, found.left_out_reasons) == (4, {"no_score": 1})
