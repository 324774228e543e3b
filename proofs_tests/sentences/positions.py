"""What the words about positions assert, for two metrics, where all weights can be tried."""

import re
from fractions import Fraction
from itertools import combinations, pairwise

from proofs_tests import definitions as by
from proofs_tests.checker.facts import difference
from proofs_tests.sentences.reader import ROW, Rules, row_of

RULES = Rules()


def _weights(it):
    """Each allowed (1 − t, t) at which two rows tie or the allowed ones end, and one between."""
    (a, b), vary = it.score[0], it.claim["vary"]
    ends = {Fraction(0), Fraction(1)}
    if vary != "any":
        low, high = 1 - Fraction(vary), 1 + Fraction(vary)
        ends = {b * low / (a * high + b * low), b * high / (a * low + b * high)}
    changes = (difference(f, g) for f, g in combinations(it.domain.rows, 2))
    ties = {x / (x - y) for x, y in changes if x != y}
    steps = sorted(ends | {t for t in ties if min(ends) < t < max(ends)})
    return [(1 - t, t) for t in (*steps, *((s + t) / 2 for s, t in pairwise(steps)))]


def _position(it, row, weights):
    ahead = (
        i == row and by.dot(weights, change) > 0 for (i, _), change in it.domain.changes.items()
    )
    return 1 + sum(ahead)


def _reach(it):
    """For each row that is claimed, every position that it can have."""
    weights, rows = _weights(it), [each["row"] for each in it.claim["rows"]]
    return {row: {_position(it, row, each) for each in weights} for row in rows}


def _firsts(it):
    return {row for row, reach in _reach(it).items() if 1 in reach}


def _widths(it):
    return {row: max(reach) - min(reach) for row, reach in _reach(it).items()}


@RULES.table("position", "row", "best", "worst")
def a_range(it, row):
    i, limits = row_of(row["row"]), row.get("proven limits", "exact")
    reach, attained = _reach(it)[i], [int(row["best"]), int(row["worst"])]
    low, high = attained if limits == "exact" else map(int, limits.split(" to "))
    return (
        int(row["position"]) == _position(it, i, it.score[0])
        and set(attained) <= reach
        and low <= min(reach) <= max(reach) <= high
    )


@RULES.table("row", "moves most without", "to position")
def moves_most_without(it, row):
    i, (a, b) = row_of(row["row"]), it.score[0]
    without = {"x1": _position(it, i, (0, b)), "x2": _position(it, i, (a, 0))}
    stated, claimed = _position(it, i, (a, b)), int(row["to position"])
    furthest = max(abs(each - stated) for each in without.values())
    named = without.get(row["moves most without"].split()[0], stated)
    return claimed == named and abs(claimed - stated) == furthest


@RULES.sentence(rf"(?i)only {ROW} can come first")
def always_first(it, row):
    everyone = len(it.claim["rows"]) == len(it.domain.rows)
    return everyone and _firsts(it) == {row_of(row)} and _reach(it)[row_of(row)] == {1}


@RULES.sentence(r"(?i)(at least )?(\d+|None) of the \d+ rows[a-z ]* can come first([^.]*)")
def who_can_come_first(it, at_least, count, listed):
    count, firsts = 0 if count.isalpha() else int(count), _firsts(it)
    named = set(map(row_of, re.findall(ROW, listed)))
    return named <= firsts and (count <= len(firsts) if at_least else count == len(firsts))


@RULES.sentence(rf"(?<![a-z] ){ROW} can(not)? come first")
def whether_one_can_come_first(it, row, denied):
    return (row_of(row) in _firsts(it)) != bool(denied)


@RULES.sentence(r"None of these weights change")
def nothing_moves(it):
    return not any(_widths(it).values())


@RULES.sentence(rf"position of {ROW} depends most")
def moves_most(it, row):
    return _widths(it)[row_of(row)] == max(_widths(it).values())


@RULES.sentence(rf"{ROW}[a-z: ]* is (\d+)\w\w under the stated [^.\d]*(\d+)\w\w at best and (\d+)")
def best_and_worst(it, row, *places):
    reach = _reach(it)[row_of(row)]
    stated = _position(it, row_of(row), it.score[0])
    return list(map(int, places)) == [stated, min(reach), max(reach)]


@RULES.sentence(r"half of the rows or more[^.]* at least (\d+) place")
def half_move(it, places):
    widths = _widths(it).values()
    return 2 * sum(width >= int(places) for width in widths) >= len(widths)


@RULES.sentence(r"Every range is exact")
def every_range_is_exact(it):
    reach = _reach(it)
    return all(
        (each["best"], each["worst"]) == (min(reach[each["row"]]), max(reach[each["row"]]))
        for each in it.claim["rows"]
    )
