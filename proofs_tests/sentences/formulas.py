"""What the words about a published score's formula assert, in terms of the definitions."""

import re
from fractions import Fraction

from proofs_tests import definitions as by
from proofs_tests.checker.facts import numbers, opposite
from proofs_tests.sentences.reader import NUMBER, ROW, Rules, row_of, terms, value

RULES = Rules()


def _about(text, number):
    """Figures here are rounded to three digits or more."""
    return abs(value(text) - number) <= (abs(number) / 100 if text[0] == "≈" else 0)


def _computed(it):
    fit = it.claim["formula"]["whole"]
    (sums,) = it.domain.published([it.domain.oriented(fit["weights"])])
    return [x + Fraction(fit["constant"]) for x in sums]


def _misses(it):
    return [abs(p - x) for p, x in zip(it.score[0], _computed(it), strict=True)]


def _unexplained(it):
    """The rows that miss by more than the rounding of the score and of the metrics they have."""
    own, *halves = numbers(it.claim["formula"]["half_units"])
    sizes = list(map(abs, numbers(it.claim["formula"]["whole"]["weights"])))
    found = []
    for i, (row, miss) in enumerate(zip(it.domain.rows, _misses(it), strict=True)):
        present = [size * (x is not None) for size, x in zip(sizes, row, strict=True)]
        if miss > own + by.dot(present, halves) * sum(sizes) / (sum(present) or 1):
            found.append(i)
    return found


def _miss(it, count, rows):
    return (int(count), int(rows)) == (len(_unexplained(it)), len(it.domain.rows))


def _closest(it):
    """The least worst miss that any weights and constant have on the complete rows."""
    rows = [(p, *f) for p, f in zip(it.score[0], it.domain.rows, strict=True) if None not in f]
    sides = [(-p, *f, 1) for p, *f in rows]
    bounded = [(*side, 1) for each in sides for side in (each, opposite(each))]
    return -by.maximum([*it.domain.no_slack, 0, -1], bounded)


@RULES.sentence(r"No error shows|The test is too coarse|A score stands out|The score is a weighted")
def the_scores_add_up(it):
    return not _unexplained(it)


@RULES.sentence(r"(\d+) of (\d+) values? do(?:es)? not add up")
def do_not_add_up(it, count, rows):
    return it.claim["formula"]["source"] == "stated" and _miss(it, count, rows)


@RULES.sentence(r"(\d+) of (\d+) rows? follows? the formula that was found")
def rows_follow(it, count, rows):
    is_found = it.claim["formula"]["source"] == "recovered"
    return is_found and _miss(it, int(rows) - int(count), rows)


@RULES.sentence(
    rf"for {ROW}, \S+ is published as {NUMBER}, but [a-z ]* gives {NUMBER}(?: to {NUMBER})?\."
)
def the_row_to_look_at(it, row, published, low, high):
    i = row_of(row)
    return (
        i in _unexplained(it)
        and _about(published, it.score[0][i])
        and value(low) <= _computed(it)[i] <= value(high or low)
        and not value(low) <= it.score[0][i] <= value(high or low)
    )


@RULES.sentence(r" misses (\d+) of (\d+) rows?")
def rows_missed(it, count, rows):
    return _miss(it, count, rows)


@RULES.sentence(r"not the publisher's formula for \S+: (\d+) of (\d+) rows miss it")
def most_rows_miss(it, count, rows):
    return _miss(it, count, rows) and 2 * int(count) > int(rows)


@RULES.sentence(rf"misses \w+ by up to {NUMBER}")
def worst_miss(it, size):
    return _about(size, max(_misses(it)))


@RULES.sentence(rf"missed by at least {NUMBER}")
def no_sum_comes_closer(it, size):
    return value(size) <= _closest(it)


@RULES.sentence(r"Not a weighted sum")
def no_weighted_sum(it):
    return _closest(it) > Fraction(it.claim["formula"]["half_units"][0])


@RULES.line(
    r"^ *(?!S\d*\b|score\b|x\d)\w+ = ((?:-?(?:[\d./]+ \* )?x\d)(?: [-+] (?:[\d./]+ \* )?x\d)*)$"
)
def the_formula(it, formula):
    fits = [it.claim["formula"]["whole"], *(part["fit"] for part in it.claim["formula"]["parts"])]
    written = terms(formula.replace(" * ", " "), "x")
    return any(written == {j: w for j, w in enumerate(numbers(x["weights"])) if w} for x in fits)


@RULES.sentence(r"changed a value by at most ([^A-Z]*)\. exactcone infers")
def rounding_is_as_recorded(it, amounts):
    listed = {value(text) for text in re.findall(rf"(?:^|; ){NUMBER} in", amounts)}
    return bool(listed) and listed <= set(numbers(it.claim["formula"]["half_units"]))
