"""Forgeries of a formula, each of which breaks one condition and meets all the others."""

import pytest

from exactcone.checker.claims.audited import Audited
from exactcone.checker.claims.weighted_sum import check_claim
from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import Rejected, Unreadable
from exactcone.checker.scores.domain import Domain, read_table
from exactcone.checker.scores.fits import check_formula
from exactcone.checker.scores.score import Score
from proofs_tests.checker.edits import edited, misshapen, nodes

# The score is a + b, but for 3 too much in row 3 and 1 in row 4. Row 5 lacks b, so its a counts
# twice. The third metric is twice a.
POINTS = [[0, 0, 0], [10, 0, 20], [0, 10, 0], [10, 10, 20], [20, 10, 40], [5, None, 10]]
SCORES = [0, 10, 10, 23, 31, 10]


def fit(weights, allowance, worst, row, misfits, inexact, constant=0):
    return {
        "weights": list(map(str, weights)),
        "constant": str(constant),
        "allowance": str(allowance),
        "worst_miss": str(worst),
        "worst_row": row,
        "count": len(misfits),
        "misfits": misfits,
        "inexact": inexact,
        "fits": not misfits,
    }


SUM = fit([1, 1, 0], "3/4", 3, 3, [3, 4], 2)
HONEST = {
    "claim": {
        "source": "stated",
        "half_units": ["1/4", "1/4", "1/4", "0"],
        "whole": SUM,
        "parts": [
            {"rows": None, "fit": fit([1, 1, 0], "3/4", 0, 0, [], 0)},
            {"rows": [3, 4], "fit": fit(["4/5", 0, 0], "9/20", 0, 3, [], 0, constant=15)},
        ],
        "closest": "3/4",
        "dependent": 2,
    },
    "evidence": {
        "closest": {"0": "1", "1": "-1", "2": "-1", "3": "1"},
        "dependent": ["-2", "0", "1"],
    },
}
NO_PARTS = {"claim/parts": []}
BARE = NO_PARTS | dict.fromkeys(
    f"{side}/{key}" for side in ("claim", "evidence") for key in ("closest", "dependent")
)


def domain_of(points):
    problem = {
        "domain": "finite",
        "metrics": ["a", "b", "c"],
        "lower_is_better": [],
        "set": {"points": [[x if x is None else str(x) for x in p] for p in points], "rays": []},
        "labels": None,
        "groups": None,
        "periods": None,
    }
    return Domain(problem, None, 2, rows_suffice=True, gaps_allowed=True)


def column(scores):
    return read_table([[str(x)] for x in scores], 1, [1], [])


def forged(changes):
    value = HONEST
    for path, new in changes.items():
        value = edited(value, [int(k) if k.isdigit() else k for k in path.split("/")], new)
    return value


def checked(value, points=POINTS, scores=SCORES):
    return " ".join(
        check_formula(value["claim"], value["evidence"], domain_of(points), column(scores))
    )


def test_the_statement_names_the_givens_the_misfits_and_the_bound():
    words = checked(HONEST)
    assert "score by up to 1/4, and the metrics by up to 1/4 for 'a', 1/4 for 'b', 0 for" in words
    assert "stated formula 1 'a' + 1 'b': the worst miss is 3" in words
    assert "leaves 2 unexplained, the worst being row 4, row 5." in words
    assert "Part 2 of the table, against 4/5 'a' + 15:" in words
    assert "by at least 3/4." in words and "'c' is a constant plus a weighted sum" in words


FORGERIES = {
    "a negative half unit": ({"claim/half_units/3": "-1"}, "a half unit is negative"),
    "a stated constant": (
        NO_PARTS | {"claim/whole": fit([1, 1, 0], "3/4", "11/4", 3, [3], 2, constant="1/4")},
        "stated weights have no constant",
    ),
    "a wider allowance": (
        {"claim/whole/allowance": "3"},
        "the allowance is not what rounding explains",
    ),
    "a smaller worst miss": ({"claim/whole/worst_miss": "1"}, "the worst miss is another"),
    "another worst row": ({"claim/whole/worst_row": 4}, "the worst miss is another"),
    "a worst row of another part": (
        {"claim/parts/1/fit/worst_row": 0},
        "the worst miss is another",
    ),
    "a misfit hidden": (
        {"claim/whole/count": 1, "claim/whole/misfits": [3]},
        "another number of rows miss the formula",
    ),
    "an innocent row": ({"claim/whole/misfits": [3, 0]}, "other rows miss by most"),
    "the milder misfit alone": ({"claim/whole/misfits": [4]}, "other rows miss by most"),
    "misfits out of order": ({"claim/whole/misfits": [4, 3]}, "other rows miss by most"),
    "fewer inexact rows": ({"claim/whole/inexact": 1}, "other rows are inexact"),
    "fits despite misfits": ({"claim/whole/fits": True}, "the verdict on the formula is another"),
    "a fit denied": ({"claim/parts/0/fit/fits": False}, "the verdict on the formula is another"),
    "rows for the first part": ({"claim/parts/0/rows": [0, 1, 2, 5]}, "expected null"),
    "an empty part": (
        {"claim/parts": [*HONEST["claim"]["parts"], {"rows": [], "fit": SUM}]},
        "the parts do not divide the rows",
    ),
    "a row in two parts": (
        {
            "claim/parts": [
                *HONEST["claim"]["parts"],
                {"rows": [3], "fit": fit([0, 0, 0], "1/4", 0, 3, [], 0, constant=23)},
            ]
        },
        "the parts do not divide the rows",
    ),
    "two parts with one formula": ({"claim/parts/1/fit": SUM}, "two parts follow one formula"),
    "parts although all fits": (
        {
            "claim/half_units/0": "3",
            "claim/whole": fit([1, 1, 0], "7/2", 3, 3, [], 0),
            "claim/parts": [{"rows": None, "fit": fit([1, 1, 0], "7/2", 3, 3, [], 0)}],
        },
        "a table without misfits has no parts",
    ),
    "a witness without a bound": ({"claim/closest": None}, "expected null"),
    "a larger bound": ({"claim/closest": "4/5"}, "the witness does not give the bound"),
    "a bound of nothing": ({"claim/closest": "0"}, "the witness does not give the bound"),
    "an empty witness": ({"evidence/closest": {}}, "the witness does not give the bound"),
    "a witness that leaves the constant": (
        {"evidence/closest": {"1": "-1", "2": "-1", "3": "1"}},
        "the witness does not cancel every formula",
    ),
    "a witness that leaves a metric": (
        {"evidence/closest": {"0": "-1", "3": "1"}},
        "the witness does not cancel every formula",
    ),
    "a relation without a metric": ({"claim/dependent": None}, "expected null"),
    "a relation about another metric": (
        {"claim/dependent": 1},
        "the relation is not about that metric",
    ),
    "a relation that does not hold": (
        {"evidence/dependent/0": "-7/4"},
        "the relation does not hold",
    ),
}


@pytest.mark.parametrize(("changes", "reason"), FORGERIES.values(), ids=FORGERIES)
def test_forgeries(changes, reason):
    with pytest.raises(Rejected, match=reason):
        checked(forged(changes))


def test_no_shape_is_trusted():
    for path, value in nodes(HONEST):
        for new in misshapen(value) if path else ():
            with pytest.raises(Rejected, match=r"expected |index|denominator|lists a zero"):
                checked(edited(HONEST, path, new))


def test_a_witness_cannot_take_a_gap_for_zero():
    whole = fit([1, 1, 0], "3/4", 3, 3, [3, 4], 2)
    changes = NO_PARTS | {"claim/whole": whole, "claim/closest": "5/2"}
    value = forged(changes | {"evidence/closest": {"0": "1", "1": "1", "5": "-2"}})
    with pytest.raises(Rejected, match="gap"):
        checked(value)


def test_a_witness_is_short():
    points = [*POINTS[:5], [20, 0, 40]]
    y = {"0": "2", "1": "-3", "2": "-1", "3": "2", "4": "-1", "5": "1"}
    value = forged(NO_PARTS | {"claim/closest": "1/2", "evidence/closest": y})
    with pytest.raises(Rejected, match="too many"):
        checked(value, points, [*SCORES[:5], 20])


def test_a_relation_needs_a_complete_row():
    whole = fit([0, 0, 0], "1/4", 0, 0, [], 0)
    changes = BARE | {"claim/whole": whole, "claim/dependent": 2}
    with pytest.raises(Rejected, match="the relation is not about that metric"):
        checked(forged(changes | {"evidence/dependent": ["0", "0", "1"]}), [[1, None, 1]], [0])


def test_a_rescaled_row_has_a_rescaled_allowance():
    """Row 5 may miss by 1/4 + 2·(1/4), and without b's share of the allowance."""
    halves = {"claim/half_units": ["1/4", "1/4", "1", "0"]}
    for score, misfits in (("43/4", [3]), ("11", [3, 5])):
        value = forged(BARE | halves | {"claim/whole": fit([1, 1, 0], "3/2", 3, 3, misfits, 3)})
        assert f"leaves {len(misfits)} unexplained" in checked(value, scores=[*SCORES[:5], score])


@pytest.mark.parametrize("source", ["stated", "recovered"])
def test_wild_weights_do_not_make_a_fit(source):
    wild = fit([2000, 0, -1000], "2001/4", 31, 4, [], 5)
    changes = BARE | {"claim/whole": wild, "claim/source": source}
    with pytest.raises(Rejected, match="verdict"):
        checked(forged(changes))
    assert "too large to call that a fit" in checked(forged(changes | {"claim/whole/fits": False}))


def test_a_constant_between_two_levels_is_no_fit_unless_the_allowance_was_set():
    middle = fit([0, 0, 0], "1/2", "1/2", 0, [], 0, constant="9/2")
    changes, scores = BARE | {"claim/whole": middle, "claim/source": "recovered"}, [4, 5] * 3
    assert checked(forged(changes | {"claim/half_units": ["1/2", "0", "0", "0"]}), scores=scores)
    with pytest.raises(Rejected, match="verdict"):
        checked(forged(changes | {"claim/half_units/0": "1/2"}), scores=scores)


@pytest.mark.parametrize("columns", [[], ["p", "q"]])
def test_a_formula_is_about_one_published_column(columns):
    score = Score(domain_of(POINTS), [], column(SCORES))
    with pytest.raises(Rejected, match="about one published score"):
        check_claim(HONEST["claim"], HONEST["evidence"], Audited(score, columns, None, None, {}))


@pytest.mark.parametrize("path", ["claim/whole/constant", "evidence/dependent/1"])
def test_long_numbers_are_not_multiplied_into_every_row(monkeypatch, path):
    monkeypatch.setattr(read, "MAX_MATRIX_BITS", 3000)
    value = forged({"claim/source": "recovered", path: str(10**300)})
    with pytest.raises(Unreadable, match="bits in a matrix"):
        checked(value)
