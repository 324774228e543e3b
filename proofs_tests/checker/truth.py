"""Whether a certificate's claims are true, judged without a look at its evidence.

Claims on cones are judged by cddlib and brute force, and claims on scores by solving anew.
"""

import csv
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

import exactcone
from proofs_tests import definitions as by
from proofs_tests.definitions import generates


def confirm(certificate):
    """Fail unless every claim is true."""
    _JUDGES[certificate["kind"]](certificate["problem"], certificate["claims"])


def _numbers(value):
    return [_numbers(each) for each in value] if isinstance(value, list) else Fraction(value)


def _opposite(row):
    return [-x for x in row]


def _containment(problem, claims):
    rows, vectors = _numbers(problem["rows"]), _numbers(problem["vectors"])
    questions = [(rows, vectors), (vectors, rows)][: 1 + problem["mutual"]]
    for (outer, inner), stray in zip(questions, claims["outside"], strict=True):
        asked = inner if stray is None else [inner[stray]]
        assert generates(outer, asked, problem["columns"]) == (stray is None)


def _decomposition(problem, claims):
    rows, width = _numbers(problem["rows"]), problem["columns"]
    assert (claims["rank"], claims["lineality"]) == (by.rank(rows), by.lineality(rows))
    inside = [i for i, row in enumerate(rows) if generates(rows, [_opposite(row)], width)]
    assert claims["lineality_rows"] == inside
    assert set(claims["basis"]) <= set(inside)
    assert by.rank([rows[i] for i in claims["basis"]]) == claims["lineality"]
    assert generates([rows[i] for i in inside + claims["rays"]], rows, width)
    assert len(claims["rays"]) == by.subset_rank(rows, [rows[i] for i in inside])


def _ranks(problem, claims):
    rows, width = _numbers(problem["rows"]), problem["columns"]
    generating, cone = _numbers(claims["generating"]), _numbers(claims["cone"])
    assert (claims["rank"], claims["lineality"]) == (by.rank(rows), by.lineality(rows))
    for vectors in ([rows[i] for i in claims["subset"]], generating, cone):
        assert generates(vectors, rows, width)
    assert generates(rows, generating, width)
    assert claims["subset_lower_bound"] <= by.subset_rank(rows)
    assert len(generating) == by.generating_rank(rows)
    assert len(cone) == claims["rank"] + bool(claims["lineality"])


def _homogenised(kind, rows, linearity, width):
    apex = kind == "H" or not any(row[0] for row in rows.values())
    unit = [[1] + [0] * (width - 1)] if apex else []
    return [*unit, *rows.values(), *(_opposite(rows[i]) for i in linearity if i in rows)]


def _irredundant(kind, rows, linearity, width):
    whole = _homogenised(kind, rows, linearity, width)
    for i in rows:
        others = {j: row for j, row in rows.items() if j != i}
        last_point = kind == "V" and rows[i][0] and not any(row[0] for row in others.values())
        assert last_point or not generates(
            _homogenised(kind, others, linearity, width), whole, width
        )


def _given(problem):
    kind, width = problem["representation"], problem["dimension"] + 1
    rows = dict(enumerate(_numbers(problem["rows"])))
    return kind, width, rows, _homogenised(kind, rows, problem["linearity"], width)


def _reduction(problem, claims):
    kind, width, rows, whole = _given(problem)
    kept = {i: rows[i] for i in claims["rows"]}
    smaller = _homogenised(kind, kept, claims["linearity"], width)
    absurd = [[-1] + [0] * (width - 1)]
    assert claims["empty"] == (generates(whole, absurd, width) if kind == "H" else not rows)
    assert generates(whole, smaller, width)
    assert generates(smaller, absurd if claims["empty"] else whole, width)
    if not claims["empty"]:
        _irredundant(kind, kept, claims["linearity"], width)


def _conversion(problem, claims):
    kind, width, _, whole = _given(problem)
    other, rows = "V" if kind == "H" else "H", dict(enumerate(_numbers(claims["rows"])))
    result = _homogenised(other, rows, claims["linearity"], width)
    assert all(by.dot(u, v) >= 0 for u in whole for v in result)
    _irredundant(other, rows, claims["linearity"], width)


def _arguments(problem):
    """The metrics and the options with which the API solves this problem."""
    names, region = problem["metrics"], problem["set"]
    options = {
        "domain": problem["domain"],
        "lower_is_better": [names[j] for j in problem["lower_is_better"]],
    }
    if "ball" in region:
        return exactcone.Ball(names), options
    if "points" in region:
        rows = [[1, *p] for p in region["points"]] + [[0, *ray] for ray in region["rays"]]
        return exactcone.Polyhedron("V", rows), options | {"names": names}
    rows = region["equations"] + region["inequalities"]
    described = exactcone.Polyhedron("H", rows, range(len(region["equations"])))
    return described, options | {"names": names}


def _by_name(problem, tolerance):
    return tolerance and dict(zip(problem["metrics"], _numbers(tolerance), strict=True))


def _audited(problem, score, tolerance):
    metrics, options = _arguments(problem)
    options |= {"tolerance": _by_name(problem, tolerance), "repair": False}
    if "weights" in score:
        weights = _numbers(score["weights"]) or [[0] * len(problem["metrics"])]
        return exactcone.audit(metrics, weights, **options).certificate["claims"]
    names = options.pop("names")
    with TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        rows = map(list.__add__, problem["set"]["points"], score["values"])
        with path.open("w") as file:
            csv.writer(file).writerows([names + score["columns"], *rows])
        found = exactcone.audit(path, score_column=score["columns"], columns=names, **options)
    return found.certificate["claims"]


def _design(problem, claim):
    found = _audited(problem, claim, claim["tolerance"])
    for objective in ("improvement", "optimality"):
        assert claim["objective"] not in (objective, "both") or (
            found[objective]["verdict"] == "holds"
        )
    assert found["restrictions"][claim["restriction"]]
    assert set(claim["vacuous"]) <= set(found["vacuous"])
    if claim["tolerance"]:
        assert by.at_least(*map(_numbers, [claim["max_drop"], found["improvement"]["worst_falls"]]))
    metrics, options = _arguments(problem)
    tolerance = _by_name(problem, claim["tolerance"])
    rival = exactcone.design(
        metrics, claim["objective"], claim["restriction"], tolerance=tolerance, **options
    )
    assert claim["lower_bound"] <= min(len(rival.weights), len(claim["weights"]))


def _designs(problem, claims):
    metrics, options = _arguments(problem)
    solved = exactcone.design(metrics, **options | {"domain": "hull"})
    assert claims["dimension"] == solved.certificate["claims"]["dimension"]
    for claim in claims["designs"]:
        _design(problem, claim)


def _facts(claim):
    """A verdict without its examples, which are not unique."""
    facts = claim | {"counterexample": None, "inversions": None}
    if "falls" in (claim.get("counts") or {}):
        facts["counts"] = {key: claim["counts"][key] for key in ("pairs", "violations")}
    if "dominated" in (claim.get("counts") or {}):
        rows = [pair["from"] for pair in claim["counts"]["dominated"]]
        facts["counts"] = claim["counts"] | {"dominated": rows}
    return facts


def _audit(problem, claims):
    metrics, score, tolerance = problem["metrics"], problem["score"], problem["tolerance"]
    found = _audited(metrics, score, tolerance)
    for part in ("improvement", "optimality", "monotone"):
        if claims[part] and claims[part]["verdict"] != "undecided":
            assert _facts(claims[part]) == _facts(found[part])
    assert claims["restrictions"] == found["restrictions"]
    assert set(claims["vacuous"]) <= set(found["vacuous"])
    if claims["design"]:
        _design(metrics, claims["design"])
    if claims["repair"]:

        def mends(added):
            return _improves(metrics, _joined(metrics, score, added), tolerance)

        assert mends(claims["repair"]["added"])
        assert claims["repair"]["lower_bound"] <= by.fewest(len(metrics["metrics"]), mends)


def _improves(problem, score, tolerance):
    return _audited(problem, score, tolerance)["improvement"]["verdict"] == "holds"


def _joined(problem, score, added):
    size = len(problem["metrics"])
    units = [by.identity(size)[j] for j in added]
    units = [
        _opposite(u) if j in problem["lower_is_better"] else u
        for j, u in zip(added, units, strict=True)
    ]
    if "weights" in score:
        return {"weights": score["weights"] + units}
    pairs = zip(score["values"], _numbers(problem["set"]["points"]), strict=True)
    return {
        "columns": score["columns"] + [f"added {j}" for j in added],
        "values": [values + by.apply(units, point) for values, point in pairs],
    }


_JUDGES = {
    "containment": _containment,
    "decomposition": _decomposition,
    "ranks": _ranks,
    "reduction": _reduction,
    "conversion": _conversion,
    "design": _designs,
    "audit": _audit,
}
