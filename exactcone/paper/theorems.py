"""The paper's general statements, on instances. That tests them, and does not prove them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from itertools import product as grid

from exactcone.cones.representation import Representation
from exactcone.exact.numbers import Column, Matrix
from exactcone.exact.vectors import unit
from exactcone.paper import published
from exactcone.paper.certified import Ranks, Solver, column_space, metrics_on, points
from exactcone.paper.examples import is_orthonormal, product, transpose
from exactcone.paper.findings import Finding, commas, yes_or_no
from exactcone.scores.domains.metrics import DomainName, Metrics, ScoreName, UnitBall

_SCORES: dict[str, Callable[[int, int], int]] = {
    "f1": lambda x, y: x,
    "f1^2": lambda x, y: x * x,
    "f2^3": lambda x, y: y**3,
    "product": lambda x, y: x * y,
    "min": min,
    "max": max,
    "-product": lambda x, y: -x * y,
}


def _cones() -> dict[str, tuple[Matrix, dict[str, int]]]:
    return {
        "square cone": (published.SQUARE_Z, published.SQUARE_RANKS),
        "eight metrics": (published.EIGHT_Z, published.EIGHT_RANKS),
    }


def _on_instances(source: str, subject: str, outcomes: list[bool]) -> Finding:
    failures = outcomes.count(False)
    computed = f"fails on {failures}" if failures else "holds" if outcomes else "untested"
    return Finding(source, f"{subject}, on {len(outcomes)} instances", "holds", computed)


def summary_table(solver: Solver) -> Iterator[Finding]:
    """Table 1, and so Theorems 2, 7 and 11 and Corollary 14, on the two larger examples."""
    for title, (Z, ranks) in _cones().items():
        values, metrics = ranks | {"1": 1}, column_space(Z)
        for column, objective in enumerate(("improvement", "optimality", "both")):
            designs = solver.designs(metrics, "hull", objective)
            for (restriction, row), design in zip(published.SUMMARY.items(), designs, strict=True):
                size, note = design.least, None
                if row[column] == "r":
                    # The paper claims only that r is enough, so this is about its own design.
                    own, best = (
                        each.designs(metrics, "hull", objective, [restriction])[0]
                        for each in (replace(solver, method="paper"), solver.searching)
                    )
                    size = str(len(own.weights))
                    note = f"The paper claims only that r is enough. For the {title}, "
                    note += f"the least k is {best.least}."
                subject = f"{title}: {objective}, {restriction}, k = {row[column]}"
                yield Finding("Table 1", subject, str(values[row[column]]), size, note)
        enough, both = solver.searching.designs(metrics, "convex", "both", ["monotone", "linear"])
        yield Finding(
            "Remark 15",
            f"{title}: both, linear, on one set",
            f"{ranks['CR']} to {ranks['CGR']}",
            f"{both.lower_bound} to {len(enough.weights)}",
            f"Remark 15 leaves a gap. For the {title}, the least k on the whole hull, taken as one "
            f"set, is {both.least}{', since nothing is best there' * both.has_no_best}.",
        )


def _ball(norm: str, d: int) -> tuple[Metrics, DomainName]:
    if norm == "l2":
        return metrics_on(UnitBall(), d), "ball"
    rows = tuple((1, *(sign * x for x in unit(j, d))) for j in range(d) for sign in (1, -1))
    return metrics_on(Representation("V" if norm == "l1" else "H", d, rows), d), "convex"


def balls(solver: Solver) -> Iterator[Finding]:
    for (norm, sizes), d in grid(published.BALLS.items(), range(2, 7)):
        designs = solver.searching.designs(*_ball(norm, d), "optimality")
        yield Finding(
            "Proposition 12",
            f"{norm} ball, d = {d}: least k, by restriction",
            commas(d if size == "d" else size for size in sizes),
            commas(design.least for design in designs),
        )


def improvement_gives_optimality(solver: Solver) -> Iterator[Finding]:
    """Every pair and triple of some functions, mostly not linear, on a 3 × 3 grid."""
    F = tuple(grid(range(3), repeat=2))
    columns = [(name, Column.of([score(*f) for f in F])) for name, score in _SCORES.items()]
    optimal = []
    for chosen in (*combinations(columns, 2), *combinations(columns, 3)):
        score = {ScoreName(name): column for name, column in chosen}
        claims = solver.audit(points(F), "finite", score)
        if claims["improvement"]["verdict"] == claims["monotone"]["verdict"] == "holds":
            optimal.append(claims["optimality"]["verdict"] == "holds")
    yield _on_instances("Theorem 13", "monotone with improvement, so optimal", optimal)


def rank_laws(solver: Solver) -> Iterator[Finding]:
    """On the paper's matrices, and on every set of some planar directions."""
    directions = ((1, 0), (1, 1), (0, 1), (-1, 0), (-1, -2), (0, -1))
    matrices: list[Matrix] = [W for W, _ in (*published.PLANAR.values(), *_cones().values())]
    matrices += [W for m in range(1, 7) for W in combinations(directions, m)]
    found = [solver.ranks(W) for W in matrices]
    ordered = [
        len(W) >= k.subset >= k.generating >= k.cone >= k.rank
        for W, k in zip(matrices, found, strict=True)
    ]
    yield _on_instances("Proposition 17", "m ≥ CSR ≥ CGR ≥ CR ≥ r", ordered)
    equal = [k.subset == k.generating for k in found if not k.lineality]
    yield _on_instances("Lemma 20", "pointed, so CGR = CSR", equal)
    by_rank = [k.cone == k.rank + (k.lineality > 0) for k in found]
    yield _on_instances("Lemma 21", "CR = r if pointed, else r + 1", by_rank)


def reflection(v: range) -> Matrix:
    """A rational orthogonal matrix."""
    length = sum(x * x for x in v)
    return tuple(tuple((x == y) - Fraction(2 * x * y, length) for y in v) for x in v)


def change_of_basis(solver: Solver) -> Iterator[Finding]:
    source = "Lemma A.4"
    for title, (Z, ranks) in _cones().items():
        r, stated = len(Z[0]), list(ranks.values())[:3]
        other = product(Z, reflection(range(1, r + 1)))
        computed = commas(solver.ranks(other)[:3]) if is_orthonormal(other) else "not orthonormal"
        yield Finding(source, f"{title}: another orthonormal basis", commas(stated), computed)
        skew = product(Z, tuple(tuple(max(j - i + 1, 0) for j in range(r)) for i in range(r)))
        computed = commas(solver.ranks(skew)[:3])
        yield Finding(source, f"{title}: a skew basis", commas(stated), computed)
        whole = solver.ranks(tuple(unit(j, len(Z)) for j in range(len(Z))))
        larger = all(a >= b for a, b in zip(whole[:3], solver.ranks(Z)[:3], strict=True))
        yield Finding(source, f"{title}: no smaller in the whole space", "yes", yes_or_no(larger))


def nonnegative_rank(W: Matrix, ranks: Ranks) -> int | None:
    """The nonnegative rank, where two bounds meet.

    The generators of K_W are nonnegative, so CGR bounds it above. Two positive entries that face a
    zero cannot share a nonnegative term of rank one, so a set of such entries bounds it below.
    """
    positive = [(i, j) for i, row in enumerate(W) for j, x in enumerate(row) if x]
    tight = ranks.generating == ranks.rank or any(
        all(not W[i][q] * W[p][j] for (i, j), (p, q) in combinations(entries, 2))
        for entries in combinations(positive, ranks.generating)
    )
    return ranks.generating if tight else None


def against_nonnegative_rank(solver: Solver) -> Iterator[Finding]:
    source = "Section 5.5"
    flat = ((1, 2, 3), (3, 2, 1), (1, 1, 1), (2, 3, 4))
    ranks = solver.ranks(flat)
    equal = nonnegative_rank(flat, ranks) == ranks.rank == 2
    yield Finding(source, "rank 2, so nonnegative rank 2", "yes", yes_or_no(equal))
    slacks = ((1, 1, 0, 0), (0, 1, 1, 0), (0, 0, 1, 1), (1, 0, 0, 1))
    ranks = solver.ranks(slacks)
    least = nonnegative_rank(slacks, ranks)
    above = yes_or_no(least is not None and least >= ranks.cone)
    note = f"The square's slack matrix has nonnegative rank {least} and CR {ranks.cone}."
    yield Finding(source, "nonnegative rank ≥ CR", "yes", above, note)
    line = published.PLANAR["(b) a line"][0]
    rows, columns = solver.ranks(line).cone, solver.ranks(transpose(line)).cone
    note = f"Example 18 (b) has CR {rows}, and its transpose {columns}."
    yield Finding(
        source, "CR of W and of its transpose can differ", "yes", yes_or_no(rows != columns), note
    )
