"""Where the weights that ``positions`` varies come from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from exactcone.api.option_table import Options
from exactcone.api.task import Task, task_on
from exactcone.api.weights import load_weights
from exactcone.documents.messages import Message, refusal
from exactcone.documents.notation import counted, rough
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import Json
from exactcone.exact.numbers import Number, Vector, rational, show, show_all
from exactcone.exact.run import Run
from exactcone.formats.loaded import Loaded
from exactcone.formats.names import listing
from exactcone.formulas.formula import Formula
from exactcone.formulas.intervals import fraction
from exactcone.results.result import fractions
from exactcone.scores.domains.problem import rows_as_text
from exactcone.scores.positions.shapes import LeftOutShape

if TYPE_CHECKING:
    from exactcone.formulas.weighted_sum import MeasuredSum
    from exactcone.scores.claims.weighted_sum import SumClaim


class Scoring(NamedTuple):
    """The rows to rank, their ``weights`` in the user's signs, and the parts of a certificate that
    say where those come from. The ``uncertain`` inputs are ranges in some rows.
    """

    task: Task
    weights: Vector
    problem: Json
    claims: Json
    evidence: Json
    is_geometric: bool = False
    uncertain: tuple[str, ...] = ()


def given(score: Any, task: Task, options: Options) -> Scoring:
    """The user's weights, or else equal ones."""
    weights: Vector = tuple(task.domain.signs)
    if score is not None:
        found = load_weights(score, task.loaded.metrics.names, options)
        if len(found.rows) != 1:
            raise InputError(f"positions are by one row of weights, not {len(found.rows)}")
        task.warnings.extend(found.warnings)
        (weights,) = found.rows
    if (scored := task.loaded.scored_by([weights])) is not task.loaded:
        task = task_on(scored, "finite", task.domain.run, None, task.warnings)
    problem = {"score": {"weights": [show_all(weights)]}}
    return Scoring(task, weights, problem, {"formula": None}, {"formula": None})


def recovered(
    loaded: Loaded, half_units: Mapping[str, Number], found: Sequence[Formula], run: Run
) -> Scoring:
    """The weighted sum that was ``found`` for the published score, or else the nearest one."""
    from exactcone.scores.claims.weighted_sum import PublishedScore, draft_sum

    task = task_on(loaded, "finite", run, None, list(loaded.warnings))
    ((score, column),) = loaded.published.items()
    published = PublishedScore(task.domain, score, column, half_units)
    (claim, evidence), total = draft_sum(published, found=found, keep_found=True)
    if not found:
        _require_followed(total, claim, loaded.metrics.names)
    weights = fractions(claim["whole"]["weights"])
    problem: Json = {"score": {"columns": [score.title], "values": rows_as_text((column,))}}
    if left_out := state_left_out(task.loaded):
        problem["left_out"] = left_out
    return Scoring(task, weights, problem, {"formula": claim}, {"formula": evidence})


def _require_followed(total: MeasuredSum, claim: SumClaim, metrics: Sequence[str]) -> None:
    """Refuse a sum that is merely the nearest, unless all but stray rows bear out its weights."""
    rows, worst = len(total.rows), fraction(total.worst.size)
    if not total.nearly_holds:
        advice = Message("Choose the metrics with {--columns}, or state weights with {--score}")
        if claim["parts"]:
            advice = Message(
                "Parts of the table seem to follow different formulas; choose one with {--where}"
            )
        raise refusal(
            "no weights can be recovered from {!r}: it does not look like a weighted sum of {}. "
            "The best fit misses a row by {}; exactcone audit says more. {}",
            total.score,
            listing(metrics),
            rough(worst),
            advice,
        )
    # Coarse columns cannot show that the other rows fit. The bound can still show that no other
    # weights would take in the strays.
    has_strays = rational(claim["closest"] or 0) > total.allowance
    if not (total.is_determined or (has_strays and len(total.following.rows) > len(metrics) + 1)):
        raise refusal(
            "{} cannot determine the weights in {!r}; state them with {--score}",
            counted(rows, "row"),
            total.score,
        )


def state_left_out(loaded: Loaded) -> list[LeftOutShape]:
    return [
        {"name": name, "group": group, "published": show(published)}
        for name, group, published in loaded.dropped_scores
    ]
