"""What audits and designs both say about a score and its domain."""

from typing import NamedTuple

from proofs_tests.checker.facts import Feasible
from proofs_tests.sentences.reader import NUMBER, Rules, metrics_of, row_of, shows, terms, value

RULES = Rules()
QUALIFIED = ("tolerance", "within", "by more", "further", "larger share")


class Subject(NamedTuple):
    """The score that a passage is about, with the claim or the claims that it comes from."""

    domain: Feasible
    score: tuple
    tolerance: tuple | None
    claim: dict

    def allowed(self, words):
        """A tolerance weakens an assertion only if its words say so."""
        return self.tolerance if any(each in (words or "") for each in QUALIFIED) else None

    def vacuity(self, promise):
        """The true reasons why a promise never applies."""
        reasons = {"no_rise"} if promise == "improvement" else {"no_dominance", "no_best"}
        return reasons & self.domain.vacuous(self.score)


@RULES.sentence(r"No score can rise")
def no_rise(it):
    return not it.domain.can_rise(it.score)


@RULES.sentence(r"Nothing can improve|No point dominates")
def no_dominance(it):
    return not it.domain.can_rise(it.domain.units)


@RULES.sentence(r"nothing is best|No point is Pareto-optimal")
def no_best(it):
    return not it.domain.has_best(it.score)


@RULES.sentence(r"two (?:rows|points),? (?:that are )?each (?:better|worse)([^.]*)")
def two_are_incomparable(it, rest):
    return it.domain.incomparable(it.allowed(rest))


@RULES.sentence(rf"each metric may fall by (?:an amount from {NUMBER} to )?{NUMBER}")
def the_tolerance(it, least, most):
    return shows(least or most, min(it.tolerance)) and shows(most, max(it.tolerance))


@RULES.line(r"^ *S(\d+) = ([^≈\n]*)$")
def formula_of_a_score(it, number, formula):
    signed = zip(it.score[int(number) - 1], it.domain.signs, strict=True)
    return terms(formula, "x") == {j: w * sign for j, (w, sign) in enumerate(signed) if w}


@RULES.line(rf"^ *\(?-?Δx(\d)\)? = ([^≈±\na-z]*?)(?: +± {NUMBER})?$")
def a_change_follows_from_the_scores(it, number, formula, error):
    weights, unit = terms(formula, "S"), it.domain.units[int(number) - 1]
    rest = [x - sum(w * it.score[t][j] for t, w in weights.items()) for j, x in enumerate(unit)]
    spread = it.domain.gain(rest, ())
    return min(weights.values(), default=0) >= 0 and (
        spread <= value(error or "0") if "≈" not in (error or "") else shows(error, spread)
    )


@RULES.table("from", "to", "metrics that fall")
def witness(it, row):
    change = it.domain.changes[row_of(row["from"]), row_of(row["to"])]
    return metrics_of(row["metrics that fall"]) == [j for j, x in enumerate(change) if x < 0]
