"""What the words about a published score's formula assert, in terms of the definitions."""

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


def _closest(it):
    """The least worst miss that any weights and constant have on the complete rows."""
    rows = [(p, *f) for p, f in zip(it.score[0], it.domain.rows, strict=True) if None not in f]
    sides = [(-p, *f, 1) for p, *f in rows]
    bounded = [(*side, 1) for each in sides for side in (each, opposite(each))]
    return -by.maximum([*it.domain.no_slack, 0, -1], bounded)


@RULES.sentence(r"The scores (?:add up|follow a formula)")
def the_scores_add_up(it):
    return not _unexplained(it)


@RULES.sentence(
    rf"(?<!Besides, )\b(\d+) scores? do(?:es)? not (add up|follow a recovered formula): "
    rf".*?{ROW} is published as {NUMBER}, but [a-z ]* gives {NUMBER}\.(?: The other (\d+))?"
)
def slips(it, count, verb, worst, published, computed, others):
    rows, misses, i = _unexplained(it), _misses(it), row_of(worst)
    return (
        (int(count), int(others or 0)) == (len(rows), len(misses) - len(rows))
        and (verb == "add up") == (it.claim["formula"]["source"] == "stated")
        and misses[i] == max(misses[t] for t in rows)
        and _about(published, it.score[0][i])
        and _about(computed, _computed(it)[i])
    )


@RULES.sentence(r"(?<!stated sum)(?<!nearest sum) misses (\d+) of (\d+) rows?")
def rows_missed(it, count, rows):
    return (int(count), int(rows)) == (len(_unexplained(it)), len(it.domain.rows))


@RULES.sentence(r"too many for slips")
def too_many_for_slips(it):
    return len(_unexplained(it)) > 1


@RULES.sentence(rf"(?:The worst miss is|it misses \w+ by at most) {NUMBER}")
def worst_miss(it, size):
    return _about(size, max(_misses(it)))


@RULES.sentence(rf"missed by at least {NUMBER}")
def no_sum_comes_closer(it, size):
    return value(size) <= _closest(it)


@RULES.sentence(r"(?:is no|Not a) weighted sum|Other weights cannot mend it")
def no_weighted_sum(it):
    return _closest(it) > Fraction(it.claim["formula"]["half_units"][0])


@RULES.sentence(r"author gave: \w+ = ([-+ x\d.]*)\.(?: |$)")
def the_stated_formula(it, formula):
    weights = numbers(it.claim["formula"]["whole"]["weights"])
    return terms(formula, "x") == {j: w for j, w in enumerate(weights) if w}


@RULES.sentence(r"([^.]*)half of the finest digit")
def rounding_is_by_the_digits(it, before):
    """Or is said to be only recorded. The tables here hold small whole numbers."""
    return "record" in before or max(numbers(it.claim["formula"]["half_units"])) < 10
