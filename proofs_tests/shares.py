"""Explained shares by their definition, pair by pair, sharing nothing with the package."""

from fractions import Fraction
from itertools import combinations, permutations
from operator import mul


def dot(u, v):
    return sum(map(mul, u, v))


def pairs(height, groups=None):
    """The ordered pairs of rows that count."""
    every = permutations(range(height), 2)
    return [(i, t) for i, t in every if not groups or groups[i] == groups[t]]


def _plain(x):
    """Whole numbers as integers, which are much quicker than fractions."""
    return int(x) if x == int(x) else x


def changes(rows, groups=None):
    """For each column, its change in each pair."""
    counted = pairs(len(rows), groups)
    return [
        [_plain(column[t] - column[i]) for i, t in counted] for column in zip(*rows, strict=True)
    ]


def _solved(rows):
    """The solution of a square system with its right side attached; None if it is singular."""
    for t in range(len(rows)):
        rows[t:] = sorted(rows[t:], key=lambda row: not row[t])
        if not rows[t][t]:
            return None
        pivot = [Fraction(x, rows[t][t]) for x in rows[t]]
        rows = [[a - row[t] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[t] = pivot
    return [row[-1] for row in rows]


def best_share(metric, scores):
    """Of the least-squares fits on each subset of the scores, the best with no negative weight."""
    whole, part = dot(metric, metric), 0
    gram = [[dot(u, v) for v in (*scores, metric)] for u in scores]
    for size in range(1, len(scores) + 1):
        for used in combinations(range(len(scores)), size):
            b = _solved([[gram[i][t] for t in (*used, -1)] for i in used])
            if b and min(b) >= 0:
                part = max(part, dot(b, [gram[i][-1] for i in used]))
    return Fraction(part, whole) if whole else Fraction(1)


def keeps_promise(metric, scores, share):
    """The pairs in which no score falls hold at most 1 − share of the squares of the falls."""
    falls = [(x * x, all(s[t] >= 0 for s in scores)) for t, x in enumerate(metric) if x < 0]
    return sum(x for x, unseen in falls if unseen) <= (1 - share) * sum(x for x, _ in falls)
