"""Where the weights that ``positions`` varies come from."""

from typing import Any, NamedTuple

from exactcone.api.options import Options
from exactcone.api.task import Task, task_on
from exactcone.api.weights import load_weights
from exactcone.documents.notation import counted, rough
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import Json
from exactcone.exact.numbers import Vector, show, show_all
from exactcone.formats.inputs import Loaded
from exactcone.formats.names import listing
from exactcone.formulas.expression import WeightedSum
from exactcone.formulas.formula import Formula
from exactcone.results.result import fractions
from exactcone.scores.domains.problem import rows_as_text
from exactcone.scores.positions.shapes import LeftOutShape


class Scoring(NamedTuple):
    """The rows to rank, their ``weights`` in the user's signs, and the parts of a certificate that
    say where those come from.
    """

    task: Task
    weights: Vector
    problem: Json
    claims: Json
    evidence: Json
    is_geometric: bool = False


class UnnamedMisfits(InputError):
    """Few rows miss a recovered ``formula``, and none may be named. A certificate can hold that
    only as the formula of an index.
    """

    def __init__(self, formula: Formula) -> None:
        super().__init__(f"some rows miss the weighted sum for {formula.name!r}")
        self.formula = formula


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


def recovered(task: Task) -> Scoring:
    """The weighted sum that the published column follows."""
    from exactcone.formulas.policy import few
    from exactcone.scores.claims.formula import draft_formula
    from exactcone.scores.claims.formula_verdict import are_few, is_untested, verdict_of

    ((score, column),) = task.loaded.published.items()
    claim, evidence = draft_formula(task.domain, column)
    whole, rows, names = claim["whole"], len(column), task.loaded.metrics.names
    if verdict_of(claim, rows) == "undecided":
        raise InputError(
            f"{counted(rows, 'row')} cannot determine the weights in {score.title!r}; "
            "state them with --score"
        )
    weights, count = fractions(whole["weights"]), whole["count"]
    if not (whole["fits"] or are_few(len(whole["misfits"]), count, rows)):
        if 0 < count <= few(rows) and not is_untested("recovered", rows - count, len(weights)):
            used = {x: score.sign * w for x, w in zip(names, weights, strict=True) if w}
            constant = score.sign * fractions([whole["constant"]])[0]
            total = WeightedSum.of(list(used), list(used.values()), constant)
            raise UnnamedMisfits(Formula(score.column, total))
        advice = "Choose the metrics with --columns, or state weights with --score"
        if claim["parts"]:
            advice = "Parts of the table seem to follow different formulas; choose one with --where"
        (worst_miss,) = fractions([whole["worst_miss"]])
        raise InputError(
            f"no weights can be recovered from {score.title!r}: it does not look like a weighted "
            f"sum of {listing(names)}. The best fit misses a row by "
            f"{rough(worst_miss)}; exactcone audit says more. {advice}"
        )
    problem: Json = {"score": {"columns": [score.title], "values": rows_as_text((column,))}}
    if left_out := state_left_out(task.loaded):
        problem["left_out"] = left_out
    return Scoring(task, weights, problem, {"formula": claim}, {"formula": evidence})


def state_left_out(loaded: Loaded) -> list[LeftOutShape]:
    return [
        {"name": name, "group": group, "published": show(published)}
        for name, group, published in loaded.dropped_scores
    ]
