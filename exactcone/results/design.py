"""The result of designing a score."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from exactcone.documents.blocks import (
    Block,
    Bullets,
    Deferred,
    Heading,
    Headline,
    Lines,
    Paragraph,
    Table,
)
from exactcone.documents.notation import amount, counted, formula, name
from exactcone.exact.evidence import Json
from exactcone.exact.numbers import Matrix
from exactcone.results import design_best, design_coverage, design_rows, new_rows
from exactcone.results import design_promises as words
from exactcone.results.design_fields import DesignFields
from exactcone.results.explaining import carriers
from exactcone.results.metrics import ScoredMetrics, tolerance_text
from exactcone.results.result import fraction_rows, fractions
from exactcone.results.tables import Labels, Listing, Tabular
from exactcone.scores.shapes import DesignClaim, DesignEvidence

if TYPE_CHECKING:
    from exactcone.scores.design.explaining import ExplainingClaim, ExplainingEvidence


@dataclass(frozen=True, repr=False)
class Design(DesignFields, Tabular):
    """The ``Result`` of ``design``: a score. Its frame is its ``weights``.

    What does not apply is None.

    Attributes:
        domain: The set on which its promise holds.
        metrics: The metrics' names.
        lower_is_better: Those of which less is better.
        objective: What it promises: "improvement", "optimality" or "both".
        restriction: "selection", "monotone" or "linear".
        dimension: That of the affine hull of the metrics.
        k: The number of scores.
        lower_bound: How many are proven to be needed.
        minimal: Whether that is ``k``.
        weights: A row for each score, on the values as they were written.
        selected: The metrics that are the scores, in a selection.
        tolerance: By metric, how far it was allowed to fall.
        max_drop: By metric, the most that it can fall while no score does.
        vacuous: The reasons for which a promise holds only because it never applies.
        relations: The exact relations among the metrics.
        multipliers: For each metric, the nonnegative b with which its change (negated if lower is
            better) is Σ b·Δscore: exactly, or up to its ``max_drop``, or up to the share that is
            not ``explained``.
        input: What was read, and what was left out.
        explain: The share of every metric that was asked for.
        explained: By metric, the share that is proven.
        score_names: The scores' names: S1, S2, …, or those of their pillars.
        measure: For the best design of a size, what it is best in: "share" or "fall".
        attained: Its least share explained, or its worst fall as a share of that metric's range.
        bound: The figure that no design of its size, restriction and constraints can beat.
        required: The metrics that had to be scores by themselves.
        forbidden: The metrics that no score could give weight to.
        pillars: By name, the metrics of each pillar.
        fills: By metric, the median that a gap counts as in the scores.
        by: The column within whose values rows were compared.
        period: The column of the periods, on moves.
        validation: With ``folds``, an estimate of how the design does on new rows.
        negative_weights: Whether a monotone score was allowed negative weights on a table's rows.
        nonnegative_bound: If it was not, how many scores with no negative weight are proven to be
            needed. ``lower_bound`` is about all scores that are monotone on the rows.

    Example:
        >>> import exactcone
        >>> found = exactcone.design(exactcone.Model(["a", "b", "total"], ["total = a + b"]))
        >>> found.k, str(found.relations[0])
        (2, 'total = a + b')
    """

    _printed = ("objective", "restriction", "k", "lower_bound", "minimal", "selected")

    @classmethod
    def of(
        cls,
        certificate: Json,
        position: int = 0,
        scored: ScoredMetrics | None = None,
        among: str = "designs",
        **extra: Any,
    ) -> Design:
        scored = scored or ScoredMetrics(certificate)
        claim, evidence = (certificate[side][among][position] for side in ("claims", "evidence"))
        others = certificate["claims"].get("neighbours") if among == "designs" else None
        weights = fraction_rows(claim["weights"])
        read = _explaining if "explain" in claim else _promising
        return cls(
            domain=scored.kind.name,
            metrics=scored.names,
            lower_is_better=scored.lower,
            restriction=claim["restriction"],
            dimension=certificate["claims"]["dimension"],
            k=len(weights),
            lower_bound=claim["lower_bound"],
            minimal=claim["lower_bound"] == len(weights),
            weights=weights,
            selected=selected(claim, scored) if claim["restriction"] == "selection" else None,
            relations=scored.relations,
            input=scored.reading,
            score_names=tuple(scored.titles_for(weights)),
            required=scored.required,
            forbidden=scored.forbidden,
            pillars=scored.pillars or None,
            fills=scored.fills,
            by=groups["column"] if (groups := scored.problem.get("groups")) else None,
            period=periods["column"] if (periods := scored.problem.get("periods")) else None,
            _neighbours=[
                cls.of(certificate, t, scored, "neighbours") for t in range(len(others or ()))
            ],
            _scored=scored,
            _evidence=evidence,
            certificate=certificate,
            **read(claim, evidence, weights, scored),
            **_best(claim, scored),
            **extra,
        )

    def _labels(self, field: str) -> Labels:
        titles = self.score_names
        if field == "multipliers":
            return Labels("metric", self.metrics, titles)
        return Labels("score", titles, self.metrics)

    def _listing(self) -> Listing:
        return Listing.of_rows(self.weights, self._labels("weights"))

    def _blocks(self) -> list[Block]:
        return _told(self, self._scored)


def _promising(
    claim: DesignClaim, evidence: DesignEvidence, weights: Matrix, scored: ScoredMetrics
) -> Json:
    proof = None if scored.kind.compares_rows else evidence["improvement"]
    is_signed = bool(claim.get("negative_weights"))
    is_narrow = scored.kind.compares_rows and claim["restriction"] == "monotone" and not is_signed
    least = max(claim.get("nonnegative_bound") or 0, claim["lower_bound"])
    return {
        "negative_weights": is_signed,
        "nonnegative_bound": least if is_narrow else None,
        "objective": claim["objective"],
        "tolerance": scored.by_metric(claim["tolerance"]),
        "max_drop": scored.by_metric(claim["max_drop"]),
        "vacuous": tuple(claim["vacuous"]),
        "multipliers": None if proof is None else scored.multipliers(weights, proof),
    }


def _explaining(
    claim: ExplainingClaim, evidence: ExplainingEvidence, weights: Matrix, scored: ScoredMetrics
) -> Json:
    """Improvement by degree: like a tolerance, ``explain`` weakens that objective."""
    fits = [{"multipliers": each} for each in evidence["explained"]]
    return {
        "objective": "improvement",
        "tolerance": None,
        "max_drop": None,
        "vacuous": (),
        "multipliers": scored.multipliers(weights, fits),
        "explain": fractions([claim["explain"]])[0],
        "explained": scored.by_metric(claim["explained"]),
    }


def _best(claim: Json, scored: ScoredMetrics) -> Json:
    if not claim.get("best"):
        return {}
    bound = claim["best"]["bound"] and fractions([claim["best"]["bound"]])[0]
    if "explain" in claim:
        return {"measure": "share", "attained": min(fractions(claim["explained"])), "bound": bound}
    falls = scored.by_metric(claim["max_drop"]) or {}
    return {"measure": "fall", "attained": scored.worst_fall(falls)[0], "bound": bound}


def selected(claim: DesignClaim, scored: ScoredMetrics) -> tuple[str, ...]:
    rows = (zip(scored.names, fractions(row), strict=True) for row in claim["weights"])
    return tuple(metric for row in rows for metric, weight in row if weight)


def summary(design: Design) -> str:
    size = f"{counted(design.k, 'score')} for {counted(len(design.metrics), 'metric')}"
    least = words.least_size(design)
    proven = "proven minimal" if least == design.k else f"at least {least} needed"
    kind = f"{words.aim(design)}; {design.restriction}{words.constrained(design)}"
    return f"{size}, {proven}{words.among(design)}{words.if_vacuous(design)} ({kind})"


def _told(design: Design, scored: ScoredMetrics) -> list[Block]:
    is_settled = words.is_smallest(design) and not words.if_vacuous(design)
    fewest = Headline(f"{summary(design)}.", "good" if is_settled else "open")
    blocks: list[Block] = [
        design_best.headline(design) if design.measure else fewest,
        Paragraph(scored.scope()),
        *scored.constraints_in_words(),
        *design_rows.cautions([design]),
        *new_rows.about_these_rows([design]),
        *map(Paragraph, words.no_reduction(design)),
        *([] if design.measure else words.towards_shares([design])),
        *score_blocks(design, scored, "The score"),
        *design_coverage.coverage(design),
        *design_rows.why_so_many(design),
        *design_best.more_or_fewer(design),
        *new_rows.estimate(design),
        *design_coverage.gaps(design),
    ]
    if design.max_drop:
        blocks += [
            Heading("The most that each metric can fall while no score falls"),
            _fall_bounds(design),
        ]
    if design.explain is None:
        blocks += [*relation_blocks(design), *reasons(design, scored)]
    else:
        blocks += carriers(design)
    return [
        *blocks,
        *new_rows.by_metric(design),
        Heading("What is proven", "proven"),
        Bullets(_proven(design)),
        *map(Paragraph, words.unexamined([design])),
        *scored.input_blocks(),
    ]


def score_blocks(design: Design, scored: ScoredMetrics, title: str) -> list[Block]:
    if not design.k:
        return [Heading(title, "score"), Paragraph("No metric varies, so no score is needed.")]
    return [
        Heading(title, "score"),
        Lines(scored.score_lines(design.weights, design.score_names)),
    ]


def _fall_bounds(design: Design) -> Table:
    assert design.max_drop and design.tolerance
    falls, allowed = design.max_drop, design.tolerance
    rows = [[m, amount(falls[m]), tolerance_text(allowed[m])] for m in design.metrics]
    return Table(["metric", "falls by at most", "tolerance"], rows, [False, True, True])


def relation_blocks(design: Design) -> list[Block]:
    if not design.relations:
        return []
    title = f"Exact relations among the metrics (dimension {design.dimension})"
    return [Heading(title), Lines(Deferred(str, design.relations))]


def reasons(design: Design, scored: ScoredMetrics) -> list[Block]:
    if design.explain is not None:
        return []
    title = "Why no omitted metric can fall" + (" further" if design.tolerance else "")
    if design.multipliers is None:
        if design.objective == "optimality" or design.k >= len(design.metrics):
            return []
        how = "by more than its tolerance" if design.tolerance else "either"
        pairs = "move" if scored.kind.one_way else "ordered pair of rows"
        pairs += " within a group" if scored.problem.get("groups") else ""
        reason = f"Every {pairs} was compared: where no score falls, no metric falls {how}."
        return [Heading(title), Paragraph(reason)]
    titles = [f"Δ{name(each)}" for each in design.score_names]
    own = {design.metrics[j] for row in design.weights for j in _alone(row)}
    multipliers, falls = design.multipliers, design.max_drop or {}

    def line(j: int) -> str:
        metric = design.metrics[j]
        change = f"{'-' if scored.signs[j] < 0 else ''}Δ{name(metric)}"
        error = f"  ± {amount(falls[metric])}" if falls.get(metric) else ""
        return f"{change} = {formula(zip(multipliers[j], titles, strict=True))}{error}"

    omitted = [
        j
        for j, metric in enumerate(design.metrics)
        if metric not in own or sum(map(bool, multipliers[j])) != 1 or falls.get(metric)
    ]
    if not omitted:
        return []
    return [
        Heading(title),
        Paragraph("Each change (Δ) is a sum of the scores' changes, with no negative weight:"),
        Lines(Deferred(line, omitted)),
    ]


def _alone(row: Sequence[Fraction]) -> list[int]:
    used = [j for j, weight in enumerate(row) if weight]
    return used if len(used) == 1 else []


def _proven(design: Design) -> list[str]:
    return [
        *words.promises(design, " by more than is listed"),
        *words.vacuity([design]),
        design_best.standing(design) if design.measure else words.minimality(design),
    ]
