"""Certificates of under 100 kB, each of which makes the checker use some part of it many times."""

import random
from collections.abc import Callable
from typing import Any

import exactcone

Json = dict[str, Any]

NONEMPTY = {"by": "nonempty", "proof": None}


def _long(digits: int, seed: int = 0) -> str:
    return "".join(random.Random(seed).choices("123456789", k=digits))


def _certificate(kind: str, problem: Json, claims: Json, evidence: Json) -> Json:
    about = {"producer": "", "input": None, "ignored": [], "dropped": 0}
    parts = {"about": about, "problem": problem, "claims": claims, "evidence": evidence}
    return {"format": "exactcone-certificate", "version": 1, "kind": kind, **parts}


def _containment(rows: list[list[str]], vectors: list[list[str]], proofs: list[Json]) -> Json:
    problem = {"columns": len(rows[0]), "rows": rows, "vectors": vectors, "mutual": False}
    return _certificate("containment", problem, {"outside": [None]}, {"proofs": [proofs]})


def _designs(
    domain: str, names: list[str], region: Json, hull: Any, rank: int, designs: list[Any]
) -> Json:
    """Designs for optimality, each given as its weights and the evidence that it holds."""
    problem = {"domain": domain, "metrics": names, "lower_is_better": [], "labels": None}
    goal = {"objective": "optimality", "restriction": "linear", "tolerance": None}
    rest = {"max_drop": None, "lower_bound": 1, "vacuous": []}
    shared = {"improvement": None, "lower_bound": NONEMPTY, "vacuous": {}}
    claims = [goal | {"weights": weights} | rest for weights, _ in designs]
    proofs = [shared | {"optimality": proof} for _, proof in designs]
    return _certificate(
        "design",
        problem | {"set": region},
        {"dimension": rank, "designs": claims},
        {"hull": hull, "frame": None, "designs": proofs},
    )


def _on_a_line(domain: str, values: list[str], designs: list[Any], name: str = "x") -> Json:
    span = {"rows": [1], "columns": [0], "modulus": 2, "inverse": [["1"]], "relations": []}
    region = {"points": [[x] for x in ["0", "1", *values]], "rays": []}
    return _designs(domain, [name], region, {"span": span}, 1, designs)


def long_denominator() -> Json:
    """It lengthens every entry of a wide row, which a long weight then multiplies."""
    row = [f"1/{_long(20_000)}", *["1"] * 4000]
    return _containment([row], [row], [{"0": _long(20_000, 1)}])


def many_denominators() -> Json:
    """Their common multiple lengthens every entry of a column."""
    values = [f"1/{10**6 + i}" for i in range(7000)]
    return _on_a_line("finite", values, [([["2"]], None)])


def long_common_factor() -> Json:
    """Each combination needs the greatest common divisor of a wide row of long numbers."""
    long, short = [f"1/{_long(15_000)}", *["1"] * 1000], ["0"] + ["1"] * 1000
    rows = [long, ["-" + long[0], *short[1:]]]
    return _containment(rows, [short] * 2, [dict.fromkeys("01", _long(12_000, 1))] * 2)


def wide_ball() -> Json:
    """Each metric's fall takes a pass over all metrics."""
    width = 3200
    metrics = {"domain": "ball", "metrics": list(map(str, range(width))), "lower_is_better": []}
    metrics |= {"set": {"ball": "l2"}, "labels": None}
    improvement = {"verdict": "holds", "counterexample": None, "counts": None}
    unclaimed = dict.fromkeys(["optimality", "monotone", "restrictions", "repair", "design"])
    proofs = {"pair": None, "worst_falls": [{"multipliers": {}}] * width}
    return _certificate(
        "audit",
        {"metrics": metrics, "score": {"weights": []}, "tolerance": None},
        {"improvement": improvement | {"worst_falls": ["2"] * width}, "vacuous": [], **unclaimed},
        {"hull": None, "frame": None, "improvement": proofs, "vacuous": {}, **unclaimed},
    )


def many_designs() -> Json:
    """Each sorts a table of long numbers anew."""
    values = [f"1/{_long(8000)}", *map(str, range(2, 3000))]
    return _on_a_line("finite", values, [([[str(k + 2)]], None) for k in range(250)])


def many_scores() -> Json:
    """Each is compared on every pair of rows."""
    weights = [[str(k + 2)] for k in range(2500)]
    return _on_a_line("finite", list(map(str, range(2, 6500))), [(weights, None)])


def deep_tree() -> Json:
    """Each leaf reduces a long fraction."""
    values = [f"{_long(14_000)}/{_long(14_000, 1)}", *["0"] * 1300]
    tree: list[Json] = []
    for i in range(3, len(values)):
        tree += [{"branch": i}, {"ascent": {str(i): "-1", "2": "1"}}]
    return _on_a_line("convex", values, [([["1"]], {"tree": tree})])


def long_name() -> Json:
    """The statements repeat it for each score."""
    return _on_a_line("finite", [], [([["1"]] * 8000, None)], "a " * 25_000)


def wordy_name() -> Json:
    """The same, just short enough to be accepted and laid out."""
    return _on_a_line("finite", [], [([["1"]] * 1400, None)], "a " * 1000)


def long_number_in_an_audit() -> Json:
    """The solver's claims, with a first row that makes every column long."""
    draw = random.Random(0)
    rows = [[draw.randrange(100) for _ in range(12)] for _ in range(600)]
    certificate = exactcone.audit(rows, [1] * 12, repair=False).certificate
    points = certificate["problem"]["metrics"]["set"]["points"]
    points[0] = [
        f"{int(x) * 10**2000 + 1}/1{'0' * 1999}{j}" for j, x in enumerate(points[0][:10])
    ] + points[0][10:]
    return certificate


def many_shares() -> Json:
    """The explained shares need the product of every two scores."""
    found = exactcone.audit([[x] for x in range(1000)], [1], repair=False).certificate
    found["problem"]["score"]["weights"] = [[str(k + 2)] for k in range(3000)]
    found["claims"]["restrictions"]["selection"] = False
    for side in ("claims", "evidence"):
        found[side] |= {"improvement": None, "optimality": None}
    return found


def wide_spectrum() -> Json:
    """A bound on designs for a share multiplies every two metrics, with long scales."""
    found = exactcone.design([[0] * 300, [1] * 300], explain=1).certificate
    scales = {str(j): f"1/{_long(200, j)}" for j in range(300)}
    proof = {"scales": scales, "plus": [], "minus": []}
    found["evidence"]["designs"][0]["lower_bound"] = {"by": "spectrum", "proof": proof}
    return found


def long_formula() -> Json:
    """A long weight multiplies every entry of a column that one denominator has lengthened."""
    rows = [[x, x] for x in range(1900)]
    found = exactcone.audit(rows, names=["x", "s"], score_column="s", repair=False).certificate
    for table in found["problem"]["metrics"]["set"]["points"], found["problem"]["score"]["values"]:
        table[0] = [f"1/{_long(15_000)}"]
    formula = found["claims"]["formula"]
    formula["half_units"] = ["0", "0"]
    formula["whole"] |= {"weights": [_long(15_000, 1)], "allowance": "0"}
    return found


def long_conversion() -> Json:
    """One long point makes the products of its neighbours with each facet long too."""
    corners = [[1, x, x * x] for x in range(1000)]
    found = exactcone.convert(exactcone.Polyhedron("V", corners)).certificate
    found["problem"]["rows"].append(["1", "500", f"{3 * 10**5}{'0' * 20_000}/{'9' * 20_000}"])
    return found


def many_parts_of_the_weights() -> Json:
    """Each part of a position's proof counts rivals whose numbers are all long."""
    rows = [[x, 600 - x] for x in range(1, 600)] + [[0, 0]]
    found = exactcone.positions(rows, rows="row 1").certificate
    found["problem"]["metrics"]["set"]["points"][-1][0] = f"1/{_long(15_000)}"
    found["claims"]["rows"][0]["best_bound"] = 1
    found["evidence"]["rows"][0]["best"] = [0, None] * 8000 + [None]
    return found


COSTLY: list[Callable[[], Json]] = [
    long_denominator,
    many_denominators,
    long_common_factor,
    wide_ball,
    many_designs,
    many_scores,
    deep_tree,
    long_name,
    wordy_name,
    long_number_in_an_audit,
    many_shares,
    wide_spectrum,
    long_formula,
    long_conversion,
    many_parts_of_the_weights,
]
