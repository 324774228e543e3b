"""The weights that are varied, where they come from, and the rows that they do not rank."""

from typing import Any, cast

from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import counted
from exactcone.checker.core.reading import Rationals, require
from exactcone.checker.scores.domain import Domain
from exactcone.checker.scores.fits import check_formula
from exactcone.checker.scores.given import read_score
from exactcone.checker.scores.regions import Generated
from exactcone.checker.scores.score import Score
from exactcone.checker.scores.words import formulas


def stated_weights(
    score: Any, formula: Any, fit: Any, domain: Domain, version: int
) -> tuple[Rationals, list[str]]:
    """The weights, on metrics for which higher is better, and statements on their origin."""
    if read.has(score, "weights"):
        rows = read.items(*read.fields(score, "weights"))
        require(len(rows) == 1, "positions are by one score")
        read.absent(formula)
        read.absent(fit)
        weights = domain.oriented(rows[0])
        return weights, [f"The stated design {formulas(Score(domain, [weights]))}"]
    given, columns, _ = read_score(score, domain)
    require(len(columns) == 1, "positions are by one score")
    with read.within("formula"):
        statements = check_formula(formula, fit, domain, cast(Generated, given.published))
    whole = formula["whole"]
    require(formula["source"] == "recovered", "the formula is not a recovered one")
    # The statements say how many rows miss the formula. Before version 4, one had to be listed.
    is_listed = whole["fits"] or whole["misfits"]
    require(version > 3 or is_listed, "the published score is no weighted sum")
    weights = domain.oriented(whole["weights"])
    return weights, [
        f"The published score is {columns[0]!r}.",
        *statements,
        f"Positions are by that formula, and not by the column. The stated design "
        f"{formulas(Score(domain, [weights]))}",
    ]


def check_left_out(rows: Any, score: Any, metrics: Any) -> str:
    """Rows that have a published score and are not ranked. They are givens, as the others are."""
    require("columns" in score, "rows that are left out need a published score")
    for row in read.items(rows):
        name, group, published = read.fields(row, "name", "group", "published")
        read.texts([name])
        read.rationals([published])
        if metrics["groups"] is None:
            read.absent(group)
        else:
            read.texts([group])
    return f"Left out, and no row's rival: {counted(len(rows), 'row')} with a published score."
