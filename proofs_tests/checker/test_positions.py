"""Forged certificates of kind ``positions``. Each breaks one condition and meets the others."""

import random
from fractions import Fraction
from functools import cache

import pytest

import exactcone
from exactcone.checker.certificate import FORMAT, verify
from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import Rejected, Unreadable
from exactcone.checker.positions.rivals import Rivals
from exactcone.checker.positions.trees import check_count
from proofs_tests.checker.edits import altered, edited, misshapen, nodes
from proofs_tests.scores.positions.enumeration import by_subsets, by_sweep, position

# Row 0 is behind row 1 if the first weight is the larger, and behind row 2 if the second is.
CROSS = [[0, 0], [1, -1], [-1, 1]]
# Here it is behind one of them, or both.
ABOVE = [[0, 0], [6, -5], [-5, 6]]
BOTH = {"witnesses": [{"1": "1", "2": "1"}], "tree": [{"packing": {"0": "1"}}]}


def handmade(rows, places, best, worst, ahead=(None,), behind=(None,), vary="1/4", stated=(1, 1)):
    """About row 0. The places run from the best bound to the worst."""
    metrics = {
        "domain": "finite",
        "metrics": [f"x{j}" for j in range(len(stated))],
        "lower_is_better": [],
        "set": {"points": [list(map(str, row)) for row in rows], "rays": []},
        "labels": None,
        "groups": None,
        "periods": None,
    }
    keys = ("best_bound", "best", "position", "worst", "worst_bound")
    claim = dict(zip(keys, places, strict=True))
    claim |= {"row": 0, "best_weights": best.split(), "worst_weights": worst.split()}
    return {
        "format": FORMAT,
        "version": 2,
        "kind": "positions",
        "about": {"producer": "a test", "input": None, "ignored": [], "dropped": 0},
        "problem": {"metrics": metrics, "score": {"weights": [[*map(str, stated)]]}, "vary": vary},
        "claims": {"formula": None, "rows": [claim]},
        "evidence": {
            "formula": None,
            "units": ["1"] * len(stated) if vary == "any" else None,
            "rows": [{"best": list(ahead), "worst": list(behind)}],
        },
    }


def changed(certificate, changes):
    for path, value in changes.items():
        keys = [int(key) if key.isdigit() else key for key in path.split("/")]
        certificate = edited(certificate, keys, value)
    return certificate


LOOSE = handmade(CROSS, (1, 1, 1, 2, 3), "1 1", "5/4 1")
ANY = handmade(CROSS, (1, 1, 1, 2, 3), "1/2 1/2", "1 0", vary="any")
HONEST = {
    "loose": LOOSE,
    "any": ANY,
    "a clause for the worst": handmade(CROSS, (1, 1, 1, 2, 2), "1 1", "5/4 1", behind=[BOTH]),
    "a clause for the best": handmade(ABOVE, (2, 2, 3, 3, 3), "5/4 1", "1 1", ahead=[BOTH]),
    "a clause from the origin": handmade(
        ABOVE, (2, 2, 3, 3, 3), "1 0", "1/2 1/2", ahead=[BOTH], vary="any"
    ),
    "halves": handmade(
        [[0, 0], [7, -5], [-5, 7]],
        (2, 2, 3, 3, 3),
        "5/4 3/4",
        "1 1",
        ahead=[0, None, 1, None, None],
    ),
}
ROW, TREES = "claims/rows/0/", "evidence/rows/0/"
PERIODS = {"column": "t", "order": ["1"], "positions": [0, 0, 0], "entities": ["a", "b", "c"]}
ONE = {"witnesses": [{"1": "1"}], "tree": [{"packing": {"0": "1"}}]}

FORGED = {
    "in version 1": (changed(LOOSE, {"version": 1}), "expected one of ranks"),
    "moves": (
        changed(LOOSE, {"problem/metrics/domain": "moves", "problem/metrics/periods": PERIODS}),
        "moves have no positions",
    ),
    "a gap": (changed(LOOSE, {"problem/metrics/set/points/1/1": None}), "expected strings"),
    "two scores": (
        changed(LOOSE, {"problem/score/weights": [["1", "1"], ["1", "2"]]}),
        "positions are by one score",
    ),
    "a formula without a column": (changed(LOOSE, {"claims/formula": {}}), "expected null"),
    "its evidence without one": (changed(LOOSE, {"evidence/formula": {}}), "expected null"),
    "no row": (changed(LOOSE, {"claims/rows": [], "evidence/rows": []}), "no row is claimed"),
    "a row twice": (
        changed(
            LOOSE, {f"{side}/rows": LOOSE[side]["rows"] * 2 for side in ("claims", "evidence")}
        ),
        "a row is claimed twice",
    ),
    "another position": (
        changed(LOOSE, {ROW + "position": 2}),
        "the weights give another position",
    ),
    "a worst that is not attained": (
        changed(LOOSE, {ROW + "worst": 3}),
        "the weights give another position",
    ),
    "a best that is not attained": (
        handmade(ABOVE, (1, 1, 3, 3, 3), "5/4 1", "1 1"),
        "the weights give another position",
    ),
    "best and worst exchanged": (
        handmade(CROSS, (1, 2, 1, 1, 3), "5/4 1", "1 1"),
        "the positions are out of order",
    ),
    "a bound before the first": (changed(LOOSE, {ROW + "best_bound": 0}), "a bound is no position"),
    "a bound past the last": (changed(LOOSE, {ROW + "worst_bound": 4}), "a bound is no position"),
    "a false best bound": (
        handmade(ABOVE, (3, 3, 3, 3, 3), "1 1", "1 1"),
        "too few rivals count on a part of the weights",
    ),
    "a false worst bound": (
        handmade(CROSS, (1, 1, 1, 1, 1), "1 1", "1 1"),
        "too few rivals count on a part of the weights",
    ),
    "a weight too high": (
        changed(LOOSE, {ROW + "worst_weights": ["126/100", "1"]}),
        "a weight varies by too much",
    ),
    "a weight too low": (
        changed(LOOSE, {ROW + "worst_weights": ["1", "74/100"]}),
        "a weight varies by too much",
    ),
    "a zero that varies": (
        handmade(CROSS, (1, 2, 2, 2, 3), "1 1/9", "1 0", stated=(1, 0)),
        "a weight varies by too much",
    ),
    "weights that vanish": (
        handmade(CROSS, (1, 1, 1, 2, 3), "0 0", "1 0", vary="1"),
        "the share by which weights vary is out of range",
    ),
    "zero stated": (
        handmade(CROSS, (1, 1, 1, 2, 3), "1/2 1/2", "1 0", vary="any", stated=(0, 0)),
        "all stated weights are zero",
    ),
    "negative stated": (
        handmade(CROSS, (1, 2, 2, 2, 3), "1 0", "1 0", vary="any", stated=(2, -1)),
        "a stated weight is negative",
    ),
    "negative among any": (
        changed(ANY, {ROW + "worst_weights": ["2", "-1"]}),
        "the weights are not allowed",
    ),
    "any of another sum": (
        changed(ANY, {ROW + "best_weights": ["0", "0"]}),
        "the weights are not allowed",
    ),
    "a zero unit": (changed(ANY, {"evidence/units": ["1", "0"]}), "a unit is not positive"),
    "needless units": (changed(LOOSE, {"evidence/units": ["1", "1"]}), "expected null"),
    "a surplus node": (
        changed(LOOSE, {TREES + "best": [None, None]}),
        "the tree of weights has a surplus node",
    ),
    "a missing half": (
        changed(LOOSE, {TREES + "best": [0, None]}),
        "the tree of weights leaves a part open",
    ),
    "a tie is not ahead": (
        handmade(CROSS, (2, 2, 2, 2, 3), "5/4 1", "5/4 1", ahead=[BOTH], stated=("5/4", 1)),
        "a clause does not follow",
    ),
    "ahead is not behind": (
        handmade(ABOVE, (1, 2, 2, 2, 2), "5/4 1", "5/4 1", behind=[BOTH], stated=("5/4", 1)),
        "a clause does not follow",
    ),
    "an empty clause": (
        handmade(CROSS, (1, 1, 1, 1, 1), "1 1", "1 1", behind=[BOTH | {"witnesses": [{}]}]),
        "a clause needs open rivals only",
    ),
    "a sure rival counted twice": (
        handmade([[0, 0], [1, 1], [6, -5]], (3, 3, 3, 3, 3), "1 1", "1 1", ahead=[ONE]),
        "a clause needs open rivals only",
    ),
    "a rival that is sure on one half": (
        handmade([[0, 0], [-5, 7], [6, -5]], (1, 3, 3, 3, 3), "1 1", "1 1", ahead=[0, ONE, None]),
        "a clause needs open rivals only",
    ),
    "a rival of another group": (
        changed(
            handmade(ABOVE, (2, 2, 2, 2, 2), "1 1", "1 1", ahead=[BOTH]),
            {"problem/metrics/groups": {"column": "g", "values": ["a", "a", "b"]}},
        ),
        "a clause needs open rivals only",
    ),
    "one clause for two places": (
        handmade(ABOVE, (3, 3, 3, 3, 3), "1 1", "1 1", ahead=[BOTH]),
        "a leaf does not reach the bound",
    ),
}


def added(certificate, part, **keys):
    """In version 3, with more keys in one part."""
    return certificate | {"version": 3, part: certificate[part] | keys}


GAP = handmade([[4, 0], [3, 3], [6, 3]], (2, 2, 2, 2, 2), "1 1", "1 1")
HONEST["a gap that is held"] = changed(GAP, {"version": 3, "problem/metrics/set/points/0/1": None})
HONEST["without each metric"] = added(LOOSE, "claims", without=[[2], [2]])
FORGED |= {
    "a gap taken as zero": (
        changed(
            handmade([[4, 0], [3, 3]], (2, 2, 2, 2, 2), "1 1", "1 1"),
            {"version": 3, "problem/metrics/set/points/0/1": None},
        ),
        "the weights give another position",
    ),
    "another position without a metric": (
        added(LOOSE, "claims", without=[[2], [1]]),
        "without a metric, a position differs",
    ),
    "a key of version 3 in version 2": (
        HONEST["without each metric"] | {"version": 2},
        "exactly the keys formula, rows",
    ),
    "rows left out of no published score": (
        added(LOOSE, "problem", left_out=[]),
        "rows that are left out need a published score",
    ),
}


@pytest.mark.parametrize("name", HONEST)
def test_honest(name):
    assert "Row 1 has position" in verify(HONEST[name])[-1]


@pytest.mark.parametrize("name", FORGED)
def test_forged(name):
    forgery, reason = FORGED[name]
    with pytest.raises(Rejected, match=reason):
        verify(forgery)


def test_a_negative_share_is_named():
    with pytest.raises(Rejected, match="out of range"):
        verify(changed(LOOSE, {"problem/vary": "-1/4"}))


def test_long_slots_are_refused(monkeypatch):
    monkeypatch.setattr(read, "MAX_MATRIX_BITS", 100)
    with pytest.raises(Unreadable, match="bits in a matrix"):
        Rivals([0, 1], [(1, 2), (3, 4)]).position(0, [2**40] * 2)


@cache
def recovered():
    rows = [[a, b, 2 * a + b] for a in range(4) for b in (0, 3, 7)]
    return exactcone.positions(rows, score_column="x3", rows="row 5").certificate


def with_the_formula_of(found):
    certificate = found.certificate
    return changed(
        recovered(),
        {
            "problem/score": certificate["problem"]["score"],
            "claims/formula": certificate["claims"]["formula"],
            "evidence/formula": certificate["evidence"]["formula"],
        },
    )


def test_recovered_weights_are_checked():
    assert any("not by the column" in each for each in verify(recovered()))
    with pytest.raises(Rejected, match="formula: the worst miss is another"):
        verify(changed(recovered(), {"problem/score/values/3": ["99"]}))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"name": 1}, "expected strings"),
        ({"group": "2020"}, "expected null"),
        ({"published": "high"}, "expected integers"),
    ],
)
def test_a_row_that_is_left_out_has_its_shape(change, reason):
    row = {"name": "Bay", "group": None, "published": "7"}
    assert "Left out" in " ".join(verify(added(recovered(), "problem", left_out=[row])))
    with pytest.raises(Rejected, match=reason):
        verify(added(recovered(), "problem", left_out=[row | change]))


def test_a_row_that_is_left_out_has_a_group_if_the_others_do():
    grouped = changed(
        recovered(), {"problem/metrics/groups": {"column": "g", "values": ["a"] * 12}}
    )
    row = {"name": "Bay", "group": None, "published": "7"}
    with pytest.raises(Rejected, match="expected strings"):
        verify(added(grouped, "problem", left_out=[row]))


def test_two_published_scores_are_refused():
    score = {"columns": ["a", "b"], "values": [["1", "2"]] * 12}
    with pytest.raises(Rejected, match="positions are by one score"):
        verify(changed(recovered(), {"problem/score": score}))


def test_a_formula_must_be_recovered_and_before_version_4_fit_or_list_a_misfit():
    rows = [[a, b, 2 * a + b] for a in range(4) for b in (0, 3, 7)]
    with pytest.raises(Rejected, match="not a recovered one"):
        verify(with_the_formula_of(exactcone.audit(rows, [2, 1], score_column="x3")))
    curved = [[a, b, 10 * a * a * b * b] for a, b, _ in rows]
    unlisted = with_the_formula_of(exactcone.audit(curved, score_column="x3"))
    with pytest.raises(Rejected, match="no weighted sum"):
        verify(unlisted | {"version": 3})


def test_from_version_4_the_statements_alone_say_how_many_rows_miss():
    rows = [[a, b, 2 * a + b + 9 * (a == b == 0)] for a in range(4) for b in (0, 3, 7)]
    certificate = exactcone.positions(rows, score_column="x3").certificate
    whole = certificate["claims"]["formula"]["whole"]
    whole["misfits"] = []
    assert "Of 12 rows, it leaves 1 unexplained." in " ".join(verify(certificate))
    whole["count"] = 0
    with pytest.raises(Rejected, match="another number of rows miss"):
        verify(certificate)


@pytest.mark.parametrize("name", ["a clause for the best", "a clause from the origin", "halves"])
def test_no_small_change_proves_a_falsehood(name):
    original, accepted = HONEST[name], 0
    for path, value in nodes(original):
        for new in [*altered(value), *misshapen(value)] if path[:1] != ("about",) else ():
            try:
                verify(certificate := edited(original, path, new))
            except (Rejected, Unreadable):
                continue
            accepted += 1
            problem, (claim,) = certificate["problem"], certificate["claims"]["rows"]
            signs = [-1 if j in problem["metrics"]["lower_is_better"] else 1 for j in range(2)]
            rows = [list(map(Fraction, row)) for row in problem["metrics"]["set"]["points"]]
            stated = list(map(Fraction, problem["score"]["weights"][0]))
            vary = problem["vary"] if problem["vary"] == "any" else Fraction(problem["vary"])
            best, worst = by_subsets(rows, claim["row"], stated, vary, signs)
            assert claim["best_bound"] <= best <= claim["best"], path
            assert claim["worst"] <= worst <= claim["worst_bound"], path
            assert claim["position"] == position(rows, claim["row"], stated), path
    assert accepted


@pytest.mark.parametrize("seed", range(40))
def test_no_tree_proves_more_than_is_true(seed):
    """With numbers of every length, so that a slot which is too short would overflow."""
    rng = random.Random(seed)
    top, vary = 2**seed, rng.choice([Fraction(1, 4), "any"])
    rows = [tuple(rng.choice([-top, top, rng.randint(-top, top)]) for _ in "ab") for _ in range(9)]
    ends = [0, 0, 255, 255] if vary == "any" else [153, 153, 255, 255]
    rivals = Rivals(list(range(9)), rows)

    def tree(depth):
        return [rng.randrange(2), *tree(depth - 1), *tree(depth - 1)] if depth else [None]

    for i in range(9):
        best, worst = by_sweep(rows, i, vary)
        known = rivals.on_box(i, ends[0], ends[-1])
        for ahead, count in (True, best - 1), (False, 10 - worst):
            with pytest.raises(Rejected, match="too few rivals count"):
                check_count(tree(seed % 2 * 5), rivals, i, ends, known[not ahead], ahead, count + 1)
