"""No claim about a rating can be changed without the checker's notice."""

from functools import cache

import pytest

import exactcone
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected, Unreadable
from proofs_tests.checker.edits import altered, edited, misshapen, nodes

ROWS = [[1, 9, 5], [4, 5, 4], [7, 2, 4], [9, None, 9], [2, 2, None], [3, 3, 9]]
SCALES = [[1, 3], [2, 1], [3, 2], [2, None]]
RATINGS = {
    "mean": (ROWS, "x3 = round(mean(x1, x2), 0)", {"cut": [4, 6]}),
    "hump": (ROWS, "s = mean(x1 * (10 - x1), x2)", {"lower_is_better": "s"}),
    "ratio": (ROWS, "s = x2 / x1", {}),
    "among": (ROWS, "s = rank(x1, x2) + x3\nx3 = x2 + 0", {}),
    "rule": (SCALES, "s = x1 + fill(if(x2 > x1, 1, 0), 0)", {}),
}
RANKED = ("problem", "index", "formulas", 0, "expression", "arguments", 0)
FIRST = ("claims", "metrics", 0)


@cache
def honest(name):
    rows, formula, options = RATINGS[name]
    score = formula.split()[0]
    return exactcone.incentives(
        rows, formula=formula.splitlines(), score_column=score, **options
    ).certificate


def is_accepted(certificate):
    try:
        return bool(verify(certificate))
    except Rejected:
        return False


@pytest.mark.parametrize("name", RATINGS)
def test_no_part_may_have_another_shape(name):
    certificate = honest(name)
    parts = [(path, x) for path, x in nodes(certificate) if len(path) > 1 and "about" not in path]
    assert not [
        (path, other)
        for path, value in parts
        if "index" not in path and not (isinstance(value, str) and path[0] == "problem")
        for other in misshapen(value)
        if is_accepted(edited(certificate, path, other))
    ]


@pytest.mark.parametrize("name", RATINGS)
def test_no_claim_may_have_another_value(name):
    """But for the examples, of which there are many."""
    certificate = honest(name)
    assert not [
        (path, other)
        for path, value in nodes(certificate["claims"], ("claims",))
        if not {"higher", "lower"}.intersection(path)
        for other in [*altered(value), *[None] * isinstance(value, str), *["1"] * (value is None)]
        if other != value and is_accepted(edited(certificate, path, other))
    ]


@pytest.mark.parametrize(
    ("name", "path", "value", "reason"),
    [
        ("hump", (*FIRST, "direction"), "higher", "the direction is another"),
        ("hump", (*FIRST, "lower"), None, "the direction is another"),
        ("hump", (*FIRST, "higher", "row"), 6, "in no judged row"),
        ("hump", (*FIRST, "higher", "to"), "1", "does not move in its way"),
        ("hump", (*FIRST, "higher", "values", 0), None, "does not move in its way"),
        ("hump", (*FIRST, "higher", "values", 1), "10", "out of range"),
        ("hump", (*FIRST, "higher", "values", 0), "1", "does not better the score"),
        ("ratio", (*FIRST, "lower", "values", 1), None, "does not better the score"),
        ("hump", (*FIRST, "higher", "to"), "17/2", "not whole"),
        ("mean", ("problem", "index", "places"), 8, "too few decimals"),
        ("among", (*RANKED, "among"), "x3", "among a computed column's rows"),
        ("hump", (*FIRST, "higher", "after"), "-7", "other scores"),
        ("hump", (*FIRST, "needs", 1), "7/2", "not reached in steps"),
        ("hump", (*FIRST, "may_fall_to", 0), "2", "a fall is to a better value"),
        ("hump", (*FIRST, "may_fall_to", 0), None, "no value to fall to"),
        ("hump", (*FIRST, "name"), "x2", "another name"),
        ("rule", ("evidence", "combinations"), False, "the direction is another"),
        ("rule", ("problem", "steps", 0), "1/2", "not whole"),
        ("rule", ("problem", "steps", 0), "0", "a step is not positive"),
        ("rule", ("problem", "score"), "x1", "formula|computed"),
        ("mean", ("problem", "score"), "x1", "not the top"),
        ("mean", ("problem", "index", "formulas", 0, "expression"), {"number": "1"}, "no metric"),
        ("mean", ("problem", "lower_is_better"), ["x9"], "that of no metric"),
        ("mean", ("problem", "cuts"), ["6", "4"], "do not rise"),
        ("mean", ("problem", "scale"), True, "a scale has cuts"),
        ("mean", ("problem", "index", "columns", 2, "values"), [None] * 6, "no row is judged"),
        ("mean", ("version",), 3, "expected one of"),
    ],
)
def test_a_forgery(name, path, value, reason):
    with pytest.raises(Rejected, match=reason):
        verify(edited(honest(name), path, value))


def test_too_many_combinations_are_not_tried():
    wide = edited(honest("rule"), ("problem", "index", "columns", 0, "values", 2), "100000")
    wide = edited(wide, ("claims", "scores", 2), "100000")
    with pytest.raises(Unreadable, match="combinations"):
        verify(wide)
