"""Where the paper cannot be followed to the letter, each place with a computation that shows it."""

from fractions import Fraction
from itertools import combinations, count, pairwise, permutations
from math import isqrt

from exactcone.exact.numbers import Matrix
from exactcone.exact.vectors import unit
from exactcone.paper import published
from exactcone.paper.certified import Solver, column_space
from exactcone.paper.cones import decompose_cone, lp_1
from exactcone.paper.examples import product, transpose
from exactcone.paper.findings import Erratum, commas, rows_text
from exactcone.paper.ranks import get_cr_pointed, get_csr_subspace
from exactcone.paper.simplex import Feasible
from exactcone.paper.vectors import Row, dot, orthogonal_basis, project_off, times, total


def endless_decomposition(solver: Solver) -> Erratum:
    W, _ = published.PLANAR["(d) a half-plane"]
    states: list[Matrix] = [W]
    lines: Matrix = ()
    # The loop as printed, until it ends or meets a state again.
    while states.count(P := states[-1]) == 1 and isinstance(alpha := lp_1(P), Feasible):
        lines += tuple(p for p, weight in zip(P, alpha.weights, strict=True) if weight)
        Z = list(orthogonal_basis(lines).values())
        states.append(tuple(project_off(p, Z) for p in P))
    repeats, lineality = states.count(P) > 1, len(orthogonal_basis(decompose_cone(W)[0]))
    return Erratum(
        "Algorithm 5",
        "DecomposeCone projects all rows and repeats while LP-1 is feasible.",
        "The projection leaves zero rows, which keep LP-1 feasible. Drop them.",
        f"On Example 18 (d) the printed loop {'repeats itself' if repeats else 'ends'} after "
        f"{len(states) - 1} rounds. Without zero rows it ends, with a lineality space of "
        f"dimension {lineality}.",
        repeats and lineality == solver.ranks(W).lineality,
    )


def no_gap_without_pointedness(solver: Solver) -> Erratum:
    ranks = solver.ranks(transpose((published.TWO_METRICS["Example 4"][1],)))
    return Erratum(
        "Remark 6, Example A.2",
        "CSR > CGR if the cone is not pointed.",
        "A gap needs a cone that is not pointed, but such a cone need not have one.",
        f"Example 4 has a lineality space of dimension {ranks.lineality}, "
        f"CSR = {ranks.subset} and CGR = {ranks.generating}.",
        ranks.lineality > 0 and ranks.subset == ranks.generating,
    )


def sign_in_the_subspace(solver: Solver) -> Erratum:
    normal, z, _, _ = published.TWO_METRICS["Example 4"]
    printed, meant = dot(published.ANTICORRELATED_NORMAL_OF_L, z), -dot(normal, z)
    return Erratum(
        "Example 4",
        "The subspace L is -f1 + 2 f2 = 0.",
        "It is f1 + 2 f2 = 0.",
        f"At the example's basis vector ({commas(z)}) the left sides are {printed} and {meant}.",
        printed != 0 and meant == 0,
    )


def _squared_clearance(n: int) -> Fraction:
    """From the corner simplex's centroid to its slanted face, where the sphere has radius 1."""
    return 2 * n * (n + 1) * (1 - Fraction(n, n + 1)) ** 2 / n


def enclosing_simplex(solver: Solver) -> Erratum:
    # With r = 9 the side √(2(r − 1)r) is an integer, so the printed simplex is rational.
    r, n = 9, 8
    side = isqrt(2 * n * r)
    offsets: list[Row] = [*(unit(j, n) for j in range(n)), (Fraction(1, 2),) * 4 + (0,) * (n - 4)]
    U: Matrix = tuple((1, *times(sign, u)) for u in offsets for sign in (1, -1))
    corner = [times(0, offsets[0]), *(times(side, unit(j, n)) for j in range(n))]
    shift = times(Fraction(-1, r), total(*corner))
    centred = solver.encloses(tuple((1, *total(v, shift)) for v in corner), U)
    ours = solver.encloses(tuple(get_cr_pointed(U)), U)
    clearances = [_squared_clearance(m) for m in range(1, 5)]
    # The inradius is side / (m + √m), and squaring twice clears the roots.
    roomy = all((2 * m * (m + 1) - m * m - m) ** 2 >= 4 * m**3 for m in range(1, r))
    return Erratum(
        "Appendix B.4",
        "A regular simplex with vertices 0 and a·e_i, centred on the sphere, encloses it.",
        "These vertices make a corner simplex, in general irrational. It holds the sphere if "
        "centred by its incentre, but not by its centroid once r > 2.",
        f"For r = 2 to 5 the centroid's squared distance to the far face is {commas(clearances)} "
        f"times R². For r = {r} and {len(U)} points on the sphere, that simplex "
        f"{'holds all' if centred else 'misses some'} and the one used here "
        f"{'holds all' if ours else 'misses some'}.",
        clearances[0] >= 1 > max(clearances[1:]) and roomy and ours and not centred,
    )


def _steps(t: int) -> int:
    """The pivots and eliminations of GetCSR-Subspace on the 2t rows ±e_j."""
    steps = count()

    def tick() -> None:
        next(steps)

    get_csr_subspace([times(sign, unit(j, t)) for j in range(t) for sign in (1, -1)], tick=tick)
    return next(steps)


def exponential_subset_rank(solver: Solver) -> Erratum:
    steps = [_steps(t) for t in range(1, 5)]
    arcs = list(permutations(range(3), 2))
    digraphs = [chosen for m in range(1, 7) for chosen in combinations(arcs, m)]
    agreeing = 0
    for digraph in digraphs:
        ranks = solver.ranks(tuple(total(unit(i, 3), times(-1, unit(j, 3))) for i, j in digraph))
        tours = (pairwise((*order, order[0])) for order in permutations(range(3)))
        hamiltonian = any(set(tour) <= set(digraph) for tour in tours)
        agreeing += hamiltonian == (ranks.lineality == 2 and ranks.subset == 3)
    return Erratum(
        "Sections 1 and 5",
        "All three ranks are computed in polynomial time.",
        "For CSR that needs a fixed dimension ℓ of the lineality space, as the paper's own bound "
        "shows. In general it is NP-hard: n of the rows e_i - e_j for a digraph's arcs generate "
        "the sum-zero hyperplane just if they form a Hamiltonian cycle.",
        f"On 2ℓ rows GetCSR-Subspace takes {commas(steps)} steps for ℓ = 1 to {len(steps)}. CSR "
        f"decides the cycle in {agreeing} of the {len(digraphs)} nonempty 3-node digraphs.",
        all(b > 3 * a for a, b in pairwise(steps)) and agreeing == len(digraphs),
    )


def pareto_set_on_the_ball(solver: Solver) -> Erratum:
    A, f = ((1, 0), (-1, 0)), (0, 1)
    # If K_A holds the opposite of each row, no score rises unless another falls.
    stuck = solver.encloses(A, tuple(times(-1, a) for a in A))
    inside = solver.encloses(A, (f,))
    return Erratum(
        "Proposition A.7, proof",
        "On the Euclidean ball, ParetoOpt(S) is the sphere's part in K_A.",
        "That is so only if K_A is not a subspace. The proof needs no other case.",
        f"For A = [{rows_text(A)}], {'every' if stuck else 'not every'} point of the ball is "
        f"Pareto-optimal, and ({commas(f)}) is {'in' if inside else 'outside'} K_A.",
        stuck and not inside,
    )


def zero_and_missing_rows(solver: Solver) -> Erratum:
    Z = ((2,), (1,), (0,))
    feasible, lineality = isinstance(lp_1(Z), Feasible), solver.ranks(Z).lineality
    remaining = len(decompose_cone(published.PLANAR["(e) the plane"][0])[1])
    return Erratum(
        "Algorithms 1, 4 and 10",
        "The design strategy passes Z on as it is, and GetCR always calls GetCR-Pointed.",
        "A constant metric gives a zero row, which LP-1 takes for a line, and a subspace leaves "
        "GetCR-Pointed no rows. Skip both.",
        f"For Z = [{rows_text(Z)}], LP-1 is {'feasible' if feasible else 'infeasible'} and the "
        f"lineality space has dimension {lineality}. Example 18 (e) leaves {remaining} rows.",
        feasible and not lineality and not remaining,
    )


def weights_that_select(solver: Solver) -> Erratum:
    _, z, _, selected = published.TWO_METRICS["Example 3"]
    Z = transpose((z,))
    V = product(selected, Z)
    A = (times(V[0][0] / dot(z, z), z),)
    selects = solver.audit(column_space(Z), "hull", A)["restrictions"]["selection"]
    return Erratum(
        "Algorithms 1 and 2",
        "Any A with V = AZ is the design.",
        "Under selection, take A from the chosen rows: other solutions need not be one-hot.",
        f"In Example 3 the pseudo-inverse gives A = [{rows_text(A)}], with AZ = "
        f"[{rows_text(product(A, Z))}]. That is {'a' if selects else 'no'} selection.",
        product(A, Z) == V and not selects,
    )
