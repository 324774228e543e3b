"""Whether a certificate's claims are true, judged without a look at its evidence.

Claims on cones and on scores alike are judged from the definitions, by cddlib and brute force.
"""

from fractions import Fraction
from math import inf

from proofs_tests import definitions as by
from proofs_tests.checker.facts import feasible, numbers, opposite, score_of, verdicts
from proofs_tests.definitions import generates


def confirm(certificate):
    """Fail unless every claim is true."""
    _JUDGES[certificate["kind"]](certificate["problem"], certificate["claims"])


def _containment(problem, claims):
    rows, vectors = numbers(problem["rows"]), numbers(problem["vectors"])
    questions = [(rows, vectors), (vectors, rows)][: 1 + problem["mutual"]]
    for (outer, inner), stray in zip(questions, claims["outside"], strict=True):
        asked = inner if stray is None else [inner[stray]]
        assert generates(outer, asked, problem["columns"]) == (stray is None)


def _decomposition(problem, claims):
    rows, width = numbers(problem["rows"]), problem["columns"]
    assert (claims["rank"], claims["lineality"]) == (by.rank(rows), by.lineality(rows))
    inside = [i for i, row in enumerate(rows) if generates(rows, [opposite(row)], width)]
    assert claims["lineality_rows"] == inside
    assert set(claims["basis"]) <= set(inside)
    assert by.rank([rows[i] for i in claims["basis"]]) == claims["lineality"]
    assert generates([rows[i] for i in inside + claims["rays"]], rows, width)
    assert len(claims["rays"]) == by.subset_rank(rows, [rows[i] for i in inside])


def _ranks(problem, claims):
    rows, width = numbers(problem["rows"]), problem["columns"]
    generating, cone = numbers(claims["generating"]), numbers(claims["cone"])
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
    return [*unit, *rows.values(), *(opposite(rows[i]) for i in linearity if i in rows)]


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
    rows = dict(enumerate(numbers(problem["rows"])))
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
    other, rows = "V" if kind == "H" else "H", dict(enumerate(numbers(claims["rows"])))
    result = _homogenised(other, rows, claims["linearity"], width)
    assert all(by.dot(u, v) >= 0 for u in whole for v in result)
    _irredundant(other, rows, claims["linearity"], width)
    if claims.get("complete"):
        dual = by.other_representation("H", [[0, *row] for row in whole])
        assert generates(result, [generator[1:] for generator in dual], width)


def squared(fall):
    if fall == "unbounded":
        return inf
    return Fraction(fall["sqrt"]) if "sqrt" in fall else Fraction(fall) * abs(Fraction(fall))


def _design(domain, claim):
    score, tolerance = score_of(claim, domain), numbers(claim["tolerance"])
    goal = claim["objective"], claim["restriction"], tolerance
    assert domain.meets(score, claim["objective"], tolerance)
    assert domain.restrictions(score)[claim["restriction"]]
    assert set(claim["vacuous"]) <= domain.vacuous(score)
    if tolerance:
        assert by.at_least(tolerance, numbers(claim["max_drop"]))
        assert by.at_least(list(map(squared, claim["max_drop"])), domain.falls(score))
    assert claim["lower_bound"] <= len(score)
    assert not domain.has_smaller(claim["lower_bound"], *goal)
    assert not domain.has_smaller(claim.get("nonnegative_bound") or 0, *goal)


def _explaining(domain, claim):
    score, share = score_of(claim, domain), Fraction(claim["explain"])
    assert domain.restrictions(score)[claim["restriction"]]
    assert by.at_least(domain.shares(score), numbers(claim["explained"]))
    assert min(numbers(claim["explained"])) >= share
    assert not domain.fewer_explain(claim["lower_bound"], claim["restriction"], share)


def _designs(problem, claims):
    domain = feasible(problem)
    assert claims["dimension"] == domain.dimension
    for claim in claims["designs"]:
        (_explaining if "explain" in claim else _design)(domain, claim)


def _counts(domain, score, tolerance, claims):
    counts = (claims["improvement"] or {}).get("counts")
    if counts:
        falling = list(domain.falling(score, tolerance).values())
        falls = [sum(j in each for each in falling) for j in range(domain.width)]
        true = {"pairs": len(falling), "violations": sum(map(bool, falling)), "falls": falls}
        assert counts.items() <= true.items()
    if counts := (claims["optimality"] or {}).get("counts"):
        best = [len(domain.rows) - len(domain.beaten(each)) for each in (domain.units, score)]
        assert [counts["pareto"], counts["best"]] == best
        assert [pair["from"] for pair in counts["dominated"]] == domain.misleading(score)
        for pair in counts["dominated"]:
            assert by.dominates(domain.changes[pair["from"], pair["to"]], domain.no_slack)
    if counts := claims["monotone"].get("inversions"):
        sizes = domain.inversions(score, counts["min_shared"] or 0)
        assert counts["count"] == len(sizes)
        assert counts["complete"] == len(domain.inversions(score, domain.width))
        worst = [sizes[pair["from"], pair["to"]] for pair in counts["worst"]]
        assert worst == sorted(sizes.values(), reverse=True)[:10]
    assert claims.get("compared") is None or claims["compared"] == len(domain.pairs)
    assert claims.get("comparable") is None or claims["comparable"] == domain.comparable()


def _audit(problem, claims):
    domain, tolerance = feasible(problem["metrics"]), numbers(problem["tolerance"])
    score = score_of(problem["score"], domain)
    for promise in ("improvement", "optimality", "monotone"):
        if claims[promise]:
            assert claims[promise]["verdict"] in verdicts(promise, domain, score, tolerance)
    if claims["improvement"]:
        assert list(map(squared, claims["improvement"]["worst_falls"])) == domain.falls(score)
    _counts(domain, score, tolerance, claims)
    assert not claims["restrictions"] or claims["restrictions"] == domain.restrictions(score)
    assert not claims["vacuous"] or set(claims["vacuous"]) <= domain.vacuous(score)
    if claims["design"]:
        _design(domain, claims["design"])
    if claims["repair"]:
        assert domain.improves(score + domain.selection(claims["repair"]["added"]), tolerance)
        assert claims["repair"]["lower_bound"] <= domain.fewest_added(score, tolerance)


_JUDGES = {
    "containment": _containment,
    "decomposition": _decomposition,
    "ranks": _ranks,
    "reduction": _reduction,
    "conversion": _conversion,
    "design": _designs,
    "audit": _audit,
}
