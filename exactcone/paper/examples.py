"""The paper's examples, recomputed."""

from collections.abc import Iterator

from exactcone.cones.representation import Representation
from exactcone.exact.numbers import Matrix
from exactcone.exact.vectors import primitive, unit
from exactcone.paper import published
from exactcone.paper.certified import Solver, column_space, metrics_on, points
from exactcone.paper.cones import decompose_cone
from exactcone.paper.findings import Finding, commas, rows_text, yes_or_no
from exactcone.paper.vectors import dot
from exactcone.scores.domains.metrics import Metrics

CIRCLE_SIZES = (6, 12, 24, 48, 96)
_ALL_FOUR = "CSR, CGR, CR, r"


def product(A: Matrix, B: Matrix) -> Matrix:
    return tuple(tuple(dot(a, column) for column in zip(*B, strict=True)) for a in A)


def transpose(W: Matrix) -> Matrix:
    return tuple(zip(*W, strict=True))


def is_orthonormal(Z: Matrix) -> bool:
    r = len(Z[0])
    return product(transpose(Z), Z) == tuple(unit(j, r) for j in range(r))


def planar_cones(solver: Solver) -> Iterator[Finding]:
    for title, (W, ranks) in published.PLANAR.items():
        computed = solver.ranks(W)[:4]
        yield Finding("Example 18", f"{title}: {_ALL_FOUR}", commas(ranks), commas(computed))


def segment(normal: tuple[int, int]) -> Metrics:
    """The f with normal·f = 1 and −1 ≤ f1 ≤ 1."""
    rows = ((-1, *normal), (1, 1, 0), (1, -1, 0))
    return metrics_on(Representation("H", 2, rows, frozenset({0})), 2)


def two_metrics(solver: Solver) -> Iterator[Finding]:
    for source, (normal, z, ranks, A) in published.TWO_METRICS.items():
        designs = solver.designs(segment(normal), "convex", "improvement")
        spans = designs[0].dimension == 1 and not dot(normal, z)
        yield Finding(source, f"({commas(z)}) spans the hull's directions", "yes", yes_or_no(spans))
        computed = solver.ranks(transpose((z,)))[:3]
        yield Finding(source, "CSR, CGR, CR", commas(ranks), commas(computed))
        yield Finding(
            source, "least k, by restriction", commas(ranks), commas(d.least for d in designs)
        )
        yield Finding(source, "A under selection", rows_text(A), rows_text(designs[0].weights))


def square_cone(solver: Solver) -> Iterator[Finding]:
    source, Z, V, A = "Example 5", published.SQUARE_Z, published.SQUARE_V, published.SQUARE_A
    basis = is_orthonormal(Z) and not any(product((published.SQUARE_NORMAL,), Z)[0])
    yield Finding(source, "Z is an orthonormal basis of the hull", "yes", yes_or_no(basis))
    yield Finding(
        source, _ALL_FOUR, commas(published.SQUARE_RANKS.values()), commas(solver.ranks(Z)[:4])
    )
    for i, (v, row) in enumerate(zip(V, product(A, Z), strict=True), 1):
        yield Finding(source, f"row {i} of V = AZ", commas(v), commas(row))
    yield Finding(source, "its V encloses the square cone", "yes", yes_or_no(solver.encloses(V, Z)))
    verdicts = solver.audit(column_space(Z), "convex", A)
    yield Finding(source, "its A: improvement", "holds", verdicts["improvement"]["verdict"])
    yield Finding(source, "its A: monotonicity", "fails", verdicts["monotone"]["verdict"])


def circle(d: int) -> Matrix:
    """d integer rays on the cone over a circle."""
    q = d // 3
    return tuple(primitive((q * q + p * p, q * q - p * p, 2 * p * q)) for p in range(1 - d, d, 2))


def circular_cone(solver: Solver) -> Iterator[Finding]:
    # The published algorithms would spend far longer on the largest than on all else.
    for d in CIRCLE_SIZES[: -1 if solver.method == "paper" else None]:
        stated, computed = (d, d, published.CIRCULAR_CONE_RANK), solver.ranks(circle(d))[:3]
        subject = f"d = {d}: CSR, CGR, CR"
        yield Finding("Example 5", subject, commas(stated), commas(computed))


def eight_metrics(solver: Solver) -> Iterator[Finding]:
    source, Z = "Example A.2", published.EIGHT_Z
    found = solver.ranks(Z)
    yield Finding(source, "Z is orthonormal", "yes", yes_or_no(is_orthonormal(Z)))
    yield Finding(source, _ALL_FOUR, commas(published.EIGHT_RANKS.values()), commas(found[:4]))
    lines, pointed = (solver.ranks(tuple(rows)) for rows in decompose_cone(Z))
    parts = commas((lines.lineality, pointed.rank - pointed.lineality))
    yield Finding(
        source, "dimensions of subspace and pointed part", commas(published.EIGHT_PARTS), parts
    )


def chain(d: int) -> Matrix:
    """The d + 1 points of Proposition A.5."""
    rows = [(0,) * d, (1,) * d]
    while len(rows) <= d:
        rows.append(tuple(x * x + j for j, x in enumerate(rows[-1], 1)))
    return tuple(rows)


def empty_interior(solver: Solver) -> Iterator[Finding]:
    source = "Proposition A.5"
    built = all(chain(d) == rows for d, rows in published.CHAINS.items())
    yield Finding(source, "the recurrence gives the printed points", "yes", yes_or_no(built))
    for d in range(2, 7):
        (on_hull,) = solver.designs(points(chain(d)), "hull", "improvement", ["selection"])
        verdict = solver.audit(points(chain(d)), "finite", (unit(0, d),))["improvement"]["verdict"]
        subject = f"d = {d}: r, and improvement of S = f1"
        yield Finding(source, subject, f"{d}, holds", f"{on_hull.dimension}, {verdict}")
