"""What is said of a design under constraints, with gaps or of a given size is true."""

from fractions import Fraction
from functools import cache
from typing import NamedTuple

import pytest

import exactcone
from proofs_tests.scores.selections import Case
from proofs_tests.scores.test_saved_designs import next_year
from proofs_tests.sentences.reader import METRICS, Rules, metrics_of, shows_share, value

RULES = Rules()
SHARE = r"([\d.]+)%"
TWO_STEPS = Fraction(2, 10**6)


class Subject(NamedTuple):
    """The ``weights`` are on the oriented metrics, and are None where there is no design."""

    case: Case
    weights: list | None
    names: tuple
    options: dict

    def best_share(self, size):
        return max(map(self.case.least_share, self.case.allowed(size)), default=0)

    def least_fall(self, size):
        falls = map(self.case.falls, self.case.allowed(size))
        return min(map(self.case.worst, falls), default=1)


def _share(text):
    return value(text) / 100


@RULES.sentence(rf"at least {SHARE} of each metric")
def each_is_explained(it, share):
    return it.case.least_share(it.weights) >= _share(share)


@RULES.sentence(rf"no metric falls by more than {SHARE} of its range")
def none_falls_further(it, share):
    return it.case.worst(it.case.falls(it.weights)) <= _share(share)


@RULES.sentence(r"proven best of that size|No other selection of \d+ scores?[ a-z]* does better")
def none_is_better(it):
    if it.options.get("measure") == "fall":
        return it.case.worst(it.case.falls(it.weights)) <= it.least_fall(len(it.weights))
    return it.best_share(len(it.weights)) <= it.case.least_share(it.weights) + TWO_STEPS


@RULES.sentence(rf"none explains more than {SHARE}")
def none_explains_more(it, share):
    return max(it.best_share(len(it.weights)), it.case.least_share(it.weights)) <= _share(share)


@RULES.sentence(rf"With (\d+) scores?, the best selection[ a-z]* explains {SHARE}")
def share_of_a_neighbour(it, size, share):
    return 0 <= it.best_share(int(size)) - _share(share) <= Fraction(1001, 10**6)


@RULES.sentence(rf"With (\d+) scores?, the best selection[ a-z]* lets a metric fall by {SHARE}")
def fall_of_a_neighbour(it, size, share):
    return 0 <= _share(share) - it.least_fall(int(size)) <= Fraction(1, 1000)


@RULES.sentence(r"With one score fewer, no selection")
def fewer_do_not_do(it):
    return it.best_share(len(it.weights) - 1) < it.options["explain"]


@RULES.sentence(rf"{METRICS} is a score by itself")
def stands_alone(it, metrics):
    return metrics_of(metrics) == it.case.required and (
        it.weights is None or it.case.obeyed_by(it.weights)
    )


@RULES.sentence(rf"no score gives weight to {METRICS}")
def has_no_weight(it, metrics):
    return not any(row[j] for row in it.weights or () for j in metrics_of(metrics))


@RULES.sentence(rf"Covered least, with the share that is explained: (x\d) \({SHARE}\)")
def covered_least(it, metric, share):
    shares = it.case.shares(it.weights)
    return _share(share) <= shares[metrics_of(metric)[0]] <= min(shares) + TWO_STEPS


@RULES.sentence(rf"{SHARE} in ((?:S\d|p0|other)\w*)")
def filled_in(it, share, title):
    used = [j for j, weight in enumerate(it.weights[it.names.index(title)]) if weight]
    values = [row[j] for row in it.case.rows for j in used]
    return shows_share(f"{share}%", Fraction(values.count(None), len(values)))


@RULES.sentence(rf"no selection that obeys the constraints explains {SHARE} of (x\d)")
def out_of_reach(it, share, metric):
    allowed = it.case.units(set(range(it.case.width)) - set(it.case.forbidden))
    return it.case.shares(allowed)[metrics_of(metric)[0]] < _share(share)


@RULES.sentence(r"no selection that obeys the constraints keeps (x\d) from falling")
def cannot_be_kept(it, metric):
    allowed = it.case.units(set(range(it.case.width)) - set(it.case.forbidden))
    return it.case.falls(allowed)[metrics_of(metric)[0]] > 0


@RULES.sentence(rf"less than the promised {SHARE} of (\d+) of the \d+ metrics, and least of (x\d)")
def falls_short(it, share, count, metric):
    shares = it.case.shares(it.weights)
    is_least = shares[metrics_of(metric)[0]] <= min(shares) + TWO_STEPS
    return is_least and sum(each < _share(share) for each in shares) == int(count)


@RULES.sentence(rf"on this table: {METRICS} can fall although")
def can_fall(it, metrics):
    return metrics_of(metrics) == [j for j, fall in enumerate(it.case.falls(it.weights)) if fall]


@RULES.sentence(r"if no score falls, no metric falls[.,]")
def none_falls(it):
    return not any(it.case.falls(it.weights))


REQUESTS = [
    {},
    {"explain": Fraction(3, 4)},
    {"scores": 2},
    {"scores": 2, "restriction": "monotone"},
    {"scores": 2, "measure": "fall"},
]
SOURCES = list(enumerate(["", "r", "f", "p", "rf", "fp", "rfp", "f", "", "p"]))


def told(case, seed, options):
    """The design, or that there is none, and then its audit on other rows."""
    try:
        design = exactcone.design(**case.options, domain="finite", **options)
    except exactcone.NoDesignError as error:
        yield error.result, Subject(case, None, (), options)
        return
    it = Subject(case, list(map(case.oriented, design.weights)), design.score_names, options)
    yield design, it
    later = next_year(case, seed)
    yield exactcone.audit(later.options["metrics"], design=design), it._replace(case=later)


@cache
def examined(seed, constraints):
    case, applied, false = Case.drawn(seed, seed % 2, seed % 3 == 2, constraints), set(), []
    for options in REQUESTS:
        for result, it in told(case, seed, options):
            for judge, arguments, words in RULES.assertions(str(result)):
                applied.add(judge.__name__)
                false += [] if judge(it, *arguments) else [(options, words)]
    return applied, false


@pytest.mark.parametrize(("seed", "constraints"), SOURCES)
def test_nothing_false_is_said(seed, constraints):
    assert not examined(seed, constraints)[1]


def test_every_rule_applies_somewhere():
    assert set().union(*(examined(*source)[0] for source in SOURCES)) == RULES.names()
