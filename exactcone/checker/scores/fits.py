"""Whether a published score is a weighted sum of the metrics, and which rows miss it."""

from collections.abc import Sequence
from fractions import Fraction
from heapq import nlargest
from operator import mul
from typing import Any, NamedTuple

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import bits, cleared, dot
from exactcone.checker.core.notation import counted, show
from exactcone.checker.core.reading import Rationals, require
from exactcone.checker.scores.domain import Domain
from exactcone.checker.scores.regions import Generated
from exactcone.checker.scores.weighted_sums import WeightedSum, lacking, present_weights
from exactcone.checker.scores.words import by_metric

# Misses must stay below this share of a column's range. Else wild weights or coarse metrics would
# let any score fit.
SMALL_SHARE = Fraction(1, 10)
# A score's own rounding is excused only if its range has so many half units, or four levels.
LEAST_HALF_UNITS = 6
_MOST_NAMED = 10
_FIT = (
    "weights", "constant", "allowance", "worst_miss", "worst_row", "count", "misfits", "inexact",
    "fits",
)  # fmt: skip


class _Given(NamedTuple):
    """The published column, its half unit, and those of the metrics."""

    domain: Domain
    published: Generated
    own: Fraction | int
    halves: Rationals


def check_formula(claim: Any, evidence: Any, domain: Domain, published: Generated) -> list[str]:
    """``published`` has one column, with a value for each row of the domain's table."""
    source, units, whole, parts, closest, dependent = read.fields(
        claim, "source", "half_units", "whole", "parts", "closest", "dependent"
    )
    witness, relation = read.fields(evidence, "closest", "dependent")
    stated = read.choice(source, "stated", "recovered") == "stated"
    own, *halves = read.rationals(units, 1 + domain.width)
    require(min(own, *halves) >= 0, "a half unit is negative")
    given = _Given(domain, published, own, halves)
    rounding = f"Rounding is taken to change the published score by up to {show(own)}"
    if any(halves):
        rounding += f", and the metrics by up to {by_metric(domain, halves)}"
    first = _formula(whole, domain)
    require(not stated or not first.constant, "stated weights have no constant")
    words = _check_fit(whole, range(published.points), given, stated)
    statements = [f"{rounding}.", f"Against the {source} formula {words}"]
    followed = []
    for t, (rows, fit) in enumerate(_parts(parts, published.points), 1):
        words = _check_fit(fit, rows, given, stated and _formula(fit, domain) == first)
        statements.append(f"Part {t} of the table, against {words}")
        followed += [_formula(fit, domain)] if fit["count"] == len(fit["misfits"]) else []
    require(not parts or whole["count"], "a table without misfits has no parts")
    require(len(set(followed)) == len(followed), "two parts follow one formula")
    if closest is None:
        read.absent(witness)
    else:
        statements.append(_check_closest(closest, witness, given))
    if dependent is None:
        read.absent(relation)
    else:
        statements.append(_check_dependent(read.index(dependent, domain.width), relation, domain))
    return statements


def _formula(fit: Any, domain: Domain) -> WeightedSum:
    weights, constant, *_ = read.fields(fit, *_FIT)
    (constant,) = read.rationals([constant])
    return WeightedSum(constant, tuple(read.rationals(weights, domain.width)))


def _parts(parts: Any, height: int) -> list[tuple[list[int], Any]]:
    """The rows and the fit of each part. The first has the rows that no other lists."""
    listed = [read.fields(part, "rows", "fit") for part in read.items(parts)]
    if not listed:
        return []
    read.absent(listed[0][0])
    members = [sorted(read.indices(rows, height)) for rows, _ in listed[1:]]
    members.insert(0, sorted(set(range(height)).difference(*members)))
    require(all(members) and sum(map(len, members)) == height, "the parts do not divide the rows")
    return [(rows, fit) for rows, (_, fit) in zip(members, listed, strict=True)]


def _sums(factors: Sequence[int], columns: list[list[int]], rows: Sequence[int]) -> list[int]:
    if len(rows) < len(columns[0]):
        columns = [[column[i] for i in rows] for column in columns]
    return [sum(map(mul, factors, row)) for row in zip(*columns, strict=True)]


def _misses(
    formula: WeightedSum, rows: Sequence[int], given: _Given
) -> tuple[dict[int, Fraction | int], list[int], int]:
    """Each row's miss times a scale, the rows that rounding does not explain, and that scale."""
    domain, published, own, halves = given
    weights = list(map(mul, formula.weights, domain.signs))
    slacks = [max(w, -w) * h for w, h in zip(weights, halves, strict=True)]
    factors = map(Fraction, weights, domain.table.denominators)
    (unit, c, h, *rest), scale = cleared(
        [Fraction(1, published.denominators[0]), formula.constant, own, *slacks, *factors]
    )
    read.limit_bits(len(rows) * bits([unit, c, h, *rest]))
    total, present_in = present_weights(weights, domain.gaps)
    slack = sum(rest[: domain.width])
    lost_slack = lacking(rest[: domain.width], domain.gaps)
    misses: dict[int, Fraction | int] = {}
    misfits = []
    for i, s in zip(rows, _sums(rest[domain.width :], domain.table.columns, rows), strict=True):
        whole, present = total, present_in.get(i, total)
        if present in (0, total):
            whole = present = 1
        miss = abs((unit * published.columns[0][i] - c) * present - s * whole)
        misses[i] = miss if present == 1 else Fraction(miss, present)
        if miss > h * present + (slack - lost_slack.get(i, 0)) * whole:
            misfits.append(i)
    return misses, misfits, scale


def _check_fit(fit: Any, rows: Sequence[int], given: _Given, stated: bool) -> str:
    domain, published, own, halves = given
    formula = _formula(fit, domain)
    _, _, *amounts, worst_row, count, listed, inexact, fits = read.fields(fit, *_FIT)
    allowance, worst = read.rationals(amounts)
    slack = dot([max(w, -w) for w in formula.weights], halves)
    require(allowance == own + slack, "the allowance is not what rounding explains")
    misses, misfits, scale = _misses(formula, rows, given)
    top, h = max(misses.values()), int(own * scale)
    require(worst * scale == top == misses.get(read.count(worst_row)), "the worst miss is another")
    require(read.count(count) == len(misfits), "another number of rows miss the formula")
    listed = read.indices(listed, published.points)
    require(listed == nlargest(len(listed), misfits, misses.__getitem__), "other rows miss by most")
    require(read.count(inexact) == sum(x > h for x in misses.values()), "other rows are inexact")
    scores = [published.columns[0][i] for i in rows]
    spread = Fraction(max(scores) - min(scores), published.denominators[0])
    excused = own if LEAST_HALF_UNITS * own <= spread else 0
    tight = worst - excused <= SMALL_SHARE * spread
    tight = tight or not any(halves) or (stated and worst <= own)
    require(read.flag(fits) == (tight and not misfits), "the verdict on the formula is another")
    terms = zip([*formula.weights, formula.constant], [*map(repr, domain.names), ""], strict=True)
    written = " ".join(f"{'-' if w < 0 else '+'} {show(max(w, -w))} {x}" for w, x in terms if w)
    names = [
        repr(domain.labels[i]) if domain.labels else f"row {i + 1}" for i in listed[:_MOST_NAMED]
    ]
    return (
        f"{written.removeprefix('+ ').strip() or 0}: the worst miss is {show(worst)}, and rounding "
        f"explains up to {show(allowance)}"
        + (" in a complete row (any other has its weights rescaled)" if domain.incomplete else "")
        + f". Of {counted(len(rows), 'row')}, it leaves {len(misfits):,} unexplained"
        + (f", the worst being {', '.join(names)}." if names else ".")
        + ("" if tight or misfits else " The misses are too large to call that a fit.")
    )


def _check_closest(closest: Any, witness: Any, given: _Given) -> str:
    """For any formula, Σ y·miss = Σ y·score, since y cancels the constant and every metric."""
    domain, published = given.domain, given.published
    (bound,), y = read.rationals([closest]), read.sparse(witness, published.points)
    require(len(y) <= domain.width + 2, "the witness has too many rows")
    require(domain.incomplete.isdisjoint(y), "a row of the witness has a gap")
    factors, _ = cleared(list(y.values()))
    columns = [*domain.table.columns, *published.columns]
    *metrics, score = (sum(map(mul, factors, map(column.__getitem__, y))) for column in columns)
    require(not sum(factors) and not any(metrics), "the witness does not cancel every formula")
    size = sum(map(abs, factors)) * published.denominators[0]
    require(0 < bound * size <= abs(score), "the witness does not give the bound")
    return (
        "Every weighted sum of the metrics as written, with any constant, misses the published "
        f"score of some row by at least {show(bound)}."
    )


def _check_dependent(j: int, relation: Any, domain: Domain) -> str:
    weights, table = read.rationals(relation, domain.width), domain.table
    rows = [i for i in range(table.points) if i not in domain.incomplete]
    require(rows and weights[j] == 1, "the relation is not about that metric")
    factors, _ = cleared(list(map(Fraction, weights, table.denominators)))
    read.limit_bits(len(rows) * bits(factors))
    sums, values = _sums(factors, table.columns, rows), [table.columns[j][i] for i in rows]
    spread = factors[j] * (max(values) - min(values))
    require(max(sums) - min(sums) <= SMALL_SHARE * spread, "the relation does not hold")
    return (
        f"On the complete rows, {domain.names[j]!r} is a constant plus a weighted sum of the other "
        "metrics, to within a twentieth of its range."
    )
