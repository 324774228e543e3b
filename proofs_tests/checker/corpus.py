"""Small certificates that between them hold every form of evidence.

They are stored, so that the forgeries made from them do not depend on the solver's choices.
``python -m proofs_tests.checker.corpus`` has the solver write them anew.
"""

import json
from pathlib import Path

import exactcone
from exactcone import Ball, Cone, Convex, Finite, Hull, Polyhedron
from proofs_tests.checker.edits import edited

FILE = Path(__file__).with_name("corpus.json")
CORPUS = json.loads(FILE.read_text())

AXES = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]]
SUMS = [[1, 2, 3], [2, 2, 4], [0, 5, 5], ["1/2", 1, "3/2"]]
ALTERNATING = [[0, 0, 0, 0], [1, 1, 0, 0], [0, 1, 1, 0], [1, 0, 0, 1]]
TRIANGLE = [[0, 0], [2, 0], [0, 1]]
KITE = [[0, 0], [3, 1], [1, 3], [2, 2]]
NEAR_LINE = [[0, 0], [4, 5], [8, 8]]
SQUARE = Polyhedron("H", [[0, 1, 0], [0, 0, 1], [1, -1, 0], [1, 0, -1]])
CORNER = Polyhedron("H", [[0, 1, 0], [0, 0, 1], [2, -1, 0], [0, 1, -1]])
SEGMENT = Polyhedron("H", [[0, 1, 0], [0, 0, 1], [1, -1, -1]], [2])
QUADRANT = Polyhedron("V", [[1, 0, 0], [0, 1, 0], [0, 0, 1]])


def forged(name, changes):
    """A certificate of the corpus with new values at paths such as ``claims/designs/0``."""
    certificate = CORPUS[name]
    for path, value in changes.items():
        keys = [int(key) if key.isdigit() else key for key in path.split("/")]
        certificate = edited(certificate, keys, value)
    return certificate


def without(*parts):
    """The changes that withdraw these parts of an audit."""
    return {f"{side}/{part}": None for side in ("claims", "evidence") for part in parts}


def _with_needless_cases():
    """Valid trees with the nodes that the solver has no use for on problems this small."""
    tree = "evidence/designs/0/optimality/tree"
    *rows, face = CORPUS["convex corner"]["evidence"]["designs"][0]["optimality"]["tree"]
    *points, top = CORPUS["convex points"]["evidence"]["designs"][0]["optimality"]["tree"]
    cases = [{"branch": 0}, {"packing": {"1": "1"}}, {"packing": {"0": "1"}}]
    return {
        "empty face of rows": forged(
            "convex corner", {tree: [*rows, {"branch": 0}, face, {"empty": {"0": "-1", "2": "-1"}}]}
        ),
        "empty face of points": forged(
            "convex points", {tree: [*points, {"branch": 2}, top, {"empty": None}]}
        ),
        "hitting cases": forged(
            "finite selection", {"evidence/designs/0/lower_bound/proof/tree": cases}
        ),
    }


CORPUS |= _with_needless_cases()


def solved():
    audit, design = exactcone.audit, exactcone.design
    published = Path(__file__).with_name("published.csv")
    return {
        "inside": Cone([[1, 0], [1, 1]]).contains([3, 1]),
        "unequal": Cone([[1, 0], [1, 1]]).equals(Cone([[1, 0], [2, 1]])),
        "half plane": Cone([[1, 0], [-2, 0], [0, 0], [1, 1], [0, 3]]).decompose(),
        "pointed": exactcone.ranks([[1, 0], [0, "1/2"], [1, 1]]),
        "cross": exactcone.ranks([[1, 0], [-1, 0], [0, 1], [0, -1]]),
        "stars": exactcone.ranks([*AXES, [1, 1, 0], [0, 1, 1]]),
        "reduced H": exactcone.reduce(
            Polyhedron("H", [[0, 1, 0], [1, 1, 0], [0, 0, 1], [0, 0, -1]])
        ),
        "reduced V": exactcone.reduce(Polyhedron("V", [[0, 1, 0], [0, 2, 1], [0, 0, 1]], [2])),
        "empty H": exactcone.reduce(Polyhedron("H", [[-1, 1], [0, 1], [5, 1]], [1])),
        "to H": exactcone.convert(Polyhedron("V", [[1, 0, 0], [1, 1, 0]])),
        "to V": exactcone.convert(Polyhedron("H", [[0, 1, 0]])),
        "hull selection": design(SUMS, "both"),
        "hull monotone": design(SUMS, "improvement", "monotone", lower_is_better="x3"),
        "hull linear": design(ALTERNATING, "improvement", "linear"),
        "hull rising": design(ALTERNATING, "optimality"),
        "hull of rows": design(Hull(SEGMENT), "both", "linear"),
        "convex corner": design(CORNER, "optimality"),
        "convex points": design(Convex([[0, 0], [2, 0], [2, 2]]), "optimality"),
        "convex square": design(SQUARE, "optimality"),
        "convex within": design(Convex(NEAR_LINE), tolerance=2),
        "convex wide": design(Convex(TRIANGLE), "improvement", "linear", tolerance="1/10"),
        "finite selection": design(Finite(KITE), "both"),
        "finite monotone": design(Finite(KITE), "improvement", "monotone"),
        "finite optimal": design(Finite([[1, 0], [1, 1], [0, 1]]), "optimality"),
        "finite within": design(Finite([[0, 1], [1, 0], [5, 5]]), tolerance=1),
        "ball design": design(Ball(2), "optimality", "monotone"),
        "audit finite": audit(KITE, [1, -1], lower_is_better="x1"),
        "audit finite holds": audit([[0, 0], [1, 2], [3, 2]], [1, 1]),
        "audit finite flat": audit([[0, 1], [1, 0]], [1, 1], tolerance="1/2"),
        "audit published": audit(published, score_column="stars", columns="a,b", id="name"),
        "audit published copy": audit(published, score_column="copy", columns="a,b", repair=False),
        "audit hull": audit(Hull(SUMS), [1, -1, 0]),
        "audit hull holds": audit(Hull(SUMS), [[0, -1, 1], [0, 1, 0]], repair=False),
        "audit convex": audit(Convex(TRIANGLE), [1, -1], tolerance="1/2"),
        "audit square": audit(SQUARE, [1, 0], repair=False),
        "audit rays": audit(QUADRANT, [1, -1], repair=False),
        "audit ball": audit(Ball(2), [1, -1], repair=False),
        "audit ball holds": audit(Ball(2), [1, 1], tolerance=2, repair=False),
    }


if __name__ == "__main__":
    lines = (
        f"{json.dumps(name)}:{json.dumps(result.certificate, separators=(',', ':'))}"
        for name, result in solved().items()
    )
    FILE.write_text("{\n" + ",\n".join(lines) + "\n}\n")
