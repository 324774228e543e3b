"""The three ranks of a matrix, and other questions about its cone, as drafts of certificates."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from exactcone.cones.enclosure import enclosure
from exactcone.cones.frame import Frame, find_frame
from exactcone.cones.lineality import simplex
from exactcone.cones.shapes import (
    ConeClaims,
    ContainmentClaims,
    ContainmentEvidence,
    ContainmentProblem,
    DecompositionClaims,
    MatrixProblem,
    RanksClaims,
    RanksEvidence,
)
from exactcone.cones.subset import Subset, smallest_subset
from exactcone.exact.evidence import Draft, sparse, table
from exactcone.exact.numbers import Matrix, Number, show_all
from exactcone.exact.programs import Inside, Outside, Program
from exactcone.exact.run import Run
from exactcone.exact.shapes import Sparse
from exactcone.exact.vectors import Coefficients, Row, combine, coprime, primitive


class Attained(NamedTuple):
    """Row indices for the subset rank, and vectors for the generating rank and the cone rank."""

    subset: Sequence[int]
    generating: Sequence[Sequence[Number]]
    enclosing: Sequence[Sequence[Number]]


def lineality_simplex(frame: Frame, subset: Sequence[int], run: Run) -> list[Coefficients]:
    """ℓ + 1 nonnegative combinations of a generating subset that span the lineality space."""
    rays = set(frame.rays)
    return simplex(frame.rows, [i for i in subset if i not in rays], frame.width, run)


def _attain(matrix: Matrix, frame: Frame, subset: Subset, run: Run) -> Attained:
    def vector(recipe: Coefficients) -> Sequence[Number]:
        if list(recipe.values()) == [1]:
            return matrix[next(iter(recipe))]
        return coprime(combine(recipe, frame.rows, frame.width))

    lines = [vector(recipe) for recipe in lineality_simplex(frame, subset.rows, run)]
    return Attained(
        subset.rows,
        [*lines, *(matrix[i] for i in frame.rays)],
        [*lines, *map(vector, enclosure(frame, run))],
    )


def generated(targets: Sequence[Row], rows: Sequence[Row], width: int, run: Run) -> list[Sparse]:
    """Evidence that the cone of the rows holds every target."""
    return [sparse(each.weights) for each in Program(rows, width, run).combinations(targets)]


def _start(matrix: Matrix, width: int, run: Run) -> tuple[Frame, MatrixProblem, ConeClaims]:
    frame = find_frame([primitive(row) for row in matrix], width, run)
    claims: ConeClaims = {"rank": frame.rank, "lineality": frame.lineality.space.rank}
    return frame, {"columns": width, "rows": table(matrix)}, claims


def draft_ranks(
    matrix: Matrix, width: int, run: Run, rival: Callable[[Matrix], Attained] | None = None
) -> Draft:
    """The three ranks. A ``rival`` algorithm may supply the matrices that are to be certified."""
    frame, problem, shared = _start(matrix, width, run)
    subset = smallest_subset(frame, run)
    attained = rival(matrix) if rival else _attain(matrix, frame, subset, run)
    generators = [frame.rows[i] for i in frame.lineality.cycle + frame.rays]
    generating, enclosing = ([primitive(v) for v in vectors] for vectors in attained[1:])
    claims: RanksClaims = {
        **shared,
        "subset": list(attained.subset),
        "subset_lower_bound": subset.lower_bound,
        "generating": table(attained.generating),
        "cone": table(attained.enclosing),
    }
    evidence: RanksEvidence = {
        "frame": frame.evidence,
        "summands": subset.summands,
        "subset": generated(generators, [frame.rows[i] for i in attained.subset], width, run),
        "generating": generated(generators, generating, width, run),
        "generating_inside": generated(generating, generators, width, run),
        "cone": generated(generators, enclosing, width, run),
    }
    return Draft("ranks", problem, claims, evidence)


def draft_decomposition(matrix: Matrix, width: int, run: Run) -> Draft:
    frame, problem, shared = _start(matrix, width, run)
    claims: DecompositionClaims = {
        **shared,
        "lineality_rows": frame.lineality_rows,
        "basis": frame.lineality.basis,
        "rays": frame.rays,
    }
    return Draft("decomposition", problem, claims, {"frame": frame.evidence})


def draft_containment(
    rows: Matrix, vectors: Matrix, width: int, run: Run, *, mutual: bool
) -> Draft:
    """Whether the cone of the rows holds the vectors and, if ``mutual``, the other way round."""
    outside: list[int | None] = []
    proofs: list[object] = []
    for inner, outer in [(vectors, rows), (rows, vectors)][: 1 + mutual]:
        program = Program([primitive(row) for row in outer], width, run)
        answers = program.decide([primitive(vector) for vector in inner])
        strays = {t: answer for t, answer in enumerate(answers) if isinstance(answer, Outside)}
        outside.append(min(strays, default=None))
        if strays:
            proofs.append(show_all(strays[min(strays)].separator))
        else:
            proofs.append([sparse(each.weights) for each in answers if isinstance(each, Inside)])
    problem: ContainmentProblem = {
        "columns": width,
        "rows": table(rows),
        "vectors": table(vectors),
        "mutual": mutual,
    }
    claims: ContainmentClaims = {"outside": outside}
    return Draft("containment", problem, claims, ContainmentEvidence(proofs=proofs))
