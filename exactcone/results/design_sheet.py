"""A design for other programs and commands: each row's scores, and the scores as formulas."""

from __future__ import annotations

from fractions import Fraction

from exactcone.exact.errors import InputError
from exactcone.exact.vectors import inner
from exactcone.formats.sheets import Cell, Lines
from exactcone.formulas.expression import Call, Constant, Expression, Name, WeightedSum
from exactcone.formulas.formula import Formula
from exactcone.formulas.writing import formula_text
from exactcone.results.design_fields import DesignFields
from exactcone.results.result import fractions


def lines_of(design: DesignFields) -> Lines:
    """A header, and for each row its name, its group or period, its metrics and its scores.

    A gap stays empty, and counts in the scores as its fill.
    """
    scored, problem = design._scored, design._scored.problem
    if not scored.points:
        raise InputError("only a table has rows to give the scores of")
    labels = [scored.label(row) for row in range(len(scored.points))]
    keys: dict[str, list[str]] = {}
    if groups := problem.get("groups"):
        keys[groups["column"]] = groups["values"]
    if periods := problem.get("periods"):
        keys[periods["column"]] = [periods["order"][t] for t in periods["positions"]]
        labels = periods["entities"]
    title = design.input.id or "name"
    while design.input.id is None and title in (*keys, *design.metrics, *design.score_names):
        title += "_"
    keys = {title: labels} | keys
    lines: list[list[Cell]] = [[*keys, *design.metrics, *design.score_names]]
    for names, written, filled in zip(
        zip(*keys.values(), strict=True), scored.points, scored.filled_points, strict=True
    ):
        values = fractions(filled)
        shown = ["" if text is None else x for text, x in zip(written, values, strict=True)]
        lines.append([*names, *shown, *(inner(row, values) for row in design.weights)])
    return lines


def formulas_file(design: DesignFields) -> str:
    """Each score on a line, in the language of formulas."""

    def term(metric: str) -> Expression:
        if design.fills is None:
            return Name(metric)
        return Call("fill", (Name(metric), Constant(design.fills[metric])))

    lines, columns = [], [*design.metrics, *design.input.ignored, *design.score_names]
    for title, row in zip(design.score_names, design.weights, strict=True):
        weights: dict[str, Fraction] = {m: w for m, w in zip(design.metrics, row, strict=True) if w}
        total = WeightedSum(tuple(map(term, weights)), tuple(weights.values()))
        lines.append(formula_text(Formula(title, total), columns) + "\n")
    return "".join(lines)
