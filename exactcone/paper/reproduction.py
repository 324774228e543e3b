"""All of the paper's results, recomputed."""

from typing import NamedTuple

from exactcone.exact.evidence import Json
from exactcone.paper import errata, examples, theorems
from exactcone.paper.certified import Solved, Solver
from exactcone.paper.findings import Erratum, Finding

PAPER = (
    "Kabra, Karzand, Lechner, Srebro and Wang, "
    "Score Design for Multi-Criteria Incentivization (FORC 2024)"
)
SECTIONS = {
    "Five planar cones": examples.planar_cones,
    "Two metrics, correlated and anti-correlated": examples.two_metrics,
    "The square cone": examples.square_cone,
    "The circular cone": examples.circular_cone,
    "Eight metrics": examples.eight_metrics,
    "An empty relative interior": examples.empty_interior,
    "The summary table": theorems.summary_table,
    "Optimality on three balls": theorems.balls,
    "Both objectives": theorems.improvement_gives_optimality,
    "How the ranks compare": theorems.rank_laws,
    "A change of basis": theorems.change_of_basis,
    "The nonnegative rank": theorems.against_nonnegative_rank,
}
ERRATA = (
    errata.endless_decomposition,
    errata.no_gap_without_pointedness,
    errata.sign_in_the_subspace,
    errata.enclosing_simplex,
    errata.exponential_subset_rank,
    errata.pareto_set_on_the_ball,
    errata.zero_and_missing_rows,
    errata.weights_that_select,
)


class Reproduction(NamedTuple):
    method: str
    sections: dict[str, list[Finding]]
    errata: list[Erratum]
    solved: dict[str, list[Solved]]

    @property
    def mismatches(self) -> int:
        """The values that differ, and the errata that their computation does not bear out."""
        differing = sum(not each.agrees for found in self.sections.values() for each in found)
        return differing + sum(not each.demonstrated for each in self.errata)

    def to_json(self) -> Json:
        return {
            "paper": PAPER,
            "method": self.method,
            "reproduced": not self.mismatches,
            "mismatches": self.mismatches,
            "results": [
                {"section": title, **each._asdict(), "agrees": each.agrees}
                for title, found in self.sections.items()
                for each in found
            ],
            "errata": [each._asdict() for each in self.errata],
        }


def reproduce(method: str = "auto") -> Reproduction:
    solvers = {title: Solver(method) for title in (*SECTIONS, "Errata")}
    return Reproduction(
        method,
        {title: list(compute(solvers[title])) for title, compute in SECTIONS.items()},
        [demonstrate(solvers["Errata"]) for demonstrate in ERRATA],
        {title: solver.solved for title, solver in solvers.items()},
    )
