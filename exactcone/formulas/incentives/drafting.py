"""What a certificate claims about a rating."""

from collections.abc import Mapping, Sequence
from typing import TypedDict

from flint import fmpq

from exactcone.exact.evidence import Draft
from exactcone.exact.numbers import show
from exactcone.exact.run import Run
from exactcone.exact.shapes import Texts
from exactcone.formulas.certificate import IndexProblem, state_index
from exactcone.formulas.definition import DOWN, EITHER, UP, Signs
from exactcone.formulas.incentives.directions import Directions, Pair
from exactcone.formulas.incentives.rating import Rating
from exactcone.formulas.incentives.trials import Trials
from exactcone.formulas.intervals import fraction

_DIRECTIONS: dict[Signs, str] = {frozenset(): "neither", UP: "higher", DOWN: "lower"}

# An entry for each judged row.
Entries = list[str | None]


class RatingProblem(TypedDict):
    index: IndexProblem
    score: str
    lower_is_better: Texts
    steps: Texts
    cuts: Texts
    scale: bool
    exact: bool
    rows: list[int] | None


class PairClaim(TypedDict):
    row: int
    values: list[str | None]
    to: str
    before: str
    after: str


class MetricClaim(TypedDict):
    name: str
    direction: str
    higher: PairClaim | None
    lower: PairClaim | None
    deviation: str
    gains: Entries
    lifted: int
    needs: Entries
    may_fall_to: Entries
    without: Entries | None
    withholders: list[int]
    open: list[int]


def draft_incentives(rating: Rating, told: Sequence[int] | None, run: Run) -> Draft:
    """``told`` has the rows that were asked about, if any were."""
    signs = {rating.score: rating.sign} | {each.name: each.sign for each in rating.metrics}
    problem: RatingProblem = {
        "index": state_index(*rating.index, rating.index.table.places),
        "score": rating.score,
        "lower_is_better": [name for name, sign in signs.items() if sign < 0],
        "steps": [_text(each.step) for each in rating.metrics],
        "cuts": list(map(_text, rating.cuts)),
        "scale": rating.is_scale,
        "exact": rating.is_exact,
        "rows": None if told is None else list(told),
    }
    directions, metrics = Directions(rating), []
    for j in range(len(rating.metrics)):
        run.report("trying each metric", j, len(rating.metrics))
        metrics.append(_claim(rating, directions, j, run))
    scores = _entries(rating, {row: x.best for row, x in rating.standings.items()}, rating.sign)
    claims = {"left_out": rating.left_out, "scores": scores, "metrics": metrics}
    return Draft("incentives", problem, claims, {"combinations": directions.tried_combinations})


def _text(value: fmpq) -> str:
    return show(fraction(value))


def _entries(rating: Rating, values: Mapping[int, fmpq | None], sign: int = 1) -> Entries:
    """Each judged row has the value of its twin."""
    twins = dict.fromkeys(rating.twins.values())
    texts = {row: _text(sign * x) for row in twins if (x := values.get(row)) is not None}
    return list(map(texts.get, rating.twins.values()))


def _pair(pair: Pair | None, sign: int) -> PairClaim | None:
    if pair is None:
        return None
    return {
        "row": pair.row,
        "values": [None if x is None else _text(x) for x in pair.values],
        "to": _text(pair.to),
        "before": _text(sign * pair.before),
        "after": _text(sign * pair.after),
    }


def _claim(rating: Rating, directions: Directions, j: int, run: Run) -> MetricClaim:
    metric, possible = rating.metrics[j], frozenset(directions.possible[j])
    trials = Trials(rating, metric, run, is_monotone=possible != EITHER)
    needs, falls = trials.needs(), trials.may_fall_to()
    improved = trials.after((row, metric.sign * metric.deviation) for row in trials.rows)
    gains = {
        row: least - rating.standings[row].best
        for row, new in improved.items()
        if (least := trials.least(row, new)) is not None
    }
    # A proof that the score favours better values needs no example.
    wanted = () if possible == {metric.sign} else possible
    pairs = {way: found for way in wanted if (found := directions.pair(j, way, trials))}
    is_tested = not metric.values.keys() >= rating.standings.keys()
    without = trials.without() if is_tested else {}
    scores = {row: trials.least(row, new) for row, new in without.items()}

    def with_twins(rows: set[int]) -> list[int]:
        return [row for row, twin in rating.twins.items() if twin in rows]

    gaining = {row for row, new in without.items() if trials.rises(row, new)}
    perhaps = {row for row, new in without.items() if trials.may_rise(row, new)}
    return {
        "name": metric.name,
        "direction": _DIRECTIONS.get(possible, "mixed" if len(pairs) == 2 else "undecided"),
        "higher": _pair(pairs.get(1), rating.sign),
        "lower": _pair(pairs.get(-1), rating.sign),
        "deviation": _text(metric.deviation * metric.step),
        "gains": _entries(rating, gains),
        "lifted": len(with_twins({row for row, x in improved.items() if trials.rises(row, x)})),
        "needs": _entries(rating, needs),
        "may_fall_to": _entries(rating, falls),
        "without": _entries(rating, scores, rating.sign) if is_tested else None,
        "withholders": with_twins(gaining),
        "open": with_twins(perhaps - gaining),
    }
