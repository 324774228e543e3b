"""What the words of an audit assert, in terms of the definitions."""

from fractions import Fraction

from proofs_tests import definitions as by
from proofs_tests.checker.facts import Rows, verdicts
from proofs_tests.sentences.reader import (
    METRICS,
    NUMBER,
    ROW,
    Rules,
    metrics_of,
    row_of,
    shows,
    shows_fall,
    shows_share,
    value,
)

RULES = Rules()
PROMISES = {"improvement": "improvement", "optimality": "optimality", "monotonicity": "monotone"}


@RULES.sentence(
    r"(?i)(?<!and )(improvement|optimality|monotonicity)( within [^:.]*?)? (holds|fails)"
    r"(?! in \d)(?=([^.]*))"
)
def verdict(it, promise, within, said, rest):
    tolerance = it.allowed(f"{within} {rest}")
    return said in verdicts(PROMISES[promise.lower()], it.domain, it.score, tolerance)


@RULES.sentence(r"(Improvement|Optimality) holds[^:.]* vacuous")
def only_vacuously(it, promise):
    return it.vacuity(promise.lower())


@RULES.sentence(r"no metric is seen to fall([^,]*)")
def no_fall_is_seen(it, rest):
    return it.domain.improves(it.score, it.allowed(rest))


@RULES.sentence(r"gaps leave it open whether a (row|score)")
def gaps_leave_it_open(it, noun):
    return not it.domain.complete


@RULES.sentence(r"bound to fail")
def bound_to_fail(it):
    return len(it.score) == 1 and it.domain.incomparable(it.tolerance)


@RULES.sentence(r"Improvement fails only through ties")
def improvement_fails_by_ties(it):
    changes, falling = it.domain.score_changes(it.score), it.domain.falling(it.score, it.tolerance)
    return not any(any(changes[pair]) for pair in falling if falling[pair])


@RULES.sentence(rf"Optimality fails (only )?through a tie: {ROW} and {ROW}")
def optimality_fails_by_a_tie(it, only, start, end):
    domain, pair = it.domain, (row_of(start), row_of(end))
    changes, misleading = domain.score_changes(it.score), domain.misleading(it.score)
    beating = [p for p in changes if p[0] in misleading and _dominates(domain, p)]
    return pair in beating and not any(any(changes[p]) for p in (beating if only else [pair]))


def _dominates(domain, pair):
    return by.dominates(domain.changes[pair], domain.no_slack)


@RULES.sentence(
    rf"From (?:{ROW} to {ROW}|point A to point B) no score falls, but (x\d) \w+ by {NUMBER}"
    r"(\. The two tie)?"
)
def a_metric_falls(it, start, end, metric, size, tie):
    (j,), allowed = metrics_of(metric), it.tolerance or it.domain.no_slack
    if start is None:
        return allowed[j] ** 2 < value(size) ** 2 <= it.domain.falls(it.score)[j] * 1.001
    pair = row_of(start), row_of(end)
    return (
        j in it.domain.falling(it.score, it.tolerance)[pair]
        and shows(size, -it.domain.changes[pair][j])
        and not (tie and any(it.domain.score_changes(it.score)[pair]))
    )


@RULES.sentence(rf"[Ff]rom {ROW} to {ROW} no metric (?:gets worse|falls), but a score falls")
def a_score_falls(it, start, end):
    return (row_of(start), row_of(end)) in it.domain.inversions(it.score, it.domain.width)


@RULES.sentence(rf"Nothing( in its group)? beats {ROW} by the scores\. Yet {ROW}")
def best_but_beaten(it, in_group, start, end):
    problem = it.domain.problem | ({} if in_group else {"groups": None})
    return row_of(start) not in Rows(problem).beaten(it.score) and _dominates(
        it.domain, (row_of(start), row_of(end))
    )


@RULES.sentence(r"No score falls in (\d+)(?: of the (\d+))?")
def pairs_with_no_fall(it, kept, compared):
    pairs = len(it.domain.pairs)
    return (int(kept), int(compared or pairs)) == (len(it.domain.kept(it.score)), pairs)


@RULES.sentence(r"A metric (is seen to fall|falls)([^.]*) in (\d+) of them(?: \((\S+)\))?")
def violations(it, verb, rest, count, share):
    falling = it.domain.falling(it.score, it.allowed(rest))
    return (
        int(count) == sum(map(bool, falling.values()))
        and ("seen" in verb or it.domain.complete)
        and (share is None or shows_share(share, Fraction(int(count), len(falling))))
    )


@RULES.sentence(r"In (\d+) of the (\d+) [a-z ]*pairs?[^,]*, one row is at least as good")
def comparable(it, count, pairs):
    return (int(count), 2 * int(pairs)) == (it.domain.comparable(), len(it.domain.pairs))


@RULES.sentence(r"No two rows are compared")
def nothing_is_compared(it):
    return not it.domain.pairs


def _inversions(it):
    claim = it.claim["monotone"].get("inversions") or {}
    return it.domain.inversions(it.score, claim.get("min_shared") or 0)


@RULES.sentence(r"No inversions( are seen)?")
def no_inversions(it, seen):
    return not _inversions(it) and (seen or "holds" in verdicts("monotone", it.domain, it.score))


@RULES.sentence(rf"(\d+) (apparent )?inversions?: .*? At worst, {ROW} is {NUMBER} below {ROW}")
def inversions(it, count, apparent, end, size, start):
    sizes = _inversions(it)
    return (
        int(count) == len(sizes)
        and bool(apparent) != bool(it.domain.inversions(it.score, it.domain.width))
        and shows(size, max(sizes.values()))
        and shows(size, sizes[row_of(start), row_of(end)])
    )


@RULES.sentence(r"Of the (\d+) pairs? in which one row [^.]* that is (\S+%)")
def share_of_inversions(it, count, share):
    inverted = {frozenset(pair) for pair in _inversions(it)}
    return int(count) == it.domain.comparable() and shows_share(
        share, Fraction(len(inverted), int(count))
    )


@RULES.table("from", "to (no worse)", "fall")
def an_inversion(it, row):
    size = _inversions(it)[row_of(row["from"]), row_of(row["to (no worse)"])]
    return shows(row["fall"], size)


@RULES.sentence(r"no other beats: (\d+) in the metrics, and (\d+) by the scores\.[^:]*: (\d+)")
def best_rows(it, *counts):
    domain = it.domain
    best = [len(domain.rows) - len(domain.beaten(each)) for each in (domain.units, it.score)]
    return list(map(int, counts)) == [*best, len(domain.misleading(it.score))]


@RULES.table("best by the scores", "beaten in the metrics by")
def a_misleading_row(it, row):
    start, end = map(row_of, row.values())
    return start in it.domain.misleading(it.score) and _dominates(it.domain, (start, end))


@RULES.table("metric", "worst fall")
def worst_fall(it, row):
    (j,) = metrics_of(row["metric"])
    return (
        shows_fall(row["worst fall"], it.domain.falls(it.score)[j])
        and getattr(it.domain, "complete", True)
        and ("tolerance" not in row or shows(row["tolerance"], it.tolerance[j]))
    )


@RULES.table("metric", "falls in", "share")
def falls_of_a_metric(it, row):
    (j,), falling = metrics_of(row["metric"]), it.domain.falling(it.score, it.tolerance)
    count = sum(j in each for each in falling.values())
    return int(row["falls in"]) == count and shows_share(
        row["share"], Fraction(count, len(falling))
    )


@RULES.table("metric", "explained")
def explained_share(it, row):
    (j,) = metrics_of(row["metric"])
    return shows_share(row["explained"], it.domain.shares(it.score)[j])


@RULES.sentence(rf"works against {METRICS}")
def works_against(it, metrics):
    changes = (it.domain.series(it.score, j) for j in metrics_of(metrics))
    return all(by.dot(metric, score) < 0 for metric, scores in changes for score in scores)


@RULES.sentence(rf"says little about {METRICS}: less than (\d+)%")
def says_little(it, metrics, most):
    return all(100 * it.domain.shares(it.score)[j] < int(most) for j in metrics_of(metrics))


@RULES.sentence(rf"Add (\d+) metrics? to the score([^:]*), with (\d+) scores? in all: {METRICS}?")
def a_repair(it, count, rest, total, metrics):
    longer = it.score + it.domain.selection(metrics_of(metrics))
    sizes = len(longer) - len(it.score), len(longer)
    return (int(count), int(total)) == sizes and it.domain.improves(longer, it.allowed(rest))


@RULES.sentence(r"Add (\d+) metric[^.]*\. No fewer")
def the_smallest_repair(it, count):
    return int(count) == it.domain.fewest_added(it.score, it.tolerance)


@RULES.sentence(r"[Ii]t takes at least (\d+)(?:\.| more metric)")
def a_bound_on_repairs(it, count):
    return int(count) <= it.domain.fewest_added(it.score, it.tolerance)


@RULES.sentence(r"To get improvement([^.]*) all of them must be added")
def every_metric_must_be_added(it, rest):
    return it.domain.fewest_added(it.score, it.allowed(rest)) == it.domain.width


@RULES.sentence(
    rf"smallest selection([^.]*) has size (?:between (\d+) and )?(\d+)[^:.]*(?:: {METRICS})?"
)
def the_smallest_selection(it, rest, least, size, metrics):
    chosen, tolerance = it.domain.selection(metrics_of(metrics)), it.allowed(rest)
    return (
        len(chosen) == int(size)
        and it.domain.improves(chosen, tolerance)
        and not it.domain.has_smaller(int(least or size), "improvement", "selection", tolerance)
    )


@RULES.sentence(r"Restrictions met[^:]*: ([a-z, ]*)\. Not met: ([a-z, ]*)")
def restrictions(it, met, unmet):
    true = it.domain.restrictions(it.score).items()
    return all((name in met, name in unmet) == (is_met, not is_met) for name, is_met in true)
