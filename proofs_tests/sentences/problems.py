"""Seeded certificates about scores, and the changes to them that the checker accepts."""

import random
from fractions import Fraction

import pandas as pd

import exactcone
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected
from proofs_tests.checker.edits import altered, edited, nodes

NONEMPTY = {"by": "nonempty", "proof": None}
SPREAD = [[0, 0, 1], [3, 1, 2], [1, 3, 2], [2, 2, 0]]
SQUARE_CONE = [[0, 0, 0, 0], [1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1], [1, 0, 0, 1]]


def _rows(draw):
    """Few rows, rich in ties, repeats and relations."""
    width, factors = draw.randint(1, 3), draw.randint(1, 3)
    loadings = [[draw.randint(-1, 2) for _ in range(factors)] for _ in range(width)]
    points = [[draw.randint(0, 2) for _ in range(factors)] for _ in range(draw.randint(2, 5))]
    if draw.random() < 0.3:
        return points
    return [[sum(map(int.__mul__, point, z)) for z in loadings] for point in points]


def _domain(draw, rows):
    """The metrics, and the options that go with them."""
    kind = draw.choice(["finite", "finite", "hull", "convex", "rays", "ball"])
    options = {"lower_is_better": "x1"} if draw.random() < 0.25 else {}
    if kind == "ball":
        return exactcone.Ball(len(rows[0])), options
    if kind == "rays":
        generators = [[int(i % 2 == 0), *row] for i, row in enumerate(rows)]
        return exactcone.Polyhedron("V", generators), options | {"domain": "convex"}
    return rows, options | {"domain": kind}


def _tolerance(draw, width):
    each = {f"x{j + 1}": draw.choice([0, 1, "1/2"]) for j in range(width)}
    return draw.choice([None, None, None, 0, 1, 100, each])


def _table(draw, rows):
    """Published scores, perhaps in groups, in periods or with gaps."""
    frame = pd.DataFrame(rows, columns=[f"x{j + 1}" for j in range(len(rows[0]))], dtype=object)
    options = {"columns": "x*", "id": "name", "score_column": ["s", "t"][: draw.choice([1, 1, 2])]}
    for column in options["score_column"]:
        noise = draw.choice([0, 0, 1])
        frame[column] = [sum(row) // draw.choice([1, 9]) + draw.randint(0, noise) for row in rows]
    frame["name"] = [f"e{i // 2}" for i in range(len(rows))]
    frame["year"] = [2001 + i % 2 for i in range(len(rows))]
    if len(rows[0]) > 1 and draw.random() < 0.4:
        frame.loc[draw.randrange(len(rows)), "x2"] = None
        options |= {"missing": "pairwise", "min_shared": draw.randint(1, 2)}
    return frame, options | draw.choice([{}, {}, {"by": "year"}, {"period": "year"}])


def _audit(draw):
    rows = _rows(draw)
    width = len(rows[0])
    if draw.random() < 0.5:
        metrics, options = _table(draw, rows)
    else:
        metrics, options = _domain(draw, rows)
        size = range(draw.choice([1, 1, 2]))
        options["score"] = [[draw.choice([-1, 0, 1, 1, 2]) for _ in range(width)] for _ in size]
    tolerance = None if options.get("domain") == "hull" else _tolerance(draw, width)
    return [exactcone.audit(metrics, tolerance=tolerance, **options).certificate]


def _formula(draw):
    """A published sum with no wrong score, a few or many, with or without its weights."""
    rows = [[draw.randint(1, 60) for _ in range(2)] for _ in range(draw.randint(8, 14))]
    frame = pd.DataFrame(rows, columns=["x1", "x2"]).eval("s = x1 + 2 * x2")
    for i in draw.sample(range(len(rows)), draw.choice([0, 1, 1, 2, 7])):
        frame.loc[i, "s"] += draw.choice([-9, 4, 30])
    stated = draw.choice([None, None, [1, 2], [2, 1]])
    return [exactcone.audit(frame, stated, score_column="s", repair=False).certificate]


def _positions(draw):
    rows = [[draw.randint(0, 5) for _ in range(2)] for _ in range(draw.randint(2, 6))]
    weights, vary = [draw.randint(1, 2) for _ in range(2)], draw.choice(["5%", "50%", "any"])
    asked = draw.choice([None, None, "row 1", "row 1,row 2"])
    found = exactcone.positions(rows, weights, vary=vary, rows=asked, leave_one_out=True)
    return [found.certificate]


def _designs(draw):
    """Two designs for one problem, each alone and both in one certificate; or a table of many."""
    rows = _rows(draw) if draw.random() < 0.9 else SQUARE_CONE
    metrics, options = _domain(draw, rows)
    inexact = options.get("domain") in ("finite", "convex")
    if draw.random() < 0.2:
        several = draw.choice(
            [exactcone.design_all, *[exactcone.tradeoff] * (inexact and metrics is rows)]
        )
        return [several(metrics, **options).certificate]
    found = []
    for _ in range(2):
        restriction = draw.choice(["selection", "monotone", "linear"])
        if options.get("domain") == "finite" and draw.random() < 0.5:
            share = draw.choice(["50%", "80%", "100%"])
            design = exactcone.design(metrics, restriction=restriction, explain=share, **options)
            found.append(design.certificate)
            continue
        tolerance = _tolerance(draw, len(rows[0])) if inexact else None
        objectives = ["improvement", "optimality", "both"] if tolerance is None else ["improvement"]
        goal = draw.choice(objectives), restriction
        found.append(exactcone.design(metrics, *goal, tolerance=tolerance, **options).certificate)
    both = found[0]
    for side in ("claims", "evidence"):
        both = edited(both, [side, "designs"], [each[side]["designs"][0] for each in found])
    frame = found[0]["evidence"]["frame"] or found[1]["evidence"]["frame"]
    return [*found, edited(both, ["evidence", "frame"], frame)]


# What few seeds would lead to.
CUBE = [[a, b, c] for a in (0, 1) for b in (0, 1) for c in (0, 1)]
RARE = {
    "a score more for optimality": lambda: exactcone.design(SQUARE_CONE, "both", "linear"),
    "independent metrics": lambda: exactcone.design([[0, 0], [1, 0], [0, 1]]),
    "a cube": lambda: exactcone.design(CUBE, restriction="monotone", domain="finite"),
    "opposite scores": lambda: exactcone.design(CUBE, restriction="linear", domain="finite"),
    "a curve": lambda: exactcone.tradeoff(SPREAD),
    "a curve of shares": lambda: exactcone.tradeoff(SPREAD, explain="90%"),
    "the whole share": lambda: exactcone.design(SQUARE_CONE, explain=1),
    "always first": lambda: exactcone.positions([[5, 5], [1, 2], [2, 1]]),
    "no weighted sum": lambda: exactcone.audit(
        pd.DataFrame(SPREAD * 3, columns=["x1", "x2", "s"]).cumsum().eval("s = x1 * x1 * x2"),
        score_column="s",
        repair=False,
    ),
    "a slip under stated weights": lambda: exactcone.audit(
        pd.DataFrame({"x1": [1, 5, 9, 3], "x2": [2, 7, 1, 8], "s": [3, 12, 10, 31]}),
        [1, 1],
        score_column="s",
    ),
    "a hidden fall": lambda: exactcone.audit(
        pd.DataFrame({"x1": [1, 2], "x2": [1, None]}), select="x1", missing="pairwise"
    ),
    "one row": lambda: exactcone.audit([[1, 2]], [1, 1]),
    "equal rows inverted both ways": lambda: exactcone.audit(
        pd.DataFrame({"x1": [1, 1], "s": [0, 1], "t": [1, 0]}), score_column=["s", "t"]
    ),
}


def solved(source):
    """The certificates for a seed, or for the name of a rare case."""
    if source in RARE:
        return [RARE[source]().certificate]
    makers = [_designs, _audit, _audit, _designs, _audit, _formula, _positions]
    return makers[source % len(makers)](random.Random(source))


def _generous(formula):
    """The same formula, with a rounding of the score that explains any miss."""
    own, *halves = formula["half_units"]
    allowance = Fraction(formula["whole"]["allowance"]) - Fraction(own) + 999
    fit = {"allowance": str(allowance), "count": 0, "misfits": [], "inexact": 0, "fits": True}
    return formula | {"half_units": ["999", *halves], "whole": formula["whole"] | fit, "parts": []}


def _weakenings(certificate):
    """Lists of changes that claim less, each with the evidence that it then needs."""
    for path, claim in nodes(certificate["claims"]):
        if isinstance(claim, dict) and claim.get("vacuous"):
            yield [(("claims", *path, "vacuous"), []), (("evidence", *path, "vacuous"), {})]
        if isinstance(claim, dict) and "restriction" in claim:
            bound = [(("claims", *path, "lower_bound"), 1)]
            bound += [(("evidence", *path, "lower_bound"), NONEMPTY)]
            yield bound
            yield [*bound, (("evidence", "frame"), None)]
            looser = claim.get("tolerance") and ["100"] * len(claim["tolerance"])
            yield [*bound, (("claims", *path, "tolerance"), looser)]
        if isinstance(claim, dict) and "best_bound" in claim:
            unproven = [(("claims", *path, "best_bound"), 1), (("evidence", *path, "best"), [None])]
            stated = certificate["problem"]["score"]["weights"][0]
            yield unproven
            yield [
                *unproven,
                (
                    ("claims", *path),
                    claim | {"best_bound": 1, "best": claim["position"], "best_weights": stated},
                ),
            ]
        if isinstance(claim, dict) and claim.get("misfits"):
            yield [(("claims", *path, "misfits"), [])]
        if isinstance(claim, dict) and "half_units" in claim:
            yield [(("claims", *path), _generous(claim))]
        if len(path) == 1 and claim is not None and certificate["kind"] == "audit":
            yield [(("claims", *path), None), (("evidence", *path), None)]


def accepted_changes(certificate, draw):
    """One certificate with a weakened claim and one with an altered value, if a few tries pass."""
    alterations = [
        [(path, new)]
        for part in ("problem", "claims")
        for path, value in nodes(certificate[part], (part,))
        for new in altered(value)
    ]
    for candidates in (list(_weakenings(certificate)), alterations):
        for changes in draw.sample(candidates, min(len(candidates), 8)):
            changed = certificate
            for path, new in changes:
                changed = edited(changed, path, new)
            try:
                verify(changed)
            except Rejected:
                continue
            yield changed
            break
